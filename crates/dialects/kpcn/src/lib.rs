//! The KPCN front end: Python-like pseudocode with keywords in capitals. Internal to `pseudo`.
//!
//! A file is parsed and elaborated with every type left open. Then [`infer`] reads the whole
//! program, to settle what each `INPUT` reads and to prove what types it can.

mod ast;
mod conventions;
mod draft;
mod elaborate;
mod infer;
mod lexicon;
mod library;
mod messages;
mod outline;
mod parse;
mod pitfalls;

use pseudo_frontend::{Context, Frontend, harness};

pub static FRONTEND: Frontend = Frontend {
    name: "kpcn",
    title: "KPCN",
    extensions: &["kpcn"],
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
    let main = harness::join(cx, parse::file);
    elaborate::program(cx, &main);
    infer::inputs(cx);
    infer::types(cx);
}
