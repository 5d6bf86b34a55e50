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
    /// It makes no difference to what a run does.
    #[doc(hidden)]
    pub engine: Engine,
}

/// What runs the bytecode. Without the `native` feature, it is always the VM.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// Compiles to machine code what is hot.
    #[default]
    Auto,
    /// Never compiles to machine code.
    Vm,
    /// Compiles all that it can at once, for tests.
    Native,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            time: None,
            steps: None,
            memory: 1024 << 20,
            depth: 200_000,
            output: None,
            engine: Engine::Auto,
        }
    }
}
