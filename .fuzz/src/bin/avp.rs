//! Any bytes as a program in `avp`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| pseudo_fuzz::source(pseudo::Dialect::AVP, bytes));
