//! Laying out a value by Python's format specifications, such as `>8.2f`.

use std::iter::repeat_n;

use num_bigint::Sign;
use pseudo_ir::RealStyle;

use super::binding::{invalid, present};
use crate::env::Env;
use crate::fault::{Failure, Outcome};
use crate::ops::{self, Form, Number, Printer};
use crate::value::Value;

/// `[[fill]align][sign][z][#][0][width][grouping][.precision][type]`.
#[derive(Default)]
struct Spec {
    fill: Option<char>,
    align: Option<char>,
    sign: Option<char>,
    hides_negative_zero: bool,
    is_alternate: bool,
    pads_with_zeros: bool,
    width: usize,
    grouping: Option<char>,
    precision: Option<usize>,
    style: Option<char>,
}

/// A number that has yet to be grouped and padded.
#[derive(Default)]
struct Numeral {
    is_negative: bool,
    prefix: &'static str,
    /// Its digits before any point, and what follows them.
    text: String,
    whole_digits: usize,
}

/// Takes the first character off a text, if it is one of the choices.
pub(super) fn take_one_of(text: &mut &str, choices: &str) -> Option<char> {
    let first = text.chars().next().filter(|&first| choices.contains(first))?;
    *text = &text[first.len_utf8()..];
    Some(first)
}

