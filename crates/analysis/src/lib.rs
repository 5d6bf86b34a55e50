//! Facts about the IR, each computed in one place. Internal to `pseudo`.
//!
//! Front ends, the bytecode compiler and the translator all ask here. No analysis knows which of
//! them is asking, or which dialect the program was written in.

pub mod constants;
pub mod control_flow;
mod copies;
pub mod definite_assignment;
pub mod first_uses;
pub mod ranges;

pub use copies::Copies;
