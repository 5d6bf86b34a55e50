//! Putting items in order, and finding the least or the greatest.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use super::binding::{chosen, invalid, present, wrong_arguments};
use super::iterators::expect_function;
use crate::env::{Env, Progress};
use crate::fault::Outcome;
use crate::heap::ListKind;
use crate::ops;
use crate::value::Value;

/// The first minimum or maximum, as `wanted` says.
pub(super) fn extreme(
    env: &mut Env<'_>,
    values: &[Value],
    key: Value,
    default: Value,
    wanted: Ordering,
) -> Outcome<Value> {
    let source = match values {
        [] => {
            return wrong_arguments("This call is missing the values to choose from".into()).into();
        }
        [_, _, ..] if present(default).is_some() => {
            return wrong_arguments("A `default` goes only with one container of values".into())
                .into();
        }
        &[source] => source,
        &[first @ (Value::Int(_) | Value::Real(_)), second @ (Value::Int(_) | Value::Real(_))]
            if chosen(key).is_none() =>
        {
            return Ok(if beats(env, second, first, wanted)? { second } else { first });
        }
        _ => env.heap.add_tuple(values)?,
    };
    let best = match chosen(key) {
        Some(key) => extreme_by_key(env, source, key, wanted)?,
        None => ops::fold(env, source, Value::Unset, |env, best, item| {
            Ok(ControlFlow::Continue(if beats(env, item, best, wanted)? { item } else { best }))
        })?,
    };
    present(best).or(present(default)).ok_or_else(|| {
        let which = if wanted.is_lt() { "smallest" } else { "largest" };
        invalid(format!("There are no items, so none is the {which}"))
            .help("Check that it is not empty first.")
            .into()
    })
}

/// `Unset` until there is a candidate.
#[inline]
fn beats(env: &mut Env<'_>, value: Value, best: Value, wanted: Ordering) -> Outcome<bool> {
    present(best).map_or(Ok(true), |best| ops::is_ordered(env, value, best, wanted))
}

fn extreme_by_key(
    env: &mut Env<'_>,
    source: Value,
    key: Value,
    wanted: Ordering,
) -> Outcome<Value> {
    let start = |env: &mut Env<'_>| {
        Ok(Extremum {
            left: keyed(env, source, key)?.into_iter().rev().collect(),
            best: [Value::Unset; 2],
        })
    };
    env.resumable(start, |env, contest| {
        while let Some(&[key, item]) = contest.left.last() {
            if env.step(|env| beats(env, key, contest.best[0], wanted))? {
                contest.best = [key, item];
            }
            contest.left.pop();
        }
        Ok(contest.best[1])
    })
}

/// A search among keys and their items, last first.
struct Extremum {
    left: Vec<[Value; 2]>,
    best: [Value; 2],
}

impl Progress for Extremum {
    fn values(&self) -> Vec<Value> {
        [self.left.as_flattened(), &self.best].concat()
    }
}

/// What a function gives for each item, with that item.
fn keyed(env: &mut Env<'_>, source: Value, function: Value) -> Outcome<Vec<[Value; 2]>> {
    let items = ops::collect(env, source)?;
    expect_function(env, function)?;
    let keys = env.call_each(|env| {
        env.heap.reserve_each::<[Value; 5]>(items.len())?;
        Ok(items.iter().map(|&item| vec![function, item]).collect())
    })?;
    if keys.len() != items.len() {
        let (function, before, after) = (env.brief(function), keys.len(), items.len());
        let message =
            format!("Calling {function} changed the number of items from {before} to {after}");
        return invalid(message).into();
    }
    env.heap.reserve_each::<Value>(4 * items.len())?;
    Ok(keys.iter().zip(items).map(|(&key, item)| [key, item]).collect())
}

pub(super) fn sort(env: &mut Env<'_>, value: Value, key: Value, reverse: Value) -> Outcome<()> {
    let list = env.list(value)?;
    if let Value::List(sorted) = sorted(env, value, key, reverse)? {
        env.heap[list].items = std::mem::take(&mut env.heap[sorted].items);
    }
    Ok(())
}

