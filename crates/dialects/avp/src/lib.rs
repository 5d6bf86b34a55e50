//! The AVP front end. Internal to `pseudo`.
//!
//! [`parse`] reads the text into an [`ast`], and [`lower`] walks that to build the IR, asking
//! [`check`] as it goes. [`lexicon`], [`library`] and [`conventions`] describe the language as data.

mod ast;
mod check;
mod conventions;
mod draft;
mod lexicon;
mod library;
mod lower;
mod outline;
mod parse;

use pseudo_frontend::{Context, Frontend};

pub static FRONTEND: Frontend = Frontend {
    name: "avp",
    title: "AVP",
    extensions: &["avp"],
    editions: &[],
    lexicon: &lexicon::LEXICON,
    conventions: &conventions::CONVENTIONS,
    builtins: library::builtins,
    type_name: conventions::type_name,
    drafting: &draft::DRAFTING,
    lower: compile,
};

fn compile(cx: &mut Context<'_>) {
    let program = outline::program(cx);
    lower::program(cx, &program);
}
