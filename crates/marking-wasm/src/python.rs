//! The translation to Python, which is here to keep the page's first download small.

use serde_json::json;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::source::{Source, errors_json};

#[wasm_bindgen]
impl Source {
    /// The translation, or the errors that prevent it.
    pub fn python(&self) -> String {
        match self.compile().and_then(|program| program.to_python()) {
            Ok(python) => json!({ "python": python }),
            Err(rejected) => json!({ "errors": errors_json(&rejected) }),
        }
        .to_string()
    }
}
