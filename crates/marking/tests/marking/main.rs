//! Tests of marking, with everything in memory.

mod classes;
mod questions;
mod reading;
mod roster;

use pseudo::Limits;
use pseudo_marking::{Environment, Marker, Marks, Question, Refused, Scheme, Submission};
use serde_json::Value;

struct Nowhere;

impl Environment for Nowhere {}

fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.steps = Some(10_000);
    limits
}

fn scheme(question: &str) -> Result<Scheme, Refused> {
    Scheme::of_question(&Question::parse(question)?, limits(), &Nowhere)
}

fn marks<'a>(scheme: &'a Scheme, student: &str, answer: &str) -> Marks<'a> {
    let submission = Submission {
        student: student.into(),
        files: vec!["answer.txt".into()],
        earlier_versions: Vec::new(),
    };
    let marked = Marker { scheme, limits: limits(), environment: &Nowhere }
        .mark(&submission, |_| Ok(answer.into()));
    Marks { scheme, submissions: vec![marked], passed_over: Vec::new() }
}

/// One answer's entry in the JSON.
fn marked(scheme: &Scheme, answer: &str) -> Value {
    serde_json::from_str::<Value>(&marks(scheme, "Sam", answer).to_json()).unwrap()["submissions"]
        [0]
    .take()
}
