//! The tokens that the scanner makes.

use pseudo_source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Word,
    /// Starts with a digit, and takes any letters that follow.
    Number,
    /// `depth` is how deep brackets and strings nest in the expressions inside it.
    Text {
        closed: bool,
        depth: usize,
    },
    Comment {
        closed: bool,
    },
    /// One of the lexicon's symbols, or a bracket.
    Symbol,
    /// A character that the dialect has no use for.
    Stray,
    Newline,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub span: Span,
}

impl Token<'_> {
    /// Whether it is neither a comment nor the end of a line.
    pub fn is_code(&self) -> bool {
        !matches!(self.kind, TokenKind::Newline | TokenKind::Comment { .. })
    }

    pub fn is_punctuation(&self) -> bool {
        matches!(self.kind, TokenKind::Symbol | TokenKind::Stray)
    }

    pub fn is_text(&self) -> bool {
        matches!(self.kind, TokenKind::Text { .. })
    }
}
