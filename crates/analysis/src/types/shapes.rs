//! The lattice of the inference: sets of shapes. A shape is a kind of value, except that integers
//! are split by sign.

use std::ops::{BitAnd, BitOr, Sub};

use pseudo_ir::{BinaryOp, Kind, Returns, Sequences};

/// A bit set. The low half describes the value itself, and the high half its contents.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shapes(u64);

impl Shapes {
    pub const NONE: Shapes = Shapes(0);
    pub const NULL: Shapes = Shapes(1);
    pub const BOOL: Shapes = Shapes(1 << 1);
    /// An integer from 0 up.
    pub const NATURAL: Shapes = Shapes(1 << 2);
    pub const NEGATIVE: Shapes = Shapes(1 << 3);
    pub const REAL: Shapes = Shapes(1 << 4);
    pub const ROUNDED: Shapes = Shapes(1 << 5);
    pub const TEXT: Shapes = Shapes(1 << 6);
    pub const DATE: Shapes = Shapes(1 << 7);
    pub const ENUM: Shapes = Shapes(1 << 8);
    /// A list or an array.
    pub const LIST: Shapes = Shapes(1 << 9);
    pub const VECTOR: Shapes = Shapes(1 << 10);
    pub const TUPLE: Shapes = Shapes(1 << 11);
    pub const SET: Shapes = Shapes(1 << 12);
    pub const MAP: Shapes = Shapes(1 << 13);
    pub const RANGE: Shapes = Shapes(1 << 14);
    pub const OBJECT: Shapes = Shapes(1 << 15);
    pub const REFERENCE: Shapes = Shapes(1 << 16);
    pub const FUNCTION: Shapes = Shapes(1 << 17);
    /// A built-in type, as a value.
    pub const KIND: Shapes = Shapes(1 << 18);
    pub const CLASS: Shapes = Shapes(1 << 19);
    pub const ALL: Shapes = Shapes((1 << 20) - 1);

    pub const INT: Shapes = Shapes(Self::NATURAL.0 | Self::NEGATIVE.0);
    pub const FLOAT: Shapes = Shapes(Self::REAL.0 | Self::ROUNDED.0);
    pub const NUMBER: Shapes = Shapes(Self::INT.0 | Self::FLOAT.0);
    pub const SEQUENCE: Shapes = Shapes(Self::LIST.0 | Self::VECTOR.0 | Self::TUPLE.0);
    pub const CONTAINER: Shapes = Shapes(Self::SEQUENCE.0 | Self::SET.0 | Self::MAP.0);
    pub const CALLABLE: Shapes = Shapes(Self::FUNCTION.0 | Self::KIND.0 | Self::CLASS.0);

    pub fn may_be(self, other: Shapes) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_only(self, other: Shapes) -> bool {
        self.0 & !other.0 & Shapes::ALL.0 == 0
    }

    pub(crate) fn holding(self, inside: Shapes) -> Shapes {
        Shapes(self.0 | inside.0 << 32)
    }

    /// The shapes inside these containers, at any depth.
    pub fn inside(self) -> Shapes {
        Shapes(self.0 >> 32)
    }

    pub fn with_contents(self) -> Shapes {
        self | self.inside()
    }

    /// As `is_only`, for an operation that fails on null anyway.
    pub fn is(self, other: Shapes) -> bool {
        self.is_only(other | Shapes::NULL)
    }

    /// These shapes if the condition holds, and otherwise none.
    pub fn when(self, holds: bool) -> Shapes {
        if holds { self } else { Shapes::NONE }
    }

    pub fn of_kind(kind: Kind) -> Shapes {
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

    /// The shapes that the table of intrinsics promises, given those of the first argument.
    pub(super) fn returned(returns: Returns, first: Shapes) -> Shapes {
        match returns {
            Returns::Null => Shapes::NULL,
            Returns::Bool => Shapes::BOOL,
            Returns::Natural => Shapes::NATURAL,
            Returns::Int => Shapes::INT,
            Returns::Real => Shapes::REAL,
            Returns::Number => Shapes::INT | Shapes::REAL,
            Returns::Rounded => Shapes::ROUNDED,
            Returns::Char | Returns::Text => Shapes::TEXT,
            Returns::Date => Shapes::DATE,
            Returns::Array | Returns::List | Returns::Iterable => Shapes::LIST,
            Returns::Vector => Shapes::VECTOR,
            Returns::Tuple => Shapes::TUPLE,
            Returns::Set => Shapes::SET,
            Returns::Map => Shapes::MAP,
            Returns::Range => Shapes::RANGE,
            Returns::Type => Shapes::KIND | Shapes::CLASS.when(first.may_be(Shapes::OBJECT)),
            Returns::LikeFirst => first,
            Returns::Any => Shapes::ALL,
        }
    }

    /// The shapes that the other operand must have, if the operator is not to fail.
    pub(super) fn compatible(self, op: BinaryOp, sequences: Sequences) -> Shapes {
        let pair = |one: Shapes, other: Shapes| {
            one.when(self.may_be(other)) | other.when(self.may_be(one))
        };
        let (numbers, counts) = (Shapes::NUMBER | Shapes::BOOL, Shapes::INT | Shapes::BOOL);
        let others = match op {
            BinaryOp::Add => {
                self & (Shapes::TEXT | Shapes::SEQUENCE)
                    | pair(Shapes::LIST, Shapes::VECTOR)
                    | pair(Shapes::ENUM, counts)
                    | pair(Shapes::TEXT, numbers).when(sequences.text_joins_number)
            }
            BinaryOp::Subtract => self & Shapes::SET | pair(Shapes::ENUM, counts),
            BinaryOp::Multiply => pair(Shapes::TEXT | Shapes::SEQUENCE, counts),
            _ => Shapes::ALL,
        };
        numbers.when(self.may_be(numbers)) | others
    }

    /// The shapes of an operator's result.
    pub(super) fn combine(self, op: BinaryOp, right: Shapes) -> Shapes {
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
            FloorRemainder if self == Shapes::TEXT => Shapes::TEXT,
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
