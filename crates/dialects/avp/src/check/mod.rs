//! The rules that the grammar does not hold, and the types that can be proved.
//!
//! A mismatch of types fails only if the run reaches it, unless `and` or `or` could skip it.

mod layout;
mod names;
mod types;

pub(crate) use layout::{bad_character, layout};
pub(crate) use names::{
    out_of_sight, own_name_read_early, unknown_directive, unknown_function, unknown_variable,
    unused_value,
};
pub(crate) use types::{Types, binary_type, element_type, skippable_operand};
