//! Any bytes as a PDF, or a page's drawing instructions.

#![no_main]

use pseudo_documents::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| pseudo_fuzz::document(Format::Pdf, bytes));
