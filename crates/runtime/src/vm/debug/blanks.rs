//! The cells that have been declared, and never given a value.

use super::address::Address;
use crate::heap::{Elements, Heap};
use crate::image::{Image, Map};
use crate::ops::{Identity, is_held_by_value};
use crate::value::Value;

/// The arrays and records that are followed within one variable.
const MOST_NESTED: usize = 2048;

#[derive(Default)]
pub(in crate::vm) struct Blanks {
    /// By place on the stack.
    registers: Vec<bool>,
    /// Each object, with a flag for each of its parts.
    parts: Map<Identity, (Value, Vec<bool>)>,
}

impl Blanks {
    pub(super) fn contains(&self, address: Address) -> bool {
        let flag = match address {
            Address::Register(index) => self.registers.get(index as usize),
            Address::Part(object, at) => {
                self.parts.get(&object).and_then(|it| it.1.get(at as usize))
            }
        };
        flag == Some(&true)
    }

    /// `cell` holds the variable, if that has moved to the heap.
    pub(super) fn declare(
        &mut self,
        heap: &Heap,
        image: &Image,
        address: Address,
        cell: Option<Value>,
        value: Value,
    ) {
        if let Address::Register(index) = address {
            self.registers.resize(self.registers.len().max(index as usize + 1), false);
            self.registers[index as usize] = true;
        }
        let cell = cell.filter(|cell| matches!(cell, Value::Cell(_))).map(|cell| (cell, 1));
        for (object, length) in nested(heap, image, value).into_iter().chain(cell) {
            self.parts.insert(Identity::of(object), (object, vec![true; length]));
        }
    }

    pub(super) fn fill(&mut self, address: Address) {
        let flag = match address {
            Address::Register(index) => self.registers.get_mut(index as usize),
            Address::Part(object, at) => {
                self.parts.get_mut(&object).and_then(|it| it.1.get_mut(at as usize))
            }
        };
        if let Some(flag) = flag {
            *flag = false;
        }
    }

    pub(super) fn fill_all(&mut self, heap: &Heap, image: &Image, container: Value) {
        for (object, _) in nested(heap, image, container) {
            self.parts.swap_remove(&Identity::of(object));
        }
    }

    pub(super) fn forget_registers_from(&mut self, first: u32) {
        self.registers.truncate(first as usize);
    }

    /// It must follow each collection, before another object can take a freed one's identity.
    pub(in crate::vm) fn forget_freed(&mut self, heap: &Heap) {
        self.parts.retain(|_, (object, _)| match *object {
            Value::Array(array) => heap.get(array).is_some_and(|it| !it.bounds().is_empty()),
            Value::Instance(record) => !heap.fields(record).is_empty(),
            Value::Cell(cell) => heap.get(cell).is_some_and(|it| !matches!(it, Value::Unset)),
            _ => false,
        });
    }
}

/// An array or a record and those inside it, each with its number of parts.
fn nested(heap: &Heap, image: &Image, value: Value) -> Vec<(Value, usize)> {
    let is_part = |value: &Value| is_held_by_value(heap, image, *value);
    let (mut objects, mut lengths) = (Vec::from_iter(Some(value).filter(is_part)), Vec::new());
    while let Some(&object) = objects.get(lengths.len()) {
        let (parts, length): (&[Value], _) = match object {
            Value::Array(array) => match &heap[array].elements {
                Elements::Values(values) => (values, values.len()),
                untagged => (&[], untagged.len()),
            },
            Value::Instance(record) => (heap.fields(record), heap.fields(record).len()),
            _ => (&[], 0),
        };
        lengths.push(length);
        let room = MOST_NESTED - objects.len();
        objects.extend(parts.iter().take(room).copied().filter(is_part));
    }
    objects.into_iter().zip(lengths).collect()
}
