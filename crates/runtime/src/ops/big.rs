//! The operations on big integers that take more than linear time, done in pieces so that a limit
//! or an interrupt can land between them. Each recursion halves a size, so none goes deep.

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use crate::env::Env;
use crate::fault::Outcome;
use crate::heap::Heap;

/// The most products of one word by another that one piece may take, done the plain way.
const PIECE: u64 = if cfg!(test) { 1 << 6 } else { 1 << 24 };

/// The most digits that are read or written in one piece.
const PIECE_DIGITS: usize = if cfg!(test) { 50 } else { 2000 };

/// How many numbers of the result's size may be held while it is evaluated.
const WORKING_COPIES: usize = 4;

pub(super) fn bytes_for(bits: u64) -> usize {
    usize::try_from(bits / 8 + 1).unwrap_or(usize::MAX)
}

fn words(bits: u64) -> u64 {
    bits / 64 + 1
}

/// The high and the low bits.
fn split(number: &BigUint, at: u64) -> (BigUint, BigUint) {
    let high = number >> at;
    let low = number - (&high << at);
    (high, low)
}

/// Works on numbers that may be borrowed from the heap, within the limits.
pub(crate) struct Calculator<'a> {
    pub(crate) heap: &'a Heap,
    work: &'a mut dyn FnMut(usize) -> Outcome<()>,
}

impl Env<'_> {
    pub(crate) fn calculate<T>(
        &mut self,
        job: impl FnOnce(&mut Calculator<'_>) -> Outcome<T>,
    ) -> Outcome<T> {
        let mut work = |units| self.meter.work(units, self.host);
        job(&mut Calculator { heap: self.heap, work: &mut work })
    }
}

