//! The fields of instances, and reading and writing through references.

use std::mem::offset_of;

use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::emit::Width;
use super::state::VALUE_SIZE;
use crate::bytecode::Reg;
use crate::heap::{Instance, List};
use crate::image::Symbol;
use crate::native::exit::Slot;
use crate::native::machine::Context;
use crate::native::shape::Shape;
use crate::value::Tag;

const FIELDS: usize = offset_of!(Instance, fields);

impl Translator<'_> {
    /// A class's fields are only ever added to, so a slot stays right.
    pub(super) fn slot_of_field(&self, object: Shape, field: Symbol) -> Option<usize> {
        let Shape::Instance(class) = object else { return None };
        self.image.class(class).fields.get_index_of(&field)
    }

    fn field(&mut self, object: Reg, shape: Shape, slot: usize) -> Option<Value> {
        if shape.tag() != Tag::Instance {
            return None;
        }
        let (object, slot) = (self.view(self.slot(object), shape), self.int(slot as i64));
        Some(self.checked_item(object, FIELDS, slot, VALUE_SIZE))
    }

    fn get_stored(&mut self, to: Reg, address: Value) {
        let held = self.load_value(address);
        self.guard_set(held);
        self.write(self.slot(to), held);
    }

    pub(super) fn get_field(
        &mut self,
        to: Reg,
        object: Reg,
        shape: Shape,
        slot: usize,
    ) -> Option<()> {
        let address = self.field(object, shape, slot)?;
        self.get_stored(to, address);
        Some(())
    }

    pub(super) fn set_field(
        &mut self,
        object: Reg,
        shape: Shape,
        slot: usize,
        from: Reg,
    ) -> Option<()> {
        let address = self.field(object, shape, slot)?;
        self.store_register(from, address);
        Some(())
    }

    pub(super) fn refer_to_field(
        &mut self,
        to: Reg,
        object: Reg,
        shape: Shape,
        field: Symbol,
    ) -> Option<()> {
        let slot = self.slot_of_field(shape, field)?;
        let address = self.field(object, shape, slot)?;
        let held = self.load_value(address);
        self.guard_set(held);
        let (handle, slot) = (self.operand(object, Tag::Instance), self.int(slot as i64));
        let payload = self.halves(handle, slot);
        self.set(to, Tag::Field, payload);
        Some(())
    }

    pub(super) fn refer_to_register(&mut self, to: Reg, variable: Reg) {
        let index = i64::from(self.routine.at.base) + variable.index() as i64;
        let payload = if self.is_main() {
            self.int(index)
        } else {
            let (stack, frame) = (self.stack(), self.frame);
            let bytes = self.ins().isub(frame, stack);
            let base = self.ins().ushr_imm_u(bytes, i64::from(VALUE_SIZE.ilog2()));
            self.plus(base, index)
        };
        self.referents.insert(payload, self.slot(variable));
        self.set(to, Tag::Register, payload);
    }

    /// The slot that a reference points to, if it was made within this unit.
    fn referent(&mut self, reference: Reg, shape: Shape) -> Option<Slot> {
        let payload = self.operand(reference, shape.tag());
        self.referents.get(&payload).copied()
    }

    /// The address of the tagged value that a reference points to.
    fn target(&mut self, reference: Reg, shape: Shape) -> Option<Value> {
        let (slot, payload) = (self.slot(reference), self.operand(reference, shape.tag()));
        let vector = match shape.tag() {
            Tag::Cell => return Some(self.view(slot, shape)),
            Tag::Register => {
                let stack = self.stack();
                let address = self.item_address(stack, payload, VALUE_SIZE);
                let end =
                    self.load(Width::Word, self.context, offset_of!(Context, memory.stack_end));
                self.guard_below(address, end);
                return Some(address);
            }
            Tag::Field => FIELDS,
            Tag::Item => offset_of!(List, items),
            _ => return None,
        };
        let (object, position) = (self.view(slot, shape), self.high_half(payload));
        Some(self.checked_item(object, vector, position, VALUE_SIZE))
    }

    pub(super) fn load_through(&mut self, to: Reg, reference: Reg, shape: Shape) -> Option<()> {
        if let Some(variable) = self.referent(reference, shape) {
            self.get_variable(to, variable);
        } else if let Shape::Element(storage) = shape {
            let address = self.view(self.slot(reference), shape);
            let held = self.load_element(storage, address);
            self.write(self.slot(to), held);
        } else {
            let address = self.target(reference, shape)?;
            self.get_stored(to, address);
        }
        Some(())
    }

    pub(super) fn store_through(&mut self, reference: Reg, shape: Shape, from: Reg) -> Option<()> {
        if let Some(variable) = self.referent(reference, shape) {
            let held = self.read(self.slot(from));
            self.write(variable, held);
        } else if let Shape::Element(storage) = shape {
            let address = self.view(self.slot(reference), shape);
            self.store_element(storage, address, from);
        } else {
            // A vector converts what is stored in it.
            let address = self.target(reference, shape).filter(|_| shape.tag() != Tag::Item)?;
            self.store_register(from, address);
            if shape.tag() == Tag::Register {
                self.forget(Self::is_referenced);
            }
        }
        Some(())
    }
}
