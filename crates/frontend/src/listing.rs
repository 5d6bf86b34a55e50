//! The numbers that start the lines of a printed listing.

use crate::lexicon::Lexicon;
use crate::scan::scan;

/// A file is a listing if its dialect has them, and its first line of code starts with a number.
pub fn is_numbered(lexicon: &Lexicon, text: &str) -> bool {
    lexicon.style.line_numbers
        && scan(lexicon, text, 0)
            .find(|token| token.is_code())
            .is_some_and(|first| first.text.bytes().all(|byte| byte.is_ascii_digit()))
}

/// What starts a line and may be its number, such as `07`, `7.` or `7)`. It is empty if nothing.
pub fn number(line: &str) -> &str {
    let digits = line.bytes().take_while(u8::is_ascii_digit).count();
    let length = match line.as_bytes()[digits..] {
        _ if digits == 0 => 0,
        [b'.', b'0'..=b'9' | b'.', ..] => 0,
        [b'.' | b')', ..] => digits + 1,
        [next, ..] if next.is_ascii_alphabetic() || next == b'_' => 0,
        _ => digits,
    };
    &line[..length]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_takes_its_mark_but_no_part_of_a_value() {
        let lines = ["07 x", "7. x", "7)x", "7", "7.5 : x", "1..3 : x", "2nd", ". x"];
        assert_eq!(lines.map(number), ["07", "7.", "7)", "7", "", "", "", ""]);
    }
}
