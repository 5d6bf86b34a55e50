//! Why a file or a question cannot be used, as the page is told.

use pseudo::Rejected;
use pseudo::internal::diagnostic_json;
use pseudo_marking::Refused;
use serde_json::{Value as Json, json};
use wasm_bindgen::JsValue;

pub(crate) type Result<T> = std::result::Result<T, Refusal>;

pub struct Refusal(Refused);

impl Refusal {
    /// A file that is not text has no line to point to.
    pub(crate) fn of_file(rejected: &Rejected) -> Refusal {
        let sentences = rejected.errors().flat_map(|error| [Some(error.message()), error.help()]);
        Vec::from_iter(sentences.flatten()).join(". ").into()
    }
}

impl From<Refused> for Refusal {
    fn from(refused: Refused) -> Refusal {
        Refusal(refused)
    }
}

impl From<String> for Refusal {
    fn from(reason: String) -> Refusal {
        Refusal(Refused { reason, diagnostics: Vec::new() })
    }
}

impl From<serde_json::Error> for Refusal {
    fn from(error: serde_json::Error) -> Refusal {
        error.to_string().into()
    }
}

impl From<Refusal> for JsValue {
    fn from(Refusal(Refused { reason, diagnostics }): Refusal) -> JsValue {
        let diagnostics = Json::from_iter(diagnostics.iter().map(diagnostic_json));
        json!({ "reason": reason, "diagnostics": diagnostics }).to_string().into()
    }
}
