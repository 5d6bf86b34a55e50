//! What each operator takes, and the type that it gives.

use pseudo_frontend::{Context, errors};
use pseudo_ir::{BinaryOp, Constant, Expr, Type};
use pseudo_source::Diagnostic;

use crate::types::{may_be_int, may_be_number, mismatch, type_with_article};

/// `None` if the operation is certain to fail.
pub(crate) fn result(op: BinaryOp, left: &Type, right: &Expr) -> Option<Type> {
    use BinaryOp::*;
    use Type::{Any, Bool, Int, Invalid, List, Number, Real, Rounded, Text, Vector};
    let is_natural = matches!(right.as_constant(), Some(Constant::Int(0..)));
    let right = &right.ty;
    let may_be_numbers = may_be_number(left) && may_be_number(right);
    Some(match (op, left, right) {
        (Equal | NotEqual, ..) => Bool,
        (_, Invalid, _) | (_, _, Invalid) => Invalid,
        (_, Text | Any, Text | Any) if op.is_ordering() => Bool,
        _ if op.is_ordering() && may_be_numbers => Bool,

        (Add, Text, other) | (Add, other, Text) if *other == Text || may_be_number(other) => Text,
        (Add, List | Vector, List | Vector) => List,
        (Add, List | Vector, Any) | (Add, Any, List | Vector) => Any,
        (Multiply, Text, other) | (Multiply, other, Text) if may_be_int(other) => Text,
        _ if !may_be_numbers => return None,

        // The operand of unknown type may be a string.
        (Add, Any, _) | (Add, _, Any) => Any,
        (Multiply, Any, other) | (Multiply, other, Any) if may_be_int(other) => Any,
        (FloorDivide, ..) => Int,
        (Divide, ..) | (_, Real | Rounded, _) | (_, _, Real | Rounded) => Real,
        (_, Int, Int) if op != Power || is_natural => Int,
        _ => Number,
    })
}

pub(crate) fn refusal(cx: &Context<'_>, op: BinaryOp, left: &Expr, right: &Expr) -> Diagnostic {
    let (one, other) = (type_with_article(&left.ty), type_with_article(&right.ty));
    let op = if op == BinaryOp::Add && !is_sum(&left.ty, &right.ty) { BinaryOp::Join } else { op };
    if let Some(none) = [left, right].into_iter().find(|operand| operand.ty == Type::Null) {
        return mismatch(cx, none, op.mismatch(&one, &other), "");
    }
    let has = |ty: Type| left.ty == ty || right.ty == ty;
    let has_list = has(Type::List) || has(Type::Vector);
    let help = match op {
        BinaryOp::Add | BinaryOp::Join if has(Type::Text) && has(Type::Bool) => {
            "Convert the bool with `as string`."
        }
        BinaryOp::Add | BinaryOp::Join if has(Type::Text) => {
            "Only a string or a number joins a string. Give the other a `log` of its own."
        }
        BinaryOp::Add | BinaryOp::Join if has_list => {
            "Only a list joins a list. To add one item, use `.append(item)`."
        }
        BinaryOp::Multiply if has_list => "To fill a list, `.append` to it in an `iterate`.",
        BinaryOp::Multiply if has(Type::Text) => {
            "A string repeats only by an int. To read it as a number, use `as float`."
        }
        _ if has(Type::Text) && !has_list => {
            "To read a string as a number, use `as int` or `as float`."
        }
        _ if has(Type::Bool) => "To count a bool as 1 or 0, use `as int`.",
        _ => "Use one of the container's items, or its `.length()`.",
    };
    let operands = [(left.span, &*one), (right.span, &*other)];
    errors::operands_mismatch(op.mismatch(&one, &other), right.span, operands).help(help)
}

/// Whether a `+` that does not suit its operands was more likely meant to add than to join.
fn is_sum(left: &Type, right: &Type) -> bool {
    left.is_number() && *right == Type::Bool || *left == Type::Bool
}

/// The value of a number that is written out.
pub(crate) fn literal_number(value: &Expr) -> Option<f64> {
    match value.as_constant()? {
        Constant::Int(number) => Some(*number as f64),
        Constant::Real(number) => Some(*number),
        _ => None,
    }
}
