//! The heap: one arena for each kind of object, and a mark-and-sweep collector.
//!
//! Objects refer to each other by handle, so cycles are reclaimed, and nothing is freed by
//! recursion. The VM collects only between instructions, when every live value is in a register.
//! An operation may therefore hold values in Rust variables for as long as it runs.

mod arena;
mod array;
mod collect;
mod instances;
#[cfg(feature = "native")]
pub(crate) mod layout;
mod objects;
mod table;
mod text;

use std::ops::{Index, IndexMut};

use arena::Arena;
pub(crate) use arena::{Handle, Object};
pub(crate) use array::{Array, Elements};
pub(crate) use instances::Instance;
use instances::Instances;
use num_bigint::BigInt;
pub(crate) use objects::{Closure, Cursor, List, ListKind, Range, Rounded, Stream};
use pseudo_ir::Kind;
pub(crate) use table::{Entry, HASHER, Table};
pub(crate) use text::{Text, TextBuffer, TextView};

use crate::fault::{Fault, Outcome};
use crate::value::Value;

/// The highest limit. A handle has 32 bits, which reach 64 GiB of instances.
const MOST_BYTES: u64 = 60 << 30;

/// A kind of object that has an arena.
pub(crate) trait Stored: Object {
    fn arena(heap: &Heap) -> &Arena<Self>;
    fn arena_mut(heap: &mut Heap) -> &mut Arena<Self>;
}

macro_rules! heap {
    ($($field:ident: $object:ty,)*) => {
        pub(crate) struct Heap {
            $($field: Arena<$object>,)*
            instances: Instances,
            limit: usize,
            /// Bytes in use at the last collection, and all those taken since.
            used: usize,
            /// What `used` may reach before the next collection.
            threshold: usize,
        }

        impl Heap {
            pub(crate) fn new(limit: usize) -> Heap {
                let mut heap = Heap {
                    $($field: Arena::default(),)*
                    instances: Instances::default(),
                    limit: limit.min(MOST_BYTES.try_into().unwrap_or(usize::MAX)),
                    used: 0,
                    threshold: 0,
                };
                heap.plan_collection(0, 0);
                heap
            }

            /// Frees what is not marked. It gives the bytes that are live, and those of free slots.
            fn sweep(&mut self) -> (usize, usize) {
                let totals = [$(self.$field.sweep(),)* self.instances.sweep()];
                totals.iter().fold((0, 0), |sum, arena| (sum.0 + arena.0, sum.1 + arena.1))
            }
        }

        $(impl Stored for $object {
            #[inline(always)]
            fn arena(heap: &Heap) -> &Arena<Self> {
                &heap.$field
            }

            #[inline(always)]
            fn arena_mut(heap: &mut Heap) -> &mut Arena<Self> {
                &mut heap.$field
            }
        })*
    };
}

heap! {
    texts: TextBuffer,
    bigs: BigInt,
    roundeds: Rounded,
    arrays: Array,
    lists: List,
    tables: Table,
    ranges: Range,
    closures: Closure,
    cells: Value,
    streams: Stream,
}

impl Heap {
    /// Stores an object, and counts it. One whose size a program chooses needs [`Heap::reserve`] first.
    #[inline]
    pub(crate) fn add<T: Stored>(&mut self, object: T) -> Handle<T> {
        self.used += size_of::<T>() + object.owned_bytes();
        T::arena_mut(self).add(object)
    }

    /// For a handle that may be stale: a freed object is missing, or is vacant.
    pub(crate) fn get<T: Stored>(&self, handle: Handle<T>) -> Option<&T> {
        T::arena(self).get(handle)
    }

    /// Checks an allocation against the memory limit, before it is made. If not, the VM collects and
    /// runs the instruction again, so ask before changing anything that the program can see.
    #[inline]
    pub(crate) fn reserve(&self, bytes: usize) -> Outcome<()> {
        if bytes <= self.room() { Ok(()) } else { Err(Fault::NeedsMemory.into()) }
    }

    /// As [`Heap::reserve`], for a number of items of one type.
    pub(crate) fn reserve_each<T>(&self, count: usize) -> Outcome<()> {
        self.reserve(count.saturating_mul(size_of::<T>()))
    }

