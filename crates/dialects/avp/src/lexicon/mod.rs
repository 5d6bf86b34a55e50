//! AVP's words and marks, and what to say about text that is not AVP.

mod habits;
mod lookalikes;
mod slips;

use pseudo_frontend::lexicon::{Comment, Lexicon, Quote, Style};

pub(crate) use habits::{instead_of_function, instead_of_variable};
pub(crate) use lookalikes::explain_lookalike;
pub(crate) use slips::explain;

pub(crate) static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "and", "break", "continue", "do", "else", "end", "for", "fun", "if", "in", "or", "return",
        "to", "while", "True", "False", "Null", "true", "false", "null",
    ],
    types: &[],
    ignores_case: false,
    comments: &[Comment::to_end_of_line("//"), Comment::to_end_of_line("#")],
    quotes: &[Quote::new("\"", "\"", false)],
    symbols: &[
        "+", "-", "*", "/", "%", "**", "==", "!=", "<", "<=", ">", ">=", "=", "+=", "-=", "*=",
        "/=", ",", ":", ";", "@",
    ],
    brackets: &[('(', ')'), ('[', ']'), ('{', '}')],
    often_missing: &[":", ",", "in", "()"],
    habits: habits::HABITS,
    indent: 4,
    style: Style {
        like_names: &["True", "False", "Null", "true", "false", "null"],
        ..Style::USUAL
    },
};
