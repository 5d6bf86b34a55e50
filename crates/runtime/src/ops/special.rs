//! Operations that an object's class has taken over.

use pseudo_ir::{BinaryOp, Intrinsic, Kind, Special};
use pseudo_source::Code;

use super::truth;
use crate::env::Env;
use crate::fault::{Failure, Outcome};
use crate::heap::Heap;
use crate::image::Image;
use crate::value::Value;

/// The function that does an operation, if the value is an object that has one.
#[inline]
pub(crate) fn method(heap: &Heap, image: &Image, object: Value, what: Special) -> Option<Value> {
    let Value::Instance(instance) = object else { return None };
    let mut specials = image.class(heap[instance].class).specials.iter();
    specials.find(|(special, _)| *special == what).map(|&(_, routine)| Value::Routine(routine))
}

#[inline]
pub(crate) fn has(env: &Env<'_>, object: Value, what: Special) -> bool {
    method(env.heap, env.image, object, what).is_some()
}

pub(crate) fn overrides_equality(heap: &Heap, image: &Image, object: Value) -> bool {
    let overrides = |op| method(heap, image, object, Special::Operator(op)).is_some();
    overrides(BinaryOp::Equal) || overrides(BinaryOp::NotEqual)
}

/// The result, if the first operand has taken over the operation.
#[inline]
pub(crate) fn call(env: &mut Env<'_>, what: Special, operands: &[Value]) -> Outcome<Option<Value>> {
    let Some(method) = operands.first().and_then(|&it| method(env.heap, env.image, it, what))
    else {
        return Ok(None);
    };
    let result = env.call(method, operands)?;
    check(env, what, operands[0], result).map(|()| Some(result))
}

/// Some operations promise a result of one kind.
fn check(env: &Env<'_>, what: Special, object: Value, result: Value) -> Outcome<()> {
    let (kind, purpose) = match what {
        Special::Intrinsic(Intrinsic::Length) => (Kind::Int, "length"),
        Special::Intrinsic(Intrinsic::ToBool) => (Kind::Bool, "truth"),
        Special::Intrinsic(Intrinsic::ToInt) => (Kind::Int, "value"),
        Special::Intrinsic(Intrinsic::ToReal) => (Kind::Real, "value"),
        Special::Hash => (Kind::Int, "hash"),
        _ => return Ok(()),
    };
    let (code, wanted) = match result {
        _ if env.heap.kind(result) != kind => (Code::TypeMismatch, env.a(kind)),
        Value::Int(..0) if what == Special::Intrinsic(Intrinsic::Length) => {
            (Code::InvalidValue, "0 or more".to_owned())
        }
        _ => return Ok(()),
    };
    let (object, found) = (env.describe(object), env.brief(result));
    let message =
        format!("The method for the {purpose} of {object} must give {wanted}, not {found}");
    Failure::new(code, message).into()
}

pub(super) fn truth_of(env: &mut Env<'_>, object: Value) -> Outcome<bool> {
    let result = match call(env, Special::Intrinsic(Intrinsic::ToBool), &[object])? {
        None => call(env, Special::Intrinsic(Intrinsic::Length), &[object])?,
        result => result,
    };
    Ok(!matches!(result, Some(Value::Bool(false) | Value::Int(0))))
}

/// The result of an operator, if either operand has taken it over.
#[inline]
pub(super) fn binary(
    env: &mut Env<'_>,
    op: BinaryOp,
    left: Value,
    right: Value,
) -> Outcome<Option<Value>> {
    match (left, right) {
        (Value::Instance(_), _) | (_, Value::Instance(_)) => of_objects(env, op, left, right),
        _ => Ok(None),
    }
}

fn of_objects(
    env: &mut Env<'_>,
    op: BinaryOp,
    left: Value,
    right: Value,
) -> Outcome<Option<Value>> {
    use BinaryOp::*;
    let reflected = match op {
        In | NotIn => return verdict(env, In, [right, left], op == In),
        FloorRemainder if env.heap.text(left).is_some() => return Ok(None),
        Equal | NotEqual => Special::Operator(op),
        Less => Special::Operator(Greater),
        LessOrEqual => Special::Operator(GreaterOrEqual),
        Greater => Special::Operator(Less),
        GreaterOrEqual => Special::Operator(LessOrEqual),
        _ => Special::Reflected(op),
    };
    let mut attempts = [(Special::Operator(op), [left, right]), (reflected, [right, left])];
    if op.is_comparison() && is_of_subclass(env, right, left) {
        attempts.reverse();
    }
    for (what, operands) in attempts {
        let result = match call(env, what, &operands)? {
            None if op == NotEqual => verdict(env, Equal, operands, false)?,
            result => result,
        };
        if result.is_some() {
            return Ok(result);
        }
    }
    Ok(None)
}

/// Whether the result of the first operand's operator has this truth, if it has that operator.
fn verdict(
    env: &mut Env<'_>,
    op: BinaryOp,
    operands: [Value; 2],
    wanted: bool,
) -> Outcome<Option<Value>> {
    let Some(result) = call(env, Special::Operator(op), &operands)? else { return Ok(None) };
    Ok(Some(Value::Bool(truth(env, result)? == wanted)))
}

fn is_of_subclass(env: &Env<'_>, object: Value, other: Value) -> bool {
    let (Value::Instance(object), Value::Instance(other)) = (object, other) else { return false };
    let (class, base) = (env.heap[object].class, env.heap[other].class);
    class != base && env.image.inherits(class, base)
}
