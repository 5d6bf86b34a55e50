//! Splits any text into tokens, by a [`Lexicon`]. It cannot fail, and it decides nothing about what
//! a program means: that is the grammar's job.

use pseudo_source::{SourceFile, Span};

use crate::lexicon::{Comment, Lexicon, Quote};
pub use crate::token::{Token, TokenKind};

/// The tokens of a text whose first byte is at `offset`. Spaces are dropped.
pub fn scan<'a>(
    lexicon: &'a Lexicon,
    text: &'a str,
    offset: usize,
) -> impl Iterator<Item = Token<'a>> + Clone {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = skip_spaces(&text[at..]);
        let start = text.len() - rest.len();
        let (kind, length) = (lexicon.irregular_token)(&text[..start], rest)
            .or_else(|| first_token(lexicon, rest))?;
        at = start + length;
        Some(Token { kind, text: &rest[..length], span: Span::new(offset + start, offset + at) })
    })
}

pub fn is_space(c: char) -> bool {
    c != '\n' && c.is_whitespace() || is_invisible(c)
}

pub(crate) fn skip_spaces(text: &str) -> &str {
    let rest = &text[text.bytes().take_while(|&byte| byte == b' ').count()..];
    match rest.as_bytes() {
        [b'!'..=b'~' | b'\n', ..] => rest,
        _ => rest.trim_start_matches(is_space),
    }
}

/// A file's tokens from an offset on, without its comments.
pub(crate) fn code_tokens<'a>(
    lexicon: &'a Lexicon,
    file: &'a SourceFile,
    from: usize,
) -> impl Iterator<Item = Token<'a>> {
    scan(lexicon, &file.text[from..], file.start + from)
        .filter(|token| !matches!(token.kind, TokenKind::Comment { .. }))
}

/// What has no width: a zero-width space or joiner, a mark of direction, a stray byte-order mark,
/// or the form feed at the top of a page.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{c}')
}

fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn first_token(lexicon: &Lexicon, text: &str) -> Option<(TokenKind, usize)> {
    let first = text.chars().next()?;
    Some(if first == '\n' {
        (TokenKind::Newline, 1)
    } else if let Some(quote) = lexicon.quotes.iter().find(|quote| opens(text, quote.open)) {
        quoted(lexicon, quote, text)
    } else if first.is_ascii_alphabetic() {
        (TokenKind::Word, word_end(text, 0))
    } else if let Some(style) = lexicon.comments.iter().find(|style| opens(text, style.open)) {
        comment(style, text)
    } else if first.is_ascii_digit() {
        let whole = word_end(text, 0);
        let has_fraction = matches!(text.as_bytes()[whole..], [b'.', b'0'..=b'9', ..]);
        (TokenKind::Number, if has_fraction { word_end(text, whole + 1) } else { whole })
    } else if is_word_character(first) {
        (TokenKind::Word, word_end(text, 0))
    } else if lexicon.brackets.iter().any(|&(open, close)| first == open || first == close) {
        (TokenKind::Symbol, first.len_utf8())
    } else if let Some(length) =
        lexicon.symbols.iter().filter(|symbol| opens(text, symbol)).map(|symbol| symbol.len()).max()
    {
        (TokenKind::Symbol, length)
    } else {
        (TokenKind::Stray, first.len_utf8())
    })
}

/// The first byte rules out nearly every opener, at less cost than a call.
#[inline(always)]
fn opens(text: &str, opener: &str) -> bool {
    opener.as_bytes().first() == text.as_bytes().first() && text.starts_with(opener)
}

/// Where the letters, digits and underscores that start here end.
fn word_end(text: &str, mut from: usize) -> usize {
    let bytes = text.as_bytes();
    while let Some(b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_') = bytes.get(from) {
        from += 1;
    }
    if let Some(b' '..=b'~' | b'\n') = bytes.get(from) {
        return from;
    }
    let end = text[from..].find(|c| !is_word_character(c) && !is_invisible(c));
    text[..end.map_or(text.len(), |length| from + length)].trim_end_matches(is_invisible).len()
}

fn comment(style: &Comment, text: &str) -> (TokenKind, usize) {
    if style.close.is_none() && !style.spans_lines {
        return (TokenKind::Comment { closed: true }, text.find('\n').unwrap_or(text.len()));
    }
    for (at, c) in text.char_indices().skip_while(|&(at, _)| at < style.open.len()) {
        if c == '\n' && !style.spans_lines {
            return (TokenKind::Comment { closed: true }, at);
        }
        if let Some(close) = style.close.filter(|close| text[at..].starts_with(close)) {
            return (TokenKind::Comment { closed: true }, at + close.len());
        }
    }
    (TokenKind::Comment { closed: !style.spans_lines }, text.len())
}

/// A string ends on its line at the latest.
fn quoted(lexicon: &Lexicon, outermost: &Quote, text: &str) -> (TokenKind, usize) {
    if outermost.close.is_empty() {
        return (TokenKind::Text { closed: true, depth: 0 }, outermost.open.len());
    }
    // `None` is an expression inside a string, or a bracket inside that.
    let mut open: Vec<Option<&Quote>> = vec![Some(outermost)];
    let (mut at, mut depth) = (outermost.open.len(), 0);
    while let (Some(&inside), Some(c)) =
        (open.last(), text[at..].chars().next().filter(|&c| c != '\n'))
    {
        let rest = &text[at..];
        let mut length = c.len_utf8();
        match inside {
            Some(quote) if quote.interpolation == Some("{") && rest.starts_with("{{") => length = 2,
            Some(quote) if quote.interpolation.is_some_and(|opener| rest.starts_with(opener)) => {
                length = quote.interpolation.map_or(length, str::len);
                open.push(None);
            }
            Some(quote) if quote.escapes && c == '\\' => {
                length += rest[1..].chars().next().filter(|&c| c != '\n').map_or(0, char::len_utf8);
            }
            Some(quote) if quote.close.contains(c) => drop(open.pop()),
            Some(_) => {}
            None if "([{".contains(c) => open.push(None),
            None if ")]}".contains(c) => drop(open.pop()),
            None => {
                if let Some(quote) =
                    lexicon.quotes.iter().find(|quote| rest.starts_with(quote.open))
                {
                    length = quote.open.len();
                    open.push(Some(quote));
                }
            }
        }
        depth = depth.max(open.len().saturating_sub(1));
        at += length;
    }
    (TokenKind::Text { closed: open.is_empty(), depth }, at)
}
