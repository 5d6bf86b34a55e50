//! Compares a text with the expected one, line for line.

use std::collections::HashSet;

use pseudo::internal::{clipped, unify_line_ends};
use similar::{Algorithm, ChangeTag, capture_diff_slices};

use super::{Difference, wording};
use crate::provenance::{Line, Role, Transcript};

/// Around the first difference: the lines before it to show, and the lines after it to line up.
const CONTEXT: usize = 2;
const WINDOW: usize = 200;
const MOST_LINES_SHOWN: usize = 12;
const LONGEST_LINE_SHOWN: usize = 200;

/// Line ends, trailing spaces and blank lines at the end do not count. `subject` names the text.
pub(crate) fn difference(subject: &str, expected: &str, actual: &str) -> Option<Difference> {
    let (expected, actual) = (unify_line_ends(expected), unify_line_ends(actual));
    let (expected, actual) = (lines(&expected), lines(&actual));
    (actual != expected).then(|| describe(subject, &expected, &actual))
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

/// An output without its prompts.
pub(crate) struct Unprompted {
    pub(crate) text: String,
    /// The finished lines that were dropped and ask nothing, each with the number of its read.
    pub(crate) doubtful: Vec<(usize, String)>,
}

/// Drops the line, finished or not, that was printed just before each read. A finished one stays
/// if it is expected there, or if the read is among `after_results`.
pub(crate) fn without_prompts(
    expected: &str,
    output: &str,
    reads: &[usize],
    after_results: &HashSet<usize>,
) -> Unprompted {
    let expected = unify_line_ends(expected);
    let expected = lines(&expected);
    let (mut text, mut doubtful, mut kept_lines, mut start) = (String::new(), Vec::new(), 0, 0);
    for (read, &end) in reads.iter().enumerate() {
        let piece = unify_line_ends(&output[start..end]);
        let mut piece: Vec<&str> = piece.split_inclusive('\n').collect();
        let place = (kept_lines + piece.len()).saturating_sub(1);
        let is_answer = |line: &str| {
            expected.get(place) == Some(&line.trim_end()) || after_results.contains(&read)
        };
        let dropped = piece.pop_if(|last| !last.ends_with('\n') || !is_answer(last));
        let is_doubtful =
            |line: &&str| line.ends_with('\n') && !line.trim().is_empty() && !wording::asks(line);
        doubtful.extend(dropped.filter(is_doubtful).map(|line| (read, line.trim().to_owned())));
        kept_lines += piece.len();
        text.extend(piece);
        start = end;
    }
    Unprompted { text: text + &unify_line_ends(&output[start..]), doubtful }
}

/// Of the reads that follow doubtful lines, those whose line is a result: it holds a computed value,
/// or the statement that printed it also printed a line that counts.
pub(crate) fn reads_after_results(
    transcript: &Transcript,
    doubtful: &[(usize, String)],
) -> HashSet<usize> {
    let doubtful: HashSet<usize> = doubtful.iter().map(|&(read, _)| read).collect();
    let is_dropped = |line: &&Line| line.precedes_read && doubtful.contains(&line.reads_before);
    let site = |line: &Line| line.pieces.first().map(|first| first.origin.site);
    let counts = |line: &&Line| !is_dropped(line) && !wording::asks(transcript.of(&line.range));
    let counted: HashSet<_> = transcript.lines.iter().filter(counts).filter_map(site).collect();
    let is_result = |line: &&Line| {
        line.pieces.iter().any(|piece| piece.origin.role == Role::Result)
            || site(line).is_some_and(|site| counted.contains(&site))
    };
    transcript
        .lines
        .iter()
        .filter(is_dropped)
        .filter(is_result)
        .map(|line| line.reads_before)
        .collect()
}

fn describe(subject: &str, expected: &[&str], actual: &[&str]) -> Difference {
    let first = expected.iter().zip(actual).take_while(|(one, other)| one == other).count();
    let (wanted, found) = (expected.get(first), actual.get(first));
    // Of long lines, show the stretch where they part.
    let pairs = wanted.zip(found).into_iter().flat_map(|(a, b)| a.chars().zip(b.chars()));
    let shared = pairs.take_while(|(one, other)| one == other).count();
    let quote = |line: &str| match shared.checked_sub(30).filter(|&skipped| skipped > 10) {
        Some(skipped) => {
            format!("`…{}`", clipped(&String::from_iter(line.chars().skip(skipped)), 60))
        }
        None if line.is_empty() => "a blank line".to_owned(),
        None => format!("`{}`", clipped(line, 60)),
    };
    let summary = format!(
        "Line {} of {subject}: expected {}, but got {}",
        first + 1,
        wanted.map_or_else(|| "nothing more".to_owned(), |line| quote(line)),
        found.map_or_else(|| "nothing more".to_owned(), |line| quote(line)),
    );

    let window = |all: &[&str]| first.saturating_sub(CONTEXT)..all.len().min(first + WINDOW);
    let (expected, actual) = (&expected[window(expected)], &actual[window(actual)]);
    let operations = capture_diff_slices(Algorithm::Myers, expected, actual);
    let mut changes = operations.iter().flat_map(|one| one.iter_changes(expected, actual));
    let mut diff = String::new();
    for change in changes.by_ref().take(MOST_LINES_SHOWN) {
        diff += &format!("{} {}\n", change.tag(), clipped(change.value(), LONGEST_LINE_SHOWN));
    }
    if changes.any(|change| change.tag() != ChangeTag::Equal) {
        diff += "  ...\n";
    }
    Difference { summary, diff: Some(diff) }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `|` marks each read.
    fn matches_without_prompts(expected: &str, output: &str) -> bool {
        let marks = output.match_indices('|').enumerate();
        let reads: Vec<usize> = marks.map(|(earlier, (at, _))| at - earlier).collect();
        let kept = without_prompts(expected, &output.replace('|', ""), &reads, &HashSet::new());
        difference("it", expected, &kept.text).is_none()
    }

    #[test]
    fn line_ends_and_trailing_spaces_do_not_count() {
        assert_eq!(difference("the output", "a\r\nb \r\n\r\n", "a  \nb"), None);
        assert!(difference("the output", "a\nb", " a\nb").is_some());
        assert!(difference("the output", "a\nb", "a\n\nb").is_some());
    }

    #[test]
    fn prompts_go_and_answers_stay() {
        assert!(matches_without_prompts("7\n", "First?\n|Second: |7\n"));
        assert!(matches_without_prompts("2\n4\n", "|2\n|4\n|"));
        assert!(matches_without_prompts("2\n4\n", "Next?\n|2\nNext?\n|4\nNext?\n|"));
        assert!(!matches_without_prompts("2\n4\n", "|3\n|4\n|"));
        assert!(!matches_without_prompts("7\n", "First?\n|7\nBye\n"));
    }

    #[test]
    fn a_difference_shows_its_line_and_neighbours() {
        let Difference { summary, diff } = difference("the output", "a\nb\nc", "a\nx\nc").unwrap();
        assert_eq!(summary, "Line 2 of the output: expected `b`, but got `x`");
        assert_eq!(diff.unwrap(), "  a\n- b\n+ x\n  c\n");
    }
}
