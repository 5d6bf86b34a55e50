//! What a run tells whoever is driving it.

use pseudo_ir::{ExprId, Kind, Name};
use pseudo_source::{Diagnostic, Span};

/// Why the machine gave control back.
#[derive(Debug)]
pub enum Pause {
    Finished,
    /// A failure, or a limit. Files have been flushed.
    Failed(Box<Diagnostic>),
    /// Whatever was reading the output has gone.
    OutputClosed,
    /// The host had no line yet. Resume when it has one.
    NeedsInput,
    /// Only in an observed run. Resume to go on.
    Event(Event),
}

/// Something that an observed run did. Output goes to the host, between events.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// A simple statement is about to run, or a header is about to be tested or stepped.
    Statement(Span),
    /// A value was stored, or a container changed.
    Store {
        /// Such as `total` or `grid[2, 3].name`. A store through a reference names its target.
        place: String,
        /// The function whose variable the place starts from, and how deep that call is, from 1.
        /// `None` is a global.
        frame: Option<(Name, usize)>,
        value: Shown,
        /// Whether this repeats a store for a parameter that holds the same container.
        is_aside: bool,
    },
    /// A function has been entered.
    Call { function: Name, arguments: Vec<Variable> },
    /// A function is about to be left. A procedure has no value.
    Return { function: Name, value: Option<Shown> },
    /// Each argument as written, with the value of the variable that it names, if it does.
    Note { name: Name, arguments: Vec<(Name, Option<Shown>)> },
    /// A [probed](crate::Probes) expression was evaluated, or has just been stored in.
    Value {
        expr: ExprId,
        span: Span,
        value: Shown,
        /// If the expression is a place, this and `frame` are as in a `Store`.
        place: Option<String>,
        frame: Option<(Name, usize)>,
        is_store: bool,
    },
    /// The loop with this header begins an iteration. Only if [probed](crate::Probes).
    Iteration(Span),
}

/// A value for people to look at. A large one is cut short.
#[derive(Clone, Debug, PartialEq)]
pub struct Shown {
    /// As it would print inside a container.
    pub text: String,
    pub kind: Kind,
    /// Its elements or fields, each with what follows a name to reach it, such as `[2]` or `.next`.
    pub parts: Vec<(String, Shown)>,
    /// Whether it has more parts than are listed.
    pub is_cut: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: Name,
    pub value: Shown,
}

/// A call in progress, or the main program.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    /// `None` is the main program.
    pub function: Option<Name>,
    /// What it is running.
    pub span: Span,
    /// Those that have a value, in order of declaration.
    pub variables: Vec<Variable>,
}
