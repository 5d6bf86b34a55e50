//! Paragraphs and tables as lines of text. Each reader of a word processor's format fills one `Flow`.

use std::ops::Range;

use crate::Extracted;
use crate::limits::{MAX_LINES, MAX_NESTING, MAX_TEXT_BYTES};
use crate::refusal::{Cause, Result};
use crate::symbols::Look;

/// In points: the usual distance between tab stops, and the usual step of an indent.
pub(crate) const TAB_STOP: f32 = 36.0;
const TAB_COLUMNS: usize = 4;
pub(crate) const POINTS_PER_COLUMN: f32 = TAB_STOP / TAB_COLUMNS as f32;
/// In points: indents that are closer than this look the same.
const SAME_INDENT: f32 = 2.0;
const MAX_INDENT_COLUMNS: usize = 400;

/// A paragraph's indents in points, where its formatting gives them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Indent {
    pub(crate) left: Option<f32>,
    /// Added to `left` for the first line.
    pub(crate) first_line: Option<f32>,
}

impl Indent {
    /// Takes from `base` whatever this leaves unsaid.
    pub(crate) fn over(self, base: Indent) -> Indent {
        Indent { left: self.left.or(base.left), first_line: self.first_line.or(base.first_line) }
    }

    /// A list item's number hangs in the margin and is left out, so its text starts at `left`.
    pub(crate) fn without_label(self) -> Indent {
        Indent { first_line: self.first_line.map(|it| it.max(0.0)), ..self }
    }
}

/// A length with its unit, as CSS and OpenDocument write it, in points.
pub(crate) fn points(length: &str) -> Option<f32> {
    let length = length.trim();
    let number = length.trim_end_matches(|it: char| it.is_ascii_alphabetic());
    let unit = match &length[number.len()..] {
        "pt" => 1.0,
        "px" | "" => 0.75,
        "in" => 72.0,
        "cm" => 72.0 / 2.54,
        "mm" => 72.0 / 25.4,
        "pc" | "em" | "rem" => 12.0,
        "ch" => 6.0,
        _ => return None,
    };
    Some(number.parse::<f32>().ok()? * unit).filter(|it| it.is_finite())
}

/// Markup's white space as it is shown: a run is one space, or none if it `follows_space`.
pub(crate) fn collapse_spaces(text: &str, follows_space: &mut bool) -> String {
    let shown = text.chars().filter_map(|character| {
        let is_space = character.is_ascii_whitespace();
        let repeats = std::mem::replace(follows_space, is_space) && is_space;
        (!repeats).then_some(if is_space { ' ' } else { character })
    });
    shown.collect()
}

#[derive(Clone, Debug, Default)]
struct Line {
    indent: f32,
    text: String,
    /// Which of the document's blocks of code it is in.
    block: Option<usize>,
}

impl Line {
    fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }
}

/// The body, a text box or a table's cell.
#[derive(Default)]
struct Story {
    lines: Vec<Line>,
    /// The unfinished paragraph, with `\n` for each soft break.
    paragraph: String,
    /// The text boxes that are anchored in that paragraph, and will follow it.
    anchored: Vec<Line>,
    /// The table that is being read here.
    rows: Vec<Row>,
    row: Row,
}

type Cell = Vec<Line>;
type Row = Vec<Cell>;

#[derive(Default)]
pub(crate) struct Flow {
    story: Story,
    outer_stories: Vec<Story>,
    bytes: usize,
    line_count: usize,
    pub(crate) has_pictures: bool,
    /// Set while the paragraphs are a block of code, to a number of that block's own.
    pub(crate) block: Option<usize>,
}

impl Flow {
    /// Adds to the paragraph. `\n` is a soft break.
    pub(crate) fn write(&mut self, text: &str, look: Look) -> Result<()> {
        for shown in text.chars().filter_map(|stored| look.show(stored)) {
            let shown = match shown {
                '\r' | '\u{B}' | '\u{2028}' | '\u{2029}' => '\n',
                // Word processors and web editors use these to keep runs of spaces.
                '\u{A0}' => ' ',
                '\0' => char::REPLACEMENT_CHARACTER,
                other => other,
            };
            self.story.paragraph.push(shown);
            self.bytes += shown.len_utf8();
            self.line_count += usize::from(shown == '\n');
        }
        self.check_size()
    }

    fn check_size(&self) -> Result<()> {
        let fits = self.bytes <= MAX_TEXT_BYTES && self.line_count <= MAX_LINES;
        if fits { Ok(()) } else { Err(Cause::TooMuchText.into()) }
    }

    /// What the unfinished paragraph says so far.
    pub(crate) fn paragraph(&self) -> &str {
        &self.story.paragraph
    }

    /// Removes the last character of the unfinished paragraph.
    pub(crate) fn take_back(&mut self) {
        self.story.paragraph.pop();
    }

    pub(crate) fn end_paragraph(&mut self, indent: Indent) -> Result<()> {
        self.end_table();
        let Story { lines, paragraph, anchored, .. } = &mut self.story;
        let mut extra = indent.first_line;
        for text in paragraph.split('\n') {
            let indent = indent.left.unwrap_or(0.0) + extra.take().unwrap_or(0.0);
            lines.push(Line { indent, text: text.to_owned(), block: self.block });
        }
        paragraph.clear();
        lines.append(anchored);
        self.line_count += 1;
        self.check_size()
    }

    /// Starts a cell or a text box.
    pub(crate) fn begin_story(&mut self) -> Result<()> {
        if self.outer_stories.len() == MAX_NESTING {
            return Err(Cause::TooDeep.into());
        }
        self.outer_stories.push(std::mem::take(&mut self.story));
        self.line_count += 1;
        self.check_size()
    }

