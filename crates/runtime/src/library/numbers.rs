//! Rounding, powers, roots and angles.

use std::cmp::Ordering;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use pseudo_ir::{BinaryOp, Cast, Kind, Type, UnaryOp};
use pseudo_source::Code;

use super::binding::{chosen, invalid};
use crate::env::Env;
use crate::fault::{Failure, Outcome};
use crate::ops::{self, Decimal, Number};
use crate::value::Value;

pub(super) fn abs(env: &mut Env<'_>, value: Value) -> Outcome<Value> {
    match env.number(value)? {
        Number::Real(real) => Ok(Value::Real(real.abs())),
        integer if integer.clamped(env.heap) < 0 => ops::unary(env, UnaryOp::Negate, value),
        integer => Ok(integer.value()),
    }
}

pub(super) fn floor(env: &Env<'_>, value: Value) -> Outcome<Value> {
    Ok(match env.number(value)? {
        Number::Real(real) => Value::Real(real.floor()),
        integer => integer.value(),
    })
}

pub(super) fn round(env: &mut Env<'_>, value: Value, places: Value) -> Outcome<Value> {
    /// No real has a digit that matters further than this from its point.
    const MOST_PLACES: i64 = 340;
    let places = chosen(places).map(|places| env.integer(places)).transpose()?;
    match (env.number(value)?, places) {
        (Number::Real(real), None) => env.integer_from_real(real.round_ties_even()),
        (Number::Real(real), Some(_)) if !real.is_finite() => Ok(Value::Real(real)),
        (Number::Real(real), Some(places @ 0..)) => {
            let places = places.min(MOST_PLACES) as usize;
            Ok(Value::Real(format!("{real:.places$}").parse().unwrap_or(real)))
        }
        (number @ Number::Real(real), Some(places)) => {
            let rounded = round_to_tens(env, number, places.unsigned_abs())?;
            Ok(Value::Real(env.real(rounded)?.copysign(real)))
        }
        (integer, Some(places @ ..0)) => round_to_tens(env, integer, places.unsigned_abs()),
        (integer, _) => Ok(integer.value()),
    }
}

/// The nearest multiple of a power of ten, or of two such the even one.
fn round_to_tens(env: &mut Env<'_>, number: Number, zeros: u64) -> Outcome<Value> {
    let rounded = env.calculate(|big| {
        let whole = number.big(big.heap);
        let unit = big.power(&BigInt::from(10), &zeros.min(whole.bits() + 1).into())?;
        let (units, rest) = big.divide_down(&whole, &unit)?;
        let goes_up = match ((rest * 2u8).cmp(&unit), number) {
            (Ordering::Equal, Number::Real(real)) if real.fract() != 0.0 => real > 0.0,
            (Ordering::Equal, _) => units.is_odd(),
            (order, _) => order.is_gt(),
        };
        big.multiply(&(units + u8::from(goes_up)), &unit)
    })?;
    env.add_integer(rounded)
}

pub(super) fn round_half_away(env: &Env<'_>, value: Value, places: Value) -> Outcome<Value> {
    let (real, places) = (env.real(value)?, env.integer(places)?);
    env.real_result(if real.is_finite() {
        Decimal::fifteen(real).to_places(places).real()
    } else {
        real
    })
}

pub(super) fn pow(
    env: &mut Env<'_>,
    base: Value,
    exponent: Value,
    modulus: Value,
) -> Outcome<Value> {
    let Some(modulus) = chosen(modulus) else {
        return ops::binary(env, BinaryOp::Power, base, exponent);
    };
    let numbers = [env.whole(base)?, env.whole(exponent)?, env.whole(modulus)?];
    if numbers[2].exact() == Some(0) {
        return invalid("The modulus cannot be 0").into();
    }
    let power = env.calculate(|big| {
        let [base, exponent, modulus] = numbers.map(|number| number.big(big.heap));
        let base = match exponent.sign() {
            Sign::Minus => big.inverse(&base, &modulus)?,
            _ => Some(base.into_owned()),
        };
        base.map(|base| big.modular_power(&base, exponent.magnitude(), &modulus)).transpose()
    })?;
    match power {
        Some(power) => env.add_integer(power),
        None => {
            invalid(format!("{} has no inverse modulo {}", env.brief(base), env.brief(modulus)))
                .into()
        }
    }
}

