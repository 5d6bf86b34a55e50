//! Functions, procedures and methods: their signatures, and then their bodies.

use std::rc::Rc;

use pseudo_frontend::{Scopes, Word};
use pseudo_ir::{
    Block, Constant, Expr, Function, FunctionId, Home, Intrinsic, ReturnType, Stmt, StmtKind, Type,
    VariableId, VariableRole,
};
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::names::{Entity, Symbol};
use super::routines::{Parameter, Routine};
use crate::ast::{self, Definition, Passing, Purpose};

/// A limit, since overload resolution tries every overload at every call.
const MOST_OVERLOADS: usize = 200;

/// The routine whose body is being elaborated.
pub(super) struct CurrentRoutine {
    pub(super) routine: Rc<Routine>,
    pub(super) receiver: Option<VariableId>,
    pub(super) locals: Scopes<Symbol>,
}

impl Elaborator<'_, '_> {
    /// Adds a function with no body yet, as a method if a type is in scope.
    pub(super) fn routine(&mut self, definition: &Definition) -> Routine {
        let signature = &definition.signature;
        let parameters = signature.parameters.iter().map(|parameter| Parameter {
            ty: self.resolve(&parameter.ty),
            passing: parameter.passing,
            span: parameter.name.span,
        });
        let parameters = parameters.collect();
        let returns_self =
            matches!(signature.purpose, Purpose::Operator(..)) && signature.result.is_none();
        let result = match &signature.result {
            Some(written) => Some(self.resolve(written)),
            None => self.class.filter(|_| returns_self).map(Type::Instance),
        };
        let home = match (self.class, &signature.purpose) {
            (None, _) => Home::TopLevel,
            (Some(class), Purpose::Construct) => Home::Constructor(class),
            (Some(class), _) => Home::Method(class),
        };
        let Word { text: name, span } = signature.name.clone();
        let function = self.cx.program.functions.add(Function {
            extent: definition.extent,
            result: result.clone().map_or(ReturnType::Nothing, ReturnType::Required),
            ..Function::new(name.clone(), span, home)
        });
        let purpose = signature.purpose.clone();
        Routine { function, purpose, selector: name, parameters, result, returns_self, span }
    }

    pub(super) fn declare_function(&mut self, definition: &Definition) {
        let name = &definition.signature.name;
        let routine = Rc::new(self.routine(definition));
        self.routine_at.insert(name.span, Rc::clone(&routine));
        let Some(Entity::Functions(overloads)) = self.entity(&name.text) else { return };
        if self.is_distinct(&routine, &overloads)
            && let Some(symbol) = self.innermost_scope().get_mut(&name.text)
        {
            let overloads = overloads.iter().cloned().chain([routine]).collect();
            symbol.entity = Entity::Functions(Rc::new(overloads));
        }
    }

    /// Whether a call could tell it from the overloads before it. If not, that is reported.
    pub(super) fn is_distinct(&mut self, routine: &Routine, earlier: &[Rc<Routine>]) -> bool {
        let goes_by_result = matches!(routine.purpose, Purpose::Named(_));
        let twin = earlier.iter().find(|other| {
            routine.has_parameters_of(other) && (!goes_by_result || routine.result == other.result)
        });
        if twin.is_none() && earlier.len() < MOST_OVERLOADS {
            return true;
        }
        let name = self.cx.quote(routine.span);
        let error = |message| Diagnostic::error(Code::DuplicateName, routine.span, message);
        let error = match twin {
            Some(_) if routine.parameter_types().any(|ty| *ty == Type::Invalid) => return false,
            Some(twin) if matches!(routine.purpose, Purpose::Convert(_)) => {
                error(format!("This type already has the conversion that `{name}` makes"))
                    .also(twin.span, "it is first defined here")
                    .help("Keep only one of them.")
            }
            Some(twin) => error(format!("`{name}` is already defined for these types"))
                .also(twin.span, "it is first defined here")
                .help("Remove one, or give it other parameter types."),
            None => error(format!("`{name}` has more than {MOST_OVERLOADS} definitions"))
                .help("Give some of them another name."),
        };
        self.report(error);
        false
    }

    pub(super) fn elaborate_routine(&mut self, definition: &Definition) -> Option<FunctionId> {
        let routine = Rc::clone(self.routine_at.get(&definition.signature.name.span)?);
        self.current = Some(CurrentRoutine {
            routine: Rc::clone(&routine),
            receiver: None,
            locals: Scopes::new(false),
        });
        let mut variables = Vec::from_iter(self.add_receiver(definition.header));
        let mut body = Block::new();
        for (written, parameter) in definition.signature.parameters.iter().zip(&routine.parameters)
        {
            let variable = self.add_parameter(written, parameter, &routine);
            if parameter.passing == Passing::Copy && !parameter.ty.is_scalar() {
                let original = self.cx.variable(variable, parameter.span);
                let initial_value = Intrinsic::DeepCopy.call_as(
                    vec![original],
                    parameter.ty.clone(),
                    parameter.span,
                );
                body.push(StmtKind::Declare { variable, initial_value }.at(definition.header));
            }
            variables.push(variable);
        }
        self.declare(&definition.declarations);
        self.initialise_constants(&definition.declarations, &mut body);
        self.initialise_variables(&definition.declarations, &mut body);
        definition.body.iter().for_each(|statement| self.statement(statement, &mut body));
        if routine.returns_self
            && !matches!(body.last(), Some(Stmt { kind: StmtKind::Return(_), .. }))
        {
            body.push(
                StmtKind::Return(Some(self.receiver(definition.header))).at(definition.header),
            );
        }
        self.current = None;
        let function = &mut self.cx.program.functions[routine.function];
        function.parameters = variables.into_iter().map(pseudo_ir::Parameter::new).collect();
        function.body = body;
        Some(routine.function)
    }

    fn add_receiver(&mut self, header: Span) -> Option<VariableId> {
        let name = Word { text: "self".into(), span: header.before() };
        let ty = Type::Instance(self.class?);
        let receiver = self.cx.add_variable(&name, ty, self.owner(), VariableRole::Receiver);
        self.current.as_mut()?.receiver = Some(receiver);
        self.bind(&name, Entity::Variable(receiver));
        Some(receiver)
    }

    fn add_parameter(
        &mut self,
        written: &ast::Parameter,
        parameter: &Parameter,
        routine: &Routine,
    ) -> VariableId {
        let role = match parameter.passing {
            Passing::Reference => VariableRole::Alias,
            Passing::Shared | Passing::Copy => VariableRole::Plain,
        };
        let ty = if routine.is_unary() { Type::Any } else { parameter.ty.clone() };
        let variable = self.cx.add_variable(&written.name, ty, self.owner(), role);
        match routine.purpose {
            Purpose::Named(_) | Purpose::Construct => {
                self.define(&written.name, Entity::Variable(variable));
            }
            // The program did not choose this name, so it may hide any other.
            _ => self.bind(&written.name, Entity::Variable(variable)),
        }
        variable
    }

    /// A use of `self`.
    pub(super) fn receiver(&self, span: Span) -> Expr {
        match self.current.as_ref().and_then(|current| current.receiver) {
            Some(receiver) => self.cx.variable(receiver, span),
            None => Constant::Null.at(span),
        }
    }
}
