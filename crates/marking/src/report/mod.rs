//! The marks, written for a terminal, a spreadsheet, a browser or an autograder.

mod json;
mod junit;
mod mistakes;
mod pages;
mod playground;
mod sheets;
mod text;
mod workbook;

use std::collections::HashSet;

use crate::marks::{Marked, Marks};

impl Marks<'_> {
    /// The sheets, the teacher's report and each student's feedback: a path and its contents for each.
    pub fn to_files(&self) -> Result<Vec<(String, Vec<u8>)>, String> {
        let pages = self.page_names();
        let workbook =
            self.to_workbook().map_err(|error| format!("cannot make the workbook: {error}"))?;
        let mut files = vec![
            ("marks.xlsx".to_owned(), workbook),
            ("marks.csv".to_owned(), self.to_excel_csv().into_bytes()),
            ("report.html".to_owned(), self.class_report(&pages).into_bytes()),
        ];
        let feedback = self.submissions.iter().zip(pages);
        files.extend(feedback.map(|(marked, page)| (page, self.feedback(marked).into_bytes())));
        Ok(files)
    }

    /// A path for each student's page that is safe on every system, and that no other's has.
    fn page_names(&self) -> Vec<String> {
        const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];
        let mut taken = HashSet::new();
        let page = |marked: &Marked| {
            let words = marked
                .student
                .split(|c: char| !c.is_alphanumeric())
                .filter(|word| !word.is_empty());
            let mut stem: String = Vec::from_iter(words).join("-").chars().take(48).collect();
            if stem.is_empty()
                || DEVICES
                    .contains(&stem.to_lowercase().trim_end_matches(|c: char| c.is_ascii_digit()))
            {
                stem.insert_str(0, "student");
            }
            let mut stems =
                (1..).map(|copy| if copy == 1 { stem.clone() } else { format!("{stem}-{copy}") });
            format!(
                "feedback/{}.html",
                stems.find(|stem| taken.insert(stem.to_lowercase())).unwrap_or_default()
            )
        };
        self.submissions.iter().map(page).collect()
    }
}
