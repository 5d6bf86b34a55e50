//! The rules that lowering asks about, and the words for what breaks them.

pub(crate) mod bindings;
pub(crate) mod names;
pub(crate) mod slips;
