//! A run's output, cut into lines and into pieces that each have one origin.

use std::ops::Range;

use super::tagging::{CLOSER, OPENERS};
use super::{Origin, Role, Tagged};

pub(crate) struct Transcript {
    /// The output, without tags.
    pub(crate) text: String,
    pub(crate) lines: Vec<Line>,
    /// How many lines of input were read in all.
    pub(crate) reads: usize,
}

/// It ends at a line break, or where the program reads.
#[derive(Default)]
pub(crate) struct Line {
    pub(crate) range: Range<usize>,
    pub(crate) pieces: Vec<Piece>,
    /// How many lines of input had been read before it.
    pub(crate) reads_before: usize,
    pub(crate) precedes_read: bool,
}

#[derive(Clone)]
pub(crate) struct Piece {
    pub(crate) range: Range<usize>,
    pub(crate) origin: Origin,
}

impl Transcript {
    /// `reads` tells how long the tagged output was at each read. It fails on tags that do not nest.
    pub(crate) fn new(tagged: &Tagged, output: &str, reads: &[usize]) -> Option<Transcript> {
        let mut writer = Writer {
            tagged,
            text: String::new(),
            lines: Vec::new(),
            line: Line::default(),
            open: Vec::new(),
        };
        let mut start = 0;
        for &end in reads {
            writer.write(output.get(start..end)?)?;
            writer.read();
            start = end;
        }
        writer.write(output.get(start..)?)?;
        writer.end_line_if_begun();
        writer.open.is_empty().then_some(Transcript {
            text: writer.text,
            lines: writer.lines,
            reads: reads.len(),
        })
    }

    /// Whether the tags left the output as it was. They do take the place of padding.
    pub(crate) fn agrees_with(&self, plain: &str) -> bool {
        let visible = |text| str::chars(text).filter(|c: &char| *c != ' ');
        visible(&self.text).eq(visible(plain))
    }

    pub(crate) fn of(&self, range: &Range<usize>) -> &str {
        &self.text[range.clone()]
    }
}

struct Writer<'a> {
    tagged: &'a Tagged,
    text: String,
    lines: Vec<Line>,
    line: Line,
    /// The tags that are open, each with the length of the text when it was opened.
    open: Vec<(Origin, usize)>,
}

impl Writer<'_> {
    fn write(&mut self, output: &str) -> Option<()> {
        let is_tag = |c: char| c == CLOSER || OPENERS.contains(&c.into());
        for run in output.split_inclusive(is_tag) {
            let tag = run.chars().next_back().filter(|&last| is_tag(last));
            self.add(&run[..run.len() - tag.map_or(0, char::len_utf8)]);
            match tag {
                Some(CLOSER) => self.close()?,
                Some(opener) => self
                    .open(*self.tagged.origins.get((u32::from(opener) - OPENERS.start) as usize)?),
                None => {}
            }
        }
        Some(())
    }

    fn open(&mut self, mut origin: Origin) {
        if let Some((outer, _)) = self.open.last() {
            origin.control.is_selected |= outer.control.is_selected;
            origin.control.is_repeated |= outer.control.is_repeated;
            if outer.role == Role::Returned {
                origin = *outer;
            }
        }
        self.open.push((origin, self.text.len()));
    }

    /// What the question prints is one value, whatever tags and line breaks it holds, even if empty.
    fn close(&mut self) -> Option<()> {
        let (origin, start) = self.open.pop()?;
        if origin.role == Role::Returned && self.open.is_empty() {
            self.line.pieces.push(Piece { range: start..self.text.len(), origin });
        }
        Some(())
    }

    fn add(&mut self, text: &str) {
        let origin = self.open.last().map(|&(origin, _)| origin);
        if origin.is_some_and(|it| it.role == Role::Returned) {
            return self.text.push_str(text);
        }
        for part in text.split_inclusive('\n') {
            let visible = part.strip_suffix('\n').unwrap_or(part);
            match origin {
                Some(origin) if origin.is_mixed => self.add_mixed(visible, origin),
                Some(origin) => self.add_piece(visible, origin),
                None if visible.trim().is_empty() => self.text.push_str(visible),
                None => self.add_piece(visible, Origin::default()),
            }
            if visible.len() < part.len() {
                self.end_line();
                self.text.push('\n');
                self.line.range.start += 1;
            }
        }
    }

    /// With no tags inside a text, its wording is whatever matches one of the stored literals.
    fn add_mixed(&mut self, text: &str, origin: Origin) {
        // No literal starts or ends inside a word or a numeral.
        let splits = |at: usize| {
            let (before, after) = text.split_at(at);
            let meet = |one: &str, other: &str, is_part: fn(char) -> bool| {
                one.ends_with(is_part) && other.starts_with(is_part)
            };
            let (whole, fraction) = (before.strip_suffix('.'), after.strip_prefix('.'));
            meet(before, after, char::is_alphabetic)
                || meet(whole.unwrap_or(before), fraction.unwrap_or(after), char::is_numeric)
        };
        let (mut start, mut at) = (0, 0);
        while let Some(next) = text[at..].chars().next() {
            let is_here = |literal: &&String| {
                !literal.is_empty()
                    && text[at..].starts_with(*literal)
                    && !splits(at + literal.len())
            };
            match self.tagged.stored_wording.iter().find(is_here).filter(|_| !splits(at)) {
                Some(literal) => {
                    self.add_piece(&text[start..at], origin);
                    self.add_piece(literal, Origin { role: Role::Wording, ..origin });
                    at += literal.len();
                    start = at;
                }
                None => at += next.len_utf8(),
            }
        }
        self.add_piece(&text[start..], origin);
    }

    fn add_piece(&mut self, text: &str, origin: Origin) {
        let start = self.text.len();
        self.text.push_str(text);
        self.line
            .pieces
            .extend((!text.is_empty()).then_some(Piece { range: start..self.text.len(), origin }));
    }

    fn read(&mut self) {
        self.end_line_if_begun();
        let reads = self.line.reads_before;
        let mut since_last_read =
            self.lines.iter_mut().rev().take_while(|line| line.reads_before == reads);
        if let Some(last) = since_last_read.find(|line| !line.pieces.is_empty()) {
            last.precedes_read = true;
        }
        self.line.reads_before += 1;
    }

    fn end_line_if_begun(&mut self) {
        if !self.line.pieces.is_empty() {
            self.end_line();
        }
    }

    fn end_line(&mut self) {
        let end = self.text.len();
        let next =
            Line { range: end..end, reads_before: self.line.reads_before, ..Line::default() };
        let mut line = std::mem::replace(&mut self.line, next);
        line.range.end = end;
        self.lines.push(line);
    }
}
