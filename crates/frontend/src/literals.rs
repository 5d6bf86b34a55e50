//! The values of number and string literals, and what may be wrong with a literal.

use num_bigint::BigInt;
use pseudo_ir::{Constant, Overflow};
use pseudo_source::{Code, Diagnostic, Span};

use crate::Context;

/// Reading digits takes time that grows with the square of their number.
const MOST_DIGITS: usize = 100_000;

/// An integer, from digits with an optional minus sign. Other characters are separators. One that
/// is too large for the dialect is reported.
pub fn integer(cx: &mut Context<'_>, text: &str, radix: u32, span: Span) -> Constant {
    let digits: String = text.chars().filter(|c| c.is_digit(radix) || *c == '-').collect();
    if let Ok(small) = i64::from_str_radix(&digits, radix) {
        return Constant::Int(small);
    }
    let help = match cx.program.conventions.overflow {
        Overflow::Fails => format!("Whole numbers go up to {}.", i64::MAX),
        Overflow::Grows if digits.len() > MOST_DIGITS => {
            format!("A number may be written with up to {MOST_DIGITS} digits.")
        }
        Overflow::Grows => match BigInt::parse_bytes(digits.as_bytes(), radix) {
            Some(big) => return Constant::BigInt(big.into()),
            None => "Check its digits.".into(),
        },
    };
    cx.report_syntax(
        Diagnostic::error(Code::InvalidLiteral, span, "This number is too large").help(help),
    );
    Constant::Int(1)
}

/// A real, from digits with a point or an exponent. Spaces and `_` are separators.
pub fn real(cx: &mut Context<'_>, text: &str, span: Span) -> Constant {
    let number =
        text.replace([' ', '_'], "").parse::<f64>().ok().filter(|number| number.is_finite());
    Constant::Real(number.unwrap_or_else(|| {
        let error = Diagnostic::error(Code::InvalidLiteral, span, "This number is too large");
        cx.report_syntax(error.help("A number with a point may have up to 308 digits before it."));
        1.0
    }))
}

/// A string's inside, which starts at `start`, with its escapes replaced. `escapes` pairs what
/// follows a backslash with what the two stand for. Any other escape is reported.
pub fn unescape(cx: &mut Context<'_>, text: &str, start: u32, escapes: &[(char, char)]) -> String {
    let mut value = String::with_capacity(text.len());
    let mut characters = text.char_indices();
    while let Some((at, c)) = characters.next() {
        let Some((_, letter)) = (c == '\\').then(|| characters.next()).flatten() else {
            value.push(c);
            continue;
        };
        match escapes.iter().find(|(known, _)| *known == letter) {
            Some(&(_, meaning)) => value.push(meaning),
            None => {
                let span =
                    Span::new(start as usize + at, start as usize + at + 1 + letter.len_utf8());
                let error = Diagnostic::error(
                    Code::InvalidLiteral,
                    span,
                    format!("`\\{letter}` has no meaning in a string"),
                );
                cx.report_syntax(
                    error.help("For a backslash itself, write two.").fix(span.before(), "\\"),
                );
            }
        }
    }
    value
}

/// For a collection that has both a lone item and a key with its value. `sign` joins those two.
pub fn item_among_pairs(item: Span, pair: Span, sign: &str) -> Diagnostic {
    Diagnostic::error(Code::SyntaxError, item, format!("This entry has no `{sign}`"))
        .also(pair, "this one has a key and a value")
        .help(format!(
            "Give every entry a key, a `{sign}` and a value, or give none of them a key."
        ))
}
