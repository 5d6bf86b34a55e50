//! A host that keeps everything in memory.

mod files;

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use pseudo_source::LineDecoder;

use self::files::Disk;
use crate::{File, FileMode, Host, Input};

/// A [`Host`] whose input, output and files are in memory, so that a run can harm nothing.
///
/// Its date is always 1 January 2000. In a browser its clock stands still: limit the steps there,
/// not the time. Its files hold 256 MiB in all, and [`Limits::output`](crate::Limits::output)
/// bounds its output.
///
/// ```
/// use pseudo::{Compiler, Dialect, Limits, MemoryHost, Outcome};
///
/// let text = r#"
/// OPENFILE "birds.txt" FOR APPEND
/// WRITEFILE "birds.txt", "wren"
/// CLOSEFILE "birds.txt"
/// "#;
/// let program = Compiler::new(Dialect::CIE).compile("birds.cie", text)?;
/// let mut host = MemoryHost::new().with_file("birds.txt", "robin\n");
///
/// assert!(matches!(program.run(&mut host, Limits::default()), Outcome::Finished));
/// assert_eq!(host.file("birds.txt").unwrap(), b"robin\nwren\n");
/// # Ok::<(), pseudo::Rejected>(())
/// ```
#[derive(Debug, Default)]
pub struct MemoryHost {
    input: VecDeque<String>,
    waits: bool,
    output: String,
    disk: Disk,
    seed: u64,
    #[cfg(not(target_family = "wasm"))]
    started: Option<std::time::Instant>,
}

impl MemoryHost {
    /// A host with no input and no files.
    pub fn new() -> MemoryHost {
        MemoryHost::default()
    }

    /// Adds lines of input, in any encoding and with any line ends that a source file may have.
    pub fn with_input(mut self, input: impl AsRef<[u8]>) -> MemoryHost {
        let mut decoder = LineDecoder::default();
        decoder.feed(input.as_ref());
        decoder.feed(&[]);
        self.input.extend(std::iter::from_fn(|| decoder.next_line()));
        self
    }

    /// Makes a run pause when the input is used up, where it would otherwise find the end.
    pub fn waiting_for_input(mut self) -> MemoryHost {
        self.waits = true;
        self
    }

    /// Adds a file. A program cannot open a path that is absolute or that climbs out with `..`.
    /// It may spell the path in another case, unless that would match several files.
    pub fn with_file(self, path: &str, bytes: impl Into<Vec<u8>>) -> MemoryHost {
        self.disk.put(path, bytes.into());
        self
    }

    /// Sets what random numbers start from. It is 0 by default.
    pub fn with_seed(mut self, seed: u64) -> MemoryHost {
        self.seed = seed;
        self
    }

    /// Adds one line of input.
    pub fn push_input(&mut self, line: impl Into<String>) {
        self.input.push_back(line.into());
    }

    /// What has been printed.
    pub fn output(&self) -> &str {
        &self.output
    }

    /// What has been printed, which the host then forgets.
    pub fn take_output(&mut self) -> String {
        std::mem::take(&mut self.output)
    }

    /// The paths of all the files, in order.
    pub fn files(&self) -> Vec<String> {
        self.disk.paths()
    }

    /// What a file holds now.
    pub fn file(&self, path: &str) -> Option<Vec<u8>> {
        self.disk.get(path)
    }
}

impl Host for MemoryHost {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.output.push_str(text);
        Ok(())
    }

    fn read_line(&mut self, _most_bytes: usize) -> io::Result<Input> {
        let none = if self.waits { Input::Pending } else { Input::End };
        Ok(self.input.pop_front().map_or(none, Input::Line))
    }

    fn open(&mut self, path: &str, mode: FileMode) -> io::Result<Box<dyn File>> {
        Ok(Box::new(self.disk.open(path, mode)?))
    }

    fn seed(&mut self) -> u64 {
        self.seed
    }

    fn clock(&mut self) -> Duration {
        #[cfg(not(target_family = "wasm"))]
        return self.started.get_or_insert_with(std::time::Instant::now).elapsed();
        #[cfg(target_family = "wasm")]
        Duration::ZERO
    }
}
