//! The core IR: the structured, typed form that every dialect elaborates into. Internal to `pseudo`.
//!
//! It keeps loops, names, spans and comments, so that whatever reads it serves all dialects. A
//! difference between dialects is an operation, or data in the program's [`Conventions`].
//!
//! Types are claims that a front end has proved, and they choose fast code. They never change what
//! an operation does, except where its documentation says so. Any type may hold [`Constant::Null`].

mod conventions;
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
