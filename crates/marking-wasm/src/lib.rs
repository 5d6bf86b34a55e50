//! Documents, marking and Python as a WebAssembly module, which the playground loads on demand.
//!
//! Whatever has structure is JSON, whose types are in `playground/src/marking/types.ts`. What the
//! user can mend is thrown as a string, which is a `Refusal` in JSON.

mod assignment;
mod browser;
mod class;
mod python;
mod refusal;

use pseudo::Dialect;
use pseudo::internal::source_text;
use pseudo_marking::reading::{Prose, Reading, Unread};
use pseudo_marking::{Form, Question};
use serde_json::json;
use wasm_bindgen::prelude::wasm_bindgen;

pub use crate::python::python;
use crate::refusal::{Refusal, Result};

/// The program in a document or a text file. `usual` is the dialect to take if neither tells.
#[wasm_bindgen(js_name = readProgram)]
pub fn read_program(name: &str, bytes: &[u8], usual: &str) -> Result<String> {
    let read = |dialect| Reading::of(name, bytes, dialect, Prose::InDocuments);
    let reading = match read(None) {
        Err(Unread::UnknownDialect) => read(Dialect::from_name(usual)),
        known => known,
    };
    let reading = reading.map_err(|unread| match unread {
        Unread::Rejected(rejected) => Refusal::of_file(&rejected),
        Unread::UnknownDialect => Refusal::from("its dialect is unknown".to_owned()),
    })?;
    let (dialect, note) = (reading.dialect.name(), reading.note());
    Ok(json!({ "text": reading.code, "dialect": dialect, "note": note }).to_string())
}

/// The text of a question file, in whatever encoding it was saved.
#[wasm_bindgen(js_name = decodeQuestion)]
pub fn decode_question(name: &str, bytes: &[u8]) -> Result<String> {
    Ok(source_text(name, bytes).map_err(|rejected| Refusal::of_file(&rejected))?.text)
}

#[wasm_bindgen]
pub fn outline(question: &str) -> Result<String> {
    Ok(Question::parse(question)?.to_outline().to_string())
}

#[wasm_bindgen(js_name = formOf)]
pub fn form_of(question: &str) -> Result<String> {
    Ok(serde_json::to_string(&Form::of_file(question)?)?)
}

/// The file that was opened, with the form's changes.
#[wasm_bindgen(js_name = fileOf)]
pub fn file_of(form: &str, opened: &str) -> Result<String> {
    Ok(serde_json::from_str::<Form>(form)?.to_file(opened)?)
}
