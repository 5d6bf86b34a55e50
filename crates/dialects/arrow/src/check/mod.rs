//! The rules that lowering asks about. None of them reports or builds anything.

pub(crate) mod operators;
pub(crate) mod types;
