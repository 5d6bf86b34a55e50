//! What an editor asks to be run, and the computer on which it runs.

use std::io;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use pseudo::{Program, Rejected};
use pseudo_debugger::{Setting, World};
use serde::Deserialize;

/// The arguments of a `launch` request.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Launch {
    pub program: PathBuf,
    pub cwd: Option<PathBuf>,
    pub dialect: Option<String>,
    pub syllabus: Option<String>,
    pub strict: bool,
    pub given: Vec<PathBuf>,
    pub call: Vec<String>,
    pub args: Vec<String>,
    pub seed: Option<u64>,
    pub(crate) input: Vec<String>,
    pub(crate) stop_on_entry: bool,
    pub(crate) no_debug: bool,
}

/// Why a program cannot be launched.
pub enum Refusal {
    Rejected(Rejected),
    Other(String),
}

/// Files and signals. The command supplies them, so a debugged run has the same rules as any other.
pub trait Computer {
    /// Enters the working folder and checks the program. Its files are named by their paths.
    fn prepare(&self, launch: &Launch) -> Result<(Program, Setting), Refusal>;

    /// Whether a program may open or make this file.
    fn admit(&self, path: &str) -> io::Result<()>;

    fn read(&self, path: &str) -> io::Result<Vec<u8>>;

    fn write(&self, path: &str, bytes: &[u8]) -> io::Result<()>;

    /// Whether the process has been told to end.
    fn is_interrupted(&self) -> bool;
}

/// The debugger's [`World`]: the computer, and the editor's wish to stop.
#[derive(Clone)]
pub(crate) struct Outside {
    pub(crate) computer: Rc<dyn Computer>,
    /// Whether the editor has asked for the run to end.
    pub(crate) is_ending: Arc<AtomicBool>,
}

impl World for Outside {
    fn admit(&mut self, path: &str) -> io::Result<()> {
        self.computer.admit(path)
    }

    fn read(&mut self, path: &str) -> Option<Vec<u8>> {
        self.computer.read(path).ok()
    }

    fn is_interrupted(&mut self) -> bool {
        self.is_ending.load(Ordering::Relaxed) || self.computer.is_interrupted()
    }
}
