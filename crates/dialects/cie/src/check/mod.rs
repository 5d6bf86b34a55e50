//! The rules that lowering asks about, and the checks on what it has built.

pub(crate) mod copies;
pub(crate) mod flow;
pub(crate) mod informal;
pub(crate) mod needs;
pub(crate) mod types;
