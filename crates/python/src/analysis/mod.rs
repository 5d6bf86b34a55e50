//! What is known about a whole program before any of it is written.

mod arrays;
mod calls;
mod classes;
mod inference;
mod limits;
mod loops;
mod order;
mod references;
mod sets;
mod shapes;
mod usage;

use pseudo_ir::visit::{self, Part};
use pseudo_ir::{Expr, ExprKind, Program, Stmt};

pub(crate) use self::arrays::{Arrays, is_full};
pub(crate) use self::calls::Calls;
pub(crate) use self::classes::{Classes, FieldSetup};
pub(crate) use self::inference::Inference;
pub(crate) use self::loops::{Loops, Stepped, assignment};
pub(crate) use self::order::{Definition, Entry, arrange, defined_at};
pub(crate) use self::references::{Passing, References};
pub(crate) use self::shapes::{Shapes, takes_real_power, whole_literal};
pub(crate) use self::usage::{Item, Usage};

pub(crate) struct Facts<'a> {
    pub shapes: Inference<'a>,
    pub usage: Usage<'a>,
    pub calls: Calls<'a>,
    pub classes: Classes<'a>,
    pub arrays: Arrays,
    pub references: References,
    pub loops: Loops<'a>,
    /// The new sets whose order nothing can see.
    pub unordered_sets: std::collections::HashSet<Node<Expr>>,
    /// Whether vectors can be lists, for nothing converts their items or asks which is which.
    pub has_plain_vectors: bool,
    pub may_make_huge_integers: bool,
    pub may_outgrow_reals: bool,
}

impl<'a> Facts<'a> {
    pub(crate) fn of(program: &'a Program) -> Facts<'a> {
        let shapes = Inference::of(program);
        let usage = Usage::of(program);
        let calls = Calls::of(program, &shapes, &usage);
        let classes = Classes::of(program);
        let references = References::of(program, &usage, &calls, &classes);
        let loops = Loops::of(program, &shapes, &usage, &calls);
        Facts {
            arrays: Arrays::of(program, &shapes),
            unordered_sets: sets::unordered(program),
            has_plain_vectors: arrays::has_plain_vectors(program, &shapes),
            may_outgrow_reals: limits::may_outgrow_reals(program, &shapes),
            may_make_huge_integers: limits::may_make_huge_integers(program, &shapes),
            shapes,
            usage,
            calls,
            classes,
            references,
            loops,
        }
    }
}

/// The identity of an expression or a statement. It is compared, and never followed.
pub(crate) type Node<T> = *const T;

pub(crate) fn node<T>(part: &T) -> Node<T> {
    part
}

/// Visits every statement of the program.
fn each_statement<'a>(program: &'a Program, mut visit: impl FnMut(&'a Stmt)) {
    program.each_root(|_, part| {
        if let Part::Block(block) = part {
            visit::statements(block, &mut visit);
        }
    });
}

/// Visits the places that an expression itself stores into.
pub(crate) fn each_target<'a>(expr: &'a Expr, visit: &mut impl FnMut(&'a Expr)) {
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
fn each_place<'a>(target: &'a Expr, visit: &mut impl FnMut(&'a Expr)) {
    match &target.kind {
        ExprKind::Tuple(targets) => targets.iter().for_each(|target| each_place(target, visit)),
        _ => visit(target),
    }
}

/// The container or object that a place is part of.
pub(crate) fn holder(place: &Expr) -> Option<&Expr> {
    match &place.kind {
        ExprKind::Index { target, .. } | ExprKind::Field { target, .. } => Some(target),
        _ => None,
    }
}

/// Whether working it out twice in a row is as good as once.
pub(crate) fn is_pure(expr: &Expr) -> bool {
    use ExprKind::*;
    !expr.any(&mut |part| match &part.kind {
        Constant(_) | Variable(_) | Index { .. } | Field { .. } | Dereference(_) | Class(_) => {
            false
        }
        Unary { .. } | Binary { .. } | Logical { .. } | Comparisons { .. } | Cast { .. } => false,
        Intrinsic { intrinsic, .. } => {
            use pseudo_ir::Intrinsic::*;
            !matches!(intrinsic, Length | Floor | Abs | ToInt | FloorToInt | ExactInt)
        }
        _ => true,
    })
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

/// The value of a whole number that is written out, or is a named constant.
pub(crate) fn integer(program: &Program, expr: &Expr) -> Option<i64> {
    match &expr.kind {
        ExprKind::Variable(variable) => match &program.variables[*variable].role {
            pseudo_ir::VariableRole::Constant(constant) => whole_literal(program, constant),
            _ => None,
        },
        _ => literal_integer(program, expr),
    }
}

/// The value of a whole number that is written out.
pub(crate) fn literal_integer(program: &Program, expr: &Expr) -> Option<i64> {
    match &expr.kind {
        ExprKind::Constant(constant) => whole_literal(program, constant),
        ExprKind::Unary { op: pseudo_ir::UnaryOp::Negate, operand } => {
            literal_integer(program, operand)?.checked_neg()
        }
        _ => None,
    }
}

/// Splits `x + 1` or `x - 1` into `x` and the amount.
pub(crate) fn split_offset<'a>(program: &Program, expr: &'a Expr) -> (&'a Expr, i128) {
    use pseudo_ir::BinaryOp::{Add, Subtract};
    if let ExprKind::Binary { op: op @ (Add | Subtract), left, right } = &expr.kind
        && let Some(amount) = literal_integer(program, right).map(i128::from)
    {
        return (left, if *op == Add { amount } else { -amount });
    }
    (expr, 0)
}
