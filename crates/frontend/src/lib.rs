//! What the dialects share on the way from source text to the core IR. Internal to `pseudo`.
//!
//! A dialect describes itself with a [`Frontend`]. Its `elaborate` function reads the file a line
//! at a time with [`lines::read`], nests the lines with [`blocks`], groups operators with
//! [`operators`], and builds the program in a [`Context`]. It carries on past every mistake.

pub mod ancestry;
mod bad_line;
pub mod blocks;
mod budget;
pub mod build;
mod context;
pub mod cycles;
mod dialect;
pub mod draft;
pub mod errors;
pub mod habits;
pub mod harness;
mod id_map;
pub mod lexicon;
pub mod library;
pub mod lines;
pub mod listing;
pub mod literals;
mod nesting;
mod node;
pub mod operators;
mod recovery;
mod role;
pub mod scan;
mod scopes;
mod size_limits;
mod stack;
mod token;

pub use bad_line::{BadLine, Slip, describe_character, reserved_word};
pub use context::{Alias, Context, Elaborated, Placed, elaborate, elaborate_in, too_large};
pub use dialect::{Builtin, Frontend, Importer, NoImports, Options, Qualifier};
pub use id_map::IdMap;
pub use node::{Node, ParseTree, Word, all_built};
pub use pseudo_analysis::constants;
pub use scopes::Scopes;
pub use stack::with_deep_stack;
