//! What a run writes in a table, in order, and how that falls into rows.

use std::collections::{BTreeMap, BTreeSet};

use pseudo_source::sorting::sort_by_rank;

use super::sheet::Sheet;
use crate::text_table::{MOST_BYTES_LAID_OUT, TextTable, push_bounded};

struct Entry {
    column: usize,
    text: String,
    moment: Moment,
}

/// The entries of one moment, such as a call's arguments, have no order among themselves.
#[derive(Clone, Copy, Default, PartialEq)]
struct Moment {
    number: usize,
    /// The call that is running, if rows are numbered by it. 0 is no call.
    call: usize,
    is_in_loop: bool,
}

#[derive(Default)]
pub(super) struct Entries {
    entries: Vec<Entry>,
    given: BTreeMap<usize, String>,
    moment: Moment,
    /// The entries that must start a row, and those that start a loop's second or later iteration.
    row_starts: BTreeSet<usize>,
    repeats: BTreeSet<usize>,
    /// Whether the last entry is a line of output that has not ended.
    line_is_open: bool,
    most_rows: usize,
    /// How many entries each column has. The table has at least that many rows.
    counts: BTreeMap<usize, usize>,
    bytes: usize,
    is_full: bool,
}

/// One entry and the next.
pub(super) struct Transition {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) is_within_iteration: bool,
}

impl Entries {
    pub(super) fn new(most_rows: usize) -> Entries {
        Entries { most_rows, ..Entries::default() }
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn is_full(&self) -> bool {
        self.is_full
    }

    pub(super) fn next_moment(&mut self, call: Option<usize>, is_in_loop: bool) {
        self.moment =
            Moment { number: self.moment.number + 1, call: call.unwrap_or(0), is_in_loop };
    }

    pub(super) fn start_row_at(&mut self, entry: usize) {
        self.row_starts.insert(entry);
    }

    pub(super) fn repeat_at(&mut self, entry: usize) {
        self.repeats.insert(entry);
    }

    /// Puts a value in the first row, in place of any that is there.
    pub(super) fn give(&mut self, column: usize, text: String) {
        self.given.insert(column, text);
    }

    pub(super) fn add(&mut self, column: usize, text: String) {
        let count = self.counts.entry(column).or_default();
        *count += 1;
        self.bytes += size_of::<Entry>() + text.len();
        self.is_full |= *count > self.most_rows || self.bytes > MOST_BYTES_LAID_OUT;
        if !self.is_full {
            self.entries.push(Entry { column, text, moment: self.moment });
            self.line_is_open = false;
        }
    }

    /// An entry for each line that is not empty. A line that is printed in pieces is one entry,
    /// unless others come between them.
    pub(super) fn add_output(&mut self, column: usize, printed: &str) {
        for piece in printed.split_inclusive('\n') {
            let text = piece.strip_suffix('\n').unwrap_or(piece);
            if !self.line_is_open && !text.is_empty() {
                self.moment.number += 1;
                self.add(column, String::new());
                self.line_is_open = !self.is_full;
            }
            if let Some(line) = self.entries.last_mut().filter(|_| self.line_is_open) {
                let before = line.text.len();
                push_bounded(&mut line.text, text);
                self.bytes += line.text.len() - before;
            }
            self.line_is_open &= text == piece;
        }
    }

    pub(super) fn end_line(&mut self) {
        self.line_is_open = false;
    }

    /// Between the entries of the columns that are shown, leaving out those where a row must start.
    pub(super) fn transitions(&self, is_shown: impl Fn(usize) -> bool) -> Vec<Transition> {
        let shown = self.entries.iter().enumerate().filter(|(_, entry)| is_shown(entry.column));
        let shown: Vec<(usize, &Entry)> = shown.collect();
        let transitions = shown.iter().zip(shown.iter().skip(1)).filter_map(|(from, to)| {
            let is_between =
                |marks: &BTreeSet<usize>| marks.range(from.0 + 1..=to.0).next().is_some();
            let is_in_loop = from.1.moment.is_in_loop && to.1.moment.is_in_loop;
            (!is_between(&self.row_starts)).then(|| Transition {
                from: from.1.column,
                to: to.1.column,
                is_within_iteration: is_in_loop && !is_between(&self.repeats),
            })
        });
        transitions.collect()
    }

    /// Fills rows from left to right. If `numbers_calls`, a first column says whose row each is.
    pub(super) fn lay_out(
        mut self,
        order: &[usize],
        mut header: Vec<String>,
        numbers_calls: bool,
    ) -> Sheet {
        if numbers_calls {
            header.insert(0, "Call".to_owned());
        }
        let positions = order.iter().copied().zip(usize::from(numbers_calls)..);
        let positions: BTreeMap<usize, usize> = positions.collect();
        for moment in self.entries.chunk_by_mut(|one, other| one.moment == other.moment) {
            sort_by_rank(moment, |entry| positions.get(&entry.column).map_or(0, |&it| it as u64));
        }
        let most_rows = self.most_rows.min(MOST_BYTES_LAID_OUT / self.width(&header));
        let empty = vec![String::new(); header.len()];
        let mut rows = Vec::new();
        if self.given.keys().any(|column| positions.contains_key(column)) {
            let given = order.iter().map(|column| self.given.remove(column).unwrap_or_default());
            rows.push(Vec::from_iter(numbers_calls.then(String::new).into_iter().chain(given)));
        }
        let given_rows = rows.len();
        // The position and the call of the last entry, if its row may take more.
        let mut last = None;
        for (number, Entry { column, text, moment }) in self.entries.into_iter().enumerate() {
            last = last.filter(|_| !self.row_starts.contains(&number));
            let Some(&position) = positions.get(&column) else { continue };
            if !last.is_some_and(|(before, call)| before < position && call == moment.call) {
                if rows.len() > most_rows {
                    break;
                }
                rows.push(empty.clone());
            }
            let Some(row) = rows.last_mut() else { continue };
            if moment.call > 0 {
                row[0] = moment.call.to_string();
            }
            row[position] = text;
            last = Some((position, moment.call));
        }
        let is_cut = rows.len() > most_rows;
        rows.truncate(most_rows);
        Sheet {
            table: TextTable { header, rows },
            given_rows,
            is_cut,
            has_lines: false,
            notes: Vec::new(),
        }
    }

    /// The bytes of a row in which each cell is as long as its column's longest.
    fn width(&self, header: &[String]) -> usize {
        let mut widths: BTreeMap<usize, usize> = BTreeMap::new();
        let entries = self.entries.iter().map(|entry| (&entry.column, &entry.text));
        for (&column, text) in entries.chain(&self.given) {
            let width = widths.entry(column).or_default();
            *width = text.len().max(*width);
        }
        let headings = header.iter().map(|heading| size_of::<String>() + heading.len());
        headings.chain(widths.into_values()).sum()
    }
}
