//! What native code assumes of a value, and checks before it relies on it.

use pseudo_ir::{Bounds, ClassId};

use crate::heap::layout::Storage;
use crate::heap::{Array, Handle, Heap, Instance, ListKind};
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
    /// An instance of any class.
    Fields(Row),
    Instance(ClassId, Row),
    /// A reference to a field of an instance.
    Field(Row),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ArrayShape {
    pub(super) storage: Storage,
    pub(super) is_constant: bool,
    pub(super) rank: u8,
    /// The lowest index of each dimension, if there are at most two. `None` stands for any.
    pub(super) lows: Option<[i32; 2]>,
    /// The same of their lengths, of which none is 0. These are known only if the lows are.
    pub(super) lengths: Option<[i32; 2]>,
}

/// Where an instance's fields lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Row {
    pub(super) count: u32,
    pub(super) has_moved: bool,
}

impl Row {
    pub(super) fn in_place(count: usize) -> Row {
        Row { count: count as u32, has_moved: false }
    }

    fn of(heap: &Heap, instance: Handle<Instance>) -> Row {
        Row { count: heap.fields(instance).len() as u32, has_moved: heap.has_moved(instance) }
    }
}

impl ArrayShape {
    fn of(array: &Array) -> Option<ArrayShape> {
        let bounds = match *array.bounds() {
            [only] => Some([only, only]),
            [first, second] => Some([first, second]),
            _ => None,
        };
        let both =
            |number: fn(Bounds) -> Option<i32>| Some([number(bounds?[0])?, number(bounds?[1])?]);
        let lows = both(|it| it.low.try_into().ok());
        let lengths = lows.and(both(|it| it.length().try_into().ok().filter(|&length| length > 0)));
        let (storage, is_constant) = (array.storage(), array.is_constant());
        let rank = array.bounds().len().try_into().ok()?;
        Some(ArrayShape { storage, is_constant, rank, lows, lengths })
    }
}

impl Shape {
    /// The most that can be said of a value.
    pub(super) fn of(heap: &Heap, value: Value) -> Shape {
        match value {
            Value::Text(text) if heap.is_ascii(text) => Shape::Ascii,
            Value::Element(array, _) => Shape::Element(heap[array].storage()),
            Value::List(list) => Shape::List(heap[list].kind),
            Value::Instance(it) => Shape::Instance(heap[it].class, Row::of(heap, it)),
            Value::Field(it, _) => Shape::Field(Row::of(heap, it)),
            Value::Array(it) if let Some(shape) = ArrayShape::of(&heap[it]) => Shape::Array(shape),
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
            Shape::Fields(_) | Shape::Instance(..) => Tag::Instance,
            Shape::Field(_) => Tag::Field,
        }
    }

    /// How many indexes it takes, if it is a container.
    pub(super) fn indexes(self) -> usize {
        if let Shape::Array(array) = self { array.rank.into() } else { 1 }
    }

    /// Where its fields lie, if it is an instance.
    pub(super) fn row(self) -> Option<Row> {
        if let Shape::Fields(row) | Shape::Instance(_, row) = self { Some(row) } else { None }
    }

    /// What two shapes have in common, unless they differ in more than an array's bounds.
    pub(super) fn join(self, other: Shape) -> Option<Shape> {
        let (Shape::Array(one), Shape::Array(other)) = (self, other) else {
            return (self == other).then_some(self);
        };
        let lows = one.lows.filter(|_| one.lows == other.lows);
        let lengths = one.lengths.filter(|_| lows.is_some() && one.lengths == other.lengths);
        let [one, other] = [one, other].map(|it| ArrayShape { lows, lengths, ..it });
        (one == other).then_some(Shape::Array(one))
    }

    /// Whether every value of this shape has the other too.
    pub(super) fn implies(self, other: Shape) -> bool {
        self.join(other) == Some(other)
            || other == Shape::Any(self.tag())
            || Some(other) == self.row().map(Shape::Fields)
    }

    /// Whether it is that of an array whose bounds are all known.
    pub(super) fn has_lengths(self) -> bool {
        matches!(self, Shape::Array(ArrayShape { lengths: Some(_), .. }))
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
