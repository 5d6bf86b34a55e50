//! Copies of values, from the shallowest to the deepest.

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::compare::Identity;
use crate::env::Env;
use crate::fault::Outcome;
use crate::heap::{Elements, Handle, Heap, Instance, List, Object};
use crate::image::Image;
use crate::value::Value;

/// A new container or object with the same parts. Anything else is itself.
pub(crate) fn shallow_copy(env: &mut Env<'_>, value: Value) -> Outcome<Value> {
    /// The room for an object of any kind, apart from what it owns.
    const SLOT: usize = 96;
    let bytes = match value {
        Value::Array(array) => env.heap[array].owned_bytes(),
        Value::List(list) => size_of_val(&env.heap[list].items[..]),
        Value::Map(table) | Value::Set(table) => env.heap[table].owned_bytes(),
        Value::Instance(instance) => return copy_instance(env, instance),
        _ => return Ok(value),
    };
    env.heap.reserve(SLOT + bytes)?;
    env.work(1 + bytes / size_of::<Value>())?;
    let heap = &mut *env.heap;
    Ok(match value {
        Value::Array(array) => Value::Array(heap.add(heap[array].copy())),
        Value::List(list) => {
            let List { kind, items } = &heap[list];
            heap.add_list(*kind, items.clone())
        }
        Value::Map(table) => {
            let mut copy = heap[table].clone();
            copy.is_constant = false;
            Value::Map(heap.add(copy))
        }
        Value::Set(table) => Value::Set(heap.add(heap[table].clone())),
        _ => value,
    })
}

fn copy_instance(env: &mut Env<'_>, instance: Handle<Instance>) -> Outcome<Value> {
    let count = env.heap.fields(instance).len();
    env.heap.reserve_each::<Value>(Instance::cells(count))?;
    env.work(1 + count)?;
    Ok(Value::Instance(env.heap.copy_instance(instance, count)))
}

/// Whether a value is part of whatever holds it.
#[inline]
pub(crate) fn is_held_by_value(heap: &Heap, image: &Image, value: Value) -> bool {
    match value {
        Value::Instance(instance) => image.class(heap[instance].class).is_record,
        _ => matches!(value, Value::Array(_)),
    }
}

/// Copies arrays and records, and those inside them.
pub(crate) fn copy_value(env: &mut Env<'_>, value: Value) -> Outcome<Value> {
    if !is_held_by_value(env.heap, env.image, value) {
        return Ok(value);
    }
    let copy = shallow_copy(env, value)?;
    replace_parts(env, copy, |env, part, unfinished| {
        if !is_held_by_value(env.heap, env.image, part) {
            return Ok(None);
        }
        let copy = shallow_copy(env, part)?;
        unfinished.push(copy);
        Ok(Some(copy))
    })?;
    Ok(copy)
}

/// Copies every container and object that can be reached, apart from keys. What was shared or
/// cyclic is so in the copy.
pub(crate) fn deep_copy(env: &mut Env<'_>, value: Value) -> Outcome<Value> {
    use Value::*;
    let has_parts = |value| matches!(value, Array(_) | List(_) | Map(_) | Set(_) | Instance(_));
    copy_graph(env, value, has_parts, shallow_copy)
}

/// Copies arrays and maps, and those inside them, as ones that cannot be changed.
pub(crate) fn constant_copy(env: &mut Env<'_>, value: Value) -> Outcome<Value> {
    let has_parts = |value| matches!(value, Value::Array(_) | Value::Map(_));
    copy_graph(env, value, has_parts, |env, value| {
        let copy = shallow_copy(env, value)?;
        match copy {
            Value::Array(array) => env.heap[array].make_constant(),
            Value::Map(map) => env.heap[map].is_constant = true,
            _ => {}
        }
        Ok(copy)
    })
}

fn copy_graph(
    env: &mut Env<'_>,
    value: Value,
    has_parts: impl Fn(Value) -> bool,
    copy_one: impl Fn(&mut Env<'_>, Value) -> Outcome<Value>,
) -> Outcome<Value> {
    if !has_parts(value) {
        return Ok(value);
    }
    let whole = copy_one(env, value)?;
    let mut copies = HashMap::<Identity, Value, FixedState>::default();
    replace_parts(env, whole, |env, part, unfinished| {
        if !has_parts(part) {
            return Ok(None);
        }
        let identity = Identity::of(part);
        if identity == Identity::of(value) {
            return Ok(Some(whole));
        }
        if let Some(&copy) = copies.get(&identity) {
            return Ok(Some(copy));
        }
        env.heap.reserve_each::<(Identity, Value)>(2 * copies.len())?;
        let copy = copy_one(env, part)?;
        copies.insert(identity, copy);
        unfinished.push(copy);
        Ok(Some(copy))
    })?;
    Ok(whole)
}

/// Offers each part of a container for replacement, and then of each container that this queues.
fn replace_parts(
    env: &mut Env<'_>,
    mut container: Value,
    mut replacement: impl FnMut(&mut Env<'_>, Value, &mut Vec<Value>) -> Outcome<Option<Value>>,
) -> Outcome<()> {
    let mut unfinished = Vec::new();
    loop {
        let mut from = 0;
        while let Some((position, part)) = part_from(env.heap, container, from) {
            if let Some(new) = replacement(env, part, &mut unfinished)? {
                set_part(env.heap, container, position, new);
            }
            from = position + 1;
        }
        let Some(next) = unfinished.pop() else { return Ok(()) };
        container = next;
    }
}

/// The first part at or after a position, unless none can be a container.
#[inline]
fn part_from(heap: &Heap, container: Value, position: usize) -> Option<(usize, Value)> {
    let parts: &[Value] = match container {
        Value::Map(map) => {
            return heap[map].next_from(position).map(|(found, entry)| (found, entry.value));
        }
        Value::List(list) => &heap[list].items,
        Value::Instance(instance) => heap.fields(instance),
        Value::Array(array) if let Elements::Values(values) = &heap[array].elements => values,
        _ => return None,
    };
    Some((position, *parts.get(position)?))
}

/// The position is one that [`part_from`] gave.
fn set_part(heap: &mut Heap, container: Value, position: usize, part: Value) {
    match container {
        Value::Map(map) => heap[map].set_value(position, part),
        Value::List(list) => heap[list].items[position] = part,
        Value::Instance(instance) => heap.fields_mut(instance)[position] = part,
        Value::Array(array) => _ = heap[array].elements.try_set(position, part),
        _ => {}
    }
}
