//! The dialect's words and marks, and what it says of lines that do not parse.

mod explain;
pub(crate) mod habits;

pub(crate) use explain::explain;
use pseudo_frontend::lexicon::{Comment, Lexicon, Quote, Style};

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
        "⬅\u{fe0f}",
        "⬅",
        "←",
        "<-",
        "->",
        ":=",
        ":",
        ",",
        ".",
        "@",
        "+",
        "-",
        "*",
        "/",
        "^",
        "=",
        "≠",
        "!=",
        "<",
        ">",
        "<=",
        ">=",
    ],
    brackets: &[('(', ')'), ('[', ']')],
    often_missing: &[":", ",", "to", "->", "if", "from", "⬅"],
    habits: habits::HABITS,
    indent: 4,
    style: Style { like_names: &["true", "false", "void", "inf"], ..Style::USUAL },
};
