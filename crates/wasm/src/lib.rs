//! The library as a WebAssembly module, for the playground.
//!
//! Whatever has structure goes out as JSON, whose types are in `playground/src/engine/types.ts`.

mod analysis;
mod charts;
mod debugging;
mod execution;
mod host;
mod moment;
mod source;
mod tables;

use pseudo::Dialect;
use serde_json::{Value as Json, json};
use wasm_bindgen::prelude::wasm_bindgen;

/// Each dialect's names, and what an editor must know of its syntax.
#[wasm_bindgen]
pub fn dialects() -> String {
    let describe = |dialect: Dialect| {
        let lexicon = pseudo::internal::frontend(dialect).lexicon;
        let comment = lexicon.comments.iter().find(|comment| comment.close.is_none());
        json!({
            "name": dialect.name(),
            "title": dialect.title(),
            "extensions": dialect.extensions(),
            "syllabuses": dialect.syllabuses(),
            "indent": lexicon.indent,
            "comment": comment.map(|comment| comment.open),
            "hasArrow": lexicon.symbols.contains(&"←"),
        })
    };
    Json::from_iter(Dialect::all().map(describe)).to_string()
}

/// The text of a file in UTF-8, unless it is not text.
#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> Option<String> {
    pseudo::internal::decode(bytes).ok().map(|decoded| decoded.text)
}
