//! One value that a case expects, and what counts as printing it.

use std::fmt;

use pseudo::internal::clipped;
use toml::Value;

use crate::question::{Taken, text_of};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Expected {
    pub(crate) text: String,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Number(f64),
    Truth,
    Text,
    /// A string that a routine returns, whose every character counts.
    Returned,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Strictness {
    Exact,
    /// Letters in another case, or more places than were asked for.
    Loose,
}

impl Expected {
    pub(crate) fn written(value: &Value) -> Expected {
        let kind = match *value {
            Value::Integer(number) => Kind::Number(number as f64),
            Value::Float(number) => Kind::Number(number),
            Value::Boolean(_) => Kind::Truth,
            _ => Kind::Text,
        };
        Expected { text: text_of(value), kind }
    }

    pub(crate) fn printed(text: &str, is_text: bool, is_returned: bool) -> Expected {
        let has_leading_zero =
            text.starts_with('0') && text[1..].starts_with(|c: char| c.is_ascii_digit());
        let kind = match number(text) {
            _ if is_text && is_returned => Kind::Returned,
            Some(number) if !has_leading_zero => Kind::Number(number),
            _ if !is_text && ["true", "false"].contains(&text.to_lowercase().as_str()) => {
                Kind::Truth
            }
            _ if is_returned => Kind::Returned,
            _ => Kind::Text,
        };
        Expected { text: text.to_owned(), kind }
    }

    pub(crate) fn to_taken(&self) -> Taken {
        let text = self.text.clone();
        match self.kind {
            Kind::Number(_) => Taken::Number(text),
            Kind::Truth => Taken::Truth(text),
            Kind::Text => Taken::Text(text),
            Kind::Returned => Taken::Returned(text),
        }
    }

    pub(crate) fn taken(taken: &Taken) -> Expected {
        let (kind, text) = match taken {
            Taken::Number(text) => (number(text).map_or(Kind::Text, Kind::Number), text),
            Taken::Truth(text) => (Kind::Truth, text),
            Taken::Text(text) => (Kind::Text, text),
            Taken::Returned(text) => (Kind::Returned, text),
        };
        Expected { text: text.clone(), kind }
    }

    /// Whether it may be printed in several pieces, or as part of a longer one.
    pub(crate) fn is_divisible(&self) -> bool {
        self.kind != Kind::Returned && !self.text.is_empty()
    }

    pub(crate) fn is_text(&self) -> bool {
        self.kind == Kind::Text
    }

    pub(crate) fn is(&self, printed: &str, strictness: Strictness) -> bool {
        match self.kind {
            _ if self.text == printed => true,
            Kind::Number(expected) => number(printed).is_some_and(|number| {
                let is_whole = |text: &str| !text.contains(['.', 'e', 'E']);
                // A double cannot tell large integers apart.
                if is_whole(&self.text) && is_whole(printed) && expected.abs() > 1e15 {
                    return false;
                }
                rounds_to(expected, number, places(printed).max(2))
                    || (strictness == Strictness::Loose
                        && !is_whole(&self.text)
                        && rounds_to(number, expected, places(&self.text)))
            }),
            Kind::Truth => self.text.eq_ignore_ascii_case(printed),
            Kind::Text => {
                strictness == Strictness::Loose
                    && self.text.to_lowercase() == printed.to_lowercase()
            }
            Kind::Returned => false,
        }
    }

    /// What follows it in a text that starts with it.
    pub(crate) fn strip_from<'a>(&self, text: &'a str, strictness: Strictness) -> Option<&'a str> {
        let length = match self.kind {
            Kind::Number(_) => {
                let sign = usize::from(text.starts_with('-'));
                text[sign..]
                    .find(|c: char| !c.is_ascii_digit() && c != '.')
                    .map_or(text.len(), |digits| sign + digits)
            }
            _ => self.text.len(),
        };
        let (start, rest) = text.split_at_checked(length)?;
        (self.is_divisible() && self.is(start, strictness)).then_some(rest)
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&shown(&self.text, matches!(self.kind, Kind::Text | Kind::Returned)))
    }
}

pub(crate) fn shown(text: &str, is_text: bool) -> String {
    let text = clipped(text, 60);
    if is_text { format!("\"{text}\"") } else { text.into_owned() }
}

/// A few values, for a message.
pub(crate) fn listed(values: impl Iterator<Item = String>) -> String {
    const MOST_SHOWN: usize = 12;
    let mut shown: Vec<String> = values.take(MOST_SHOWN + 1).collect();
    if let Some(extra) = shown.get_mut(MOST_SHOWN) {
        *extra = "…".to_owned();
    }
    if shown.is_empty() { "no value".to_owned() } else { shown.join(", ") }
}

fn number(text: &str) -> Option<f64> {
    text.parse()
        .ok()
        .filter(|number: &f64| number.is_finite() && text.ends_with(|c: char| c.is_ascii_digit()))
}

/// The decimal places of a numeral, which an exponent moves.
fn places(numeral: &str) -> i32 {
    let (digits, exponent) = numeral.split_once(['e', 'E']).unwrap_or((numeral, "0"));
    let fraction = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len().min(400) as i32);
    fraction.saturating_sub(exponent.parse().unwrap_or(0))
}

/// A half may go either way, and the last bits of a double are noise.
fn rounds_to(exact: f64, rounded: f64, places: i32) -> bool {
    let is_whole = exact.fract() == 0.0 && rounded.fract() == 0.0;
    let noise = if is_whole { 0.0 } else { exact.abs() * 1e-12 + 1e-12 };
    (exact - rounded).abs() <= 0.5 * 10f64.powi(-places) + noise
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_real_may_be_rounded_to_two_places_or_more() {
        let third = Expected::printed("3.33333333333333", false, false);
        let accepts = |printed| third.is(printed, Strictness::Exact);
        assert_eq!(["3.33", "3.3333", "3.3333333333333335"].map(accepts), [true; 3]);
        assert_eq!(["3.3", "3", "3.34", "3.330", "x"].map(accepts), [false; 5]);
    }

    #[test]
    fn whole_numbers_are_exact_at_any_size() {
        let is = |expected, printed| {
            Expected::printed(expected, false, false).is(printed, Strictness::Exact)
        };
        assert!(is("40", "40.0") && is("40.0", "40"));
        assert!(!is("2000000000000", "2000000000001"));
        assert!(!is("100000000000000000001", "100000000000000000002"));
    }
}
