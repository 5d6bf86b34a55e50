//! The fields of records and objects.

use cranelift_codegen::ir::Value;

use super::Translator;
use super::state::{Held, KnownField, VALUE_SIZE, View};
use crate::bytecode::Reg;
use crate::image::Symbol;
use crate::native::shape::Shape;
use crate::value::Tag;

impl Translator<'_> {
    /// A class's fields are only ever added to, so a slot stays right.
    pub(super) fn slot_of_field(&self, object: Shape, field: Symbol) -> Option<usize> {
        let Shape::Instance(class, _) = object else { return None };
        self.image.class(class).fields.get_index_of(&field)
    }

    /// The address of the first field, if an instance of this shape has the slot.
    fn row_with(&mut self, object: Reg, shape: Shape, slot: usize) -> Option<Value> {
        shape.row().filter(|row| slot < row.count as usize)?;
        Some(self.view(self.slot(object), shape))
    }

    fn tag_of_field(&self, first: Value, slot: usize) -> Option<Tag> {
        self.state.fields.iter().find(|it| (it.first, it.slot) == (first, slot)).map(|it| it.tag)
    }

    /// Reads a field, which must have a value.
    fn read_field(&mut self, first: Value, slot: usize) -> Held {
        let address = self.plus(first, (slot * VALUE_SIZE) as i64);
        let held = match self.tag_of_field(first, slot) {
            Some(tag) => Held::Tagged(tag, self.load_payload(tag, address, 0)),
            None => self.load_value(address),
        };
        self.guard_set(held);
        self.state.fields.extend(held.tag().map(|tag| KnownField { first, slot, tag }));
        held
    }

    pub(super) fn get_field(
        &mut self,
        to: Reg,
        object: Reg,
        shape: Shape,
        slot: usize,
    ) -> Option<()> {
        let first = self.row_with(object, shape, slot)?;
        let held = self.read_field(first, slot);
        self.write(self.slot(to), held);
        Some(())
    }

    pub(super) fn set_field(
        &mut self,
        object: Reg,
        shape: Shape,
        slot: usize,
        from: Reg,
    ) -> Option<()> {
        let (first, held) = (self.row_with(object, shape, slot)?, self.read(self.slot(from)));
        self.store_value(held, (first, slot * VALUE_SIZE), self.tag_of_field(first, slot));
        // Any instance may be this one under another name.
        self.state.fields.retain(|it| it.slot != slot || Some(it.tag) == held.tag());
        self.state.fields.extend(held.tag().map(|tag| KnownField { first, slot, tag }));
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
        let first = self.row_with(object, shape, slot)?;
        self.read_field(first, slot);
        let address = self.plus(first, (slot * VALUE_SIZE) as i64);
        let (handle, slot) = (self.operand(object, Tag::Instance), self.int(slot as i64));
        let payload = self.halves(handle, slot);
        self.state.views.push(View { payload, shape: Shape::Field(shape.row()?), address });
        self.set(to, Tag::Field, payload);
        Some(())
    }
}
