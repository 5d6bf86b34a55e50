//! Compares a program's output with what was expected.

use pseudo::internal::{clipped, unify_line_ends};
use similar::{Algorithm, ChangeTag, capture_diff_slices};

/// Around the first difference: the lines before it to show, and the lines after it to line up.
const CONTEXT: usize = 2;
const WINDOW: usize = 200;
const MOST_LINES_SHOWN: usize = 12;
const LONGEST_LINE_SHOWN: usize = 200;

/// How an output differs from the expected one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Difference {
    /// One sentence on the first line that differs.
    pub(super) summary: String,
    /// A few lines, marked `-` if they are missing and `+` if they should not be there.
    pub(super) diff: String,
}

/// Line ends, trailing spaces and blank lines at the end do not count. Nor do prompts, if `reads`
/// tells how long the output was each time that the program read a line.
pub(super) fn difference(expected: &str, output: &str, reads: &[usize]) -> Option<Difference> {
    let (expected, whole) = (unify_line_ends(expected), unify_line_ends(output));
    let expected = lines(&expected);
    let actual = lines(&whole);
    if actual == expected {
        None
    } else if reads.is_empty() {
        Some(describe(&expected, &actual))
    } else {
        let answers = without_prompts(&expected, output, reads);
        let actual = lines(&answers);
        (actual != expected).then(|| describe(&expected, &actual))
    }
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

/// Drops the line, finished or not, that was printed just before each read. A finished one stays
/// if it is expected there, for it may be the answer to the input before.
fn without_prompts(expected: &[&str], output: &str, reads: &[usize]) -> String {
    let (mut kept, mut kept_lines, mut start) = (String::new(), 0, 0);
    for &end in reads {
        let piece = unify_line_ends(&output[start..end]);
        let mut piece: Vec<&str> = piece.split_inclusive('\n').collect();
        let place = (kept_lines + piece.len()).saturating_sub(1);
        piece.pop_if(|last| !last.ends_with('\n') || expected.get(place) != Some(&last.trim_end()));
        kept_lines += piece.len();
        kept.extend(piece);
        start = end;
    }
    kept + &unify_line_ends(&output[start..])
}

fn describe(expected: &[&str], actual: &[&str]) -> Difference {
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
        "Line {} of the output: expected {}, but got {}",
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
    Difference { summary, diff }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `|` marks each read.
    fn matches_without_prompts(expected: &str, output: &str) -> bool {
        let marks = output.match_indices('|').enumerate();
        let reads: Vec<usize> = marks.map(|(earlier, (at, _))| at - earlier).collect();
        difference(expected, &output.replace('|', ""), &reads).is_none()
    }

    #[test]
    fn line_ends_and_trailing_spaces_do_not_count() {
        assert_eq!(difference("a\r\nb \r\n\r\n", "a  \nb", &[]), None);
        assert!(difference("a\nb", " a\nb", &[]).is_some());
        assert!(difference("a\nb", "a\n\nb", &[]).is_some());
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
        let Difference { summary, diff } = difference("a\nb\nc", "a\nx\nc", &[]).unwrap();
        assert_eq!(summary, "Line 2 of the output: expected `b`, but got `x`");
        assert_eq!(diff, "  a\n- b\n+ x\n  c\n");
    }
}
