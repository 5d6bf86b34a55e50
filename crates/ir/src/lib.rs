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
//! # The two exceptions
//!
//! Code that drops tags must still guard what it loads in these cases.
//!
//! 1. References are covariant. An alias parameter may be given a place of a narrower type, and a
//!    store through the alias is checked only against the alias's own type. A front end may check
//!    the place when the call returns, but need not. So a read of a variable to which a
//!    [reference](ExprKind::Reference) is made, of an element, of a field or through a reference
//!    may give any value, if the program has such a call. Containers are covariant too, but that
//!    is safe: each remembers its element type, and checks a store through an open type.
//! 2. A session elaborates its whole text again for each entry, and a later entry may widen an
//!    inferred type, as from `Int` to `Real`. The globals, and what they refer to, keep the values
//!    that were stored under the earlier types. So types are asserted only in the first entry.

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
