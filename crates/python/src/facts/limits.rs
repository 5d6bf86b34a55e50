//! Whether a program's whole numbers might grow so large that Python needs help to print them.

use pseudo_analysis::{Shapes, Types};
use pseudo_ir::{BinaryOp, Constant, Expr, ExprKind, Intrinsic, Overflow, Program};

use super::{are_alike, literal_integer};

/// Fewer iterations or calls than this, each multiplying by less than it, stay within the limit.
const MANY: u64 = 1000;

/// This is a heuristic: lifting the limit in every program that multiplies would be clutter.
pub(super) fn may_make_huge_integers(program: &Program, shapes: &Types) -> bool {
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

/// Whether whole numbers look set to grow past where reals are exact. This is a heuristic too:
/// totals and counts take too long to get there, but products and sums of sums do not.
pub(super) fn may_outgrow_reals(program: &Program, shapes: &Types) -> bool {
    let mut grows = false;
    let mut halved = None;
    program.each_expression(|_, expr| {
        let is_whole = shapes.get(expr).may_be(Shapes::INT);
        match &expr.kind {
            ExprKind::Binary { op: BinaryOp::Divide, left, .. } => halved = Some(left.id),
            ExprKind::Binary { op: BinaryOp::Add, left, right } if halved != Some(expr.id) => {
                grows |= is_whole && [left, right].iter().all(|it| it.as_constant().is_none())
            }
            ExprKind::Update { op: BinaryOp::Add, target, value, .. } => {
                grows |= is_whole && are_alike(target, value)
            }
            ExprKind::Binary { op, .. } | ExprKind::Update { op, .. } => {
                grows |= is_whole && matches!(op, BinaryOp::Multiply | BinaryOp::Power)
            }
            _ => {}
        }
    });
    grows
}
