//! Reals as decimal digits: printing them, and rounding what would be printed.

use std::fmt::{self, Write as _};
use std::io::Write as _;
use std::iter::repeat_n;

use num_bigint::BigInt;
use pseudo_ir::RealStyle;

/// A finite real as at most 18 significant digits.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Decimal {
    is_negative: bool,
    /// With no zero at the end, unless it is zero.
    digits: u64,
    /// The power of ten of the last digit.
    scale: i64,
}

/// Formats something short without allocating.
fn formatted<'a>(buffer: &'a mut [u8; 48], arguments: fmt::Arguments<'_>) -> &'a str {
    let mut rest = &mut buffer[..];
    let unused = rest.write_fmt(arguments).map_or(0, |()| rest.len());
    str::from_utf8(&buffer[..buffer.len() - unused]).unwrap_or_default()
}

impl Decimal {
    fn new(is_negative: bool, mut digits: u64, mut scale: i64) -> Decimal {
        while digits != 0 && digits.is_multiple_of(10) {
            (digits, scale) = (digits / 10, scale + 1);
        }
        Decimal { is_negative, digits, scale: if digits == 0 { 0 } else { scale } }
    }

    fn from_scientific(is_negative: bool, size: fmt::Arguments<'_>) -> Decimal {
        let mut buffer = [0; 48];
        let (mantissa, exponent) = formatted(&mut buffer, size).split_once('e').unwrap_or_default();
        let (mut digits, mut scale) = (0, exponent.parse().unwrap_or(0) + 1);
        for digit in mantissa.bytes().filter(u8::is_ascii_digit) {
            (digits, scale) = (digits * 10 + u64::from(digit - b'0'), scale - 1);
        }
        Decimal::new(is_negative, digits, scale)
    }

    /// The fewest digits that read back the same.
    pub(super) fn shortest(real: f64) -> Decimal {
        Decimal::from_scientific(real.is_sign_negative(), format_args!("{:e}", real.abs()))
    }

    /// The first 18 digits of an integer, and whether those after them are all zero.
    pub(super) fn of_numeral(numeral: &str) -> (Decimal, bool) {
        let size = numeral.trim_start_matches('-');
        let (kept, rest) = size.split_at(size.len().min(18));
        let decimal = Decimal::new(size != numeral, kept.parse().unwrap_or(0), rest.len() as i64);
        (decimal, rest.bytes().all(|digit| digit == b'0'))
    }

    /// Halves go away from zero.
    pub(super) fn whole(self) -> BigInt {
        let Decimal { is_negative, digits, scale } = self.to_places(0);
        let size = BigInt::from(digits) * BigInt::from(10).pow(scale.max(0) as u32);
        if is_negative { -size } else { size }
    }

    /// The nearest of 15 digits. Zero has no sign.
    pub(crate) fn fifteen(real: f64) -> Decimal {
        if real.abs() < 1e15 && real as i64 as f64 == real {
            return Decimal::new(real < 0.0, real.abs() as u64, 0);
        }
        // A numeral of up to 15 digits that reads back the same is the nearest such numeral.
        let millionths = (real.abs() * 1e6 + 0.5) as u64;
        if millionths < 10u64.pow(15) && millionths as f64 / 1e6 == real.abs() {
            return Decimal::new(real < 0.0, millionths, -6);
        }
        Decimal::from_scientific(real < 0.0, format_args!("{:.14e}", real.abs()))
    }

    pub(crate) fn figures(self) -> i64 {
        self.digits.checked_ilog10().map_or(0, |log| i64::from(log) + 1)
    }

    /// The power of ten of the first digit.
    pub(super) fn exponent(self) -> i64 {
        self.scale + self.figures().max(1) - 1
    }

    /// Halves go away from zero.
    pub(crate) fn to_figures(self, figures: i64) -> Decimal {
        self.without_last(self.figures() - figures)
    }

    /// Halves go away from zero.
    pub(crate) fn to_places(self, places: i64) -> Decimal {
        self.without_last((-self.scale).saturating_sub(places))
    }

    fn without_last(self, dropped: i64) -> Decimal {
        let dropped = dropped.clamp(0, 19);
        let unit = 10u64.pow(dropped as u32);
        let digits = (self.digits + unit / 2) / unit;
        Decimal::new(self.is_negative && digits != 0, digits, self.scale + dropped)
    }

    pub(crate) fn real(self) -> f64 {
        let numeral = format_args!("{}e{}", self.digits, self.scale);
        let size: f64 = formatted(&mut [0; 48], numeral).parse().unwrap_or(0.0);
        if self.is_negative { -size } else { size }
    }

