//! The dialect's keywords and punctuation, and what it says of lines that do not parse.

pub(crate) mod habits;
mod slips;

use pseudo_frontend::habits::Spellings;
use pseudo_frontend::lexicon::{Comment, Lexicon, Quote, Style};

#[rustfmt::skip]
pub(crate) static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "VARS", "if", "else", "while", "for", "from", "to", "step", "def", "return", "type", "and",
        "or", "not", "mod", "true", "false", "void", "inf",
    ],
    types: &["int", "real", "float", "bool", "str", "array", "map", "object", "basenumber"],
    ignores_case: false,
    comments: &[Comment::to_end_of_line("//")],
    quotes: &[Quote { open: "\"", close: "\"", escapes: true, interpolation: Some("\\v{") }],
    symbols: &[
        "⬅\u{fe0f}", "⬅", "←", "<-", "->", ":=", ":", ",", ".", "@", "+", "-", "*", "/", "^", "=",
        "≠", "!=", "<", ">", "<=", ">=",
    ],
    irregular_token: |_, _| None,
    brackets: &[('(', ')'), ('[', ']')],
    often_missing: &[":", ",", "to", "->", "if", "from", "⬅"],
    slips: slips::SLIPS,
    habits: habits::HABITS,
    spellings: Spellings {
        store: "⬅",
        equal: "=",
        not_equal: "≠",
        and: "and",
        or: "or",
        not: Some("not"),
        remainder: "mod",
        power: "^",
        else_if: "else if",
    },
    indent: 4,
    style: Style { like_names: &["true", "false", "void", "inf"], ..Style::USUAL },
};
