//! Between offsets in a source file and the lines and UTF-16 columns that editors count.

use std::sync::Arc;

use pseudo_source::{SourceFile, Span};

/// A line and a column in UTF-16 code units, both counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    pub line: u32,
    pub column: u32,
}

/// The end is not included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Range {
    pub start: Point,
    pub end: Point,
}

/// A range in the main file, or in the imported one that is named.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub import: Option<String>,
    pub range: Range,
}

/// Converts between one file's offsets and points. The editor's text may also have a byte-order
/// mark, which shifts the first line's columns, and carriage returns, which shift nothing.
pub(super) struct Ruler {
    file: Arc<SourceFile>,
    /// The width of the byte-order mark in the editor's text.
    bom: u32,
    line_starts: Vec<u32>,
    /// The end of each character beyond ASCII, and how many more bytes than units there are by then.
    surpluses: Vec<(u32, u32)>,
}

impl Ruler {
    pub(super) fn new(file: &Arc<SourceFile>, has_bom: bool) -> Ruler {
        let wide = file.text.char_indices().filter(|(_, c)| !c.is_ascii());
        let surpluses = wide.scan(0, |surplus, (at, c)| {
            *surplus += (c.len_utf8() - c.len_utf16()) as u32;
            Some(((file.start + at + c.len_utf8()) as u32, *surplus))
        });
        Ruler {
            file: Arc::clone(file),
            bom: has_bom.into(),
            line_starts: file.editor_line_starts(),
            surpluses: surpluses.collect(),
        }
    }

    pub(super) fn range(&self, span: Span) -> Range {
        Range { start: self.point(span.start), end: self.point(span.end.max(span.start)) }
    }

    fn point(&self, offset: u32) -> Point {
        let offset = offset.min(self.file.span().end);
        let line = self.line_starts.partition_point(|&start| start <= offset).max(1);
        let units = self.units(offset).saturating_sub(self.units(self.line_span(line).start));
        Point { line: line as u32 - 1, column: units + self.bom_width(line) }
    }

    /// A point past the end of its line, or of the file, means that end.
    pub(super) fn offset(&self, point: Point) -> u32 {
        let number = (point.line as usize).saturating_add(1);
        let line = self.line_span(number);
        let mut units = self.bom_width(number);
        let found = self.file.slice(line).char_indices().find(|(_, c)| {
            units += c.len_utf16() as u32;
            units > point.column
        });
        found.map_or(line.end, |(at, _)| line.start + at as u32)
    }

    fn line_span(&self, line: usize) -> Span {
        let end_of_file = self.file.span().end;
        let start = self.line_starts.get(line - 1).copied().unwrap_or(end_of_file);
        Span { start, end: self.line_starts.get(line).map_or(end_of_file, |next| next - 1) }
    }

    fn bom_width(&self, line: usize) -> u32 {
        if line == 1 { self.bom } else { 0 }
    }

    fn units(&self, offset: u32) -> u32 {
        let passed = self.surpluses.partition_point(|&(end, _)| end <= offset);
        offset - self.surpluses[..passed].last().map_or(0, |&(_, surplus)| surplus)
    }
}
