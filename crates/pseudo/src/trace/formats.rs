//! A trace table as text, CSV and Markdown.

use super::{Row, TraceTable};
use crate::text_table::TextTable;

impl TraceTable {
    /// The table in aligned columns, with notes. If it is wider than `width`, long cells are cut
    /// and the columns are split over several tables, with steps numbered to tie them together.
    pub fn to_text(&self, width: Option<usize>) -> String {
        self.text_table(self.has_notes()).to_numbered_text(1, width)
    }

    /// The table without its notes. No text in it becomes a formula in a spreadsheet.
    pub fn to_csv(&self) -> String {
        self.text_table(false).to_csv()
    }

    /// The table with its notes, for a Markdown page. Its cells stay plain text.
    pub fn to_markdown(&self) -> String {
        self.text_table(self.has_notes()).to_markdown()
    }

    pub(crate) fn has_notes(&self) -> bool {
        self.rows().iter().any(|row| !row.notes.is_empty())
    }

    pub(crate) fn text_table(&self, with_notes: bool) -> TextTable {
        let mut header = vec!["Line".to_owned()];
        header.extend_from_slice(self.columns());
        header.push("OUTPUT".to_owned());
        header.extend(with_notes.then(|| "Notes".to_owned()));

        let is_shown = |row: &&Row| with_notes || !row.cells.is_empty() || row.output.is_some();
        let rows = self.rows().iter().filter(is_shown).map(|row| {
            let stored = |column| row.cells.get(&column).cloned().unwrap_or_default();
            let output = row.output.as_deref().unwrap_or_default();
            let mut cells = vec![self.line(row)];
            cells.extend((0..self.columns().len()).map(stored));
            cells.push(output.strip_suffix('\n').unwrap_or(output).to_owned());
            cells.extend(with_notes.then(|| row.notes.join("; ")));
            cells
        });
        TextTable { header, rows: rows.collect() }
    }

    fn line(&self, row: &Row) -> String {
        match (row.location.file(), row.location.line()) {
            (file, line) if file == self.main_file => line.to_string(),
            (file, line) => format!("{file}:{line}"),
        }
    }
}
