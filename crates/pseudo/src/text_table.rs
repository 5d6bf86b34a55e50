//! A table of untrusted text, laid out for a terminal, a spreadsheet or Markdown.

use std::ops::Range;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::printable::printable;

/// Every row is laid out as wide as all the columns, however little it holds.
pub(crate) const MOST_BYTES_LAID_OUT: usize = 128 << 20;
const LONGEST_CELL: usize = 10_000;
const LINE_BREAK: &str = "↵";
const GAP: &str = " | ";
/// A table is split before its cells are cut to less than this.
const NARROWEST_CUT: usize = 24;

/// A table whose rows are each as long as its header.
#[derive(Clone)]
pub struct TextTable {
    /// The names of the columns.
    pub header: Vec<String>,
    /// The cells, a row at a time.
    pub rows: Vec<Vec<String>>,
}

impl TextTable {
    /// CSV, in which no cell is a formula.
    pub fn to_csv(&self) -> String {
        let line = |cells: &Vec<String>| {
            cells.iter().map(|cell| csv_cell(cell)).collect::<Vec<_>>().join(",") + "\n"
        };
        self.lines().map(line).collect()
    }

    /// A Markdown table, whose cells stay plain text.
    pub fn to_markdown(&self) -> String {
        let line = |cells: &Vec<String>| {
            let cells: Vec<String> = cells.iter().map(|cell| markdown_cell(cell)).collect();
            format!("| {} |\n", cells.join(" | "))
        };
        let rule = format!("|{}\n", " --- |".repeat(self.header.len()));
        [line(&self.header), rule].into_iter().chain(self.rows.iter().map(line)).collect()
    }

    /// Aligned columns. To fit a width, long cells are cut, and then the table is split into
    /// several. Each repeats the first `keys` columns, and leaves out the rows that it has nothing
    /// in.
    pub fn to_text(&self, keys: usize, width: Option<usize>) -> String {
        let width = width.unwrap_or(usize::MAX);
        let widths = self.widths_within(width);
        let mut bands: Vec<Range<usize>> = Vec::new();
        for column in keys..widths.len() {
            let fits = |start| total(widths[..keys].iter().chain(&widths[start..=column])) <= width;
            match bands.last_mut() {
                Some(band) if width == usize::MAX || fits(band.start) => band.end += 1,
                _ => bands.push(column..column + 1),
            }
        }
        let tables = bands.iter().map(|band| {
            let columns = || (0..keys).chain(band.clone());
            let line = |cells: &Vec<String>| {
                let cells = columns().map(|column| padded(&cells[column], widths[column]));
                cells.collect::<Vec<_>>().join(GAP).trim_end().to_owned() + "\n"
            };
            let rule: Vec<String> = columns().map(|column| "-".repeat(widths[column])).collect();
            let has_content = |row: &&Vec<String>| {
                bands.len() == 1 || row[band.clone()].iter().any(|cell| !cell.is_empty())
            };
            let rows: String = self.rows.iter().filter(has_content).map(line).collect();
            format!("{}{}\n{rows}", line(&self.header), rule.join("-+-"))
        });
        tables.collect::<Vec<_>>().join("\n")
    }

    /// As [`TextTable::to_text`]. If it has to be split, numbered steps tie the parts together.
    pub(crate) fn to_numbered_text(&self, keys: usize, width: Option<usize>) -> String {
        if width.is_none_or(|width| total(&self.widths_within(width)) <= width) {
            return self.to_text(keys, width);
        }
        let mut table = self.clone();
        table.header.insert(0, "Step".to_owned());
        (1..).zip(&mut table.rows).for_each(|(number, row)| row.insert(0, number.to_string()));
        table.to_text(keys + 1, width)
    }

    fn lines(&self) -> impl Iterator<Item = &Vec<String>> {
        [&self.header].into_iter().chain(&self.rows)
    }

