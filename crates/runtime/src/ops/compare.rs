//! Equality, identity, order and membership.

use std::cmp::Ordering;

use foldhash::fast::FixedState;
use pseudo_ir::Kind;

use super::walk::range_length;
use super::{BYTES_PER_WORK, Number, Walk, length_of, next_item, tables};
use crate::env::Env;
use crate::fault::Outcome;
use crate::heap::{Handle, Heap, List, ListKind, Range, Table};
use crate::value::{Value, View};

/// Tells a value that is not a number or a text from every other such value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Identity(std::mem::Discriminant<Value>, u32, u32);

pub(super) type Identities<T> = std::collections::HashSet<T, FixedState>;

impl Identity {
    pub(crate) fn of(value: Value) -> Identity {
        let (place, part) = match value {
            Value::Bool(truth) => (0, truth.into()),
            Value::Date(date) => (date.year() as usize, (date.month() * 32 + date.day()) as u32),
            Value::Enum(enumeration, member) => (enumeration.index(), member),
            Value::Array(array) => (array.index(), 0),
            Value::List(list) | Value::Iterator(list, _) => (list.index(), 0),
            Value::Map(table) | Value::Set(table) => (table.index(), 0),
            Value::View(table, view) => (table.index(), view as u32),
            Value::Range(range) => (range.index(), 0),
            Value::Instance(instance) => (instance.index(), 0),
            Value::Routine(routine) => (routine.index(), 0),
            Value::Closure(closure) => (closure.index(), 0),
            Value::Intrinsic(intrinsic) => (0, intrinsic as u32),
            Value::Kind(kind) => (0, kind as u32),
            Value::Class(class) => (class.index(), 0),
            Value::Cell(cell) => (cell.index(), 0),
            Value::Register(register) => (0, register),
            Value::Element(array, offset) => (array.index(), offset),
            Value::Item(list, position) => (list.index(), position),
            Value::Entry(table, position) => (table.index(), position),
            Value::Field(instance, slot) => (instance.index(), slot),
            _ => (0, 0),
        };
        Identity(std::mem::discriminant(&value), place as u32, part)
    }
}

/// Numbers and texts by value, and everything else by identity.
#[inline]
pub(super) fn same(env: &Env<'_>, left: Value, right: Value) -> bool {
    match (left, right) {
        (Value::Int(left), Value::Int(right)) => left == right,
        (Value::Char(left), Value::Char(right)) => left == right,
        (Value::Text(left), Value::Text(right)) => env.heap.str(left) == env.heap.str(right),
        _ => match (env.as_number(left), env.as_number(right)) {
            (Some(left), Some(right)) => left.compare(right, env.heap) == Some(Ordering::Equal),
            _ => Identity::of(left) == Identity::of(right),
        },
    }
}

/// The work of going through a text or a big integer once.
#[inline]
pub(super) fn weight(heap: &Heap, value: Value) -> usize {
    1 + match value {
        Value::Text(text) => heap.str(text).len() / BYTES_PER_WORK,
        Value::Big(big) => (heap[big].bits() / 64) as usize,
        _ => 0,
    }
}

pub(super) fn identical(env: &mut Env<'_>, left: Value, right: Value) -> Outcome<bool> {
    env.work(weight(env.heap, left))?;
    Ok(env.heap.kind(left) == env.heap.kind(right) && same(env, left, right))
}

/// Whether two values are equal, or `None` if that depends on their parts.
#[inline]
fn equal_outwardly(env: &Env<'_>, left: Value, right: Value) -> Option<bool> {
    use ListKind::*;
    if same(env, left, right) {
        return Some(true);
    }
    let heap = &*env.heap;
    let are_alike = match (left, right) {
        (Value::List(left), Value::List(right)) => matches!(
            (heap[left].kind, heap[right].kind),
            (Tuple, Tuple) | (Plain | Vector(_), Plain | Vector(_))
        ),
        (Value::Array(left), Value::Array(right)) => heap[left].has_lengths_of(&heap[right]),
        (Value::Map(_), Value::Map(_))
        | (Value::View(_, View::Items), Value::View(_, View::Items))
        | (
            Value::Set(_) | Value::View(_, View::Keys),
            Value::Set(_) | Value::View(_, View::Keys),
        ) => true,
        (Value::Instance(left), Value::Instance(right)) => {
            heap[left].class == heap[right].class && env.image.class(heap[left].class).is_record
        }
        (Value::Range(left), Value::Range(right)) => {
            return Some(essence(heap[left]) == essence(heap[right]));
        }
        _ => false,
    };
    (!are_alike || length_of(heap, left) != length_of(heap, right)).then_some(false)
}

