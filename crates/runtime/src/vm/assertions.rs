//! Checks values against the IR's types. It is compiled only with debug assertions.

use pseudo_ir::{Kind, Type};

use super::Vm;
use crate::heap::Heap;
use crate::image::Image;
use crate::value::Value;

/// It takes constant time, so a container is judged by the element type that it remembers. Its
/// elements are checked as they are stored and read.
pub(super) fn has_type(heap: &Heap, image: &Image, value: Value, ty: &Type) -> bool {
    match (ty, value) {
        (_, Value::Unset) => false,
        (Type::Any, _) | (Type::Null | Type::Reference(_), Value::Null) => true,
        (Type::Instance(class), Value::Null) if !image.class(*class).is_record => true,
        (_, Value::Null) => image.conventions.null_fits_any_type,
        (Type::Number, _) => matches!(heap.kind(value), Kind::Int | Kind::Real),
        (Type::Subrange(bounds), _) => matches!(value, Value::Int(it) if bounds.contains(it)),
        (Type::Char, _) => matches!(value, Value::Char(_)),
        (Type::Enum(wanted), Value::Enum(found, _)) => *wanted == found,
        (Type::Instance(class), Value::Instance(it)) => image.inherits(heap[it].class, *class),
        (Type::Array(wanted), Value::Array(array)) => {
            let (array, rank) = (&heap[array], wanted.dimensions.len());
            let kinds = wanted.element.kind().zip(array.element_type().kind());
            (rank == 0 || rank == array.bounds().len())
                && kinds.is_none_or(|(wanted, found)| wanted == found)
        }
        _ => ty.kind() == Some(heap.kind(value)),
    }
}

impl Vm {
    /// A false type is a fault in a front end, never in the user's program.
    pub(super) fn false_type(&self, value: Value, ty: &Type) -> ! {
        let span = self.image.code.sites[self.at.instruction as usize].span;
        let (line, text) = (self.sources.line(span), self.sources.text(span));
        panic!("false type at line {line}: `{text}` should be {ty:?}, but is {value:?}")
    }
}
