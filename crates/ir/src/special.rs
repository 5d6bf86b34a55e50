//! The built-in operations that a class may take over for its objects.

use crate::{BinaryOp, Intrinsic, UnaryOp};

/// The function that does one is given the object, and then the other operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Special {
    /// The object is on the left, or for `In` is the container. A comparison that the left operand
    /// lacks is tried the other way round. Searches, sorts and keys go by these too.
    Operator(BinaryOp),
    /// The object is on the right, and the left operand lacks the operator.
    Reflected(BinaryOp),
    /// Tried before `Operator`, in an `Update`.
    Update(BinaryOp),
    Unary(UnaryOp),
    /// The object is the first argument. Truth goes by `ToBool`, or else by `Length`.
    Intrinsic(Intrinsic),
    GetItem,
    SetItem,
    Call,
    /// An integer, which is the same for equal keys.
    Hash,
}

impl Special {
    pub const EQUAL: Special = Special::Operator(BinaryOp::Equal);

    /// Each one, with the name of its method in Python.
    pub const ALL: &[(Special, &str)] = {
        use BinaryOp::*;
        use Special::{Operator, Reflected, Update};
        &[
            (Operator(Add), "__add__"),
            (Operator(Subtract), "__sub__"),
            (Operator(Multiply), "__mul__"),
            (Operator(Divide), "__truediv__"),
            (Operator(FloorRemainder), "__mod__"),
            (Operator(Power), "__pow__"),
            (Reflected(Add), "__radd__"),
            (Reflected(Subtract), "__rsub__"),
            (Reflected(Multiply), "__rmul__"),
            (Reflected(Divide), "__rtruediv__"),
            (Reflected(FloorRemainder), "__rmod__"),
            (Reflected(Power), "__rpow__"),
            (Update(Add), "__iadd__"),
            (Update(Subtract), "__isub__"),
            (Update(Multiply), "__imul__"),
            (Update(Divide), "__itruediv__"),
            (Update(FloorRemainder), "__imod__"),
            (Update(Power), "__ipow__"),
            (Operator(Equal), "__eq__"),
            (Operator(NotEqual), "__ne__"),
            (Operator(Less), "__lt__"),
            (Operator(LessOrEqual), "__le__"),
            (Operator(Greater), "__gt__"),
            (Operator(GreaterOrEqual), "__ge__"),
            (Operator(In), "__contains__"),
            (Special::Unary(UnaryOp::Negate), "__neg__"),
            (Special::Unary(UnaryOp::Plus), "__pos__"),
            (Special::Intrinsic(Intrinsic::Abs), "__abs__"),
            (Special::Intrinsic(Intrinsic::Round), "__round__"),
            (Special::Intrinsic(Intrinsic::DivMod), "__divmod__"),
            (Special::Intrinsic(Intrinsic::ToInt), "__int__"),
            (Special::Intrinsic(Intrinsic::ToReal), "__float__"),
            (Special::Intrinsic(Intrinsic::ToBool), "__bool__"),
            (Special::Intrinsic(Intrinsic::Length), "__len__"),
            (Special::Intrinsic(Intrinsic::Iterate), "__iter__"),
            (Special::Intrinsic(Intrinsic::Next), "__next__"),
            (Special::Intrinsic(Intrinsic::Reversed), "__reversed__"),
            (Special::GetItem, "__getitem__"),
            (Special::SetItem, "__setitem__"),
            (Special::Call, "__call__"),
            (Special::Hash, "__hash__"),
        ]
    };

    pub fn named(name: &str) -> Option<Special> {
        Special::ALL.iter().find(|(_, known)| *known == name).map(|&(special, _)| special)
    }
}
