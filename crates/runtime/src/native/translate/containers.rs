//! The elements of arrays and the items of lists.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{InstBuilder, Value};
use pseudo_ir::{Indexes, Kind};

use super::Translator;
use super::emit::Width;
use super::state::{Element, Held, VALUE_SIZE, View};
use crate::bytecode::{Group, Reg, Window};
use crate::heap::layout::Storage;
use crate::heap::{List, ListKind};
use crate::native::profile::Case;
use crate::native::shape::{ArrayShape, Shape};
use crate::value::Tag;

pub(super) const ITEMS: usize = offset_of!(List, items);
const MOST_UNPACKED: usize = 4;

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
        let (known, storage) = match (case[0], indexes) {
            (Shape::Array(array), _) => (self.find(container, indexes, case)?, array.storage),
            (Shape::List(_), _) => (self.find(container, indexes, case)?, Storage::Values),
            (Shape::Ascii, &[index]) => {
                let length = self.text_length(container);
                let position = self.position(index, case[1].tag(), length)?;
                let held = self.character_at(container, position);
                self.write(self.slot(to), held);
                return Some(());
            }
            _ => return None,
        };
        let Element { address, held, .. } = self.state.elements[known];
        let held = held.unwrap_or_else(|| self.load_element(storage, address));
        self.state.elements[known].held = Some(held);
        self.write(self.slot(to), held);
        Some(())
    }

    /// Finds an element or an item, behind guards on its indexes unless it has been found before. It
    /// gives its position among the state's elements.
    fn find(&mut self, container: Reg, indexes: &[Reg], case: Case) -> Option<usize> {
        let object = self.view(self.slot(container), case[0]);
        // The profile has the tags of at most two indexes.
        let tag = if case[1].tag() == Tag::Real { Tag::Real } else { Tag::Int };
        let is_whole = |index: &Shape| matches!(index.tag(), Tag::Int | Tag::Unset);
        let takes_them =
            case[1..].iter().all(is_whole) || tag == Tag::Real && case[0].tag() == Tag::List;
        if case[0].indexes() != indexes.len() || !takes_them {
            return None;
        }
        let all: Vec<Value> = indexes.iter().map(|&index| self.operand(index, tag)).collect();
        let given = (all.len() <= 3).then(|| [0, 1, 2].map(|it| all[it.min(all.len() - 1)]));
        let is_same = |it: &Element| it.container == object && it.indexes == given;
        if let Some(known) = given.and(self.state.elements.iter().position(is_same)) {
            return Some(known);
        }
        let (offset, address) = match case[0] {
            Shape::Array(array) => {
                let offset = self.offset_in(object, array, &all);
                (offset, self.element_address(object, array, offset))
            }
            _ => {
                let length = self.length(object, ITEMS);
                let position = self.position(indexes[0], tag, length)?;
                (position, self.item(object, ITEMS, position, VALUE_SIZE))
            }
        };
        self.state.elements.push(Element {
            container: object,
            indexes: given,
            offset,
            address,
            held: None,
        });
        Some(self.state.elements.len() - 1)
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
        self.state.elements.iter_mut().for_each(|element| element.held = None);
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
        let known = self.find(array, indexes, case)?;
        self.store_element(shape.storage, self.state.elements[known].address, from);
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
        let known = self.find(list, &[index], case)?;
        self.store_element(Storage::Values, self.state.elements[known].address, from);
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
                // An index that counts from the end now names another item.
                it.state.elements.clear();
                let nothing = it.int(0);
                it.set(list, Tag::Null, nothing);
                it.jump();
            });
        }
        self.next();
    }

    /// Takes the last item from a list.
    pub(super) fn pop(&mut self, to: Reg, list: Reg, shape: Shape) -> Option<()> {
        let Shape::List(ListKind::Plain | ListKind::Vector(_)) = shape else { return None };
        let object = self.view(self.slot(list), shape);
        let length = self.length(object, ITEMS);
        self.guard(length);
        let last = self.plus(length, -1);
        let address = self.item(object, ITEMS, last, VALUE_SIZE);
        let item = self.load_dynamic(address, 0);
        self.store(Width::Word, last, object, ITEMS + self.request.vectors.length);
        self.state.elements.clear();
        self.write(self.slot(to), item);
        Some(())
    }

    pub(super) fn unpack(&mut self, source: Reg, items: Window, shape: Shape) -> Option<()> {
        let (Shape::List(_), count @ ..=MOST_UNPACKED) = (shape, items.count as usize) else {
            return None;
        };
        let object = self.view(self.slot(source), shape);
        let (length, zero) = (self.length(object, ITEMS), self.int(0));
        self.guard_that(IntCC::Equal, length, count as i64);
        let first = self.item(object, ITEMS, zero, VALUE_SIZE);
        for position in 0..count {
            let item = self.load_dynamic(first, position * VALUE_SIZE);
            self.write(self.slot(items.first.plus(position)), item);
        }
        Some(())
    }

    /// A vector's length, and whether it has room for more.
    pub(super) fn room_in(&mut self, object: Value, vector: usize) -> (Value, Value) {
        let length = self.length(object, vector);
        let capacity = self.load(Width::Word, object, vector + self.request.vectors.capacity);
        (length, self.icmp(IntCC::UnsignedLessThan, length, capacity))
    }

    pub(super) fn lengthen(&mut self, object: Value, vector: usize, length: Value) -> Value {
        let longer = self.plus(length, 1);
        self.store(Width::Word, longer, object, vector + self.request.vectors.length);
        longer
    }

    pub(super) fn refer_to_item(
        &mut self,
        to: Reg,
        container: Reg,
        indexes: &[Reg],
        case: Case,
    ) -> Option<()> {
        let tag = match case[0] {
            Shape::Array(ArrayShape { is_constant: false, .. }) => Tag::Element,
            Shape::List(ListKind::Plain) => Tag::Item,
            _ => return None,
        };
        let known = self.find(container, indexes, case)?;
        let Element { offset, address, .. } = self.state.elements[known];
        let handle = self.operand(container, case[0].tag());
        let payload = self.halves(handle, offset);
        if let Shape::Array(array) = case[0] {
            self.state.views.push(View { payload, shape: Shape::Element(array.storage), address });
        }
        self.set(to, tag, payload);
        Some(())
    }
}
