//! The operators on values of every kind, and truth.

use std::cmp::Ordering;

use pseudo_ir::{BinaryOp, EnumId, Equality, FailureCause, Kind, Special, Truth, UnaryOp};
use pseudo_source::Code;

use super::arithmetic::arithmetic;
use super::compare::{contains, equal, identical, order_scalars, weight};
use super::{
    BYTES_PER_WORK, Number, collect, each_item, length_of, special, tables, template, vectors,
};
use crate::env::Env;
use crate::fault::{Failure, Outcome};
use crate::heap::{Handle, List, ListKind};
use crate::library::fill_percent;
use crate::value::Value;

pub(crate) fn unary(env: &mut Env<'_>, op: UnaryOp, operand: Value) -> Outcome<Value> {
    if op == UnaryOp::Not {
        return Ok(Value::Bool(!truth(env, operand)?));
    }
    let Some(number) = env.as_number(operand) else {
        if let Some(result) = special::call(env, Special::Unary(op), &[operand])? {
            return Ok(result);
        }
        return env.expected(&env.a_number(), operand).value(0, env.brief(operand)).into();
    };
    match (op, number) {
        (UnaryOp::Plus, _) => Ok(number.value()),
        (_, Number::Real(real)) => Ok(Value::Real(-real)),
        _ => arithmetic(env, BinaryOp::Multiply, number, Number::Int(-1)),
    }
}

pub(crate) fn truth(env: &mut Env<'_>, value: Value) -> Outcome<bool> {
    match (value, env.conventions.truth) {
        (Value::Bool(truth), _) => Ok(truth),
        (_, Truth::BooleansOnly) => {
            let style = &env.conventions.style;
            let (yes, no, found) = (style.true_word, style.false_word, env.describe(value));
            let message = format!("A condition must be {yes} or {no}, but this is {found}");
            let failure = env.mismatch(&[value], message);
            match value {
                Value::Null => failure.into(),
                _ => env.advise(failure, FailureCause::ConditionNotBoolean).into(),
            }
        }
        (Value::Instance(_), _) => special::truth_of(env, value),
        (_, rule) => Ok(truth_by(env, rule, value)),
    }
}

/// The truth of any value. A rule that takes only Booleans counts as [`Truth::NonZero`].
pub(crate) fn truth_by(env: &Env<'_>, rule: Truth, value: Value) -> bool {
    match (value, env.as_number(value)) {
        (Value::Bool(truth), _) => truth,
        (Value::Null, _) => false,
        (_, Some(number)) if rule == Truth::Positive => {
            number.sign(env.heap) == Some(Ordering::Greater)
        }
        (_, Some(number)) => number.sign(env.heap) != Some(Ordering::Equal),
        _ => length_of(env.heap, value) != Some(0),
    }
}

pub(crate) fn binary(env: &mut Env<'_>, op: BinaryOp, left: Value, right: Value) -> Outcome<Value> {
    use BinaryOp::*;
    if op.is_arithmetic()
        && let (Some(left), Some(right)) = (env.as_number(left), env.as_number(right))
    {
        return arithmetic(env, op, left, right);
    }
    if let Some(result) = special::binary(env, op, left, right)? {
        return Ok(result);
    }
    let result = match op {
        Equal | NotEqual if are_comparable(env, left, right) => {
            Some(Value::Bool(equal(env, left, right)? == (op == Equal)))
        }
        Less | LessOrEqual | Greater | GreaterOrEqual => ordered(env, op, left, right)?,
        Is | IsNot => Some(Value::Bool(identical(env, left, right)? == (op == Is))),
        In | NotIn => Some(Value::Bool(contains(env, right, left)? == (op == In))),
        Xor => Some(Value::Bool(truth(env, left)? != truth(env, right)?)),
        Join => join_texts(env, left, right)?,
        Add => add(env, left, right)?,
        Subtract => subtract(env, left, right)?,
        Multiply => match (as_count(env, left), as_count(env, right)) {
            (_, Some(times)) => repeat(env, left, times)?,
            (Some(times), _) => repeat(env, right, times)?,
            _ => None,
        },
        FloorRemainder
            if env.conventions.sequences.text_formats && env.heap.text(left).is_some() =>
        {
            Some(fill_percent(env, left, right)?)
        }
        _ => None,
    };
    result.ok_or_else(|| unsuitable(env, op, left, right).into())
}

