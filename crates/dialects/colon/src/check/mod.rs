//! The rules of names and types, which lowering asks as it goes.

pub(crate) mod arguments;
pub(crate) mod declarations;
pub(crate) mod flow;
pub(crate) mod names;
pub(crate) mod operands;
pub(crate) mod types;