/// What ranges of the same numbers have in common.
pub(super) fn essence(range: Range) -> (u64, i64, i64) {
    match range_length(range) {
        0 => (0, 0, 0),
        1 => (1, range.start, 0),
        length => (length, range.start, range.step),
    }
}

/// Two containers of one size, compared as far as a position.
#[derive(Clone, Copy)]
struct Pair {
    left: Value,
    right: Value,
    position: usize,
}

impl Pair {
    /// The next parts that must be equal. A key that the right lacks is paired with `Unset`.
    fn next(&mut self, env: &mut Env<'_>) -> Outcome<Option<(Value, Value)>> {
        let position = self.position;
        self.position += 1;
        let part = |container| match container {
            Value::List(list) => env.heap[list].items.get(position).copied(),
            Value::Array(array) => env.heap[array].elements.get(position),
            Value::Instance(record) => env.heap[record].fields.get(position).copied(),
            _ => None,
        };
        let Some((left, right)) = table_of(self.left).zip(table_of(self.right)) else {
            return Ok(part(self.left).zip(part(self.right)));
        };
        let Some((position, &entry)) = env.heap[left].next_from(position) else { return Ok(None) };
        self.position = position + 1;
        let has_values = matches!(self.left, Value::Map(_) | Value::View(_, View::Items));
        Ok(Some(match tables::look_up(env, right, entry.key)? {
            Some(other) if has_values => (entry.value, other),
            Some(_) => (Value::Null, Value::Null),
            None => (Value::Null, Value::Unset),
        }))
    }
}

fn table_of(value: Value) -> Option<Handle<Table>> {
    match value {
        Value::Map(table) | Value::Set(table) | Value::View(table, _) => Some(table),
        _ => None,
    }
}

/// Containers compare by content. Cyclic ones are equal if no difference can be reached.
#[inline]
pub(crate) fn equal(env: &mut Env<'_>, left: Value, right: Value) -> Outcome<bool> {
    env.work(weight(env.heap, left))?;
    match equal_outwardly(env, left, right) {
        Some(answer) => Ok(answer),
        None => equal_inwardly(env, Pair { left, right, position: 0 }),
    }
}

fn equal_inwardly(env: &mut Env<'_>, mut pair: Pair) -> Outcome<bool> {
    /// A small comparison is quicker without a record of the pairs that it has met.
    const UNRECORDED_STEPS: usize = 1000;
    let (mut outer, mut met, mut steps) = (Vec::new(), Identities::default(), 0usize);
    loop {
        let Some((left, right)) = pair.next(env)? else {
            let Some(resumed) = outer.pop() else { return Ok(true) };
            pair = resumed;
            continue;
        };
        steps = steps.saturating_add(1);
        env.work(weight(env.heap, left))?;
        match equal_outwardly(env, left, right) {
            Some(true) => {}
            Some(false) => return Ok(false),
            None => {
                if steps < UNRECORDED_STEPS || met.insert((Identity::of(left), Identity::of(right)))
                {
                    env.heap.reserve_each::<Pair>(2 * met.len() + outer.len())?;
                    outer.push(std::mem::replace(&mut pair, Pair { left, right, position: 0 }));
                }
            }
        }
    }
}

