//! The debugger, driven as a front door drives it.

mod cases;
mod directives;
mod moves;
mod session;
mod snapshots;
