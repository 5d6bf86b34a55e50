//! Notices that a run has gone on for some time with no input or output.

use std::time::Instant;

use pseudo::internal::{ConditionalLoops, RunFrame};

const SECONDS: u64 = 3;

pub(super) struct Silence {
    loops: ConditionalLoops,
    /// When the run was first seen to be silent.
    since: Option<Instant>,
}

impl Silence {
    pub(super) fn new(loops: ConditionalLoops) -> Silence {
        Silence { loops, since: None }
    }

    pub(super) fn end(&mut self) {
        self.since = None;
    }

    pub(super) fn is_long(&mut self) -> bool {
        self.since.get_or_insert_with(Instant::now).elapsed().as_secs() >= SECONDS
    }

    pub(super) fn note(&self, frames: &[RunFrame]) -> Option<String> {
        Some(format!("{}. Ctrl-C stops the program.", self.loops.describe(frames, SECONDS)?))
    }
}
