//! The places that an expression names and stores into.

use pseudo_ir::{Expr, ExprKind, Stmt, StmtKind, VariableId};

/// The variable, if that is all that the expression is.
pub fn variable_of(place: &Expr) -> Option<VariableId> {
    match place.kind {
        ExprKind::Variable(variable) => Some(variable),
        _ => None,
    }
}

/// Visits the places that an expression itself stores into.
pub fn each_target<'a>(expr: &'a Expr, visit: &mut impl FnMut(&'a Expr)) {
    match &expr.kind {
        ExprKind::Assign { target, .. }
        | ExprKind::Update { target, .. }
        | ExprKind::Overwrite { target, .. } => each_place(target, visit),
        ExprKind::Swap(first, second) => {
            visit(first);
            visit(second);
        }
        _ => {}
    }
}

/// Visits the places of a target, which may be a tuple of them.
pub fn each_place<'a>(target: &'a Expr, visit: &mut impl FnMut(&'a Expr)) {
    match &target.kind {
        ExprKind::Tuple(targets) => targets.iter().for_each(|target| each_place(target, visit)),
        _ => visit(target),
    }
}

/// What a loop stores into before each iteration: its counter, or the target of its items.
pub fn loop_target(statement: &Stmt) -> Option<&Expr> {
    match &statement.kind {
        StmtKind::Count(count) => Some(&count.counter),
        StmtKind::ForEach(each) => Some(&each.target),
        _ => None,
    }
}
