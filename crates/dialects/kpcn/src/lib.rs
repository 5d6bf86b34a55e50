//! The KPCN front end: Python-like pseudocode with keywords in capitals.

mod conventions;
mod lexicon;
mod library;

use pseudo_frontend::Frontend;

pub static FRONTEND: Frontend = Frontend {
    name: "kpcn",
    title: "KPCN",
    extensions: &["kpcn"],
    editions: &[],
    lexicon: &lexicon::LEXICON,
    conventions: &conventions::CONVENTIONS,
    builtins: library::builtins,
    type_name: conventions::type_name,
    lower: |_| {},
};
