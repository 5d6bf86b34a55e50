//! Sets of the Python types that a value might have.

use std::ops::{BitAnd, BitOr, Sub};

use pseudo_ir::{BinaryOp, Constant, Expr, Kind, Program, Type};

/// The low half is about the value itself, and the high half about whatever is inside it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Shapes(u64);

impl Shapes {
    pub(crate) const NONE: Shapes = Shapes(0);
    pub(crate) const NULL: Shapes = Shapes(1);
    pub(crate) const BOOL: Shapes = Shapes(1 << 1);
    /// An `int` from 0 up.
    pub(crate) const NATURAL: Shapes = Shapes(1 << 2);
    pub(crate) const NEGATIVE: Shapes = Shapes(1 << 3);
    pub(crate) const REAL: Shapes = Shapes(1 << 4);
    pub(crate) const ROUNDED: Shapes = Shapes(1 << 5);
    pub(crate) const TEXT: Shapes = Shapes(1 << 6);
    pub(crate) const DATE: Shapes = Shapes(1 << 7);
    pub(crate) const ENUM: Shapes = Shapes(1 << 8);
    /// A list or an array.
    pub(crate) const LIST: Shapes = Shapes(1 << 9);
    pub(crate) const VECTOR: Shapes = Shapes(1 << 10);
    pub(crate) const TUPLE: Shapes = Shapes(1 << 11);
    pub(crate) const SET: Shapes = Shapes(1 << 12);
    pub(crate) const MAP: Shapes = Shapes(1 << 13);
    pub(crate) const RANGE: Shapes = Shapes(1 << 14);
    pub(crate) const OBJECT: Shapes = Shapes(1 << 15);
    pub(crate) const REFERENCE: Shapes = Shapes(1 << 16);
    pub(crate) const FUNCTION: Shapes = Shapes(1 << 17);
    /// A built-in type, as a value.
    pub(crate) const KIND: Shapes = Shapes(1 << 18);
    pub(crate) const CLASS: Shapes = Shapes(1 << 19);
    pub(crate) const ALL: Shapes = Shapes((1 << 20) - 1);

    pub(crate) const INT: Shapes = Shapes(Self::NATURAL.0 | Self::NEGATIVE.0);
    pub(crate) const FLOAT: Shapes = Shapes(Self::REAL.0 | Self::ROUNDED.0);
    pub(crate) const NUMBER: Shapes = Shapes(Self::INT.0 | Self::FLOAT.0);
    pub(crate) const SEQUENCE: Shapes = Shapes(Self::LIST.0 | Self::VECTOR.0 | Self::TUPLE.0);
    pub(crate) const CONTAINER: Shapes = Shapes(Self::SEQUENCE.0 | Self::SET.0 | Self::MAP.0);
    pub(crate) const CALLABLE: Shapes = Shapes(Self::FUNCTION.0 | Self::KIND.0 | Self::CLASS.0);

    pub(crate) fn may_be(self, other: Shapes) -> bool {
        self.0 & other.0 != 0
    }

    pub(crate) fn is_only(self, other: Shapes) -> bool {
        self.0 & !other.0 & Shapes::ALL.0 == 0
    }

    pub(crate) fn holding(self, inside: Shapes) -> Shapes {
        Shapes(self.0 | inside.0 << 32)
    }

    /// The shapes inside these containers, at any depth.
    pub(crate) fn inside(self) -> Shapes {
        Shapes(self.0 >> 32)
    }

    pub(crate) fn with_contents(self) -> Shapes {
        self | self.inside()
    }

    /// As `is_only`, for an operation that fails on null anyway.
    pub(crate) fn is(self, other: Shapes) -> bool {
        self.is_only(other | Shapes::NULL)
    }

    pub(crate) fn when(self, holds: bool) -> Shapes {
        if holds { self } else { Shapes::NONE }
    }

