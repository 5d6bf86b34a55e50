//! Where the parts of objects lie in memory, for native code.

use std::mem::offset_of;

use pseudo_ir::ClassId;

use super::{Array, Elements, Handle, Heap, Instance, List, Range, Text, TextBuffer};
use crate::value::Value;

/// The first slot of each arena that native code reaches into. Adding an object may move them.
#[derive(Clone, Copy)]
pub(crate) struct Arenas {
    pub(crate) texts: *mut TextBuffer,
    pub(crate) arrays: *mut Array,
    pub(crate) lists: *mut List,
    pub(crate) ranges: *mut Range,
    pub(crate) instances: *mut Value,
    pub(crate) cells: *mut Value,
    /// What it takes to add an instance.
    pub(crate) gap: *mut std::ops::Range<usize>,
    pub(crate) used: *mut usize,
    /// What `used` may reach with no need of a collection or a refusal.
    pub(crate) threshold: usize,
}

pub(crate) const ARRAY_STORAGE: usize = offset_of!(Array, elements);
/// `Elements` is `repr(u64)`, so the vector follows the tag.
pub(crate) const ARRAY_ELEMENTS: usize = ARRAY_STORAGE + size_of::<u64>();
pub(crate) const ARRAY_RANK: usize = offset_of!(Array, rank);
pub(crate) const ARRAY_WRITABLE_RANK: usize = offset_of!(Array, writable_rank);
pub(crate) const ARRAY_LENGTH_IN_USE: usize = offset_of!(Array, length_in_use);
pub(crate) const ARRAY_BOUNDS: usize = offset_of!(Array, bounds_address);
pub(crate) const ARRAY_LOWS: [usize; 2] =
    [offset_of!(Array, first_low), offset_of!(Array, second_low)];
pub(crate) const ARRAY_LENGTHS: [usize; 2] =
    [offset_of!(Array, first_length), offset_of!(Array, second_length)];

/// A header is a value's payload, which follows its tag.
pub(crate) const HEADER_CLASS: usize = size_of::<u64>() + offset_of!(Instance, class);
pub(crate) const HEADER_COUNT: usize = size_of::<u64>() + offset_of!(Instance, count);

/// That payload, on a little-endian machine.
pub(crate) fn header_bits(class: ClassId, count: usize) -> i64 {
    class.index() as i64 | (count as i64) << u32::BITS
}

pub(crate) const TEXT_BYTES: usize = offset_of!(TextBuffer, text);
pub(crate) const TEXT_CHARACTERS: usize = offset_of!(TextBuffer, characters);
pub(crate) const TEXT_IS_FROZEN: usize = offset_of!(TextBuffer, is_frozen);

/// The variants of [`Elements`], with the same numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    Ints,
    Reals,
    Bools,
    Values,
}

impl Array {
    pub(crate) fn storage(&self) -> Storage {
        match self.elements {
            Elements::Ints(_) => Storage::Ints,
            Elements::Reals(_) => Storage::Reals,
            Elements::Bools(_) => Storage::Bools,
            Elements::Values(_) => Storage::Values,
        }
    }
}

impl Text {
    /// The second word of a value that holds it, on a little-endian machine.
    pub(crate) fn bits(self) -> u64 {
        self.buffer.index() as u64 | u64::from(self.bytes) << 32
    }
}

impl Heap {
    #[inline]
    pub(crate) fn arenas(&mut self) -> Arenas {
        Arenas {
            texts: self.texts.slots.as_mut_ptr(),
            arrays: self.arrays.slots.as_mut_ptr(),
            lists: self.lists.slots.as_mut_ptr(),
            ranges: self.ranges.slots.as_mut_ptr(),
            instances: self.instances.cells.as_mut_ptr(),
            cells: self.cells.slots.as_mut_ptr(),
            gap: &raw mut self.instances.gap,
            used: &raw mut self.used,
            threshold: self.threshold.min(self.limit),
        }
    }

    /// Whether the object's fields have moved away from its header.
    pub(crate) fn has_moved(&self, object: Handle<Instance>) -> bool {
        self.instances.moved_to(object).is_some()
    }

    /// Whether the text's whole buffer has one byte for each character.
    pub(crate) fn is_ascii(&self, text: Text) -> bool {
        self[text.buffer].is_ascii()
    }
}
