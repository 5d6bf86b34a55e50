//! KPCN's keywords and punctuation, and what to say about a line that is not made of them.

mod habits;
mod slips;

use pseudo_frontend::habits::Spellings;
use pseudo_frontend::lexicon::{Comment, Lexicon, Quote, Style};

pub(crate) static LEXICON: Lexicon = Lexicon {
    keywords: KEYWORDS,
    types: &[],
    ignores_case: false,
    comments: &[Comment::to_end_of_line("//")],
    quotes: &[
        Quote::new("\"", "\"", true),
        Quote::new("'", "'", true),
        template("f\"", "\""),
        template("f'", "'"),
        template("F\"", "\""),
        template("F'", "'"),
    ],
    symbols: &[
        "+", "-", "*", "/", "%", "^", "=", "+=", "-=", "*=", "/=", "%=", "^=", "==", "!=", "<",
        "<=", ">", ">=", ",", ":", ".",
    ],
    irregular_token: |_, _| None,
    brackets: &[('(', ')'), ('[', ']'), ('{', '}')],
    often_missing: &[":", ",", "=", "FROM", "TO", "IN", "IF", "VAR", "METHOD", "ATTR", "EXTENDS"],
    slips: slips::SLIPS,
    habits: habits::HABITS,
    spellings: Spellings {
        store: "=",
        equal: "==",
        not_equal: "!=",
        and: "AND",
        or: "OR",
        not: Some("NOT"),
        remainder: "%",
        power: "^",
        else_if: "ELSE IF",
    },
    indent: 4,
    style: Style {
        like_names: &["TRUE", "FALSE", "NULL", "this", "THIS", "SUPER", "CONSTRUCTOR"],
        tight_in_brackets: &["="],
        tight_in_indexes: &[":"],
        ..Style::USUAL
    },
};

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "VAR", "GLOBAL", "TRUE", "FALSE", "NULL",
    "AND", "OR", "XOR", "NOT", "IN", "IS",
    "IF", "ELSE", "WHILE", "FOR", "FROM", "TO", "STEP", "EACH", "BREAK", "CONTINUE", "PASS",
    "FUNCTION", "RETURN", "return",
    "CLASS", "EXTENDS", "ATTR", "ATTRIBUTE", "STATIC", "CONSTRUCTOR", "METHOD", "this", "THIS", "SUPER",
];

const fn template(open: &'static str, close: &'static str) -> Quote {
    Quote { open, close, escapes: true, interpolation: Some("{") }
}
