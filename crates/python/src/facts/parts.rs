//! What a value of a declared type is made of.

use std::collections::HashSet;

use pseudo_ir::{Program, Type};

/// A type with more parts than this is taken to contain anything, for it is asked about each time
/// that a value is copied.
pub(crate) const MOST_PARTS: usize = 256;

/// Whether the type, or that of an element or a field at any depth, may pass the test.
pub(crate) fn may_contain(program: &Program, ty: &Type, test: &dyn Fn(&Type) -> bool) -> bool {
    let (mut parts, mut seen) = (vec![ty], HashSet::new());
    for at in 0..MOST_PARTS {
        match parts.get(at) {
            None => return false,
            Some(part) if test(part) => return true,
            Some(Type::Array(array)) => parts.push(&array.element),
            Some(Type::Instance(class)) if seen.insert(*class) => {
                let fields = program.classes[*class].fields.iter();
                parts.extend(fields.map(|field| &field.ty).take(MOST_PARTS));
            }
            Some(_) => {}
        }
    }
    true
}
