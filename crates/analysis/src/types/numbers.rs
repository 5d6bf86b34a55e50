//! Which numbers the inference counts as integers.

use pseudo_ir::{
    BinaryOp, Constant, Expr, ExprKind, NewArray, Program, Type, UnaryOp, VariableRole,
};

use super::Shapes;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbers {
    /// As the VM has them: a real is never an integer.
    AsTyped,
    /// For a translation that writes `3` for `3.0`, of a program that cannot tell them apart.
    WholeRealsAsIntegers,
}

impl Numbers {
    /// The shapes that a type allows, apart from null.
    pub fn shapes_of(self, ty: &Type) -> Shapes {
        match (ty, ty.kind()) {
            (Type::Number, _) => Shapes::NUMBER,
            (Type::Real, _) if self == Numbers::WholeRealsAsIntegers => Shapes::INT | Shapes::REAL,
            (_, Some(kind)) => Shapes::of_kind(kind),
            (_, None) => Shapes::ALL,
        }
    }

    pub(super) fn shapes_of_constant(self, constant: &Constant) -> Shapes {
        match (constant, self.as_integer(constant)) {
            (_, Some(0..)) => Shapes::NATURAL,
            (_, Some(_)) => Shapes::NEGATIVE,
            (Constant::Real(_), _) => Shapes::REAL,
            (Constant::Kind(_), _) => Shapes::KIND,
            (Constant::Intrinsic(_), _) => Shapes::FUNCTION,
            _ => self.shapes_of(&constant.ty()),
        }
    }

    /// A large whole real stays a real, so that products with it round as they should.
    pub fn as_integer(self, constant: &Constant) -> Option<i64> {
        const LARGEST: f64 = 1e7;
        match *constant {
            Constant::Int(integer) => Some(integer),
            Constant::Real(real) if self == Numbers::WholeRealsAsIntegers => {
                (real.fract() == 0.0 && real.abs() <= LARGEST).then_some(real as i64)
            }
            _ => None,
        }
    }

    /// The value of an integer literal, which may be negated.
    pub fn literal_integer(self, expr: &Expr) -> Option<i64> {
        match &expr.kind {
            ExprKind::Constant(constant) => self.as_integer(constant),
            ExprKind::Unary { op: UnaryOp::Negate, operand } => {
                self.literal_integer(operand)?.checked_neg()
            }
            _ => None,
        }
    }

    /// The value of an integer literal or a named constant.
    pub fn integer(self, program: &Program, expr: &Expr) -> Option<i64> {
        match &expr.kind {
            ExprKind::Variable(variable) => match &program.variables[*variable].role {
                VariableRole::Constant(constant) => self.as_integer(constant),
                _ => None,
            },
            _ => self.literal_integer(expr),
        }
    }

    /// Whether a power must stay a real, as an integer could grow past where reals are exact.
    pub fn takes_real_power(self, op: BinaryOp, exponent: &Expr) -> bool {
        self == Numbers::WholeRealsAsIntegers
            && op == BinaryOp::Power
            && !matches!(self.literal_integer(exponent), Some(0..=3))
    }

    /// Whether the items of a new array leave no room for its fill.
    pub fn is_full(self, program: &Program, array: &NewArray) -> bool {
        let size = array.bounds.iter().try_fold(1i128, |size, (low, high)| {
            let (low, high) = (self.integer(program, low)?, self.integer(program, high)?);
            size.checked_mul(i128::from(high) - i128::from(low) + 1)
        });
        size == i128::try_from(array.items.len()).ok()
    }
}
