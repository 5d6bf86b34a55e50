//! Iterators, which make each item only when it is wanted, and the cursors that they draw on.

use pseudo_ir::{BinaryOp, Intrinsic, Special};
use pseudo_source::Code;

use super::walk::item_from;
use super::{binary, length_of, special, truth};
use crate::env::Env;
use crate::fault::{Failure, Outcome};
use crate::heap::{Cursor, Handle, Stream};
use crate::value::Value;

const ITERATE: Special = Special::Intrinsic(Intrinsic::Iterate);
const NEXT: Special = Special::Intrinsic(Intrinsic::Next);
const LENGTH: Special = Special::Intrinsic(Intrinsic::Length);

/// Of iterators that draw on one another, every nth is advanced through the VM, so that Rust's
/// stack does not grow with a program's data.
const MOST_NESTED: usize = 8;

/// What that call gives when there are no more items. No program can hold it.
const END: Value = Value::Register(u32::MAX);

impl Cursor {
    /// The start of a container, a text, an iterator, or an object that acts as one of those.
    #[inline]
    pub(crate) fn over(env: &mut Env<'_>, source: Value) -> Outcome<Cursor> {
        let (source, length) = match length_of(env.heap, source) {
            Some(length) => (source, length.try_into().unwrap_or(usize::MAX)),
            None => (lazy_source(env, source)?, 0),
        };
        Ok(Cursor { source, position: 0, length })
    }

    /// It moves only if it succeeds.
    #[inline]
    pub(crate) fn next(&mut self, env: &mut Env<'_>) -> Outcome<Option<Value>> {
        env.work(1)?;
        match self.source {
            Value::Iterator(..) | Value::Instance(_) => self.next_lazily(env),
            Value::Map(table) | Value::Set(table) | Value::View(table, _)
                if env.heap[table].len() != self.length =>
            {
                let (kind, size) = (env.kind_name(self.source), env.heap[table].len());
                let message = format!(
                    "This {kind} changed size from {} to {size} during the loop",
                    self.length
                );
                Failure::new(Code::InvalidValue, message)
                    .help("Go through a copy, or make the changes after the loop.")
                    .into()
            }
            _ => item_from(env.heap, self.source, &mut self.position),
        }
    }

    fn next_lazily(&mut self, env: &mut Env<'_>) -> Outcome<Option<Value>> {
        let source = self.source;
        if let Value::Iterator(stream, maker) = source {
            if !env.heap[stream].depth.is_multiple_of(MOST_NESTED) {
                return advance(env, stream, maker);
            }
            let item = env.call(Value::Intrinsic(Intrinsic::Next), &[source, END])?;
            return Ok(Some(item).filter(|item| !matches!(item, Value::Register(_))));
        }
        if special::has(env, source, NEXT) {
            return special::call(env, NEXT, &[source]);
        }
        let position = self.position as i64;
        let item = match special::call(env, LENGTH, &[source])? {
            Some(Value::Int(length)) if position >= length => None,
            _ => special::call(env, Special::GetItem, &[source, Value::Int(position)])?,
        };
        self.position += 1;
        Ok(item)
    }

    /// The item before the position, in a sequence or an object that has indexes.
    fn previous(&mut self, env: &mut Env<'_>) -> Outcome<Option<Value>> {
        env.work(1)?;
        let Some(position) = self.position.checked_sub(1) else { return Ok(None) };
        let operands = [self.source, Value::Int(position as i64)];
        let item = match special::call(env, Special::GetItem, &operands)? {
            None => item_from(env.heap, self.source, &mut { position })?,
            item => item,
        };
        self.position = position;
        Ok(item)
    }
}

/// What gives the items of a value that has no length of its own.
fn lazy_source(env: &mut Env<'_>, source: Value) -> Outcome<Value> {
    let is_indexed =
        special::has(env, source, LENGTH) && special::has(env, source, Special::GetItem);
    match special::call(env, ITERATE, &[source])? {
        Some(given) if matches!(given, Value::Iterator(..)) || special::has(env, given, NEXT) => {
            Ok(given)
        }
        Some(given) => {
            let (object, found) = (env.describe(source), env.describe(given));
            let message =
                format!("The method that goes through {object} must give an iterator, not {found}");
            Failure::new(Code::TypeMismatch, message).into()
        }
        None if is_indexed || matches!(source, Value::Iterator(..)) => Ok(source),
        None => env.expected("something that a loop can go through", source).into(),
    }
}

pub(crate) fn new_stream(
    env: &mut Env<'_>,
    maker: Intrinsic,
    sources: Vec<Cursor>,
    operand: Value,
) -> Value {
    let depths = sources.iter().map(|cursor| match cursor.source {
        Value::Iterator(stream, _) => env.heap[stream].depth,
        _ => 0,
    });
    let depth = depths.max().unwrap_or(0) + 1;
    Value::Iterator(env.heap.add(Stream { sources, operand, depth }), maker)
}

/// Takes an iterator's next item.
pub(crate) fn advance(
    env: &mut Env<'_>,
    stream: Handle<Stream>,
    maker: Intrinsic,
) -> Outcome<Option<Value>> {
    let run = |env: &mut Env<'_>, row: &mut Vec<Value>| loop {
        if !fill_row(env, stream, maker, row)? {
            return Ok(Value::Unset);
        }
        match env.step(|env| item_of_row(env, stream, maker, row))? {
            Some(item) => return Ok(item),
            None => row.clear(),
        }
    };
    let item = env.resumable(|_| Ok(Vec::new()), run)?;
    Ok(Some(item).filter(|item| !matches!(item, Value::Unset)))
}

/// Takes an item from each source that has not yet given one, and says whether all had one.
fn fill_row(
    env: &mut Env<'_>,
    stream: Handle<Stream>,
    maker: Intrinsic,
    row: &mut Vec<Value>,
) -> Outcome<bool> {
    while let Some(mut cursor) = env.heap[stream].sources.get(row.len()).copied() {
        let item = env.step(|env| match maker {
            Intrinsic::Reversed => cursor.previous(env),
            _ => cursor.next(env),
        })?;
        let source = if item.is_some() { cursor.source } else { Value::Unset };
        env.heap[stream].sources[row.len()] = Cursor { source, ..cursor };
        let Some(item) = item else { return Ok(false) };
        row.push(item);
    }
    Ok(!row.is_empty())
}

/// What an iterator makes of one item from each source, unless it skips them.
fn item_of_row(
    env: &mut Env<'_>,
    stream: Handle<Stream>,
    maker: Intrinsic,
    row: &[Value],
) -> Outcome<Option<Value>> {
    let operand = env.heap[stream].operand;
    Ok(Some(match maker {
        Intrinsic::Zip => env.heap.add_tuple(row)?,
        Intrinsic::Map => env.call(operand, row)?,
        Intrinsic::Enumerate => {
            let pair = env.heap.add_tuple(&[operand, row[0]])?;
            env.heap[stream].operand = binary(env, BinaryOp::Add, operand, Value::Int(1))?;
            pair
        }
        Intrinsic::Filter => {
            let verdict = if let Value::Null = operand { row[0] } else { env.call(operand, row)? };
            return Ok(truth(env, verdict)?.then_some(row[0]));
        }
        _ => row[0],
    }))
}
