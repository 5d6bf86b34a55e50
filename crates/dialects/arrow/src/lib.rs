//! The front end of the arrow dialect. Internal to `pseudo`.

mod ast;
mod check;
mod conventions;
mod draft;
mod lexicon;
mod library;
mod lower;
mod outline;
mod parse;

use pseudo_frontend::Frontend;

pub static FRONTEND: Frontend = Frontend {
    name: "arrow",
    title: "Arrow-typed pseudocode",
    extensions: &["arrow"],
    editions: &[],
    lexicon: &lexicon::LEXICON,
    conventions: &conventions::CONVENTIONS,
    builtins: library::builtins,
    type_name: check::types::name,
    drafting: &draft::DRAFTING,
    lower: lower::program,
};
