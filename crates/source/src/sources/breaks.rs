//! Line separators other than the newline, byte-order marks and end-of-file characters.

/// Word processors write these for a new line inside a paragraph, a new page or a new paragraph.
const SOFT_BREAKS: [char; 4] = ['\u{b}', '\u{c}', '\u{2028}', '\u{2029}'];

/// A text with a newline for each soft break, and the offsets of those newlines. One inside a
/// string stays, and so does a form feed that starts a line, which only marks a new page.
pub(super) fn replace_soft_breaks(text: &str) -> (String, Vec<usize>) {
    if !SOFT_BREAKS.iter().any(|&soft| text.contains(soft)) {
        return (text.to_owned(), Vec::new());
    }
    let (mut hardened, mut offsets) = (String::with_capacity(text.len()), Vec::new());
    for line in text.split_inclusive('\n') {
        let quotes_pair_up = line.matches('"').count() % 2 == 0;
        let mut is_quoted = false;
        for (at, character) in line.char_indices() {
            is_quoted ^= quotes_pair_up && character == '"';
            if SOFT_BREAKS.contains(&character) && !is_quoted && (at, character) != (0, '\u{c}') {
                offsets.push(hardened.len());
                hardened.push('\n');
            } else {
                hardened.push(character);
            }
        }
    }
    (hardened, offsets)
}

/// A text without its byte-order mark, or the Ctrl-Z with which DOS ended a file.
pub(super) fn without_file_marks(text: &str) -> &str {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    text.trim_end().strip_suffix('\u{1a}').unwrap_or(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn soft_breaks_end_lines_except_in_strings_and_at_the_top_of_a_page() {
        let (text, offsets) = replace_soft_breaks("a\u{2028}b\n\u{c}\"c\u{b}d\"\u{b}e");
        assert_eq!((&*text, offsets), ("a\nb\n\u{c}\"c\u{b}d\"\ne", vec![1, 10]));
    }
}
