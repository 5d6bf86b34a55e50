//! Stands in for `pseudo_runtime::{Machine, Mode}` until they exist. Every run fails.

use pseudo_runtime::{Host, Limits, Pause, Variable};
use pseudo_source::{Code, Diagnostic, Sources, Span};

pub(crate) enum Mode {
    Plain,
    Observed,
}

pub(crate) struct Machine;

impl Machine {
    pub(crate) fn new(_: Limits, _: Mode) -> Machine {
        Machine
    }

    pub(crate) fn load(&mut self, _: &pseudo_ir::Program, _: &Sources, _: u32) {}

    pub(crate) fn resume(&mut self, _: &mut dyn Host) -> Pause {
        let message = "The runtime is not built yet";
        Pause::Failed(Box::new(Diagnostic::error(Code::Interrupted, Span::default(), message)))
    }

    pub(crate) fn frames(&self, _: usize) -> Vec<pseudo_runtime::Frame> {
        Vec::new()
    }

    pub(crate) fn globals(&self) -> Vec<Variable> {
        Vec::new()
    }
}
