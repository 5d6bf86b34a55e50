//! The native tier: hot bytecode as machine code, by way of Cranelift.
//!
//! It is only a faster VM. The VM watches hot code for a while, and notes in a [`profile`] what each
//! instruction meets. [`translate`] writes code for just those cases, behind guards. When a guard
//! fails, the code leaves the VM's stack as the VM would have had it before that instruction, and
//! exits. Every error, limit, pause and collection is therefore the VM's own. [`tier`] decides what
//! to compile and when, and [`machine`] holds all the unsafe code.

mod accesses;
mod backend;
mod exit;
mod flow;
mod machine;
mod profile;
mod shape;
mod tier;
mod translate;

pub(crate) use exit::Reason;
pub(crate) use machine::{Entrance, Interpreter, Reply, run};
pub(crate) use tier::Tier;
