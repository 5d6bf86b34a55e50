//! The library as a WebAssembly module, for the playground.
//!
//! Whatever has structure goes out as JSON, whose types are in the `types.ts` files of `playground/src`.

mod analysis;
mod charts;
mod debugging;
mod execution;
mod host;
mod json;
mod moment;
mod tables;

use pseudo::Dialect;
use serde_json::Value as Json;
use wasm_bindgen::prelude::wasm_bindgen;

pub use crate::analysis::*;
pub use crate::charts::chart;
pub use crate::debugging::Debugging;
pub use crate::execution::{Execution, errors};
use crate::json::object;
pub use crate::tables::tabulate;

/// Each dialect's names, and what an editor must know of its syntax.
#[wasm_bindgen]
pub fn dialects() -> String {
    let describe = |dialect: Dialect| {
        let lexicon = pseudo::internal::frontend(dialect).lexicon;
        let comment = lexicon.comments.iter().find(|comment| comment.close.is_none());
        object([
            ("name", dialect.name().into()),
            ("title", dialect.title().into()),
            ("extensions", dialect.extensions().into()),
            ("syllabuses", dialect.syllabuses().into()),
            ("indent", lexicon.indent.into()),
            ("comment", comment.map(|comment| comment.open).into()),
            ("hasArrow", lexicon.symbols.contains(&"←").into()),
        ])
    };
    Json::from_iter(Dialect::all().map(describe)).to_string()
}

/// The text of a file in UTF-8, unless it is not text.
#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> Option<String> {
    pseudo::internal::decode(bytes).ok().map(|decoded| decoded.text)
}
