//! Checks, runs and traces programs in five pseudocode dialects.
//!
//! A [`Compiler`] turns text in a [`Dialect`] into a [`Program`], or rejects it with
//! [`Diagnostic`]s. A program runs within [`Limits`], and reaches the world only through a
//! [`Host`], such as [`MemoryHost`].
//!
//! ```
//! use pseudo::{Compiler, Dialect, Limits, MemoryHost, Outcome};
//!
//! let text = "DECLARE Side : INTEGER\nINPUT Side\nOUTPUT Side * Side";
//! let program = Compiler::new(Dialect::CIE).compile("square.cie", text)?;
//!
//! let mut host = MemoryHost::new().with_input("12\n");
//! assert!(matches!(program.run(&mut host, Limits::default()), Outcome::Finished));
//! assert_eq!(host.output(), "144\n");
//! # Ok::<(), pseudo::Rejected>(())
//! ```
//!
//! A [`Run`] can wait for input, a [`Trace`] tells each step and fills a [`TraceTable`], and a
//! [`Session`] evaluates entries as they are typed.
//!
//! The crate does no I/O of its own, and builds for `wasm32-unknown-unknown`.

#![warn(missing_docs)]

mod analysis;
mod compile;
mod detect;
mod diagnostic;
mod dialect;
mod explain;
mod format;
#[doc(hidden)]
pub mod internal;
mod memory;
mod printable;
mod run;
mod session;
mod sheet;
mod trace;
mod value;

pub use compile::{Compiler, Import, Importer, Rejected, UnknownSyllabus};
pub use diagnostic::{Call, Diagnostic, Edit, Label, Location, Position, Severity, Style};
pub use dialect::Dialect;
pub use memory::MemoryHost;
pub use pseudo_runtime::{File, FileMode, Host, Input, Limits};
pub use run::{Outcome, Program, Run};
pub use session::Session;
pub use trace::{Event, Frame, Row, Scope, Trace, TraceTable};
pub use value::{Value, Variable};
