//! Drops an answer's copies of what the question gives, and warns of those that differ.

use std::collections::HashMap;

use pseudo_source::{Code, Diagnostic, Span};

use super::{Outline, TopLevel};
use crate::scan::TokenKind;
use crate::{Context, Word};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Namespace {
    Routines,
    Types,
    Values,
}

/// One name that a statement defines, and the text that says what it is.
struct Definition {
    namespace: Namespace,
    name: Word,
    ty: Span,
    body: Span,
}

/// What the given files define.
pub(super) struct Given {
    definitions: HashMap<(Namespace, String), Definition>,
    constants: HashMap<String, Span>,
}

impl Given {
    pub(super) fn of(cx: &Context<'_>, statements: &[impl TopLevel]) -> Given {
        let mut given = Given { definitions: HashMap::new(), constants: HashMap::new() };
        for statement in statements {
            let outline = statement.outline();
            let mut defined = definitions(&outline, statement.extent());
            match outline {
                Outline::Constant { name, value } => {
                    given.constants.insert(cx.key(&name.text), value);
                }
                // Where variables need no declaration, the first store makes one.
                Outline::Store { variable, target, value } if target == variable.span => {
                    defined.push(Definition::value(&variable, Span::default(), value));
                }
                _ => {}
            }
            for definition in defined {
                let key = (definition.namespace, cx.key(&definition.name.text));
                given.definitions.entry(key).or_insert(definition);
            }
        }
        given
    }

    pub(super) fn has_value(&self, key: &str) -> bool {
        self.definitions.contains_key(&(Namespace::Values, key.to_owned()))
    }

    /// Takes the given names out of a statement, and says whether that leaves nothing of it.
    pub(super) fn absorbs(&self, cx: &mut Context<'_>, statement: &mut impl TopLevel) -> bool {
        let defined = definitions(&statement.outline(), statement.extent());
        let mut repeated = 0;
        for own in &defined {
            let Some(given) = self.definitions.get(&(own.namespace, cx.key(&own.name.text))) else {
                continue;
            };
            if !self.agree(cx, own, given) {
                cx.report(differs(own, given));
            }
            statement.undeclare(&own.name);
            repeated += 1;
        }
        repeated > 0 && repeated == defined.len()
    }

    /// A type or a first value that only one of them gives is no difference.
    fn agree(&self, cx: &Context<'_>, own: &Definition, given: &Definition) -> bool {
        let is_same = |one: Span, other: Span, is_type: bool| {
            one.is_empty()
                || other.is_empty()
                || self.spelling(cx, one, is_type) == self.spelling(cx, other, is_type)
        };
        is_same(own.ty, given.ty, true) && is_same(own.body, given.body, false)
    }

    /// Tokens in a standard form, with each given constant's value in place of its name. Of a type,
    /// which can be punctuated in several ways, only the names and numbers count.
    fn spelling(&self, cx: &Context<'_>, span: Span, is_type: bool) -> Vec<String> {
        const ARROWS: [&str; 5] = ["<-", "<--", "←", "⟵", "⬅"];
        let tokens = cx.code_in(span).flat_map(|token| {
            let constant = self.constants.get(&cx.key(token.text));
            cx.code_in(constant.copied().unwrap_or(token.span))
        });
        let standard = tokens.filter_map(|token| match token.kind {
            TokenKind::Word if is_type && cx.frontend.lexicon.is_keyword(token.text) => None,
            TokenKind::Word => Some(cx.key(token.text)),
            _ if is_type && token.is_punctuation() && token.text != "-" => None,
            _ if ARROWS.contains(&token.text) => Some("←".to_owned()),
            _ => Some(token.text.replace(['“', '”'], "\"").replace(['‘', '’'], "'")),
        });
        standard.collect()
    }
}

impl Definition {
    fn value(name: &Word, ty: Span, body: Span) -> Definition {
        Definition { namespace: Namespace::Values, name: name.clone(), ty, body }
    }
}

fn definitions(outline: &Outline, extent: Span) -> Vec<Definition> {
    let whole = |namespace, name: &Word| Definition {
        namespace,
        name: name.clone(),
        ty: Span::default(),
        body: extent,
    };
    match outline {
        Outline::Routine(name) => vec![whole(Namespace::Routines, name)],
        Outline::Type(name) => vec![whole(Namespace::Types, name)],
        Outline::Constant { name, value } => vec![Definition::value(name, Span::default(), *value)],
        Outline::Variables { names, value } => {
            let value = value.unwrap_or_default();
            names.iter().map(|(name, ty)| Definition::value(name, *ty, value)).collect()
        }
        _ => Vec::new(),
    }
}

fn differs(own: &Definition, given: &Definition) -> Diagnostic {
    let message =
        format!("The question gives a different `{}`, and that one is used", own.name.text);
    Diagnostic::warning(Code::DiffersFromGiven, own.name.span, message)
        .also(given.name.span, "it is given here")
        .help("Remove yours, or make it the same as the given one.")
}
