//! Making, measuring and searching sequences.

use std::ops::ControlFlow;

use pseudo_ir::{BinaryOp, Kind};
use pseudo_source::Code;

use super::binding::{invalid, present, wrong_arguments};
use super::search::{self, Occurrence};
use super::slices::window;
use crate::env::Env;
use crate::fault::{Failure, Fault, Outcome};
use crate::heap::{Handle, List, ListKind, Range};
use crate::ops::{self, Number};
use crate::value::Value;

#[inline]
pub(super) fn length(env: &Env<'_>, container: Value) -> Outcome<Value> {
    if let Value::Array(array) = container {
        return Ok(Value::Int(env.heap[array].length_in_use.into()));
    }
    match ops::length_of(env.heap, container).map(i64::try_from) {
        Some(Ok(length)) => Ok(Value::Int(length)),
        Some(Err(_)) => env.overflow("The length").into(),
        None => env.expected("something that has a length", container).into(),
    }
}

pub(super) fn set_length(env: &mut Env<'_>, value: Value, length: Value) -> Outcome<()> {
    let Value::Array(array) = value else { return env.expected_kind(Kind::Array, value).into() };
    ops::refuse_constant(env, value)?;
    let (length, size) = (env.integer(length)?, env.heap[array].elements.len());
    if !(0..=size as i64).contains(&length) {
        let message =
            format!("The length must be from 0 to the declared size of {size}, not {length}");
        return Failure::new(Code::InvalidSize, message).into();
    }
    env.heap[array].length_in_use = length as u32;
    Ok(())
}

pub(super) fn range(env: &mut Env<'_>, first: Value, second: Value, step: Value) -> Outcome<Value> {
    let small = |value| env.small_integer(value, "a range");
    let (start, stop) = match present(second) {
        Some(second) => (small(first)?, small(second)?),
        None => (0, small(first)?),
    };
    match present(step).map_or(Ok(1), small)? {
        0 => Failure::new(Code::InvalidStep, "The step of a range cannot be 0").into(),
        step => Ok(Value::Range(env.heap.add(Range { start, stop, step }))),
    }
}

/// A number with no fraction, clamped to 64 bits.
fn without_fraction(env: &Env<'_>, value: Value) -> Outcome<Option<i64>> {
    Ok(match env.number(value)? {
        Number::Real(real) if real.fract() != 0.0 => None,
        number => Some(number.clamped(env.heap)),
    })
}

