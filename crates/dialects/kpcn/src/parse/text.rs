//! The text of strings and f-strings, with Python's escapes.

use pseudo_frontend::Context;
use pseudo_source::{Code, Diagnostic, Span};

use super::Node;

pub(super) fn string(cx: &mut Context<'_>, node: &Node<'_>) -> Option<String> {
    let quoted = node.text();
    let inside = quoted.get(1..quoted.len().checked_sub(1)?)?;
    Some(unescape(cx, inside, node.span().start as usize + 1, false))
}

/// `start` is where the text stands in the source.
pub(super) fn unescape(
    cx: &mut Context<'_>,
    text: &str,
    start: usize,
    braces_are_doubled: bool,
) -> String {
    let mut value = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let (character, skipped) = match first {
            '\\' => escape(after).unwrap_or_else(|help| {
                let at = start + text.len() - rest.len();
                let message = "This backslash starts an escape that stands for no character";
                let error = Diagnostic::error(Code::InvalidLiteral, Span::new(at, at + 2), message);
                cx.report_syntax(error.help(format!("{help} For a backslash itself, write two.")));
                (first, 0)
            }),
            '{' | '}' if braces_are_doubled && after.starts_with(first) => (first, 1),
            _ => (first, 0),
        };
        value.push(character);
        rest = &after[skipped..];
    }
    value
}

/// What a backslash before this text stands for, and how many of its bytes it takes. As in Python,
/// one that starts no escape stands for itself.
fn escape(text: &str) -> Result<(char, usize), &'static str> {
    let numbered = |digits: Option<&str>, radix| {
        let digits = digits.filter(|digits| digits.chars().all(|c| c.is_digit(radix)))?;
        char::from_u32(u32::from_str_radix(digits, radix).ok()?)
    };
    let hexadecimal = |length: usize, help| {
        numbered(text.get(1..=length), 16).map(|character| (character, length + 1)).ok_or(help)
    };
    let character = match text.chars().next() {
        Some('n') => '\n',
        Some('t') => '\t',
        Some('r') => '\r',
        Some('a') => '\x07',
        Some('b') => '\x08',
        Some('f') => '\x0c',
        Some('v') => '\x0b',
        Some(itself @ ('\\' | '\'' | '"')) => itself,
        Some('x') => return hexadecimal(2, "`\\x` takes a code of two hexadecimal digits."),
        Some('u') => return hexadecimal(4, "`\\u` takes a code of four hexadecimal digits."),
        Some('U') => return hexadecimal(8, "`\\U` takes a code of eight hexadecimal digits."),
        Some('N') => return Err("Type the character, or give its code after `\\u`."),
        _ => {
            let length = text.chars().take(3).take_while(|c| c.is_digit(8)).count();
            return Ok((numbered(text.get(..length), 8).unwrap_or('\\'), length));
        }
    };
    Ok((character, 1))
}
