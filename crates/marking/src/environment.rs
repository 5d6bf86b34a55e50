//! What marking needs from the world outside, and the limits for programs that nobody has read.

use std::io;
use std::time::Duration;

use pseudo::{Compiler, Diagnostic, Dialect, Outcome};

pub const TIME_LIMIT: Duration = Duration::from_secs(5);
pub const MEMORY_LIMIT: u64 = 256 << 20;
/// The memory for checking a program, which a limit on its values must not lessen.
pub const CHECKING_LIMIT: usize = 512 << 20;
pub const OUTPUT_LIMIT: u64 = 8 << 20;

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
