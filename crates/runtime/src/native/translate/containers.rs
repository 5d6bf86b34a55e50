//! The elements of arrays, the items of lists and the characters of texts.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{InstBuilder, Value};
use pseudo_ir::{Indexes, Kind};

use super::Translator;
use super::emit::Width;
use super::state::{Held, VALUE_SIZE, View};
use super::views::size_in;
use crate::bytecode::{Group, Reg};
use crate::heap::layout::{self, Storage};
use crate::heap::{List, ListKind};
use crate::native::profile::Case;
use crate::native::shape::{ArrayShape, Shape};
use crate::value::Tag;

const ITEMS: usize = offset_of!(List, items);

/// The tag and the width of the elements, if they are stored without tags.
fn untagged(storage: Storage) -> Option<(Tag, Width)> {
    match storage {
        Storage::Ints => Some((Tag::Int, Width::Word)),
        Storage::Reals => Some((Tag::Real, Width::Real)),
        Storage::Bools => Some((Tag::Bool, Width::Byte)),
        Storage::Values => None,
    }
}

impl Translator<'_> {
    pub(super) fn get_item(
        &mut self,
        to: Reg,
        container: Reg,
        indexes: &[Reg],
        case: Case,
    ) -> Option<()> {
        let held = match (case[0], indexes) {
            (Shape::Array(array), _) => {
                let (_, address) = self.element(container, array, indexes, case)?;
                self.load_element(array.storage, address)
            }
            (Shape::List(_), &[index]) => {
                let (_, address) = self.list_item(container, index, case)?;
                self.load_value(address)
            }
            (Shape::Ascii, &[index]) => {
                let length = self.text_length(container);
                let position = self.position(index, case[1].tag(), length)?;
                self.character_at(container, position)
            }
            _ => return None,
        };
        self.write(self.slot(to), held);
        Some(())
    }

    /// An element's offset and address, behind guards on its indexes.
    fn element(
        &mut self,
        array: Reg,
        shape: ArrayShape,
        indexes: &[Reg],
        case: Case,
    ) -> Option<(Value, Value)> {
        let are_integers = case[1..=indexes.len()].iter().all(|index| index.tag() == Tag::Int);
        if indexes.len() != usize::from(shape.rank) || !are_integers {
            return None;
        }
        let object = self.view(self.slot(array), case[0]);
        let mut offset = None;
        for (dimension, &index) in indexes.iter().enumerate() {
            let index = self.operand(index, Tag::Int);
            let distance = self.plus(index, -i64::from(shape.lows[dimension]));
            let length = match shape.rank {
                1 => self.length(object, layout::ARRAY_ELEMENTS),
                _ => self.load(Width::Word, object, layout::ARRAY_LENGTHS[dimension]),
            };
            self.guard_below(distance, length);
            offset = Some(offset.map_or(distance, |row| {
                let start = self.ins().imul(row, length);
                self.ins().iadd(start, distance)
            }));
        }
        Some((offset?, self.item(object, layout::ARRAY_ELEMENTS, offset?, size_in(shape.storage))))
    }

    pub(super) fn load_element(&mut self, storage: Storage, address: Value) -> Held {
        match untagged(storage) {
            Some((tag, width)) => Held::Tagged(tag, self.load(width, address, 0)),
            None => self.load_value(address),
        }
    }

    pub(super) fn store_element(&mut self, storage: Storage, address: Value, from: Reg) {
        match untagged(storage) {
            Some((tag, width)) => {
                let payload = self.operand(from, tag);
                self.store(width, payload, address, 0);
            }
            None => self.store_register(from, address),
        }
    }

    pub(super) fn store_register(&mut self, from: Reg, address: Value) {
        let held = self.read(self.slot(from));
        self.store_value(held, (address, 0), None);
    }

    pub(super) fn set_element(
        &mut self,
        array: Reg,
        indexes: &[Reg],
        from: Reg,
        case: Case,
    ) -> Option<()> {
        let Shape::Array(shape @ ArrayShape { is_constant: false, .. }) = case[0] else {
            return None;
        };
        let (_, address) = self.element(array, shape, indexes, case)?;
        self.store_element(shape.storage, address, from);
        Some(())
    }

    /// The position from 0 that an index selects, behind a guard that it is below the length.
    fn position(&mut self, index: Reg, tag: Tag, length: Value) -> Option<Value> {
        let index = self.operand(index, tag);
        let may_be_negative = self.is_irregular() || self.constant(index).is_some_and(|it| it < 0);
        let position = match (tag, self.image.conventions.indexes) {
            (Tag::Int, Indexes::FromEitherEnd) if may_be_negative => {
                let sign = self.ins().sshr_imm_u(index, 63);
                let start = self.ins().band(sign, length);
                self.ins().iadd(start, index)
            }
            (Tag::Int, _) => index,
            (Tag::Real, Indexes::Floored) => {
                let zero = self.real(0.0);
                let is_natural = self.ins().fcmp(FloatCC::GreaterThanOrEqual, index, zero);
                self.guard(is_natural);
                self.truncated(index)
            }
            _ => return None,
        };
        self.guard_below(position, length);
        Some(position)
    }

    /// An item's position and address.
    fn list_item(&mut self, list: Reg, index: Reg, case: Case) -> Option<(Value, Value)> {
        let object = self.view(self.slot(list), case[0]);
        let length = self.length(object, ITEMS);
        let position = self.position(index, case[1].tag(), length)?;
        Some((position, self.item(object, ITEMS, position, VALUE_SIZE)))
    }

    /// Guards that a list takes this value as it is. `None` if such a list takes none so.
    fn guard_takes(&mut self, list: Shape, value: Reg) -> Option<()> {
        let tag = match list {
            Shape::List(ListKind::Plain) => return Some(()),
            Shape::List(ListKind::Vector(Some(Kind::Int))) => Tag::Int,
            Shape::List(ListKind::Vector(Some(Kind::Real))) => Tag::Real,
            Shape::List(ListKind::Vector(Some(Kind::Bool))) => Tag::Bool,
            _ => return None,
        };
        self.operand(value, tag);
        Some(())
    }

    pub(super) fn set_item(&mut self, list: Reg, index: Reg, from: Reg, case: Case) -> Option<()> {
        self.guard_takes(case[0], from)?;
        let (_, address) = self.list_item(list, index, case)?;
        self.store_register(from, address);
        Some(())
    }

    pub(super) fn try_append(&mut self, arguments: Group<2>, shape: Shape) {
        let [list, item] = arguments.all();
        if self.guard_takes(shape, item).is_some() {
            let object = self.view(self.slot(list), shape);
            let (length, has_room) = self.room_in(object, ITEMS);
            self.branch(has_room, |it| {
                let address = it.item(object, ITEMS, length, VALUE_SIZE);
                it.store_register(item, address);
                it.lengthen(object, ITEMS, length);
                let nothing = it.int(0);
                it.set(list, Tag::Null, nothing);
                it.jump();
            });
        }
        self.next();
    }

    /// A vector's length, and whether it has room for more.
    fn room_in(&mut self, object: Value, vector: usize) -> (Value, Value) {
        let length = self.length(object, vector);
        let capacity = self.load(Width::Word, object, vector + self.request.vectors.capacity);
        (length, self.icmp(IntCC::UnsignedLessThan, length, capacity))
    }

    fn lengthen(&mut self, object: Value, vector: usize, length: Value) -> Value {
        let longer = self.plus(length, 1);
        self.store(Width::Word, longer, object, vector + self.request.vectors.length);
        longer
    }

    pub(super) fn refer_to_item(
        &mut self,
        to: Reg,
        container: Reg,
        index: Reg,
        case: Case,
    ) -> Option<()> {
        let (tag, (offset, address)) = match case[0] {
            Shape::Array(shape @ ArrayShape { is_constant: false, .. }) => {
                (Tag::Element, self.element(container, shape, &[index], case)?)
            }
            Shape::List(ListKind::Plain) => (Tag::Item, self.list_item(container, index, case)?),
            _ => return None,
        };
        let handle = self.operand(container, case[0].tag());
        let payload = self.halves(handle, offset);
        if let Shape::Array(array) = case[0] {
            self.state.views.push(View { payload, shape: Shape::Element(array.storage), address });
        }
        self.set(to, tag, payload);
        Some(())
    }

    /// Of a text that is [`Shape::Ascii`].
    pub(super) fn text_length(&mut self, text: Reg) -> Value {
        let payload = self.operand(text, Tag::Text);
        self.high_half(payload)
    }

    /// The position must be below the text's length, which its buffer's is never below.
    fn character_at(&mut self, text: Reg, position: Value) -> Held {
        let buffer = self.view(self.slot(text), Shape::Ascii);
        let address = self.item(buffer, layout::TEXT_BYTES, position, 1);
        Held::Tagged(Tag::Char, self.load(Width::Byte, address, 0))
    }

    pub(super) fn character(
        &mut self,
        to: Reg,
        text: Reg,
        position: Reg,
        case: Case,
    ) -> Option<()> {
        let [text_shape @ (Shape::Ascii | Shape::Any(Tag::Char)), Shape::Any(Tag::Int), _] = case
        else {
            return None;
        };
        let position = self.operand(position, Tag::Int);
        let held = if text_shape == Shape::Ascii {
            let (position, length) = (self.plus(position, -1), self.text_length(text));
            self.guard_below(position, length);
            self.character_at(text, position)
        } else {
            self.guard_that(IntCC::Equal, position, 1);
            self.read(self.slot(text))
        };
        self.write(self.slot(to), held);
        Some(())
    }

    /// Appends in place, to a text that reaches the end of a buffer with room.
    pub(super) fn append_character(&mut self, to: Reg, text: Reg, character: Reg) {
        let (buffer, bytes) = (self.view(self.slot(text), Shape::Ascii), self.text_length(text));
        let character = self.operand(character, Tag::Char);
        let (length, has_room) = self.room_in(buffer, layout::TEXT_BYTES);
        let is_frozen = self.load(Width::Byte, buffer, layout::TEXT_IS_FROZEN);
        // An empty text gives the character itself, and the longest cannot grow.
        let shorter = self.plus(bytes, -1);
        let conditions = [
            has_room,
            self.icmp(IntCC::Equal, length, bytes),
            self.compare(IntCC::Equal, is_frozen, 0),
            self.compare(IntCC::UnsignedLessThan, shorter, i32::MAX.into()),
            self.compare(IntCC::UnsignedLessThan, character, 0x80),
        ];
        conditions.into_iter().for_each(|condition| self.interpret_unless(condition));
        let address = self.item(buffer, layout::TEXT_BYTES, length, 1);
        self.store(Width::Byte, character, address, 0);
        let longer = self.lengthen(buffer, layout::TEXT_BYTES, length);
        self.store(Width::Half, longer, buffer, layout::TEXT_CHARACTERS);
        let text = self.operand(text, Tag::Text);
        let payload = self.plus(text, 1 << u32::BITS);
        self.state.views.push(View { payload, shape: Shape::Ascii, address: buffer });
        self.set(to, Tag::Text, payload);
    }
}