fn list_from(
    env: &mut Env<'_>,
    length: i64,
    mut item: impl FnMut(&mut Env<'_>, i64) -> Outcome<Value>,
) -> Outcome<Value> {
    let size = usize::try_from(length).unwrap_or(usize::MAX);
    env.heap.reserve_each::<Value>(size)?;
    let list = env.heap.add(List { kind: ListKind::Plain, items: Vec::with_capacity(size) });
    for position in 0..length {
        env.work(1)?;
        let item = item(env, position)?;
        env.heap[list].items.push(item);
    }
    Ok(Value::List(list))
}

pub(super) fn whole_numbers(env: &mut Env<'_>, from: Value, to: Value) -> Outcome<Value> {
    let end = |value| {
        let fraction = || {
            invalid(format!(
                "A range runs between whole numbers, and {} is not one",
                env.brief(value)
            ))
        };
        without_fraction(env, value)?.ok_or_else::<Box<Fault>, _>(|| fraction().into())
    };
    let (first, last) = (end(from)?, end(to)?);
    let start = env.number(from)?;
    if start.exact().is_none() && first <= last {
        return env.too_large_for(from, "a range").into();
    }
    let is_real = start.is_real();
    list_from(env, last.saturating_sub(first).saturating_add(1).max(0), |_, position| {
        let number = first + position;
        Ok(if is_real { Value::Real(number as f64) } else { Value::Int(number) })
    })
}

pub(super) fn filled(env: &mut Env<'_>, size: Value, item: Value) -> Outcome<Value> {
    let Some(length @ 0..) = without_fraction(env, size)? else {
        let message = format!("A size must be a whole number from 0 up, not {}", env.brief(size));
        return Failure::new(Code::InvalidSize, message).into();
    };
    list_from(env, length, |env, _| ops::deep_copy(env, item))
}

pub(super) fn sum(env: &mut Env<'_>, items: Value, start: Value) -> Outcome<Value> {
    let total = present(start).unwrap_or(Value::Int(0));
    if env.heap.text(total).is_some() {
        return env.expected("a number to start from", total).into();
    }
    let mut is_own_total = false;
    ops::fold(env, items, total, |env, total, item| {
        let sum = match (total, item) {
            (Value::Int(so_far), Value::Int(more)) if let Some(sum) = so_far.checked_add(more) => {
                Value::Int(sum)
            }
            _ => ops::binary(env, BinaryOp::Add, total, item).map_err(without_operands)?,
        };
        // Nothing is collected during an operation, so the earlier totals would fill the memory.
        // What an object's method was given or gave back may be held elsewhere.
        let is_built_in = ![total, item].iter().any(|it| matches!(it, Value::Instance(_)));
        match total {
            Value::Big(number) if is_own_total && is_built_in => env.heap.discard(number),
            Value::List(list) if is_own_total && is_built_in => env.heap.discard(list),
            _ => {}
        }
        is_own_total = is_built_in;
        Ok(ControlFlow::Continue(sum))
    })
}

/// A failure of an operator whose operands are not those of the instruction.
fn without_operands(mut fault: Box<Fault>) -> Box<Fault> {
    if let Fault::Failure(failure) = &mut *fault {
        failure.values.clear();
    }
    fault
}

/// The first of some positions in a list that holds an equal item.
pub(super) fn position_of(
    env: &mut Env<'_>,
    list: Handle<List>,
    item: Value,
    positions: std::ops::Range<usize>,
) -> Outcome<Option<usize>> {
    let found = env.resumable(
        |_| Ok(positions),
        |env, positions| {
            while let Some(&candidate) = env.heap[list].items.get(positions.start) {
                if positions.start >= positions.end {
                    break;
                }
                if env.step(|env| ops::equal(env, candidate, item))? {
                    return Ok(Value::Int(positions.start as i64));
                }
                positions.start += 1;
            }
            Ok(Value::Null)
        },
    )?;
    Ok(if let Value::Int(position) = found { Some(position as usize) } else { None })
}

#[cold]
pub(super) fn absent(env: &Env<'_>, container: Value, item: Value) -> Failure {
    invalid(format!("{} is not in {}", env.brief(item), env.brief(container)))
        .help("Check that it is there first.")
}

pub(super) fn index_of(
    env: &mut Env<'_>,
    sequence: Value,
    item: Value,
    limits: [Value; 2],
) -> Outcome<Value> {
    let position = if env.heap.text(sequence).is_some() {
        search::find(env, sequence, item, limits, Occurrence::First)?.try_into().ok()
    } else {
        let list = env.sequence(sequence)?;
        position_of(
            env,
            list,
            item,
            window(env, env.heap[list].items.len(), limits)?.unwrap_or_default(),
        )?
    };
    position
        .map(|position| Value::Int(position as i64))
        .ok_or_else(|| absent(env, sequence, item).into())
}

pub(super) fn count(
    env: &mut Env<'_>,
    sequence: Value,
    item: Value,
    limits: [Value; 2],
) -> Outcome<Value> {
    if env.heap.text(sequence).is_some() {
        return Ok(Value::Int(search::count(env, sequence, item, limits)? as i64));
    }
    env.sequence(sequence)?;
    if limits.into_iter().any(|limit| present(limit).is_some()) {
        let kind = env.kind_name(sequence);
        return wrong_arguments(format!("Counting in a {kind} takes only the item to count"))
            .help("To count in a part of it, take a slice first.")
            .into();
    }
    ops::fold(env, sequence, Value::Int(0), |env, count, candidate| {
        Ok(ControlFlow::Continue(match count {
            Value::Int(count) if ops::equal(env, candidate, item)? => Value::Int(count + 1),
            _ => count,
        }))
    })
}
