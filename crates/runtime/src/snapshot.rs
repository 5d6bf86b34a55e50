//! What a debugger is shown of a paused run: its frames and objects, each listed once.

use pseudo_ir::{Bounds, Id, Kind, Name, Table};
use pseudo_source::Span;

/// Where a debugged run has paused.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Point {
    pub span: Span,
    /// Greater further on in a routine's code.
    pub instruction: u32,
    /// Greater in a call than in its caller, and 0 in the main program.
    pub depth: usize,
    /// Whether the call is about to be left. If not, a statement is about to run.
    pub is_return: bool,
    /// Whether it is in code that elaboration made up.
    pub is_hidden: bool,
}

/// How much a snapshot lists.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    /// The innermost calls.
    pub calls: usize,
    /// The first parts of each object. Those that have just been used, or are pointed to, are added.
    pub parts: usize,
    /// Once there are this many cells, further objects are listed without theirs.
    pub cells: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Snapshot {
    /// The main program, and then the calls from the outermost.
    pub frames: Vec<Activation>,
    /// The calls that are left out after the main program.
    pub omitted_calls: usize,
    /// In breadth-first order from the frames.
    pub objects: Table<Object>,
    pub cells: Table<Cell>,
}

/// A call in progress, or the main program.
#[derive(Clone, Debug)]
pub struct Activation {
    /// With its class, if it has one. `None` is the main program.
    pub function: Option<Name>,
    /// What it is running.
    pub span: Span,
    /// As [`Point::depth`].
    pub depth: usize,
    pub variables: Vec<Id<Cell>>,
    /// What it is returning.
    pub result: Option<Id<Cell>>,
}

/// A value that has parts, or a variable that is pointed to and is in no listed frame.
#[derive(Clone, Debug)]
pub struct Object {
    /// `Reference` for such a variable.
    pub kind: Kind,
    /// Its class, or the dialect's word for its kind.
    pub type_name: String,
    /// Its printed form, cut short.
    pub summary: String,
    /// Whether it is an array or a record, which is a part of whatever holds it.
    pub is_held_by_value: bool,
    /// Only for an array.
    pub bounds: Vec<Bounds>,
    /// How many parts it has, listed or not.
    pub length: usize,
    pub cells: Vec<Id<Cell>>,
    /// The cell through which it was first reached.
    pub holder: Option<Id<Cell>>,
    /// Whether the last step changed it as a whole.
    pub is_changed: bool,
}

/// A variable, an element or a field.
#[derive(Clone, Debug, Default)]
pub struct Cell {
    /// A name, an index such as `2, 3`, or a key. A set's items have none.
    pub label: String,
    /// `None` for a frame's variable.
    pub object: Option<Id<Object>>,
    /// Its place among its object's parts, which for an array go row by row.
    pub position: usize,
    pub content: Content,
    /// What the last step did with it.
    pub access: Option<Access>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Content {
    /// Reading it would fail.
    #[default]
    Unset,
    /// The initial value of its type: the program has not given it one.
    Initial(String),
    /// Null, by the dialect's word for it.
    Null(String),
    /// As it would be written in the program, cut short.
    Scalar(String),
    Object(Id<Object>),
    Pointer(Id<Cell>),
    /// A parameter that is another name for that cell.
    Alias(Id<Cell>),
}

/// In order of interest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    Read,
    Compared,
    Written,
}

impl Snapshot {
    /// A short way for the program to reach a cell, such as `nodes[3].next`.
    pub fn path(&self, cell: Id<Cell>) -> String {
        let (mut steps, mut next) = (Vec::new(), Some(cell));
        while let Some(Cell { label, object, .. }) = next.map(|cell| &self.cells[cell]) {
            let object = object.map(|object| &self.objects[object]);
            next = object.and_then(|object| object.holder);
            steps.push(match object {
                None => label.clone(),
                Some(Object { kind: Kind::Reference, .. }) => "(variable)".to_owned(),
                Some(Object { kind: Kind::Instance, .. }) => format!(".{label}"),
                Some(_) => format!("[{label}]"),
            });
            if let (Some(object), None) = (object.filter(|it| it.kind != Kind::Reference), next) {
                steps.push(format!("({})", object.type_name));
            }
        }
        steps.into_iter().rev().collect()
    }
}
