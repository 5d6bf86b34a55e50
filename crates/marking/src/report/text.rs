//! The marks for a terminal. The table comes last, so that it is left on the screen.

use pseudo::internal::wording::{count, list};
use pseudo::internal::{TextTable, clipped, printable};

use crate::marks::{Marked, Marks};
use crate::scheme::Scheme;

const MOST_MISTAKES: usize = 3;
const MOST_NAMES: usize = 8;
const WIDEST_PROBLEM: usize = 60;

impl Marks<'_> {
    /// The commonest mistakes, what to review, and a row for each student.
    pub fn to_summary(&self, width: Option<usize>, with_notes: bool) -> String {
        let mistakes = self.mistakes().into_iter().take(MOST_MISTAKES).flat_map(|mistake| {
            let names =
                mistake.students.iter().take(MOST_NAMES).map(|marked| marked.student.clone());
            let others = mistake
                .students
                .len()
                .checked_sub(MOST_NAMES)
                .filter(|&more| more > 0)
                .map(|more| format!("{more} more"));
            let verb = if mistake.students.len() == 1 { "fails" } else { "fail" };
            [
                format!("{} {verb} {}", list(names.chain(others), "and"), mistake.cases),
                format!("  {}", mistake.example),
            ]
        });
        let reviews = self
            .submissions
            .iter()
            .filter_map(|marked| Some(format!("{}: {}", marked.student, self.review(marked)?)));
        let notes = self.grouped_notes().into_iter().filter(|_| with_notes);
        let notes = notes.map(|(note, students)| format!("{}: {note}", students.join(", ")));
        let passed_over = self.passed_over.iter().map(|(file, reason)| format!("{file}: {reason}"));
        let row = |marked: &Marked| {
            let notes = (!marked.notes.is_empty())
                .then(|| format!("({})", count(marked.notes.len(), "note")));
            let remark = Some(marked.first_problem())
                .filter(|problem| !problem.is_empty())
                .or(notes)
                .unwrap_or_default();
            vec![
                marked.student.clone(),
                self.score(marked),
                clipped(&remark, WIDEST_PROBLEM).into_owned(),
            ]
        };
        let header = ["Student", "Marks", "First problem"].map(str::to_owned).to_vec();
        let table = TextTable { header, rows: self.submissions.iter().map(row).collect() }
            .to_text(1, width);
        [
            section("Commonest mistakes", mistakes),
            section("To review", reviews),
            section("Notes", notes),
            section("Passed over", passed_over),
            format!("{table}\n{}\n", self.tally()),
        ]
        .concat()
    }

    pub(super) fn tally(&self) -> String {
        let perfect = self.submissions.iter().filter(|marked| marked.is_perfect()).count();
        let verb = if perfect == 1 { "has" } else { "have" };
        let tally =
            format!("{perfect} of {} {verb} full marks", count(self.submissions.len(), "student"));
        match self.submissions.iter().filter(|marked| self.review(marked).is_some()).count() {
            0 => format!("{tally}."),
            1 => format!("{tally}, and 1 needs review."),
            waiting => format!("{tally}, and {waiting} need review."),
        }
    }

    /// Each failure in full, and then a verdict for each file in each case.
    pub fn to_details(&self, width: Option<usize>) -> String {
        let failures: String = self.submissions.iter().map(|one| self.failures(one)).collect();
        let total = self.scheme.cases.len();
        let sheet = self.verdicts(["Passed"], |marked| [format!("{}/{total}", marked.passed())]);
        let perfect = self.submissions.iter().filter(|marked| marked.is_perfect()).count();
        let all = count(self.submissions.len(), "submission");
        format!("{failures}{}\n{perfect} of {all} passed every case.\n", sheet.to_text(1, width))
    }

    /// Neighbouring cases that went wrong in the same way share one report.
    fn failures(&self, marked: &Marked) -> String {
        let failed = self.results(marked).filter(|(_, result)| !result.verdict.is_pass());
        let failed: Vec<_> =
            failed.map(|(case, result)| (case.name.as_str(), result.verdict.details())).collect();
        let report = |alike: &[(&str, String)]| {
            let cases = match alike.len() {
                several if several > 1 && several == self.scheme.cases.len() => {
                    "every case".to_owned()
                }
                _ => Vec::from_iter(alike.iter().map(|&(case, _)| case)).join(", "),
            };
            format!("== {}: {}\n{}", printable(&marked.student), printable(&cases), alike[0].1)
        };
        failed.chunk_by(|one, next| one.1 == next.1).map(report).collect()
    }

    /// Each note, after the name of the file that it is about.
    pub fn notes(&self) -> impl Iterator<Item = String> {
        self.submissions
            .iter()
            .flat_map(|marked| marked.notes.iter().map(|note| format!("`{}`: {note}", marked.file)))
    }
}

impl Scheme {
    /// What each case expects, much of which may have been taken from the model answer.
    pub fn to_text(&self) -> String {
        let lines = self.cases.iter().flat_map(|case| {
            let expected = case.expected().into_iter().map(|(label, text)| {
                format!("  {label}: {}", clipped(&text.trim_end().replace('\n', " ↵ "), 200))
            });
            [format!("{} ({})", case.name, count(case.marks as usize, "mark"))]
                .into_iter()
                .chain(expected)
        });
        section("What each case expects", lines)
    }
}

fn section(title: &str, lines: impl Iterator<Item = String>) -> String {
    let lines: String = lines.map(|line| format!("  {}\n", printable(&line))).collect();
    if lines.is_empty() { lines } else { format!("{title}\n{lines}\n") }
}
