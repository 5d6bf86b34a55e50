//! Finds what a word processor added round the text: headers, footers and automatic numbers.
//! A PDF seldom marks them, and a line of code must not be taken for one, so each test is strict.

use super::lines::Line;

/// The shortest run of numbers that is taken for automatic numbering.
const MIN_NUMBERED_LINES: usize = 2;

#[derive(Clone, Copy)]
enum Edge {
    Top,
    Bottom,
}

impl Edge {
    /// The index of the page's outermost line, if it stands well apart from the next one.
    fn lone_line(self, page: &[Line]) -> Option<usize> {
        let (index, neighbour) = match self {
            Edge::Top => (0, Some(1)),
            Edge::Bottom => (page.len().checked_sub(1)?, page.len().checked_sub(2)),
        };
        let line = page.get(index)?;
        let is_apart = |other: &Line| (line.baseline - other.baseline).abs() > 1.6 * line.size;
        neighbour.and_then(|it| page.get(it)).is_none_or(is_apart).then_some(index)
    }
}

/// Removes a line that gives its page's number, or that is at the same place on every page.
pub(super) fn remove_headers_and_footers(pages: &mut [Vec<Line>]) {
    for edge in [Edge::Top, Edge::Bottom] {
        let lines: Option<Vec<&Line>> =
            pages.iter().map(|it| it.get(edge.lone_line(it)?)).collect();
        let is_repeated = lines.is_some_and(|lines| {
            lines.len() > 1
                && lines.windows(2).zip(1..).all(|(it, page)| repeats(it[0], it[1], page))
        });
        for (page, number) in pages.iter_mut().zip(1..) {
            if let Some(index) = edge.lone_line(page)
                && (is_repeated || is_page_number(&page[index].text(), number))
            {
                page.remove(index);
            }
        }
    }
}

/// Whether a line on page `number` comes again on the next page, with only that number changed.
fn repeats(line: &Line, next: &Line, number: usize) -> bool {
    let (text, next_text) = (line.text(), next.text());
    let [pieces, next_pieces] = [&text, &next_text].map(|it| it.split([' ', '/']));
    let numbers = (&*number.to_string(), &*(number + 1).to_string());
    (line.baseline - next.baseline).abs() < 1.0
        && pieces.clone().count() == next_pieces.clone().count()
        && pieces.zip(next_pieces).all(|pair| pair.0 == pair.1 || pair == numbers)
}

/// `2`, `- 2 -`, `Page 2`, `2 of 3` or `2/3`.
fn is_page_number(text: &str, number: usize) -> bool {
    let text = text.to_lowercase().replace('/', " of ");
    let text = text.strip_prefix('-').and_then(|it| it.strip_suffix('-')).unwrap_or(&text);
    let words: Vec<&str> = text.trim_start_matches("page").split_whitespace().collect();
    match words[..] {
        [own] => own.parse() == Ok(number),
        [own, "of", total] => own.parse() == Ok(number) && total.parse::<usize>().is_ok(),
        _ => false,
    }
}

/// Removes numbers that count 1, 2, 3 down consecutive lines, with a tab's gap after them.
pub(super) fn remove_line_numbers(mut lines: Vec<&mut Line>) {
    let mut start = 0;
    while start < lines.len() {
        let numbered = lines[start..].iter().zip(1..);
        let length = numbered.take_while(|(line, number)| label(line) == Some(*number)).count();
        if length >= MIN_NUMBERED_LINES {
            for line in &mut lines[start..start + length] {
                // A numbered blank line keeps its place, as an empty word.
                match &mut line.words[..] {
                    [only] => only.text.clear(),
                    _ => drop(line.words.remove(0)),
                }
            }
        }
        start += length.max(1);
    }
}

fn label(line: &Line) -> Option<usize> {
    // `1 : ...` is the arm of a CASE.
    let is_apart = line.words.get(1).is_none_or(|it| it.follows_gap && !it.text.starts_with(':'));
    line.words.first()?.text.trim_end_matches(['.', ')']).parse().ok().filter(|_| is_apart)
}
