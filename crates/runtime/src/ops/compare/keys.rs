//! Hashing the keys of maps and sets, and finding the one that is equal.

use std::hash::{BuildHasher, Hash, Hasher};

use pseudo_ir::{Keys, Kind, Special};
use pseudo_source::Code;

use super::{Identity, canonical_form, equal, same, weight};
use crate::env::Env;
use crate::fault::{Failure, Outcome};
use crate::heap::{HASHER, Handle, Heap, ListKind, Table};
use crate::ops::{Number, special};
use crate::value::Value;

/// Arrays that differ only further down than this have one hash. So a cycle is no danger.
const HASHED_LEVELS: u32 = 3;

/// Comparing maps looks up their keys, which may be maps in turn.
const MOST_NESTED_SEARCHES: usize = 64;

/// The position of a key's entry.
#[inline]
pub(crate) fn find(env: &mut Env<'_>, table: Handle<Table>, key: Value) -> Outcome<Option<usize>> {
    if let Some(found) = env.heap.find_plain_key(table, key) {
        return env.work(1).map(|()| found);
    }
    Ok(locate(env, table, key)?.1)
}

#[inline]
pub(crate) fn look_up(
    env: &mut Env<'_>,
    table: Handle<Table>,
    key: Value,
) -> Outcome<Option<Value>> {
    let position = find(env, table, key)?;
    Ok(position.and_then(|position| env.heap[table].get(position)).map(|entry| entry.value))
}

/// A key's hash, and the position of its entry.
#[inline]
pub(crate) fn locate(
    env: &mut Env<'_>,
    table: Handle<Table>,
    key: Value,
) -> Outcome<(u64, Option<usize>)> {
    let hash = hash(env, key)?;
    let key = match key {
        Value::Array(_) | Value::Map(_) => equal_key(env, table, hash, key)?,
        Value::Instance(_) | Value::List(_) if env.image.has_specials => {
            equal_key(env, table, hash, key)?
        }
        _ => key,
    };
    Ok((hash, env.heap[table].find(hash, |other| same_key(env, key, other))))
}

/// The table's own key that equals this one, or else `Unset`.
fn equal_key(env: &mut Env<'_>, table: Handle<Table>, hash: u64, key: Value) -> Outcome<Value> {
    if env.journal.depth > MOST_NESTED_SEARCHES {
        let message = "This key has too many maps inside one another to be compared";
        return Failure::new(Code::InvalidValue, message).into();
    }
    let start = |env: &mut Env<'_>| Ok(env.heap[table].keys_with_hash(hash).collect());
    env.resumable(start, |env, candidates: &mut Vec<Value>| {
        while let Some(&candidate) = candidates.last() {
            if env.step(|env| equal(env, candidate, key))? {
                return Ok(candidate);
            }
            candidates.pop();
        }
        Ok(Value::Unset)
    })
}

fn tuple_items(heap: &Heap, value: Value) -> Option<&[Value]> {
    match value {
        Value::List(list) if heap[list].kind == ListKind::Tuple => Some(&heap[list].items),
        _ => None,
    }
}

/// It fails on what cannot be a key.
#[inline]
fn hash(env: &mut Env<'_>, key: Value) -> Outcome<u64> {
    env.work(weight(env.heap, key))?;
    match tuple_items(env.heap, key) {
        Some(_) if env.conventions.keys != Keys::NumbersAndText => hash_tuple(env, key),
        _ => hash_single(env, key),
    }
}

#[inline]
fn hash_single(env: &mut Env<'_>, key: Value) -> Outcome<u64> {
    Ok(match key {
        Value::Int(number) => HASHER.hash_one(number),
        Value::Char(character) => HASHER.hash_one(character),
        Value::Text(text) => HASHER.hash_one(env.heap.str(text)),
        _ => return hash_unusual(env, key),
    })
}

