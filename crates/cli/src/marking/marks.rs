//! How each submission did in each case.

use pseudo::internal::printable;
use pseudo::{Diagnostic, Rejected, Style};

use super::compare::Difference;

pub(crate) struct Marks {
    pub(super) cases: Vec<String>,
    pub(super) submissions: Vec<Marked>,
}

impl Marks {
    pub(crate) fn all_passed(&self) -> bool {
        self.submissions.iter().all(|marked| marked.passed() == self.cases.len())
    }
}

pub(super) struct Marked {
    pub(super) name: String,
    /// One for each case.
    pub(super) verdicts: Vec<Verdict>,
}

impl Marked {
    pub(super) fn passed(&self) -> usize {
        self.verdicts.iter().filter(|verdict| verdict.is_pass()).count()
    }
}

#[derive(Clone)]
pub(super) enum Verdict {
    Pass,
    Wrong(Difference),
    Failed(Diagnostic),
    Limit(Diagnostic),
    /// The first few errors.
    Rejected(Vec<Diagnostic>),
    Unreadable(String),
}

impl Verdict {
    pub(super) fn rejected(rejected: &Rejected) -> Verdict {
        const MOST_ERRORS: usize = 3;
        Verdict::Rejected(rejected.errors().take(MOST_ERRORS).cloned().collect())
    }

    pub(super) fn is_pass(&self) -> bool {
        matches!(self, Verdict::Pass)
    }

    pub(super) fn name(&self) -> &'static str {
        match self {
            Verdict::Pass => "pass",
            Verdict::Wrong(_) => "wrong",
            Verdict::Failed(_) => "error",
            Verdict::Limit(_) => "limit",
            Verdict::Rejected(_) => "rejected",
            Verdict::Unreadable(_) => "unreadable",
        }
    }

    pub(super) fn diagnostics(&self) -> &[Diagnostic] {
        match self {
            Verdict::Failed(one) | Verdict::Limit(one) => std::slice::from_ref(one),
            Verdict::Rejected(errors) => errors,
            _ => &[],
        }
    }

    /// What went wrong, on one line.
    pub(super) fn summary(&self) -> Option<String> {
        match self {
            Verdict::Wrong(difference) => Some(difference.summary.clone()),
            Verdict::Unreadable(reason) => Some(printable(reason).into_owned()),
            _ => self.diagnostics().first().map(|first| {
                format!("Line {}: {}", first.location().line(), printable(first.message()))
            }),
        }
    }

    /// What went wrong, in full, ending in a blank line.
    pub(super) fn details(&self) -> String {
        match self {
            Verdict::Wrong(Difference { summary, diff }) => format!("{summary}\n{diff}\n"),
            Verdict::Unreadable(reason) => format!("{}\n\n", printable(reason)),
            _ => self.diagnostics().iter().map(|one| one.render(Style::Plain)).collect(),
        }
    }
}
