//! Lines that are bad because of a quote, a bracket or other punctuation.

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
    Some(error.help(format!("Text needs a `{close}` at each end, on the same line.")))
}

pub(super) fn unmatched_bracket(line: &BadLine<'_>) -> Option<Diagnostic> {
    let mut open: Vec<(&Token<'_>, char)> = Vec::new();
    for token in &line.tokens {
        if let Some(close) = line.lexicon.closer_of(token.text) {
            open.push((token, close));
        } else if let Some(opener) = line.lexicon.opener_of(token.text) {
            match open.pop() {
                Some((_, close)) if token.text.starts_with(close) => {}
                Some((start, close)) => return Some(mismatched(line, start, close, token, opener)),
                None => return Some(never_opened(token, opener)),
            }
        }
    }
    open.pop().map(|(start, close)| never_closed(line, start, close))
}

/// `start` wants `close`, but meets `end`, which wants `opener`. The count of each shows whether
/// one of them is wrong, or a third is missing.
fn mismatched(
    line: &BadLine<'_>,
    start: &Token<'_>,
    close: char,
    end: &Token<'_>,
    opener: char,
) -> Diagnostic {
    let count = |symbol: &str| line.count(symbol);
    let partner = close.to_string();
    match (count(start.text) > count(&partner), count(end.text) > count(&opener.to_string())) {
        (true, false) => return never_closed(line, start, close),
        (false, true) => return never_opened(end, opener),
        _ => {}
    }
    let message = format!("This `{}` does not match the `{}` before it", end.text, start.text);
    let error = Diagnostic::error(Code::UnmatchedBracket, end.span, message)
        .also(start.span, format!("this needs a `{close}`"));
    if line.is_repaired_by(end.span, &partner) {
        error.help(format!("Try `{close}` here.")).fix(end.span, partner)
    } else {
        error.help("The bracket that opened last must close first.")
    }
}

fn never_opened(end: &Token<'_>, opener: char) -> Diagnostic {
    let message = format!("This `{}` has no `{opener}` before it", end.text);
    Diagnostic::error(Code::UnmatchedBracket, end.span, message)
        .help(format!("Add the `{opener}`, or remove this."))
}

fn never_closed(line: &BadLine<'_>, start: &Token<'_>, close: char) -> Diagnostic {
    let close = close.to_string();
    let message = format!("This `{}` is never closed", start.text);
    let error = Diagnostic::error(Code::UnmatchedBracket, start.span, message)
        .help(format!("Add a `{close}` where it should end."));
    // The fix is offered only if exactly one position repairs the line.
    let ends = line.near_stop().into_iter().map(|token| token.span.after());
    let places: Vec<Span> = ends
        .filter(|&end| end.start > start.span.end && line.is_repaired_by(end, &close))
        .take(2)
        .collect();
    if let [place] = places[..] { error.fix(place, close) } else { error }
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
        '$' | '£' | '€' => {
            error.help("Write an amount as a plain number, with no sign for money.")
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

pub(super) fn missing_punctuation(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.lexicon.often_missing.iter().find_map(|symbol| line.lacks(symbol))
}

impl BadLine<'_> {
    /// Says that a symbol or a keyword is missing, if adding it near the parser's stop repairs the
    /// line.
    pub fn lacks(&self, symbol: &str) -> Option<Diagnostic> {
        let last = self.tokens.last()?;
        let mut places = self.near_stop();
        // After a dot, even a keyword would be read as a member's name.
        places.retain(|token| token.span != last.span && token.text != ".");
        if last.text != "." {
            places.insert(0, last);
        }
        let inserted =
            if ",:;".contains(symbol) { symbol.to_owned() } else { format!(" {symbol}") };
        let mends =
            |token: &Token<'_>| self.is_repaired_by(token.span.after(), &format!("{inserted} "));
        let before = places.iter().find(|token| mends(token))?;
        let message = format!("`{symbol}` is missing from this line");
        let error = Diagnostic::error(Code::SyntaxError, before.span, message)
            .label(format!("`{symbol}` goes after this"))
            .help(format!("Try adding `{symbol}` after `{}`.", brief(before.text)));
        Some(error.fix(before.span.after(), inserted))
    }
}

pub(super) fn extra_punctuation(line: &BadLine<'_>) -> Option<Diagnostic> {
    let extra =
        line.at_stop().filter(|token| token.kind == TokenKind::Symbol && line.tokens.len() > 1)?;
    // Between two values, a missing operand is as likely as an extra symbol.
    let is_last = line.stop + 1 == line.tokens.len();
    (is_last && line.is_repaired_by(extra.span, "")).then(|| {
        let error = Diagnostic::error(
            Code::SyntaxError,
            extra.span,
            format!("This line should not end with `{}`", extra.text),
        );
        error.help("Try removing it.").fix(extra.span, "")
    })
}

/// `.5` or `5.`
pub(super) fn bare_point(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.around_stop().windows(2).find_map(|pair| {
        let [first, second] = pair else { return None };
        let (side, repaired) = match (first.text, second.text) {
            (".", digits) if second.kind == TokenKind::Number => ("before", format!("0.{digits}")),
            (digits, ".") if first.kind == TokenKind::Number => ("after", format!("{digits}.0")),
            _ => return None,
        };
        let span = first.span.to(second.span);
        line.is_repaired_by(span, &repaired).then(|| {
            let message = format!("This number needs a digit {side} its point");
            let error = Diagnostic::error(Code::InvalidLiteral, span, message);
            error.help(format!("Write `{}`.", brief(&repaired))).fix(span, repaired)
        })
    })
}
