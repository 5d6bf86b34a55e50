//! Makes untrusted text safe to show in a terminal.

use std::borrow::Cow;

/// Whether a character could move the cursor, change the terminal or reorder what is around it.
fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A character, or a picture that stands for it.
pub(crate) fn picture(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or('?'),
        _ if is_unprintable(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// Text on one line, with pictures for its control characters.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.contains(is_unprintable) { text.chars().map(picture).collect() } else { text.into() }
}

/// [`printable`] text, cut to `most` characters with an ellipsis.
pub fn clipped(text: &str, most: usize) -> Cow<'_, str> {
    if text.chars().nth(most).is_none() {
        return printable(text);
    }
    text.chars().take(most.saturating_sub(1)).map(picture).chain(['…']).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn controls_become_pictures() {
        assert_eq!(printable("a\x1b[2J\n\u{9b}\u{202e}é"), "a␛[2J␊��é");
    }

    #[test]
    fn only_long_text_is_cut() {
        assert_eq!(clipped("abcd", 4), "abcd");
        assert_eq!(clipped("ébcde", 4), "ébc…");
    }
}
