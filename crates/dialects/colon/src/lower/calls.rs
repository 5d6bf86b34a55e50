//! Calls of functions and methods.

use std::collections::HashMap;

use pseudo_frontend::{Word, errors};
use pseudo_ir::{Arguments, Expr, ExprKind, Intrinsic, Type};
use pseudo_source::wording::{brief, list};
use pseudo_source::{Code, Diagnostic, Span};

use super::conversions::Destination;
use super::{Lowerer, invalid};
use crate::check::names;
use crate::{ast, library};

/// A parameter, as a call sees it.
pub(super) struct Slot {
    pub name: Word,
    pub ty: Type,
    pub is_optional: bool,
}

impl Slot {
    fn built_in(name: &str, is_optional: bool) -> Slot {
        Slot { name: Word { text: name.into(), span: Span::default() }, ty: Type::Any, is_optional }
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn call(&mut self, call: &ast::Call, span: Span) -> Expr {
        if let Some(&function) = self.functions.get(&call.name.text) {
            let defined = &self.cx.program.functions[function];
            let (header, ty) = (defined.span, defined.result.ty());
            let slots = self.signature(function).parameters;
            let arguments = self.bind(call, &slots, Some(header), span);
            return ExprKind::Call { function, arguments }.at(ty, span);
        }
        let Some(function) = library::FUNCTIONS.iter().find(|it| it.about.name == &*call.name.text)
        else {
            if !self.cx.has_given_up() {
                self.cx.report(self.unknown_function(&call.name));
            }
            return invalid(self.unbound(call), span);
        };
        let slots = [Slot::built_in(function.parameter, function.is_optional)];
        let arguments = self.bind_in_order(call, &slots, span);
        match function.intrinsic {
            Intrinsic::TypeOf => {
                let kind = Intrinsic::TypeOf.call(arguments, Type::Any, span);
                Intrinsic::ToText.call(vec![kind], Type::Text, span)
            }
            Intrinsic::Input => Intrinsic::Input.call(arguments, Type::Text, span),
            prints => prints.call(arguments, Type::Null, span),
        }
    }

    fn unknown_function(&self, name: &Word) -> Diagnostic {
        let error = names::unknown_function(name, self.functions.names());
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
                self.cx.report(names::unknown_method(name, &receiver.ty));
            }
            return invalid([receiver].into_iter().chain(self.unbound(call)).collect(), span);
        };
        let item = (intrinsic == Intrinsic::Append).then(|| Slot::built_in("item", false));
        let items = self.bind_in_order(call, item.as_slice(), span);
        let mut arguments: Vec<Expr> =
            items.into_iter().map(|item| self.item_for(&receiver, item)).collect();
        let ty = match intrinsic {
            Intrinsic::Length => Type::Int,
            Intrinsic::Pop => self.items_of(&receiver),
            Intrinsic::KeyList | Intrinsic::ValueList => Type::List,
            _ => Type::Null,
        };
        if receiver.ty.is_open() {
            let (receiver, name) = (receiver.into(), name.text.clone());
            return ExprKind::CallMethod { receiver, name, arguments: arguments.into() }
                .at(ty, span);
        }
        arguments.insert(0, receiver);
        intrinsic.call(arguments, ty, span)
    }

    fn unbound(&mut self, call: &ast::Call) -> Vec<Expr> {
        call.arguments.iter().map(|argument| self.expression(&argument.value)).collect()
    }

    /// The arguments of a built-in, which has too few parameters for their names to matter.
    fn bind_in_order(&mut self, call: &ast::Call, slots: &[Slot], span: Span) -> Vec<Expr> {
        let Arguments { positional, named } = self.bind(call, slots, None, span);
        positional.into_iter().chain(named.into_iter().map(|(_, value)| value)).collect()
    }

    /// Matches arguments with parameters, and converts each.
    fn bind(
        &mut self,
        call: &ast::Call,
        slots: &[Slot],
        header: Option<Span>,
        span: Span,
    ) -> Arguments {
        let mut arguments = Arguments::default();
        let mut given: HashMap<usize, Span> = HashMap::new();
        let mut mistake = None;
        for (position, argument) in call.arguments.iter().enumerate() {
            let mut value = self.expression(&argument.value);
            let found = match &argument.name {
                Some(name) => (slots.iter().enumerate())
                    .find(|(_, slot)| slot.name.text == name.text)
                    .ok_or_else(|| unknown_parameter(call, name, slots)),
                None if !arguments.named.is_empty() => Err(unnamed_after_named(value.span)),
                None => (slots.get(position).map(|slot| (position, slot)))
                    .ok_or_else(|| wrong_count(call, slots, header, span)),
            };
            match found {
                Ok((index, slot)) => {
                    if let Some(first) = given.insert(index, value.span) {
                        mistake.get_or_insert(given_twice(slot, first, value.span));
                    }
                    value = self.convert(value, &slot.ty, Destination::Parameter(slot.name.span));
                }
                Err(error) => drop(mistake.get_or_insert(error)),
            }
            match &argument.name {
                Some(name) => arguments.named.push((name.text.clone(), value)),
                None => arguments.positional.push(value),
            }
        }
        let mistake = mistake.or_else(|| {
            let mut slots = slots.iter().enumerate();
            let (_, slot) =
                slots.find(|(at, slot)| !slot.is_optional && !given.contains_key(at))?;
            Some(missing(call, slot, header.is_some(), span))
        });
        if let Some(error) = mistake {
            self.cx.report(error);
        }
        arguments
    }
}

fn wrong_count(call: &ast::Call, slots: &[Slot], header: Option<Span>, span: Span) -> Diagnostic {
    let takes = slots.iter().filter(|slot| !slot.is_optional).count()..=slots.len();
    let error = errors::argument_count(&call.name.text, span, takes, call.arguments.len(), header);
    if header.is_none() && &*call.name.text == "print" {
        return error.help("Join the pieces with `+`.");
    }
    error
}

fn missing(call: &ast::Call, slot: &Slot, is_defined: bool, span: Span) -> Diagnostic {
    let (callee, parameter) = (brief(&call.name.text), brief(&slot.name.text));
    let message = format!("This call of `{callee}` gives nothing for `{parameter}`");
    let error = Diagnostic::error(Code::WrongArguments, span, message)
        .help("Add it inside the brackets, with commas between the arguments.");
    if is_defined { error.also(slot.name.span, "it has no default") } else { error }
}

fn unknown_parameter(call: &ast::Call, name: &Word, slots: &[Slot]) -> Diagnostic {
    let (callee, text) = (brief(&call.name.text), brief(&name.text));
    let message = format!("`{callee}` has no parameter called `{text}`");
    let own = slots.iter().map(|slot| &*slot.name.text);
    let advice = match slots.len() {
        1..=6 => format!("Try {}.", list(own.clone().map(|it| format!("`{}`", brief(it))), "or")),
        _ => "In a call, `::` names a parameter. To assign a variable, add brackets.".into(),
    };
    errors::did_you_mean(
        Diagnostic::error(Code::WrongArguments, name.span, message),
        name,
        own,
        &advice,
    )
}

fn unnamed_after_named(span: Span) -> Diagnostic {
    Diagnostic::error(
        Code::WrongArguments,
        span,
        "An argument with no name cannot follow a named one",
    )
    .help("Name this one too, or move it before the named ones.")
}

fn given_twice(slot: &Slot, first: Span, second: Span) -> Diagnostic {
    let message = format!("This call gives `{}` two values", brief(&slot.name.text));
    Diagnostic::error(Code::WrongArguments, second, message)
        .also(first, "this is the first")
        .help("Remove one of them.")
}
