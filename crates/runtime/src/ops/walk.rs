//! Iterating over the items of a container.

use std::ops::ControlFlow;

use pseudo_source::Code;
use pseudo_source::wording::count;

use crate::env::{Env, Progress};
use crate::fault::{Failure, Outcome};
use crate::heap::{Cursor, Heap, List, ListKind, Range};
use crate::value::{Value, View};

pub(super) fn range_length(range: Range) -> u64 {
    let is_empty =
        if range.step > 0 { range.start >= range.stop } else { range.start <= range.stop };
    if is_empty { 0 } else { range.start.abs_diff(range.stop).div_ceil(range.step.unsigned_abs()) }
}

/// The position is within the range, so the true result fits even if a step on the way does not.
pub(super) fn range_item(range: Range, position: u64) -> Value {
    Value::Int(range.start.wrapping_add(range.step.wrapping_mul(position as i64)))
}

/// The number of items, if the value is a container that tells it.
#[inline]
pub(crate) fn length_of(heap: &Heap, value: Value) -> Option<u64> {
    let length = match value {
        Value::List(list) => heap[list].items.len(),
        Value::Array(array) => heap[array].elements.len(),
        Value::Map(table) | Value::Set(table) | Value::View(table, _) => heap[table].len(),
        Value::Range(range) => return Some(range_length(heap[range])),
        _ => heap.text_length(value)?,
    };
    Some(length as u64)
}

/// A walk that cannot call back. The items of an iterator or an object are all taken at its start.
pub(crate) struct Walk {
    source: Value,
    position: usize,
    /// How many items there were at the start.
    pub(crate) length: usize,
}

impl Walk {
    pub(crate) fn over(env: &mut Env<'_>, mut source: Value) -> Outcome<Walk> {
        if let Value::Iterator(..) | Value::Instance(_) = source {
            source = drain(env, source)?;
        }
        Ok(Walk { source, position: 0, length: Cursor::over(env, source)?.length })
    }

    #[inline]
    pub(crate) fn next(&mut self, env: &mut Env<'_>) -> Outcome<Option<Value>> {
        env.work(1)?;
        item_from(env.heap, self.source, &mut self.position)
    }
}

#[inline]
pub(super) fn item_from(
    heap: &mut Heap,
    source: Value,
    position: &mut usize,
) -> Outcome<Option<Value>> {
    let mut at = *position;
    let item = match source {
        Value::List(list) => heap[list].items.get(at).copied(),
        Value::Array(array) => heap[array].elements.get(at),
        Value::Range(range) => {
            ((at as u64) < range_length(heap[range])).then(|| range_item(heap[range], at as u64))
        }
        Value::Map(table) | Value::Set(table) | Value::View(table, _) => {
            let Some((found, &entry)) = heap[table].next_from(at) else { return Ok(None) };
            at = found;
            Some(match source {
                Value::View(_, View::Values) => entry.value,
                Value::View(_, View::Items) => heap.add_tuple(&[entry.key, entry.value])?,
                _ => entry.key,
            })
        }
        _ => heap.character_at(source, at).map(Value::Char),
    };
    *position = at.saturating_add(1);
    Ok(item)
}

/// All the items, as a [`Walk`] finds them.
pub(crate) fn collect(env: &mut Env<'_>, source: Value) -> Outcome<Vec<Value>> {
    let mut walk = Walk::over(env, source)?;
    env.heap.hold(walk.length.saturating_mul(size_of::<Value>()))?;
    let mut items = Vec::with_capacity(walk.length);
    while let Some(item) = walk.next(env)? {
        items.push(item);
    }
    Ok(items)
}

struct Fold {
    cursor: Cursor,
    /// The one that has been taken, and not yet visited.
    item: Option<Value>,
    total: Value,
}

impl Progress for Fold {
    fn values(&self) -> Vec<Value> {
        [self.cursor.source, self.total].into_iter().chain(self.item).collect()
    }
}

/// Combines a total with each item in turn, taking no more of them than it visits. A visit may call
/// back, and is not repeated once it has succeeded.
#[inline]
pub(crate) fn fold(
    env: &mut Env<'_>,
    source: Value,
    total: Value,
    mut visit: impl FnMut(&mut Env<'_>, Value, Value) -> Outcome<ControlFlow<Value, Value>>,
) -> Outcome<Value> {
    let start =
        |env: &mut Env<'_>| Ok(Fold { cursor: Cursor::over(env, source)?, item: None, total });
    env.resumable(start, |env, fold| {
        loop {
            if fold.item.is_none() {
                fold.item = env.step(|env| fold.cursor.next(env))?;
            }
            let Some(item) = fold.item else { return Ok(fold.total) };
            match env.step(|env| visit(env, fold.total, item))? {
                ControlFlow::Continue(total) => (fold.item, fold.total) = (None, total),
                ControlFlow::Break(result) => return Ok(result),
            }
        }
    })
}

/// Whether an item passes a test, as [`fold`] finds them.
#[inline]
pub(crate) fn any_item(
    env: &mut Env<'_>,
    source: Value,
    mut test: impl FnMut(&mut Env<'_>, Value) -> Outcome<bool>,
) -> Outcome<bool> {
    let found = fold(env, source, Value::Null, |env, nothing, item| {
        Ok(match test(env, item)? {
            true => ControlFlow::Break(Value::Bool(true)),
            false => ControlFlow::Continue(nothing),
        })
    })?;
    Ok(matches!(found, Value::Bool(true)))
}

/// Visits every item, as [`fold`] finds them.
#[inline]
pub(crate) fn each_item(
    env: &mut Env<'_>,
    source: Value,
    mut visit: impl FnMut(&mut Env<'_>, Value) -> Outcome<()>,
) -> Outcome<()> {
    any_item(env, source, |env, item| visit(env, item).map(|()| false)).map(drop)
}

/// A new list of all the items.
fn drain(env: &mut Env<'_>, source: Value) -> Outcome<Value> {
    let empty = Value::List(env.heap.add(List { kind: ListKind::Plain, items: Vec::new() }));
    fold(env, source, empty, |env, items, item| {
        if let Value::List(list) = items {
            env.heap.grow_list(list, 1)?;
            env.heap[list].items.push(item);
        }
        Ok(ControlFlow::Continue(items))
    })
}

/// The items, which must be of the given number.
pub(crate) fn unpack(env: &mut Env<'_>, mut source: Value, wanted: usize) -> Outcome<Vec<Value>> {
    if let Value::Iterator(..) | Value::Instance(_) = source {
        source = drain(env, source)?;
    }
    let Some(length) = length_of(env.heap, source) else {
        return env.expected(&count(wanted, "value"), source).into();
    };
    if length != wanted as u64 {
        let (wanted, shown) = (count(wanted, "value"), env.brief(source));
        let message = format!("This needs {wanted}, but {shown} has {length}");
        return Failure::new(Code::InvalidSize, message).into();
    }
    collect(env, source)
}
