//! Measures text, and breaks it into lines. The font is monospaced, so counting cells is enough.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub(crate) const FONT_SIZE: i32 = 12;
pub(crate) const LINE_HEIGHT: i32 = 15;

/// In pixels. The usual monospaced fonts advance by just over 0.6 of their size.
pub(crate) fn width(line: &str) -> i32 {
    (line.trim_end().width() * 29).div_ceil(4) as i32
}

/// Lines of about `cells` that together are the whole text, spaces included. A long text gets
/// longer lines, so that its box grows both ways.
pub(crate) fn wrap(text: &str, cells: usize) -> Vec<String> {
    let breaks = breaks(text);
    let total = breaks.last().map_or(0, |end| end.column);
    let most = cells.max((total * 6).isqrt());
    let (mut lines, mut rest) = (Vec::new(), &breaks[..]);
    let (mut offset, mut column) = (0, 0);
    while let Some(end) = rest.last() {
        let left = total - column;
        let even = left / left.div_ceil(most).max(1);
        // A line may run over, for a name is better whole than broken.
        let within = rest.iter().enumerate().take_while(|(_, it)| it.column - column <= 2 * most);
        let best = within.min_by_key(|(_, it)| {
            let length = it.column - column;
            let is_end = it.offset == end.offset;
            it.cost
                + if is_end { 0 } else { length.abs_diff(even) * 2 / 3 }
                + 2 * length.saturating_sub(most)
        });
        let (at, chosen) = best.unwrap_or((rest.len() - 1, end));
        lines.push(text[offset..chosen.offset].to_owned());
        (offset, column, rest) = (chosen.offset, chosen.column, &rest[at + 1..]);
    }
    lines
}

/// A place where a line may end.
struct Break {
    offset: usize,
    column: usize,
    /// How much it hinders reading, on the scale of cells by which a line may be uneven.
    cost: usize,
}

/// Every place but before a space or a combining mark, and last the end of the text.
fn breaks(text: &str) -> Vec<Break> {
    let (mut breaks, mut column) = (Vec::new(), 0);
    let (mut depth, mut is_quoted) = (0usize, false);
    for (at, character) in text.char_indices() {
        let (before, after) = text.split_at(at + character.len_utf8());
        column += before[at..].width();
        match character {
            '"' => is_quoted = !is_quoted,
            '(' | '[' if !is_quoted => depth += 1,
            ')' | ']' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        let Some(next) = after.chars().next() else { break };
        if next == ' ' || next.width() == Some(0) || character == '\u{200d}' {
            continue;
        }
        let starts =
            |word: &str| after.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
        let cost = match character {
            ' ' if is_quoted && (next == '"' || before.ends_with("\" ")) => 60,
            ' ' if is_quoted => 16,
            ' ' if before.ends_with(", ") || starts("and ") || starts("or ") => 2,
            ' ' if "+-*/&=<>".contains(next) => 8,
            ' ' => 11,
            ',' | '(' | '[' | '.' if !is_quoted && !next.is_ascii_digit() => 30,
            _ if next.width() == Some(2) => 30,
            _ => 90,
        };
        breaks.push(Break { offset: before.len(), column, cost: cost + 6 * depth.min(3) });
    }
    breaks.push(Break { offset: text.len(), column, cost: 0 });
    breaks
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_even_and_lose_nothing() {
        assert_eq!(wrap("one two three four five six", 18), ["one two three ", "four five six"]);
        assert_eq!(wrap("Low <= High AND NOT Found", 16), ["Low <= High ", "AND NOT Found"]);
        assert_eq!(wrap("say \"a b c: \", Total + 1", 16), ["say \"a b c: \", ", "Total + 1"]);
        let spaced = "\"a  b\"   ".repeat(9);
        assert_eq!(wrap(&spaced, 20).concat(), spaced);
    }

    #[test]
    fn wide_characters_take_two_cells_and_marks_none() {
        assert_eq!(width("合計"), width("abcd"));
        assert_eq!(width("e\u{301}"), width("e"));
        let lines = wrap(&"e\u{301}".repeat(60), 20);
        assert!(lines.len() > 1 && lines.iter().all(|line| line.starts_with('e')));
    }
}