impl Spec {
    fn parse(mut text: &str) -> Option<Spec> {
        fn number(text: &mut &str) -> Option<usize> {
            let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
            let digits = &text[..text.len() - rest.len()];
            *text = rest;
            (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
        }
        let mut spec = Spec::default();
        let mut characters = text.chars();
        if let Some(fill) =
            characters.next().filter(|_| characters.as_str().starts_with(['<', '>', '^', '=']))
        {
            (spec.fill, text) = (Some(fill), characters.as_str());
        }
        let text = &mut text;
        spec.align = take_one_of(text, "<>^=");
        spec.sign = take_one_of(text, "+- ");
        spec.hides_negative_zero = take_one_of(text, "z").is_some();
        spec.is_alternate = take_one_of(text, "#").is_some();
        spec.pads_with_zeros = spec.fill.is_none() && take_one_of(text, "0").is_some();
        spec.width = number(text).unwrap_or(0);
        spec.grouping = take_one_of(text, ",_");
        if take_one_of(text, ".").is_some() {
            spec.precision = Some(number(text)?);
        }
        spec.style = take_one_of(text, "bcdeEfFgGnosxX%");
        text.is_empty().then_some(spec)
    }

    fn fill(&self) -> char {
        self.fill.unwrap_or(if self.pads_with_zeros { '0' } else { ' ' })
    }

    /// Padding that is aligned with `=` goes between the head and the body.
    fn pad(&self, out: &mut String, head: &str, body: &str, usual_align: char) {
        let extra = self.width.saturating_sub(head.len() + body.chars().count());
        let (before, between) = match self.align.unwrap_or(usual_align) {
            '<' => (0, 0),
            '^' => (extra / 2, 0),
            '=' => (0, extra),
            _ => (extra, 0),
        };
        out.extend(repeat_n(self.fill(), before));
        out.push_str(head);
        out.extend(repeat_n(self.fill(), between));
        out.push_str(body);
        out.extend(repeat_n(self.fill(), extra - before - between));
    }

    fn suits_text(&self) -> bool {
        let has_number_parts = self.sign.is_some()
            || self.hides_negative_zero
            || self.is_alternate
            || self.grouping.is_some();
        !has_number_parts && self.align != Some('=') && matches!(self.style, None | Some('s'))
    }

    fn write_number(&self, out: &mut String, numeral: &Numeral) {
        let sign =
            if numeral.is_negative { Some('-') } else { self.sign.filter(|&sign| sign != '-') };
        let head: String = sign.into_iter().chain(numeral.prefix.chars()).collect();
        let usual_align = if self.pads_with_zeros { '=' } else { '>' };
        let (digits, tail) = numeral.text.split_at(numeral.whole_digits);
        let Some(mark) = self.grouping.filter(|_| !digits.is_empty()) else {
            return self.pad(out, &head, &numeral.text, usual_align);
        };
        let group = if matches!(self.style, Some('b' | 'o' | 'x' | 'X')) { 4 } else { 3 };
        let groups_padding = self.fill() == '0' && self.align.unwrap_or(usual_align) == '=';
        let room =
            if groups_padding { self.width.saturating_sub(head.len() + tail.len()) } else { 0 };
        let places = digits.len().max(room - room.saturating_sub(1) / (group + 1));
        let mut body = String::new();
        for (place, digit) in repeat_n('0', places - digits.len()).chain(digits.chars()).enumerate()
        {
            body.extend((place > 0 && (places - place).is_multiple_of(group)).then_some(mark));
            body.push(digit);
        }
        body.push_str(tail);
        self.pad(out, &head, &body, usual_align);
    }

    /// `None` if this is not a layout for an integer.
    fn integer(&self, env: &mut Env<'_>, number: Number) -> Outcome<Option<Numeral>> {
        let (radix, prefix) = match (self.style, self.grouping) {
            _ if self.precision.is_some() || self.hides_negative_zero => return Ok(None),
            (None | Some('d'), _) | (Some('n'), None) => (10, ""),
            (Some('b'), None | Some('_')) => (2, "0b"),
            (Some('o'), None | Some('_')) => (8, "0o"),
            (Some('x'), None | Some('_')) => (16, "0x"),
            (Some('X'), None | Some('_')) => (16, "0X"),
            (Some('c'), None) if self.sign.is_none() && !self.is_alternate => {
                let character =
                    number.exact().and_then(|code| char::from_u32(code.try_into().ok()?));
                return Ok(character.map(|c| Numeral { text: c.into(), ..Numeral::default() }));
            }
            _ => return Ok(None),
        };
        let mut text = env.calculate(|big| {
            let number = number.big(big.heap);
            if radix == 10 {
                return big.digits(number.magnitude());
            }
            big.prepare(number.bits() * 8)?;
            Ok(number.magnitude().to_str_radix(radix))
        })?;
        if self.style == Some('X') {
            text.make_ascii_uppercase();
        }
        let is_negative = number.big(env.heap).sign() == Sign::Minus;
        let prefix = if self.is_alternate { prefix } else { "" };
        Ok(Some(Numeral { is_negative, prefix, whole_digits: text.len(), text }))
    }

    /// `None` if this is not a layout for a real.
    fn real(&self, real: f64) -> Option<Numeral> {
        let size = real.abs() * if self.style == Some('%') { 100.0 } else { 1.0 };
        let precision = self.precision.unwrap_or(6);
        let mut text = String::new();
        match self.style.map(|style| style.to_ascii_lowercase()) {
            Some('b' | 'c' | 'd' | 'o' | 's' | 'x') => return None,
            Some('n') if self.grouping.is_some() => return None,
            _ if !size.is_finite() => ops::write_real(&mut text, size, RealStyle::Shortest),
            None if self.precision.is_none() => {
                ops::write_real(&mut text, size, RealStyle::Shortest)
            }
            Some('f' | '%') => text = fixed(size, precision),
            Some('e') => text = with_exponent(scientific(size, precision)),
            _ => text = self.general(size, precision.max(1)),
        }
        let whole_digits = text.bytes().take_while(u8::is_ascii_digit).count();
        if self.is_alternate && size.is_finite() && !text.contains('.') {
            text.insert(whole_digits, '.');
        }
        if matches!(self.style, Some('E' | 'F' | 'G')) {
            text.make_ascii_uppercase();
        }
        let is_hidden_zero = self.hides_negative_zero && text.parse() == Ok(0.0);
        let is_negative = real.is_sign_negative() && !real.is_nan() && !is_hidden_zero;
        text.extend(self.style.filter(|&style| style == '%'));
        Some(Numeral { is_negative, prefix: "", text, whole_digits })
    }

    /// The given significant figures, with an exponent only for a large or a small size.
    fn general(&self, size: f64, figures: usize) -> String {
        let tidy = |digits: String| match digits.contains('.') && !self.is_alternate {
            true => digits.trim_end_matches('0').trim_end_matches('.').to_owned(),
            false => digits,
        };
        let (mantissa, exponent) = scientific(size, figures - 1);
        let needs_point = self.style.is_none();
        let places = figures as i64 - 1 - exponent;
        if exponent < -4 || places < needs_point.into() {
            return with_exponent((tidy(mantissa), exponent));
        }
        let text = tidy(fixed(size, places as usize));
        if needs_point && !text.contains('.') { text + ".0" } else { text }
    }
}

/// Every digit of a real after this many is 0.
const MOST_PLACES: usize = 1100;

fn fixed(size: f64, places: usize) -> String {
    let known = places.min(MOST_PLACES);
    format!("{size:.known$}") + &"0".repeat(places - known)
}

fn scientific(size: f64, places: usize) -> (String, i64) {
    let known = places.min(MOST_PLACES);
    let text = format!("{size:.known$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
    (mantissa.to_owned() + &"0".repeat(places - known), exponent.parse().unwrap_or(0))
}

fn with_exponent((mantissa, exponent): (String, i64)) -> String {
    format!("{mantissa}e{exponent:+03}")
}

#[cold]
fn unsuitable(env: &Env<'_>, value: Value, layout: &str) -> Failure {
    let (layout, value) = (pseudo_source::wording::brief(layout), env.describe(value));
    invalid(format!("The format `{layout}` does not suit {value}"))
        .help("For example, `.2f` gives a number 2 decimal places, and `>8` pads to a width of 8.")
}

pub(super) fn write_formatted(
    env: &mut Env<'_>,
    printer: &mut Printer,
    value: Value,
    layout: &str,
) -> Outcome<()> {
    if layout.is_empty() {
        return printer.value(env, value, Form::Plain);
    }
    let spec = Spec::parse(layout).ok_or_else(|| unsuitable(env, value, layout))?;
    let padding = spec.width.saturating_mul(spec.fill().len_utf8());
    if let Some(text) = env.heap.text(value) {
        printer.make_room(env, padding.saturating_add(text.len()))?;
        if !spec.suits_text() {
            return unsuitable(env, value, layout).into();
        }
        let shown = env.heap.text_window(value, 0..spec.precision.unwrap_or(usize::MAX));
        spec.pad(&mut printer.text, "", &shown, '<');
        return Ok(());
    }
    let Some(number) = env.as_number(value) else {
        return env.mismatch(&[value], unsuitable(env, value, layout).message).into();
    };
    // The digits are held twice on their way to the text.
    printer
        .make_room(env, padding.saturating_add(spec.precision.unwrap_or(0)).saturating_mul(3))?;
    let numeral = if number.is_real() || spec.style.is_some_and(|style| "eEfFgG%".contains(style)) {
        spec.real(env.widen(number)?)
    } else {
        spec.integer(env, number)?
    };
    let numeral = numeral.ok_or_else(|| unsuitable(env, value, layout))?;
    spec.write_number(&mut printer.text, &numeral);
    Ok(())
}

pub(super) fn format(env: &mut Env<'_>, value: Value, layout: Value) -> Outcome<Value> {
    let layout = present(layout).map_or(Ok(String::new()), |layout| env.owned_text(layout))?;
    formatted(env, value, &layout)
}

pub(super) fn in_radix(env: &mut Env<'_>, integer: Value, layout: &str) -> Outcome<Value> {
    formatted(env, env.whole(integer)?.value(), layout)
}

fn formatted(env: &mut Env<'_>, value: Value, layout: &str) -> Outcome<Value> {
    let mut printer = Printer::new(env);
    write_formatted(env, &mut printer, value, layout)?;
    printer.into_value(env)
}
