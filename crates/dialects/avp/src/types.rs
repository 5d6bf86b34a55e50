//! Types. The walk gives each operation the type that its form implies; [`infer`] then finds those
//! of variables and calls, and does what depends on them.

use pseudo_analysis::{Nullable, Precision, annotate_types};
use pseudo_frontend::{Context, errors};
use pseudo_ir::{BinaryOp, Constant, Expr, ExprKind, Intrinsic, LogicalOp, Type};
use pseudo_source::Diagnostic;

pub(crate) fn infer(cx: &mut Context<'_>) {
    // A session's variables may hold values from entries that are no longer in its text.
    let precision =
        if cx.options.interactive { Precision::Expressions } else { Precision::Variables };
    annotate_types(&mut cx.program, precision, Nullable::KeepsType);
    let mut mismatches = Vec::new();
    cx.program.each_root_mut(|_, part| {
        part.rewrite(&mut |expr| match &expr.kind {
            ExprKind::Logical { op, left, right } => {
                mismatches.extend(skippable_operand(*op, left, right))
            }
            _ => simplify(expr),
        })
    });
    mismatches.into_iter().for_each(|error| cx.report(error));
}

/// Removes a copy or a check that the types make needless: with a number `n` and a text `s`,
/// `[deepcopy(n)]` becomes `[n]`, and `float(Fit<Text>(s))` becomes `float(s)`.
fn simplify(expr: &mut Expr) {
    let operand = match &mut expr.kind {
        ExprKind::Intrinsic { intrinsic: Intrinsic::DeepCopy, arguments } => {
            arguments.positional.first_mut().filter(|it| !may_be_array(it))
        }
        ExprKind::Cast { value, .. } if value.ty == expr.ty => Some(&mut **value),
        _ => None,
    };
    if let Some(operand) = operand {
        *expr = std::mem::replace(operand, Expr::invalid(expr.span));
    }
}

pub(crate) fn may_be_array(value: &Expr) -> bool {
    matches!(value.ty, Type::Any | Type::List)
}

/// The type of an operator's result, if it does not fail.
pub(crate) fn binary_type(op: BinaryOp, left: &Type, right: &Type) -> Type {
    match op {
        BinaryOp::Add => {
            let adds = |ty: &&Type| matches!(ty, Type::Real | Type::Text);
            [left, right].into_iter().find(adds).cloned().unwrap_or(Type::Any)
        }
        _ if op.is_comparison() => Type::Bool,
        _ => Type::Real,
    }
}

/// The error for a right operand that is certainly no Boolean, where the run might never test it.
fn skippable_operand(op: LogicalOp, left: &Expr, right: &Expr) -> Option<Diagnostic> {
    let found = match right.ty {
        Type::Real => "a Number",
        Type::Text => "a String",
        Type::List => "an array",
        Type::Null => "Null",
        _ => return None,
    };
    let never_settles = left.as_constant() == Some(&Constant::Bool(op == LogicalOp::And));
    let word = if op == LogicalOp::And { "and" } else { "or" };
    (matches!(left.ty, Type::Bool | Type::Any) && !never_settles).then(|| {
        errors::type_mismatch(right.span, &format!("`{word}` takes two Booleans"), found)
            .help(format!("Write a whole comparison on each side, as in `k == 1 {word} n == 2`."))
    })
}

pub(crate) fn element_type(sequence: &Expr) -> Type {
    match sequence.kind {
        ExprKind::Intrinsic { intrinsic: Intrinsic::WholeNumbers, .. } => Type::Real,
        _ if sequence.ty == Type::Text => Type::Text,
        _ => Type::Any,
    }
}
