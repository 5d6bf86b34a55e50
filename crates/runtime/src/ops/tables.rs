//! Maps and sets.

use pseudo_ir::{FailureCause, Kind, Type};
use pseudo_source::{Code, suggest, wording};

use super::cast::fit_part;
use super::compare::keys::locate;
pub(crate) use super::compare::keys::{find, look_up};
use super::{constant_copy, each_item};
use crate::env::Env;
use crate::fault::{Failure, Outcome};
use crate::heap::{Entry, Handle, Heap, Object, Table};
use crate::value::Value;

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
    let (hash, position) = locate(env, table, key)?;
    if let Some(position) = position {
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
    let key = constant_copy(env, key)?;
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

/// An empty table, which is the same one each time that the instruction runs.
pub(crate) fn fresh(env: &mut Env<'_>) -> Outcome<Handle<Table>> {
    match env.once(|env| Ok(Value::Set(env.heap.add(Table::default()))))? {
        Value::Set(table) => Ok(table),
        _ => Ok(env.heap.add(Table::default())),
    }
}

/// A new table whose keys are the items of whatever can be walked, all with one value.
pub(crate) fn gather(env: &mut Env<'_>, sources: &[Value], value: Value) -> Outcome<Handle<Table>> {
    let table = fresh(env)?;
    for &source in sources {
        each_item(env, source, |env, key| insert(env, table, key, value))?;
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
    let kept = fresh(env)?;
    each_item(env, Value::Set(set), |env, key| match locate(env, other, key)? {
        (hash, found) if found.is_some() == keeps_shared => {
            push(env.heap, kept, Entry { hash, key, value: Value::Null })
        }
        _ => Ok(()),
    })?;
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
        _ => return env.advise(failure, FailureCause::MissingKey),
    };
    let advice = (env.conventions.words.advice)(FailureCause::MissingKey);
    failure.help(advice.map_or(contents.clone(), |advice| format!("{contents} {advice}")))
}
