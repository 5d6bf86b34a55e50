//! The front end of colon, the `::` language. Internal to `pseudo`.

mod ast;
mod conventions;
mod draft;
mod elaborate;
mod lexicon;
mod library;
mod messages;
mod operator_types;
mod outline;
mod parse;
mod types;

use pseudo_frontend::{Frontend, harness};

pub static FRONTEND: Frontend = Frontend {
    name: "colon",
    title: "Colon, the :: language",
    extensions: &["colon", "fck"],
    editions: &[],
    lexicon: &lexicon::LEXICON,
    conventions: &conventions::CONVENTIONS,
    hints: &conventions::HINTS,
    builtins: || library::FUNCTIONS.builtins(),
    type_name: |_, ty| types::name(ty).to_owned(),
    drafting: &draft::DRAFTING,
    elaborate: |cx| {
        let main = harness::join(cx, parse::file);
        elaborate::program(cx, &main);
    },
};
