//! The intrinsics that give an iterator, or that stop part of the way through one.
//!
//! An iterator's items are all worked out when it is made.

use pseudo_ir::{BinaryOp, Intrinsic, Kind};

use super::binding::{chosen, invalid, present, wrong_arguments};
use crate::env::Env;
use crate::fault::Outcome;
use crate::heap::{List, ListKind};
use crate::ops::{self, Walk};
use crate::value::Value;

fn iterator(env: &mut Env<'_>, maker: Intrinsic, mut items: Vec<Value>) -> Value {
    items.reverse();
    Value::Iterator(env.heap.add(List { kind: ListKind::Plain, items }), maker)
}

pub(super) fn reversed(env: &mut Env<'_>, source: Value) -> Outcome<Value> {
    if matches!(source, Value::Set(_)) || ops::length_of(env.heap, source).is_none() {
        return env.expected("something with its items in order", source).into();
    }
    let items = ops::collect(env, source)?;
    Ok(Value::Iterator(env.heap.add(List { kind: ListKind::Plain, items }), Intrinsic::Reversed))
}

pub(super) fn enumerate(env: &mut Env<'_>, source: Value, start: Value) -> Outcome<Value> {
    let mut number = env.whole(present(start).unwrap_or(Value::Int(0)))?.value();
    let mut items = ops::collect(env, source)?;
    for item in &mut items {
        env.work(1)?;
        *item = env.heap.add_tuple(&[number, *item])?;
        number = ops::binary(env, BinaryOp::Add, number, Value::Int(1))?;
    }
    Ok(iterator(env, Intrinsic::Enumerate, items))
}

/// Makes something of the first items of all the sources, then of the second, as far as the shortest goes.
fn in_step<T>(
    env: &mut Env<'_>,
    sources: &[Value],
    mut make: impl FnMut(&mut Env<'_>, &[Value]) -> Outcome<T>,
) -> Outcome<Vec<T>> {
    let mut walks: Vec<Walk> =
        sources.iter().map(|&source| Walk::over(env, source)).collect::<Outcome<_>>()?;
    let length = walks.iter().map(|walk| walk.length).min().unwrap_or(0);
    env.heap.reserve(
        length.saturating_mul(size_of::<T>() + size_of_val(sources) + size_of::<[Value; 2]>()),
    )?;
    let (mut made, mut row) = (Vec::with_capacity(length), Vec::new());
    for _ in 0..length {
        row.clear();
        for walk in &mut walks {
            row.extend(walk.next(env)?);
        }
        made.push(make(env, &row)?);
    }
    Ok(made)
}

pub(super) fn zip(env: &mut Env<'_>, sources: &[Value]) -> Outcome<Value> {
    let rows = in_step(env, sources, |env, row| env.heap.add_tuple(row))?;
    Ok(iterator(env, Intrinsic::Zip, rows))
}

fn callable(env: &Env<'_>, function: Value) -> Outcome<()> {
    match env.heap.kind(function) {
        Kind::Function | Kind::Type => Ok(()),
        _ => env.expected_kind(Kind::Function, function).into(),
    }
}

/// What a function gives for each item.
pub(super) fn results_for<'a>(
    env: &mut Env<'a>,
    function: Value,
    items: &[Value],
) -> Outcome<&'a [Value]> {
    callable(env, function)?;
    let results = env.call_each(|env| {
        env.heap.reserve_each::<[Value; 5]>(items.len())?;
        Ok(items.iter().map(|&item| vec![function, item]).collect())
    })?;
    if results.len() != items.len() {
        let (function, before, after) = (env.brief(function), results.len(), items.len());
        return invalid(format!(
            "Calling {function} changed the number of items from {before} to {after}"
        ))
        .into();
    }
    Ok(results)
}

pub(super) fn map(env: &mut Env<'_>, function: Value, sources: &[Value]) -> Outcome<Value> {
    if sources.is_empty() {
        return wrong_arguments("This call is missing the items to give to the function".into())
            .into();
    }
    callable(env, function)?;
    let results =
        env.call_each(|env| in_step(env, sources, |_, row| Ok([&[function], row].concat())))?;
    env.heap.reserve_each::<Value>(results.len())?;
    Ok(iterator(env, Intrinsic::Map, results.to_vec()))
}

pub(super) fn filter(env: &mut Env<'_>, function: Value, source: Value) -> Outcome<Value> {
    let mut items = ops::collect(env, source)?;
    let verdicts =
        chosen(function).map(|function| results_for(env, function, &items)).transpose()?;
    let mut kept = 0;
    for position in 0..items.len() {
        env.work(1)?;
        if ops::truth(env, verdicts.unwrap_or(&items)[position])? {
            items[kept] = items[position];
            kept += 1;
        }
    }
    items.truncate(kept);
    items.shrink_to_fit();
    Ok(iterator(env, Intrinsic::Filter, items))
}

/// Whether any item has this truth. An iterator keeps the items after the first that has.
pub(super) fn has_one(env: &mut Env<'_>, source: Value, truth: bool) -> Outcome<bool> {
    let (stamp, mut position) = (ops::start_walk(env, source)?, 0);
    while let Some(item) = ops::next_item(env, source, &mut position, stamp)? {
        env.work(1)?;
        if ops::truth(env, item)? == truth {
            return Ok(true);
        }
    }
    Ok(false)
}
