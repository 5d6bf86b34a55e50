//! The Cambridge front end: 9618, 9608 and 0478. Internal to `pseudo`.

mod ast;
mod conventions;
mod draft;
mod elaborate;
mod informal;
mod lexicon;
mod library;
mod outline;
mod parse;
mod syllabus;
mod types;

use pseudo_frontend::Frontend;

pub static FRONTEND: Frontend = Frontend {
    name: "cie",
    title: "Cambridge International (9618, 9608, 0478)",
    extensions: &["cie"],
    editions: syllabus::ALL,
    lexicon: &lexicon::LEXICON,
    conventions: &conventions::CONVENTIONS,
    hints: &conventions::HINTS,
    builtins: || library::FUNCTIONS.builtins(),
    type_name: types::name,
    drafting: &draft::DRAFTING,
    elaborate: |cx| {
        let trees = outline::program(cx);
        elaborate::program(cx, trees);
    },
};
