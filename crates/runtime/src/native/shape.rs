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
    /// An instance with so many fields, of any class.
    Fields(u16),
    Instance(ClassId, u16),
    /// A reference to a field of an instance that has so many.
    Field(u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ArrayShape {
    pub(super) storage: Storage,
    pub(super) is_constant: bool,
    /// One or two.
    pub(super) rank: u8,
    /// The lowest index of each dimension.
    pub(super) lows: [i32; 2],
    /// `None` stands for any. None is 0.
    pub(super) lengths: Option<[i32; 2]>,
}

/// The integers from one to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Interval {
    pub(super) low: i64,
    pub(super) high: i64,
}

impl Interval {
    pub(super) const ALL: Interval = Interval::new(i64::MIN, i64::MAX);

    pub(super) const fn new(low: i64, high: i64) -> Interval {
        Interval { low, high }
    }

    pub(super) fn includes(self, other: Interval) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    /// What both have. If that is nothing, it is the second, which can only describe dead code.
    pub(super) fn meet(self, other: Interval) -> Interval {
        let common = Interval::new(self.low.max(other.low), self.high.min(other.high));
        if common.low <= common.high { common } else { other }
    }

    pub(super) fn join(self, other: Interval) -> Interval {
        Interval::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// `None` if the result may overflow, as for the next two.
    pub(super) fn plus(self, other: Interval) -> Option<Interval> {
        Some(Interval::new(self.low.checked_add(other.low)?, self.high.checked_add(other.high)?))
    }

    pub(super) fn minus(self, other: Interval) -> Option<Interval> {
        Some(Interval::new(self.low.checked_sub(other.high)?, self.high.checked_sub(other.low)?))
    }

    pub(super) fn times(self, other: Interval) -> Option<Interval> {
        let by = |factor: i64| {
            let (one, two) = (self.low.checked_mul(factor)?, self.high.checked_mul(factor)?);
            Some(Interval::new(one.min(two), one.max(two)))
        };
        Some(by(other.low)?.join(by(other.high)?))
    }
}

impl Shape {
    /// The most that can be said of a value.
    pub(super) fn of(heap: &Heap, value: Value) -> Shape {
        match value {
            Value::Text(text) if heap.is_ascii(text) => Shape::Ascii,
            Value::Element(array, _) => Shape::Element(heap[array].storage()),
            Value::List(list) => Shape::List(heap[list].kind),
            Value::Instance(it) if let Ok(count) = heap[it].fields.len().try_into() => {
                Shape::Instance(heap[it].class, count)
            }
            Value::Field(it, _) if let Ok(count) = heap[it].fields.len().try_into() => {
                Shape::Field(count)
            }
            Value::Array(array) => {
                let array = &heap[array];
                let (rank, bounds) = match *array.bounds() {
                    [only] => (1, [only, only]),
                    [first, second] => (2, [first, second]),
                    _ => return Shape::Any(Tag::Array),
                };
                let [Ok(first), Ok(second)] = bounds.map(|it| i32::try_from(it.low)) else {
                    return Shape::Any(Tag::Array);
                };
                let lengths = match bounds.map(|it| i32::try_from(it.length())) {
                    [Ok(first @ 1..), Ok(second @ 1..)] => Some([first, second]),
                    _ => None,
                };
                let (storage, is_constant) = (array.storage(), array.is_constant());
                Shape::Array(ArrayShape {
                    storage,
                    is_constant,
                    rank,
                    lows: [first, second],
                    lengths,
                })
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
            Shape::Fields(_) | Shape::Instance(..) => Tag::Instance,
            Shape::Field(_) => Tag::Field,
        }
    }

    /// How many indexes it takes, if it is a container.
    pub(super) fn indexes(self) -> usize {
        if let Shape::Array(array) = self { array.rank.into() } else { 1 }
    }

    /// How many fields it has, if it is an instance.
    pub(super) fn fields(self) -> Option<u16> {
        if let Shape::Fields(count) | Shape::Instance(_, count) = self { Some(count) } else { None }
    }

    /// The same, but with an array of any size.
    pub(super) fn of_any_size(self) -> Shape {
        match self {
            Shape::Array(array) => Shape::Array(ArrayShape { lengths: None, ..array }),
            _ => self,
        }
    }

    /// Whether every value of this shape has the other too.
    pub(super) fn implies(self, other: Shape) -> bool {
        self == other
            || self.of_any_size() == other
            || other == Shape::Any(self.tag())
            || Some(other) == self.fields().map(Shape::Fields)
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
