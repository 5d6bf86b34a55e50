//! Any text as a question, and answers to it.

#![no_main]

#[path = "../../../crates/marking/tests/marking/exercise.rs"]
mod exercise;

libfuzzer_sys::fuzz_target!(|text: &str| {
    exercise::exercise(text);
});
