//! Changing lists, maps and sets, and combining sets.

use pseudo_source::Code;

use super::binding::{present, wrong_arguments};
use super::sequences::{absent, position_of};
use super::slices::from_start;
use crate::env::{Arguments, Env};
use crate::fault::{Failure, Outcome};
use crate::heap::{Handle, Table};
use crate::ops::{self, tables, vectors};
use crate::value::{Value, View};

/// Moving items along is far quicker than handling them.
const MOVES_PER_WORK: usize = 8;

#[inline]
pub(super) fn append(env: &mut Env<'_>, list: Value, item: Value) -> Outcome<()> {
    let list = env.list(list)?;
    env.heap.grow_list(list, 1)?;
    let item = vectors::admit(env, list, item)?;
    env.heap[list].items.push(item);
    Ok(())
}

pub(super) fn insert(env: &mut Env<'_>, list: Value, index: Value, item: Value) -> Outcome<()> {
    let (list, index) = (env.list(list)?, env.integer(index)?);
    let length = env.heap[list].items.len();
    let position = from_start(index, length as i64).clamp(0, length as i64) as usize;
    env.work((length - position) / MOVES_PER_WORK)?;
    env.heap.grow_list(list, 1)?;
    let item = vectors::admit(env, list, item)?;
    env.heap[list].items.insert(position, item);
    Ok(())
}

pub(super) fn pop(
    env: &mut Env<'_>,
    container: Value,
    which: Value,
    default: Value,
) -> Outcome<Value> {
    let nothing_to_pop = |code| {
        Failure::about(code, 0, "is empty, so there is nothing to take from it")
            .help("Check its length first.")
    };
    match (container, present(which), present(default)) {
        (Value::Map(map), Some(key), default) => tables::remove(env, map, key)?
            .or(default)
            .ok_or_else(|| tables::missing_key(env, map, key).into()),
        (Value::Map(_), None, _) => {
            wrong_arguments("This call is missing the key to remove".into()).into()
        }
        (Value::Set(set), None, None) => {
            let oldest = env.heap[set].next_from(0).map(|(position, _)| position);
            let entry = oldest.and_then(|position| env.heap[set].remove(position));
            entry.map(|entry| entry.key).ok_or_else(|| nothing_to_pop(Code::MissingKey).into())
        }
        (Value::Set(_), ..) | (_, _, Some(_)) => {
            wrong_arguments(format!("This call has too many {}s", env.conventions.words.argument))
                .into()
        }
        (_, None, None) => {
            let list = env.list(container)?;
            env.heap[list].items.pop().ok_or_else(|| nothing_to_pop(Code::IndexOutOfBounds).into())
        }
        (_, Some(index), None) => {
            let list = env.list(container)?;
            let length = env.heap[list].items.len();
            let position =
                ops::position_in(env, length as u64, index, env.conventions.words.item)? as usize;
            env.work((length - position) / MOVES_PER_WORK)?;
            Ok(env.heap[list].items.remove(position))
        }
    }
}

pub(super) fn remove(env: &mut Env<'_>, container: Value, item: Value) -> Outcome<()> {
    if let Value::Set(set) = container {
        return match tables::remove(env, set, item)? {
            Some(_) => Ok(()),
            None => Failure { code: Code::MissingKey, ..absent(env, container, item) }.into(),
        };
    }
    let list = env.list(container)?;
    let length = env.heap[list].items.len();
    let position =
        position_of(env, list, item, 0..length)?.ok_or_else(|| absent(env, container, item))?;
    // Comparing the items may have shortened the list.
    if position < length {
        env.work((length - position) / MOVES_PER_WORK)?;
        env.heap[list].items.remove(position);
    }
    Ok(())
}

pub(super) fn reverse(env: &mut Env<'_>, list: Value) -> Outcome<()> {
    let list = env.list(list)?;
    env.work(env.heap[list].items.len() / MOVES_PER_WORK)?;
    env.heap[list].items.reverse();
    Ok(())
}

