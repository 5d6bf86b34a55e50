//! Lines that are bad because they are written in another language.

use pseudo_source::{Code, Diagnostic, Span};

use super::BadLine;
use crate::lexicon::Habit;
use crate::scan::{Token, TokenKind};

/// A habit whose replacement mends the line.
pub(super) fn mended(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.lexicon.habits.iter().find_map(|habit| {
        let replacement = habit.replacement?;
        let found: Vec<Span> = matches(line, habit.pattern).take(8).collect();
        let each_alone = found.chunks(1);
        let spans = each_alone.chain([&found[..]]).find(|spans| {
            let edits: Vec<(Span, &str)> = spans.iter().map(|&span| (span, replacement)).collect();
            !edits.is_empty() && line.is_mended_by_all(&edits)
        })?;
        Some(spans.iter().fold(diagnostic(habit, spans[0]), |diagnostic, &span| {
            diagnostic.fix(span, spaced_once(line, span, replacement))
        }))
    })
}

/// A replacement without the spaces that the line already has round it.
fn spaced_once<'a>(line: &BadLine<'_>, span: Span, mut replacement: &'a str) -> &'a str {
    if line.slice(Span { end: span.start, ..line.span }).ends_with(' ') {
        replacement = replacement.trim_start();
    }
    if line.slice(Span { start: span.end, ..line.span }).starts_with(' ') {
        replacement = replacement.trim_end();
    }
    replacement
}

/// A habit that is plain from its pattern alone.
pub(super) fn certain(line: &BadLine<'_>) -> Option<Diagnostic> {
    let mut habits = line.lexicon.habits.iter().filter(|habit| habit.replacement.is_none());
    habits.find_map(|habit| Some(diagnostic(habit, line.find(habit.pattern)?)))
}

/// A habit where the parser stopped, although its replacement is not enough.
pub(super) fn likely(line: &BadLine<'_>) -> Option<Diagnostic> {
    let stop = line.tokens.get(line.stop).or(line.tokens.last())?.span;
    let at_stop = |habit: &Habit| {
        matches(line, habit.pattern)
            .find(|span| span.contains(stop) || *span == line.tokens[0].span)
    };
    line.lexicon.habits.iter().find_map(|habit| Some(diagnostic(habit, at_stop(habit)?)))
}

fn diagnostic(habit: &Habit, span: Span) -> Diagnostic {
    Diagnostic::error(Code::ForeignSyntax, span, habit.message).help(habit.help)
}

/// The places that match, none overlapping.
pub(super) fn matches<'a>(
    line: &'a BadLine<'a>,
    pattern: &'a str,
) -> impl Iterator<Item = Span> + 'a {
    const MOST_TOKENS: usize = 200;
    let tokens = &line.tokens[..line.tokens.len().min(MOST_TOKENS)];
    let (starts, pattern) = match pattern.strip_prefix("^ ") {
        Some(rest) => (1.min(tokens.len()), rest),
        None => (tokens.len(), pattern),
    };
    let parts: Vec<&str> = pattern.split(' ').collect();
    let mut free_from = 0;
    (0..starts).filter_map(move |start| {
        let length = match_here(line, &parts, &tokens[start..])
            .filter(|&length| length > 0 && start >= free_from)?;
        free_from = start + length;
        Some(tokens[start].span.to(tokens[free_from - 1].span))
    })
}

/// How many tokens the pattern takes from the start of these.
fn match_here(line: &BadLine<'_>, parts: &[&str], tokens: &[Token<'_>]) -> Option<usize> {
    let Some((&part, later)) = parts.split_first() else { return Some(0) };
    let then = |taken: usize| Some(taken + match_here(line, later, &tokens[taken..])?);
    match part {
        "$" if later.is_empty() => tokens.is_empty().then_some(0),
        "..." => (0..=tokens.len()).find_map(then),
        "_" => tokens.first().filter(|token| token.kind == TokenKind::Word).and_then(|_| then(1)),
        // A foreign mark such as `&&` is scanned as several tokens that touch.
        _ => {
            let first = tokens.first()?.span;
            let spells =
                |last: &Token<'_>| line.lexicon.same_word(line.slice(first.to(last.span)), part);
            then(tokens.iter().take(part.len()).position(spells)? + 1)
        }
    }
}
