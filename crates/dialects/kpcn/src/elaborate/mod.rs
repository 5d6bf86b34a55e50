//! Elaboration: one walk that checks names and builds the IR. Types are left open, for `infer` to
//! fill in.

mod bindings;
mod calls;
mod classes;
mod expressions;
mod functions;
mod names;
mod statements;

use std::collections::{HashMap, HashSet};

use pseudo_frontend::{Context, Scopes};
use pseudo_ir::{ClassId, FunctionId, Name, Owner, VariableId};
use pseudo_source::Span;

use crate::ast;

pub(crate) fn program(cx: &mut Context<'_>, main: &ast::Block) {
    let mut elaborator = Elaborator {
        cx,
        scopes: Scopes::new(false),
        enclosing: Enclosing::new(Owner::Main, None),
        functions: HashMap::new(),
        classes: HashMap::new(),
        classes_with_bad_bases: HashSet::new(),
        members: HashMap::new(),
        attributes: HashSet::new(),
        locals_elsewhere: HashMap::new(),
    };
    let mut block = elaborator.declare_globals(main);
    block.extend(elaborator.block(main));
    cx.program.main = block;
}

struct Elaborator<'a, 'cx> {
    cx: &'a mut Context<'cx>,
    /// The globals, and then a level for each function or class that is being elaborated.
    scopes: Scopes<Symbol>,
    enclosing: Enclosing,
    /// The top-level functions and the methods, by the span of the name in the header.
    functions: HashMap<Span, FunctionId>,
    /// The classes, likewise.
    classes: HashMap<Span, ClassId>,
    /// The names of those that are left with no base after an error.
    classes_with_bad_bases: HashSet<Span>,
    /// What each class itself declares.
    members: HashMap<(ClassId, Name), Member>,
    /// The attributes that some class declares, or that have had their warning.
    attributes: HashSet<Name>,
    /// A local of each name from the functions elaborated so far, to explain why it is out of
    /// scope.
    locals_elsewhere: HashMap<Name, VariableId>,
}

/// What a name stands for. A function or a class whose name is also assigned to is a variable.
#[derive(Clone, Copy)]
enum Symbol {
    Variable(VariableId),
    Function(FunctionId),
    Class(ClassId),
}

#[derive(Clone, Copy)]
enum Member {
    Method(FunctionId),
    /// By its position among the class's fields.
    Field(usize),
    /// By its position among the class's statics.
    Static(usize),
}

/// The function and class around the code that is being elaborated.
#[derive(Clone, Copy)]
struct Enclosing {
    owner: Owner,
    /// The class that it is written in.
    class: Option<ClassId>,
    in_loop: bool,
    returns_a_value: bool,
}

impl Enclosing {
    fn new(owner: Owner, class: Option<ClassId>) -> Enclosing {
        Enclosing { owner, class, in_loop: false, returns_a_value: false }
    }
}

/// The name under which a method's object is in scope. As a keyword, it clashes with no other.
const THIS: &str = "this";
const CONSTRUCTOR: &str = "CONSTRUCTOR";
