//! An sfloat's rounding, against exact arithmetic on decimal digits.

use std::fmt;

use fastrand::Rng;
use pseudo::{Compiler, Dialect, Limits, MemoryHost, Outcome};

const CASES: usize = 400;

/// `digits` times ten to the power of `exponent`.
#[derive(Clone, Copy)]
struct Decimal {
    digits: i128,
    exponent: i32,
}

impl Decimal {
    /// Not zero, and rich in the digits that make halves and carries.
    fn random(rng: &mut Rng, most_digits: u32) -> Decimal {
        let mut digits = rng.i128(1..10);
        for _ in 0..rng.u32(0..most_digits) {
            digits = digits * 10 + [0, 4, 5, 9, rng.i128(0..10)][rng.usize(0..5)];
        }
        Decimal { digits: if rng.bool() { digits } else { -digits }, exponent: rng.i32(-20..10) }
    }

    fn trimmed(mut self) -> Decimal {
        while self.digits != 0 && self.digits % 10 == 0 {
            self = Decimal { digits: self.digits / 10, exponent: self.exponent + 1 };
        }
        self
    }

    fn least_figures(self) -> u32 {
        self.trimmed().digits.abs().ilog10() + 1
    }

    /// Halves go away from zero.
    fn rounded(self, figures: u32) -> Decimal {
        let dropped = (self.digits.abs().ilog10() + 1).saturating_sub(figures);
        let unit = 10i128.pow(dropped);
        let digits = (self.digits.abs() + unit / 2) / unit * self.digits.signum();
        Decimal { digits, exponent: self.exponent + dropped as i32 }
    }

    fn times(self, other: Decimal) -> Decimal {
        Decimal { digits: self.digits * other.digits, exponent: self.exponent + other.exponent }
    }
}

impl fmt::Display for Decimal {
    /// With no exponent, no padding and no needless point.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Decimal { digits, exponent } = self.trimmed();
        let (sign, size) = (if digits < 0 { "-" } else { "" }, digits.abs());
        let places = exponent.unsigned_abs() as usize;
        if exponent >= 0 {
            return write!(f, "{sign}{size}{}", "0".repeat(places));
        }
        let padded = format!("{size:0>width$}", width = places + 1);
        let (whole, fraction) = padded.split_at(padded.len() - places);
        write!(f, "{sign}{whole}.{fraction}")
    }
}

/// Runs statements that each leave a value in `s`, and compares it with what they should leave.
fn check(seed: u64, mut case: impl FnMut(&mut Rng) -> (String, Decimal)) {
    let mut rng = Rng::with_seed(seed);
    let cases: Vec<(String, Decimal)> = (0..CASES).map(|_| case(&mut rng)).collect();
    let text: String =
        cases.iter().map(|(statements, _)| format!("{statements}; log s\n")).collect();
    let program = Compiler::new(Dialect::COLON).compile("figures.colon", &text).unwrap();
    let mut host = MemoryHost::new();
    let outcome = program.run(&mut host, Limits::default());
    assert!(matches!(outcome, Outcome::Finished), "{outcome:?}");
    assert_eq!(host.output().lines().count(), CASES);
    for (printed, (statements, exact)) in host.output().lines().zip(&cases) {
        assert_eq!(printed, exact.to_string(), "after {statements}");
    }
}

#[test]
fn a_declaration_rounds_to_its_count() {
    check(1, |rng| {
        let (value, figures) = (Decimal::random(rng, 15), rng.u32(1..20));
        (format!("sfloat s :: {value}, {figures}"), value.rounded(figures))
    });
}

#[test]
fn an_exact_half_goes_away_from_zero() {
    check(2, |rng| {
        let kept = Decimal::random(rng, 14).trimmed();
        let half = Decimal { digits: kept.digits * 10 + 5 * kept.digits.signum(), ..kept };
        let away = Decimal { digits: (kept.digits + kept.digits.signum()) * 10, ..kept };
        (format!("sfloat s :: {half}, {}", kept.least_figures()), away)
    });
}

#[test]
fn a_later_store_rounds_to_the_least_count_that_the_first_value_needed() {
    check(3, |rng| {
        let (first, second) = (Decimal::random(rng, 15), Decimal::random(rng, 15));
        (format!("sfloat s :: {first}; s :: {second}"), second.rounded(first.least_figures()))
    });
}

#[test]
fn an_update_rounds_its_exact_result() {
    check(4, |rng| {
        // A product of 14 digits at most is well inside what a float keeps.
        let (value, factor) = (Decimal::random(rng, 7), Decimal::random(rng, 7));
        let figures = rng.u32(1..15);
        let exact = value.rounded(figures).times(factor).rounded(figures);
        (format!("sfloat s :: {value}, {figures}; s :*: {factor}"), exact)
    });
}