    pub(crate) fn of_kind(kind: Kind) -> Shapes {
        match kind {
            Kind::Null => Shapes::NULL,
            Kind::Bool => Shapes::BOOL,
            Kind::Int => Shapes::INT,
            Kind::Real => Shapes::REAL,
            Kind::Rounded => Shapes::ROUNDED,
            Kind::Text => Shapes::TEXT,
            Kind::Date => Shapes::DATE,
            Kind::Enum => Shapes::ENUM,
            Kind::Array | Kind::List => Shapes::LIST,
            Kind::Vector => Shapes::VECTOR,
            Kind::Tuple => Shapes::TUPLE,
            Kind::Set => Shapes::SET,
            Kind::Map => Shapes::MAP,
            Kind::Range => Shapes::RANGE,
            Kind::Instance => Shapes::OBJECT,
            Kind::Reference => Shapes::REFERENCE,
            Kind::Function => Shapes::FUNCTION,
            Kind::Type => Shapes::KIND | Shapes::CLASS,
        }
    }

    /// All that a type allows, but for null.
    pub(crate) fn of_type(program: &Program, ty: &Type) -> Shapes {
        match (ty, ty.kind()) {
            (Type::Number, _) => Shapes::NUMBER,
            (Type::Real, _) if program.hints.whole_reals_are_integers => Shapes::INT | Shapes::REAL,
            (_, Some(kind)) => Shapes::of_kind(kind),
            (_, None) => Shapes::ALL,
        }
    }

    pub(crate) fn of_constant(program: &Program, constant: &Constant) -> Shapes {
        match (constant, whole_literal(program, constant)) {
            (_, Some(0..)) => Shapes::NATURAL,
            (_, Some(_)) => Shapes::NEGATIVE,
            (Constant::Real(_), _) => Shapes::REAL,
            (Constant::Kind(_), _) => Shapes::KIND,
            (Constant::Intrinsic(_), _) => Shapes::FUNCTION,
            _ => Shapes::of_type(program, &constant.ty()),
        }
    }

    /// What an operator can give.
    pub(crate) fn combine(self, op: BinaryOp, right: Shapes) -> Shapes {
        use BinaryOp::*;
        let either = self | right;
        let counts = Shapes::INT | Shapes::BOOL;
        let sign = Shapes::NATURAL | either & Shapes::NEGATIVE;
        let whole = Shapes::INT.when(self.may_be(counts) && right.may_be(counts));
        let real = Shapes::REAL.when(either.may_be(Shapes::FLOAT));
        let joined = either & (Shapes::TEXT | Shapes::SEQUENCE)
            | Shapes::LIST.when(either.may_be(Shapes::VECTOR));
        match op {
            Add | Multiply => whole & sign | real | joined | either & Shapes::ENUM,
            Subtract => whole | real | self & (Shapes::ENUM | Shapes::SET),
            Divide => Shapes::REAL,
            FloorDivide | TruncateDivide => sign | Shapes::INT.when(either.may_be(Shapes::FLOAT)),
            DivideInKind => whole & sign | real,
            FloorRemainder => whole & (Shapes::NATURAL | right) | real | self & Shapes::TEXT,
            TruncateRemainder | PowerInKind => whole & (Shapes::NATURAL | self) | real,
            Power => whole & sign | real | Shapes::REAL.when(right.may_be(Shapes::NEGATIVE)),
            Join => Shapes::TEXT,
            _ => Shapes::BOOL,
        }
    }
}

impl BitOr for Shapes {
    type Output = Shapes;

    fn bitor(self, other: Shapes) -> Shapes {
        Shapes(self.0 | other.0)
    }
}

impl BitAnd for Shapes {
    type Output = Shapes;

    fn bitand(self, other: Shapes) -> Shapes {
        Shapes(self.0 & other.0)
    }
}

impl Sub for Shapes {
    type Output = Shapes;

    fn sub(self, other: Shapes) -> Shapes {
        Shapes(self.0 & !other.0)
    }
}

/// The `int` that a constant is written as. A large whole real stays a `float`, so that products
/// with it round as they should.
pub(crate) fn whole_literal(program: &Program, constant: &Constant) -> Option<i64> {
    const LARGEST: f64 = 1e7;
    match *constant {
        Constant::Int(integer) => Some(integer),
        Constant::Real(real) if program.hints.whole_reals_are_integers => {
            (real.fract() == 0.0 && real.abs() <= LARGEST).then_some(real as i64)
        }
        _ => None,
    }
}

/// Whether a power must be a `float`, as an `int` could grow past where reals are exact.
pub(crate) fn takes_real_power(program: &Program, op: BinaryOp, exponent: &Expr) -> bool {
    let is_small = matches!(super::literal_integer(program, exponent), Some(0..=3));
    op == BinaryOp::Power && !is_small && program.hints.whole_reals_are_integers
}
