//! How each student did in each case.

use std::time::Duration;

use pseudo::internal::printable;
use pseudo::{Diagnostic, Rejected, Style};

use crate::judge::Difference;
use crate::reading::Reading;
use crate::{Case, Scheme};

pub struct Marks<'a> {
    pub scheme: &'a Scheme,
    pub submissions: Vec<Marked>,
    /// The files that were not marked and are no student's, each with the reason.
    pub passed_over: Vec<(String, String)>,
}

impl Marks<'_> {
    pub fn all_passed(&self) -> bool {
        self.submissions.iter().all(Marked::is_perfect)
    }

    pub(crate) fn results<'a>(
        &'a self,
        of: &'a Marked,
    ) -> impl Iterator<Item = (&'a Case, &'a CaseResult)> {
        self.scheme.cases.iter().zip(&of.results)
    }

    pub(crate) fn earned(&self, by: &Marked) -> u32 {
        self.results(by)
            .filter(|(_, result)| result.verdict.is_pass())
            .map(|(case, _)| case.marks)
            .sum()
    }

    /// The marks that wait for the teacher's review.
    pub(crate) fn pending(&self, of: &Marked) -> u32 {
        self.results(of)
            .filter(|(_, result)| result.verdict.is_review())
            .map(|(case, _)| case.marks)
            .sum()
    }
}

pub struct Marked {
    pub student: String,
    pub file: String,
    pub(crate) reading: Option<Reading>,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<Diagnostic>,
    /// One for each case.
    pub(crate) results: Vec<CaseResult>,
}

impl Marked {
    pub(crate) fn passed(&self) -> usize {
        self.results.iter().filter(|result| result.verdict.is_pass()).count()
    }

    pub(crate) fn is_perfect(&self) -> bool {
        self.passed() == self.results.len()
    }

    /// What went wrong in a case, on one line. A line of the question's is not taken for the student's.
    pub(crate) fn problem(&self, verdict: &Verdict) -> Option<String> {
        match verdict.diagnostics().first() {
            Some(first) if first.location().file() != self.file => {
                Some(format!("In {}: {}", first.location().file(), printable(first.message())))
            }
            Some(first) if first.code() == "not-text" => {
                Some(printable(first.message()).into_owned())
            }
            _ => verdict.summary(),
        }
    }

    pub(crate) fn first_problem(&self) -> String {
        self.results.iter().find_map(|result| self.problem(&result.verdict)).unwrap_or_default()
    }
}

pub(crate) struct CaseResult {
    pub(crate) verdict: Verdict,
    /// What came of a run that finished: a label and a text for its output and each file.
    pub(crate) actual: Vec<(String, String)>,
    pub(crate) notes: Vec<String>,
    pub(crate) time: Duration,
}

impl CaseResult {
    pub(crate) fn of(verdict: Verdict) -> CaseResult {
        CaseResult { verdict, actual: Vec::new(), notes: Vec::new(), time: Duration::ZERO }
    }
}

/// The start and the end of a text that is too long to keep for a whole class.
pub(crate) fn excerpt(text: &str) -> String {
    const EACH_END: usize = 1000;
    if text.len() <= 2 * EACH_END {
        return text.to_owned();
    }
    format!(
        "{}\n…\n{}",
        &text[..text.floor_char_boundary(EACH_END)],
        &text[text.ceil_char_boundary(text.len() - EACH_END)..]
    )
}

#[derive(Clone)]
pub enum Verdict {
    Pass,
    /// It may be right. The sentence tells the teacher what to look at.
    Review(String),
    Wrong(Difference),
    Failed(Diagnostic),
    Limit(Diagnostic),
    /// The first few errors.
    Rejected(Vec<Diagnostic>),
    Unreadable(String),
}

impl Verdict {
    pub(crate) fn rejected(rejected: &Rejected) -> Verdict {
        const MOST_ERRORS: usize = 3;
        Verdict::Rejected(rejected.errors().take(MOST_ERRORS).cloned().collect())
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
            Verdict::Rejected(errors) if errors.iter().all(|error| error.code() != "not-text") => 2,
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

    pub(crate) fn diagnostics(&self) -> &[Diagnostic] {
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
            _ => self.diagnostics().first().map(|first| {
                format!("Line {}: {}", first.location().line(), printable(first.message()))
            }),
        }
    }

    /// What went wrong, in full, ending in a blank line.
    pub(crate) fn details(&self) -> String {
        match (self.diagnostics(), self.summary()) {
            ([], Some(summary)) => format!("{summary}\n{}\n", self.diff().unwrap_or_default()),
            (diagnostics, _) => diagnostics.iter().map(|one| one.render(Style::Plain)).collect(),
        }
    }
}
