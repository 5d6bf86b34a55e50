//! Tests of marking, with everything in memory.

mod bank;
mod classes;
mod exercise;
mod form;
#[path = "../../../pseudo/tests/safety/mutate.rs"]
mod mutate;
mod questions;
mod reading;
mod roster;
mod student_copy;

use pseudo_marking::Scheme;
use serde_json::Value;

use self::exercise::{marks, scheme};

/// One answer's entry in the JSON.
fn marked(scheme: &Scheme, answer: &str) -> Value {
    serde_json::from_str::<Value>(&marks(scheme, "Sam", answer).to_json()).unwrap()["submissions"]
        [0]
    .take()
}
