//! Which sets can be Python's own, which do not keep the order of insertion.

use std::collections::HashSet;

use pseudo_analysis::variable_of;
use pseudo_ir::{BinaryOp, Expr, ExprKind, ExprSet, Intrinsic, Program, StmtKind, Type};

/// The expressions whose value is only counted, searched, added to or taken from.
pub(super) fn unordered(program: &Program) -> ExprSet {
    let mut unordered = ExprSet::default();
    let mut stores = Vec::new();
    program.each_statement(|_, statement| match &statement.kind {
        StmtKind::Declare { variable, initial_value: start } => stores.push((*variable, start)),
        StmtKind::Evaluate(Expr { kind: ExprKind::Assign { target, value }, .. }) => {
            unordered.insert(target.id);
            stores.extend(variable_of(target).map(|variable| (variable, &**value)));
        }
        _ => {}
    });
    let mut seen_in_order = HashSet::new();
    // An expression is visited before its operands.
    program.each_expression(|_, expr| {
        unordered.extend(order_insensitive_operand(program, expr).map(|it| it.id));
        if !unordered.contains(expr.id) {
            seen_in_order.extend(variable_of(expr));
        }
    });
    let statics = program.classes.values().flat_map(|class| &class.statics);
    seen_in_order.extend(statics.map(|it| it.variable));
    let hidden = stores.into_iter().filter(|(variable, _)| !seen_in_order.contains(variable));
    unordered.extend(hidden.map(|(_, value)| value.id));
    program.each_expression(|_, expr| {
        // A set with a type of member is declared, and has no operation that goes in order.
        if matches!(&expr.ty, Type::Set(member) if !member.is_open()) {
            unordered.insert(expr.id);
        }
    });
    unordered
}

fn order_insensitive_operand<'a>(program: &Program, expr: &'a Expr) -> Option<&'a Expr> {
    use Intrinsic::*;
    let ignores_order = |it: Intrinsic| matches!(it, Length | Add | Remove | Discard | Clear);
    match &expr.kind {
        ExprKind::Binary { op: BinaryOp::In | BinaryOp::NotIn, right, .. } => Some(right),
        ExprKind::Intrinsic { intrinsic, arguments } if ignores_order(*intrinsic) => {
            arguments.positional.first()
        }
        ExprKind::CallMethod { receiver, name, .. } => {
            let mut methods = program.conventions.methods.iter();
            methods.any(|it| *it.name == **name && ignores_order(it.intrinsic)).then_some(receiver)
        }
        _ => None,
    }
}
