//! Lines of Python: their indentation, the gaps between them, and the wrapping of long ones.

use crate::syntax::outside_strings;

const WIDTH: usize = 100;
const INDENT: &str = "    ";

/// CPython's limits are 100 levels of indentation and 200 open brackets. Its parser runs out of
/// stack a little before the second.
const MOST_INDENTS: usize = 99;
const MOST_BRACKETS: usize = 180;

#[derive(Default)]
pub(crate) struct Page {
    text: String,
    pub depth: usize,
    /// How many lines of code there are.
    pub code_lines: usize,
    /// Set by a line that Python could not compile.
    pub is_too_deep: bool,
    deepest: usize,
    blank_lines_due: usize,
    opens_block: bool,
    /// A comment for the end of the next line of code.
    remark: String,
}

impl Page {
    pub(crate) fn line(&mut self, code: impl AsRef<str>) {
        let code = code.as_ref();
        let mut lines = Vec::new();
        if self.depth > MOST_INDENTS || bracket_depth(code) > MOST_BRACKETS {
            self.is_too_deep = true;
        } else {
            wrap(code, self.depth, &mut lines);
        }
        if let Some(first) = lines.first_mut().filter(|_| !self.remark.is_empty()) {
            *first += &std::mem::take(&mut self.remark);
        }
        lines.iter().for_each(|line| self.put(line));
        self.code_lines += 1;
        self.deepest = self.deepest.max(self.depth);
        self.opens_block = code.ends_with(':');
    }

    pub(crate) fn comment(&mut self, text: &str) {
        self.put(format!("{}# {text}", INDENT.repeat(self.depth)).trim_end());
        self.opens_block = false;
    }

    pub(crate) fn remark(&mut self, text: &str) {
        self.remark += format!("  # {text}").trim_end();
    }

    /// Asks for at least so many blank lines before the next line, unless that starts a block.
    pub(crate) fn gap(&mut self, lines: usize) {
        self.blank_lines_due = self.blank_lines_due.max(lines);
    }

    /// Whether Python could still compile these lines inside a function.
    pub(crate) fn can_be_indented(&self) -> bool {
        self.deepest < MOST_INDENTS
    }

    pub(crate) fn bytes(&self) -> usize {
        self.text.len()
    }

    pub(crate) fn into_text(mut self) -> String {
        if !self.remark.is_empty() {
            let remark = std::mem::take(&mut self.remark);
            self.put(remark.trim_start());
        }
        self.text
    }

    fn put(&mut self, line: &str) {
        let blank_lines = std::mem::take(&mut self.blank_lines_due);
        if !self.text.is_empty() && !self.opens_block {
            self.text += &"\n".repeat(blank_lines);
        }
        self.text += line;
        self.text.push('\n');
    }
}

/// Each character outside strings, with how many brackets are open around it.
fn nesting(code: &str) -> impl Iterator<Item = (usize, char, usize)> {
    let mut open = 0usize;
    outside_strings(code).map(move |(at, character)| {
        open -= usize::from(matches!(character, ')' | ']' | '}') && open > 0);
        let around = open;
        open += usize::from(matches!(character, '(' | '[' | '{'));
        (at, character, around)
    })
}

fn bracket_depth(code: &str) -> usize {
    nesting(code).map(|(_, _, around)| around).max().unwrap_or(0)
}

/// Breaks a long line open at its widest pair of brackets, and fills the lines between them.
fn wrap(code: &str, depth: usize, lines: &mut Vec<String>) {
    let margin = INDENT.repeat(depth);
    let fits = |text: &str, depth: usize| depth * INDENT.len() + text.chars().count() <= WIDTH;
    let inside = widest_brackets(code).filter(|inside| inside.len() > WIDTH / 3);
    let Some(inside) = inside.filter(|_| !fits(code, depth)) else {
        return lines.push(margin + code);
    };
    lines.push(format!("{margin}{}", &code[..inside.start]));
    let items = split_after_commas(&code[inside.clone()]);
    let one_a_line = items.iter().any(|item| item.len() > WIDTH / 5);
    let mut row = String::new();
    for item in items {
        if !row.is_empty() && (one_a_line || !fits(&format!("{row}{item}"), depth + 1)) {
            wrap(std::mem::take(&mut row).trim(), depth + 1, lines);
        }
        row += item;
    }
    wrap(row.trim(), depth + 1, lines);
    lines.push(margin + &code[inside.end..]);
}

fn widest_brackets(code: &str) -> Option<std::ops::Range<usize>> {
    let mut start = 0;
    let outermost = nesting(code).filter(|&(_, _, around)| around == 0);
    let pairs = outermost.filter_map(|(at, character, _)| {
        if matches!(character, '(' | '[' | '{') {
            start = at + 1;
        }
        matches!(character, ')' | ']' | '}').then_some(start..at)
    });
    pairs.max_by_key(|inside| inside.len())
}

fn split_after_commas(code: &str) -> Vec<&str> {
    let commas = nesting(code).filter(|&(_, character, around)| character == ',' && around == 0);
    let mut start = 0;
    let ends = commas.map(|(at, ..)| at + 1).chain([code.len()]);
    let items = ends.map(|end| &code[std::mem::replace(&mut start, end)..end]);
    items.filter(|item| !item.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_line_breaks_at_commas_but_never_inside_a_string() {
        let item = "\"one, (two), \\\" three, four, five, six\"";
        let mut page = Page::default();
        page.line(format!("rows = [{item}, {item}, {item}]"));
        assert_eq!(
            page.into_text(),
            format!("rows = [\n    {item},\n    {item},\n    {item}\n]\n")
        );
    }
}