/// `left op= right`.
pub(crate) fn update(env: &mut Env<'_>, op: BinaryOp, left: Value, right: Value) -> Outcome<Value> {
    if !env.conventions.sequences.update_in_place {
        return binary(env, op, left, right);
    }
    if let Some(result) = special::call(env, Special::Update(op), &[left, right])? {
        return Ok(result);
    }
    match (op, left) {
        (BinaryOp::Add, Value::List(list)) if env.heap[list].kind == ListKind::Plain => {
            extend(env, list, right)?;
        }
        (BinaryOp::Multiply, Value::List(list)) if env.heap[list].kind == ListKind::Plain => {
            if let Value::List(repeated) = binary(env, op, left, right)? {
                env.heap[list].items = std::mem::take(&mut env.heap[repeated].items);
            }
        }
        (BinaryOp::Subtract, Value::Set(set)) if matches!(right, Value::Set(_)) => {
            let members = env.once(|env| {
                collect(env, right).map(|members| env.heap.add_list(ListKind::Plain, members))
            })?;
            each_item(env, members, |env, member| tables::remove(env, set, member).map(drop))?;
        }
        _ => return binary(env, op, left, right),
    }
    Ok(left)
}

/// Adds the items of anything that can be walked to the end of a list or a vector.
pub(crate) fn extend(env: &mut Env<'_>, list: Handle<List>, source: Value) -> Outcome<()> {
    let mut items = collect(env, source)?;
    env.heap.grow_list(list, items.len())?;
    for item in &mut items {
        *item = vectors::admit(env, list, *item)?;
    }
    env.heap[list].items.append(&mut items);
    Ok(())
}

fn are_comparable(env: &Env<'_>, left: Value, right: Value) -> bool {
    let family = |value| env.as_number(value).map_or(env.heap.kind(value), |_| Kind::Real);
    env.conventions.equality == Equality::AnyKinds
        || matches!((family(left), family(right)), (Kind::Null, _) | (_, Kind::Null))
        || family(left) == family(right)
}

fn ordered(env: &mut Env<'_>, op: BinaryOp, left: Value, right: Value) -> Outcome<Option<Value>> {
    if env.conventions.ordering == pseudo_ir::Ordering::Numbers && env.as_number(left).is_none() {
        return Ok(None);
    }
    let holds = match op {
        BinaryOp::Less => Ordering::is_lt,
        BinaryOp::LessOrEqual => Ordering::is_le,
        BinaryOp::Greater => Ordering::is_gt,
        _ => Ordering::is_ge,
    };
    Ok(order_scalars(env, left, right)?.map(|order| Value::Bool(order.is_some_and(holds))))
}

fn as_count(env: &Env<'_>, value: Value) -> Option<i64> {
    env.as_number(value).filter(|number| !number.is_real()).map(|number| number.clamped(env.heap))
}

fn join_texts(env: &mut Env<'_>, left: Value, right: Value) -> Outcome<Option<Value>> {
    env.work(weight(env.heap, left) + weight(env.heap, right))?;
    env.heap.join_texts(left, right).transpose()
}

fn add(env: &mut Env<'_>, left: Value, right: Value) -> Outcome<Option<Value>> {
    let sequences = env.conventions.sequences;
    match (left, right) {
        (Value::List(left), Value::List(right)) if sequences.lists_join => {
            join_lists(env, left, right)
        }
        (Value::Enum(enumeration, member), by) | (by, Value::Enum(enumeration, member)) => {
            as_count(env, by).map(|by| step(env, enumeration, member, by)).transpose()
        }
        _ if sequences.text_joins_number && mixes_text_and_number(env, left, right) => {
            let (left, right) = (template(env, &[left])?, template(env, &[right])?);
            join_texts(env, left, right)
        }
        _ => join_texts(env, left, right),
    }
}

