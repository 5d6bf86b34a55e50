//! The operators on two numbers.

use std::cmp::Ordering;

use num_integer::Integer;
use pseudo_ir::BinaryOp::{self, *};
use pseudo_ir::{FailureCause, Kind, NonFinite, Overflow};
use pseudo_source::Code;

use super::Number;
use crate::env::Env;
use crate::fault::{Failure, Fault, Outcome};
use crate::value::Value;

pub(super) fn arithmetic(
    env: &mut Env<'_>,
    op: BinaryOp,
    left: Number,
    right: Number,
) -> Outcome<Value> {
    let divides = !matches!(op, Add | Subtract | Multiply | Power | PowerInKind);
    if divides && right.sign(env.heap) == Some(Ordering::Equal) {
        let message =
            format!("This divides {} by zero, which has no answer", env.brief(left.value()));
        return Failure::new(Code::DivisionByZero, message)
            .value(1, env.brief(right.value()))
            .help("Check that the divisor is not 0 before dividing.")
            .into();
    }
    let result = match (left, right) {
        _ if left.is_real() || right.is_real() => on_reals(env, op, left, right),
        _ if matches!(op, Power | PowerInKind) && right.clamped(env.heap) < 0 => {
            negative_power(env, op, left, right)
        }
        (Number::Int(left), Number::Int(right)) if let Some(result) = on_small(op, left, right) => {
            return Ok(result);
        }
        _ => on_big(env, op, left, right),
    };
    result.map_err(|fault| match *fault {
        Fault::Failure(failure) if !failure.code.is_limit() => {
            failure.value(0, env.brief(left.value())).value(1, env.brief(right.value())).into()
        }
        _ => fault,
    })
}

/// The result, if it can be had within 64 bits.
fn on_small(op: BinaryOp, left: i64, right: i64) -> Option<Value> {
    let is_exact = |number: i64| number.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS;
    let result = match op {
        Add => left.checked_add(right),
        Subtract => left.checked_sub(right),
        Multiply => left.checked_mul(right),
        Divide if is_exact(left) && is_exact(right) => {
            return Some(Value::Real(left as f64 / right as f64));
        }
        TruncateDivide => left.checked_div(right),
        TruncateRemainder => left.checked_rem(right),
        FloorDivide | DivideInKind => {
            left.checked_div(right).map(|_| Integer::div_floor(&left, &right))
        }
        FloorRemainder => left.checked_rem(right).map(|_| left.mod_floor(&right)),
        Power | PowerInKind => left.checked_pow(right.try_into().ok()?),
        _ => None,
    };
    result.map(Value::Int)
}

fn on_big(env: &mut Env<'_>, op: BinaryOp, left: Number, right: Number) -> Outcome<Value> {
    if op == Divide {
        let ratio = env.calculate(|big| big.ratio(&left.big(big.heap), &right.big(big.heap)))?;
        return if ratio.is_finite() {
            Ok(Value::Real(ratio))
        } else {
            env.too_large_for_real().into()
        };
    }
    if matches!(op, Power | PowerInKind)
        && env.conventions.overflow == Overflow::Fails
        && left.clamped(env.heap).unsigned_abs() > 1
    {
        return env.overflow("The result").into();
    }
    let result = env.calculate(|big| {
        let (left, right) = (left.big(big.heap), right.big(big.heap));
        let (left, right) = (&*left, &*right);
        big.prepare(left.bits().max(right.bits()))?;
        Ok(match op {
            Add => left + right,
            Subtract => left - right,
            Multiply => big.multiply(left, right)?,
            TruncateDivide => big.divide(left, right)?.0,
            TruncateRemainder => big.divide(left, right)?.1,
            FloorDivide | DivideInKind => big.divide_down(left, right)?.0,
            FloorRemainder => big.divide_down(left, right)?.1,
            _ => big.power(left, right.magnitude())?,
        })
    })?;
    env.add_integer(result)
}

fn negative_power(
    env: &mut Env<'_>,
    op: BinaryOp,
    base: Number,
    exponent: Number,
) -> Outcome<Value> {
    if op == Power {
        return on_reals(env, op, base, exponent);
    }
    let (base, exponent) = (env.brief(base.value()), env.brief(exponent.value()));
    let message =
        format!("{base} to the negative power {exponent} cannot give {}", env.a(Kind::Int));
    env.advise(Failure::new(Code::InvalidValue, message), FailureCause::NegativeExponent).into()
}

fn on_reals(env: &mut Env<'_>, op: BinaryOp, left: Number, right: Number) -> Outcome<Value> {
    let (left, right) = (env.widen(left)?, env.widen(right)?);
    let result = match op {
        Add => left + right,
        Subtract => left - right,
        Multiply => left * right,
        Divide | DivideInKind => left / right,
        TruncateRemainder => left % right,
        FloorRemainder => floored_division(left, right).1,
        FloorDivide => return whole_quotient(env, floored_division(left, right).0),
        TruncateDivide => return whole_quotient(env, (left / right).trunc()),
        _ => real_power(env, left, right)?,
    };
    env.real_result(result)
}

fn whole_quotient(env: &mut Env<'_>, quotient: f64) -> Outcome<Value> {
    env.real_result(quotient)?;
    env.integer_from_real(quotient)
}

/// A quotient rounded down, and the remainder that goes with it. The divisor is not zero.
pub(crate) fn floored_division(left: f64, right: f64) -> (f64, f64) {
    let remainder = left % right;
    let quotient = ((left - remainder) / right).round();
    let (quotient, remainder) = if remainder != 0.0 && (remainder < 0.0) != (right < 0.0) {
        (quotient - 1.0, remainder + right)
    } else {
        (quotient, remainder.copysign(right))
    };
    (quotient.copysign(left / right), remainder)
}

fn real_power(env: &Env<'_>, base: f64, exponent: f64) -> Outcome<f64> {
    let power = base.powf(exponent);
    if power.is_finite() || !base.is_finite() || !exponent.is_finite() {
        Ok(power)
    } else if base == 0.0 {
        Failure::new(Code::DivisionByZero, "A negative power of zero would divide by zero").into()
    } else if power.is_nan() {
        let message = "A negative number to a fractional power has no answer that is a real number";
        Failure::new(Code::NotFinite, message).into()
    } else if env.conventions.non_finite == NonFinite::InfinityAllowed {
        Ok(power)
    } else {
        env.too_large_for_real().into()
    }
}
