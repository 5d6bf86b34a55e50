//! Runs the core IR. Internal to `pseudo`.

mod event;
mod host;
mod limits;

pub use event::{Event, Frame, Pause, Shown, Variable};
pub use host::{File, FileMode, Host, Input};
pub use limits::Limits;
