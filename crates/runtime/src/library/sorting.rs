//! Putting items in order, and finding the least or the greatest.

use std::cmp::Ordering;

use super::binding::{chosen, invalid, present, wrong_arguments};
use super::iterators::results_for;
use crate::env::Env;
use crate::fault::Outcome;
use crate::ops::{self, Walk};
use crate::value::Value;

/// The first of the items that no other is beyond, in the direction of `wanted`.
pub(super) fn extreme(
    env: &mut Env<'_>,
    values: &[Value],
    key: Value,
    default: Value,
    wanted: Ordering,
) -> Outcome<Value> {
    let mut best: Option<(Value, Value)> = None;
    let mut consider = |env: &mut Env<'_>, key, item| {
        match best {
            Some((best_key, _)) if ops::order(env, key, best_key)? != wanted => {}
            _ => best = Some((key, item)),
        }
        Outcome::Ok(())
    };
    match (values, chosen(key)) {
        ([], _) => {
            return wrong_arguments("This call is missing the values to choose from".into()).into();
        }
        ([_, _, ..], _) if present(default).is_some() => {
            return wrong_arguments("A `default` goes only with one container of values".into())
                .into();
        }
        (&[source], None) => {
            let mut walk = Walk::over(env, source)?;
            while let Some(item) = walk.next(env)? {
                consider(env, item, item)?;
            }
        }
        (_, key) => {
            let items = if let &[source] = values { &ops::collect(env, source)? } else { values };
            let keys = key.map_or(Ok(items), |key| results_for(env, key, items))?;
            keys.iter().zip(items).try_for_each(|(&key, &item)| consider(env, key, item))?;
        }
    }
    best.map(|(_, item)| item).or(present(default)).ok_or_else(|| {
        let which = if wanted.is_lt() { "smallest" } else { "largest" };
        invalid(format!("There are no items, so none is the {which}"))
            .help("Check that it is not empty first.")
            .into()
    })
}

pub(super) fn sort(env: &mut Env<'_>, value: Value, key: Value, reverse: Value) -> Outcome<()> {
    let list = env.list(value)?;
    let items = sorted(env, value, key, reverse)?;
    env.heap[list].items = items;
    Ok(())
}

pub(super) fn sorted(
    env: &mut Env<'_>,
    source: Value,
    key: Value,
    reverse: Value,
) -> Outcome<Vec<Value>> {
    let is_reversed = present(reverse).map_or(Ok(false), |flag| ops::truth(env, flag))?;
    let wanted = if is_reversed { Ordering::Greater } else { Ordering::Less };
    let mut items = ops::collect(env, source)?;
    let Some(key) = chosen(key) else {
        env.heap.reserve_each::<Value>(items.len())?;
        merge_sort(&mut items, &mut |one, other| Ok(ops::order(env, one, other)? == wanted))?;
        return Ok(items);
    };
    let keys = results_for(env, key, &items)?;
    env.heap.reserve_each::<Value>(3 * items.len())?;
    let mut pairs: Vec<(Value, Value)> = keys.iter().copied().zip(items).collect();
    merge_sort(&mut pairs, &mut |one, other| Ok(ops::order(env, one.0, other.0)? == wanted))?;
    Ok(pairs.iter().map(|&(_, item)| item).collect())
}

/// A stable sort that a comparison can stop, and that no inconsistent order can upset.
fn merge_sort<T: Copy>(
    items: &mut [T],
    precedes: &mut impl FnMut(T, T) -> Outcome<bool>,
) -> Outcome<()> {
    let (mut run, mut left) = (1, Vec::new());
    while run < items.len() {
        for pair in items.chunks_mut(2 * run).filter(|pair| pair.len() > run) {
            if !precedes(pair[run], pair[run - 1])? {
                continue;
            }
            left.clear();
            left.extend_from_slice(&pair[..run]);
            let (mut right, mut filled) = (run, 0);
            for &item in &left {
                while right < pair.len() && precedes(pair[right], item)? {
                    pair[filled] = pair[right];
                    (right, filled) = (right + 1, filled + 1);
                }
                pair[filled] = item;
                filled += 1;
            }
        }
        run *= 2;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sorting_is_stable_and_loses_nothing_to_a_wild_order() {
        let mut random = fastrand::Rng::with_seed(4);
        for length in 0..100 {
            let mut items: Vec<(u8, usize)> = (0..length).map(|at| (random.u8(..9), at)).collect();
            let (mut expected, mut shuffled) = (items.clone(), items.clone());
            expected.sort();
            merge_sort(&mut items, &mut |one, other| Ok(one.0 < other.0)).unwrap();
            assert_eq!(items, expected);
            merge_sort(&mut shuffled, &mut |_, _| Ok(random.bool())).unwrap();
            shuffled.sort();
            assert_eq!(shuffled, expected);
        }
    }
}
