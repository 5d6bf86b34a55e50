//! The host of one run of one case.

use std::io::{self, ErrorKind};
use std::time::Duration;

use pseudo::{File, FileMode, Host, Input, MemoryHost};

use super::suite::{Case, Suite};
use crate::system;

/// Everything is in memory. A data file is copied in when the program first opens it.
pub(super) struct Sandbox<'a> {
    suite: &'a Suite,
    case: &'a Case,
    memory: MemoryHost,
    reads: Vec<usize>,
}

impl<'a> Sandbox<'a> {
    pub(super) fn new(suite: &'a Suite, case: &'a Case, seed: u64) -> Sandbox<'a> {
        let memory = MemoryHost::new().with_input(&case.input).with_seed(seed);
        Sandbox { suite, case, memory, reads: Vec::new() }
    }

    pub(super) fn output(&self) -> &str {
        self.memory.output()
    }

    /// How long the output was each time that a line was read.
    pub(super) fn reads(&self) -> &[usize] {
        &self.reads
    }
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

    fn open(&mut self, path: &str, mode: FileMode) -> io::Result<Box<dyn File>> {
        let is_missing = |error: io::Error| error.kind() == ErrorKind::NotFound;
        if mode != FileMode::Write
            && self.memory.open(path, FileMode::Read).err().is_some_and(is_missing)
            && let Some(real) = self.suite.data_file(self.case, path)
        {
            let bytes = std::fs::read(real)?;
            self.memory = std::mem::take(&mut self.memory).with_file(path, bytes);
        }
        self.memory.open(path, mode)
    }

    fn today(&mut self) -> (i16, i8, i8) {
        system::today()
    }

    fn seed(&mut self) -> u64 {
        self.memory.seed()
    }

    fn clock(&mut self) -> Duration {
        self.memory.clock()
    }
}