    /// As [`Heap::reserve`], for a working copy that lasts while more memory is taken. A large one
    /// is counted until the next collection.
    #[inline]
    pub(crate) fn hold(&mut self, bytes: usize) -> Outcome<()> {
        /// Counting less than this would only bring collections sooner.
        const LEAST_COUNTED: usize = 1 << 14;
        self.reserve(bytes)?;
        if bytes >= LEAST_COUNTED {
            self.charge(bytes);
        }
        Ok(())
    }

    /// Frees an object that the running operation has added, and that nothing holds.
    pub(crate) fn discard<T: Stored>(&mut self, handle: Handle<T>) {
        let object = T::arena_mut(self).remove(handle);
        self.used = self.used.saturating_sub(size_of::<T>() + object.owned_bytes());
    }

    /// Counts the growth of an object that is already stored.
    #[inline]
    pub(crate) fn charge(&mut self, bytes: usize) {
        self.used += bytes;
    }

    /// The bytes that may still be taken.
    #[inline]
    pub(crate) fn room(&self) -> usize {
        self.limit.saturating_sub(self.used)
    }

    pub(crate) fn limit(&self) -> usize {
        self.limit
    }

    pub(crate) fn add_list(&mut self, kind: ListKind, items: Vec<Value>) -> Value {
        Value::List(self.add(List { kind, items }))
    }

    pub(crate) fn add_tuple(&mut self, items: &[Value]) -> Outcome<Value> {
        self.reserve(size_of::<List>() + size_of_val(items))?;
        Ok(self.add_list(ListKind::Tuple, items.to_vec()))
    }

    /// Makes room for more items in a list, and counts it.
    #[inline]
    pub(crate) fn grow_list(&mut self, list: Handle<List>, more: usize) -> Outcome<()> {
        let items = &self[list].items;
        let (length, capacity) = (items.len(), items.capacity());
        if more > capacity - length {
            let extra = self.growth(length, capacity, more, size_of::<Value>())?;
            self[list].items.reserve_exact(extra);
        }
        Ok(())
    }

    /// How many things a full buffer should make room for past its length: as many again as it has,
    /// or fewer near the limit. The growth is counted.
    fn growth(
        &mut self,
        length: usize,
        capacity: usize,
        more: usize,
        size: usize,
    ) -> Outcome<usize> {
        let spare = capacity - length;
        self.reserve((more - spare).saturating_mul(size))?;
        let extra = more.max(length.max(4).min(self.room() / 2 / size));
        self.charge((extra - spare) * size);
        Ok(extra)
    }

    pub(crate) fn kind(&self, value: Value) -> Kind {
        match value {
            Value::Unset | Value::Null | Value::Header(_) => Kind::Null,
            Value::Bool(_) => Kind::Bool,
            Value::Int(_) | Value::Big(_) => Kind::Int,
            Value::Real(_) => Kind::Real,
            Value::Rounded(_) => Kind::Rounded,
            Value::Char(_) | Value::Text(_) => Kind::Text,
            Value::Date(_) => Kind::Date,
            Value::Enum(..) => Kind::Enum,
            Value::Array(_) => Kind::Array,
            Value::List(list) => match self[list].kind {
                ListKind::Plain => Kind::List,
                ListKind::Tuple => Kind::Tuple,
                ListKind::Vector(_) => Kind::Vector,
            },
            Value::View(..) | Value::Iterator(..) => Kind::List,
            Value::Map(_) => Kind::Map,
            Value::Set(_) => Kind::Set,
            Value::Range(_) => Kind::Range,
            Value::Instance(_) => Kind::Instance,
            Value::Routine(_) | Value::Closure(_) | Value::Intrinsic(_) => Kind::Function,
            Value::Kind(_) | Value::Class(_) => Kind::Type,
            Value::Cell(_)
            | Value::Register(_)
            | Value::Element(..)
            | Value::Item(..)
            | Value::Entry(..)
            | Value::Field(..) => Kind::Reference,
        }
    }
}

impl<T: Stored> Index<Handle<T>> for Heap {
    type Output = T;

    #[inline(always)]
    fn index(&self, handle: Handle<T>) -> &T {
        &T::arena(self)[handle]
    }
}

impl<T: Stored> IndexMut<Handle<T>> for Heap {
    #[inline(always)]
    fn index_mut(&mut self, handle: Handle<T>) -> &mut T {
        &mut T::arena_mut(self)[handle]
    }
}
