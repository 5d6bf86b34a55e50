//! Constant folding: values that are known before the run.

use pseudo_ir::{BinaryOp, Cast, Constant, Expr, ExprKind, Program, Type, UnaryOp, VariableRole};

/// The value of a literal or a named constant, allowing for a sign and for widening to a real.
/// Evaluating one cannot fail, so a compiler may load the value instead.
pub fn literal(program: &Program, expr: &Expr) -> Option<Constant> {
    match &expr.kind {
        ExprKind::Constant(constant) => Some(constant.clone()),
        ExprKind::Variable(variable) => match &program.variables[*variable].role {
            VariableRole::Constant(constant) => Some(constant.clone()),
            _ => None,
        },
        ExprKind::Unary { op: UnaryOp::Negate, operand } => negated(operand.as_constant()?),
        ExprKind::Cast { how: Cast::Fit | Cast::Convert, value } if expr.ty == Type::Real => {
            widened(literal(program, value)?)
        }
        _ => None,
    }
}

/// The value of a [`literal`], or of whole-number arithmetic on literals that does not fail.
pub fn value(program: &Program, expr: &Expr) -> Option<Constant> {
    match &expr.kind {
        ExprKind::Cast { value: whole, .. } if expr.ty == Type::Real => {
            widened(value(program, whole)?)
        }
        ExprKind::Unary { op: UnaryOp::Negate, operand } => negated(&value(program, operand)?),
        ExprKind::Binary { op, left, right } => {
            arithmetic(*op, integer(program, left)?, integer(program, right)?).map(Constant::Int)
        }
        _ => literal(program, expr),
    }
}

pub fn integer(program: &Program, expr: &Expr) -> Option<i64> {
    match value(program, expr)? {
        Constant::Int(whole) => Some(whole),
        _ => None,
    }
}

/// As [`integer`], but a real with no fraction counts too.
pub fn whole_number(program: &Program, expr: &Expr) -> Option<i64> {
    match value(program, without_casts(expr))? {
        Constant::Int(whole) => Some(whole),
        Constant::Real(real) => Some(real as i64).filter(|&whole| whole as f64 == real),
        _ => None,
    }
}

/// The value that some casts are applied to.
pub fn without_casts(mut expr: &Expr) -> &Expr {
    while let ExprKind::Cast { value, .. } = &expr.kind {
        expr = value;
    }
    expr
}

pub fn negated(number: &Constant) -> Option<Constant> {
    match number {
        Constant::Int(whole) => whole.checked_neg().map(Constant::Int),
        Constant::Real(real) => Some(Constant::Real(-real)),
        _ => None,
    }
}

fn widened(number: Constant) -> Option<Constant> {
    match number {
        Constant::Int(whole) => Some(Constant::Real(whole as f64)),
        _ => None,
    }
}

fn arithmetic(op: BinaryOp, left: i64, right: i64) -> Option<i64> {
    match op {
        BinaryOp::Add => left.checked_add(right),
        BinaryOp::Subtract => left.checked_sub(right),
        BinaryOp::Multiply => left.checked_mul(right),
        BinaryOp::PowerInKind => left.checked_pow(right.try_into().ok()?),
        BinaryOp::TruncateDivide => left.checked_div(right),
        // With a positive divisor, Euclid's division is the one that floors.
        BinaryOp::FloorDivide if right > 0 => Some(left.div_euclid(right)),
        BinaryOp::FloorRemainder if right > 0 => Some(left.rem_euclid(right)),
        _ => None,
    }
}
