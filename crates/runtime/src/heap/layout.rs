//! Where the parts of objects lie in memory, for native code.

use std::mem::offset_of;

use super::{Array, Elements, Heap, Instance, List, Text, TextBuffer};

/// The first slot of each arena that native code reaches into. Adding an object may move them.
#[derive(Clone, Copy)]
pub(crate) struct Arenas {
    pub(crate) texts: *mut TextBuffer,
    pub(crate) arrays: *mut Array,
    pub(crate) lists: *mut List,
    pub(crate) instances: *mut Instance,
    pub(crate) cells: *mut crate::value::Value,
}

pub(crate) const ARRAY_STORAGE: usize = offset_of!(Array, elements);
/// `Elements` is `repr(u64)`, so the vector follows the tag.
pub(crate) const ARRAY_ELEMENTS: usize = ARRAY_STORAGE + size_of::<u64>();
pub(crate) const ARRAY_RANK: usize = offset_of!(Array, rank);
pub(crate) const ARRAY_WRITABLE_RANK: usize = offset_of!(Array, writable_rank);
pub(crate) const ARRAY_LOWS: [usize; 2] =
    [offset_of!(Array, first_low), offset_of!(Array, second_low)];
pub(crate) const ARRAY_LENGTHS: [usize; 2] =
    [offset_of!(Array, first_length), offset_of!(Array, second_length)];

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
            instances: self.instances.slots.as_mut_ptr(),
            cells: self.cells.slots.as_mut_ptr(),
        }
    }

    /// Whether the text's whole buffer has one byte for each character.
    pub(crate) fn is_ascii(&self, text: Text) -> bool {
        self[text.buffer].is_ascii()
    }
}