fn hash_unusual(env: &mut Env<'_>, key: Value) -> Outcome<u64> {
    if let Some(number) = env.as_number(key) {
        return Ok(match (number.exact(), number) {
            (Some(small), _) => HASHER.hash_one(small),
            (_, Number::Real(real)) if real.fract() != 0.0 => HASHER.hash_one(real.to_bits()),
            _ => HASHER.hash_one(number.big(env.heap)),
        });
    }
    if let Some(number) = special::call(env, Special::Hash, &[key])? {
        return hash_single(env, number);
    }
    let has_own_equality = special::has(env, key, Special::EQUAL);
    let can_change = matches!(
        env.heap.kind(key),
        Kind::Array | Kind::List | Kind::Vector | Kind::Map | Kind::Set
    );
    match (env.conventions.keys, key) {
        (Keys::NumbersAndText, _) => {
            let (text, found) = (env.a(Kind::Text), env.describe(key));
            env.mismatch(&[key], format!("A key must be a number or {text}, not {found}")).into()
        }
        (Keys::Immutable, _) if can_change => {
            let (found, set) = (env.describe(key), env.a(Kind::Set));
            let message = format!("Cannot use {found} as a key or in {set}, because it can change");
            let help = format!("Use {} instead.", env.a(Kind::Tuple));
            Failure::new(Code::TypeMismatch, message).help(help).into()
        }
        (Keys::Immutable, _) if has_own_equality => {
            let (found, set) = (env.describe(key), env.a(Kind::Set));
            let message =
                format!("Cannot use {found} as a key or in {set}, because it has no hash");
            let help =
                "A class with `__eq__` needs `__hash__` too, giving equal objects one integer.";
            Failure::new(Code::TypeMismatch, message).help(help).into()
        }
        (_, Value::Array(_)) => hash_array(env, key, HASHED_LEVELS),
        // Only comparing them tells these apart.
        _ if can_change || has_own_equality => Ok(0),
        (_, Value::Range(range)) => Ok(HASHER.hash_one(canonical_form(env.heap[range]))),
        _ => Ok(HASHER.hash_one(Identity::of(key))),
    }
}

fn hash_array(env: &mut Env<'_>, key: Value, levels: u32) -> Outcome<u64> {
    let Value::Array(array) = key else { return hash(env, key) };
    let (mut hasher, mut offset) = (HASHER.build_hasher(), 0);
    while let Some(element) = env.heap[array].elements.get(offset).filter(|_| levels > 0) {
        env.work(1)?;
        hash_array(env, element, levels - 1)?.hash(&mut hasher);
        offset += 1;
    }
    Ok(hasher.finish())
}

fn hash_tuple(env: &mut Env<'_>, mut tuple: Value) -> Outcome<u64> {
    let (mut hasher, mut inner) = (HASHER.build_hasher(), Vec::new());
    loop {
        let length = tuple_items(env.heap, tuple).map_or(0, <[Value]>::len);
        length.hash(&mut hasher);
        for position in 0..length {
            let item = tuple_items(env.heap, tuple).map_or(Value::Null, |items| items[position]);
            env.work(weight(env.heap, item))?;
            match tuple_items(env.heap, item) {
                Some(_) => inner.push(item),
                None => hash_single(env, item)?.hash(&mut hasher),
            }
        }
        let Some(next) = inner.pop() else { return Ok(hasher.finish()) };
        tuple = next;
    }
}

/// It takes no longer than hashing either key did.
#[inline]
fn same_key(env: &Env<'_>, left: Value, right: Value) -> bool {
    same(env, left, right) || same_contents(env, left, right)
}

fn same_contents(env: &Env<'_>, left: Value, right: Value) -> bool {
    let (mut pair, mut pending) = ((left, right), Vec::new());
    loop {
        match (pair, tuple_items(env.heap, pair.0), tuple_items(env.heap, pair.1)) {
            (_, Some(lefts), Some(rights)) if lefts.len() == rights.len() => {
                let pairs = lefts.iter().copied().zip(rights.iter().copied());
                pending.extend(pairs.filter(|&(left, right)| !same(env, left, right)));
            }
            ((Value::Range(left), Value::Range(right)), ..)
                if canonical_form(env.heap[left]) == canonical_form(env.heap[right]) => {}
            ((Value::Real(left), Value::Real(right)), ..) if left.is_nan() && right.is_nan() => {}
            _ => return false,
        }
        let Some(next) = pending.pop() else { return true };
        pair = next;
    }
}
