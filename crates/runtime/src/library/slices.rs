//! Slices of a sequence.

use pseudo_source::Code;
use pseudo_source::wording::count;

use super::binding::chosen;
use super::text;
use crate::env::Env;
use crate::fault::{Failure, Outcome};
use crate::heap::Range;
use crate::ops;
use crate::value::Value;

/// Positions that are all within a sequence.
#[derive(Clone, Copy)]
struct Positions {
    start: i64,
    stop: i64,
    step: i64,
}

impl Positions {
    fn new(env: &Env<'_>, length: i64, [start, stop, step]: [Value; 3]) -> Outcome<Positions> {
        let step = env.integer_or(step, 1)?.max(-i64::MAX);
        let (first, past) = match step {
            0 => return Failure::new(Code::InvalidStep, "The step of a slice cannot be 0").into(),
            1.. => (0, length),
            _ => (length - 1, -1),
        };
        let place = |limit, usual| match chosen(limit) {
            Some(limit) => env
                .integer(limit)
                .map(|at| from_start(at, length).clamp(first.min(past), first.max(past))),
            None => Ok(usual),
        };
        Ok(Positions { start: place(start, first)?, stop: place(stop, past)?, step })
    }

    fn len(self) -> usize {
        let distance = (self.stop - self.start) * self.step.signum();
        (distance.max(0) as u64).div_ceil(self.step.unsigned_abs()) as usize
    }

    fn positions(self) -> impl Iterator<Item = usize> {
        (0..self.len()).map(move |taken| (self.start + taken as i64 * self.step) as usize)
    }
}

/// An index that may count from the end, as one that counts from the start.
pub(super) fn from_start(index: i64, length: i64) -> i64 {
    if index < 0 { index + length } else { index }
}

/// The positions between two optional limits of a search, unless it would start past its end.
pub(super) fn window(
    env: &Env<'_>,
    length: usize,
    [start, end]: [Value; 2],
) -> Outcome<Option<std::ops::Range<usize>>> {
    let length = length as i64;
    let start = from_start(env.integer_or(start, 0)?, length).max(0);
    let end = from_start(env.integer_or(end, length)?, length).clamp(0, length);
    Ok((start <= end).then_some(start as usize..end as usize))
}

fn length_of(env: &Env<'_>, sequence: Value) -> Outcome<i64> {
    if !matches!(sequence, Value::Char(_) | Value::Text(_) | Value::Range(_)) {
        env.sequence(sequence)?;
    }
    let length = ops::length_of(env.heap, sequence).unwrap_or(0);
    length.try_into().map_err(|_| env.overflow("The length").into())
}

pub(super) fn slice(env: &mut Env<'_>, sequence: Value, parts: [Value; 3]) -> Outcome<Value> {
    take(env, sequence, Positions::new(env, length_of(env, sequence)?, parts)?)
}

pub(super) fn inclusive(
    env: &mut Env<'_>,
    sequence: Value,
    first: Value,
    last: Value,
) -> Outcome<Value> {
    let length = length_of(env, sequence)?;
    let start = from_start(env.integer_or(first, 0)?, length).clamp(0, length);
    let stop = from_start(env.integer_or(last, -1)?, length).clamp(-1, length - 1) + 1;
    take(env, sequence, Positions { start, stop, step: 1 })
}

fn take(env: &mut Env<'_>, sequence: Value, stretch: Positions) -> Outcome<Value> {
    match sequence {
        Value::List(list) => {
            env.heap.reserve_each::<Value>(stretch.len())?;
            env.work(stretch.len())?;
            let items =
                stretch.positions().map(|position| env.heap[list].items[position]).collect();
            Ok(env.heap.add_list(env.heap[list].kind, items))
        }
        Value::Range(range) => {
            let Range { start, step, .. } = env.heap[range];
            let at = |position: i64| start.checked_add(position.checked_mul(step)?);
            let (Some(start), Some(stop), Some(step)) =
                (at(stretch.start), at(stretch.stop), step.checked_mul(stretch.step))
            else {
                return env.overflow("An end or the step of this range").into();
            };
            Ok(Value::Range(env.heap.add(Range { start, stop, step })))
        }
        _ if stretch.step == 1 => text::part(env, sequence, stretch.start as usize, stretch.len()),
        _ => {
            env.heap.reserve(stretch.len())?;
            let mut part = String::new();
            for position in stretch.positions() {
                env.work(1)?;
                part.extend(env.heap.character_at(sequence, position));
            }
            env.heap.add_text(part)
        }
    }
}

pub(super) fn replace(
    env: &mut Env<'_>,
    list: Value,
    parts: [Value; 3],
    source: Value,
) -> Outcome<()> {
    let list = env.list(list)?;
    let length = env.heap[list].items.len();
    let stretch = Positions::new(env, length as i64, parts)?;
    let items = ops::collect(env, source)?;
    env.work(length)?;
    if stretch.step == 1 {
        env.heap.grow_list(list, items.len().saturating_sub(stretch.len()))?;
        let start = stretch.start as usize;
        env.heap[list].items.splice(start..start + stretch.len(), items);
    } else if items.len() == stretch.len() {
        stretch
            .positions()
            .zip(items)
            .for_each(|(position, item)| env.heap[list].items[position] = item);
    } else {
        let (places, given) = (count(stretch.len(), "item"), items.len());
        let message =
            format!("This slice has a step, so its {places} cannot be replaced by {given}");
        return Failure::new(Code::InvalidSize, message).into();
    }
    Ok(())
}
