//! Calls of functions and methods.

use pseudo_frontend::{Word, build, errors};
use pseudo_ir::{Arguments, Expr, ExprKind, Intrinsic, Type};
use pseudo_source::{Diagnostic, Span};

use super::Elaborator;
use super::arguments::Parameters;
use super::conversions::Destination;
use crate::messages;
use crate::{ast, library};

impl Elaborator<'_, '_> {
    pub(super) fn call(&mut self, call: &ast::Call, span: Span) -> Expr {
        if let Some(&function) = self.functions.get(&call.name.text) {
            let ty = self.cx.program.functions[function].result.ty();
            let arguments = self.bind(call, &self.signature(function).parameters, span);
            return ExprKind::Call { function, arguments }.at(ty, span);
        }
        let Some(function) = library::FUNCTIONS.find(&call.name.text).map(|entry| &entry.rule)
        else {
            if !self.cx.is_at_error_limit() {
                self.cx.report(self.unknown_function(&call.name));
            }
            return build::invalid(self.unbound(call), span);
        };
        let parameters = Parameters::built_in(function.parameter, function.is_optional);
        let arguments = self.bind_in_order(call, &parameters, span);
        match function.intrinsic {
            Intrinsic::TypeOf => {
                let kind = Intrinsic::TypeOf.call(arguments, span);
                Intrinsic::ToText.call(vec![kind], span)
            }
            intrinsic => intrinsic.call(arguments, span),
        }
    }

    fn unknown_function(&self, name: &Word) -> Diagnostic {
        let error = messages::unknown_function(name, self.functions.names());
        let error = errors::label_suggestion(error, |meant| {
            Some(self.cx.program.functions[*self.functions.get(meant)?].span)
        });
        let variable = self.scopes.get(&name.text).filter(|_| error.fix.is_none());
        let Some(&variable) = variable else { return error };
        error
            .also(self.cx.program.variables[variable].span, "this is a variable")
            .help("To pick an item, use `[ ]`. To multiply, use `*`.")
    }

    pub(super) fn method(&mut self, receiver: Expr, call: &ast::Call, span: Span) -> Expr {
        let name = &call.name;
        let found = library::METHODS.iter().find(|method| {
            let suits = receiver.ty.is_open() || receiver.ty.kind() == Some(method.receiver);
            suits && method.name == &*name.text
        });
        let Some(intrinsic) = found.map(|method| method.intrinsic) else {
            if receiver.ty != Type::Invalid {
                self.cx.report(messages::unknown_method(name, &receiver.ty));
            }
            return build::invalid(
                [receiver].into_iter().chain(self.unbound(call)).collect(),
                span,
            );
        };
        let item = (intrinsic == Intrinsic::Append).then(|| Parameters::built_in("item", false));
        let items = self.bind_in_order(call, &item.unwrap_or_default(), span);
        let mut arguments: Vec<Expr> =
            items.into_iter().map(|item| self.item_for(&receiver, item)).collect();
        let ty = match intrinsic {
            Intrinsic::Pop => self.items_of(&receiver),
            _ => intrinsic.result_type(),
        };
        if receiver.ty.is_open() {
            let (receiver, name) = (receiver.into(), name.text.clone());
            return ExprKind::CallMethod { receiver, name, arguments: arguments.into() }
                .at(ty, span);
        }
        arguments.insert(0, receiver);
        intrinsic.call_as(arguments, ty, span)
    }

    fn unbound(&mut self, call: &ast::Call) -> Vec<Expr> {
        call.arguments.iter().map(|argument| self.expression(&argument.value)).collect()
    }

    /// The arguments of a built-in, which has too few parameters for their names to matter.
    fn bind_in_order(
        &mut self,
        call: &ast::Call,
        parameters: &Parameters,
        span: Span,
    ) -> Vec<Expr> {
        let Arguments { positional, named } = self.bind(call, parameters, span);
        positional.into_iter().chain(named.into_iter().map(|(_, value)| value)).collect()
    }

    /// The arguments, each converted to the type of its parameter.
    fn bind(&mut self, call: &ast::Call, parameters: &Parameters, span: Span) -> Arguments {
        let formals = parameters.matching(call, span).unwrap_or_else(|error| {
            self.cx.report(*error);
            Vec::new()
        });
        let mut arguments = Arguments::default();
        for (position, argument) in call.arguments.iter().enumerate() {
            let mut value = self.expression(&argument.value);
            if let Some(formal) = formals.get(position) {
                value = self.convert(value, &formal.ty, Destination::Parameter(formal.name.span));
            }
            match &argument.name {
                Some(name) => arguments.named.push((name.text.clone(), value)),
                None => arguments.positional.push(value),
            }
        }
        arguments
    }
}