fn subtract(env: &mut Env<'_>, left: Value, right: Value) -> Outcome<Option<Value>> {
    match (left, right) {
        (Value::Enum(enumeration, member), _) => as_count(env, right)
            .map(|by| step(env, enumeration, member, by.saturating_neg()))
            .transpose(),
        (Value::Set(left), Value::Set(right)) => {
            Ok(Some(Value::Set(tables::sift(env, left, right, false)?)))
        }
        _ => Ok(None),
    }
}

fn mixes_text_and_number(env: &Env<'_>, left: Value, right: Value) -> bool {
    let mixes = |text, number| env.heap.text(text).is_some() && env.as_number(number).is_some();
    mixes(left, right) || mixes(right, left)
}

fn join_lists(
    env: &mut Env<'_>,
    left: Handle<List>,
    right: Handle<List>,
) -> Outcome<Option<Value>> {
    use ListKind::*;
    let (left, right) = (&env.heap[left], &env.heap[right]);
    let kind = match (left.kind, right.kind) {
        (Tuple, Tuple) => Tuple,
        (Plain | Vector(_), Plain | Vector(_)) => Plain,
        _ => return Ok(None),
    };
    env.heap.reserve_each::<Value>(left.items.len() + right.items.len())?;
    let items = [&left.items[..], &right.items].concat();
    env.work(items.len())?;
    Ok(Some(env.heap.add_list(kind, items)))
}

fn repeat(env: &mut Env<'_>, sequence: Value, times: i64) -> Outcome<Option<Value>> {
    let times = usize::try_from(times.max(0)).unwrap_or(usize::MAX);
    let sequences = env.conventions.sequences;
    if let Some(text) = env.heap.text(sequence).filter(|_| sequences.text_repeats) {
        env.heap.reserve_text(text.len().saturating_mul(times))?;
        let repeated = text.repeat(times);
        env.work(repeated.len() / BYTES_PER_WORK)?;
        return env.heap.add_text(repeated).map(Some);
    }
    match sequence {
        Value::List(list) if sequences.lists_repeat => {
            env.heap.reserve_each::<Value>(env.heap[list].items.len().saturating_mul(times))?;
            let items = env.heap[list].items.repeat(times);
            env.work(items.len())?;
            Ok(Some(env.heap.add_list(env.heap[list].kind, items)))
        }
        _ => Ok(None),
    }
}

fn step(env: &Env<'_>, enumeration: EnumId, member: u32, by: i64) -> Outcome<Value> {
    let definition = env.image.enumeration(enumeration);
    let reached = u32::try_from(by.saturating_add(member.into())).ok();
    if let Some(reached) = reached.filter(|&at| (at as usize) < definition.members.len()) {
        return Ok(Value::Enum(enumeration, reached));
    }
    let (side, end, last) = match by {
        ..0 => ("before", "first", definition.members.first()),
        _ => ("after", "last", definition.members.last()),
    };
    let (name, from) = (&definition.name, env.brief(Value::Enum(enumeration, member)));
    let message = format!("{name} has no value {} {side} {from}", by.unsigned_abs());
    let help = format!("Its {end} value is {}.", last.map_or("", |name| name));
    Failure::new(Code::OutOfRange, message).help(help).into()
}

#[cold]
fn unsuitable(env: &Env<'_>, op: BinaryOp, left: Value, right: Value) -> Failure {
    let message = op.mismatch(&env.describe(left), &env.describe(right));
    let failure =
        env.mismatch(&[left, right], message).value(0, env.brief(left)).value(1, env.brief(right));
    if mixes_text_and_number(env, left, right) {
        env.advise(failure, FailureCause::TextWithNumber)
    } else if op.is_ordering() && failure.help.is_none() {
        failure.help(match env.conventions.ordering {
            _ if env.image.has_specials && matches!(left, Value::Instance(_)) => {
                "Give its class a method for this comparison, or compare parts of the objects."
            }
            pseudo_ir::Ordering::Numbers => "This comparison works only on numbers.",
            pseudo_ir::Ordering::Scalars => "Compare two single values that have an order.",
        })
    } else {
        failure
    }
}
