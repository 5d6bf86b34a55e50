//! Makes the conversions in mixed arithmetic explicit, once for all front ends.
//!
//! With `count: Int` and `total: Real`:
//!
//! ```text
//! total / count    becomes    total / Widen<Real>(count)
//! total += 1       becomes    total += Widen<Real>(1)
//! ```
//!
//! A comparison converts nothing, because it is exact: 2^53 + 1 is greater than the real 2^53.
//! Nor does `Divide` on two integers, which rounds their exact ratio once.

use crate::{Cast, Expr, ExprKind, Program, Type};

impl Program {
    /// Wraps each integer operand of real arithmetic in a [`Cast::Widen`]. Types must be final.
    pub fn insert_conversions(&mut self) {
        self.each_root_mut(|_, part| {
            part.rewrite(&mut |expr| match &mut expr.kind {
                ExprKind::Binary { op, left, right } if op.is_arithmetic() => {
                    widen_beside(left, &right.ty);
                    widen_beside(right, &left.ty);
                }
                ExprKind::Update { target, op, value, .. } if op.is_arithmetic() => {
                    widen_beside(value, &target.ty)
                }
                _ => {}
            })
        });
    }
}

fn widen_beside(operand: &mut Expr, other: &Type) {
    if operand.ty.is_integer() && *other == Type::Real {
        let integer = std::mem::replace(operand, Expr::invalid(operand.span));
        *operand = integer.cast(Cast::Widen, Type::Real);
    }
}

impl Expr {
    /// The operand as it was written, without the [`Cast::Widen`] that may be around it.
    pub fn unwidened(&self) -> &Expr {
        match &self.kind {
            ExprKind::Cast { how: Cast::Widen, value } => value,
            _ => self,
        }
    }
}
