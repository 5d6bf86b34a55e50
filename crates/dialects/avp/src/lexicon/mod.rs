//! AVP's keywords and punctuation, and what to say about text that is not AVP.

mod habits;
mod slips;

use pseudo_frontend::habits::Spellings;
use pseudo_frontend::lexicon::{Comment, Lexicon, Quote, Style};

pub(crate) use habits::{instead_of_function, instead_of_variable};

pub(crate) static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "and", "break", "continue", "do", "else", "elseif", "end", "for", "fun", "if", "in", "or",
        "return", "to", "while", "True", "False", "Null", "true", "false", "null",
    ],
    types: &[],
    ignores_case: false,
    comments: &[Comment::to_end_of_line("//"), Comment::to_end_of_line("#")],
    quotes: &[Quote::new("\"", "\"", false)],
    symbols: &[
        "+", "-", "*", "/", "%", "**", "==", "!=", "<", "<=", ">", ">=", "=", "+=", "-=", "*=",
        "/=", ",", ":", ";", "@",
    ],
    irregular_token: |_, _| None,
    brackets: &[('(', ')'), ('[', ']'), ('{', '}')],
    often_missing: &[":", ",", "in", "()"],
    slips: slips::SLIPS,
    habits: habits::HABITS,
    spellings: Spellings {
        store: "=",
        equal: "==",
        not_equal: "!=",
        and: "and",
        or: "or",
        not: None,
        remainder: "%",
        power: "**",
        else_if: "else if",
    },
    indent: 4,
    style: Style {
        like_names: &["True", "False", "Null", "true", "false", "null"],
        ..Style::USUAL
    },
};
