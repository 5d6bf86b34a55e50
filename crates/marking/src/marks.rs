//! How each student did in each case.

use std::time::Duration;

use pseudo::internal::{clipped, printable};
use serde::{Deserialize, Serialize};

use crate::handed_in::Class;
use crate::reading::Reading;
use crate::scheme::{Case, Scheme};
use crate::verdict::{Problem, Verdict};

pub struct Marks<'a> {
    pub scheme: &'a Scheme,
    pub submissions: Vec<Marked>,
    /// The files that were not marked and are no student's, each with the reason.
    pub passed_over: Vec<(String, String)>,
}

impl<'s> Marks<'s> {
    /// `marked` has an item for each submission, which is empty if marking was stopped before it.
    pub fn of(scheme: &'s Scheme, class: &Class, marked: Vec<Option<Marked>>) -> Marks<'s> {
        let unmarked = class.submissions.iter().zip(&marked).filter(|(_, marked)| marked.is_none());
        let passed_over = unmarked
            .map(|(it, _)| (it.student.clone(), "marking was stopped first".to_owned()))
            .chain(class.passed_over.iter().cloned())
            .collect();
        Marks { scheme, submissions: marked.into_iter().flatten().collect(), passed_over }
    }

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

/// One student's results. They are plain data, so that the playground's workers can pass them on.
#[derive(Serialize, Deserialize)]
pub struct Marked {
    pub student: String,
    pub file: String,
    pub(crate) listing: Option<Vec<ListedLine>>,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<Problem>,
    /// One for each case.
    pub(crate) results: Vec<CaseResult>,
}

impl Marked {
    /// Whether a program was found in its file.
    pub fn has_code(&self) -> bool {
        self.listing.is_some()
    }

    /// An error in the answer's own lines is the same in every case, and gives no case away.
    pub(crate) fn own_errors(&self) -> Option<&Verdict> {
        let own = self.results.iter().map(|result| &result.verdict).find(|verdict| match verdict {
            Verdict::Rejected(errors) => errors.iter().all(|error| error.file == self.file),
            other => matches!(other, Verdict::Unreadable(_)),
        });
        own.filter(|_| self.passed() == 0)
    }

    pub(crate) fn passed(&self) -> usize {
        self.results.iter().filter(|result| result.verdict.is_pass()).count()
    }

    pub(crate) fn is_perfect(&self) -> bool {
        self.passed() == self.results.len()
    }

    /// What went wrong in a case, on one line. A line of the question's is not taken for the student's.
    pub(crate) fn problem(&self, verdict: &Verdict) -> Option<String> {
        match verdict.diagnostics().first() {
            Some(first) if first.file != self.file => {
                Some(format!("In {}: {}", first.file, printable(&first.message)))
            }
            Some(first) if first.code == "not-text" => Some(printable(&first.message).into_owned()),
            _ => verdict.summary(),
        }
    }

    pub(crate) fn first_problem(&self) -> String {
        self.results.iter().find_map(|result| self.problem(&result.verdict)).unwrap_or_default()
    }
}

/// A line of an answer, as its feedback shows it.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct ListedLine {
    pub(crate) text: String,
    pub(crate) is_prose: bool,
}

pub(crate) fn listing(reading: &Reading) -> Vec<ListedLine> {
    const MOST_LINES: usize = 2000;
    const LONGEST_LINE: usize = 2000;
    let mut prose = reading.prose.iter().peekable();
    let listed = |(line, number)| {
        let left_out = prose.next_if(|(at, _)| *at == number).map(|(_, text)| text.as_str());
        let text =
            clipped(&left_out.unwrap_or(line).replace('\t', "    "), LONGEST_LINE).into_owned();
        ListedLine { text, is_prose: left_out.is_some() }
    };
    reading.code.lines().zip(1..).take(MOST_LINES).map(listed).collect()
}

#[derive(Serialize, Deserialize)]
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
