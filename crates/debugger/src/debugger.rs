//! Moves through a run: where each move ends, and how long the whole run is.

use std::collections::BTreeMap;

use pseudo::{Location, Outcome, Program, internal};
use pseudo_runtime::{Extent, Snapshot};
use pseudo_source::{Code, Span};

use crate::directives::Drawing;
use crate::outline::{Breakpoint, Outline};
use crate::recording::{Console, Recording, Setting, World};
use crate::replay::{Replay, Stop};

/// How far ahead a run is measured.
const MOST_MEASURED: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Into,
    /// Finishes the calls that this statement makes.
    Over,
    /// Goes to this call's return, or from there to its caller's.
    Out,
    Continue,
    Back,
    /// Goes back to the latest breakpoint, or to the first step.
    Reverse,
    /// Goes to a step, counted from 1, whatever breakpoints lie between.
    To(usize),
}

/// How many steps a run has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    Exactly(usize),
    /// The last of these needs input that has not been given.
    UntilInput(usize),
    AtLeast(usize),
}

#[derive(Clone, Copy)]
enum Goal {
    Arrived,
    Step(usize),
    Breakpoint,
    /// A breakpoint, or a stop that is no deeper than this.
    Depth(usize),
    /// A breakpoint, or a return that is no deeper than this.
    Return(usize),
    /// Plays up to a step, to find the latest breakpoint before it.
    Search {
        before: usize,
        latest: usize,
    },
}

pub struct Debugger {
    program: Program,
    outline: Outline,
    recording: Recording,
    /// By file.
    breakpoints: BTreeMap<String, Vec<Breakpoint>>,
    replay: Replay,
    goal: Goal,
    /// The step at which the present move began.
    origin: usize,
    /// A second playing, which runs ahead to measure the run.
    scout: Option<Replay>,
    length: Option<Length>,
}

impl Debugger {
    /// The run is at its [`Stop::Start`], which is step 0.
    pub fn new(program: Program, setting: Setting, world: Box<dyn World>) -> Debugger {
        let replay = Replay::new(&program, &setting);
        let (ir, sources) = internal::ir(&program);
        let points = internal::machine(&replay.run).points();
        Debugger {
            outline: internal::with_deep_stack(|| Outline::new(ir, sources, points)),
            program,
            recording: Recording::new(setting, world),
            breakpoints: BTreeMap::new(),
            replay,
            goal: Goal::Arrived,
            origin: 0,
            scout: None,
            length: None,
        }
    }

    /// Makes a file's code run without a stop, as for one that cannot be shown. Steps are numbered
    /// without it, so this must come before the first move.
    pub fn pass_over(&mut self, file: &str) {
        let files = internal::ir(&self.program).1.files().iter();
        self.outline.passed_over.extend(files.filter(|it| it.name == file).map(|it| it.span()));
    }

    /// Replaces a file's breakpoints, and gives the line that each has moved to: the next where the
    /// run can stop or, failing that, the last. A file with no such line can have none.
    pub fn set_breakpoints(&mut self, file: &str, lines: &[usize]) -> Vec<Option<usize>> {
        let (sources, mut set) = (internal::ir(&self.program).1, Vec::new());
        let place = |&line: &usize| {
            let (line, breakpoint) = self.outline.breakpoint(sources, file, line)?;
            set.push(breakpoint);
            Some(line)
        };
        let lines = lines.iter().map(place).collect();
        self.breakpoints.insert(file.to_owned(), set);
        lines
    }

    /// Begins a move, which [`run`](Debugger::run) carries out.
    pub fn start(&mut self, how: Move) {
        let Replay { step, point, .. } = self.replay;
        let is_waiting = matches!(self.replay.stop, Stop::Input);
        let depth = point.depth.saturating_sub(point.is_return.into());
        self.origin = step;
        match how {
            Move::Into => self.goal = Goal::Step(step + 1),
            Move::Over => self.goal = Goal::Depth(depth),
            Move::Out => self.goal = Goal::Return(depth),
            Move::Continue => self.goal = Goal::Breakpoint,
            Move::Back => self.go_to(step.saturating_sub((!is_waiting).into())),
            Move::To(step) => self.go_to(step),
            Move::Reverse => {
                self.restart();
                self.goal = Goal::Search { before: step + usize::from(is_waiting), latest: 1 };
            }
        }
    }

    /// Takes up to `most_steps` of the move, and says whether the run has come to rest. If that is
    /// for input, the same move goes on once it has some.
    pub fn run(&mut self, most_steps: usize) -> bool {
        for _ in 0..most_steps {
            if matches!(self.goal, Goal::Arrived) {
                break;
            }
            let keeps_writes = matches!(self.goal, Goal::Depth(_) | Goal::Return(_))
                && self.replay.step > self.origin;
            self.replay.advance(&self.outline, &mut self.recording, keeps_writes);
            match (self.goal, &self.replay.stop) {
                (Goal::Search { before, latest }, _) => self.search(before, latest),
                (_, Stop::Input) => return true,
                _ if self.has_arrived() => self.goal = Goal::Arrived,
                _ => {}
            }
        }
        matches!(self.goal, Goal::Arrived)
    }

    /// Makes the present move end at the next step.
    pub fn pause(&mut self) {
        if !matches!(self.goal, Goal::Arrived) {
            self.goal = Goal::Step(0);
        }
    }

    /// Adds a line to the input, or ends it. It may be given before it is needed.
    pub fn give_input(&mut self, line: Option<String>) {
        match line {
            Some(line) if !self.recording.input_has_ended => self.recording.input.push(line),
            _ => self.recording.input_has_ended = true,
        }
        self.length.take_if(|length| matches!(length, Length::UntilInput(_)));
    }

