//! The few lines of source that a diagnostic shows, cut short and made printable.

use std::ops::Range;

use codespan_reporting::files::{Error, Files};
use pseudo_source::sorting::sort_by_rank;
use pseudo_source::{SourceFile, Sources, Span};

use crate::printable::{picture, printable};

/// A line of up to this many bytes is shown whole.
pub(super) const LONG_LINE: usize = 200;
/// The bytes of a long line that are shown on each side of a label's ends.
const MARGIN: usize = 30;

/// An excerpt of each file that has a label in it.
pub(super) struct Excerpts<'a> {
    sources: &'a Sources,
    excerpts: Vec<Excerpt<'a>>,
}

struct Excerpt<'a> {
    file: &'a SourceFile,
    text: String,
    /// Each line's number, and its range in `text`.
    lines: Vec<(usize, Range<usize>)>,
    /// The offset in the sources and in `text` of each character and line end.
    offsets: Vec<(u32, usize)>,
}

impl<'a> Excerpts<'a> {
    pub(super) fn new(sources: &'a Sources, spans: &[Span]) -> Excerpts<'a> {
        let mut spans: Vec<Span> = spans.iter().map(|&span| first_line(sources, span)).collect();
        sort_by_rank(&mut spans, |span| span.rank());
        let excerpts = spans
            .chunk_by(|one, next| sources.file_of(*one).start == sources.file_of(*next).start)
            .map(|spans| Excerpt::new(sources.file_of(spans[0]), spans));
        Excerpts { sources, excerpts: excerpts.collect() }
    }

    /// The excerpt that holds one of the spans that these were made from, and its range there.
    pub(super) fn find(&self, span: Span) -> Option<(usize, Range<usize>)> {
        let span = first_line(self.sources, span);
        let start = self.sources.file_of(span).start;
        let id = self.excerpts.iter().position(|excerpt| excerpt.file.start == start)?;
        let offsets = &self.excerpts[id].offsets;
        let shown_at = |offset| offsets.iter().find(|(from, _)| *from >= offset).map(|&(_, to)| to);
        Some((id, shown_at(span.start)?..shown_at(span.end)?))
    }

    fn get(&self, id: usize) -> Result<&Excerpt<'a>, Error> {
        self.excerpts.get(id).ok_or(Error::FileMissing)
    }
}

/// The part of a span that is on the line where it starts.
fn first_line(sources: &Sources, span: Span) -> Span {
    let line = sources.file_of(span).line_span(sources.line(span));
    let start = span.start.min(line.end);
    Span { start, end: span.end.clamp(start, line.end) }
}

impl<'a> Excerpt<'a> {
    /// The spans are in order, and each is within one line.
    fn new(file: &'a SourceFile, spans: &[Span]) -> Excerpt<'a> {
        let mut excerpt =
            Excerpt { file, text: String::new(), lines: Vec::new(), offsets: Vec::new() };
        let line_of = |span: &Span| file.line_of(span.start);
        for spans in spans.chunk_by(|one, next| line_of(one) == line_of(next)) {
            let line = line_of(&spans[0]);
            // The renderer shows a lone line between two labelled ones.
            if excerpt.lines.last().is_some_and(|(last, _)| last + 2 == line) {
                excerpt.add_line(line - 1, &[file.line_span(line - 1).before()]);
            }
            excerpt.add_line(line, spans);
        }
        excerpt
    }

    fn add_line(&mut self, number: usize, spans: &[Span]) {
        let line = self.file.line_span(number);
        let source = self.file.slice(line);
        let margin = if source.len() > LONG_LINE { MARGIN } else { LONG_LINE };
        let mut ends: Vec<usize> = spans
            .iter()
            .flat_map(|span| [span.start, span.end])
            .map(|offset| offset.saturating_sub(line.start) as usize)
            .collect();
        ends.sort_unstable();

        let start = self.text.len();
        let mut shown = 0;
        for end in ends {
            let from = source.floor_char_boundary(end.saturating_sub(margin)).max(shown);
            let to = source.ceil_char_boundary(end + margin);
            if from > shown {
                self.text.push('…');
            }
            for (at, character) in source[from..to].char_indices() {
                self.offsets.push((line.start + (from + at) as u32, self.text.len()));
                self.text.push(if character == '\t' { character } else { picture(character) });
            }
            shown = to;
        }
        if shown < source.len() {
            self.text.push('…');
        }
        self.offsets.push((line.end, self.text.len()));
        self.text.push('\n');
        self.lines.push((number, start..self.text.len()));
    }
}

impl<'a> Files<'a> for Excerpts<'a> {
    type FileId = usize;
    type Name = std::borrow::Cow<'a, str>;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<Self::Name, Error> {
        Ok(printable(&self.get(id)?.file.name))
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.get(id)?.text)
    }

    fn line_index(&'a self, id: usize, offset: usize) -> Result<usize, Error> {
        let line = self.get(id)?.lines.iter().find(|(_, range)| range.contains(&offset));
        line.map(|(number, _)| number - 1).ok_or(Error::FileMissing)
    }

    fn line_range(&'a self, id: usize, index: usize) -> Result<Range<usize>, Error> {
        let line = self.get(id)?.lines.iter().find(|(number, _)| *number == index + 1);
        line.map(|(_, range)| range.clone()).ok_or(Error::FileMissing)
    }

    fn column_number(&'a self, id: usize, _line: usize, offset: usize) -> Result<usize, Error> {
        let Excerpt { file, offsets, .. } = self.get(id)?;
        let original = offsets.iter().find(|(_, shown_at)| *shown_at >= offset);
        original.map(|&(offset, _)| file.position(offset).column).ok_or(Error::FileMissing)
    }
}
