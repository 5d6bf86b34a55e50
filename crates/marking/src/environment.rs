//! What marking needs from the world outside, and the limits for programs that nobody has read.

use std::io;
use std::time::Duration;

use pseudo::{Compiler, Diagnostic, Dialect, Limits, Outcome};

/// The least memory for checking a program, which a limit on its values must not lessen.
const CHECKING_MEMORY: usize = 512 << 20;

/// The limits for each case, unless the teacher sets others.
pub fn usual_limits() -> Limits {
    let mut limits = Limits::default();
    limits.time = Some(Duration::from_secs(5));
    limits.memory = 256 << 20;
    limits.output = Some(8 << 20);
    limits
}

/// A compiler that allows no imports, for programs that may use `memory` bytes as they run.
pub fn compiler(
    dialect: Dialect,
    is_strict: bool,
    syllabus: Option<&str>,
    memory: usize,
) -> Result<Compiler, String> {
    let compiler = Compiler::new(dialect).strict(is_strict).max_memory(memory.max(CHECKING_MEMORY));
    match syllabus {
        Some(name) => compiler.syllabus(name).map_err(|error| error.to_string()),
        None => Ok(compiler),
    }
}

pub trait Environment: Sync {
    /// A compiler for one file, or why there is none.
    fn compiler(&self, _file: &str, dialect: Dialect) -> Result<Compiler, String> {
        Ok(Compiler::new(dialect))
    }

    /// A data file that the named case may read, but does not itself hold.
    fn data_file(&self, _case: &str, _path: &str) -> Option<io::Result<Vec<u8>>> {
        None
    }

    /// What went wrong in a run, with any advice to add.
    fn failure(&self, outcome: &Outcome) -> Option<Diagnostic> {
        outcome.diagnostic().cloned()
    }

    fn seed(&self) -> u64 {
        0
    }

    /// The year, month and day.
    fn today(&self) -> (i16, i8, i8) {
        (2000, 1, 1)
    }

    /// The time since any fixed moment, where the standard library has no clock.
    fn clock(&self) -> Option<Duration> {
        None
    }

    fn is_interrupted(&self) -> bool {
        false
    }
}
