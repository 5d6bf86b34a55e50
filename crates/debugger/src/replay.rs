//! One playing of a recording from its start, a step at a time.

use pseudo::{Outcome, Program, Run, internal};
use pseudo_runtime::{Event, Point};
use pseudo_source::Span;

use crate::directives::Directives;
use crate::outline::Outline;
use crate::recording::{Effects, Playback, Recording, Setting};

/// Where a run is at rest.
#[derive(Clone, Debug)]
pub enum Stop {
    /// It has not begun.
    Start,
    /// This is about to run.
    Statement(Span),
    /// The innermost call is about to return, from here.
    Return(Span),
    /// The step that it has begun needs a line of input.
    Input,
    Ended(Outcome),
}

impl Stop {
    pub fn span(&self) -> Option<Span> {
        match *self {
            Stop::Statement(span) | Stop::Return(span) => Some(span),
            _ => None,
        }
    }
}

pub(crate) struct Replay {
    pub(crate) run: Run,
    pub(crate) effects: Effects,
    pub(crate) directives: Directives,
    pub(crate) stop: Stop,
    /// Where the latest statement or return is.
    pub(crate) point: Point,
    /// The statement that each call in progress is running.
    running: Vec<Point>,
    /// The statement that the last step ran, or went on with after a return.
    pub(crate) previous: Option<Span>,
    /// The stops so far, other than those for input.
    pub(crate) step: usize,
    /// The statement and return events that a trace would have given so far.
    pub(crate) events: usize,
}

impl Replay {
    pub(crate) fn new(program: &Program, setting: &Setting) -> Replay {
        Replay {
            run: internal::start_debugged(program, setting.limits),
            effects: Effects::new(setting),
            directives: Directives::default(),
            stop: Stop::Start,
            point: Point::default(),
            running: Vec::new(),
            previous: None,
            step: 0,
            events: 0,
        }
    }

    /// Goes on to the next stop. `keeps_writes` is for a step that is not the first of its move.
    pub(crate) fn advance(
        &mut self,
        outline: &Outline,
        recording: &mut Recording,
        keeps_writes: bool,
    ) {
        match self.stop {
            Stop::Ended(_) => return,
            Stop::Input => {}
            _ => {
                internal::machine_mut(&mut self.run).forget_accesses(keeps_writes);
                self.directives.begin_step();
                while self.running.pop_if(|call| call.depth >= self.point.depth).is_some() {}
                match self.stop {
                    Stop::Return(_) => self.directives.leave(self.point.depth),
                    Stop::Statement(_) => self.running.push(self.point),
                    _ => {}
                }
                self.previous = self.running.last().map(|point| point.span);
            }
        }
        self.stop = self.next_stop(outline, recording);
        self.step += usize::from(!matches!(self.stop, Stop::Input));
    }

    fn next_stop(&mut self, outline: &Outline, recording: &mut Recording) -> Stop {
        let host = &mut Playback { recording, effects: &mut self.effects };
        loop {
            let event = match internal::next_event(&mut self.run, host) {
                Ok(event) => event,
                Err(Outcome::NeedsInput) => return Stop::Input,
                Err(outcome) => return Stop::Ended(outcome),
            };
            let point = internal::machine(&self.run).point();
            match event {
                Event::Statement(_) => {
                    self.events += 1;
                    if let Some(span) = outline.stop(point)
                        && !continues(self.point, point)
                    {
                        self.point = point;
                        return if point.is_return {
                            Stop::Return(span)
                        } else {
                            Stop::Statement(span)
                        };
                    }
                }
                Event::Note { name, arguments } => {
                    let subject = outline.subject_of(point.span);
                    self.directives.record(name, arguments, subject, point.depth);
                }
                _ => {}
            }
        }
    }
}

/// One statement in the source may be several in the IR, which are one step.
fn continues(last: Point, next: Point) -> bool {
    (next.span, next.depth, next.is_return) == (last.span, last.depth, last.is_return)
        && next.instruction > last.instruction
}
