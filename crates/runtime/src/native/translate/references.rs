//! Making references, and reading and writing through them.

use std::mem::offset_of;

use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::state::VALUE_SIZE;
use crate::bytecode::Reg;
use crate::heap::List;
use crate::native::exit::Slot;
use crate::native::shape::Shape;
use crate::value::Tag;

impl Translator<'_> {
    /// Reads a variable or a field, which must have a value.
    fn get_stored(&mut self, to: Reg, address: Value) {
        let held = self.load_value(address);
        self.guard_set(held);
        self.write(self.slot(to), held);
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

    /// The slot that a reference points to, if it is a variable on the stack.
    fn referent(&mut self, reference: Reg, shape: Shape) -> Option<Slot> {
        let payload = self.operand(reference, shape.tag());
        if shape.tag() != Tag::Register {
            return None;
        }
        if let Some(&known) = self.referents.get(&payload) {
            return Some(known);
        }
        // The lowest register that holds it names it, so that passing it on gives no second name.
        let own = self.routine.at.base + reference.index() as u32;
        let holders = self.state.facts().into_iter().filter_map(|(slot, fact)| match slot {
            Slot::Local(index) if fact.payload() == Some(payload) && self.is_live(slot) => {
                Some(index)
            }
            _ => None,
        });
        let index = holders.fold(own, u32::min);
        self.view(self.slot_at(index), shape);
        Some(Slot::Behind(index))
    }

    /// The address of the tagged value that a reference points to.
    fn target(&mut self, reference: Reg, shape: Shape) -> Option<Value> {
        let (slot, payload) = (self.slot(reference), self.operand(reference, shape.tag()));
        match shape {
            Shape::Any(Tag::Cell) | Shape::Field(_) => Some(self.view(slot, shape)),
            Shape::Any(Tag::Item) => {
                let (list, position) = (self.view(slot, shape), self.high_half(payload));
                Some(self.checked_item(list, offset_of!(List, items), position, VALUE_SIZE))
            }
            _ => None,
        }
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
            self.state.fields.clear();
        }
        Some(())
    }
}
