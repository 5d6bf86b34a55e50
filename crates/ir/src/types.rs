//! Static types, and the kinds that values have during the run.

use std::sync::Arc;

use crate::{ClassId, EnumId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// Known only during the run.
    Any,
    /// The type of an expression that had an error. It fits everywhere, so that one mistake is
    /// reported once, and it never reaches the runtime.
    Invalid,
    Null,
    Bool,
    Int,
    Real,
    /// An `Int` or a `Real`: the run decides.
    Number,
    /// A real that carries a count of significant figures.
    Rounded,
    /// An `Int` within bounds.
    Subrange(Bounds),
    /// A `Text` of one character. They are the same value during the run.
    Char,
    Text,
    Date,
    Enum(EnumId),
    /// Of fixed bounds, in one or more dimensions.
    Array(Arc<ArrayType>),
    /// Grows, and holds anything.
    List,
    /// A list whose items are of one kind, which the value itself remembers.
    Vector,
    Tuple,
    Set(Arc<Type>),
    Map(Arc<MapType>),
    /// A record, or an object of this class or of one below it.
    Instance(ClassId),
    /// A pointer to a variable, an element or a field.
    Reference(Arc<Type>),
}

/// Both ends are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub low: i64,
    pub high: i64,
}

impl Bounds {
    /// How many integers lie within, or `u64::MAX` if that is fewer.
    pub fn length(self) -> u64 {
        if self.high < self.low { 0 } else { self.high.abs_diff(self.low).saturating_add(1) }
    }

    pub fn contains(self, number: i64) -> bool {
        (self.low..=self.high).contains(&number)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ArrayType {
    pub element: Type,
    /// One for each dimension, known or not before the run. Empty if even their number is open.
    pub dimensions: Vec<Option<Bounds>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MapType {
    pub key: Type,
    pub value: Type,
    /// The most keys that it may hold.
    pub capacity: Option<u64>,
}

impl Type {
    pub fn array(element: Type, dimensions: Vec<Option<Bounds>>) -> Type {
        Type::Array(Arc::new(ArrayType { element, dimensions }))
    }

    pub fn map(key: Type, value: Type, capacity: Option<u64>) -> Type {
        Type::Map(Arc::new(MapType { key, value, capacity }))
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Type::Int | Type::Subrange(_))
    }

    pub fn is_number(&self) -> bool {
        self.is_integer() || matches!(self, Type::Real | Type::Number | Type::Rounded)
    }

    pub fn is_text(&self) -> bool {
        matches!(self, Type::Char | Type::Text)
    }

    /// Whether its values have no parts and no identity.
    pub fn is_scalar(&self) -> bool {
        self.is_number()
            || self.is_text()
            || matches!(self, Type::Bool | Type::Date | Type::Enum(_))
    }

    /// Whether it is unknown at compile time, so that no use of it is an error there.
    pub fn is_open(&self) -> bool {
        matches!(self, Type::Any | Type::Invalid)
    }

    /// The one kind that its values have, if there is one.
    pub fn kind(&self) -> Option<Kind> {
        Some(match self {
            Type::Any | Type::Invalid | Type::Number => return None,
            Type::Null => Kind::Null,
            Type::Bool => Kind::Bool,
            Type::Int | Type::Subrange(_) => Kind::Int,
            Type::Real => Kind::Real,
            Type::Rounded => Kind::Rounded,
            Type::Char | Type::Text => Kind::Text,
            Type::Date => Kind::Date,
            Type::Enum(_) => Kind::Enum,
            Type::Array(_) => Kind::Array,
            Type::List => Kind::List,
            Type::Vector => Kind::Vector,
            Type::Tuple => Kind::Tuple,
            Type::Set(_) => Kind::Set,
            Type::Map(_) => Kind::Map,
            Type::Instance(_) => Kind::Instance,
            Type::Reference(_) => Kind::Reference,
        })
    }
}

/// What a value is, without looking inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Null,
    Bool,
    Int,
    Real,
    Rounded,
    Text,
    Date,
    Enum,
    Array,
    List,
    Vector,
    Tuple,
    Set,
    Map,
    Range,
    Instance,
    Reference,
    Function,
    /// A kind or a class, as a value.
    Type,
}
