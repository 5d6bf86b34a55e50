//! Facts about the IR, each computed in one place. Internal to `pseudo`.
//!
//! Front ends, the bytecode compiler and the translator all ask here. No analysis knows which of
//! them is asking, or which dialect the program was written in.

mod call_graph;
pub mod constants;
pub mod control_flow;
mod copies;
pub mod definite_assignment;
mod effects;
pub mod first_uses;
mod places;
pub mod ranges;
mod types;
mod usage;

pub use call_graph::{CallGraph, Callee};
pub use copies::Copies;
pub use effects::{Effects, is_call_free, is_pure, may_mutate};
pub use places::{each_place, each_target, variable_of};
pub use types::{Nullable, Numbers, Precision, Shapes, Types, annotate_types};
pub use usage::{Item, Scope, Usage, Uses};
