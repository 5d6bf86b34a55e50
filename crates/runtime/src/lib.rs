//! Runs the core IR. Internal to `pseudo`.

mod bytecode;
mod compile;
mod env;
mod event;
mod fault;
mod heap;
mod host;
mod image;
mod library;
mod limits;
mod meter;
#[cfg(feature = "native")]
mod native;
mod ops;
mod snapshot;
mod value;
mod vm;

pub use compile::{Mode, Probes};
pub use event::{Event, Frame, Pause, Shown, Variable};
pub use host::{File, FileMode, Host, Input};
pub use limits::{Engine, Limits};
pub use pseudo_analysis::OperandIntervals;
pub use snapshot::{Access, Activation, Cell, Content, Extent, Object, Point, Snapshot};
pub use vm::Machine;
