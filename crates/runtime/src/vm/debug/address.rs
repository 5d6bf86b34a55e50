//! What tells one variable, element or field from every other.

use pseudo_ir::Bounds;

use crate::bytecode::{Reg, Storage, Target};
use crate::ops::Identity;
use crate::value::Value;
use crate::vm::Vm;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Address {
    /// By its place on the stack.
    Register(u32),
    /// By its object, and its position there. A variable in the heap is the only part of its cell.
    Part(Identity, u32),
}

impl Address {
    pub(super) fn part(object: Value, position: usize) -> Address {
        Address::Part(Identity::of(object), position as u32)
    }

    pub(super) fn behind(reference: Value) -> Option<Address> {
        match reference {
            Value::Register(index) => Some(Address::Register(index)),
            _ => referent(reference).map(|(object, position)| Address::part(object, position)),
        }
    }

    pub(super) fn is_register_from(self, first: u32) -> bool {
        matches!(self, Address::Register(index) if index >= first)
    }
}

/// The object that a reference into the heap leads into, and the position there.
pub(super) fn referent(reference: Value) -> Option<(Value, usize)> {
    let (object, position) = match reference {
        Value::Cell(_) => (reference, 0),
        Value::Element(array, offset) => (Value::Array(array), offset),
        Value::Item(list, position) => (Value::List(list), position),
        Value::Entry(table, position) => (Value::Map(table), position),
        Value::Field(instance, slot) => (Value::Instance(instance), slot),
        _ => return None,
    };
    Some((object, position as usize))
}

impl Vm {
    pub(super) fn address_of_variable(&self, storage: Storage, base: usize) -> Option<Address> {
        match storage {
            Storage::Register(register) => {
                Some(Address::Register((base + register.index()) as u32))
            }
            Storage::Global(global) => Some(Address::Register(global.0)),
            Storage::Behind(_) => Address::behind(self.cell_of(storage, base)?),
        }
    }

    /// The reference that a variable lies behind, if it does.
    pub(super) fn cell_of(&self, storage: Storage, base: usize) -> Option<Value> {
        let Storage::Behind(register) = storage else { return None };
        self.stack.get(base + register.index()).copied()
    }

    /// It gives nothing for a part that is missing, or that only the program's own code could find.
    pub(super) fn address_of(&self, target: &Target) -> Option<Address> {
        let (object, position) = match *target {
            Target::Variable(storage) => {
                return self.address_of_variable(storage, self.at.base as usize);
            }
            Target::Referent(reference) => return Address::behind(self.get(reference)),
            Target::Indexed(container, ref indexes) => {
                (container, self.position_of(self.get(container), indexes)?)
            }
            Target::Field(object, field) => {
                let Value::Instance(instance) = self.get(object) else { return None };
                (object, self.image.class(self.heap[instance].class).fields.get_index_of(&field)?)
            }
        };
        Some(Address::part(self.get(object), position))
    }

    fn position_of(&self, container: Value, indexes: &[Reg]) -> Option<usize> {
        let whole = |index: Reg| match self.get(index) {
            Value::Int(index) => Some(index),
            Value::Real(index) => Some(index.floor() as i64),
            _ => None,
        };
        match (container, indexes) {
            (Value::Map(map), &[key]) => self.heap.find_plain_key(map, self.get(key))?,
            (Value::List(list), &[index]) => match whole(index)? {
                index @ 0.. => index.try_into().ok(),
                index => self.heap[list].items.len().checked_add_signed(index.try_into().ok()?),
            },
            (Value::Array(array), _) => {
                let step = |offset: u64, (bounds, &index): (&Bounds, &Reg)| {
                    let index = whole(index).filter(|&index| bounds.contains(index))?;
                    offset.checked_mul(bounds.length())?.checked_add(index.abs_diff(bounds.low))
                };
                self.heap[array].bounds().iter().zip(indexes).try_fold(0, step)?.try_into().ok()
            }
            _ => None,
        }
    }
}