impl Calculator<'_> {
    /// Reserves memory for a result of this size in bits.
    pub(crate) fn prepare(&mut self, bits: u64) -> Outcome<()> {
        self.heap.reserve(bytes_for(bits).saturating_mul(WORKING_COPIES))?;
        (self.work)(words(bits) as usize)
    }

    /// Whether numbers of these sizes make just one piece of work. It counts one.
    fn takes_whole(&mut self, bits: u64, other_bits: u64) -> Outcome<bool> {
        let cost = words(bits).saturating_mul(words(other_bits));
        (self.work)(cost.min(PIECE) as usize)?;
        Ok(cost <= PIECE)
    }

    pub(crate) fn multiply(&mut self, left: &BigInt, right: &BigInt) -> Outcome<BigInt> {
        self.prepare(left.bits() + right.bits())?;
        let product = self.product(left.magnitude(), right.magnitude())?;
        Ok(BigInt::from_biguint(left.sign() * right.sign(), product))
    }

    /// Karatsuba's method.
    fn product(&mut self, left: &BigUint, right: &BigUint) -> Outcome<BigUint> {
        if self.takes_whole(left.bits(), right.bits())? {
            return Ok(left * right);
        }
        let (long, short) = if left.bits() >= right.bits() { (left, right) } else { (right, left) };
        let half = long.bits() / 2;
        let (long_high, long_low) = split(long, half);
        if short.bits() <= half {
            return Ok((self.product(&long_high, short)? << half) + self.product(&long_low, short)?);
        }
        let (short_high, short_low) = split(short, half);
        let high = self.product(&long_high, &short_high)?;
        let low = self.product(&long_low, &short_low)?;
        let sums = self.product(&(long_high + long_low), &(short_high + short_low))?;
        let middle = sums - &high - &low;
        Ok((((high << half) + middle) << half) + low)
    }

    /// The quotient, rounded towards zero, and the remainder. The divisor is not zero.
    pub(crate) fn divide(&mut self, left: &BigInt, right: &BigInt) -> Outcome<(BigInt, BigInt)> {
        self.prepare(left.bits())?;
        let (quotient, remainder) = self.quotient(left.magnitude(), right.magnitude())?;
        let quotient = BigInt::from_biguint(left.sign() * right.sign(), quotient);
        Ok((quotient, BigInt::from_biguint(left.sign(), remainder)))
    }

    /// As [`Calculator::divide`], rounded down.
    pub(crate) fn divide_down(
        &mut self,
        left: &BigInt,
        right: &BigInt,
    ) -> Outcome<(BigInt, BigInt)> {
        let (quotient, remainder) = self.divide(left, right)?;
        let is_over = remainder.sign() * right.sign() == Sign::Minus;
        Ok(if is_over { (quotient - 1, remainder + right) } else { (quotient, remainder) })
    }

    fn quotient(&mut self, dividend: &BigUint, divisor: &BigUint) -> Outcome<(BigUint, BigUint)> {
        let size = dividend.bits().saturating_sub(divisor.bits());
        if self.takes_whole(size, divisor.bits())? || size < 64 {
            return Ok(dividend.div_rem(divisor));
        }
        if divisor.bits() > size + 128 {
            // The leading bits determine a short quotient, or overshoot it by one.
            let dropped = divisor.bits() - size - 64;
            let (mut quotient, _) = self.quotient(&(dividend >> dropped), &(divisor >> dropped))?;
            let mut product = self.product(&quotient, divisor)?;
            while &product > dividend {
                quotient -= 1u8;
                product -= divisor;
            }
            return Ok((quotient, dividend - product));
        }
        let half = size / 2;
        let (upper, lower) = split(dividend, half);
        let (high, carried) = self.quotient(&upper, divisor)?;
        let (low, remainder) = self.quotient(&((carried << half) + lower), divisor)?;
        Ok(((high << half) + low, remainder))
    }

    /// The real nearest to a quotient. The divisor is not zero.
    pub(crate) fn ratio(&mut self, left: &BigInt, right: &BigInt) -> Outcome<f64> {
        self.prepare(left.bits().max(right.bits()))?;
        let scale = left.bits() as i64 - right.bits() as i64 - 66;
        let dividend = left.magnitude() << (-scale).max(0);
        let (mut digits, rest) = self.quotient(&dividend, &(right.magnitude() << scale.max(0)))?;
        if !rest.is_zero() {
            digits.set_bit(0, true);
        }
        // Two steps, for the whole factor may be beyond a real when the result is not.
        let scale = scale.clamp(-2000, 2000) as i32;
        let size =
            digits.to_f64().unwrap_or(0.0) * 2f64.powi(scale / 2) * 2f64.powi(scale - scale / 2);
        let is_negative = (left.sign() == Sign::Minus) != (right.sign() == Sign::Minus);
        Ok(if is_negative { -size } else { size })
    }

    pub(crate) fn power(&mut self, base: &BigInt, exponent: &BigUint) -> Outcome<BigInt> {
        let times = exponent.to_u64().unwrap_or(u64::MAX);
        self.prepare(base.bits().saturating_sub(1).saturating_mul(times))?;
        self.power_by(base, exponent, |_, number| Ok(number))
    }

    /// The modulus is not zero, and the result has its sign.
    pub(crate) fn modular_power(
        &mut self,
        base: &BigInt,
        exponent: &BigUint,
        modulus: &BigInt,
    ) -> Outcome<BigInt> {
        let base = self.divide_down(base, modulus)?.1;
        self.power_by(&base, exponent, |this, number| Ok(this.divide_down(&number, modulus)?.1))
    }

    fn power_by(
        &mut self,
        base: &BigInt,
        exponent: &BigUint,
        mut reduce: impl FnMut(&mut Self, BigInt) -> Outcome<BigInt>,
    ) -> Outcome<BigInt> {
        let mut result = reduce(self, BigInt::one())?;
        for bit in (0..exponent.bits()).rev() {
            result = self.multiply(&result, &result)?;
            if exponent.bit(bit) {
                result = self.multiply(&result, base)?;
            }
            result = reduce(self, result)?;
        }
        Ok(result)
    }

    /// The modular inverse, by the extended Euclidean algorithm.
    pub(crate) fn inverse(&mut self, number: &BigInt, modulus: &BigInt) -> Outcome<Option<BigInt>> {
        let modulus = BigInt::from(modulus.magnitude().clone());
        let mut newer = (self.divide_down(number, &modulus)?.1, BigInt::one());
        let mut older = (modulus, BigInt::ZERO);
        while !newer.0.is_zero() {
            let (quotient, remainder) = self.divide(&older.0, &newer.0)?;
            let factor = older.1 - self.multiply(&quotient, &newer.1)?;
            older = std::mem::replace(&mut newer, (remainder, factor));
        }
        Ok(older.0.is_one().then_some(older.1))
    }

    /// The radix to the power of one piece's digits, then two, four and so on, short of `digits`.
    fn scales(&mut self, radix: u32, digits: usize) -> Outcome<Vec<BigUint>> {
        let mut scales: Vec<BigUint> = Vec::new();
        while PIECE_DIGITS << scales.len() < digits {
            scales.push(match scales.last() {
                Some(last) => self.product(last, last)?,
                None => BigUint::from(radix).pow(PIECE_DIGITS as u32),
            });
        }
        Ok(scales)
    }

    /// The number that some digits of a radix from 2 to 36 spell.
    pub(crate) fn read(&mut self, digits: &[u8], radix: u32) -> Outcome<BigUint> {
        self.prepare(digits.len() as u64 * u64::from(radix.ilog2() + 1))?;
        let scales = self.scales(radix, digits.len())?;
        self.read_scaled(digits, radix, &scales)
    }

    fn read_scaled(&mut self, digits: &[u8], radix: u32, scales: &[BigUint]) -> Outcome<BigUint> {
        let Some((scale, smaller)) = scales.split_last() else {
            (self.work)(digits.len())?;
            return Ok(BigUint::parse_bytes(digits, radix).unwrap_or_default());
        };
        let (high, low) =
            digits.split_at(digits.len().saturating_sub(PIECE_DIGITS << smaller.len()));
        let high = self.read_scaled(high, radix, smaller)?;
        Ok(self.product(&high, scale)? + self.read_scaled(low, radix, smaller)?)
    }

    /// In decimal, with no sign.
    pub(crate) fn digits(&mut self, number: &BigUint) -> Outcome<String> {
        self.prepare(number.bits() * 2)?;
        let most_digits = (number.bits() as f64 * std::f64::consts::LOG10_2) as usize + 2;
        let scales = self.scales(10, most_digits)?;
        let mut digits = String::with_capacity(most_digits);
        self.write_scaled(number, &scales, &mut digits)?;
        Ok(if digits.is_empty() { "0".into() } else { digits })
    }

    fn write_scaled(
        &mut self,
        number: &BigUint,
        scales: &[BigUint],
        out: &mut String,
    ) -> Outcome<()> {
        if let Some((scale, smaller)) = scales.split_last() {
            let (high, low) = self.quotient(number, scale)?;
            self.write_scaled(&high, smaller, out)?;
            return self.write_scaled(&low, smaller, out);
        }
        let piece = if number.is_zero() { String::new() } else { number.to_string() };
        if !out.is_empty() {
            out.extend(std::iter::repeat_n('0', PIECE_DIGITS.saturating_sub(piece.len())));
        }
        out.push_str(&piece);
        (self.work)(piece.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Long runs of ones and zeros bring out carries and overshoots.
    fn random_integer(random: &mut fastrand::Rng) -> BigInt {
        let words = (0..random.usize(1..120))
            .map(|_| [0, u32::MAX, random.u32(..)][random.usize(..3)])
            .collect();
        BigInt::new(if random.bool() { Sign::Minus } else { Sign::Plus }, words)
    }

    #[test]
    fn work_in_pieces_agrees_with_work_done_whole() -> Outcome<()> {
        let mut random = fastrand::Rng::with_seed(1);
        let mut calculator = Calculator { heap: &Heap::new(1 << 20), work: &mut |_| Ok(()) };
        for _ in 0..200 {
            let (left, right) = (random_integer(&mut random), random_integer(&mut random));
            assert_eq!(calculator.multiply(&left, &right)?, &left * &right);
            if !right.is_zero() {
                assert_eq!(calculator.divide(&left, &right)?, left.div_rem(&right));
                assert_eq!(calculator.divide_down(&left, &right)?, left.div_mod_floor(&right));
            }
            let digits = calculator.digits(left.magnitude())?;
            assert_eq!(digits, left.magnitude().to_string());
            assert_eq!(&calculator.read(digits.as_bytes(), 10)?, left.magnitude());
        }
        Ok(())
    }
}
