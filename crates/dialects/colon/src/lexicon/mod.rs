//! Colon's keywords and punctuation, and what it says about a line that it cannot read.

mod habits;
mod slips;

use pseudo_frontend::habits::Spellings;
use pseudo_frontend::lexicon::{Comment, Lexicon, Quote, Style};

use habits::LOOP;
pub(crate) use habits::{BLOCK, DECLARATION, FUNCTION};

pub(crate) static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "log", "if", "elif", "else", "while", "iterate", "to", "step", "break", "continue",
        "return", "and", "or", "not", "as", "true", "false",
    ],
    types: &["int", "float", "sfloat", "bool", "string", "list", "vector", "dict", "void"],
    ignores_case: false,
    comments: &[
        Comment::to_end_of_line("##"),
        Comment { open: "#", close: Some("#"), spans_lines: false },
    ],
    quotes: &[Quote::new("\"", "\"", true), Quote::new("'", "'", true)],
    symbols: &[
        "::", ":>", ":+:", ":+>", ":-:", ":->", ":*:", ":*>", ":/:", ":/>", "://:", "://>", ":%:",
        ":%>", ":**:", ":**>", ".*:", ".*>", "./:", "./>", "+=", "-=", "*=", "/=", "++", "--", "+",
        "-", "*", "/", "//", "%", "**", "==", "!=", "<", "<=", ">", ">=", "!", "?", ":", ",", ".",
        ";", "{", "}",
    ],
    irregular_token: |_, _| None,
    brackets: &[('(', ')'), ('[', ']')],
    often_missing: &["{", ",", "::", ";"],
    slips: slips::SLIPS,
    habits: habits::HABITS,
    spellings: Spellings {
        store: "::",
        equal: "==",
        not_equal: "!=",
        and: "and",
        or: "or",
        not: Some("not"),
        remainder: "%",
        power: "**",
        else_if: "elif",
    },
    indent: 4,
    style: Style {
        like_names: &["true", "false"],
        postfix: &["++", "--"],
        tight_in_indexes: &[":"],
        ..Style::USUAL
    },
};
