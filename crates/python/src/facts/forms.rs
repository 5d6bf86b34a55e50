//! What can be told from the form of an expression, with no analysis of the program around it.

use pseudo_ir::{
    BinaryOp, Expr, ExprKind, Intrinsic, Program, Stmt, StmtKind, VariableId, VariableRole,
};

use pseudo_analysis::{Numbers, variable_of};

pub(crate) fn is_receiver(program: &Program, expr: &Expr) -> bool {
    variable_of(expr).is_some_and(|it| program.variables[it].role == VariableRole::Receiver)
}

/// The variable and the value, if the statement does no more than assign one to the other.
pub(crate) fn assignment(statement: &Stmt) -> Option<(VariableId, &Expr)> {
    match &statement.kind {
        StmtKind::Declare { variable, initial_value: start } => Some((*variable, start)),
        StmtKind::Evaluate(Expr { kind: ExprKind::Assign { target, value }, .. }) => {
            Some((variable_of(target)?, value))
        }
        _ => None,
    }
}

/// Whether two expressions are written alike, and are simple enough to be sure of it.
pub(crate) fn are_alike(first: &Expr, second: &Expr) -> bool {
    use ExprKind::*;
    match (&first.kind, &second.kind) {
        (Constant(a), Constant(b)) => a == b,
        (Variable(a), Variable(b)) => a == b,
        (Class(a), Class(b)) => a == b,
        (Dereference(a), Dereference(b)) => are_alike(a, b),
        (Field { target: a, name: m }, Field { target: b, name: n }) => m == n && are_alike(a, b),
        (Index { target: a, indexes: i }, Index { target: b, indexes: j }) => {
            are_alike(a, b) && i.len() == j.len() && i.iter().zip(j).all(|(i, j)| are_alike(i, j))
        }
        (Binary { op: p, left: a, right: c }, Binary { op: q, left: b, right: d }) => {
            p == q && are_alike(a, b) && are_alike(c, d)
        }
        _ => false,
    }
}

/// How the translation represents numbers.
pub(crate) fn numbers(program: &Program) -> Numbers {
    if program.hints.whole_reals_are_integers {
        Numbers::WholeRealsAsIntegers
    } else {
        Numbers::AsTyped
    }
}

/// The value of a literal or a named constant that is translated as an `int`.
pub(crate) fn integer(program: &Program, expr: &Expr) -> Option<i64> {
    numbers(program).integer(program, expr)
}

/// The value of a literal that is translated as an `int`.
pub(crate) fn literal_integer(program: &Program, expr: &Expr) -> Option<i64> {
    numbers(program).literal_integer(expr)
}

/// Splits `x + 1` or `x - 1` into `x` and the amount.
pub(crate) fn split_offset<'a>(program: &Program, expr: &'a Expr) -> (&'a Expr, i128) {
    use BinaryOp::{Add, Subtract};
    if let ExprKind::Binary { op: op @ (Add | Subtract), left, right } = &expr.kind
        && let Some(amount) = literal_integer(program, right).map(i128::from)
    {
        return (left, if *op == Add { amount } else { -amount });
    }
    (expr, 0)
}

/// Whether it is a value that cannot change, written out.
pub(crate) fn is_literal(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Unary { operand, .. } | ExprKind::Cast { value: operand, .. } => {
            is_literal(operand)
        }
        kind => matches!(kind, ExprKind::Constant(_)),
    }
}

/// Whether it only builds a value from literals and variables, so that it has no effect.
pub(crate) fn is_inert(program: &Program, expr: &Expr) -> bool {
    use ExprKind::*;
    !expr.any(&mut |part| match &part.kind {
        Constant(_) | Variable(_) | Unary { .. } | Binary { .. } | Cast { .. } => false,
        List(_) | Tuple(_) | Set(_) | Map(_) | Array(_) => false,
        New { class, .. } => !program.classes[*class].is_record,
        Intrinsic { intrinsic, .. } => !BUILDERS.contains(intrinsic),
        _ => true,
    })
}

const BUILDERS: [Intrinsic; 5] = [
    Intrinsic::Filled,
    Intrinsic::DeepCopy,
    Intrinsic::ToVector,
    Intrinsic::ToFigures,
    Intrinsic::Length,
];
