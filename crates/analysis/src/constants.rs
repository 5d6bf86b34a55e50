//! Constant folding: values that are known before the run.

use pseudo_ir::{BinaryOp, Constant, Expr, ExprKind, Program, Type, UnaryOp, VariableRole};

/// The value of a literal, a constant, or whole-number arithmetic on them that does not fail.
pub fn value(program: &Program, expr: &Expr) -> Option<Constant> {
    match &expr.kind {
        ExprKind::Constant(constant) => Some(constant.clone()),
        ExprKind::Variable(variable) => match &program.variables[*variable].role {
            VariableRole::Constant(constant) => Some(constant.clone()),
            _ => None,
        },
        ExprKind::Cast { value, .. } if expr.ty == Type::Real => {
            integer(program, value).map(|whole| Constant::Real(whole as f64))
        }
        ExprKind::Unary { op: UnaryOp::Negate, operand } => negated(&value(program, operand)?),
        ExprKind::Binary { op, left, right } => {
            arithmetic(*op, integer(program, left)?, integer(program, right)?).map(Constant::Int)
        }
        _ => None,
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
