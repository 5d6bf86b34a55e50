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
//! A host of your own needs only one method:
//!
//! ```
//! use pseudo::{Compiler, Dialect, Host, Limits, Outcome};
//!
//! struct LineCounter(usize);
//!
//! impl Host for LineCounter {
//!     fn write(&mut self, text: &str) -> std::io::Result<()> {
//!         self.0 += text.matches('\n').count();
//!         Ok(())
//!     }
//! }
//!
//! let program = Compiler::new(Dialect::COLON).compile("chant", "iterate 1 to 3 { log \"hip\" }")?;
//! let mut counter = LineCounter(0);
//! assert!(matches!(program.run(&mut counter, Limits::default()), Outcome::Finished));
//! assert_eq!(counter.0, 3);
//! # Ok::<(), pseudo::Rejected>(())
//! ```
//!
//! A [`Run`] can wait for input, a [`Trace`] tells each step and fills a [`TraceTable`], and a
//! [`Session`] evaluates entries as they are typed.
//!
//! The crate does no I/O of its own, and builds for `wasm32-unknown-unknown`. Whatever these
//! pages document will keep working in later versions. What they hide is for `pseudo`'s own use.

#![warn(missing_docs)]

mod compile;
mod detect;
mod diagnostic;
mod dialect;
mod encoding;
mod exam;
mod example_call;
mod explain;
#[doc(hidden)]
pub mod internal;
mod lints;
mod location;
mod long_loops;
mod memory;
mod printable;
mod run;
mod session;
mod text_table;
mod trace;
mod value;

pub use compile::{Compiler, Import, Importer, Rejected, UnknownSyllabus};
pub use diagnostic::{Diagnostic, Severity, Style};
pub use dialect::Dialect;
pub use location::Location;
pub use memory::MemoryHost;
pub use pseudo_runtime::{File, FileMode, Host, Input, Limits};
pub use run::{Outcome, Program, Run};
pub use session::Session;
pub use trace::{Event, Scope, Trace, TraceTable};
pub use value::{Value, Variable};