/// `None` if these are not scalars with an order; within that, `None` for a real that is no number.
#[inline]
pub(super) fn order_scalars(
    env: &mut Env<'_>,
    left: Value,
    right: Value,
) -> Outcome<Option<Option<Ordering>>> {
    env.work(weight(env.heap, left))?;
    if let (Some(left), Some(right)) = (env.as_number(left), env.as_number(right)) {
        return Ok(Some(left.compare(right, env.heap)));
    }
    let order = match (left, right) {
        (Value::Date(left), Value::Date(right)) => Some(left.cmp(&right)),
        (Value::Enum(one, left), Value::Enum(other, right)) if one == other => {
            Some(left.cmp(&right))
        }
        _ => env.heap.text(left).zip(env.heap.text(right)).map(|(left, right)| left.cmp(&right)),
    };
    Ok(order.map(Some))
}

/// The order for sorting: that of scalars, and for lists or tuples that of their first difference.
#[inline]
pub(crate) fn order(env: &mut Env<'_>, left: Value, right: Value) -> Outcome<Ordering> {
    if let Some(order) = order_scalars(env, left, right)? {
        return Ok(order.unwrap_or(Ordering::Equal));
    }
    match like_lists(env.heap, left, right) {
        Some((left, right)) => order_lists(env, left, right),
        None => unordered(env, left, right),
    }
}

fn like_lists(heap: &Heap, left: Value, right: Value) -> Option<(Handle<List>, Handle<List>)> {
    let (Value::List(left), Value::List(right)) = (left, right) else { return None };
    (heap[left].kind == heap[right].kind).then_some((left, right))
}

fn order_lists(env: &mut Env<'_>, left: Handle<List>, right: Handle<List>) -> Outcome<Ordering> {
    let (mut outer, mut lists, mut position) = (Vec::new(), (left, right), 0);
    loop {
        let (lefts, rights) = (&env.heap[lists.0].items, &env.heap[lists.1].items);
        let (Some(&left), Some(&right)) = (lefts.get(position), rights.get(position)) else {
            match (lefts.len().cmp(&rights.len()), outer.pop()) {
                (Ordering::Equal, Some(resumed)) => (lists, position) = resumed,
                (order, _) => return Ok(order),
            }
            continue;
        };
        position += 1;
        match (order_scalars(env, left, right)?, like_lists(env.heap, left, right)) {
            (Some(Some(order)), _) if order.is_ne() => return Ok(order),
            (Some(_), _) => {}
            (None, Some(inner)) if inner.0 != inner.1 => {
                env.heap.reserve_each::<Pair>(outer.len())?;
                outer.push((lists, position));
                (lists, position) = (inner, 0);
            }
            _ if equal(env, left, right)? => {}
            _ => return unordered(env, left, right),
        }
    }
}

#[cold]
fn unordered(env: &Env<'_>, left: Value, right: Value) -> Outcome<Ordering> {
    let (first, second) = (env.describe(left), env.describe(right));
    env.mismatch(&[left, right], format!("Cannot tell which comes first, {first} or {second}"))
        .into()
}

pub(super) fn contains(env: &mut Env<'_>, container: Value, item: Value) -> Outcome<bool> {
    env.work(weight(env.heap, container))?;
    match container {
        Value::Char(_) | Value::Text(_) => {
            let Some((text, part)) = env.heap.text(container).zip(env.heap.text(item)) else {
                let (text, found) = (env.a(Kind::Text), env.describe(item));
                let message = format!("Only {text} can be found inside {text}, not {found}");
                return env.mismatch(&[item], message).value(0, env.brief(item)).into();
            };
            Ok(text.contains(&*part))
        }
        Value::Map(table) | Value::Set(table) | Value::View(table, View::Keys) => {
            Ok(tables::find(env, table, item)?.is_some())
        }
        Value::Range(range) => {
            let range = env.heap[range];
            Ok(env.as_number(item).and_then(Number::exact).is_some_and(|number| {
                let distance = i128::from(number) - i128::from(range.start);
                let steps = distance / i128::from(range.step);
                distance % i128::from(range.step) == 0
                    && (0..range_length(range).into()).contains(&steps)
            }))
        }
        _ => {
            let Some(size) = Walk::size(env.heap, container) else {
                return env.expected("something to look inside", container).into();
            };
            let mut position = 0;
            while let Some(candidate) = next_item(env, container, &mut position, size as i64)? {
                if equal(env, candidate, item)? {
                    return Ok(true);
                }
            }
            Ok(false)
        }
    }
}
