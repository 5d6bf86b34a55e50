//! The front end of the arrow dialect. Internal to `pseudo`.

mod ast;
mod conventions;
mod draft;
mod elaborate;
mod lexicon;
mod library;
mod operator_types;
mod outline;
mod parse;
mod types;

use pseudo_frontend::Frontend;

pub static FRONTEND: Frontend = Frontend {
    name: "arrow",
    title: "Arrow-typed pseudocode",
    extensions: &["arrow"],
    editions: &[],
    lexicon: &lexicon::LEXICON,
    conventions: &conventions::CONVENTIONS,
    hints: &conventions::HINTS,
    builtins: library::builtins,
    type_name: types::name,
    drafting: &draft::DRAFTING,
    elaborate: elaborate::program,
};
