//! Whether a program might reach CPython's limit on the digits of an integer that it prints.

use pseudo_ir::{BinaryOp, Constant, Expr, ExprKind, Intrinsic, Overflow, Program};

use super::{Inference, Shapes, are_alike, literal_integer};

/// Fewer passes or calls than this, each multiplying by a number below it, stay within the limit.
const MANY: u64 = 1000;

/// This is a judgement, for lifting the limit in every program that multiplies would be clutter.
pub(super) fn may_make_huge_integers(program: &Program, shapes: &Inference) -> bool {
    let (mut explodes, mut compounds, mut may_run_long) = (false, false, false);
    let is_small =
        |it: &Expr| literal_integer(program, it).is_some_and(|it| it.unsigned_abs() < MANY);
    program.each_expression(|_, expr| {
        if !shapes.get(expr).may_be(Shapes::INT) {
            may_run_long |=
                matches!(expr.kind, ExprKind::Intrinsic { intrinsic: Intrinsic::Input, .. });
            return;
        }
        match &expr.kind {
            ExprKind::Constant(Constant::BigInt(_)) => explodes = true,
            ExprKind::Constant(_) => may_run_long |= !is_small(expr),
            ExprKind::Binary { op: BinaryOp::Power, right, .. } => compounds |= !is_small(right),
            ExprKind::Intrinsic { intrinsic: Intrinsic::Pow, arguments } => {
                compounds |= arguments.positional.len() == 2
            }
            ExprKind::Binary { op: BinaryOp::Multiply, left, right } => {
                compounds |= [left, right].iter().any(|it| matches!(it.kind, ExprKind::Call { .. }))
            }
            ExprKind::Update {
                target,
                op: op @ (BinaryOp::Multiply | BinaryOp::Power),
                value,
                ..
            } => {
                compounds = true;
                explodes |= *op == BinaryOp::Power || are_alike(target, value);
            }
            ExprKind::Assign { target, value } => {
                let value =
                    if let ExprKind::Cast { value, .. } = &value.kind { value } else { value };
                if let ExprKind::Binary { op: BinaryOp::Multiply, left, right } = &value.kind {
                    compounds |= are_alike(target, left) || are_alike(target, right);
                    explodes |= are_alike(target, left) && are_alike(target, right);
                }
            }
            _ => {}
        }
    });
    program.conventions.overflow == Overflow::Grows && (explodes || compounds && may_run_long)
}
