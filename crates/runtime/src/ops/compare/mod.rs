//! Equality, identity, order and membership.
//!
//! Comparing maps looks up their keys, and looking up a key compares it, so [`keys`] is part of this.

pub(super) mod keys;

use std::cmp::Ordering;

use foldhash::fast::FixedState;
use pseudo_ir::{BinaryOp, Kind};

use super::walk::range_length;
use super::{BYTES_PER_WORK, Number, any_item, length_of, special, truth};
use crate::env::{Env, Progress};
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
            Value::List(list) => (list.index(), 0),
            Value::Iterator(stream, _) => (stream.index(), 0),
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
fn equal_outwardly(env: &mut Env<'_>, left: Value, right: Value) -> Outcome<Option<bool>> {
    use ListKind::*;
    env.work(weight(env.heap, left))?;
    if same(env, left, right) {
        return Ok(Some(true));
    }
    if let Some(result) = special::binary(env, BinaryOp::Equal, left, right)? {
        return truth(env, result).map(Some);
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
            return Ok(Some(canonical_form(heap[left]) == canonical_form(heap[right])));
        }
        _ => false,
    };
    Ok((!are_alike || length_of(heap, left) != length_of(heap, right)).then_some(false))
}

/// A canonical form, which ranges of the same numbers share.
pub(super) fn canonical_form(range: Range) -> (u64, i64, i64) {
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
            Value::Instance(record) => env.heap.fields(record).get(position).copied(),
            _ => None,
        };
        let Some((left, right)) = table_of(self.left).zip(table_of(self.right)) else {
            return Ok(part(self.left).zip(part(self.right)));
        };
        let Some((position, &entry)) = env.heap[left].next_from(position) else { return Ok(None) };
        self.position = position + 1;
        let has_values = matches!(self.left, Value::Map(_) | Value::View(_, View::Items));
        Ok(Some(match keys::look_up(env, right, entry.key)? {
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
    if let Some(answer) = equal_outwardly(env, left, right)? {
        return Ok(answer);
    }
    let start = |_: &mut Env<'_>| {
        let pair = Pair { left, right, position: 0 };
        Ok(Comparison { pair, outer: Vec::new(), met: Identities::default(), steps: 0 })
    };
    let verdict = env.resumable(start, |env, comparison| comparison.run(env).map(Value::Bool))?;
    Ok(matches!(verdict, Value::Bool(true)))
}

/// A comparison of the parts of two containers.
struct Comparison {
    pair: Pair,
    outer: Vec<Pair>,
    met: Identities<(Identity, Identity)>,
    steps: usize,
}

impl Progress for Comparison {
    fn values(&self) -> Vec<Value> {
        self.outer.iter().chain([&self.pair]).flat_map(|pair| [pair.left, pair.right]).collect()
    }
}

impl Comparison {
    fn run(&mut self, env: &mut Env<'_>) -> Outcome<bool> {
        loop {
            if let Some(verdict) = env.step(|env| self.compare_next(env))? {
                return Ok(verdict);
            }
        }
    }

    /// It gives the verdict on the whole, once that is known.
    #[inline]
    fn compare_next(&mut self, env: &mut Env<'_>) -> Outcome<Option<bool>> {
        /// A small comparison is quicker without a record of the pairs that it has met.
        const UNRECORDED_STEPS: usize = 1000;
        let mut pair = self.pair;
        let Some((left, right)) = pair.next(env)? else {
            let Some(resumed) = self.outer.pop() else { return Ok(Some(true)) };
            self.pair = resumed;
            return Ok(None);
        };
        match equal_outwardly(env, left, right)? {
            Some(true) => {}
            Some(false) => return Ok(Some(false)),
            None => {
                env.heap.reserve_each::<Pair>(2 * self.met.len() + self.outer.len())?;
                let identities = (Identity::of(left), Identity::of(right));
                if self.steps < UNRECORDED_STEPS || self.met.insert(identities) {
                    self.outer
                        .push(std::mem::replace(&mut pair, Pair { left, right, position: 0 }));
                }
            }
        }
        (self.pair, self.steps) = (pair, self.steps.saturating_add(1));
        Ok(None)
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

/// Whether the left is less than the right or, if that is wanted, greater, in the order for sorting.
/// Lists and tuples go by their first difference.
#[inline]
pub(crate) fn is_ordered(
    env: &mut Env<'_>,
    left: Value,
    right: Value,
    wanted: Ordering,
) -> Outcome<bool> {
    if let Some(order) = order_scalars(env, left, right)? {
        return Ok(order == Some(wanted));
    }
    match like_lists(env.heap, left, right) {
        Some(lists) => are_lists_ordered(env, lists, wanted),
        None => are_objects_ordered(env, left, right, wanted),
    }
}

fn like_lists(heap: &Heap, left: Value, right: Value) -> Option<(Handle<List>, Handle<List>)> {
    let (Value::List(left), Value::List(right)) = (left, right) else { return None };
    (heap[left].kind == heap[right].kind).then_some((left, right))
}

fn are_lists_ordered(
    env: &mut Env<'_>,
    mut lists: (Handle<List>, Handle<List>),
    wanted: Ordering,
) -> Outcome<bool> {
    let (mut outer, mut position) = (Vec::new(), 0);
    loop {
        let (lefts, rights) = (&env.heap[lists.0].items, &env.heap[lists.1].items);
        let (Some(&left), Some(&right)) = (lefts.get(position), rights.get(position)) else {
            match (lefts.len().cmp(&rights.len()), outer.pop()) {
                (Ordering::Equal, Some(resumed)) => (lists, position) = resumed,
                (order, _) => return Ok(order == wanted),
            }
            continue;
        };
        position += 1;
        match (order_scalars(env, left, right)?, like_lists(env.heap, left, right)) {
            (Some(Some(order)), _) if order.is_ne() => return Ok(order == wanted),
            (Some(_), _) => {}
            (None, Some(inner)) if inner.0 != inner.1 => {
                env.heap.reserve_each::<Pair>(outer.len())?;
                outer.push((lists, position));
                (lists, position) = (inner, 0);
            }
            _ if equal(env, left, right)? => {}
            _ => return are_objects_ordered(env, left, right, wanted),
        }
    }
}

fn are_objects_ordered(
    env: &mut Env<'_>,
    left: Value,
    right: Value,
    wanted: Ordering,
) -> Outcome<bool> {
    let op = if wanted.is_lt() { BinaryOp::Less } else { BinaryOp::Greater };
    if let Some(result) = special::binary(env, op, left, right)? {
        return truth(env, result);
    }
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
            Ok(keys::find(env, table, item)?.is_some())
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
        Value::List(_)
        | Value::Array(_)
        | Value::View(..)
        | Value::Iterator(..)
        | Value::Instance(_) => {
            any_item(env, container, |env, candidate| equal(env, candidate, item))
        }
        _ => env.expected("something to look inside", container).into(),
    }
}
