//! Reading numbers from text. Each reader gives `None` for anything but a suitable numeral.

use std::borrow::Cow;

use num_bigint::{BigInt, Sign};
use pseudo_ir::{FailureCause, Kind, Numerals, Overflow};
use pseudo_source::Code;

use super::BYTES_PER_WORK;
use crate::env::Env;
use crate::fault::{Failure, Outcome};
use crate::value::Value;

/// Where a numeral comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Text,
    Input,
}

fn without_sign(numeral: &str, numerals: Numerals) -> (Sign, &str) {
    let minus: &[char] = if numerals == Numerals::Printed { &['-', '–', '−'] } else { &['-'] };
    match numeral.strip_prefix(minus) {
        Some(rest) => (Sign::Minus, rest),
        None => (Sign::Plus, numeral.strip_prefix('+').unwrap_or(numeral)),
    }
}

fn are_digits(text: &str, radix: u32) -> bool {
    !text.is_empty() && text.chars().all(|character| character.is_digit(radix))
}

/// Takes out digit separators, if each stands between two digits.
fn ungrouped(text: &str, numerals: Numerals, radix: u32) -> Option<Cow<'_, str>> {
    let mark = match numerals {
        Numerals::Spaced if text.contains(' ') => ' ',
        Numerals::Scientific if text.contains('_') => '_',
        _ => return Some(text.into()),
    };
    let is_digit = |byte: u8| char::from(byte).is_digit(radix);
    let is_sound =
        |three: &[u8]| three[1] != mark as u8 || (is_digit(three[0]) && is_digit(three[2]));
    let are_between_digits = !text.starts_with(mark)
        && !text.ends_with(mark)
        && text.as_bytes().windows(3).all(is_sound);
    are_between_digits.then(|| text.chars().filter(|&character| character != mark).collect())
}

/// Counts a pass over a numeral, and makes room for a copy of its digits.
fn prepare(env: &mut Env<'_>, numeral: Value) -> Outcome<()> {
    let bytes = env.heap.text(numeral).map_or(0, |text| text.len());
    env.heap.reserve(bytes)?;
    env.work(1 + bytes / BYTES_PER_WORK)
}

/// The sign, the digits and their radix. A radix of 0 leaves it to a prefix such as `0x`.
fn integer_parts(text: &str, numerals: Numerals, radix: u32) -> Option<(Sign, Cow<'_, str>, u32)> {
    let (sign, rest) = without_sign(text.trim(), numerals);
    let prefixed = match rest.as_bytes() {
        [b'0', b'b' | b'B', ..] => Some(2),
        [b'0', b'o' | b'O', ..] => Some(8),
        [b'0', b'x' | b'X', ..] => Some(16),
        _ => None,
    };
    let (rest, radix) = match prefixed.filter(|&named| radix == 0 || radix == named) {
        Some(named) => (rest[2..].strip_prefix('_').unwrap_or(&rest[2..]), named),
        None if radix != 0 => (rest, radix),
        None if rest.starts_with('0') && rest.contains(|c| !matches!(c, '0' | '_')) => return None,
        None => (rest, 10),
    };
    let digits = ungrouped(rest, numerals, radix).filter(|digits| are_digits(digits, radix))?;
    Some((sign, digits, radix))
}

/// The radix is 0, or from 2 to 36.
pub(crate) fn read_integer(env: &mut Env<'_>, text: Value, radix: u32) -> Outcome<Option<Value>> {
    prepare(env, text)?;
    let Some(text) = env.heap.text(text) else { return Ok(None) };
    let Some((sign, digits, radix)) = integer_parts(&text, env.conventions.numerals, radix) else {
        return Ok(None);
    };
    let small = u64::from_str_radix(&digits, radix).ok().and_then(|size| match sign {
        Sign::Minus => 0i64.checked_sub_unsigned(size),
        _ => size.try_into().ok(),
    });
    if small.is_some() || env.conventions.overflow == Overflow::Fails {
        return Ok(small.map(Value::Int));
    }
    let digits = digits.into_owned();
    env.heap.hold(digits.len())?;
    let size = env.calculate(|big| big.read(digits.as_bytes(), radix))?;
    env.add_integer(BigInt::from_biguint(sign, size)).map(Some)
}

fn real_from(text: &str, numerals: Numerals, origin: Origin) -> Option<f64> {
    let numeral = ungrouped(text.trim(), numerals, 10)?;
    let (sign, size) = without_sign(&numeral, numerals);
    let is_plain = |size: &str| size.splitn(2, '.').all(|part| are_digits(part, 10));
    let is_allowed = match numerals {
        Numerals::Plain => is_plain(size),
        Numerals::Spaced => is_plain(size) || size == "inf",
        Numerals::Printed if origin == Origin::Input => {
            size.starts_with(|first: char| first.is_ascii_digit() || first == '.')
        }
        Numerals::Printed => match size.split_once('e') {
            Some((digits, power)) => {
                is_plain(digits) && digits.contains('.') && power.starts_with(['+', '-'])
            }
            None => is_plain(size),
        },
        Numerals::Scientific => !size.starts_with(['+', '-']),
    };
    let size: f64 = size.parse().ok().filter(|_| is_allowed)?;
    Some(if sign == Sign::Minus { -size } else { size })
}

