//! The standard streams, which Ctrl-C and the time limit can interrupt.

mod input;
pub(crate) mod interrupt;
mod output;

pub(crate) use self::input::Lines;
pub(crate) use self::output::{Stream, set_deadline};

/// How long a wait goes on between looks at Ctrl-C and the time limit.
const PATIENCE_MILLISECONDS: u8 = 100;
