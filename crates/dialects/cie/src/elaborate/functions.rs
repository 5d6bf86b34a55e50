//! The headers of procedures, functions and methods, and RETURN.

use pseudo_frontend::{Word, errors};
use pseudo_ir::{
    ClassId, Function, FunctionId, Home, Owner, Parameter, ReturnType, StmtKind, Type, VariableId,
    VariableRole,
};
use pseudo_source::{Code, Diagnostic, Span};

use super::conversions::Destination;
use super::{Bodies, Elaborator, MAIN};
use crate::ast::{self, Header, StatementKind, Tree, kind_of};
use crate::types;

impl Elaborator<'_, '_> {
    pub(super) fn define_routines<'t>(&mut self, trees: &'t [Tree], bodies: &mut Bodies<'t>) {
        for tree in trees {
            let Some(StatementKind::Routine(header)) = kind_of(tree) else { continue };
            let id = self.define_routine(tree, header, Home::TopLevel, bodies);
            match self.routines.get(&header.name.text) {
                Some(&first) => self
                    .report(errors::duplicate(&header.name, self.cx.program.functions[first].span)),
                None => drop(self.routines.define(&header.name.text, id)),
            }
        }
    }

    /// Adds a function with its parameters, and a scope for its body.
    pub(super) fn define_routine<'t>(
        &mut self,
        tree: &'t Tree,
        header: &Header,
        home: Home,
        bodies: &mut Bodies<'t>,
    ) -> FunctionId {
        let function = Function::new(header.name.text.clone(), header.name.span, home);
        let id = self.cx.program.functions.add(Function { extent: tree.extent(), ..function });
        self.open_scope(Owner::Function(id), &tree.body, bodies);

        let mut parameters = Vec::with_capacity(header.parameters.len());
        if let Home::Method(class) | Home::Constructor(class) = home {
            parameters.push(Parameter::new(self.add_receiver(class, header.name.span)));
        }
        let declared_types = self.parameter_types_of(header);
        for (parameter, ty) in header.parameters.iter().zip(&declared_types) {
            let name = &parameter.declared.name;
            let (held, role) = if parameter.by_reference {
                // The caller's array may have bounds that only the run knows.
                (types::without_bounds(ty), VariableRole::Alias)
            } else {
                (ty.clone(), VariableRole::Plain)
            };
            let variable = self.define_variable(name, held, role);
            if *types::innermost(ty) == Type::Any {
                self.inference.add_untyped_parameter(variable);
            }
            let may_be_copied = *ty == Type::Any || types::is_copied(&self.cx.program, ty);
            parameters.push(Parameter {
                copied: may_be_copied && !parameter.by_reference,
                ..Parameter::new(variable)
            });
        }
        let result = header
            .result
            .as_ref()
            .map_or(ReturnType::Nothing, |ty| ReturnType::Required(self.data_type(ty)));
        let function = &mut self.cx.program.functions[id];
        (function.parameters, function.result) = (parameters, result);
        self.parameter_types.push(declared_types);
        self.current = MAIN;
        id
    }

    /// Gives this scope an object, whose fields are then in scope.
    pub(super) fn add_receiver(&mut self, class: ClassId, span: Span) -> VariableId {
        let name = Word { text: "self".into(), span: span.before() };
        let receiver = self.cx.add_variable(
            &name,
            Type::Instance(class),
            self.scope().owner,
            VariableRole::Receiver,
        );
        self.scopes[self.current].receiver = Some((class, receiver));
        receiver
    }

    /// A parameter with no type shares that of the next one that has a type.
    fn parameter_types_of(&mut self, header: &Header) -> Vec<Type> {
        let mut shared = Type::Any;
        let mut declared_types = Vec::with_capacity(header.parameters.len());
        for parameter in header.parameters.iter().rev() {
            let name = &parameter.declared.name;
            if let Some(written) = &parameter.ty {
                shared = self.data_type(written);
            } else if shared == Type::Any {
                let message = format!("The parameter `{}` has no type", name.text);
                let warning = Diagnostic::warning(Code::InformalDeclaration, name.span, message);
                self.report(warning.help(format!("Give it one, as in `{} : INTEGER`.", name.text)));
            }
            declared_types.push(self.declared_type(&parameter.declared, shared.clone()));
        }
        declared_types.reverse();
        declared_types
    }

    pub(super) fn return_statement(&mut self, value: Option<&ast::Expr>, span: Span) -> StmtKind {
        let Owner::Function(id) = self.scope().owner else {
            self.report(errors::misplaced("RETURN", span, "inside a function"));
            return StmtKind::Return(None);
        };
        let Function { result, span: header, .. } = &self.cx.program.functions[id];
        let header = *header;
        let complaint = match (result.clone(), value) {
            (ReturnType::Required(ty), Some(value)) => {
                let value = self.expect(value, &ty, Destination::Result(id));
                return StmtKind::Return(Some(self.with_bounds_of(value, &ty)));
            }
            (ReturnType::Required(ty), None) => Diagnostic::error(
                Code::TypeMismatch,
                span,
                format!("This function must return {}", self.type_with_article(&ty)),
            )
            .help("Put the value after `RETURN`."),
            (_, Some(_)) => Diagnostic::error(
                Code::MisplacedStatement,
                span,
                "A procedure cannot return a value",
            )
            .also(header, "this is a procedure")
            .help("Make it a `FUNCTION` that `RETURNS` a type, or use a `BYREF` parameter."),
            (_, None) => Diagnostic::warning(
                Code::InformalJump,
                span,
                format!("Officially, a procedure has no `{}`", self.cx.quote(span).to_uppercase()),
            )
            .help("Use an IF to skip the rest of the procedure."),
        };
        self.report(complaint);
        StmtKind::Return(None)
    }
}
