//! Marks answers with everything in memory. The tests and a fuzz target share it.

use pseudo::Limits;
use pseudo_marking::{Environment, Marker, Marks, Question, Refused, Scheme, Submission};

struct Nowhere;

impl Environment for Nowhere {}

fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.steps = Some(10_000);
    limits.memory = 16 << 20;
    limits.output = Some(1 << 16);
    limits
}

pub(crate) fn scheme(question: &str) -> Result<Scheme, Refused> {
    Scheme::of_question(&Question::parse(question)?, limits(), &Nowhere)
}

pub(crate) fn marks<'a>(scheme: &'a Scheme, student: &str, answer: &str) -> Marks<'a> {
    let submission = Submission::of_file(student, "answer.txt");
    let marked = Marker { scheme, limits: limits(), environment: &Nowhere }
        .mark(&submission, |_| Ok(answer.into()));
    Marks { scheme, submissions: vec![marked], passed_over: Vec::new() }
}

/// Marks the answers that follow a question, each after a `===` line, and writes every report.
/// It gives how many there were, or 0 if the question is refused.
pub(crate) fn exercise(text: &str) -> usize {
    let mut parts = text.split("\n===");
    let Ok(scheme) = scheme(parts.next().unwrap_or_default()) else { return 0 };
    let mark = |answer| {
        let marks = marks(&scheme, "Sam", answer);
        let reports =
            [marks.to_summary(Some(40), true), marks.to_details(None), marks.to_junit("")];
        assert!(reports.iter().all(|report| report.contains("Sam")));
        assert!(marks.to_files().is_ok());
    };
    parts.map(mark).count()
}