fn real_of(env: &mut Env<'_>, text: Value, origin: Origin) -> Outcome<Option<f64>> {
    prepare(env, text)?;
    let numerals = env.conventions.numerals;
    let real = env.heap.text(text).and_then(|text| real_from(&text, numerals, origin));
    Ok(real.filter(|&real| env.allows_real(real)))
}

/// An integer if it can be one, else a real.
fn number_of(env: &mut Env<'_>, text: Value, origin: Origin) -> Outcome<Option<Value>> {
    match read_integer(env, text, 10)? {
        Some(integer) => Ok(Some(integer)),
        None => Ok(real_of(env, text, origin)?.map(Value::Real)),
    }
}

pub(crate) fn read_real(env: &mut Env<'_>, text: Value) -> Outcome<Option<f64>> {
    real_of(env, text, Origin::Text)
}

pub(crate) fn read_number(env: &mut Env<'_>, text: Value) -> Outcome<Option<Value>> {
    number_of(env, text, Origin::Text)
}

pub(super) fn read_typed_real(env: &mut Env<'_>, line: Value) -> Outcome<Option<f64>> {
    real_of(env, line, Origin::Input)
}

pub(super) fn read_typed_number(env: &mut Env<'_>, line: Value) -> Outcome<Option<Value>> {
    number_of(env, line, Origin::Input)
}

/// Whether it is digits with the punctuation that people put round and among those of one number.
fn looks_like_number(text: &str) -> bool {
    let (_, size) = without_sign(text.trim(), Numerals::Printed);
    let digits = size.trim_start_matches(['$', '£', '€']).trim_end_matches(['%', '€']).trim();
    let is_in_thousands = || digits.split(' ').skip(1).all(|group| group.len() == 3);
    digits.starts_with(|first: char| first.is_ascii_digit())
        && digits.chars().all(|it| it.is_ascii_digit() || matches!(it, ',' | '.' | ' ' | '\''))
        && is_in_thousands()
}

/// Gives the value back, unless it is a text that was meant as a number and could not be read.
pub(super) fn refuse_lookalike(env: &mut Env<'_>, value: Value) -> Outcome<Value> {
    let is_alike = env.heap.text(value).is_some_and(|text| looks_like_number(&text));
    prepare(env, value)?;
    if !is_alike || read_typed_number(env, value)?.is_some() {
        return Ok(value);
    }
    let message = format!("The input {} looks like a number, but is not one", env.brief(value));
    Failure::new(Code::InvalidInput, message)
        .help("Enter only digits, with a point before any fraction, as in 1000 or 3.5.")
        .into()
}

/// Whether a line holds several numbers, with spaces between them.
pub(super) fn is_list(env: &Env<'_>, line: Value) -> bool {
    let is_number = |word: &str| {
        real_from(word.trim_end_matches([',', ';']), Numerals::Plain, Origin::Input).is_some()
    };
    env.heap.text(line).is_some_and(|text| {
        text.split_whitespace().nth(1).is_some() && text.split_whitespace().all(is_number)
    })
}

/// Whether a text that could not be read as an integer is a good numeral for one too large.
pub(super) fn is_too_long(env: &Env<'_>, text: Value) -> bool {
    let is_integer = |text: &str| integer_parts(text, env.conventions.numerals, 10).is_some();
    env.conventions.overflow == Overflow::Fails
        && env.heap.text(text).is_some_and(|text| is_integer(&text))
}

/// `wanted` has its article.
#[cold]
pub(crate) fn not_a_numeral(env: &Env<'_>, text: Value, wanted: &str) -> Failure {
    let message = format!("Cannot turn {} into {wanted}", env.describe(text));
    let failure = Failure::new(Code::InvalidConversion, message);
    let is_real = |text: &str| real_from(text, env.conventions.numerals, Origin::Text).is_some();
    if is_too_long(env, text) {
        failure.help("It has too many digits.")
    } else if env.heap.text(text).is_some_and(|text| text.contains('.') && is_real(&text)) {
        failure.help(format!("It has a decimal point, so read it as {}.", env.a(Kind::Real)))
    } else {
        env.advise(failure, FailureCause::NotANumeral)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_convention_takes_its_own_numerals() {
        use Numerals::*;
        let cases = [
            (" -12.50 ", [true, true, true]),
            ("+7", [true, true, true]),
            ("1 000.25", [false, true, false]),
            ("1  000", [false, false, false]),
            ("1 .5", [false, false, false]),
            ("inf", [false, true, true]),
            ("1_000", [false, false, true]),
            ("1_.5", [false, false, false]),
            ("_1", [false, false, false]),
            ("1_", [false, false, false]),
            ("-_1", [false, false, false]),
            ("2e3", [false, false, true]),
            ("--1", [false, false, false]),
            ("1.2.3", [false, false, false]),
            ("", [false, false, false]),
        ];
        for (text, expected) in cases {
            let taken = [Plain, Spaced, Scientific]
                .map(|rule| real_from(text, rule, Origin::Text).is_some());
            assert_eq!(taken, expected, "{text:?}");
        }
    }
}
