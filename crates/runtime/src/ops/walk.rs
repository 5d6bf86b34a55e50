//! Going through the items of a container.

use pseudo_source::Code;
use pseudo_source::wording::count;

use crate::env::Env;
use crate::fault::{Failure, Outcome};
use crate::heap::{Heap, Range};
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

/// A walk that changes nothing, so that its instruction can be run again. When that has succeeded,
/// an iterator needs [`use_up`].
pub(crate) struct Walk {
    source: Value,
    position: usize,
    /// How many items there were at the start.
    pub(crate) length: usize,
}

impl Walk {
    pub(super) fn size(heap: &Heap, source: Value) -> Option<usize> {
        match source {
            Value::Iterator(list, _) => Some(heap[list].items.len()),
            _ => length_of(heap, source).map(|length| length.try_into().unwrap_or(usize::MAX)),
        }
    }

    pub(crate) fn over(env: &Env<'_>, source: Value) -> Outcome<Walk> {
        match Walk::size(env.heap, source) {
            Some(length) => Ok(Walk { source, position: 0, length }),
            None => env.expected("something that a loop can go through", source).into(),
        }
    }

    #[inline]
    pub(crate) fn next(&mut self, env: &mut Env<'_>) -> Outcome<Option<Value>> {
        env.work(1)?;
        item_from(env.heap, self.source, &mut self.position)
    }
}

#[inline]
fn item_from(heap: &mut Heap, source: Value, position: &mut usize) -> Outcome<Option<Value>> {
    let mut at = *position;
    let item = match source {
        Value::List(list) => heap[list].items.get(at).copied(),
        Value::Iterator(list, _) => heap[list].items.iter().nth_back(at).copied(),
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

/// Empties an iterator, and leaves anything else alone.
pub(crate) fn use_up(heap: &mut Heap, source: Value) {
    if let Value::Iterator(list, _) = source {
        heap[list].items = Vec::new();
    }
}

/// Checks that a loop can go through a value, and gives the stamp that [`next_item`] takes.
pub(crate) fn start_walk(env: &mut Env<'_>, source: Value) -> Outcome<i64> {
    Ok(Walk::over(env, source)?.length as i64)
}

pub(crate) fn next_item(
    env: &mut Env<'_>,
    source: Value,
    position: &mut usize,
    stamp: i64,
) -> Outcome<Option<Value>> {
    match source {
        Value::Iterator(list, _) => Ok(env.heap[list].items.pop()),
        Value::Map(table) | Value::Set(table) | Value::View(table, _)
            if env.heap[table].len() as i64 != stamp =>
        {
            let (kind, size) = (env.kind_name(source), env.heap[table].len());
            let message =
                format!("This {kind} changed size from {stamp} to {size} during the loop");
            Failure::new(Code::InvalidValue, message)
                .help("Go through a copy, or make the changes after the loop.")
                .into()
        }
        _ => item_from(env.heap, source, position),
    }
}

/// The items, of which there must be so many.
pub(crate) fn unpack(env: &mut Env<'_>, source: Value, wanted: usize) -> Outcome<Vec<Value>> {
    let Some(length) = Walk::size(env.heap, source) else {
        return env.expected(&count(wanted, "value"), source).into();
    };
    if length != wanted {
        let (wanted, shown) = (count(wanted, "value"), env.brief(source));
        let message = format!("This needs {wanted}, but {shown} has {length}");
        return Failure::new(Code::InvalidSize, message).into();
    }
    let items = collect(env, source)?;
    use_up(env.heap, source);
    Ok(items)
}
