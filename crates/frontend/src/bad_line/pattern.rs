//! Finds the patterns of [`habits`](crate::habits) in a line.

use pseudo_source::Span;

use super::BadLine;
use crate::scan::Token;

pub(super) fn alternatives(pattern: &str) -> impl Iterator<Item = &str> {
    pattern.split(" | ")
}

/// The token that one alternative starts with, and any words that follow it directly.
pub(super) fn leading_words(pattern: &str) -> &str {
    let pattern = pattern.strip_prefix("^ ").unwrap_or(pattern);
    let mut gaps = pattern.match_indices(' ').map(|(at, _)| at);
    let end = gaps.find(|&at| !pattern[at + 1..].starts_with(char::is_alphabetic));
    &pattern[..end.unwrap_or(pattern.len())]
}

/// The first few places that match one alternative, none overlapping.
pub(super) fn places(line: &BadLine<'_>, pattern: &str) -> Vec<Span> {
    const MOST_TOKENS: usize = 200;
    const MOST_PLACES: usize = 8;
    let tokens = &line.tokens[..line.tokens.len().min(MOST_TOKENS)];
    let (starts, pattern) = match pattern.strip_prefix("^ ") {
        Some(rest) => (1.min(tokens.len()), rest),
        None => (tokens.len(), pattern),
    };
    let parts: Vec<&str> = pattern.split(' ').collect();
    let (mut places, mut start) = (Vec::new(), 0);
    while start < starts && places.len() < MOST_PLACES {
        let length = match_here(line, &parts, &tokens[start..]).unwrap_or(0);
        if length > 0 {
            places.push(tokens[start].span.to(tokens[start + length - 1].span));
        }
        start += length.max(1);
    }
    places
}

/// How many tokens the pattern takes from the start of these.
fn match_here(line: &BadLine<'_>, parts: &[&str], tokens: &[Token<'_>]) -> Option<usize> {
    let Some((&part, later)) = parts.split_first() else { return Some(0) };
    let then = |taken: usize| Some(taken + match_here(line, later, &tokens[taken..])?);
    match part {
        "$" if later.is_empty() => tokens.is_empty().then_some(0),
        "..." => (0..=tokens.len()).find_map(then),
        "_" => {
            tokens.first().filter(|token| !token.is_punctuation())?;
            if later.is_empty() { Some(0) } else { then(1) }
        }
        // A foreign operator such as `&&` is scanned as several tokens that touch.
        _ => {
            let first = tokens.first()?.span;
            let spells =
                |last: &Token<'_>| is_spelling(line, line.slice(first.to(last.span)), part);
            then(tokens.iter().take(part.len()).position(spells)? + 1)
        }
    }
}

fn is_spelling(line: &BadLine<'_>, written: &str, part: &str) -> bool {
    let is_lower_case = || !part.bytes().any(|byte| byte.is_ascii_uppercase());
    written.eq_ignore_ascii_case(part) && (is_lower_case() || line.lexicon.same_word(written, part))
}
