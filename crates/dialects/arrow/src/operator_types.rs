//! What the built-in operators take and give.

use pseudo_ir::{BinaryOp, Program, Type};

use crate::ast::Op;
use crate::types;

fn may_be_number(ty: &Type) -> bool {
    ty.is_number() || *ty == Type::Any
}

fn may_be(ty: &Type, wanted: &Type) -> bool {
    ty == wanted || *ty == Type::Any
}

pub(crate) fn unary(op: Op, operand: &Type) -> Option<Type> {
    match op {
        Op::Not => may_be(operand, &Type::Bool).then_some(Type::Bool),
        _ => may_be_number(operand).then(|| arithmetic(operand, operand)),
    }
}

/// A power with a negative constant exponent is a real, whatever this says.
pub(crate) fn binary(program: &Program, op: Op, left: &Type, right: &Type) -> Option<Type> {
    let both = |wanted| may_be(left, wanted) && may_be(right, wanted);
    let numbers = may_be_number(left) && may_be_number(right);
    match op {
        Op::Equal | Op::NotEqual => comparable(program, left, right).then_some(Type::Bool),
        Op::And | Op::Or | Op::Not => both(&Type::Bool).then_some(Type::Bool),
        _ if op.is_ordering() => numbers.then_some(Type::Bool),
        Op::Plus if both(&Type::Any) => Some(Type::Any),
        Op::Plus if both(&Type::Text) => Some(Type::Text),
        _ => numbers.then(|| arithmetic(left, right)),
    }
}

fn arithmetic(left: &Type, right: &Type) -> Type {
    match (left, right) {
        (Type::Int, Type::Int) => Type::Int,
        (Type::Real, _) | (_, Type::Real) => Type::Real,
        _ => Type::Number,
    }
}

/// Whether the two could be of one kind. Sizes do not matter, for they are part of the content.
fn comparable(program: &Program, left: &Type, right: &Type) -> bool {
    match (left, right) {
        (Type::Array(left), Type::Array(right)) => {
            comparable(program, &left.element, &right.element)
        }
        (Type::Map(left), Type::Map(right)) => {
            comparable(program, &left.key, &right.key)
                && comparable(program, &left.value, &right.value)
        }
        _ => types::common(program, left, right).is_some(),
    }
}

/// The operation that gives this result. Logic has none, for it short-circuits.
pub(crate) fn operation(op: Op, result: &Type) -> Option<BinaryOp> {
    Some(match (op, result) {
        (Op::Plus, _) => BinaryOp::Add,
        (Op::Minus, _) => BinaryOp::Subtract,
        (Op::Times, _) => BinaryOp::Multiply,
        (Op::Divide, Type::Int) => BinaryOp::FloorDivide,
        (Op::Divide, Type::Real) => BinaryOp::Divide,
        (Op::Divide, _) => BinaryOp::DivideInKind,
        (Op::Mod, _) => BinaryOp::FloorRemainder,
        (Op::Power, Type::Real) => BinaryOp::Power,
        (Op::Power, _) => BinaryOp::PowerInKind,
        (Op::Equal, _) => BinaryOp::Equal,
        (Op::NotEqual, _) => BinaryOp::NotEqual,
        (Op::Less, _) => BinaryOp::Less,
        (Op::Greater, _) => BinaryOp::Greater,
        (Op::AtMost, _) => BinaryOp::LessOrEqual,
        (Op::AtLeast, _) => BinaryOp::GreaterOrEqual,
        (Op::And | Op::Or | Op::Not, _) => return None,
    })
}
