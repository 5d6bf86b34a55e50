//! Lists whose items are of one kind.

use pseudo_ir::Kind;

use super::{collect, rounded};
use crate::env::Env;
use crate::fault::Outcome;
use crate::heap::{Handle, List, ListKind};
use crate::value::Value;

/// A vector takes the kinds of number that come before its own.
const NUMBERS: [Kind; 3] = [Kind::Int, Kind::Rounded, Kind::Real];

fn priority(kind: Kind) -> Option<usize> {
    NUMBERS.iter().position(|&number| number == kind)
}

/// A new vector. With no kind given, its items decide.
pub(crate) fn new(env: &mut Env<'_>, source: Value, kind: Option<Kind>) -> Outcome<Value> {
    let own_kind = match source {
        Value::List(list) if let ListKind::Vector(kind) = env.heap[list].kind => kind,
        Value::List(_) => None,
        _ => return env.expected_kind(Kind::List, source).into(),
    };
    let mut items = collect(env, source)?;
    let kinds = items.iter().map(|&item| env.heap.kind(item));
    let highest = |best, next| match (priority(best), priority(next)) {
        (Some(so_far), Some(rival)) if rival > so_far => next,
        _ => best,
    };
    let kind = kind.or(own_kind).or_else(|| kinds.reduce(highest));
    if let Some(kind) = kind {
        for item in &mut items {
            *item = as_item(env, kind, *item)?;
        }
    }
    Ok(env.heap.add_list(ListKind::Vector(kind), items))
}

/// A value as a list will hold it. The first that a vector admits fixes its kind.
#[inline]
pub(crate) fn admit(env: &mut Env<'_>, list: Handle<List>, value: Value) -> Outcome<Value> {
    match env.heap[list].kind {
        ListKind::Vector(Some(kind)) => as_item(env, kind, value),
        ListKind::Vector(None) => {
            env.heap[list].kind = ListKind::Vector(Some(env.heap.kind(value)));
            Ok(value)
        }
        _ => Ok(value),
    }
}

fn as_item(env: &mut Env<'_>, kind: Kind, value: Value) -> Outcome<Value> {
    match (kind, env.heap.kind(value)) {
        (wanted, found) if wanted == found => Ok(value),
        (Kind::Real, Kind::Int | Kind::Rounded) => env.real(value).map(Value::Real),
        (Kind::Rounded, Kind::Int) => rounded(env, value, None),
        _ => {
            let word = env.conventions.words.kind;
            let (vector, item, found) = (word(Kind::Vector), word(kind), env.describe(value));
            let message = format!("This {vector} holds {item} items, so it cannot take {found}");
            env.mismatch(&[value], message).into()
        }
    }
}