pub(super) fn sorted(
    env: &mut Env<'_>,
    source: Value,
    key: Value,
    reverse: Value,
) -> Outcome<Value> {
    let is_reversed = present(reverse).map_or(Ok(false), |flag| ops::truth(env, flag))?;
    match chosen(key) {
        Some(key) => sort_rows(env, is_reversed, |env| keyed(env, source, key)),
        None => sort_rows(env, is_reversed, |env| {
            let items = ops::collect(env, source)?;
            env.heap.reserve_each::<Value>(items.len())?;
            Ok(items.into_iter().map(|item| [item]).collect())
        }),
    }
}

/// A list of the last values of some rows, in the order of their first values.
fn sort_rows<const N: usize>(
    env: &mut Env<'_>,
    is_reversed: bool,
    rows: impl FnOnce(&mut Env<'_>) -> Outcome<Vec<[Value; N]>>,
) -> Outcome<Value> {
    env.resumable(
        |env| rows(env).map(MergeSort::new),
        |env, sort| {
            sort.run(|one, other| {
                let (less, more) =
                    if is_reversed { (other[0], one[0]) } else { (one[0], other[0]) };
                env.step(|env| ops::is_ordered(env, less, more, Ordering::Less))
            })?;
            let items = std::mem::take(&mut sort.items).into_iter().map(|row| row[N - 1]).collect();
            Ok(env.heap.add_list(ListKind::Plain, items))
        },
    )
}

/// A stable sort that no inconsistent order can upset. A comparison can stop it, and it then goes
/// on with that same comparison.
struct MergeSort<T> {
    items: Vec<T>,
    /// The length of the runs that are being merged, and where the present pair of them starts.
    run: usize,
    start: usize,
    /// What is still to be merged of the left run, last first, and where that of the right begins.
    left: Vec<T>,
    right: usize,
}

impl<const N: usize> Progress for MergeSort<[Value; N]> {
    fn values(&self) -> Vec<Value> {
        [self.items.as_flattened(), self.left.as_flattened()].concat()
    }
}

impl<T: Copy> MergeSort<T> {
    fn new(items: Vec<T>) -> Self {
        MergeSort { items, run: 1, start: 0, left: Vec::new(), right: 0 }
    }

    fn run(&mut self, mut precedes: impl FnMut(T, T) -> Outcome<bool>) -> Outcome<()> {
        let MergeSort { items, run, start, left, right } = self;
        while *run < items.len() {
            let (middle, end) = (*start + *run, items.len().min(*start + 2 * *run));
            if middle >= end {
                (*run, *start) = (2 * *run, 0);
                continue;
            }
            if left.is_empty() && precedes(items[middle], items[middle - 1])? {
                left.extend(items[*start..middle].iter().rev());
                *right = middle;
            }
            while let Some(&item) = left.last() {
                let filled = *right - left.len();
                if *right < end && precedes(items[*right], item)? {
                    items[filled] = items[*right];
                    *right += 1;
                } else {
                    items[filled] = item;
                    left.pop();
                }
            }
            *start = end;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fault::Fault;

    #[test]
    fn sorting_is_stable_though_interrupted_and_loses_nothing_to_a_wild_order() {
        let mut random = fastrand::Rng::with_seed(4);
        for length in 0..100 {
            let items: Vec<(u8, usize)> = (0..length).map(|at| (random.u8(..9), at)).collect();
            let mut expected = items.clone();
            expected.sort();
            let (mut sort, mut wild) = (MergeSort::new(items.clone()), MergeSort::new(items));
            let mut interrupted = |one: (u8, usize), other: (u8, usize)| match random.bool() {
                true => Err(Fault::NeedsMemory.into()),
                false => Ok(one.0 < other.0),
            };
            while sort.run(&mut interrupted).is_err() {}
            assert_eq!(sort.items, expected);
            wild.run(|_, _| Ok(random.bool())).unwrap();
            wild.items.sort();
            assert_eq!(wild.items, expected);
        }
    }
}
