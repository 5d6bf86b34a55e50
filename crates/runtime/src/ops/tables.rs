//! Keys, and the maps and sets that hold them.

use std::hash::{BuildHasher, Hash, Hasher};

use pseudo_ir::{Keys, Kind, Mishap, Type};
use pseudo_source::{Code, suggest, wording};

use super::cast::fit_part;
use super::compare::{Identity, essence, same, weight};
use super::{Number, Walk};
use crate::env::Env;
use crate::fault::{Failure, Outcome};
use crate::heap::{Entry, HASHER, Handle, Heap, ListKind, Object, Table};
use crate::value::Value;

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
fn hash_single(env: &Env<'_>, key: Value) -> Outcome<u64> {
    Ok(match key {
        Value::Int(number) => HASHER.hash_one(number),
        Value::Char(character) => HASHER.hash_one(character),
        Value::Text(text) => HASHER.hash_one(env.heap.str(text)),
        _ => return hash_unusual(env, key),
    })
}

fn hash_unusual(env: &Env<'_>, key: Value) -> Outcome<u64> {
    if let Some(number) = env.as_number(key) {
        return Ok(match (number.exact(), number) {
            (Some(small), _) => HASHER.hash_one(small),
            (_, Number::Real(real)) if real.fract() != 0.0 => HASHER.hash_one(real.to_bits()),
            _ => HASHER.hash_one(number.big(env.heap)),
        });
    }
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
        (_, Value::Range(range)) => Ok(HASHER.hash_one(essence(env.heap[range]))),
        _ => Ok(HASHER.hash_one(Identity::of(key))),
    }
}

fn hash_tuple(env: &mut Env<'_>, mut tuple: Value) -> Outcome<u64> {
    let (mut hasher, mut inner) = (HASHER.build_hasher(), Vec::new());
    loop {
        let items = tuple_items(env.heap, tuple).unwrap_or_default();
        items.len().hash(&mut hasher);
        for &item in items {
            env.meter.work(weight(env.heap, item), env.host)?;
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
                if essence(env.heap[left]) == essence(env.heap[right]) => {}
            ((Value::Real(left), Value::Real(right)), ..) if left.is_nan() && right.is_nan() => {}
            _ => return false,
        }
        let Some(next) = pending.pop() else { return true };
        pair = next;
    }
}