    pub(super) fn write(self, out: &mut String, has_exponent: bool, has_point: bool) {
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(self.digits);
        let before_point = if has_exponent { 1 } else { self.exponent() + 1 };
        let (whole, fraction) =
            digits.split_at(before_point.clamp(0, digits.len() as i64) as usize);
        out.extend(self.is_negative.then_some('-'));
        out.push_str(whole);
        out.extend(repeat_n('0', before_point.max(1) as usize - whole.len()));
        if !fraction.is_empty() {
            out.push('.');
            out.extend(repeat_n('0', (-before_point).max(0) as usize));
            out.push_str(fraction);
        } else if has_point {
            out.push_str(".0");
        }
        if has_exponent {
            let _ = write!(out, "e{:+03}", self.exponent());
        }
    }
}

/// The real that a real's 15 printed digits spell.
pub(crate) fn round_to_fifteen(real: f64) -> f64 {
    if !real.is_finite() {
        return real;
    }
    Some(Decimal::fifteen(real).real()).filter(|rounded| rounded.is_finite()).unwrap_or(real)
}

pub(crate) fn write_real(out: &mut String, real: f64, style: RealStyle) {
    match style {
        _ if real.is_nan() => out.push_str("nan"),
        _ if real.is_infinite() => out.push_str(if real < 0.0 { "-inf" } else { "inf" }),
        RealStyle::Shortest => {
            let decimal = Decimal::shortest(real);
            let has_exponent = !(-4..16).contains(&decimal.exponent());
            decimal.write(out, has_exponent, !has_exponent);
        }
        RealStyle::Fifteen { point: false, exponent: false }
            if real.abs() >= 1e15 && real.fract() == 0.0 =>
        {
            out.push_str(&real.to_string());
        }
        RealStyle::Fifteen { point, exponent } => {
            let decimal = Decimal::fifteen(real);
            decimal.write(out, exponent && !(-5..15).contains(&decimal.exponent()), point);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const POINTED: RealStyle = RealStyle::Fifteen { point: true, exponent: true };
    const BARE: RealStyle = RealStyle::Fifteen { point: false, exponent: true };
    const LONG: RealStyle = RealStyle::Fifteen { point: true, exponent: false };

    fn printed(real: f64, style: RealStyle) -> String {
        let mut text = String::new();
        write_real(&mut text, real, style);
        text
    }

    #[test]
    fn each_style_has_its_own_form() {
        let cases = [
            (40.0, ["40.0", "40.0", "40", "40.0"]),
            (-0.0, ["-0.0", "0.0", "0", "0.0"]),
            (0.1 + 0.2, ["0.30000000000000004", "0.3", "0.3", "0.3"]),
            (-0.00002, ["-2e-05", "-0.00002", "-0.00002", "-0.00002"]),
            (1e-7, ["1e-07", "1.0e-07", "1e-07", "0.0000001"]),
            (1e15, ["1000000000000000.0", "1.0e+15", "1e+15", "1000000000000000.0"]),
            (1.5e20, ["1.5e+20", "1.5e+20", "1.5e+20", "150000000000000000000.0"]),
        ];
        for (real, expected) in cases {
            let styles = [RealStyle::Shortest, POINTED, BARE, LONG];
            assert_eq!(styles.map(|style| printed(real, style)), expected);
        }
    }

    #[test]
    fn reals_survive_printing_and_reading() {
        let mut random = fastrand::Rng::with_seed(2);
        let reals = std::iter::repeat_with(|| f64::from_bits(random.u64(..)));
        for real in reals.filter(|real| real.is_normal()).take(2000) {
            assert_eq!(printed(real, RealStyle::Shortest).parse(), Ok(real));
            let nearest: f64 = format!("{real:.14e}").parse().unwrap();
            assert_eq!(round_to_fifteen(real), nearest);
            for style in [POINTED, BARE, LONG] {
                assert_eq!(printed(real, style).parse(), Ok(nearest));
            }
        }
    }

    #[test]
    fn rounding_goes_by_the_printed_digits() {
        assert_eq!(Decimal::fifteen(4.015).to_places(2).real(), 4.02);
        assert_eq!(Decimal::fifteen(-0.5).to_places(0).real(), -1.0);
        assert_eq!(Decimal::fifteen(1250.0).to_places(-2).real(), 1300.0);
        assert_eq!(Decimal::fifteen(7.25).to_places(i64::MIN).real(), 0.0);
        assert_eq!(Decimal::fifteen(7.25).to_places(i64::MAX).real(), 7.25);
        assert_eq!(Decimal::fifteen(99.95).to_figures(3).real(), 100.0);
    }
}