pub(super) fn rounded_quotient(
    env: &mut Env<'_>,
    dividend: Value,
    divisor: Value,
) -> Outcome<Value> {
    use BinaryOp::{Add, Divide, Multiply, TruncateDivide, TruncateRemainder};
    if [dividend, divisor].iter().any(|&number| env.heap.kind(number) != Kind::Int) {
        let quotient = ops::binary(env, Divide, dividend, divisor)?;
        return ops::cast(env, Cast::Convert, &Type::Int, quotient);
    }
    let quotient = ops::binary(env, TruncateDivide, dividend, divisor)?;
    let remainder = ops::binary(env, TruncateRemainder, dividend, divisor)?;
    // Twice the remainder holds the divisor once if the fraction is a half or more.
    let doubled = ops::binary(env, Multiply, remainder, Value::Int(2))?;
    let carry = ops::binary(env, TruncateDivide, doubled, divisor)?;
    ops::binary(env, Add, quotient, carry)
}

pub(super) fn div_mod(env: &mut Env<'_>, dividend: Value, divisor: Value) -> Outcome<Value> {
    let remainder = ops::binary(env, BinaryOp::FloorRemainder, dividend, divisor)?;
    let quotient = match remainder {
        Value::Real(_) => {
            Value::Real(ops::floored_division(env.real(dividend)?, env.real(divisor)?).0)
        }
        _ => ops::binary(env, BinaryOp::FloorDivide, dividend, divisor)?,
    };
    env.heap.add_tuple(&[quotient, remainder])
}

pub(super) fn root(env: &Env<'_>, degree: Value, value: Value) -> Outcome<Value> {
    let (degree, real) = (env.real(degree)?, env.real(value)?);
    if degree == 0.0 {
        return invalid("The degree of a root cannot be 0").into();
    }
    if real < 0.0 && degree.abs() % 2.0 != 1.0 {
        let which = if degree == 2.0 { "square root" } else { "root of this degree" };
        let message = format!("{} is negative, so it has no {which}", env.brief(value));
        return Failure::new(Code::NotFinite, message).into();
    }
    if degree == 2.0 {
        return env.real_result(real.sqrt());
    }
    // The reciprocal is inexact, so it can just miss a root that is whole.
    let rough = real.abs().powf(degree.recip());
    let size = if rough.round().powf(degree) == real.abs() { rough.round() } else { rough };
    env.real_result(size.copysign(real))
}

pub(super) fn of_real(env: &Env<'_>, value: Value, function: fn(f64) -> f64) -> Outcome<Value> {
    env.real_result(function(env.real(value)?))
}

pub(super) fn sin_degrees(degrees: f64) -> f64 {
    let turned = degrees.abs() % 360.0;
    let acute = (turned % 180.0).min(180.0 - turned % 180.0);
    let size = if acute == 30.0 { 0.5 } else { acute.to_radians().sin() };
    if (degrees < 0.0) != (turned > 180.0) { 0.0 - size } else { size }
}

pub(super) fn cos_degrees(degrees: f64) -> f64 {
    sin_degrees(90.0 - degrees.abs() % 360.0)
}

pub(super) fn tan_degrees(env: &Env<'_>, angle: Value) -> Outcome<Value> {
    let degrees = env.real(angle)?;
    if cos_degrees(degrees) == 0.0 {
        let message = format!("An angle of {} degrees has no tangent", env.brief(angle));
        return Failure::new(Code::NotFinite, message).into();
    }
    env.real_result(sin_degrees(degrees) / cos_degrees(degrees))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn angles_in_degrees_are_exact_where_they_can_be() {
        assert_eq!(
            [30.0, 150.0, 180.0, 210.0, -90.0, 750.0].map(sin_degrees),
            [0.5, 0.5, 0.0, -0.5, -1.0, 0.5]
        );
        assert_eq!([60.0, 90.0, -120.0, 270.0, 360.0].map(cos_degrees), [0.5, 0.0, -0.5, 0.0, 1.0]);
        for degrees in (-800..800).map(f64::from) {
            assert!((sin_degrees(degrees) - degrees.to_radians().sin()).abs() < 1e-14);
            assert!((cos_degrees(degrees) - degrees.to_radians().cos()).abs() < 1e-14);
        }
    }
}
