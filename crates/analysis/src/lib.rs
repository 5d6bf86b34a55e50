//! Facts about the IR, each computed in one place. Internal to `pseudo`.
//!
//! Front ends, the bytecode compiler and the translator all ask here. No analysis knows which of
//! them is asking, or which dialect the program was written in.

mod copies;

pub use copies::Copies;
