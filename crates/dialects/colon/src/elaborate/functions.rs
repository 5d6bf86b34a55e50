//! Function definitions, and `return`.

use std::sync::Arc;

use pseudo_frontend::{build, errors};
use pseudo_ir::{
    Expr, ExprKind, Function, FunctionId, Home, Owner, Parameter, ReturnType, StmtKind, Type,
    VariableRole,
};
use pseudo_source::wording::count;
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::arguments::{Formal, Parameters};
use super::conversions::Destination;
use super::declarations;
use super::flow::{Declared, ReachingDeclarations};
use crate::ast;
use crate::types::type_with_article;

#[derive(Clone, Default)]
pub(super) struct Signature {
    pub parameters: Arc<Parameters>,
    /// Each with the place of its name. A `void` function has none.
    results: Arc<[(Type, Span)]>,
}

impl Elaborator<'_, '_> {
    /// Makes a function known, so that it can be called from anywhere.
    pub(super) fn declare_function(&mut self, function: &ast::Function) -> FunctionId {
        let name = &function.name;
        let results: Arc<[(Type, Span)]> = match &function.results[..] {
            [only] if &*only.text == "void" => Arc::default(),
            several => several.iter().map(|ty| (self.type_named(ty), ty.span)).collect(),
        };
        let parameters = function.parameters.iter().map(|parameter| Formal {
            name: parameter.name.clone(),
            ty: self.type_named(&parameter.ty),
            is_optional: parameter.default.is_some(),
        });
        let parameters = Parameters::new(parameters.collect(), Some(name.span)).into();
        let result = match &*results {
            [] => ReturnType::Nothing,
            [(only, _)] => ReturnType::Required(only.clone()),
            _ => ReturnType::Required(Type::List),
        };
        let id = self.cx.program.functions.add(Function {
            extent: function.extent,
            result,
            ..Function::new(name.text.clone(), name.span, Home::TopLevel)
        });
        self.signatures.insert(id, Signature { parameters, results });
        self.definitions.insert(name.span, id);
        match self.functions.get(&name.text) {
            // In a session, a new definition takes over where it stands.
            Some(_) if self.cx.options.interactive => {}
            Some(&first) => {
                self.cx.report(errors::duplicate(name, self.cx.program.functions[first].span));
            }
            None => drop(self.functions.define(&name.text, id)),
        }
        let locals = declarations::within(&function.body).into_iter().map(|(local, _)| local);
        for local in function.parameters.iter().map(|parameter| &parameter.name).chain(locals) {
            let reason = format!("this one is known only inside `{}`", self.cx.quote(name.span));
            self.ended.insert(local.text.clone(), (local.span, reason));
        }
        id
    }

    pub(super) fn define(&mut self, id: FunctionId, function: &ast::Function) {
        (self.owner, self.flow) = (Owner::Function(id), ReachingDeclarations::default());
        self.scopes.enter();
        let signature = self.signature(id);
        let mut parameters = Vec::with_capacity(function.parameters.len());
        for (written, Formal { name, ty, .. }) in
            function.parameters.iter().zip(&signature.parameters.formals)
        {
            let default = written.default.as_ref().map(|default| {
                let value = self.expression(default);
                self.convert(value, ty, Destination::Parameter(name.span))
            });
            if let Some(&first) = self.scopes.get_innermost(&name.text) {
                self.cx.report(errors::duplicate(name, self.cx.program.variables[first].span));
            }
            let declared = Declared::plain(ty.clone(), name.span);
            let variable = self.add_variable(name, declared.clone(), VariableRole::Plain);
            self.flow.declare(variable, declared);
            parameters.push(Parameter { default, ..Parameter::new(variable) });
        }
        self.hoist(&function.body);
        let body = self.block(&function.body, false);
        self.scopes.leave();
        let function = &mut self.cx.program.functions[id];
        (function.parameters, function.body) = (parameters, body);
    }

    pub(super) fn signature(&self, function: FunctionId) -> Signature {
        self.signatures.get(function).cloned().unwrap_or_default()
    }

    pub(super) fn leave_function(&mut self, values: &[ast::Expr], span: Span) -> StmtKind {
        let mut values: Vec<Expr> = values.iter().map(|value| self.expression(value)).collect();
        let Owner::Function(id) = self.owner else {
            self.cx.report(errors::misplaced("return", span, "inside a function"));
            return StmtKind::Evaluate(build::invalid(values, span));
        };
        let results = self.signature(id).results;
        let mut steps = Vec::new();
        if let ([(_, first), .., (_, last)], [_]) = (&*results, &values[..]) {
            if !self.cx.may_repeat(first.to(*last), 1) {
                return StmtKind::Return(Some(build::invalid(values, span)));
            }
            values = self.unpack(values, results.len(), &mut steps);
        }
        if values.len() != results.len() {
            self.cx.report(self.wrong_results(id, &results, values.len(), span));
            return StmtKind::Return(Some(build::invalid(values, span)));
        }
        let mut values: Vec<Expr> = (values.into_iter().zip(&*results))
            .map(|(value, (ty, named))| self.convert(value, ty, Destination::Result(*named)))
            .collect();
        StmtKind::Return(match results.len() {
            0 | 1 => values.pop(),
            _ => Some(build::after(steps, ExprKind::List(values).at(Type::List, span))),
        })
    }

    /// One list may hold all the results, as it does when it comes from another such function.
    fn unpack(&mut self, mut values: Vec<Expr>, parts: usize, steps: &mut Vec<Expr>) -> Vec<Expr> {
        let is_list = |it: &mut Expr| it.ty.is_open() || matches!(it.ty, Type::List | Type::Vector);
        let Some(list) = values.pop_if(is_list) else { return values };
        let span = list.span;
        for _ in 0..parts {
            values.push(self.cx.temporary("result", Type::Any, self.owner, span));
        }
        steps.push(Expr::assign(ExprKind::Tuple(values.clone()).at(Type::Tuple, span), list));
        values
    }

    fn wrong_results(
        &self,
        function: FunctionId,
        results: &[(Type, Span)],
        given: usize,
        span: Span,
    ) -> Diagnostic {
        let header = self.cx.program.functions[function].span;
        let (wanted, help) = match results {
            [] => ("nothing".into(), "Write `return` alone, or a type in place of `void`."),
            [(ty, _)] if given == 0 => (type_with_article(ty), "Put the value after `return`."),
            [(ty, _)] => (
                type_with_article(ty),
                "List a type for each value, as in `int, int`, or return a list.",
            ),
            _ => (
                count(results.len(), "value"),
                "Give one value for each type, with commas between.",
            ),
        };
        let given = if given == 0 { "nothing".into() } else { count(given, "value") };
        let message =
            format!("`{}` returns {wanted}, but this gives {given}", self.cx.quote(header));
        Diagnostic::error(Code::TypeMismatch, span, message)
            .also(header, "it is defined here")
            .help(help)
    }
}