/// The position of a key's entry.
#[inline]
pub(crate) fn find(env: &mut Env<'_>, table: Handle<Table>, key: Value) -> Outcome<Option<usize>> {
    if let Some(found) = env.heap.find_plain_key(table, key) {
        return env.work(1).map(|()| found);
    }
    let hash = hash(env, key)?;
    Ok(env.heap[table].find(hash, |other| same_key(env, key, other)))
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

/// Gives the value that the key had, if it was there.
pub(crate) fn remove(
    env: &mut Env<'_>,
    table: Handle<Table>,
    key: Value,
) -> Outcome<Option<Value>> {
    let position = find(env, table, key)?;
    Ok(position.and_then(|position| env.heap[table].remove(position)).map(|entry| entry.value))
}

/// Adds a key or changes its value, within the table's type and capacity.
pub(crate) fn insert(
    env: &mut Env<'_>,
    table: Handle<Table>,
    mut key: Value,
    mut value: Value,
) -> Outcome<()> {
    let mut capacity = None;
    if let Some(ty) = &env.heap[table].ty {
        (key, value) = (fit_part(env, &ty.key, key)?, fit_part(env, &ty.value, value)?);
        capacity = ty.capacity;
    }
    let hash = hash(env, key)?;
    if let Some(position) = env.heap[table].find(hash, |other| same_key(env, key, other)) {
        env.heap[table].set_value(position, value);
        return Ok(());
    }
    let size = env.heap[table].len();
    if capacity.is_some_and(|capacity| size as u64 >= capacity) {
        let (map, key) = ((env.conventions.words.kind)(Kind::Map), env.brief(key));
        let message = format!("This {map} is full, so the key {key} cannot be added");
        return Failure::new(Code::InvalidSize, message)
            .at_declaration(format!("it has room for {}", wording::count(size, "key")))
            .help("Declare it with a larger size.")
            .into();
    }
    push(env.heap, table, Entry { hash, key, value })
}

fn push(heap: &mut Heap, table: Handle<Table>, entry: Entry) -> Outcome<()> {
    heap.reserve(heap[table].bytes_to_push())?;
    let before = heap[table].owned_bytes();
    heap[table].push(entry);
    heap.charge(heap[table].owned_bytes().saturating_sub(before));
    Ok(())
}

pub(crate) fn new_map(env: &mut Env<'_>, ty: &Type, keys_and_values: &[Value]) -> Outcome<Value> {
    let mut table = Table::default();
    if let Type::Map(ty) = ty
        && !(ty.key.is_open() && ty.value.is_open() && ty.capacity.is_none())
    {
        table.ty = Some(ty.clone());
    }
    let table = env.heap.add(table);
    for &[key, value] in keys_and_values.as_chunks().0 {
        insert(env, table, key, value)?;
    }
    Ok(Value::Map(table))
}

pub(crate) fn new_set(env: &mut Env<'_>, members: &[Value]) -> Outcome<Value> {
    let table = env.heap.add(Table::default());
    members.iter().try_for_each(|&member| insert(env, table, member, Value::Null))?;
    Ok(Value::Set(table))
}

/// A new set of the items of whatever can be walked.
pub(crate) fn gather(env: &mut Env<'_>, sources: &[Value]) -> Outcome<Handle<Table>> {
    let table = env.heap.add(Table::default());
    for &source in sources {
        let mut walk = Walk::over(env, source)?;
        while let Some(member) = walk.next(env)? {
            insert(env, table, member, Value::Null)?;
        }
    }
    Ok(table)
}

/// A new set of the members of one that are in another, or of those that are not.
pub(crate) fn sift(
    env: &mut Env<'_>,
    set: Handle<Table>,
    other: Handle<Table>,
    keeps_shared: bool,
) -> Outcome<Handle<Table>> {
    let (kept, mut position) = (env.heap.add(Table::default()), 0);
    while let Some((found, &entry)) = env.heap[set].next_from(position) {
        position = found + 1;
        if find(env, other, entry.key)?.is_some() == keeps_shared {
            push(env.heap, kept, entry)?;
        }
    }
    Ok(kept)
}

/// The container is the first operand, and the key is the second.
#[cold]
pub(crate) fn missing_key(env: &Env<'_>, table: Handle<Table>, key: Value) -> Failure {
    const MOST_SEARCHED: usize = 1000;
    const MOST_LISTED: usize = 6;
    let shown = env.brief(key);
    let failure =
        Failure::about(Code::MissingKey, 0, format!("has no key {shown}")).value(1, &shown);
    let keys = || env.heap[table].iter().map(|entry| entry.key).take(MOST_SEARCHED);
    // A number and its numeral are alike here, for one is often mistaken for the other.
    let spelling = |key| match env.heap.text(key) {
        Some(text) => wording::brief(&text).into_owned(),
        None => env.brief(key),
    };
    let (wanted, spellings) = (spelling(key), keys().map(spelling).collect::<Vec<_>>());
    let candidates = spellings.iter().map(String::as_str);
    let nearest = candidates
        .clone()
        .find(|candidate| candidate.trim() == wanted.trim())
        .or_else(|| env.heap.text(key).and_then(|_| suggest::closest(&wanted, candidates)))
        .and_then(|nearest| keys().zip(&spellings).find(|(_, spelt)| *spelt == nearest));
    let contents = match (nearest, env.heap[table].len()) {
        (Some((key, _)), _) => return failure.help(format!("Did you mean {}?", env.brief(key))),
        (_, 0) => "It is empty.".to_owned(),
        (_, size @ 1..=MOST_LISTED) => {
            let listed = wording::list(keys().map(|key| env.brief(key)), "and");
            format!("Its {} {listed}.", if size == 1 { "only key is" } else { "keys are" })
        }
        _ => return env.advise(failure, Mishap::MissingKey),
    };
    let advice = (env.conventions.words.advice)(Mishap::MissingKey);
    failure.help(advice.map_or(contents.clone(), |advice| format!("{contents} {advice}")))
}