    /// Drops the input that has not been read yet, so that it is asked for again.
    pub fn forget_unread_input(&mut self) {
        self.recording.input.truncate(self.replay.effects.lines_read);
        self.recording.input_has_ended = self.replay.effects.has_read_the_end;
        (self.scout, self.length) = (None, None);
    }

    /// Takes up to `most_steps` towards knowing the run's length, and gives it once it is known.
    /// An interruption ends only the measuring.
    pub fn measure(&mut self, most_steps: usize) -> Option<Length> {
        let (step, has_ended) = (self.replay.step, matches!(self.replay.stop, Stop::Ended(_)));
        if has_ended {
            (self.scout, self.length) = (None, Some(Length::Exactly(step)));
        }
        for _ in 0..most_steps {
            if self.length.is_some() {
                break;
            }
            let start = || Replay::new(&self.program, &self.recording.setting);
            let scout = self.scout.get_or_insert_with(start);
            scout.advance(&self.outline, &mut self.recording, false);
            scout.effects.console.chunks.clear();
            self.length = match scout.stop {
                Stop::Ended(Outcome::Stopped(ref why))
                    if internal::data(why).code == Code::Interrupted =>
                {
                    Some(Length::AtLeast(scout.step - 1))
                }
                Stop::Ended(_) => Some(Length::Exactly(scout.step)),
                Stop::Input => Some(Length::UntilInput(scout.step)),
                _ => (scout.step >= MOST_MEASURED).then_some(Length::AtLeast(scout.step)),
            };
        }
        if let Some(Length::AtLeast(steps)) = &mut self.length {
            *steps = step.max(*steps);
        }
        if matches!(self.length, Some(Length::Exactly(_) | Length::AtLeast(_))) {
            self.scout = None;
        }
        self.length
    }

    pub fn stop(&self) -> &Stop {
        &self.replay.stop
    }

    /// The present step. Step 1 is before the first statement, and the last is the program's end.
    pub fn step(&self) -> usize {
        self.replay.step
    }

    /// The statement that the last step ran, or went on with after a return.
    pub fn previous(&self) -> Option<Span> {
        self.replay.previous
    }

    /// How many statement and return events a trace gives up to here.
    pub fn events(&self) -> usize {
        self.replay.events
    }

    pub fn is_at_breakpoint(&self) -> bool {
        let Some(span) = self.replay.stop.span() else { return false };
        let is_here = |it: &Breakpoint| {
            it.is_return == self.replay.point.is_return && it.line.contains(span.before())
        };
        self.breakpoints.values().flatten().any(is_here)
    }

    /// After [`Move::Over`] or [`Move::Out`], it shows the writes of the whole move.
    pub fn snapshot(&self, extent: Extent) -> Snapshot {
        let ir = internal::ir(&self.program).0;
        let is_in_scope = |variable, at| self.outline.is_in_scope(ir, variable, at);
        let mut snapshot = internal::machine(&self.replay.run).snapshot(ir, extent, &is_in_scope);
        if let (Some(frame), Some(span)) = (snapshot.frames.last_mut(), self.replay.stop.span()) {
            frame.span = span;
        }
        snapshot
    }

    pub fn drawing(&self, snapshot: &Snapshot) -> Drawing {
        self.replay.directives.draw(snapshot)
    }

    pub fn take_console(&mut self) -> Console {
        std::mem::take(&mut self.replay.effects.console)
    }

    /// The lines that have been given, and how many of them have been read.
    pub fn input(&self) -> (&[String], usize) {
        (&self.recording.input, self.replay.effects.lines_read)
    }

    /// The files that the run has made or changed up to this step. One that is still open may lack
    /// the latest writes.
    pub fn changed_files(&self) -> BTreeMap<String, Vec<u8>> {
        let disk = &self.replay.effects.disk;
        let files = disk.files().into_iter().filter_map(|path| Some((disk.file(&path)?, path)));
        let changed = files.filter(|(bytes, path)| self.recording.original(path) != Some(bytes));
        changed.map(|(bytes, path)| (path, bytes)).collect()
    }

    /// Ends the run where it is, which writes out its open files, and gives those that it changed.
    pub fn close(mut self) -> BTreeMap<String, Vec<u8>> {
        self.replay.run = self.program.start(self.recording.setting.limits);
        self.changed_files()
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn location(&self, span: Span) -> Location {
        internal::location(&self.program, span)
    }

    fn go_to(&mut self, step: usize) {
        let step = step.max(1);
        let is_waiting = matches!(self.replay.stop, Stop::Input);
        if step < self.replay.step + usize::from(is_waiting) {
            self.restart();
        }
        self.goal = if step == self.replay.step { Goal::Arrived } else { Goal::Step(step) };
    }

    fn restart(&mut self) {
        self.replay = Replay::new(&self.program, &self.recording.setting);
        self.replay.effects.console.starts_again = true;
    }

    fn search(&mut self, before: usize, latest: usize) {
        let step = self.replay.step;
        let latest = if step < before && self.is_at_breakpoint() { step } else { latest };
        self.goal = Goal::Search { before, latest };
        if step + 1 >= before || self.replay.stop.span().is_none() {
            self.go_to(latest);
        }
    }

    fn has_arrived(&self) -> bool {
        let Replay { step, point, ref stop, .. } = self.replay;
        match self.goal {
            _ if matches!(stop, Stop::Ended(_)) => true,
            Goal::Step(goal) => step >= goal,
            Goal::Depth(depth) if point.depth <= depth => true,
            Goal::Return(depth) if point.is_return && point.depth <= depth => true,
            _ => self.is_at_breakpoint(),
        }
    }
}
