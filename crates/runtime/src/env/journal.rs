//! How an operation calls back into the program, though calls never recurse in Rust.
//!
//! It gives a fault that names the calls. The VM makes them and runs the instruction again, and the
//! operation then finds their results in its journal. A loop keeps its state there as well, so that
//! it goes on from where it stopped and the whole takes linear time.
//!
//! The calls may change anything, such as the length of a list, so a run may not take the path of
//! the one before. An entry of the wrong sort is then dropped, with all that follow it.

use std::any::Any;
use std::rc::Rc;

use super::Env;
use crate::fault::{Fault, Outcome};
use crate::value::Value;

/// The state of a loop that may be interrupted.
pub(crate) trait Progress: Any {
    /// What the collector must keep for it.
    fn values(&self) -> Vec<Value>;
}

impl Progress for Vec<Value> {
    fn values(&self) -> Vec<Value> {
        self.clone()
    }
}

impl Progress for std::ops::Range<usize> {
    fn values(&self) -> Vec<Value> {
        Vec::new()
    }
}

enum Entry {
    Answers(Rc<[Value]>),
    /// A loop, which has no state here until it has started and been interrupted.
    Unfinished(Option<Box<dyn Progress>>),
    Finished(Value),
}

/// What the earlier runs of one instruction found out, in the order that they did.
#[derive(Default)]
pub(crate) struct Journal {
    entries: Vec<Entry>,
    /// How many of them this run has passed.
    passed: usize,
    /// How many loops this run is inside.
    pub(crate) depth: usize,
}

impl Journal {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    #[inline]
    pub(crate) fn rewind(&mut self) {
        self.passed = 0;
    }

    /// Forgets all but the first entries.
    #[inline]
    pub(crate) fn truncate(&mut self, length: usize) {
        self.passed = length;
        if self.entries.len() > length {
            self.entries.truncate(length);
        }
    }

    pub(crate) fn record(&mut self, answers: Vec<Value>) {
        self.entries.push(Entry::Answers(answers.into()));
    }

    /// What [`Env::call_each`] would give now, if those calls have been made.
    pub(crate) fn answers(&self) -> Option<Rc<[Value]>> {
        match self.entries.get(self.passed)? {
            Entry::Answers(answers) => Some(Rc::clone(answers)),
            _ => None,
        }
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = Value> {
        self.entries.iter().flat_map(|entry| match entry {
            Entry::Answers(answers) => answers.to_vec(),
            Entry::Unfinished(state) => state.as_ref().map_or(Vec::new(), |state| state.values()),
            Entry::Finished(result) => vec![*result],
        })
    }
}

impl Env<'_> {
    /// The results of some calls, each of which is a callee and then its arguments.
    pub(crate) fn call_each(
        &mut self,
        calls: impl FnOnce(&mut Self) -> Outcome<Vec<Vec<Value>>>,
    ) -> Outcome<Rc<[Value]>> {
        if let Some(answers) = self.journal.answers() {
            self.journal.passed += 1;
            return Ok(answers);
        }
        self.journal.truncate(self.journal.passed);
        Err(Fault::NeedsCalls(calls(self)?).into())
    }

    pub(crate) fn call(&mut self, callee: Value, arguments: &[Value]) -> Outcome<Value> {
        let answers = self.call_each(|_| Ok(vec![[&[callee], arguments].concat()]))?;
        Ok(answers.first().copied().unwrap_or(Value::Null))
    }

    /// Runs a loop to its end once, however often the instruction runs. Whatever may call back in
    /// `run` goes in a [`Env::step`], and the state must lead straight back to a step that faults.
    #[inline]
    pub(crate) fn resumable<S: Progress>(
        &mut self,
        start: impl FnOnce(&mut Self) -> Outcome<S>,
        run: impl FnOnce(&mut Self, &mut S) -> Outcome<Value>,
    ) -> Outcome<Value> {
        let place = self.journal.passed;
        let saved = match self.journal.entries.get_mut(place) {
            Some(&mut Entry::Finished(result)) => {
                self.journal.passed += 1;
                return Ok(result);
            }
            Some(Entry::Unfinished(saved)) => saved.take().map(|state| state as Box<dyn Any>),
            _ => {
                self.journal.truncate(place);
                self.journal.entries.push(Entry::Unfinished(None));
                None
            }
        };
        self.journal.passed += 1;
        let mut state = match saved.and_then(|state| state.downcast().ok()) {
            Some(state) => *state,
            None => self.step(start)?,
        };
        self.journal.depth += 1;
        let result = run(self, &mut state);
        self.journal.depth -= 1;
        self.journal.entries[place] = match result {
            Ok(result) => {
                self.journal.truncate(place + 1);
                Entry::Finished(result)
            }
            Err(_) => Entry::Unfinished(Some(Box::new(state))),
        };
        result
    }

    /// A part of a loop that is never run again once it has succeeded.
    #[inline]
    pub(crate) fn step<T>(&mut self, step: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let place = self.journal.passed;
        let result = step(self)?;
        self.journal.truncate(place);
        Ok(result)
    }

    /// Makes a value in the first run of the instruction, and gives that same one in the others.
    pub(crate) fn once(
        &mut self,
        make: impl FnOnce(&mut Self) -> Outcome<Value>,
    ) -> Outcome<Value> {
        self.resumable(|_| Ok(Vec::new()), |env, _| make(env))
    }
}
