//! A run that reports each step as an event.

mod event;
mod formats;
mod known;
mod table;
mod watch;

use std::collections::VecDeque;
use std::io;
use std::ops::ControlFlow;
use std::time::Duration;

use pseudo_source::Guess;

pub use event::{Event, Frame, Scope};
pub use table::{Row, TraceTable};

use crate::{File, FileMode, Host, Input, Location, Outcome, Run, Variable};

/// A run that stops at each [`Event`]. [`Program::trace`](crate::Program::trace) makes one.
///
/// ```
/// use std::ops::ControlFlow;
/// use pseudo::{Compiler, Dialect, Event, Limits, MemoryHost};
///
/// let text = "DECLARE N : INTEGER\nFOR N <- 1 TO 2\n  OUTPUT N * 10\nNEXT N";
/// let program = Compiler::new(Dialect::CIE).compile("tens.cie", text)?;
/// let (mut trace, mut host) = (program.trace(Limits::default()), MemoryHost::new());
///
/// let mut lines = Vec::new();
/// while let ControlFlow::Continue(event) = trace.next_event(&mut host) {
///     if let Event::Statement { location, .. } = event {
///         lines.push(location.line());
///     }
/// }
/// assert!(lines.ends_with(&[2, 3, 2, 3, 2]));
/// assert_eq!(host.output(), "10\n20\n");
/// # Ok::<(), pseudo::Rejected>(())
/// ```
#[derive(Debug)]
pub struct Trace {
    run: Run,
    /// What has happened, and has not been given out yet.
    events: VecDeque<Event>,
    /// What follows those events, if it is not more of them.
    outcome: Option<Outcome>,
}

impl Trace {
    pub(crate) fn new(run: Run) -> Trace {
        Trace { run, events: VecDeque::new(), outcome: None }
    }

    /// Runs on to the next event, or until the program ends or needs input. The host does its
    /// usual work, and what passes through its console is an event too.
    pub fn next_event(&mut self, host: &mut dyn Host) -> ControlFlow<Outcome, Event> {
        loop {
            if let Some(event) = self.events.pop_front() {
                return ControlFlow::Continue(event);
            }
            if let Some(outcome) = self.outcome.take() {
                return ControlFlow::Break(outcome);
            }
            match self.run.next_event(&mut Recorder { host, events: &mut self.events }) {
                Ok(event) => self.events.push_back(Event::new(event, &self.run.sources)),
                Err(outcome) => self.outcome = Some(outcome),
            }
        }
    }

    /// The global variables that have a value, in order of declaration.
    pub fn globals(&self) -> Vec<Variable> {
        self.run.globals()
    }

    /// Up to `most` of the calls in progress, innermost first, and the main program last.
    #[doc(hidden)]
    pub fn frames(&self, most: usize) -> Vec<Frame> {
        let resolve = |frame: pseudo_runtime::Frame| Frame {
            function: frame.function.map(|name| name.to_string()),
            location: Location::new(&self.run.sources, frame.span),
            variables: Variable::list(frame.variables),
        };
        self.run.machine.frames(most).into_iter().map(resolve).collect()
    }
}

/// Passes everything on to a host, and makes events of the console's traffic.
struct Recorder<'a> {
    host: &'a mut dyn Host,
    events: &'a mut VecDeque<Event>,
}

impl Host for Recorder<'_> {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.host.write(text)?;
        match self.events.back_mut() {
            Some(Event::Output { text: so_far }) => so_far.push_str(text),
            _ if text.is_empty() => {}
            _ => self.events.push_back(Event::Output { text: text.to_owned() }),
        }
        Ok(())
    }

    fn log(&mut self, line: &str) {
        self.host.log(line);
        self.events.push_back(Event::Log { text: line.to_owned() });
    }

    fn read_line(&mut self, most_bytes: usize) -> io::Result<Input> {
        let input = self.host.read_line(most_bytes)?;
        if let Input::Line(line) = &input {
            self.events.push_back(Event::Input { text: line.clone() });
        }
        Ok(input)
    }

    fn open(&mut self, path: &str, mode: FileMode) -> io::Result<Box<dyn File>> {
        self.host.open(path, mode)
    }

    fn guessed_encoding(&mut self, path: &str, guess: Guess) {
        self.host.guessed_encoding(path, guess);
    }

    fn arguments(&mut self) -> Vec<String> {
        self.host.arguments()
    }

    fn today(&mut self) -> (i16, i8, i8) {
        self.host.today()
    }

    fn seed(&mut self) -> u64 {
        self.host.seed()
    }

    fn clock(&mut self) -> Duration {
        self.host.clock()
    }

    fn is_interrupted(&mut self) -> bool {
        self.host.is_interrupted()
    }
}
