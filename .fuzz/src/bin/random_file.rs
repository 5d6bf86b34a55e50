//! Any bytes as a random-access file.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| pseudo_fuzz::random_file(bytes));
