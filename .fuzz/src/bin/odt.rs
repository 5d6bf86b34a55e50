//! Any bytes as an OpenDocument text, or its XML.

#![no_main]

use pseudo_documents::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| pseudo_fuzz::document(Format::Odt, bytes));
