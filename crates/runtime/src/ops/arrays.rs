//! Making arrays, and assigning whole arrays and records.

use pseudo_ir::{Bounds, Kind, Type};
use pseudo_source::Code;
use pseudo_source::wording::{count, with_article};

use super::cast::fit_part;
use super::copy::{copy_value, is_held_by_value};
use super::describe::size_in_words;
use super::set_element;
use crate::env::Env;
use crate::fault::{Failure, Fault, Outcome};
use crate::heap::{Array, Elements, Handle, Instance};
use crate::value::Value;

/// `bounds` holds the lowest and then the highest index of each dimension.
pub(crate) fn new_array(
    env: &mut Env<'_>,
    element: &Type,
    bounds: &[Value],
    may_be_empty: bool,
    items: &[Value],
    fill: Value,
) -> Outcome<Value> {
    let pairs = bounds.as_chunks().0.iter();
    let bounds: Vec<Bounds> = pairs
        .map(|&[low, high]| dimension(env, low, high, may_be_empty))
        .collect::<Outcome<_>>()?;
    let size = bounds.iter().fold(1u64, |size, bounds| size.saturating_mul(bounds.length()));
    let size = u32::try_from(size).map_err(|_| Fault::NeedsMemory)? as usize;
    if items.len() > size {
        let (items, array) = (count(items.len(), "value"), env.a(Kind::Array));
        let message = format!("{items} cannot fit in {array} of {}", size_in_words(&bounds));
        return Failure::new(Code::InvalidSize, message).into();
    }
    // A fill that is never used must not decide how the elements are stored.
    let fill = items.first().copied().filter(|_| items.len() == size).unwrap_or(fill);
    let fill = fit_part(env, element, fill)?;
    env.heap.reserve(size.saturating_mul(Elements::size_when_filled(element, fill)))?;
    env.work(size)?;
    let elements = Elements::filled(element, fill, size);
    let array = env.heap.add(Array::new(element.clone(), bounds, elements));
    for (offset, &item) in items.iter().enumerate() {
        set_element(env, array, offset, item)?;
    }
    if is_held_by_value(env.heap, env.image, fill) {
        for offset in items.len()..size {
            let copy = copy_value(env, fill)?;
            env.heap.set_element(array, offset, copy)?;
        }
    }
    Ok(Value::Array(array))
}

fn dimension(env: &Env<'_>, low: Value, high: Value, may_be_empty: bool) -> Outcome<Bounds> {
    let (low, high) = (env.integer(low)?, env.integer(high)?);
    let size = i128::from(high) - i128::from(low) + 1;
    let message = match size {
        1.. => return Ok(Bounds { low, high }),
        0 if may_be_empty => return Ok(Bounds { low, high }),
        _ if may_be_empty => format!("Cannot make {} of {size} elements", env.a(Kind::Array)),
        _ => format!("The upper bound {high} is below the lower bound {low}"),
    };
    Failure::new(Code::InvalidSize, message).into()
}

/// Copies an array or a record into another, part by part. It is idempotent.
pub(crate) fn overwrite(env: &mut Env<'_>, target: Value, source: Value) -> Outcome<()> {
    let (mut pair, mut pending) = ((target, source), Vec::new());
    loop {
        match pair {
            (Value::Array(target), Value::Array(source)) => {
                overwrite_array(env, target, source, &mut pending)?
            }
            (Value::Instance(target), Value::Instance(source))
                if env.heap[target].class == env.heap[source].class =>
            {
                overwrite_record(env, target, source, &mut pending)?;
            }
            (target, source) => {
                return env.expected(&with_article(&env.kind_name(target)), source).into();
            }
        }
        env.heap.reserve_each::<(Value, Value)>(pending.len())?;
        let Some(next) = pending.pop() else { return Ok(()) };
        pair = next;
    }
}

type Pending = Vec<(Value, Value)>;

/// What a part should now hold. If that is the same array or record, it is copied later.
#[inline]
fn new_part(env: &mut Env<'_>, old: Value, new: Value, pending: &mut Pending) -> Outcome<Value> {
    if !is_held_by_value(env.heap, env.image, new) {
        Ok(new)
    } else if is_held_by_value(env.heap, env.image, old) {
        pending.push((old, new));
        Ok(old)
    } else {
        copy_value(env, new)
    }
}

fn overwrite_record(
    env: &mut Env<'_>,
    target: Handle<Instance>,
    source: Handle<Instance>,
    pending: &mut Pending,
) -> Outcome<()> {
    let fields = env.heap.fields(source);
    let count = fields.len();
    if !fields.iter().any(|&field| is_held_by_value(env.heap, env.image, field)) {
        env.heap.copy_fields(target, source);
        return env.work(count);
    }
    for slot in 0..count.min(env.heap.fields(target).len()) {
        let (old, new) = (env.heap.fields(target)[slot], env.heap.fields(source)[slot]);
        let part = new_part(env, old, new, pending)?;
        env.heap.fields_mut(target)[slot] = part;
    }
    env.work(count)
}

fn overwrite_array(
    env: &mut Env<'_>,
    target: Handle<Array>,
    source: Handle<Array>,
    pending: &mut Pending,
) -> Outcome<()> {
    let (to, from) = (&env.heap[target], &env.heap[source]);
    if !to.has_lengths_of(from) {
        let (array, from, to) =
            (env.a(Kind::Array), size_in_words(from.bounds()), size_in_words(to.bounds()));
        let message = format!("Cannot copy {array} of {from} into one of {to}");
        return Failure::new(Code::InvalidSize, message).into();
    }
    let size = to.elements.len();
    if to.element_type() == from.element_type() && env.heap.copy_untagged(target, source) {
        return env.work(size);
    }
    for offset in 0..size {
        let part = |array: Handle<Array>| env.heap[array].elements.get(offset).unwrap_or_default();
        let (old, new) = (part(target), part(source));
        let part = new_part(env, old, new, pending)?;
        set_element(env, target, offset, part)?;
        env.work(1)?;
    }
    Ok(())
}
