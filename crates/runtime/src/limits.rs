//! How much a run may use.

use std::time::Duration;

/// How much a run may use. Start from the default, and change what you need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// By the host's clock. There is none by default.
    pub time: Option<Duration>,
    /// Loop iterations and calls, which count the same on every machine. There is none by default.
    pub steps: Option<u64>,
    /// Bytes of values and call frames. 1024 MiB by default.
    pub memory: usize,
    /// Calls in progress. 200,000 by default.
    pub depth: usize,
    /// Bytes written to the console and to files. There is none by default.
    pub output: Option<u64>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { time: None, steps: None, memory: 1024 << 20, depth: 200_000, output: None }
    }
}
