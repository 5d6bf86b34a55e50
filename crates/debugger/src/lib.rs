//! Steps through a run, forwards and backwards, with no I/O of its own. Internal to `pseudo`.
//!
//! A step ends before a statement, at a return, or at the program's end. The debugger keeps no
//! history: it goes back by playing the run again, with the same input, random numbers and files.
//!
//! A front door gives a [`Move`] to [`Debugger::start`], and calls [`Debugger::run`] until that says
//! it has arrived. Between those calls it can listen for a pause or a new breakpoint.

mod debugger;
mod directives;
mod outline;
mod recording;
mod replay;

pub use debugger::{Debugger, Length, Move};
pub use directives::{Drawing, Effect, Mark};
pub use pseudo_ir::{Id, Kind};
pub use pseudo_runtime::{Access, Activation, Cell, Content, Extent, Object, Snapshot};
pub use pseudo_source::Span;
pub use recording::{Channel, Console, Setting, World};
pub use replay::Stop;
