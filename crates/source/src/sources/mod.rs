//! The files of one program, and the way from a span to its text and line.

mod breaks;

use std::sync::{Arc, OnceLock};

use crate::{Span, unify_line_ends};

const BLOCK_BYTES: usize = 1024;

/// One decoded file. Its lines all end in `\n`, except perhaps the last.
#[derive(Clone, Debug)]
pub struct SourceFile {
    pub name: String,
    pub text: String,
    /// The offset of the file's first byte among all the program's files.
    pub start: usize,
    line_starts: Vec<u32>,
    /// The offsets in `text` of the newlines that stand for a character such as U+2028.
    soft_breaks: Vec<usize>,
    /// The characters before each block, so that many columns on one vast line stay cheap.
    block_starts: OnceLock<Vec<usize>>,
}

/// A line and a column in characters, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl SourceFile {
    pub fn span(&self) -> Span {
        Span::new(self.start, self.start + self.text.len())
    }

    /// The text of a span, or nothing if it is not in this file.
    pub fn slice(&self, span: Span) -> &str {
        let local = |offset: u32| (offset as usize).wrapping_sub(self.start);
        self.text.get(local(span.start)..local(span.end)).unwrap_or_default()
    }

    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    /// The line, from 1, that holds an offset.
    pub fn line_of(&self, offset: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= offset).max(1)
    }

    /// A line, counted from 1, without its newline. One past the end is empty.
    pub fn line_span(&self, line: usize) -> Span {
        let end_of_file = self.span().end;
        let start = self.line_starts.get(line.saturating_sub(1)).copied().unwrap_or(end_of_file);
        let end = self.line_starts.get(line.max(1)).map_or(end_of_file, |next| next - 1);
        Span { start, end }
    }

    /// Where each line starts for a text editor, which ends lines only at CR and LF.
    pub fn editor_line_starts(&self) -> Vec<u32> {
        let follows_soft_break = |start: u32| {
            let newline = (start as usize - self.start).wrapping_sub(1);
            self.soft_breaks.binary_search(&newline).is_ok()
        };
        self.line_starts.iter().copied().filter(|&start| !follows_soft_break(start)).collect()
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line_of(offset);
        let line_start = self.characters_before(self.line_span(line).start);
        Position { line, column: self.characters_before(offset) - line_start + 1 }
    }

    fn characters_before(&self, offset: u32) -> usize {
        let bytes = self.text.as_bytes();
        let block_starts = self.block_starts.get_or_init(|| with_blocks_counted(vec![0], bytes));
        let end = (offset as usize).saturating_sub(self.start).min(bytes.len());
        let block = end / BLOCK_BYTES;
        block_starts[block] + characters(&bytes[block * BLOCK_BYTES..end])
    }
}

fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

/// Adds the count at the end of each whole block that has none yet.
fn with_blocks_counted(mut starts: Vec<usize>, bytes: &[u8]) -> Vec<usize> {
    for block in bytes.chunks_exact(BLOCK_BYTES).skip(starts.len() - 1) {
        starts.push(starts[starts.len() - 1] + characters(block));
    }
    starts
}

/// A program's main file, and those that it imports.
#[derive(Clone, Debug)]
pub struct Sources {
    files: Vec<Arc<SourceFile>>,
}

impl Sources {
    pub fn new(name: &str, text: &str) -> Sources {
        let mut sources = Sources { files: Vec::new() };
        sources.add(name, text);
        sources
    }

    pub fn add(&mut self, name: &str, text: &str) -> Arc<SourceFile> {
        let (text, soft_breaks) =
            breaks::replace_soft_breaks(&unify_line_ends(breaks::without_file_marks(text)));
        // A gap keeps the end of one file apart from the start of the next.
        let start = self.files.last().map_or(0, |last| last.span().end as usize + 1);
        let after_newlines = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts =
            [0].into_iter().chain(after_newlines).map(|at| (start + at) as u32).collect();
        let (name, block_starts) = (name.to_owned(), OnceLock::new());
        let file =
            Arc::new(SourceFile { name, text, start, line_starts, soft_breaks, block_starts });
        self.files.push(Arc::clone(&file));
        file
    }

    /// Adds text, whose line ends are already newlines, to the main file. The imported files become
    /// those of `other`.
    pub fn extend_main(&mut self, text: &str, other: &Sources) {
        self.files.truncate(1);
        let main = Arc::make_mut(&mut self.files[0]);
        let after_newlines = text.match_indices('\n').map(|(at, _)| main.text.len() + at + 1);
        main.line_starts.extend(after_newlines.map(|at| at as u32));
        main.text.push_str(text);
        if let Some(starts) = main.block_starts.take() {
            main.block_starts = with_blocks_counted(starts, main.text.as_bytes()).into();
        }
        for file in &other.files[1..] {
            self.add(&file.name, &file.text);
        }
    }

    pub fn main(&self) -> &Arc<SourceFile> {
        &self.files[0]
    }

    pub fn files(&self) -> &[Arc<SourceFile>] {
        &self.files
    }

    pub fn file_of(&self, span: Span) -> &Arc<SourceFile> {
        let after = self.files.partition_point(|file| file.start <= span.start as usize);
        &self.files[after.saturating_sub(1)]
    }

    pub fn text(&self, span: Span) -> &str {
        self.file_of(span).slice(span)
    }

    /// The line, from 1, on which a span starts.
    pub fn line(&self, span: Span) -> usize {
        self.file_of(span).line_of(span.start)
    }

    /// The size of all the files together.
    pub fn bytes(&self) -> usize {
        self.files.iter().map(|file| file.text.len()).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_characters_in_the_right_file() {
        let mut sources = Sources::new("main", "one\r\ntwo");
        let second = sources.add("other", "é ← x\n");
        let x = Span::new(second.start + 7, second.start + 8);
        assert_eq!(sources.text(x), "x");
        assert_eq!(sources.file_of(x).position(x.start), Position { line: 1, column: 5 });
        assert_eq!(sources.text(sources.main().line_span(2)), "two");
    }
}
