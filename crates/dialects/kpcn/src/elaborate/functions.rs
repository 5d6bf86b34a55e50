//! Elaborates functions and methods, and their defaults, which are evaluated only once.

use pseudo_frontend::Word;
use pseudo_ir::{
    Block, ClassId, Expr, ExprKind, Function, FunctionId, Home, Owner, Parameter, ReturnType,
    StmtKind, Type, VariableId, VariableRole,
};
use pseudo_source::Span;

use super::{Elaborator, Enclosing, Symbol, THIS};
use crate::ast;
use crate::pitfalls;

impl Elaborator<'_, '_> {
    pub(super) fn define_function(
        &mut self,
        written: &ast::Function,
        header: Span,
        block: &mut Block,
    ) {
        let name = &written.name;
        let closure = if let Owner::Function(parent) = self.enclosing.owner {
            self.nested_function(written, parent)
        } else {
            let Some(&function) = self.functions.get(&name.span) else { return };
            block.push(StmtKind::DefineFunction(function).at(header));
            self.top_level_function(function, written, header, block);
            self.value_of(Symbol::Function(function), name.span)
        };
        block.extend(self.store_definition(name, closure, header));
    }

    /// A function or a method. Each default is kept in a global, which is filled by a statement
    /// added to the block, or by an earlier call.
    pub(super) fn top_level_function(
        &mut self,
        function: FunctionId,
        written: &ast::Function,
        header: Span,
        block: &mut Block,
    ) {
        let defaults = self.defaults(written, Owner::Main, |variable, value| {
            let span = value.span;
            let once = ExprKind::Once { variable, value: value.into() }.at(Type::Any, span);
            block.push(once.clone().into_statement(header));
            once
        });
        self.function_body(function, written, defaults);
    }

    /// Gives its closure, which carries the defaults.
    fn nested_function(&mut self, written: &ast::Function, parent: FunctionId) -> Expr {
        let Word { text, span } = written.name.clone();
        let function =
            self.cx.program.functions.add(Function::new(text, span, Home::Nested(parent)));
        let mut bound = Vec::new();
        let defaults = self.defaults(written, Owner::Function(function), |variable, value| {
            let span = value.span;
            bound.push((variable, value));
            ExprKind::Variable(variable).at(Type::Any, span)
        });
        self.function_body(function, written, defaults);
        ExprKind::Closure { function, bound }.at(Type::Any, span)
    }

    /// Elaborates the defaults in the scope around the function. One that is not a constant gets a
    /// temporary of `owner`'s, and `keep` gives the expression that reads it.
    ///
    /// ```text
    /// a parameter `seen=[]`   =>   default_seen = [], once; then `seen=default_seen`
    /// ```
    fn defaults(
        &mut self,
        written: &ast::Function,
        owner: Owner,
        mut keep: impl FnMut(VariableId, Expr) -> Expr,
    ) -> Vec<Option<Expr>> {
        let default = |ast::Parameter { name, default }: &ast::Parameter| {
            let value = self.expression(default.as_ref()?);
            if value.as_constant().is_some() {
                return Some(value);
            }
            let label = format!("default_{}", name.text);
            Some(keep(self.cx.add_temporary(&label, Type::Any, owner, value.span), value))
        };
        written.parameters.iter().map(default).collect()
    }

    fn function_body(
        &mut self,
        id: FunctionId,
        written: &ast::Function,
        defaults: Vec<Option<Expr>>,
    ) {
        pitfalls::header(self.cx, written);
        let inner = Enclosing::new(Owner::Function(id), self.enclosing.class);
        let outer = std::mem::replace(&mut self.enclosing, inner);
        self.scopes.enter();

        let mut parameters = Vec::with_capacity(written.parameters.len());
        if let Home::Method(class) | Home::Constructor(class) = self.cx.program.functions[id].home {
            parameters.push(Parameter::new(self.declare_receiver(class, written.name.span)));
        }
        for (parameter, default) in written.parameters.iter().zip(defaults) {
            parameters.push(Parameter { default, ..Parameter::new(self.declare(&parameter.name)) });
        }
        self.declare_locals(&written.body);
        let body = self.block(&written.body);

        for (name, symbol) in self.scopes.leave() {
            if let Symbol::Variable(local) = symbol {
                self.locals_elsewhere.insert(name, local);
            }
        }
        let gives_value = std::mem::replace(&mut self.enclosing, outer).returns_a_value;
        let function = &mut self.cx.program.functions[id];
        function.result = if gives_value { ReturnType::Optional } else { ReturnType::Nothing };
        (function.parameters, function.body, function.extent) = (parameters, body, written.extent);
    }

    pub(super) fn declare_receiver(&mut self, class: ClassId, span: Span) -> VariableId {
        let (name, ty) = (Word { text: THIS.into(), span }, Type::Instance(class));
        let receiver =
            self.cx.add_variable(&name, ty, self.enclosing.owner, VariableRole::Receiver);
        self.scopes.define(&name.text, Symbol::Variable(receiver));
        receiver
    }
}
