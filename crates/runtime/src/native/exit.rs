//! The places where native code goes back to the VM.

use std::rc::Rc;

use pseudo_analysis::Interval;

use super::shape::Shape;
use crate::bytecode::Position;

/// A value's place on the VM's stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Slot {
    Global(u32),
    /// From the base of the compiled routine's frame. The frames of inlined calls lie above that.
    Local(u32),
    /// Whatever variable the reference in that place points to. It may be any other slot as well.
    Behind(u32),
}

/// Its positions count their bases from that of the compiled routine's frame.
pub(super) struct Exit {
    /// The inlined calls in progress, outermost first.
    pub(super) callers: Rc<[Position]>,
    pub(super) at: Position,
    pub(super) reason: Reason,
    /// The first instruction of the unit whose code this is in.
    pub(super) unit: u32,
    pub(super) assumed: Option<Assumed>,
}

/// What was assumed for the sake of a loop, of which some part has proved false.
#[derive(Clone)]
pub(super) struct Assumed {
    pub(super) header: u32,
    pub(super) slots: Vec<(Slot, Shape, Interval)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    /// The fuel or the room for calls has run out, or the compiled code ends here.
    Ordinary,
    /// The instruction had never been seen to run.
    Unseen,
    /// The instruction has met something that it was not compiled for.
    Guard,
    /// A variable is not what it was assumed to be throughout a loop.
    Assumption,
    /// The routine that is to be called has no native code.
    Callee,
    /// The VM's own code for the instruction has been run, and has set the position.
    Interpreted,
    /// The routine that the instruction called has exited.
    Unwinding,
    /// Something that was proved of the instruction is not so. Only a debug build checks.
    FalseFact,
}
