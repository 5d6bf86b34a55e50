//! The Cambridge front end: 9618, 9608 and 0478. Internal to `pseudo`.

mod conventions;
mod lexicon;

use pseudo_frontend::Frontend;

pub static FRONTEND: Frontend = Frontend {
    name: "cie",
    title: "Cambridge International (9618, 9608, 0478)",
    extensions: &["cie"],
    editions: &["9618", "9608", "0478"],
    lexicon: &lexicon::LEXICON,
    conventions: &conventions::CONVENTIONS,
    builtins: Vec::new,
    type_name: |_, ty| format!("{ty:?}"),
    lower: |_| {},
};
