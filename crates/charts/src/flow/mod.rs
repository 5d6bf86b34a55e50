//! Flowcharts: a routine as a tree of steps, and the two ways to write that tree.

mod build;
mod counting;
mod graph;
mod layout;
mod sheet;
mod stability;

pub(crate) use build::{charts, main_has_steps, own_statements};
pub(crate) use graph::to_mermaid;
pub(crate) use sheet::draw;

use crate::drawing::Symbol;

/// Whatever follows a step that control cannot pass is left out of a chart.
pub(crate) enum Step {
    Do(Symbol),
    /// A terminator that the flow ends in.
    End(Symbol),
    /// The steps of the first decision whose answer is yes, or else the others.
    Choice {
        arms: Vec<(Symbol, Vec<Step>)>,
        otherwise: Vec<Step>,
    },
    Loop(Loop),
    Jump(Jump),
}

/// With neither test, only a jump or an `End` leaves it.
#[derive(Default)]
pub(crate) struct Loop {
    /// The loop goes on while the answer is yes.
    opening_test: Option<Symbol>,
    body: Vec<Step>,
    /// What ends each iteration, even one that a jump cuts short.
    step: Vec<Step>,
    /// With the answer on which the loop goes round again.
    closing_test: Option<(Symbol, bool)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Jump {
    /// Leaves the nearest loop, and this many more.
    Break(usize),
    Continue,
}
