//! Elaboration: one walk that checks the AST and builds the IR.
//!
//! Every file's names, types and signatures are declared before any body is elaborated. So anything
//! may be used above its definition, and code that handles an `object` knows of every type.

mod access;
mod builtins;
mod calls;
mod chains;
mod classes;
mod declarations;
mod dispatch;
mod expressions;
mod functions;
mod imports;
mod messages;
mod names;
mod operands;
mod operators;
mod routines;
mod statements;
mod stores;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use pseudo_frontend::{Context, Scopes};
use pseudo_ir::{Block, ClassId, Owner, StmtKind, VariableId};
use pseudo_source::Span;

use self::classes::Members;
use self::dispatch::Dispatchers;
use self::functions::CurrentRoutine;
use self::imports::Loader;
use self::names::{Entity, Symbol};
use self::routines::Routine;
use crate::ast::{File, Item};

pub(crate) fn program(cx: &mut Context<'_>) {
    let main = cx.sources.main().clone();
    let mut elaborator = Elaborator::new(cx);
    let mut loader = Loader::default();
    elaborator.load(&mut loader, &main);
    elaborator.initialise_fields();
    elaborator.share_equality();
    let mut statements = Block::new();
    for (index, file) in loader.files.iter().enumerate() {
        elaborator.file = index;
        elaborator.elaborate_file(file, &mut statements);
    }
    elaborator.cx.program.main =
        elaborator.dispatchers.definitions.into_iter().chain(statements).collect();
}

struct Elaborator<'a, 'cx> {
    cx: &'a mut Context<'cx>,
    /// The names of each file, with imported files before those that import them.
    files: Vec<Scopes<Symbol>>,
    /// By the index of the class.
    members: Vec<Members>,
    constants: HashSet<VariableId>,
    dispatchers: Dispatchers,

    // What has been declared, by the span of its name.
    variable_at: HashMap<Span, VariableId>,
    routine_at: HashMap<Span, Rc<Routine>>,
    class_at: HashMap<Span, ClassId>,

    // The current position of the walk.
    file: usize,
    class: Option<ClassId>,
    current: Option<CurrentRoutine>,
}

impl<'a, 'cx> Elaborator<'a, 'cx> {
    fn new(cx: &'a mut Context<'cx>) -> Self {
        Elaborator {
            cx,
            files: Vec::new(),
            members: Vec::new(),
            constants: HashSet::new(),
            dispatchers: Dispatchers::default(),
            variable_at: HashMap::new(),
            routine_at: HashMap::new(),
            class_at: HashMap::new(),
            file: 0,
            class: None,
            current: None,
        }
    }

    /// Names come before anything that may mention them.
    fn declare_file(&mut self, file: &File) {
        file.types().for_each(|definition| self.name_class(definition));
        for function in file.functions() {
            let name = &function.signature.name;
            if !matches!(self.entity(&name.text), Some(Entity::Functions(_))) {
                self.define(name, Entity::Functions(Rc::default()));
            }
        }
        self.declare(&file.declarations);
        self.declare_classes(file);
        file.functions().for_each(|function| self.declare_function(function));
    }

    fn elaborate_file(&mut self, file: &File, main: &mut Block) {
        self.initialise_constants(&file.declarations, main);
        for definition in file.types() {
            self.within(definition, |this, _| {
                this.initialise_constants(&definition.declarations, main)
            });
        }
        self.initialise_variables(&file.declarations, main);
        for item in &file.items {
            match item {
                Item::Function(definition) => {
                    let function = self.elaborate_routine(definition);
                    main.extend(
                        function.map(|id| StmtKind::DefineFunction(id).at(definition.header)),
                    );
                }
                Item::Type(definition) => self.within(definition, |this, class| {
                    for method in &definition.methods {
                        this.elaborate_routine(method);
                    }
                    main.push(StmtKind::DefineClass(class).at(definition.header));
                }),
                Item::Statement(statement) => self.statement(statement, main),
            }
        }
    }

    fn owner(&self) -> Owner {
        self.current
            .as_ref()
            .map_or(Owner::Main, |current| Owner::Function(current.routine.function))
    }
}
