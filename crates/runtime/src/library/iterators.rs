//! The intrinsics that give an iterator, or that stop part of the way through one.

use pseudo_ir::{Intrinsic, Kind, Special};

use super::binding::{invalid, present, wrong_arguments};
use super::convert::{is_callable, to_list};
use crate::env::Env;
use crate::fault::Outcome;
use crate::heap::{Cursor, ListKind};
use crate::ops::{self, special};
use crate::value::Value;

fn stream(
    env: &mut Env<'_>,
    maker: Intrinsic,
    sources: &[Value],
    operand: Value,
) -> Outcome<Value> {
    let cursors =
        sources.iter().map(|&source| Cursor::over(env, source)).collect::<Outcome<_>>()?;
    Ok(ops::new_stream(env, maker, cursors, operand))
}

pub(super) fn iterate(env: &mut Env<'_>, source: Value) -> Outcome<Value> {
    match source {
        Value::Iterator(..) => Ok(source),
        _ => stream(env, Intrinsic::Iterate, &[source], Value::Null),
    }
}

pub(super) fn next(env: &mut Env<'_>, iterator: Value, default: Value) -> Outcome<Value> {
    let Value::Iterator(stream, maker) = iterator else {
        return env
            .expected("an iterator", iterator)
            .help("Make one with `iter(...)` first.")
            .into();
    };
    ops::advance(env, stream, maker)?.or(present(default)).ok_or_else(|| {
        invalid("This iterator has no more items")
            .help("Give a second argument, to be the result when there are none.")
            .into()
    })
}

pub(super) fn reversed(env: &mut Env<'_>, source: Value) -> Outcome<Value> {
    let source = match source {
        Value::Map(_) | Value::View(..) | Value::Text(_) => to_list(env, source, ListKind::Plain)?,
        _ => source,
    };
    let length = match special::call(env, Special::Intrinsic(Intrinsic::Length), &[source])? {
        Some(Value::Int(length)) if special::has(env, source, Special::GetItem) => {
            Some(length as u64)
        }
        _ => ops::length_of(env.heap, source).filter(|_| !matches!(source, Value::Set(_))),
    };
    let Some(length) = length.and_then(|length| usize::try_from(length).ok()) else {
        return env.expected("something with its items in order", source).into();
    };
    let end = Cursor { source, position: length, length };
    Ok(ops::new_stream(env, Intrinsic::Reversed, vec![end], Value::Null))
}

pub(super) fn enumerate(env: &mut Env<'_>, source: Value, start: Value) -> Outcome<Value> {
    let first = env.whole(present(start).unwrap_or(Value::Int(0)))?.value();
    stream(env, Intrinsic::Enumerate, &[source], first)
}

pub(super) fn zip(env: &mut Env<'_>, sources: &[Value]) -> Outcome<Value> {
    stream(env, Intrinsic::Zip, sources, Value::Null)
}

pub(super) fn expect_function(env: &Env<'_>, function: Value) -> Outcome<()> {
    if is_callable(env, function) {
        Ok(())
    } else {
        env.expected_kind(Kind::Function, function).into()
    }
}

pub(super) fn map(env: &mut Env<'_>, function: Value, sources: &[Value]) -> Outcome<Value> {
    if sources.is_empty() {
        return wrong_arguments("This call is missing the items to give to the function".into())
            .into();
    }
    expect_function(env, function)?;
    stream(env, Intrinsic::Map, sources, function)
}

pub(super) fn filter(env: &mut Env<'_>, function: Value, source: Value) -> Outcome<Value> {
    if !matches!(function, Value::Null) {
        expect_function(env, function)?;
    }
    stream(env, Intrinsic::Filter, &[source], function)
}

/// Whether any item has this truth. An iterator keeps the items after the first that has.
pub(super) fn has_one(env: &mut Env<'_>, source: Value, truth: bool) -> Outcome<bool> {
    ops::any_item(env, source, |env, item| Ok(ops::truth(env, item)? == truth))
}
