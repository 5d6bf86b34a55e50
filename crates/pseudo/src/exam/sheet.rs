//! A finished table, to print with its answers or without.

use crate::TraceTable;
use crate::text_table::TextTable;

/// A table with what is known about it.
#[derive(Clone)]
pub struct Sheet {
    /// Its headings and cells.
    pub table: TextTable,
    /// How many of the first rows hold given data, which a worksheet keeps.
    pub given_rows: usize,
    /// Whether the run went on past the last row.
    pub is_cut: bool,
    /// Whether the first column says which line each row is for.
    pub has_lines: bool,
    /// Why a column is empty, as clauses.
    pub notes: Vec<String>,
}

impl Sheet {
    /// The table with a row for each statement.
    pub fn of_statements(table: &TraceTable, with_notes: bool) -> Sheet {
        let unseen = |name| format!("nothing was stored in `{name}`, so it has no column");
        Sheet {
            table: table.text_table(with_notes && table.has_notes()),
            given_rows: 0,
            has_lines: true,
            is_cut: table.is_cut(),
            notes: table.unseen().map(unseen).collect(),
        }
    }

    /// Empties every cell that a student is to fill.
    pub fn blank(&mut self) {
        self.table.rows.iter_mut().skip(self.given_rows).flatten().for_each(String::clear);
    }

    /// Aligned columns. If they are wider than `width`, they are split, and the rows numbered.
    pub fn to_text(&self, width: Option<usize>) -> String {
        self.table.to_numbered_text(usize::from(self.has_lines), width)
    }
}
