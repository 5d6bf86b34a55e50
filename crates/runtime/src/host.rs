//! The interface through which a running program does all its I/O.

use std::io::{self, Read, Seek, Write};
use std::time::Duration;

use pseudo_source::Guess;

use crate::Frame;

/// The console, files, clock and randomness that a program runs with.
///
/// Only [`write`](Host::write) is required. By default there is no input, there are no files, time
/// stands still, and random numbers are the same on every run.
pub trait Host {
    /// Takes the program's output. [`io::ErrorKind::BrokenPipe`] ends the run quietly.
    fn write(&mut self, text: &str) -> io::Result<()>;

    /// Takes a line that the program writes beside its output.
    fn log(&mut self, _line: &str) {}

    /// Gives the next line of input, without its line end. A host may stop reading a line that
    /// is longer than `most_bytes` and give what it has: the run then ends at its memory limit.
    fn read_line(&mut self, _most_bytes: usize) -> io::Result<Input> {
        Ok(Input::End)
    }

    /// Opens a file by the name that the program gave. [`io::ErrorKind::PermissionDenied`] with no
    /// code from the operating system means that programs may not use that path.
    fn open(&mut self, _path: &str, _mode: FileMode) -> io::Result<Box<dyn File>> {
        Err(io::ErrorKind::PermissionDenied.into())
    }

    /// Is told that a file's encoding was guessed, once each time that it is opened.
    #[doc(hidden)]
    fn guessed_encoding(&mut self, _path: &str, _guess: Guess) {}

    /// The program's own arguments.
    fn arguments(&mut self) -> Vec<String> {
        Vec::new()
    }

    /// The year, month and day.
    fn today(&mut self) -> (i16, i8, i8) {
        (2000, 1, 1)
    }

    /// What random numbers start from. It is asked for once, when the first is needed.
    fn seed(&mut self) -> u64 {
        0
    }

    /// The time since any fixed moment, for the time limit. It is asked for often.
    fn clock(&mut self) -> Duration {
        Duration::ZERO
    }

    /// Whether it would like [`inspect`](Host::inspect) to be called now. It is asked often.
    #[doc(hidden)]
    fn wants_to_inspect(&mut self) -> bool {
        false
    }

    /// Sees the innermost calls in progress, and then the main program.
    #[doc(hidden)]
    fn inspect(&mut self, _frames: &[Frame]) {}

    /// Whether someone has asked for the run to stop. It is asked often, and after any error in
    /// reading input or writing output.
    fn is_interrupted(&mut self) -> bool {
        false
    }
}

/// The answer to [`Host::read_line`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// A line, without its line end.
    Line(String),
    /// There will be no more lines.
    End,
    /// There is no line yet. The run pauses, and asks again when it is resumed.
    Pending,
}

/// What a file is opened for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileMode {
    /// Reading. The file must exist.
    Read,
    /// Writing, after making it or emptying it.
    Write,
    /// Reading anywhere and writing at its end, after making it if it is missing.
    Append,
    /// Reading and writing anywhere, after making it if it is missing.
    Update,
}

/// An open file. The runtime does its own buffering.
pub trait File: Read + Write + Seek {}

impl<T: Read + Write + Seek> File for T {}
