//! Small pieces of English that messages share.

use std::borrow::Cow;
use std::fmt::Display;

/// `1 value`, `2 values`.
pub fn count(number: usize, noun: &str) -> String {
    if number == 1 { format!("1 {noun}") } else { format!("{number} {noun}s") }
}

/// `a list`, `an INTEGER`.
pub fn with_article(noun: &str) -> String {
    let starts_with_vowel = noun.trim_start_matches('`').starts_with(|c| "aeiouAEIOU".contains(c));
    format!("{} {noun}", if starts_with_vowel { "an" } else { "a" })
}

/// `a, b or c`, given `or`.
pub fn list<T: Display>(items: impl IntoIterator<Item = T>, conjunction: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.as_slice() {
        [others @ .., last] if !others.is_empty() => {
            format!("{} {conjunction} {last}", others.join(", "))
        }
        _ => items.concat(),
    }
}

/// A user's text cut down to fit in a message, on one line.
pub fn brief(text: &str) -> Cow<'_, str> {
    const MOST_CHARACTERS: usize = 40;
    let cut = text
        .char_indices()
        .enumerate()
        .find(|&(seen, (_, c))| seen == MOST_CHARACTERS || c == '\n');
    match cut {
        Some((_, (at, _))) => Cow::Owned(format!("{}...", &text[..at])),
        None => Cow::Borrowed(text),
    }
}
