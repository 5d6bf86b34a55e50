//! The limit on nesting, which lets everything after it recurse freely.

use pseudo_source::{Code, Diagnostic, MAX_NESTING, Span};

use crate::lexicon::Lexicon;
use crate::scan::{Token, TokenKind};

/// Operators nest inside each bracket, so the two limits alone would allow their product.
const MOST_BRACKETS_AND_OPERATORS: usize = 10 * MAX_NESTING;

/// Counts open brackets, a token at a time, before the parser sees any.
#[derive(Default)]
pub(crate) struct BracketGuard {
    open: Vec<Bracket>,
}

struct Bracket {
    close: char,
    /// What stands directly inside it and may be an operator.
    operators: usize,
    /// The depth of the deepest bracket inside it, operators included.
    deepest: usize,
}

impl Bracket {
    /// At most how deep its tree is. Longer runs of operators are kept flat, or else refused.
    fn depth(&self) -> usize {
        1 + self.operators.min(MAX_NESTING) + self.deepest
    }
}

impl BracketGuard {
    pub(crate) fn admit(
        &mut self,
        lexicon: &Lexicon,
        token: Token<'_>,
    ) -> Result<(), Box<Diagnostic>> {
        self.track_conditionals(token);
        let (mut inside, mut depth) = (0, 0);
        let is_symbol = token.kind == TokenKind::Symbol;
        if let TokenKind::Text { depth: brackets, .. } = token.kind {
            // The operators inside a string are not counted, but each takes at least a byte.
            (inside, depth) =
                (brackets, token.text.len().min(brackets.saturating_mul(MAX_NESTING)));
        } else if let Some(closed) =
            self.open.pop_if(|it| is_symbol && token.text.starts_with(it.close))
        {
            depth = closed.depth();
        } else if is_symbol && let Some(close) = lexicon.closer_of(token.text) {
            self.open.push(Bracket { close, operators: 0, deepest: 0 });
        } else if let Some(bracket) = self.open.last_mut() {
            let is_keyword = token.kind == TokenKind::Word && lexicon.is_keyword(token.text);
            bracket.operators += usize::from(is_keyword || is_symbol && token.text != ",");
        }
        if let Some(outer) = self.open.last_mut() {
            outer.deepest = outer.deepest.max(depth);
        }
        if self.open.len() + inside > MAX_NESTING {
            let what = if token.text == "?" { "Conditionals" } else { "Brackets" };
            Err(too_deep(what, token.span).into())
        } else if depth > MOST_BRACKETS_AND_OPERATORS {
            Err(too_deep("Brackets and operators", token.span).into())
        } else {
            Ok(())
        }
    }

    /// A `?` and its `:` enclose a branch as brackets do. One with no `:` ends with its bracket.
    fn track_conditionals(&mut self, token: Token<'_>) {
        match token.text {
            "?" => self.open.push(Bracket { close: ':', operators: 0, deepest: 0 }),
            ")" | "]" | "}" => while self.open.pop_if(|it| it.close == ':').is_some() {},
            _ => {}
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
