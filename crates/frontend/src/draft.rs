//! Drafts of what a program uses but never declares: what a dialect is asked to write, and the
//! comment that stands for a routine's body.

use pseudo_ir::{Constant, Function, Kind, Program, Stmt, StmtKind, Type};
use pseudo_source::Code;
use pseudo_source::wording::brief;

use crate::lexicon::Lexicon;

/// A routine that holds this comment, and does nothing, fails when it is called.
pub const MISSING_BODY: &str = "body missing";

/// A dialect's part in drafting.
pub struct Drafting {
    /// Constants come first, then types, variables and routines.
    pub write: fn(&mut Page, &[Declaration]),
    /// How the lines start that must stay above the declarations.
    pub imports: Option<&'static str>,
    /// The line above the variables, if a file may have only one such.
    pub heading: Option<&'static str>,
    /// The kind of built-in value that has a member of this name.
    pub owner_of: fn(&str) -> Option<Kind>,
    /// Whether a method reaches its object's members by their bare names.
    pub has_bare_members: bool,
    /// Whether an object is made by calling its class like a function.
    pub calls_classes: bool,
    /// Whether arrays have bounds of their own. If not, they count from 0 and there are no
    /// enumerations.
    pub has_bounds: bool,
    /// Whether even a whole number is a real.
    pub has_only_reals: bool,
}

impl Drafting {
    pub const fn new(write: fn(&mut Page, &[Declaration])) -> Drafting {
        Drafting {
            write,
            imports: None,
            heading: None,
            owner_of: |_| None,
            has_bare_members: false,
            calls_classes: false,
            has_bounds: false,
            has_only_reals: false,
        }
    }
}

pub struct Declaration {
    pub name: String,
    pub form: Form,
    /// What the uses leave open, such as "the bounds".
    pub guesses: Vec<&'static str>,
}

impl Declaration {
    /// A type's name, and then this word and its parent's name if it has a parent.
    pub fn lineage(&self, inherits: &str) -> String {
        match &self.form {
            Form::Class(Some(parent), _) => format!("{} {inherits} {parent}", self.name),
            _ => self.name.clone(),
        }
    }
}

pub enum Form {
    Constant(i64),
    Enumeration(Vec<String>),
    Record(Vec<Declaration>),
    /// With its parent's name.
    Class(Option<String>, Vec<Declaration>),
    Alias(Sketch),
    /// Also a field.
    Variable(Sketch),
    /// Also a method. A procedure has no result.
    Routine(Vec<(String, Sketch)>, Option<Sketch>),
    Constructor(Vec<(String, Sketch)>),
}

/// A type, whose parts may have no definition yet.
pub enum Sketch {
    /// `Any` if no use tells.
    Simple(Type),
    Named(String),
    /// A parameter has no dimensions. Nor, if arrays count from 0, has one that is never indexed.
    Array(Vec<Dimension>, Box<Sketch>),
    /// From text to this.
    Map(Box<Sketch>),
    Pointer(Box<Sketch>),
    Set(Box<Sketch>),
}

pub struct Dimension {
    pub low: i64,
    /// The highest index or, if arrays count from 0, the length: a number, or a constant's name.
    pub extent: String,
}

/// A draft as it is written.
pub struct Page {
    lexicon: &'static Lexicon,
    depth: usize,
    pub text: String,
}

impl Page {
    pub fn new(lexicon: &'static Lexicon) -> Page {
        Page { lexicon, depth: 0, text: String::new() }
    }

    pub fn line(&mut self, code: &str) {
        self.text += &format!("{}{code}\n", " ".repeat(self.depth * self.lexicon.indent));
    }

    /// A declaration's first line, with a comment on what was guessed.
    pub fn declare(&mut self, declaration: &Declaration, code: &str) {
        match &declaration.guesses[..] {
            [] => self.line(code),
            guesses => self.line(&format!("{code} {} guess: {}", self.mark(), guesses.join(", "))),
        }
    }

    /// A definition's header, what `inside` writes below it, and its last line if it has one.
    pub fn define(
        &mut self,
        declaration: &Declaration,
        header: &str,
        inside: &dyn Fn(&mut Page),
        closer: &str,
    ) {
        self.declare(declaration, header);
        self.indented(inside);
        if !closer.is_empty() {
            self.line(closer);
        }
    }

    pub fn indented(&mut self, inside: &dyn Fn(&mut Page)) {
        self.depth += 1;
        inside(self);
        self.depth -= 1;
    }

    pub fn missing_body(&mut self) {
        self.line(&format!("{} {MISSING_BODY}", self.mark()));
    }

    fn mark(&self) -> &'static str {
        self.lexicon.comments.first().map_or("", |comment| comment.open)
    }
}

/// The items, each as `write` has it, with commas between.
pub fn commas<T>(items: &[T], write: impl Fn(&T) -> String) -> String {
    items.iter().map(write).collect::<Vec<_>>().join(", ")
}

/// Gives each routine whose body is marked as missing a body that says so. The program's comments
/// must be in order.
pub(crate) fn fail_missing_bodies(program: &mut Program) {
    let is_null = |value: &pseudo_ir::Expr| value.as_constant() == Some(&Constant::Null);
    let is_idle = |statement: &Stmt| matches!(&statement.kind, StmtKind::Return(value) if value.iter().all(is_null));
    for id in program.functions.ids() {
        let Function { name, span, extent, body, .. } = &mut program.functions[id];
        let first = program.comments.partition_point(|it| it.span.start < extent.start);
        let mut inside =
            program.comments[first..].iter().take_while(|it| it.span.end <= extent.end);
        if body.iter().all(is_idle) && inside.any(|it| it.text.trim() == MISSING_BODY) {
            let message = format!("The body of `{}` is missing", brief(name));
            *body = vec![StmtKind::Fail { code: Code::MissingBody, message }.at(*span)];
        }
    }
}
