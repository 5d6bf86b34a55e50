//! The intrinsics.

/// What intrinsics keep between calls: open files, and the random number generator.
#[derive(Default)]
pub(crate) struct State {}
