//! From a handle to its object's address, behind guards on the object's shape.

use std::mem::offset_of;

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::Value;
use cranelift_codegen::ir::condcodes::IntCC::{Equal, NotEqual, UnsignedLessThan};

use super::Translator;
use super::emit::Width;
use super::state::{VALUE_SIZE, View};
use crate::heap::layout::{self, Arenas, Storage};
use crate::heap::{Array, Instance, List, ListKind, MOST_FLAT, Range, TextBuffer};
use crate::native::exit::Slot;
use crate::native::machine::{Context, byte_of};
use crate::native::shape::{ArrayShape, Shape};
use crate::value::Tag;

impl Translator<'_> {
    /// The address of what the slot's value names: an object, an instance's first field, or the part
    /// that it refers to.
    pub(super) fn view(&mut self, slot: Slot, shape: Shape) -> Value {
        let payload = self.expect(slot, shape.tag());
        if let Some(view) = self.state.view(slot).filter(|view| view.shape.implies(shape)) {
            return view.address;
        }
        let object = self.object(shape.tag(), payload);
        let address = self.check_shape(shape, object, payload);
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
            Tag::Instance | Tag::Field => (offset_of!(Arenas, instances), size_of::<Instance>()),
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

    fn check_shape(&mut self, shape: Shape, object: Value, payload: Value) -> Value {
        let length = layout::ARRAY_ELEMENTS + self.request.vectors.length;
        let mut check = |width, offset, wanted: i64| {
            let found = self.load(width, object, offset);
            self.guard_that(Equal, found, wanted);
        };
        match shape {
            Shape::Any(_) => {}
            Shape::Instance(class, count) => {
                check(Width::Half, offset_of!(Instance, class), class.index() as i64);
                return self.first_field(object, count);
            }
            Shape::Fields(count) => return self.first_field(object, count),
            Shape::Field(count) => {
                let (first, slot) = (self.first_field(object, count), self.high_half(payload));
                self.guard_that(UnsignedLessThan, slot, count.into());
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
                for (offset, low) in layout::ARRAY_LOWS.into_iter().zip(lows).take(rank.into()) {
                    check(Width::Word, offset, low.into());
                }
                let offsets = match rank {
                    1 => &[length][..],
                    _ => &layout::ARRAY_LENGTHS,
                };
                for (&offset, length) in offsets.iter().zip(lengths.into_iter().flatten()) {
                    check(Width::Word, offset, length.into());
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

    /// Behind guards that the instance has just so many.
    fn first_field(&mut self, instance: Value, count: u16) -> Value {
        if usize::from(count) <= MOST_FLAT {
            let header = self.load(Width::Half, instance, layout::FIELDS_HEADER);
            self.guard_that(Equal, header, layout::flat_header(count.into()));
            return self.plus(instance, layout::FIELDS as i64);
        }
        let variant = self.load(Width::Byte, instance, layout::FIELDS_HEADER);
        self.guard_that(NotEqual, variant, 0);
        let length = self.length(instance, layout::FIELDS);
        self.guard_that(Equal, length, count.into());
        self.load(Width::Word, instance, layout::FIELDS + self.request.vectors.pointer)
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
