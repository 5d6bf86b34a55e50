//! Matches a call's arguments with the parameters of what it calls.

use std::collections::HashMap;

use pseudo_frontend::{Word, errors};
use pseudo_ir::{Name, Type};
use pseudo_source::wording::{brief, list};
use pseudo_source::{Code, Diagnostic, Span};

use crate::ast;

/// A parameter, as a call sees it.
pub(crate) struct Slot {
    pub name: Word,
    pub ty: Type,
    pub is_optional: bool,
}

#[derive(Default)]
pub(crate) struct Parameters {
    pub slots: Vec<Slot>,
    /// The function's name in its header, unless it is built in.
    header: Option<Span>,
    positions: HashMap<Name, usize>,
    required: Vec<usize>,
}

impl Parameters {
    pub(crate) fn new(slots: Vec<Slot>, header: Option<Span>) -> Parameters {
        let positions = slots.iter().map(|slot| slot.name.text.clone()).zip(0..).collect();
        let required = (0..).zip(&slots).filter(|(_, slot)| !slot.is_optional);
        Parameters { required: required.map(|(at, _)| at).collect(), positions, slots, header }
    }

    /// The one parameter of a built-in, which takes any type.
    pub(crate) fn built_in(name: &str, is_optional: bool) -> Parameters {
        let name = Word { text: name.into(), span: Span::default() };
        Parameters::new(vec![Slot { name, ty: Type::Any, is_optional }], None)
    }

    /// The parameter that each argument is for, or the call's first mistake.
    pub(crate) fn matching(
        &self,
        call: &ast::Call,
        span: Span,
    ) -> Result<Vec<&Slot>, Box<Diagnostic>> {
        let mut given: HashMap<usize, Span> = HashMap::new();
        let mut matched = Vec::new();
        let mut follows_named = false;
        for (position, ast::Argument { name, value }) in call.arguments.iter().enumerate() {
            let position = match name {
                Some(name) => *(self.positions.get(&name.text))
                    .ok_or_else(|| unknown_parameter(call, name, &self.slots))?,
                None if follows_named => return Err(errors::unnamed_after_named(value.span).into()),
                None => position,
            };
            let slot = self.slots.get(position).ok_or_else(|| self.too_many(call, span))?;
            if let Some(first) = given.insert(position, value.span) {
                return Err(errors::argument_given_twice(&slot.name.text, first, value.span).into());
            }
            follows_named |= name.is_some();
            matched.push(slot);
        }
        let left_out = self.required.iter().find(|position| !given.contains_key(position));
        match left_out.and_then(|&position| self.slots.get(position)) {
            Some(slot) => Err(missing(call, slot, self.header.is_some(), span).into()),
            None => Ok(matched),
        }
    }

    fn too_many(&self, call: &ast::Call, span: Span) -> Diagnostic {
        let (callee, takes) = (&*call.name.text, self.required.len()..=self.slots.len());
        let error = errors::argument_count(callee, span, takes, call.arguments.len(), self.header);
        if self.header.is_none() && callee == "print" {
            return error.help("Join the pieces with `+`.");
        }
        error
    }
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
