//! Rejoins a line that a word processor broke at the right margin.

use super::lines::Line;

/// In points: how far a measurement may be out.
const SLACK: f32 = 1.0;

/// A line is taken to wrap if it ends in a space, and the next word would not have fitted. Word
/// ends every line with a space, so there the next line must also drop out of an indented block.
pub(super) fn join_wrapped_lines(page: &mut Vec<Line>, page_width: f32) {
    let left_margin = page.iter().map(Line::left).fold(f32::INFINITY, f32::min);
    // The page does not say, but most margins are equal.
    let rights = page.iter().filter_map(|line| line.words.last()).map(|word| word.right);
    let right_margin = rights.fold(page_width - left_margin, f32::max);
    let ending_in_space = page.iter().filter(|line| line.trailing_spaces > 0).count();
    let spaces_show_wraps = 2 * ending_in_space <= page.len();
    let is_indented = |line: &Line| line.left() > left_margin + SLACK;

    let mut lines = std::mem::take(page).into_iter().peekable();
    while let Some(mut next) = lines.next() {
        if let Some(line) = page.last_mut()
            && let (Some(last), Some(first)) = (line.words.last(), next.words.first())
            && line.trailing_spaces > 0
            && last.right + line.size / 2.0 + (first.right - first.left) > right_margin
            && (spaces_show_wraps
                || is_indented(line)
                    && !is_indented(&next)
                    && lines.peek().is_some_and(is_indented))
        {
            next.words[0].spaces_before = line.trailing_spaces;
            line.words.append(&mut next.words);
            line.trailing_spaces = next.trailing_spaces;
            line.last_baseline = next.baseline;
        } else {
            page.push(next);
        }
    }
}
