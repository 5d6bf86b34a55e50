//! Records and objects: making them, copying them, and reaching their fields.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use pseudo_ir::ClassId;

use super::Translator;
use super::emit::Width;
use super::state::{Held, VALUE_SIZE, View};
use crate::bytecode::Reg;
use crate::heap::{Handle, Instance, MOST_FLAT, layout};
use crate::image::Symbol;
use crate::native::machine::Context;
use crate::native::shape::{Shape, bits_of};
use crate::value::Tag;

/// A record with more fields than this is copied by the VM's own code.
const MOST_COPIED: u16 = 10;

impl Translator<'_> {
    /// A class's fields are only ever added to, so a slot stays right.
    pub(super) fn slot_of_field(&self, object: Shape, field: Symbol) -> Option<usize> {
        let Shape::Instance(class, _) = object else { return None };
        self.image.class(class).fields.get_index_of(&field)
    }

    /// The address of a field, if an instance of this shape has it.
    fn field(&mut self, object: Reg, shape: Shape, slot: usize) -> Option<Value> {
        shape.fields().filter(|&count| slot < count.into())?;
        let first = self.view(self.slot(object), shape);
        Some(self.plus(first, (slot * VALUE_SIZE) as i64))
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
        self.state.views.push(View { payload, shape: Shape::Field(shape.fields()?), address });
        self.set(to, Tag::Field, payload);
        Some(())
    }

    pub(super) fn make_instance(&mut self, to: Reg, class: ClassId) -> Option<()> {
        let blank = Some(&self.image.class(class).blank).filter(|it| it.len() <= MOST_FLAT)?;
        let constant = |value: &crate::value::Value| {
            Some(Held::Tagged(value.tag(), self.payload(value.tag(), bits_of(*value)?)))
        };
        let fields = blank.iter().map(constant).collect::<Option<Vec<_>>>()?;
        self.allocate(to, class, &fields);
        Some(())
    }

    pub(super) fn copy_record(&mut self, to: Reg, source: Reg, shape: Shape) -> Option<()> {
        let Shape::Instance(class, count) = shape else { return None };
        if !self.image.class(class).is_record || usize::from(count) > MOST_FLAT {
            return None;
        }
        let fields = self.simple_fields(source, shape, count);
        self.allocate(to, class, &fields);
        Some(())
    }

    pub(super) fn overwrite(&mut self, target: Reg, source: Reg, shapes: [Shape; 2]) -> Option<()> {
        let [shape @ Shape::Instance(_, count @ ..=MOST_COPIED), other] = shapes else {
            return None;
        };
        if shape != other {
            return None;
        }
        let first = self.view(self.slot(target), shape);
        let fields = self.simple_fields(source, shape, count);
        self.store_fields(first, &fields);
        Some(())
    }

    /// A record's fields, behind a guard that none could need a copy of its own.
    fn simple_fields(&mut self, record: Reg, shape: Shape, count: u16) -> Vec<Held> {
        let first = self.view(self.slot(record), shape);
        let fields: Vec<Held> = (0..usize::from(count))
            .map(|slot| self.load_dynamic(first, slot * VALUE_SIZE))
            .collect();
        let nested = self.int(1 << Tag::Array as u8 | 1 << Tag::Instance as u8);
        let mut found = self.int(0);
        for field in &fields {
            if let Held::Dynamic { tag, .. } = *field {
                let bit = self.ins().ushr(nested, tag);
                found = self.ins().bor(found, bit);
            }
        }
        let found = self.ins().band_imm_u(found, 1);
        let are_simple = self.compare(IntCC::Equal, found, 0);
        self.interpret_unless(are_simple);
        fields
    }

    fn store_fields(&mut self, first: Value, fields: &[Held]) {
        for (slot, &field) in fields.iter().enumerate() {
            self.store_value(field, (first, slot * VALUE_SIZE), None);
        }
    }

    /// Takes a free slot, as `Heap::add` does, unless there is none or a collection would be due.
    fn allocate(&mut self, to: Reg, class: ClassId, fields: &[Held]) {
        let [used, threshold, free] = [
            offset_of!(Context, memory.arenas.used),
            offset_of!(Context, memory.arenas.threshold),
            offset_of!(Context, memory.arenas.free_instances),
        ]
        .map(|offset| self.load(Width::Word, self.context, offset));
        let bytes = self.load(Width::Word, used, 0);
        let bytes = self.plus(bytes, size_of::<Instance>() as i64);
        let has_room = self.icmp(IntCC::UnsignedLessThanOrEqual, bytes, threshold);
        self.interpret_unless(has_room);
        let count = self.length(free, 0);
        self.interpret_unless(count);

        let last = self.plus(count, -1);
        let address = self.item(free, 0, last, size_of::<Handle<Instance>>());
        let handle = self.load(Width::Half, address, 0);
        self.store(Width::Word, last, free, self.request.vectors.length);
        self.store(Width::Word, bytes, used, 0);
        // A free slot's fields are flat, and own nothing.
        let object = self.object(Tag::Instance, handle);
        let (id, header) =
            (self.int(class.index() as i64), self.int(layout::flat_header(fields.len())));
        self.store(Width::Half, id, object, offset_of!(Instance, class));
        self.store(Width::Half, header, object, layout::FIELDS_HEADER);
        let address = self.plus(object, layout::FIELDS as i64);
        self.store_fields(address, fields);
        let shape = Shape::Instance(class, fields.len() as u16);
        self.state.views.push(View { payload: handle, shape, address });
        self.set(to, Tag::Instance, handle);
    }
}
