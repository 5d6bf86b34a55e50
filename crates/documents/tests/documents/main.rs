//! Documents and archives: from real producers, in each form that students use, and gone wrong.

mod archives;
mod build;
mod exercise;
mod formats;
mod markup;
mod mutation;
mod pdf;
mod producers;
mod refusals;
mod word_processors;

use std::path::PathBuf;

use pseudo_documents::{Format, extract};

fn fixtures() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures")
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(fixtures().join(name)).unwrap()
}

#[track_caller]
fn text(format: Format, bytes: impl AsRef<[u8]>) -> String {
    extract(format, bytes.as_ref()).unwrap().text
}

#[track_caller]
fn refusal(format: Format, bytes: impl AsRef<[u8]>) -> String {
    extract(format, bytes.as_ref()).unwrap_err().to_string()
}
