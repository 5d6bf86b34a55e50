//! The usual cases of operations, for the fast loop. `None` leaves the case to the general path,
//! and nothing has then been changed.

use std::cmp::Ordering;

use pseudo_ir::{Conventions, Indexes, Intrinsic, Kind};

use super::cursor::copied;
use crate::bytecode::FastCast;
use crate::heap::{Handle, Heap, List, ListKind, Table};
use crate::image::Image;
use crate::ops::special::overrides_equality;
use crate::value::Value;

/// Two numbers as reals, if at least one is a real. An integer must convert exactly.
#[inline(always)]
pub(super) fn reals(left: &Value, right: &Value) -> Option<(f64, f64)> {
    if let (&Value::Real(left), &Value::Real(right)) = (left, right) {
        return Some((left, right));
    }
    std::hint::cold_path();
    match (left, right) {
        (&Value::Real(left), &Value::Int(right)) => Some((left, exactly(right)?)),
        (&Value::Int(left), &Value::Real(right)) => Some((exactly(left)?, right)),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn exactly(integer: i64) -> Option<f64> {
    (integer.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS).then_some(integer as f64)
}

/// `is_finite` would move the number to an integer register, which is slower than a multiplication.
#[inline(always)]
pub(super) fn finite(real: f64) -> Option<Value> {
    (!(real * 0.0).is_nan()).then_some(Value::Real(real))
}

/// A real that is a whole number from 0 up, as an integer.
#[inline(always)]
fn natural(real: f64) -> Option<u32> {
    let whole = real as u32;
    (f64::from(whole) == real).then_some(whole)
}

#[inline(always)]
pub(super) fn remainder(left: &Value, right: &Value) -> Option<Value> {
    match (left, right) {
        (&Value::Int(left @ 0..), &Value::Int(right @ 1..)) => {
            Some(Value::Int((left as u64 % right as u64) as i64))
        }
        (&Value::Real(left), &Value::Real(right)) => {
            Some(Value::Real(natural(left)?.checked_rem(natural(right)?)?.into()))
        }
        _ => None,
    }
}

#[inline(always)]
pub(super) fn order(left: &Value, right: &Value) -> Option<Ordering> {
    reals(left, right).and_then(|(left, right)| left.partial_cmp(&right))
}

#[inline(always)]
pub(super) fn equal(heap: &Heap, image: &Image, left: &Value, right: &Value) -> Option<bool> {
    match (left, right) {
        (Value::Int(left), Value::Int(right)) => Some(left == right),
        (Value::Char(left), Value::Char(right)) => Some(left == right),
        _ => equal_otherwise(heap, image, left, right),
    }
}

#[inline(never)]
fn equal_otherwise(heap: &Heap, image: &Image, left: &Value, right: &Value) -> Option<bool> {
    // A long comparison is work that the general path counts.
    const LONGEST_TEXT: usize = 256;
    Some(match (*left, *right) {
        (Value::Real(left), Value::Real(right)) => left == right,
        (Value::Bool(left), Value::Bool(right)) => left == right,
        (Value::Enum(one, left), Value::Enum(other, right)) if one == other => left == right,
        (Value::Text(left), Value::Text(right)) if heap.str(left).len() <= LONGEST_TEXT => {
            heap.str(left) == heap.str(right)
        }
        (Value::Text(_), Value::Char(_)) | (Value::Char(_), Value::Text(_)) => false,
        (Value::Null, other) | (other, Value::Null)
            if image.has_specials && overrides_equality(heap, image, other) =>
        {
            return None;
        }
        (Value::Null, other) | (other, Value::Null) => matches!(other, Value::Null),
        _ => return None,
    })
}

#[inline(never)]
pub(super) fn join(heap: &mut Heap, left: &Value, right: &Value) -> Option<Value> {
    if heap.wants_collection() { None } else { heap.join_texts(copied(left), copied(right))?.ok() }
}

#[inline(always)]
pub(super) fn cast(fast: FastCast, value: &Value) -> Option<Value> {
    match (fast, value) {
        (FastCast::Reals, &Value::Int(integer)) => Some(Value::Real(integer as f64)),
        (FastCast::Ints, Value::Int(_))
        | (FastCast::Reals, Value::Real(_))
        | (FastCast::Bools, Value::Bool(_))
        | (FastCast::Chars | FastCast::Texts, Value::Char(_))
        | (FastCast::Texts, Value::Text(_)) => Some(copied(value)),
        _ => None,
    }
}

/// A position from 0 in a list or a text.
#[inline(always)]
fn position(conventions: &Conventions, index: &Value) -> Option<usize> {
    match *index {
        Value::Int(index) => usize::try_from(index as u64).ok(),
        // The conversion rounds down, and a position too large for it is too large for any list.
        Value::Real(index) if index >= 0.0 && conventions.indexes == Indexes::Floored => {
            Some(index as u32 as usize)
        }
        _ => None,
    }
}

#[inline(always)]
pub(super) fn item(
    heap: &Heap,
    conventions: &Conventions,
    container: &Value,
    index: &Value,
) -> Option<Value> {
    match *container {
        Value::List(list) => heap[list].items.get(position(conventions, index)?).map(copied),
        Value::Text(_) => {
            heap.character_at(*container, position(conventions, index)?).map(Value::Char)
        }
        Value::Map(map) => value_of_key(heap, map, index),
        _ => element(heap, container, index),
    }
}

#[inline(never)]
fn value_of_key(heap: &Heap, map: Handle<Table>, key: &Value) -> Option<Value> {
    heap[map].get(heap.find_plain_key(map, copied(key))??).map(|entry| copied(&entry.value))
}

/// Changes the value of a key that an untyped map already has.
#[inline(never)]
fn set_value_of_key(heap: &mut Heap, map: &Value, key: &Value, value: &Value) -> Option<()> {
    let &Value::Map(map) = map else { return None };
    let position = heap.find_plain_key(map, copied(key))??;
    (heap[map].ty.is_none() && !heap[map].is_constant)
        .then(|| heap[map].set_value(position, copied(value)))
}

#[inline(never)]
pub(super) fn has_key(heap: &Heap, table: &Value, key: &Value) -> Option<bool> {
    let (Value::Map(table) | Value::Set(table)) = *table else { return None };
    heap.find_plain_key(table, copied(key)).map(|found| found.is_some())
}

#[inline(always)]
fn takes(list: &List, value: &Value) -> bool {
    matches!(list.kind, ListKind::Plain)
        || matches!(
            (list.kind, value),
            (ListKind::Vector(Some(Kind::Int)), Value::Int(_))
                | (ListKind::Vector(Some(Kind::Real)), Value::Real(_))
                | (ListKind::Vector(Some(Kind::Bool)), Value::Bool(_))
        )
}

#[inline(always)]
pub(super) fn set_item(
    heap: &mut Heap,
    conventions: &Conventions,
    container: &Value,
    index: &Value,
    value: &Value,
) -> Option<()> {
    let &Value::List(list) = container else {
        return set_value_of_key(heap, container, index, value);
    };
    let list = Some(&mut heap[list]).filter(|list| takes(list, value))?;
    *list.items.get_mut(position(conventions, index)?)? = copied(value);
    Some(())
}

#[inline(always)]
pub(super) fn append(heap: &mut Heap, container: &Value, value: &Value) -> Option<()> {
    let &Value::List(list) = container else { return None };
    let list = &mut heap[list];
    (list.items.len() < list.items.capacity() && takes(list, value))
        .then(|| list.items.push(copied(value)))
}

#[inline(always)]
pub(super) fn element(heap: &Heap, array: &Value, index: &Value) -> Option<Value> {
    let (&Value::Array(array), &Value::Int(index)) = (array, index) else { return None };
    heap[array].elements.get(heap[array].offset(index)?)
}

#[inline(always)]
pub(super) fn intrinsic(heap: &Heap, intrinsic: Intrinsic, argument: &Value) -> Option<Value> {
    let as_integer = |real: f64| (real.abs() < 1e18).then_some(real as i64);
    Some(match (intrinsic, *argument) {
        (Intrinsic::Length, Value::Text(_) | Value::Char(_)) => {
            Value::Int(heap.text_length(*argument)? as i64)
        }
        (Intrinsic::Length, Value::List(list)) => Value::Int(heap[list].items.len() as i64),
        (Intrinsic::Length, Value::Array(array)) => Value::Int(heap[array].length_in_use.into()),
        (Intrinsic::ToInt, Value::Real(real)) => Value::Int(as_integer(real)?),
        (Intrinsic::FloorToInt, Value::Real(real)) if real >= 0.0 => Value::Int(as_integer(real)?),
        (Intrinsic::Floor, Value::Real(real)) if real > 0.0 => {
            Value::Real(as_integer(real)? as f64)
        }
        (Intrinsic::Abs, Value::Real(real)) => Value::Real(real.abs()),
        (Intrinsic::Abs, Value::Int(integer)) => Value::Int(integer.checked_abs()?),
        (Intrinsic::CodeOf, Value::Char(character)) => Value::Int(u32::from(character).into()),
        _ => return None,
    })
}

/// The item at a position of something that is walked in order.
#[inline(always)]
pub(super) fn item_of_walk(heap: &Heap, source: &Value, position: i64) -> Option<Option<Value>> {
    match *source {
        Value::List(list) => Some(heap[list].items.get(position as usize).map(copied)),
        _ => None,
    }
}
