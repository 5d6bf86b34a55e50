//! Reading and writing through references.

use pseudo_ir::FailureCause;
use pseudo_source::Code;
use pseudo_source::wording::with_article;

use super::general::unset_variable;
use super::{Flow, Vm};
use crate::fault::{Failure, Outcome};
use crate::value::Value;
use crate::{Host, ops};

impl Vm {
    pub(super) fn load_through(&self, reference: Value) -> Outcome<Value> {
        let heap = &self.heap;
        let value = match reference {
            Value::Cell(cell) => Some(heap[cell]),
            Value::Register(index) => self.stack.get(index as usize).copied(),
            Value::Element(array, offset) => heap[array].elements.get(offset as usize),
            Value::Item(list, position) => heap[list].items.get(position as usize).copied(),
            Value::Entry(table, position) => {
                heap[table].get(position as usize).map(|entry| entry.value)
            }
            Value::Field(instance, slot) => heap.fields(instance).get(slot as usize).copied(),
            other => return Err(self.not_a_reference(other).into()),
        };
        value.filter(|value| !matches!(value, Value::Unset)).ok_or_else(|| unset_variable().into())
    }

    pub(super) fn store_through(
        &mut self,
        reference: Value,
        value: Value,
        host: &mut dyn Host,
    ) -> Outcome<Flow> {
        let heap = &mut self.heap;
        match reference {
            Value::Cell(cell) => heap[cell] = value,
            Value::Register(index) => self.stack[index as usize] = value,
            Value::Element(array, offset) => heap.set_element(array, offset as usize, value)?,
            Value::Entry(table, position) => heap[table].set_value(position as usize, value),
            Value::Field(instance, slot) => heap.fields_mut(instance)[slot as usize] = value,
            // The list may have shrunk since.
            Value::Item(list, position) => {
                return self.perform(host, |env, _| {
                    ops::set_index(env, Value::List(list), &[Value::Int(position.into())], value)
                });
            }
            other => return Err(self.not_a_reference(other).into()),
        }
        Ok(Flow::Next)
    }

    fn not_a_reference(&self, value: Value) -> Failure {
        match value {
            Value::Null => self.null_used("does not point to anything"),
            _ => Failure::about(
                Code::TypeMismatch,
                0,
                format!(
                    "is {}, which does not point to anything",
                    with_article(&self.kind_name(value))
                ),
            ),
        }
    }

    pub(super) fn null_used(&self, predicate: impl Into<String>) -> Failure {
        let advice = (self.image.conventions.words.advice)(FailureCause::NullUsed);
        Failure::about(Code::NullValue, 0, predicate)
            .help(advice.unwrap_or("Give it a value before this line runs."))
    }

    pub(super) fn kind_name(&self, value: Value) -> String {
        ops::kind_name(&self.heap, &self.image, value)
    }
}