    fn end_story(&mut self) -> Result<Vec<Line>> {
        if !self.story.paragraph.is_empty() || !self.story.anchored.is_empty() {
            self.end_paragraph(Indent::default())?;
        }
        self.end_table();
        let outer = self.outer_stories.pop().unwrap_or_default();
        Ok(std::mem::replace(&mut self.story, outer).lines)
    }

    pub(crate) fn end_text_box(&mut self) -> Result<()> {
        let lines = self.end_story()?;
        self.story.anchored.extend(lines);
        Ok(())
    }

    pub(crate) fn end_cell(&mut self) -> Result<()> {
        let cell = self.end_story()?;
        self.story.row.push(cell);
        Ok(())
    }

    pub(crate) fn end_row(&mut self) {
        if !self.story.row.is_empty() {
            self.story.rows.push(std::mem::take(&mut self.story.row));
        }
    }

    pub(crate) fn end_table(&mut self) {
        self.end_row();
        let mut rows = std::mem::take(&mut self.story.rows);
        if has_line_numbers(&rows) {
            for row in rows.iter_mut().filter(|row| row.len() > 1) {
                if numbers_in(&row[0]).is_some() {
                    row.remove(0);
                }
            }
        }
        self.story.lines.extend(rows.into_iter().flat_map(lines_of_row));
    }

    pub(crate) fn finish(mut self) -> Result<Extracted> {
        while !self.outer_stories.is_empty() {
            self.end_cell()?;
        }
        let lines = self.end_story()?;
        if self.has_pictures && lines.iter().all(Line::is_blank) {
            return Err(Cause::OnlyPictures.into());
        }
        let columns = Columns::of(&lines);
        let mut text = String::new();
        for line in &lines {
            columns.write(line, &mut text);
            if text.len() > MAX_TEXT_BYTES {
                return Err(Cause::TooMuchText.into());
            }
        }
        Ok(Extracted { text, code_blocks: code_blocks(&lines) })
    }
}

/// The numbers in a cell that holds nothing else, written as `7`, `07`, `7.` or `7)`.
fn numbers_in(cell: &Cell) -> Option<Vec<u32>> {
    let words = cell.iter().flat_map(|line| line.text.split_whitespace());
    words.map(|word| word.trim_end_matches(['.', ':', ')']).parse().ok()).collect()
}

/// Whether the first column counts upwards, below any heading.
fn has_line_numbers(rows: &[Row]) -> bool {
    let cells = rows.iter().filter(|row| row.len() > 1).map(|row| numbers_in(&row[0]));
    let numbers: Option<Vec<_>> = cells.skip_while(Option::is_none).collect();
    let numbers = numbers.unwrap_or_default().concat();
    !numbers.is_empty() && numbers.is_sorted_by(|a, b| a < b)
}

/// Cells of one line each share a line, and longer ones follow each other. Empty cells indent.
fn lines_of_row(mut cells: Row) -> Vec<Line> {
    let is_empty = |cell: &Cell| cell.iter().all(Line::is_blank);
    let Some(empty_cells) = cells.iter().position(|cell| !is_empty(cell)) else {
        return vec![Line::default()];
    };
    cells.retain(|cell| !is_empty(cell));
    let is_one_line = cells.iter().all(|cell| cell.len() == 1);
    let mut lines: Vec<Line> = cells.into_iter().flatten().collect();
    if is_one_line {
        for next in lines.split_off(1) {
            lines[0].text.extend(["\t", &next.text]);
        }
    }
    for line in &mut lines {
        line.indent += empty_cells as f32 * TAB_STOP;
    }
    lines
}

/// How many spaces stand for each indent in a document, in rising order. The least has none.
struct Columns(Vec<(f32, usize)>);

impl Columns {
    fn of(lines: &[Line]) -> Columns {
        let written = lines.iter().filter(|line| !line.is_blank());
        let mut indents: Vec<f32> = written.map(|line| line.indent).collect();
        indents.sort_by(f32::total_cmp);
        indents.dedup_by(|next, kept| *next - *kept < SAME_INDENT);
        let mut least = 0;
        let columns = indents.iter().map(|&indent| {
            let to_scale = ((indent - indents[0]) / POINTS_PER_COLUMN).round();
            let column = (to_scale as usize).min(MAX_INDENT_COLUMNS).max(least);
            least = column + 1;
            (indent, column)
        });
        Columns(columns.collect())
    }

    fn write(&self, line: &Line, out: &mut String) {
        if !line.is_blank() {
            let mut text = line.text.trim_end();
            // Word turns some presses of Tab into indents and leaves others, so they must agree.
            if let [_, _, ..] = self.0[..] {
                let level = self.0.partition_point(|&(indent, _)| indent <= line.indent);
                let mut column = self.0[level.saturating_sub(1)].1;
                while let Some(rest) = text.strip_prefix([' ', '\t']) {
                    let is_tab = text.starts_with('\t');
                    column += if is_tab { TAB_COLUMNS - column % TAB_COLUMNS } else { 1 };
                    text = rest;
                }
                out.extend(std::iter::repeat_n(' ', column));
            }
            out.push_str(text);
        }
        out.push('\n');
    }
}

fn code_blocks(lines: &[Line]) -> Vec<Range<usize>> {
    let mut end = 0;
    let runs = lines.chunk_by(|a, b| a.block == b.block).filter_map(|run| {
        end += run.len();
        run[0].block.map(|_| end - run.len()..end)
    });
    runs.collect()
}
