//! Any bytes as a web page.

#![no_main]

use pseudo_documents::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| pseudo_fuzz::document(Format::Html, bytes));
