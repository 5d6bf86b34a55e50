//! The front end of colon, the `::` language. Internal to `pseudo`.

mod ast;
mod check;
mod conventions;
mod draft;
mod lexicon;
mod library;
mod lower;
mod outline;
mod parse;

use pseudo_frontend::{Frontend, harness};

pub static FRONTEND: Frontend = Frontend {
    name: "colon",
    title: "Colon, the :: language",
    extensions: &["colon", "fck"],
    editions: &[],
    lexicon: &lexicon::LEXICON,
    conventions: &conventions::CONVENTIONS,
    builtins: library::builtins,
    type_name: |_, ty| check::types::name(ty).to_owned(),
    drafting: &draft::DRAFTING,
    lower: |cx| {
        let main = harness::join(cx, parse::file);
        lower::program(cx, &main);
    },
};
