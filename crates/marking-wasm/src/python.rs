//! The translation to Python, which is here to keep the page's first download small.

use pseudo::internal::diagnostic_json;
use pseudo_wasm_source::Source;
use serde_json::json;
use wasm_bindgen::prelude::wasm_bindgen;

/// The translation, or the errors that prevent it.
#[wasm_bindgen]
pub fn python(source: &Source) -> String {
    match source.compile().and_then(|program| program.to_python()) {
        Ok(python) => json!({ "python": python }),
        Err(it) => json!({ "errors": Vec::from_iter(it.errors().map(diagnostic_json)) }),
    }
    .to_string()
}
