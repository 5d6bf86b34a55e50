//! The simple kinds of object.

use num_bigint::BigInt;
use pseudo_ir::Kind;

use super::arena::{BLOCK_OVERHEAD, Object, bytes_of};
use crate::ops::Decimal;
use crate::value::Value;

pub(crate) struct List {
    pub(crate) kind: ListKind,
    pub(crate) items: Vec<Value>,
}

/// It has a tag of its own, which the fast loop tests in fewer instructions than a packed one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum ListKind {
    Plain,
    Tuple,
    /// With the kind of its items, once that is fixed.
    Vector(Option<Kind>),
}

/// A function with something bound to it.
pub(crate) struct Closure {
    /// A `Routine` or an `Intrinsic`.
    pub(crate) callee: Value,
    /// Whether this is a bound method, and `captured` is its receiver.
    pub(crate) is_method: bool,
    pub(crate) captured: Vec<Value>,
}

/// As Python's. The step is not zero.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Range {
    pub(crate) start: i64,
    pub(crate) stop: i64,
    pub(crate) step: i64,
}

/// A position in something that is being iterated over.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    /// `Unset` once the walk has ended.
    pub(crate) source: Value,
    pub(crate) position: usize,
    /// How many items there were at the start.
    pub(crate) length: usize,
}

/// An iterator, which makes each item when it is wanted, from the next of each of its sources.
pub(crate) struct Stream {
    pub(crate) sources: Vec<Cursor>,
    /// The function that it applies, or the number that it gives next.
    pub(crate) operand: Value,
    /// One more than that of the deepest iterator among its sources.
    pub(crate) depth: usize,
}

/// A real that has been rounded to a given number of significant figures.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rounded {
    pub(crate) value: f64,
    pub(crate) figures: u32,
    /// The number exactly, of which `value` is the nearest real.
    pub(crate) digits: Decimal,
}

impl Object for List {
    fn vacant() -> List {
        List { kind: ListKind::Plain, items: Vec::new() }
    }

    fn owned_bytes(&self) -> usize {
        bytes_of(&self.items)
    }
}

impl Object for Closure {
    fn vacant() -> Closure {
        Closure { callee: Value::Null, is_method: false, captured: Vec::new() }
    }

    fn owned_bytes(&self) -> usize {
        bytes_of(&self.captured)
    }
}

impl Object for Stream {
    fn vacant() -> Stream {
        Stream { sources: Vec::new(), operand: Value::Null, depth: 0 }
    }

    fn owned_bytes(&self) -> usize {
        bytes_of(&self.sources)
    }
}

impl Object for Range {
    fn vacant() -> Range {
        Range { start: 0, stop: 0, step: 1 }
    }
}

impl Object for Rounded {
    fn vacant() -> Rounded {
        Rounded { value: 0.0, figures: 1, digits: Decimal::default() }
    }
}

impl Object for BigInt {
    fn vacant() -> BigInt {
        BigInt::ZERO
    }

    fn owned_bytes(&self) -> usize {
        self.bits().div_ceil(8) as usize + BLOCK_OVERHEAD
    }
}

/// A variable's cell.
impl Object for Value {
    fn vacant() -> Value {
        Value::Unset
    }
}
