//! The host that a program has when it runs on this computer.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, IsTerminal, Stderr, Stdout, Write};
use std::time::{Duration, Instant};

use pseudo::internal::{Guess, RunFrame, Silence, guess_warning};
use pseudo::{Compiler, Diagnostic, File, FileMode, Host, Input};

use crate::folders::Folders;
use crate::options::Running;
use crate::report;
use crate::streams::{self, Lines, Stream, interrupt};

pub(crate) struct System {
    output: BufWriter<Stream<Stdout>>,
    errors: Stream<Stderr>,
    output_is_terminal: bool,
    line_is_open: bool,
    /// If the output is withheld, the last piece of it, which may be a prompt.
    withheld: Option<String>,
    show_warning: fn(&Diagnostic),
    /// The files, and the input, whose encoding has been warned of.
    guessed: HashSet<String>,
    input: Lines,
    /// What is left of the lines that take the place of standard input, if any do.
    listed_input: Option<std::vec::IntoIter<String>>,
    folders: Folders,
    arguments: Vec<String>,
    seed: Option<u64>,
    timeout: Option<Duration>,
    /// When the run first asked for the time.
    started: Option<Instant>,
    has_begun: bool,
    silence: Option<Silence>,
}

impl System {
    /// From now on, Ctrl-C stops the run and not the process.
    pub(crate) fn new(folders: Folders, running: &Running, arguments: Vec<String>) -> System {
        interrupt::catch();
        System {
            output: BufWriter::with_capacity(64 << 10, Stream::new(io::stdout())),
            errors: Stream::new(io::stderr()),
            output_is_terminal: io::stdout().is_terminal(),
            line_is_open: false,
            withheld: None,
            show_warning: report::diagnostic,
            guessed: HashSet::new(),
            input: Lines::default(),
            listed_input: None,
            folders,
            arguments,
            seed: running.seed,
            timeout: running.timeout,
            started: None,
            has_begun: false,
            silence: None,
        }
    }

    /// Keeps standard output free for the command's own result. Someone who is typing the input
    /// still sees each prompt, on standard error.
    pub(crate) fn withholding_output(self) -> System {
        System { withheld: Some(String::new()), ..self }
    }

    /// With these lines, if there are any, in place of standard input.
    pub(crate) fn reading(self, lines: Option<&[String]>) -> System {
        System { listed_input: lines.map(|lines| Vec::from(lines).into_iter()), ..self }
    }

    pub(crate) fn unread_input(&self) -> &[String] {
        self.listed_input.as_ref().map_or(&[], |lines| lines.as_slice())
    }

    pub(crate) fn showing_warnings(self, show_warning: fn(&Diagnostic)) -> System {
        System { show_warning, ..self }
    }

    /// Points out a loop that goes on in silence, if someone is there to see it.
    pub(crate) fn watching_loops(self, program: &pseudo::Program) -> System {
        System { silence: io::stderr().is_terminal().then(|| Silence::of(program)), ..self }
    }

    /// Ends the line that the program has begun, if it has.
    pub(crate) fn end_line(&mut self) -> io::Result<()> {
        if self.line_is_open { self.write("\n") } else { Ok(()) }
    }

    /// Reads a line for the command itself, however long it takes to come.
    pub(crate) fn read_source_line(&mut self) -> io::Result<Input> {
        self.input.read(Compiler::MAX_SOURCE_BYTES, None)
    }

    /// Lets a terminal be read again after Ctrl-D.
    pub(crate) fn reopen_input(&mut self) {
        self.input = Lines::default();
    }

    /// Gives the next run a time limit of its own.
    pub(crate) fn reset_clock(&mut self) {
        self.started = None;
        streams::set_deadline(None);
    }

    pub(crate) fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

impl Host for System {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.silence.iter_mut().for_each(Silence::end);
        if let Some(last) = &mut self.withheld {
            text.clone_into(last);
            return Ok(());
        }
        self.line_is_open = text.bytes().last().map_or(self.line_is_open, |last| last != b'\n');
        self.output.write_all(text.as_bytes())?;
        if self.output_is_terminal { self.flush() } else { Ok(()) }
    }

    fn log(&mut self, line: &str) {
        self.silence.iter_mut().for_each(Silence::end);
        // What could not be written stays in the buffer, and a later write reports it.
        let _ = self.flush();
        let _ = self.errors.write_all(format!("{line}\n").as_bytes());
    }

    fn read_line(&mut self, most_bytes: usize) -> io::Result<Input> {
        self.silence.iter_mut().for_each(Silence::end);
        if let Some(lines) = &mut self.listed_input {
            return Ok(lines.next().map_or(Input::End, Input::Line));
        } else if let Some(line) = self.input.buffered() {
            return Ok(Input::Line(line));
        }
        interrupt::catch_hangup();
        let _ = self.flush();
        let is_typed = io::stdin().is_terminal();
        if is_typed && let Some(prompt) = &mut self.withheld {
            let _ = self.errors.write_all(std::mem::take(prompt).as_bytes());
        }
        let input = self.input.read(most_bytes, self.timeout)?;
        if let Some(guess) = self.input.guess() {
            self.guessed_encoding("standard input", guess);
        }
        // The terminal has echoed the Enter key.
        self.line_is_open &= !(is_typed && self.output_is_terminal && input != Input::End);
        Ok(input)
    }

    fn open(&mut self, path: &str, mode: FileMode) -> io::Result<Box<dyn File>> {
        interrupt::catch_hangup();
        Ok(Box::new(self.folders.open(path.as_ref(), mode)?))
    }

    fn guessed_encoding(&mut self, path: &str, guess: Guess) {
        if self.guessed.insert(path.to_owned()) {
            let _ = self.flush();
            (self.show_warning)(&guess_warning(path, guess));
        }
    }

    fn arguments(&mut self) -> Vec<String> {
        self.arguments.clone()
    }

    fn today(&mut self) -> (i16, i8, i8) {
        today()
    }

    fn seed(&mut self) -> u64 {
        self.seed.unwrap_or_else(|| RandomState::new().hash_one(0))
    }

    fn clock(&mut self) -> Duration {
        if let Some(started) = self.started {
            return started.elapsed();
        }
        let now = *self.started.insert(Instant::now());
        streams::set_deadline(self.timeout.and_then(|timeout| now.checked_add(timeout)));
        Duration::ZERO
    }

    fn wants_to_inspect(&mut self) -> bool {
        let now = self.silence.is_some().then(|| self.clock());
        self.silence.as_mut().zip(now).is_some_and(|(silence, now)| silence.is_long(now))
    }

    fn inspect(&mut self, frames: &[RunFrame]) {
        self.silence.iter_mut().for_each(Silence::end);
        if let Some(note) = self.silence.as_ref().and_then(|silence| silence.describe(frames)) {
            self.silence = None;
            if self.line_is_open && self.output_is_terminal {
                report::text("\n");
            }
            report::note(&format!("{note}. Ctrl-C stops the program."));
        }
    }

    fn is_interrupted(&mut self) -> bool {
        // A short run asks only once, at its first step.
        if std::mem::replace(&mut self.has_begun, true) {
            interrupt::catch_hangup();
        }
        interrupt::is_pending()
    }
}

/// The columns of the terminal, if standard output is one.
pub(crate) fn terminal_width() -> Option<usize> {
    terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into())
}

/// The year, month and day where the computer is.
pub(crate) fn today() -> (i16, i8, i8) {
    let now = jiff::ZonedDateTime::now();
    (now.year(), now.month(), now.day())
}