pub(super) fn clear(env: &mut Env<'_>, container: Value) -> Outcome<()> {
    if let Value::Map(table) | Value::Set(table) = container {
        env.heap[table].clear();
    } else {
        let list = env.list(container)?;
        env.heap[list].items = Vec::new();
    }
    Ok(())
}

/// Adds the entries of a map, or some pairs, and then the named arguments. It is idempotent.
pub(super) fn update(
    env: &mut Env<'_>,
    map: Handle<Table>,
    source: Value,
    arguments: Arguments<'_>,
) -> Outcome<()> {
    present(source).map_or(Ok(()), |source| add_entries(env, map, source))?;
    for (name, value) in arguments.named() {
        let key = env.heap.add_text(&**name)?;
        tables::insert(env, map, key, value)?;
    }
    Ok(())
}

fn add_entries(env: &mut Env<'_>, map: Handle<Table>, source: Value) -> Outcome<()> {
    let pairs =
        if let Value::Map(other) = source { Value::View(other, View::Items) } else { source };
    ops::each_item(env, pairs, |env, pair| {
        let entry = ops::unpack(env, pair, 2)?;
        tables::insert(env, map, entry[0], entry[1])?;
        // Nothing is collected during an operation, so a view's pairs would fill the memory.
        if let (Value::View(_, View::Items), Value::List(pair)) = (pairs, pair) {
            env.heap.discard(pair);
        }
        Ok(())
    })
}

pub(super) fn set_default(
    env: &mut Env<'_>,
    map: Value,
    key: Value,
    default: Value,
) -> Outcome<Value> {
    let (map, default) = (env.map(map)?, present(default).unwrap_or(Value::Null));
    match tables::look_up(env, map, key)? {
        Some(value) => Ok(value),
        None => tables::insert(env, map, key, default).map(|()| default),
    }
}

fn as_set(env: &mut Env<'_>, source: Value) -> Outcome<Handle<Table>> {
    match source {
        Value::Set(table) | Value::Map(table) => Ok(table),
        _ => tables::gather(env, &[source], Value::Null),
    }
}

/// A new set of the members that are in all the others, or in none of them.
pub(super) fn sift(
    env: &mut Env<'_>,
    set: Value,
    others: &[Value],
    keeps_shared: bool,
) -> Outcome<Value> {
    let mut kept = env.set(set)?;
    for &other in others {
        let other = as_set(env, other)?;
        kept = tables::sift(env, kept, other, keeps_shared)?;
    }
    if others.is_empty() { ops::shallow_copy(env, set) } else { Ok(Value::Set(kept)) }
}

pub(super) fn union(env: &mut Env<'_>, set: Value, others: &[Value]) -> Outcome<Value> {
    env.set(set)?;
    tables::gather(env, &[&[set], others].concat(), Value::Null).map(Value::Set)
}

pub(super) fn symmetric_difference(env: &mut Env<'_>, set: Value, other: Value) -> Outcome<Value> {
    let (set, other) = (env.set(set)?, as_set(env, other)?);
    let (left, right) =
        (tables::sift(env, set, other, false)?, tables::sift(env, other, set, false)?);
    union(env, Value::Set(left), &[Value::Set(right)])
}

pub(super) fn is_disjoint(env: &mut Env<'_>, set: Value, other: Value) -> Outcome<Value> {
    let set = env.set(set)?;
    let is_shared = |env: &mut Env<'_>, item| Ok(tables::find(env, set, item)?.is_some());
    Ok(Value::Bool(!ops::any_item(env, other, is_shared)?))
}

pub(super) fn is_within(env: &mut Env<'_>, inner: Value, outer: Value) -> Outcome<Value> {
    let outer = as_set(env, outer)?;
    let is_outside = |env: &mut Env<'_>, item| Ok(tables::find(env, outer, item)?.is_none());
    Ok(Value::Bool(!ops::any_item(env, inner, is_outside)?))
}
