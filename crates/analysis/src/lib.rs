//! Facts about the IR, each computed in one place. Internal to `pseudo`.
//!
//! Front ends, the bytecode compiler and the translator all ask here. No analysis knows which of
//! them is asking, or which dialect the program was written in.

mod accesses;
mod call_graph;
pub mod constants;
pub mod control_flow;
mod copies;
pub mod definite_assignment;
mod effects;
pub mod first_uses;
mod intervals;
mod mentions;
mod places;
mod purity;
pub mod ranges;
mod types;
mod usage;

pub use accesses::{Accesses, Tally};
pub use call_graph::{CallGraph, Callee};
pub use copies::Copies;
pub use effects::Effects;
pub use intervals::{Interval, OperandIntervals};
pub use mentions::Item;
pub use places::{each_place, each_target, loop_target, variable_of};
pub use purity::{is_call_free, is_duplicable, is_pure, is_pure_operation, may_mutate};
pub use types::{Nullable, Numbers, Precision, Shapes, Types, annotate_types};
pub use usage::{Usage, Uses};
