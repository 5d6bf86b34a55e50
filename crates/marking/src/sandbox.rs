//! One run of one case, with its input, output and files in memory.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::rc::{Rc, Weak};
use std::time::Duration;

use pseudo::{File, FileMode, Host, Input, Limits, MemoryHost, Outcome, Program};

use crate::environment::Environment;
use crate::scheme::Case;

/// What a run did.
pub(crate) struct Ran {
    pub(crate) outcome: Outcome,
    pub(crate) output: String,
    /// How long the output was each time that a line was read.
    pub(crate) reads: Vec<usize>,
    /// Every file that it began with or made, as it was left.
    pub(crate) files: BTreeMap<String, Vec<u8>>,
    pub(crate) left_open: Vec<String>,
    pub(crate) time: Duration,
}

pub(crate) fn run(
    program: &Program,
    case: &Case,
    limits: Limits,
    environment: &dyn Environment,
) -> Ran {
    let memory = MemoryHost::new().with_input(&case.input).with_seed(environment.seed());
    let memory = case
        .files
        .iter()
        .fold(memory, |memory, (name, text)| memory.with_file(name, text.as_str()));
    let mut sandbox = Sandbox { case, environment, memory, reads: Vec::new(), opened: Vec::new() };
    let started = sandbox.clock();
    let mut run = program.start(limits);
    let outcome = run.resume(&mut sandbox);
    let time = sandbox.clock().saturating_sub(started);
    let Sandbox { mut memory, reads, opened, .. } = sandbox;
    let left_open = opened.iter().filter_map(Weak::upgrade).map(|path| path.to_string()).collect();
    // This flushes them.
    drop(run);
    let files = memory
        .files()
        .into_iter()
        .filter_map(|path| Some((path.clone(), memory.file(&path)?)))
        .collect();
    Ran { outcome, output: memory.take_output(), reads, files, left_open, time }
}

struct Sandbox<'a> {
    case: &'a Case,
    environment: &'a dyn Environment,
    memory: MemoryHost,
    reads: Vec<usize>,
    /// The path of each file that was opened, which lives until it is closed.
    opened: Vec<Weak<str>>,
}

impl Host for Sandbox<'_> {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.memory.write(text)
    }

    fn read_line(&mut self, most_bytes: usize) -> io::Result<Input> {
        let input = self.memory.read_line(most_bytes)?;
        self.reads.extend((input != Input::End).then(|| self.memory.output().len()));
        Ok(input)
    }

    /// A data file from outside is copied in when the program first opens it.
    fn open(&mut self, path: &str, mode: FileMode) -> io::Result<Box<dyn File>> {
        let is_missing = |error: io::Error| error.kind() == ErrorKind::NotFound;
        if mode != FileMode::Write
            && self.memory.open(path, FileMode::Read).err().is_some_and(is_missing)
            && let Some(bytes) = self.environment.data_file(&self.case.name, path)
        {
            self.memory = std::mem::take(&mut self.memory).with_file(path, bytes?);
        }
        let open = OpenFile { file: self.memory.open(path, mode)?, path: path.into() };
        self.opened.retain(|path| path.strong_count() > 0);
        self.opened.push(Rc::downgrade(&open.path));
        Ok(Box::new(open))
    }

    fn today(&mut self) -> (i16, i8, i8) {
        self.environment.today()
    }

    fn seed(&mut self) -> u64 {
        self.memory.seed()
    }

    fn clock(&mut self) -> Duration {
        self.environment.clock().unwrap_or_else(|| self.memory.clock())
    }

    fn is_interrupted(&mut self) -> bool {
        self.environment.is_interrupted()
    }
}

struct OpenFile {
    file: Box<dyn File>,
    path: Rc<str>,
}

impl Read for OpenFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.read(buffer)
    }
}

impl Write for OpenFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Seek for OpenFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}
