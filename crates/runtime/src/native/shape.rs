//! What native code assumes of a value, and checks before it relies on it.

use pseudo_ir::ClassId;

use crate::heap::layout::Storage;
use crate::heap::{Heap, ListKind};
use crate::value::{Tag, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// Any value with this tag.
    Any(Tag),
    /// A text whose buffer has one byte for each character.
    Ascii,
    Array(ArrayShape),
    /// A reference to an element of an array that is stored so.
    Element(Storage),
    List(ListKind),
    Instance(ClassId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ArrayShape {
    pub(super) storage: Storage,
    pub(super) is_constant: bool,
    /// One or two.
    pub(super) rank: u8,
    /// The lowest index of each dimension.
    pub(super) lows: [i32; 2],
}

impl Shape {
    /// The most that can be said of a value.
    pub(super) fn of(heap: &Heap, value: Value) -> Shape {
        match value {
            Value::Text(text) if heap.is_ascii(text) => Shape::Ascii,
            Value::Element(array, _) => Shape::Element(heap[array].storage()),
            Value::List(list) => Shape::List(heap[list].kind),
            Value::Instance(instance) => Shape::Instance(heap[instance].class),
            Value::Array(array) => {
                let array = &heap[array];
                let (rank, lows) = match array.bounds() {
                    [only] => (1, [only.low, 0]),
                    [first, second] => (2, [first.low, second.low]),
                    _ => return Shape::Any(Tag::Array),
                };
                let [Ok(first), Ok(second)] = lows.map(i32::try_from) else {
                    return Shape::Any(Tag::Array);
                };
                let (storage, is_constant) = (array.storage(), array.is_constant());
                Shape::Array(ArrayShape { storage, is_constant, rank, lows: [first, second] })
            }
            _ => Shape::Any(value.tag()),
        }
    }

    pub(super) fn tag(self) -> Tag {
        match self {
            Shape::Any(tag) => tag,
            Shape::Ascii => Tag::Text,
            Shape::Array(_) => Tag::Array,
            Shape::Element(_) => Tag::Element,
            Shape::List(_) => Tag::List,
            Shape::Instance(_) => Tag::Instance,
        }
    }

    /// Whether every value of this shape has the other too.
    pub(super) fn implies(self, other: Shape) -> bool {
        self == other || other == Shape::Any(self.tag())
    }
}

/// The second word of a value, with zeros for its padding, for the values that can be constants.
pub(super) fn bits_of(value: Value) -> Option<i64> {
    Some(match value {
        Value::Unset | Value::Null => 0,
        Value::Bool(truth) => truth.into(),
        Value::Int(integer) => integer,
        Value::Real(real) => real.to_bits() as i64,
        Value::Char(character) => u32::from(character).into(),
        Value::Text(text) => text.bits() as i64,
        Value::Enum(enumeration, member) => enumeration.index() as i64 | i64::from(member) << 32,
        Value::Routine(routine) => routine.index() as i64,
        Value::Class(class) => class.index() as i64,
        Value::Register(index) => index.into(),
        _ => return None,
    })
}
