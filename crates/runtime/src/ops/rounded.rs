//! Numbers that are kept to a given number of significant figures.

use super::{Decimal, Number};
use crate::env::Env;
use crate::fault::Outcome;
use crate::heap::{Handle, Rounded};
use crate::value::Value;

/// How many figures a real prints with, and how many a rounded number can keep.
const PRINTED_FIGURES: u32 = 15;
const MOST_FIGURES: u32 = 17;

/// A number or a Boolean rounded to the given figures, or else to the fewest that it needs.
pub(crate) fn rounded(env: &mut Env<'_>, number: Value, figures: Option<u32>) -> Outcome<Value> {
    let number = if let Value::Bool(truth) = number { Value::Int(truth.into()) } else { number };
    let real = env.real(number)?;
    env.real_result(real)?;
    let wants_more = figures.is_some_and(|it| (PRINTED_FIGURES + 1..=MOST_FIGURES).contains(&it));
    let digits = match (number, env.number(number)?) {
        (Value::Rounded(given), _) => env.heap[given].digits,
        (_, Number::Real(_)) if wants_more => Decimal::shortest(real),
        (_, Number::Real(_)) => Decimal::fifteen(real),
        (_, integer) => match Decimal::of_numeral(&integer.big(env.heap).to_string()) {
            (digits, true) if digits.figures() <= MOST_FIGURES.into() => digits,
            (digits, _) if figures.is_some_and(|it| it <= MOST_FIGURES) => digits,
            (digits, _) => digits.to_figures(PRINTED_FIGURES.into()),
        },
    };
    let figures = figures.unwrap_or(digits.figures().max(1) as u32);
    let digits = digits.to_figures(figures.into());
    let value = digits.real();
    env.real_result(value)?;
    env.heap.reserve_each::<Rounded>(1)?;
    Ok(Value::Rounded(env.heap.add(Rounded { value, figures, digits })))
}

/// The nearest integer, halves away from zero, with every figure that the number has.
pub(super) fn to_integer(env: &mut Env<'_>, number: Handle<Rounded>) -> Outcome<Value> {
    let whole = env.heap[number].digits.whole();
    env.add_integer(whole)
}
