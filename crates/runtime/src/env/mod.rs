//! What an operation may use: everything about a run except its registers.

mod journal;

pub(crate) use journal::{Journal, Progress};
use pseudo_ir::{Conventions, Name};

use crate::Host;
use crate::fault::Outcome;
use crate::heap::Heap;
use crate::image::Image;
use crate::library::State;
use crate::meter::Meter;
use crate::value::Value;

pub(crate) struct Env<'a> {
    pub(crate) heap: &'a mut Heap,
    pub(crate) image: &'a Image,
    pub(crate) conventions: &'static Conventions,
    pub(crate) meter: &'a mut Meter,
    pub(crate) host: &'a mut dyn Host,
    pub(crate) state: &'a mut State,
    pub(crate) journal: &'a mut Journal,
}

impl Env<'_> {
    /// Counts work, so that the time limit and an interrupt are noticed inside a long operation.
    #[inline]
    pub(crate) fn work(&mut self, units: usize) -> Outcome<()> {
        self.meter.work(units, self.host)
    }
}

/// The arguments of a call. The named ones follow the others in `values`.
#[derive(Clone, Copy)]
pub(crate) struct Arguments<'a> {
    pub(crate) values: &'a [Value],
    pub(crate) names: &'a [Name],
}

impl<'a> Arguments<'a> {
    pub(crate) fn positional(self) -> &'a [Value] {
        &self.values[..self.values.len() - self.names.len()]
    }

    pub(crate) fn named(self) -> impl Iterator<Item = (&'a Name, Value)> {
        self.names.iter().zip(self.values[self.positional().len()..].iter().copied())
    }
}
