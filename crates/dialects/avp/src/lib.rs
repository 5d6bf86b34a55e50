//! The AVP front end. Internal to `pseudo`.
//!
//! [`parse`] reads the text into an [`ast`], and [`elaborate`] walks that once, to check it and
//! build the IR. [`lexicon`], [`library`] and [`conventions`] describe the language as data.

mod ast;
mod conventions;
mod draft;
mod elaborate;
mod layout;
mod lexicon;
mod library;
mod messages;
mod outline;
mod parse;
mod types;

use pseudo_frontend::{Context, Frontend};

pub static FRONTEND: Frontend = Frontend {
    name: "avp",
    title: "AVP",
    extensions: &["avp"],
    editions: &[],
    lexicon: &lexicon::LEXICON,
    conventions: &conventions::CONVENTIONS,
    hints: &conventions::HINTS,
    builtins: || library::FUNCTIONS.builtins(),
    type_name: conventions::type_name,
    drafting: &draft::DRAFTING,
    elaborate: compile,
};

fn compile(cx: &mut Context<'_>) {
    let program = outline::program(cx);
    elaborate::program(cx, &program);
    types::infer(cx);
}
