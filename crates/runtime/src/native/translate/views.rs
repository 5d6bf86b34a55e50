//! From a handle to its object's address, behind guards on the object's shape.

use std::mem::offset_of;

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::Value;
use cranelift_codegen::ir::condcodes::IntCC::{Equal, UnsignedLessThan};

use super::Translator;
use super::emit::Width;
use super::state::{VALUE_SIZE, View};
use crate::heap::layout::{self, Arenas, Storage};
use crate::heap::{Array, List, ListKind, Range, TextBuffer};
use crate::native::exit::Slot;
use crate::native::machine::{Context, byte_of};
use crate::native::shape::{ArrayShape, Row, Shape};
use crate::value::Tag;

impl Translator<'_> {
    /// The address of what the slot's value names: an object, the first field of an instance, the
    /// first element of an array whose lengths are known, or the part that it refers to.
    pub(super) fn view(&mut self, slot: Slot, shape: Shape) -> Value {
        let payload = self.expect(slot, shape.tag());
        let serves = |view: &&View| {
            view.payload == payload
                && view.shape.implies(shape)
                && view.shape.has_lengths() == shape.has_lengths()
        };
        if let Some(view) = self.state.views.iter().rfind(serves) {
            return view.address;
        }
        let address = self.address_of(payload, shape);
        self.state.views.push(View { payload, shape, address });
        for (holder, fact) in self.state.facts() {
            if fact.payload() == Some(payload) && self.fallback.is_certain(slot) {
                self.note_need(holder, shape, true);
            }
        }
        address
    }

    pub(super) fn object(&mut self, tag: Tag, payload: Value) -> Value {
        let (arena, size) = match tag {
            Tag::Register => {
                let stack = self.stack();
                let address = self.item_address(stack, payload, VALUE_SIZE);
                let end =
                    self.load(Width::Word, self.context, offset_of!(Context, memory.stack_end));
                self.guard_below(address, end);
                return address;
            }
            Tag::Text => (offset_of!(Arenas, texts), size_of::<TextBuffer>()),
            Tag::Array | Tag::Element => (offset_of!(Arenas, arrays), size_of::<Array>()),
            Tag::List | Tag::Item => (offset_of!(Arenas, lists), size_of::<List>()),
            Tag::Instance | Tag::Field => (offset_of!(Arenas, instances), VALUE_SIZE),
            Tag::Range => (offset_of!(Arenas, ranges), size_of::<Range>()),
            Tag::Cell => (offset_of!(Arenas, cells), VALUE_SIZE),
            _ => unreachable!("no case asks for a view of a {tag:?}"),
        };
        let has_second_field = matches!(tag, Tag::Text | Tag::Element | Tag::Item | Tag::Field);
        let handle = if has_second_field { self.low_half(payload) } else { payload };
        let first =
            self.load(Width::Word, self.context, offset_of!(Context, memory.arenas) + arena);
        self.item_address(first, handle, size)
    }

    /// That of a view, behind guards on the shape.
    pub(super) fn address_of(&mut self, payload: Value, shape: Shape) -> Value {
        let object = self.object(shape.tag(), payload);
        let length = layout::ARRAY_ELEMENTS + self.request.vectors.length;
        let mut check = |width, offset, wanted: i64| {
            let found = self.load(width, object, offset);
            self.guard_that(Equal, found, wanted);
        };
        match shape {
            Shape::Any(_) => {}
            Shape::Instance(class, row) => {
                check(Width::Half, layout::HEADER_CLASS, class.index() as i64);
                return self.first_field(object, row);
            }
            Shape::Fields(row) => return self.first_field(object, row),
            Shape::Field(row) => {
                let (first, slot) = (self.first_field(object, row), self.high_half(payload));
                self.guard_that(UnsignedLessThan, slot, row.count.into());
                return self.item_address(first, slot, VALUE_SIZE);
            }
            // `ListKind` is `repr(u8)`: its tag, and then the kind of a vector's items.
            Shape::List(ListKind::Plain) => check(Width::Byte, offset_of!(List, kind), 0),
            Shape::List(ListKind::Tuple) => check(Width::Byte, offset_of!(List, kind), 1),
            Shape::List(ListKind::Vector(kind)) => {
                check(Width::Byte, offset_of!(List, kind), 2);
                check(Width::Byte, offset_of!(List, kind) + 1, byte_of(kind).into());
            }
            Shape::Array(ArrayShape { storage, is_constant, rank, lows, lengths }) => {
                check(Width::Word, layout::ARRAY_STORAGE, storage as i64);
                let ranked =
                    if is_constant { layout::ARRAY_RANK } else { layout::ARRAY_WRITABLE_RANK };
                check(Width::Half, ranked, rank.into());
                let lows = lows.into_iter().flatten().take(rank.into());
                for (offset, low) in layout::ARRAY_LOWS.into_iter().zip(lows) {
                    check(Width::Word, offset, low.into());
                }
                let offsets = match rank {
                    1 => &[length][..],
                    _ => &layout::ARRAY_LENGTHS,
                };
                for (&offset, length) in offsets.iter().zip(lengths.into_iter().flatten()) {
                    check(Width::Word, offset, length.into());
                }
                if lengths.is_some() {
                    let pointer = layout::ARRAY_ELEMENTS + self.request.vectors.pointer;
                    return self.load(Width::Word, object, pointer);
                }
            }
            Shape::Element(storage) => {
                check(Width::Word, layout::ARRAY_STORAGE, storage as i64);
                let offset = self.high_half(payload);
                return self.checked_item(object, layout::ARRAY_ELEMENTS, offset, size_in(storage));
            }
            Shape::Ascii => {
                let bytes = self.length(object, layout::TEXT_BYTES);
                let characters = self.load(Width::Half, object, layout::TEXT_CHARACTERS);
                let is_ascii = self.ins().icmp(Equal, bytes, characters);
                self.guard(is_ascii);
            }
        }
        object
    }

    /// Behind guards that the fields of the instance with this header lie so.
    fn first_field(&mut self, header: Value, row: Row) -> Value {
        let count = self.load(Width::Half, header, layout::HEADER_COUNT);
        self.guard_that(Equal, count, if row.has_moved { 0 } else { row.count.into() });
        let first = self.plus(header, VALUE_SIZE as i64);
        if !row.has_moved {
            return first;
        }
        let home = self.load_tagged(Tag::Instance, first);
        self.address_of(home, Shape::Fields(Row { has_moved: false, ..row }))
    }

    /// The length of the vector at this offset in an object.
    pub(super) fn length(&mut self, object: Value, vector: usize) -> Value {
        self.load(Width::Word, object, vector + self.request.vectors.length)
    }

    /// The address of an item of that vector, which must have it.
    pub(super) fn item(
        &mut self,
        object: Value,
        vector: usize,
        index: Value,
        size: usize,
    ) -> Value {
        let first = self.load(Width::Word, object, vector + self.request.vectors.pointer);
        self.item_address(first, index, size)
    }

    pub(super) fn checked_item(
        &mut self,
        object: Value,
        vector: usize,
        index: Value,
        size: usize,
    ) -> Value {
        let length = self.length(object, vector);
        self.guard_below(index, length);
        self.item(object, vector, index, size)
    }
}

pub(super) fn size_in(storage: Storage) -> usize {
    match storage {
        Storage::Ints | Storage::Reals => size_of::<u64>(),
        Storage::Bools => size_of::<bool>(),
        Storage::Values => VALUE_SIZE,
    }
}
