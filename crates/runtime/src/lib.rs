//! Runs the core IR. Internal to `pseudo`.

mod env;
mod event;
mod fault;
mod heap;
mod host;
mod image;
mod library;
mod limits;
mod meter;
mod ops;
mod value;

pub use event::{Event, Frame, Pause, Shown, Variable};
pub use host::{File, FileMode, Host, Input};
pub use limits::Limits;
