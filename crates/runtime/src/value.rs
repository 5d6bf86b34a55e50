//! What a register holds. Values are small and `Copy`; whatever is large lives in the heap.

use num_bigint::BigInt;
use pseudo_ir::{ClassId, Date, EnumId, Intrinsic, Kind};

use crate::heap::{Array, Closure, Handle, Instance, List, Range, Rounded, Stream, Table, Text};
use crate::image::RoutineId;

macro_rules! values {
    ($($(#[$doc:meta])* $name:ident $(($($field:ty),*))?,)*) => {
        /// Its first word is its tag, and its second holds the variant's fields, in order.
        #[derive(Clone, Copy, Debug, Default)]
        #[repr(u64)]
        pub(crate) enum Value {
            $($(#[$doc])* $name $(($($field),*))?,)*
        }

        /// The variants of [`Value`], with the same numbers.
        #[cfg(feature = "native")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Tag {
            $($name,)*
        }

        #[cfg(feature = "native")]
        impl Value {
            pub(crate) fn tag(&self) -> Tag {
                match self {
                    $(Value::$name { .. } => Tag::$name,)*
                }
            }
        }
    };
}

values! {
    /// A variable with no value yet, or an argument that was left out. No operation sees it.
    #[default]
    Unset,
    Null,
    Bool(bool),
    Int(i64),
    Real(f64),
    /// Every text of exactly one character is this, so it needs no allocation and never equals a `Text`.
    Char(char),
    Text(Text),
    /// Only ever an integer that does not fit `Int`.
    Big(Handle<BigInt>),
    Rounded(Handle<Rounded>),
    Date(Date),
    /// A member, by its position from 0.
    Enum(EnumId, u32),
    Array(Handle<Array>),
    /// A list, a vector or a tuple.
    List(Handle<List>),
    Map(Handle<Table>),
    Set(Handle<Table>),
    /// A live view of a map.
    View(Handle<Table>, View),
    /// What an intrinsic such as `Zip` gives. Walking it uses it up.
    Iterator(Handle<Stream>, Intrinsic),
    Range(Handle<Range>),
    Instance(Handle<Instance>),

    Routine(RoutineId),
    Closure(Handle<Closure>),
    Intrinsic(Intrinsic),
    Kind(Kind),
    Class(ClassId),

    /// A reference to a variable that has moved to the heap, to outlive its frame.
    Cell(Handle<Value>),
    /// A reference to a global, or to a local that outlives the reference, by its place on the stack.
    Register(u32),
    Element(Handle<Array>, u32),
    /// A reference to an item of a list.
    Item(Handle<List>, u32),
    /// A reference to the value of a map's entry.
    Entry(Handle<Table>, u32),
    Field(Handle<Instance>, u32),

    /// What lies before an instance's fields in the heap. No register holds one.
    Header(Instance),
}

const _: () = assert!(size_of::<Value>() == 16);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum View {
    Keys,
    Values,
    Items,
}
