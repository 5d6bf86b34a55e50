//! The limit on nesting, which lets everything after it recurse freely.

use pseudo_source::{Code, Diagnostic, MAX_NESTING, Span};

use crate::lexicon::Lexicon;
use crate::scan::{Token, TokenKind};

/// Counts open brackets, a token at a time, before the parser sees any.
#[derive(Default)]
pub(crate) struct BracketGuard {
    open: Vec<char>,
}

impl BracketGuard {
    pub(crate) fn admit(
        &mut self,
        lexicon: &Lexicon,
        token: Token<'_>,
    ) -> Result<(), Box<Diagnostic>> {
        let mut inside = 0;
        match token.kind {
            TokenKind::Symbol
                if self.open.last().is_some_and(|&close| token.text.starts_with(close)) =>
            {
                self.open.pop();
            }
            TokenKind::Symbol => self.open.extend(lexicon.closer_of(token.text)),
            TokenKind::Text { depth, .. } => inside = depth,
            _ => {}
        }
        if self.open.len() + inside > MAX_NESTING {
            Err(too_deep("Brackets", token.span).into())
        } else {
            Ok(())
        }
    }
}

/// `what` is a plural that starts a sentence.
pub fn too_deep(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        Code::TooDeep,
        span,
        format!("{what} are nested more than {MAX_NESTING} deep here"),
    )
    .help("Split this into smaller steps, and check that everything opened above is closed.")
}
