//! The marks as rows and columns, and as CSV.

use pseudo::internal::TextTable;

use crate::marks::{Marked, Marks};

impl Marks<'_> {
    /// A verdict for each file in each case, and how many it passed.
    pub fn to_verdicts_csv(&self) -> String {
        let more = |marked: &Marked| {
            let problem = marked
                .results
                .iter()
                .find_map(|result| result.verdict.summary())
                .unwrap_or_default();
            [marked.passed().to_string(), self.scheme.cases.len().to_string(), problem]
        };
        self.verdicts(["Passed", "Total", "First problem"], more).to_csv()
    }

    /// Submissions by cases, and then some more columns.
    pub(super) fn verdicts<const N: usize>(
        &self,
        titles: [&str; N],
        more: impl Fn(&Marked) -> [String; N],
    ) -> TextTable {
        let cases = self.scheme.cases.iter().map(|case| case.name.as_str());
        let header = ["Submission"].into_iter().chain(cases).chain(titles);
        let row = |marked: &Marked| {
            let verdicts = marked.results.iter().map(|result| result.verdict.name().to_owned());
            [marked.student.clone()].into_iter().chain(verdicts).chain(more(marked)).collect()
        };
        TextTable {
            header: header.map(str::to_owned).collect(),
            rows: self.submissions.iter().map(row).collect(),
        }
    }

    pub fn to_csv(&self) -> String {
        let more = |marked: &Marked| {
            let [earned, pending, total] =
                [self.earned(marked), self.pending(marked), self.scheme.total()]
                    .map(|it| it.to_string());
            [
                earned,
                pending,
                total,
                marked.first_problem(),
                marked.notes.join(" "),
                marked.file.clone(),
            ]
        };
        let mut sheet =
            self.verdicts(["Marks", "To review", "Total", "First problem", "Notes", "File"], more);
        sheet.header[0] = "Student".to_owned();
        sheet.to_csv()
    }

    /// Without a byte-order mark, Excel takes UTF-8 for the machine's own code page.
    pub(super) fn to_excel_csv(&self) -> String {
        format!("\u{feff}{}", self.to_csv().replace('\n', "\r\n"))
    }
}
