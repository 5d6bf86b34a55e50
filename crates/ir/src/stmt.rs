//! Statements.

use pseudo_source::{Code, Span};

use crate::{ClassId, Expr, FunctionId, Name, VariableId};

pub type Block = Vec<Stmt>;

#[derive(Clone, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    /// A simple statement whole, or the header of a compound one.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StmtKind {
    /// Evaluates an expression for its side effects: an assignment, a call, output.
    Evaluate(Expr),
    /// Gives a variable the initial value of its type. A trace does not show this as a store.
    Declare {
        variable: VariableId,
        initial_value: Expr,
    },
    /// Runs the first arm whose condition is true.
    If {
        arms: Vec<Arm>,
        otherwise: Block,
        origin: IfOrigin,
    },
    /// Tests before each iteration. `step` runs after each iteration, and `Continue` goes to it.
    While {
        condition: Expr,
        body: Block,
        step: Block,
        origin: WhileOrigin,
    },
    /// Tests after each iteration, and stops when the condition is true. `Continue` goes to the test.
    Repeat {
        body: Block,
        until: Expr,
    },
    Count(Box<Count>),
    ForEach(Box<ForEach>),
    Break,
    Continue,
    /// With no value, it gives null.
    Return(Option<Expr>),
    /// Where a top-level function is defined. It does nothing, for the function can always be called.
    DefineFunction(FunctionId),
    /// Where a class is defined. It evaluates the class's statics, unless that has been done.
    DefineClass(ClassId),
    /// A remark for a trace or a visualiser, which a plain run skips.
    Note(Note),
    /// A failure that is certain if the run gets here.
    Fail {
        code: Code,
        message: String,
    },
}

impl StmtKind {
    pub fn at(self, span: Span) -> Stmt {
        Stmt { kind: self, span }
    }
}

/// What the user wrote to get an `If`. It never changes what the statement does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IfOrigin {
    If,
    /// Each arm's condition compares the subject with one label.
    Case,
    /// Elaboration made it: to propagate an exit, guard a store or choose an overload, say.
    Synthetic,
}

/// What the user wrote to get a `While`. A loop that tests last is always a `Repeat`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WhileOrigin {
    While,
    /// A `for` that evaluates its condition and step on every iteration. The statement before the
    /// loop initialises its counter.
    For,
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub condition: Expr,
    pub body: Block,
}

/// A loop over numbers. `from`, `to` and `step` are evaluated once, in that order, and a step of
/// zero fails. The counter is an integer if `from` and `step` are; a real one does not drift.
#[derive(Clone, Debug)]
pub struct Count {
    /// A variable, or any other place.
    pub counter: Expr,
    pub from: Expr,
    pub to: Expr,
    pub step: Option<Expr>,
    pub rule: CountRule,
    pub body: Block,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CountRule {
    pub includes_end: bool,
    pub direction: Direction,
    /// Whether bounds and steps may be reals. If not, a real one fails.
    pub allows_reals: bool,
    /// If so, the loop steps on from whatever the counter holds after an iteration, and leaves it past
    /// the end. If not, the loop counts by itself, and assigns the counter before each iteration.
    pub follows_counter: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// The step's sign decides, and no step is 1.
    OfStep,
    /// The bounds decide, and a step that leads away from the end fails.
    OfBounds,
    /// A negative step goes down. A positive one, or none, goes towards the end.
    OfBoundsUnlessNegative,
    /// The same, but the first time that the bounds send it down, the run logs a warning.
    MeantToRise,
}

/// A loop over the items of a container, the keys of a map or the characters of a text. It sees
/// changes to a list as it goes, and fails if a map or a set changes size.
#[derive(Clone, Debug)]
pub struct ForEach {
    /// Whatever may be assigned to.
    pub target: Expr,
    pub source: Expr,
    /// The stride: 2 takes every second item. Anything but a positive integer fails.
    pub step: Option<Expr>,
    pub body: Block,
}

#[derive(Clone, Debug)]
pub struct Note {
    pub name: Name,
    pub arguments: Vec<NoteArgument>,
}

#[derive(Clone, Debug)]
pub struct NoteArgument {
    /// As written, without quotes.
    pub text: Name,
    /// The variable that it names, if any, whose value at that moment goes with the note.
    pub variable: Option<VariableId>,
}
