//! The type of an operation's result, if it does not fail.

use std::sync::Arc;

use pseudo_ir::{BinaryOp, Constant, Expr, Intrinsic, Type, UnaryOp};

use crate::library;

/// The type of what no run has been seen to reach. It joins with any other to give that other.
pub(super) const UNREACHED: Type = Type::Invalid;

/// The most exact type that covers both.
pub(super) fn join(one: &Type, other: &Type) -> Type {
    match (one, other) {
        (&UNREACHED, ty) | (ty, &UNREACHED) => ty.clone(),
        _ if one == other => one.clone(),
        _ if one.is_number() && other.is_number() => Type::Number,
        _ => Type::Any,
    }
}

pub(super) fn set() -> Type {
    Type::Set(Arc::new(Type::Any))
}

pub(super) fn map() -> Type {
    Type::map(Type::Any, Type::Any, None)
}

/// What an operand is, given that it turns out to be a number.
fn as_number(ty: &Type) -> Type {
    match ty {
        Type::Bool | Type::Int => Type::Int,
        Type::Real | &UNREACHED => ty.clone(),
        _ => Type::Number,
    }
}

pub(super) fn unary(op: UnaryOp, operand: &Type) -> Type {
    if op == UnaryOp::Not { Type::Bool } else { as_number(operand) }
}

pub(super) fn binary(op: BinaryOp, left: &Type, right: &Expr) -> Type {
    let is_sequence = |ty: &Type| matches!(ty, Type::Text | Type::List | Type::Tuple);
    let is_number = |ty: &Type| ty.is_number() || *ty == Type::Bool;
    let arithmetic = match (as_number(left), as_number(&right.ty)) {
        (Type::Int, Type::Int) => Type::Int,
        (Type::Real, _) | (_, Type::Real) => Type::Real,
        _ => Type::Number,
    };
    let either = [left, &right.ty];
    let has_natural_exponent = matches!(right.as_constant(), Some(Constant::Int(0..)));
    match op {
        _ if op.is_comparison() || op == BinaryOp::Xor => Type::Bool,
        _ if either.contains(&&UNREACHED) => UNREACHED,
        BinaryOp::Divide => Type::Real,
        BinaryOp::Power if arithmetic == Type::Int && !has_natural_exponent => Type::Number,
        BinaryOp::FloorRemainder if *left == Type::Text => Type::Text,
        // What is unknown may be a template.
        BinaryOp::FloorRemainder if !is_number(left) => Type::Any,
        BinaryOp::Power | BinaryOp::FloorRemainder => arithmetic,
        BinaryOp::Add | BinaryOp::Multiply if is_sequence(left) => left.clone(),
        BinaryOp::Add | BinaryOp::Multiply if is_sequence(&right.ty) => right.ty.clone(),
        // What is unknown may be a sequence that an integer repeats.
        BinaryOp::Multiply if arithmetic != Type::Real && !either.into_iter().all(is_number) => {
            Type::Any
        }
        _ if either.into_iter().any(is_number) => arithmetic,
        _ => Type::Any,
    }
}

/// `first` is the type of the first argument, and `count` the number of all of them.
pub(super) fn intrinsic(intrinsic: Intrinsic, first: &Type, count: usize) -> Type {
    use Intrinsic::*;
    match intrinsic {
        Length | ToInt | CodeOf | Find | FindLast | IndexOf | Count => Type::Int,
        Round if count == 1 => Type::Int,
        Abs => as_number(first),
        Pow | Round => Type::Number,
        ToReal => Type::Real,
        Input | ToText | Represent | Format | CharacterOf | Binary | Octal | Hexadecimal
        | Upper | Lower | Title | Capitalize | Strip | StripStart | StripEnd | JoinWith
        | Replace | Center | PadEnd | PadStart | ZeroFill | FillTemplate | TypeName => Type::Text,
        ToBool | IsInstance | Any | All | StartsWith | EndsWith | IsDigit | IsAlpha
        | IsAlphanumeric | IsSpace | IsUpper | IsLower | IsSubset | IsSuperset | IsDisjoint
        | IsDecimal | IsNumeric | IsCallable => Type::Bool,
        ToList | Sorted | Split | SplitLines => Type::List,
        ToTuple | DivMod => Type::Tuple,
        ToMap | FromKeys => map(),
        ToSet | Union | Intersection | Difference | SymmetricDifference => set(),
        Slice | ShallowCopy => first.clone(),
        Print | Show | ReplaceSlice => Type::Null,
        _ => Type::Any,
    }
}

/// `count` is the number of written arguments.
pub(super) fn method(receiver: &Type, name: &str, count: usize) -> Type {
    if *receiver == UNREACHED {
        return UNREACHED;
    }
    let found = receiver.kind().and_then(|kind| library::method_of(kind, name));
    found.map_or(Type::Any, |method| intrinsic(method, receiver, count + 1))
}

/// One item of a container, or one key of a map.
pub(super) fn item(container: &Type) -> Type {
    match container {
        Type::Text | &UNREACHED => container.clone(),
        _ => Type::Any,
    }
}
