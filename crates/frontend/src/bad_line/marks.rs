//! Lines that are bad because of a quote, a bracket or another mark.

use pseudo_source::wording::brief;
use pseudo_source::{Code, Diagnostic, Span};

use super::BadLine;
use crate::scan::{Token, TokenKind};

pub(super) fn unclosed_string(line: &BadLine<'_>) -> Option<Diagnostic> {
    let string = line
        .tokens
        .iter()
        .find(|token| matches!(token.kind, TokenKind::Text { closed: false, .. }))?;
    let quote = line.lexicon.quotes.iter().find(|quote| string.text.starts_with(quote.open))?;
    let close = quote.close.chars().next()?;
    let message = "This line has a quote mark with no partner";
    let error = Diagnostic::error(Code::UnclosedString, string.span, message)
        .label("this text is still open at the end of the line");
    Some(error.help(format!(
        "Check that each piece of text ends with `{close}`, on the line where it starts."
    )))
}

pub(super) fn unmatched_bracket(line: &BadLine<'_>) -> Option<Diagnostic> {
    let error = |token: &Token<'_>, message: String| {
        Diagnostic::error(Code::UnmatchedBracket, token.span, message)
    };
    let mut open: Vec<(&Token<'_>, char)> = Vec::new();
    for token in &line.tokens {
        if let Some(close) = line.lexicon.closer_of(token.text) {
            open.push((token, close));
        } else if let Some(opener) = line.lexicon.opener_of(token.text) {
            match open.pop() {
                Some((_, close)) if token.text.starts_with(close) => {}
                Some((start, close)) => {
                    let wrong = error(
                        token,
                        format!(
                            "This `{}` does not match the `{}` before it",
                            token.text, start.text
                        ),
                    );
                    let wrong = wrong.also(start.span, format!("this needs a `{close}`"));
                    let close = close.to_string();
                    return Some(if line.is_mended_by(token.span, &close) {
                        wrong.help(format!("Try `{close}` here.")).fix(token.span, close)
                    } else {
                        wrong.help(
                            "Brackets close in the opposite order to that in which they open.",
                        )
                    });
                }
                None => {
                    let stray =
                        error(token, format!("This `{}` has no `{opener}` before it", token.text));
                    return Some(stray.help(format!("Add the `{opener}`, or remove this.")));
                }
            }
        }
    }
    let (start, close) = open.pop()?;
    let close = close.to_string();
    let unclosed = error(start, format!("This `{}` is never closed", start.text))
        .help(format!("Add a `{close}` where it should end."));
    // Only if one place will do is it sure to be the right one.
    let ends =
        line.near_stop(line.tokens.len()).into_iter().map(|index| line.tokens[index].span.after());
    let places: Vec<Span> = ends
        .filter(|&end| end.start > start.span.end && line.is_mended_by(end, &close))
        .take(2)
        .collect();
    Some(if let [place] = places[..] { unclosed.fix(place, close) } else { unclosed })
}

pub(super) fn stray_character(line: &BadLine<'_>) -> Option<Diagnostic> {
    let is_stray = |token: &&Token<'_>| token.kind == TokenKind::Stray;
    let stray = line.tokens.iter().skip(line.stop.saturating_sub(1)).take(3).find(is_stray)?;
    let character = stray.text.chars().next()?;
    let shown = if character.is_ascii_graphic() {
        format!("`{character}`")
    } else {
        describe_character(character)
    };
    let error = Diagnostic::error(
        Code::InvalidCharacter,
        stray.span,
        format!("The character {shown} has no meaning here"),
    );
    Some(match character {
        '“' | '”' | '‘' | '’' => {
            error.help("A word processor makes quotes curly. Type a straight one instead.")
        }
        '–' | '—' | '−' => error.help("Type a plain `-` instead."),
        _ => error.help("Remove it or, if it is meant as text, put it in quotes."),
    })
}

/// Names a character that may be invisible, or look like another.
pub fn describe_character(character: char) -> String {
    let code = format!("U+{:04X}", u32::from(character));
    let is_visible = character.escape_debug().len() == 1 && !character.is_whitespace();
    if is_visible { format!("`{character}` ({code})") } else { code }
}

pub(super) fn missing_mark(line: &BadLine<'_>) -> Option<Diagnostic> {
    let last = line.tokens.len().checked_sub(1)?;
    let places: Vec<usize> = [last].into_iter().chain(line.near_stop(last)).collect();
    line.lexicon.often_missing.iter().find_map(|&mark| {
        let is_word = mark.starts_with(char::is_alphabetic);
        let inserted =
            if is_word || !",:;".contains(mark) { format!(" {mark}") } else { mark.to_owned() };
        let mends =
            |token: &Token<'_>| line.is_mended_by(token.span.after(), &format!("{inserted} "));
        let before = places.iter().map(|&index| &line.tokens[index]).find(|token| mends(token))?;
        let error = Diagnostic::error(
            Code::SyntaxError,
            before.span,
            format!("`{mark}` is missing from this line"),
        );
        let help = format!("Try adding `{mark}` after `{}`.", brief(before.text));
        Some(
            error
                .label(format!("`{mark}` goes after this"))
                .help(help)
                .fix(before.span.after(), inserted),
        )
    })
}

pub(super) fn extra_mark(line: &BadLine<'_>) -> Option<Diagnostic> {
    let extra = line
        .tokens
        .get(line.stop)
        .filter(|token| token.kind == TokenKind::Symbol && line.tokens.len() > 1)?;
    // Between two values, the one that is missing is as likely as the mark that is spare.
    let is_last = line.stop + 1 == line.tokens.len();
    (is_last && line.is_mended_by(extra.span, "")).then(|| {
        let error = Diagnostic::error(
            Code::SyntaxError,
            extra.span,
            format!("This line should not end with `{}`", extra.text),
        );
        error.help("Try removing it.").fix(extra.span, "")
    })
}
