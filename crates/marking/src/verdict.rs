//! How an answer did in one case.

use pseudo::internal::{diagnostic_json, printable};
use pseudo::{Diagnostic, Rejected, Style};
use serde::{Deserialize, Serialize};

use crate::judge::{Difference, Shortfall};

/// Why there is no finished run to judge.
#[derive(Clone)]
pub(crate) enum Failure {
    Failed(Diagnostic),
    Limit(Diagnostic),
    /// The first few errors.
    Rejected(Vec<Diagnostic>),
    Unreadable(String),
}

impl Failure {
    pub(crate) fn rejected(rejected: &Rejected) -> Failure {
        const MOST_ERRORS: usize = 3;
        Failure::Rejected(rejected.errors().take(MOST_ERRORS).cloned().collect())
    }
}

/// What the reports need of a diagnostic, without its sources.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Problem {
    pub(crate) code: String,
    pub(crate) message: String,
    pub(crate) file: String,
    pub(crate) line: usize,
    pub(crate) rendered: String,
    pub(crate) json: serde_json::Value,
}

impl Problem {
    pub(crate) fn of(diagnostic: &Diagnostic) -> Problem {
        let location = diagnostic.location();
        Problem {
            code: diagnostic.code().to_owned(),
            message: diagnostic.message().to_owned(),
            file: location.file().to_owned(),
            line: location.line(),
            rendered: diagnostic.render(Style::Plain),
            json: diagnostic_json(diagnostic),
        }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Verdict {
    Pass,
    /// It may be right. The sentence tells the teacher what to look at.
    Review(String),
    Wrong(Difference),
    Failed(Problem),
    Limit(Problem),
    Rejected(Vec<Problem>),
    Unreadable(String),
}

impl From<&Failure> for Verdict {
    fn from(failure: &Failure) -> Verdict {
        match failure {
            Failure::Failed(error) => Verdict::Failed(Problem::of(error)),
            Failure::Limit(error) => Verdict::Limit(Problem::of(error)),
            Failure::Rejected(errors) => {
                Verdict::Rejected(errors.iter().map(Problem::of).collect())
            }
            Failure::Unreadable(reason) => Verdict::Unreadable(reason.clone()),
        }
    }
}

impl Verdict {
    /// What is certainly wrong outweighs what is doubtful.
    pub(crate) fn of(shortfalls: impl IntoIterator<Item = Shortfall>) -> Verdict {
        match shortfalls.into_iter().min_by_key(|it| matches!(it, Shortfall::Doubtful(_))) {
            Some(Shortfall::Wrong(difference)) => Verdict::Wrong(difference),
            Some(Shortfall::Doubtful(reason)) => Verdict::Review(reason),
            None => Verdict::Pass,
        }
    }

    pub(crate) fn is_pass(&self) -> bool {
        matches!(self, Verdict::Pass)
    }

    pub(crate) fn is_review(&self) -> bool {
        matches!(self, Verdict::Review(_))
    }

    /// How far a file got towards answering the question.
    pub(crate) fn progress(&self) -> u8 {
        match self {
            Verdict::Pass | Verdict::Review(_) => 5,
            Verdict::Wrong(_) => 4,
            Verdict::Failed(_) | Verdict::Limit(_) => 3,
            Verdict::Rejected(errors) if errors.iter().all(|error| error.code != "not-text") => 2,
            Verdict::Rejected(_) => 1,
            Verdict::Unreadable(_) => 0,
        }
    }

    pub(crate) fn name(&self) -> &'static str {
        match self {
            Verdict::Pass => "pass",
            Verdict::Review(_) => "review",
            Verdict::Wrong(_) => "wrong",
            Verdict::Failed(_) => "error",
            Verdict::Limit(_) => "limit",
            Verdict::Rejected(_) => "rejected",
            Verdict::Unreadable(_) => "unreadable",
        }
    }

    pub(crate) fn diagnostics(&self) -> &[Problem] {
        match self {
            Verdict::Failed(one) | Verdict::Limit(one) => std::slice::from_ref(one),
            Verdict::Rejected(errors) => errors,
            _ => &[],
        }
    }

    pub(crate) fn diff(&self) -> Option<&str> {
        if let Verdict::Wrong(difference) = self { difference.diff.as_deref() } else { None }
    }

    /// What went wrong, on one line.
    pub(crate) fn summary(&self) -> Option<String> {
        match self {
            Verdict::Wrong(Difference { summary: reason, .. })
            | Verdict::Review(reason)
            | Verdict::Unreadable(reason) => Some(printable(reason).into_owned()),
            _ => self
                .diagnostics()
                .first()
                .map(|first| format!("Line {}: {}", first.line, printable(&first.message))),
        }
    }

    /// What went wrong, in full, ending in a blank line.
    pub(crate) fn details(&self) -> String {
        match (self.diagnostics(), self.summary()) {
            ([], Some(summary)) => format!("{summary}\n{}\n", self.diff().unwrap_or_default()),
            (diagnostics, _) => diagnostics.iter().map(|one| one.rendered.as_str()).collect(),
        }
    }
}
