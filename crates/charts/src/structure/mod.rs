//! Structure charts: who calls whom, in what order, under which selections and loops.

mod build;
mod graph;
mod layout;

pub(crate) use graph::to_mermaid;
pub(crate) use layout::draw;
use pseudo_source::Span;

use crate::drawing::Passing;

pub(crate) struct Structure {
    modules: Vec<Module>,
    /// The main file's modules, with those that nothing calls first. Each heads a tree of its own
    /// unless an earlier tree has it.
    roots: Vec<usize>,
}

/// The main program, or a routine.
struct Module {
    name: String,
    span: Option<Span>,
    couples: Vec<Couple>,
    calls: Vec<Item>,
}

/// A parameter or a result.
struct Couple {
    name: String,
    passing: Passing,
    /// Whether it is a Boolean.
    is_flag: bool,
}

/// No list of items is empty, but a module's own.
#[derive(PartialEq, Eq, Hash, Clone)]
enum Item {
    /// A module, by its position.
    Call(usize),
    /// A call that may reach too many routines to draw, as it is written.
    Unknown(String, Span),
    /// Each arm, with the condition on which it is taken, which may be empty.
    Selection(Vec<(String, Vec<Item>)>),
    /// With the loop's header.
    Repetition(String, Vec<Item>),
}

const UNKNOWN_NOTE: &str = "chosen at run time";
