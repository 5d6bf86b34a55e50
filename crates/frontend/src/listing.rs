//! The numbers that start the lines of a printed listing.

use crate::lexicon::Lexicon;
use crate::scan::{Token, scan, skip_spaces};

/// A file is a listing if its dialect has them, and its first line of code starts with a number.
/// So is one with a listing below some lines that have no numbers.
pub fn is_numbered(lexicon: &Lexicon, text: &str) -> bool {
    let is_integer = |token: Token<'_>| token.text.bytes().all(|byte| byte.is_ascii_digit());
    lexicon.style.line_numbers
        && (scan(lexicon, text, 0).find(Token::is_code).is_some_and(is_integer)
            || has_numbered_statements(lexicon, text))
}

/// Whether two statements have numbers, or one has a number such as `01`. A number is not counted
/// where it may be a label that lacks its colon, or a value in the rest of the line above.
fn has_numbered_statements(lexicon: &Lexicon, text: &str) -> bool {
    const OPERATORS: [&str; 8] = ["AND", "OR", "MOD", "DIV", "TO", "STEP", "THEN", "DO"];
    let (opener, closer) = lexicon.style.numeric_labels.unwrap_or_default();
    let (mut evidence, mut depth) = (0, 0usize);
    let lines = text.lines().map(skip_spaces);
    if lines.clone().all(|line| number(line).is_empty()) {
        return false;
    }
    for line in lines {
        let number = number(line);
        let code = line[number.len()..].trim_start();
        let word = code.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        let is = |keyword: &str| !word.is_empty() && lexicon.same_word(keyword, word);
        if !number.is_empty() && !word.is_empty() && depth == 0 && !OPERATORS.into_iter().any(is) {
            evidence += if number.starts_with('0') { 2 } else { 1 };
        }
        depth = (depth + usize::from(is(opener))).saturating_sub(is(closer).into());
    }
    evidence > 1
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