    /// The columns' widths, with the widest cut as little as will make the table fit.
    fn widths_within(&self, width: usize) -> Vec<usize> {
        let widest = |column: usize| self.lines().map(|line| shown(&line[column]).width()).max();
        let widths: Vec<usize> = (0..self.header.len()).filter_map(widest).collect();
        if total(&widths) <= width {
            return widths;
        }
        let cut_to = |most: usize| widths.iter().map(|&own| own.min(most)).collect::<Vec<_>>();
        let mut cuts = (NARROWEST_CUT..width).rev().map(cut_to);
        cuts.find(|cut| total(cut) <= width).unwrap_or_else(|| cut_to((width / 2).max(1)))
    }
}

/// Adds to a cell, which is cut once it is very long.
pub(crate) fn push_bounded(cell: &mut String, text: &str) {
    if cell.len() <= LONGEST_CELL {
        let room = LONGEST_CELL - cell.len();
        cell.push_str(&text[..text.ceil_char_boundary(room)]);
        if text.len() > room {
            cell.push('…');
        }
    }
}

fn total<'a>(widths: impl IntoIterator<Item = &'a usize>) -> usize {
    widths.into_iter().map(|width| width + GAP.len()).sum::<usize>().saturating_sub(GAP.len())
}

fn shown(cell: &str) -> String {
    printable(&cell.replace('\n', LINE_BREAK)).into_owned()
}

fn padded(cell: &str, width: usize) -> String {
    let mut text = shown(cell);
    if text.width() > width {
        let mut used = 0;
        let fits = |character: &char| {
            used += character.width().unwrap_or(1);
            used < width
        };
        text = text.chars().take_while(fits).chain(['…']).collect();
    }
    let padding = width.saturating_sub(text.width());
    text + &" ".repeat(padding)
}

fn csv_cell(cell: &str) -> String {
    let lines: Vec<_> = cell.split('\n').map(printable).collect();
    let mut text = lines.join("\n");
    let is_number = text.parse::<f64>().is_ok_and(f64::is_finite);
    if !is_number && text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
    {
        text.insert(0, '\'');
    }
    // Some spreadsheets split at semicolons.
    if text.contains([',', ';', '"', '\n']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

fn markdown_cell(cell: &str) -> String {
    let mut escaped = String::new();
    for character in printable(&cell.replace('\n', LINE_BREAK)).chars() {
        match character {
            '<' => escaped.push_str("&lt;"),
            '&' => escaped.push_str("&amp;"),
            '\\' | '|' | '`' | '*' | '_' | '~' | '$' => escaped.extend(['\\', character]),
            // An index, as in `marks[2]`, reads better bare, and is no link without this.
            '(' if escaped.ends_with(']') => escaped.push_str("\\("),
            _ => escaped.push(character),
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_cell_is_a_formula_and_numbers_stay_numbers() {
        let cells = ["=1+1", " @x", "-2+3", "-2.5", "\t=1", "a;=1", "say \"a,b\""];
        let safe = ["'=1+1", "' @x", "'-2+3", "-2.5", "␉=1", "\"a;=1\"", "\"say \"\"a,b\"\"\""];
        assert_eq!(cells.map(csv_cell), safe);
    }

    #[test]
    fn markup_in_a_cell_stays_text() {
        assert_eq!(markdown_cell("<b>|*a*\n![x](y) m[2]"), r"&lt;b>\|\*a\*↵![x]\(y) m[2]");
    }

    #[test]
    fn a_wide_table_is_cut_and_split() {
        let line = |cells: [&str; 3]| cells.map(str::to_owned).to_vec();
        let rows = vec![line(["1", "一二三四五六", ""]), line(["2", "", "two\nrows"])];
        let text_table = TextTable { header: line(["#", "a", "b"]), rows };
        let expected = "\
# | a
--+---------
1 | 一二三…

# | b
--+---------
2 | two↵rows
";
        assert_eq!(text_table.to_text(1, Some(16)), expected);
    }
}
