//! Matches a call's arguments with the parameters of what it calls.

use std::collections::HashMap;

use pseudo_frontend::{Word, errors};
use pseudo_ir::{Name, Type};
use pseudo_source::wording::{brief, list};
use pseudo_source::{Code, Diagnostic, Span};

use crate::ast;

/// A parameter, as a call sees it.
pub(crate) struct Formal {
    pub name: Word,
    pub ty: Type,
    pub is_optional: bool,
}

#[derive(Default)]
pub(crate) struct Parameters {
    pub formals: Vec<Formal>,
    /// The function's name in its header, unless it is built in.
    header: Option<Span>,
    positions: HashMap<Name, usize>,
    required: Vec<usize>,
}

impl Parameters {
    pub(crate) fn new(formals: Vec<Formal>, header: Option<Span>) -> Parameters {
        let positions = formals.iter().map(|formal| formal.name.text.clone()).zip(0..).collect();
        let required = (0..).zip(&formals).filter(|(_, formal)| !formal.is_optional);
        Parameters { required: required.map(|(at, _)| at).collect(), positions, formals, header }
    }

    /// The one parameter of a built-in, which takes any type.
    pub(crate) fn built_in(name: &str, is_optional: bool) -> Parameters {
        let name = Word { text: name.into(), span: Span::default() };
        Parameters::new(vec![Formal { name, ty: Type::Any, is_optional }], None)
    }

    /// The parameter that each argument is for, or the call's first mistake.
    pub(crate) fn matching(
        &self,
        call: &ast::Call,
        span: Span,
    ) -> Result<Vec<&Formal>, Box<Diagnostic>> {
        let mut given: HashMap<usize, Span> = HashMap::new();
        let mut matched = Vec::new();
        let mut follows_named = false;
        for (position, ast::Argument { name, value }) in call.arguments.iter().enumerate() {
            let position = match name {
                Some(name) => *(self.positions.get(&name.text))
                    .ok_or_else(|| unknown_parameter(call, name, &self.formals))?,
                None if follows_named => return Err(errors::unnamed_after_named(value.span).into()),
                None => position,
            };
            let formal = self.formals.get(position).ok_or_else(|| self.too_many(call, span))?;
            if let Some(first) = given.insert(position, value.span) {
                return Err(
                    errors::argument_given_twice(&formal.name.text, first, value.span).into()
                );
            }
            follows_named |= name.is_some();
            matched.push(formal);
        }
        let left_out = self.required.iter().find(|position| !given.contains_key(position));
        match left_out.and_then(|&position| self.formals.get(position)) {
            Some(formal) => Err(missing(call, formal, self.header.is_some(), span).into()),
            None => Ok(matched),
        }
    }

    fn too_many(&self, call: &ast::Call, span: Span) -> Diagnostic {
        let (callee, takes) = (&*call.name.text, self.required.len()..=self.formals.len());
        let error = errors::argument_count(callee, span, takes, call.arguments.len(), self.header);
        if self.header.is_none() && callee == "print" {
            return error.help("Join the pieces with `+`.");
        }
        error
    }
}

fn missing(call: &ast::Call, formal: &Formal, is_defined: bool, span: Span) -> Diagnostic {
    let (callee, parameter) = (brief(&call.name.text), brief(&formal.name.text));
    let message = format!("This call of `{callee}` gives nothing for `{parameter}`");
    let error = Diagnostic::error(Code::WrongArguments, span, message)
        .help("Add it inside the brackets, with commas between the arguments.");
    if is_defined { error.also(formal.name.span, "it has no default") } else { error }
}

fn unknown_parameter(call: &ast::Call, name: &Word, formals: &[Formal]) -> Diagnostic {
    let (callee, text) = (brief(&call.name.text), brief(&name.text));
    let message = format!("`{callee}` has no parameter called `{text}`");
    let own = formals.iter().map(|formal| &*formal.name.text);
    let advice = match formals.len() {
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
