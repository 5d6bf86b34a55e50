//! The core IR: the structured, typed form that every dialect elaborates into. Internal to `pseudo`.
//!
//! It keeps loops, names, spans and comments, so that whatever reads it serves all dialects. A
//! difference between dialects is an operation, or data in the program's [`Conventions`].
//!
//! # The type contract
//!
//! - If an expression of type `T` gives a value, that is a `T`, or null if `T`
//!   [is nullable](Program::is_nullable). `Int` includes big integers under [`Overflow::Grows`].
//! - No expression gives "unset". A variable is unset until its first store, and reading it then
//!   fails. Definite assignment, in the analysis crate, says which reads cannot.
//! - Whatever is stored, passed or returned is a [subtype](Program::is_subtype) of the
//!   [declared type](Program::declared_type) of where it goes. Any conversion is a [`Cast`].
//! - A read of a place, or a call, may have a narrower type than the declared one, where the front
//!   end has proved it.
//! - Types promise nothing about success: an operation checks its operands, and may fail.
//!
//! [`validate`] checks the rules that need no run. With debug assertions, the VM checks each value
//! that is computed or stored, which covers narrowed reads, the results of intrinsics, and an
//! inferred `Any` that goes to a narrower place, as it may in code that never runs.
//!
//! Aliasing is the exception. Containers and references are covariant, and an untyped alias may be
//! given a typed place, which is checked only when the call returns. So code that drops tags must
//! still guard what it loads from a container, through a reference or from a referenced variable.
//! The same goes for a session's globals, which earlier entries stored under their own types.

mod conventions;
mod conversions;
mod date;
mod expr;
mod hints;
mod intrinsic;
mod numbering;
mod operator;
mod print;
mod program;
mod special;
mod stmt;
mod subtyping;
mod table;
mod types;
mod validate;
pub mod visit;

pub use conventions::*;
pub use date::Date;
pub use expr::*;
pub use hints::TranslationHints;
pub use intrinsic::{Effect, Intrinsic, Returns, Signature};
pub use numbering::{ExprId, ExprMap, ExprSet};
pub use operator::{BinaryOp, LogicalOp, UnaryOp};
pub use program::*;
pub use special::Special;
pub use stmt::*;
pub use table::{Id, Table};
pub use types::{ArrayType, Bounds, Kind, MapType, Type};
pub use validate::{Invalid, validate};

/// A name or a piece of text, cheap to clone.
pub type Name = std::sync::Arc<str>;
