//! Operators. What mixes with what, and what happens past 64 bits, is in the conventions.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Negate,
    /// Checks for a number, and changes nothing.
    Plus,
    /// The Boolean opposite of the operand's truth.
    Not,
}

/// Arithmetic on two integers gives an integer, and with a real a real, except where noted.
/// A zero divisor fails. A rounded real counts as a plain one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    /// Also joins two texts, and steps an enumeration value by an integer.
    Add,
    /// Also steps an enumeration value back, and takes one set from another.
    Subtract,
    Multiply,
    /// Always gives a real.
    Divide,
    /// Always gives an integer, rounded down.
    FloorDivide,
    /// Always gives an integer, rounded towards zero.
    TruncateDivide,
    /// `FloorDivide` on two integers, else `Divide`.
    DivideInKind,
    /// Has the sign of the right operand.
    FloorRemainder,
    /// Has the sign of the left operand.
    TruncateRemainder,
    /// An integer to a negative integer power is a real.
    Power,
    /// An integer to a negative integer power fails.
    PowerInKind,
    /// Joins two texts, and nothing else.
    Join,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// The same object; numbers and texts go by value.
    Is,
    IsNot,
    /// An item of a container, a key of a map, or a part of a text.
    In,
    NotIn,
    /// Whether exactly one operand is true.
    Xor,
}

impl BinaryOp {
    pub fn is_arithmetic(self) -> bool {
        !self.is_comparison() && !matches!(self, BinaryOp::Join | BinaryOp::Xor)
    }

    pub fn is_comparison(self) -> bool {
        use BinaryOp::*;
        self.is_ordering() || matches!(self, Equal | NotEqual | Is | IsNot | In | NotIn)
    }

    pub fn is_ordering(self) -> bool {
        use BinaryOp::*;
        matches!(self, Less | LessOrEqual | Greater | GreaterOrEqual)
    }

    /// The message for operands that it cannot take, each named with an article. It is the same
    /// whether a front end or the run finds the mistake.
    pub fn mismatch(self, first: &str, second: &str) -> String {
        use BinaryOp::*;
        match self {
            Add => format!("Cannot add {first} and {second}"),
            Subtract => format!("Cannot subtract {second} from {first}"),
            Multiply => format!("Cannot multiply {first} by {second}"),
            Power | PowerInKind => format!("Cannot raise {first} to the power of {second}"),
            Join => format!("Cannot join {first} and {second}"),
            Equal | NotEqual => format!("Cannot compare {first} with {second}"),
            _ if self.is_ordering() => format!("Cannot tell which is greater, {first} or {second}"),
            _ => format!("Cannot divide {first} by {second}"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LogicalOp {
    And,
    Or,
}
