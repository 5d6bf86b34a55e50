//! The Cambridge front end: 9618, 9608 and 0478. Internal to `pseudo`.

mod ast;
mod check;
mod conventions;
mod draft;
mod lexicon;
mod library;
mod lower;
mod outline;
mod parse;
mod syllabus;

use pseudo_frontend::Frontend;

pub static FRONTEND: Frontend = Frontend {
    name: "cie",
    title: "Cambridge International (9618, 9608, 0478)",
    extensions: &["cie"],
    editions: syllabus::ALL,
    lexicon: &lexicon::LEXICON,
    conventions: &conventions::CONVENTIONS,
    builtins: library::builtins,
    type_name: check::types::name,
    drafting: &draft::DRAFTING,
    lower: |cx| {
        let trees = outline::program(cx);
        lower::program(cx, &trees);
    },
};
