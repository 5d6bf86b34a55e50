//! Elaboration: one walk that checks the AST and builds the IR.
//!
//! Anything may be used above its definition, so all names are gathered first. Then the types of
//! undeclared variables are inferred, and only then is each body elaborated.

mod arrays;
mod builtins;
mod calls;
mod classes;
mod comparisons;
mod constraints;
mod control;
mod conversions;
mod copies;
mod empty_quotes;
mod expressions;
mod frozen;
mod functions;
mod infer;
mod initial_values;
mod io;
mod names;
mod operators;
mod references;
mod statements;
mod stores;
mod types;
mod undeclared;

use std::collections::{BTreeMap, HashMap};

use pseudo_frontend::{Context, IdMap, Scopes, Word, build};
use pseudo_ir::{
    Block, ClassId, EnumId, Expr, FunctionId, Name, Owner, Type, Variable, VariableId,
};
use pseudo_source::wording::with_article;
use pseudo_source::{Diagnostic, Span};

use crate::ast::{StatementKind, Tree, kind_of};

pub(crate) fn program(cx: &mut Context<'_>, trees: Vec<Tree>) {
    let mut elaborator = Elaborator {
        cx,
        scopes: vec![Scope::new(Owner::Main)],
        current: MAIN,
        types: Scopes::new(true),
        routines: Scopes::new(true),
        parameter_types: Vec::new(),
        members: Vec::new(),
        member_spellings: Scopes::new(true),
        field_types: HashMap::new(),
        made_constant: IdMap::default(),
        guards: Block::new(),
        inference: undeclared::Inference::default(),
        empty_quotes: BTreeMap::new(),
        unknown_names: Scopes::new(true),
        counter: None,
        loops: Vec::new(),
        depth: 0,
        is_muted: false,
    };
    let mut bodies = vec![&trees[..]];
    let classes = elaborator.name_types(&trees);
    elaborator.gather_constants(&trees);
    elaborator.define_aliases(&trees);
    elaborator.define_classes(&classes, &mut bodies);
    elaborator.gather_field_types();
    let first_routine = bodies.len();
    elaborator.define_routines(&trees, &mut bodies);
    let mut stores = Vec::new();
    elaborator.in_each_scope(&bodies, |elaborator, body| {
        if elaborator.current != MAIN {
            elaborator.gather_constants(body);
        }
        elaborator.gather_variables(body, &mut stores);
    });
    elaborator.infer_types(&bodies, &stores);
    elaborator.in_each_scope(&bodies[..first_routine], Elaborator::elaborate_scope);
    elaborator.elaborate_routines(first_routine, trees);
    elaborator.check_empty_quotes();
    elaborator.ensure_initial_values();
    elaborator.thaw_on_entry();
}

/// The main program's place among the scopes.
const MAIN: usize = 0;

/// The statements of each scope. They are kept apart from the elaborator, which outlives them.
type Bodies<'t> = Vec<&'t [Tree]>;

struct Elaborator<'a, 'cx> {
    cx: &'a mut Context<'cx>,
    scopes: Vec<Scope>,
    current: usize,
    /// The program's own types, each with its name in its definition.
    types: Scopes<(Type, Span)>,
    routines: Scopes<FunctionId>,
    /// For each function of the program's table: as declared, and without a method's receiver.
    parameter_types: Vec<Vec<Type>>,
    /// For each class and record, in the order of the program's table.
    members: Vec<classes::Members>,
    /// The IR tells members apart by exact name, so each has one spelling throughout.
    member_spellings: Scopes<Name>,
    /// The type of the fields of each name, unless they differ in type.
    field_types: HashMap<Name, Option<Type>>,
    made_constant: IdMap<Variable, frozen::Frozen>,
    /// The tests that must run before the statement that is being elaborated.
    guards: Block,
    inference: undeclared::Inference,
    /// Each pair of empty quotes that is informal, with the type that it stands for.
    empty_quotes: BTreeMap<Span, Type>,
    /// Those that have been reported, so that each is reported once.
    unknown_names: Scopes<()>,
    /// The counter of the FOR whose header is being elaborated, so that it is not suggested for a
    /// name in the bounds.
    counter: Option<Name>,
    loops: Vec<control::Loop>,
    /// How many blocks are open, the routine's or the program's own included.
    depth: usize,
    /// Whether this is a trial, of which nothing is kept.
    is_muted: bool,
}

/// The main program, a routine, or the initial values of a class's fields.
struct Scope {
    owner: Owner,
    names: Scopes<Resolution>,
    /// The class whose members are in scope, and the variable that holds the object.
    receiver: Option<(ClassId, VariableId)>,
}

#[derive(Clone, Copy)]
enum Resolution {
    Variable(VariableId),
    Member(EnumId, u32),
}

impl Scope {
    fn new(owner: Owner) -> Scope {
        Scope { owner, names: Scopes::new(true), receiver: None }
    }
}

impl Elaborator<'_, '_> {
    fn scope(&self) -> &Scope {
        &self.scopes[self.current]
    }

    /// Adds a scope, and makes it the current one.
    fn open_scope<'t>(&mut self, owner: Owner, body: &'t [Tree], bodies: &mut Bodies<'t>) {
        self.current = self.scopes.len();
        self.scopes.push(Scope::new(owner));
        bodies.push(body);
    }

    fn in_each_scope<'t>(
        &mut self,
        bodies: &[&'t [Tree]],
        mut step: impl FnMut(&mut Self, &'t [Tree]),
    ) {
        for (scope, body) in bodies.iter().enumerate() {
            self.current = scope;
            step(self, body);
        }
        self.current = MAIN;
    }

    /// The top-level routines have the last scopes. Each one's AST is freed as its IR is made, so
    /// that a long program is never in memory twice.
    fn elaborate_routines(&mut self, first_scope: usize, trees: Vec<Tree>) {
        let is_routine = |tree: &Tree| matches!(kind_of(tree), Some(StatementKind::Routine(_)));
        for (scope, routine) in (first_scope..).zip(trees.into_iter().filter(is_routine)) {
            self.current = scope;
            self.elaborate_scope(&routine.body);
        }
        self.current = MAIN;
    }

    fn elaborate_scope(&mut self, body: &[Tree]) {
        match self.scope().owner {
            Owner::Main => self.cx.program.main = self.block(body),
            Owner::Function(id) => {
                self.cx.program.functions[id].body = self.block(body);
            }
            Owner::Class(id) => self.field_initial_values(id, body),
        }
    }

    fn body_of(&mut self, owner: Owner) -> &mut Block {
        match owner {
            Owner::Function(id) => &mut self.cx.program.functions[id].body,
            _ => &mut self.cx.program.main,
        }
    }

    fn muted<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> T {
        let was_muted = std::mem::replace(&mut self.is_muted, true);
        let result = step(self);
        self.is_muted = was_muted;
        result
    }

    /// Whether diagnostics are being dropped, so that a search for suggestions can be skipped.
    fn diagnostics_suppressed(&self) -> bool {
        self.is_muted || self.cx.is_at_error_limit()
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if !self.is_muted {
            self.cx.report(diagnostic);
        }
    }

    fn report_any(&mut self, diagnostic: Option<Diagnostic>) {
        diagnostic.into_iter().for_each(|diagnostic| self.report(diagnostic));
    }

    /// Reports an error, and gives what stands in the place of these parts.
    fn invalid(&mut self, error: Diagnostic, parts: Vec<Expr>) -> Expr {
        let span = error.primary.span;
        self.report(error);
        build::invalid(parts, span)
    }

    /// A variable that the program never sees. A trial has no need of one.
    fn temporary(&mut self, name: &str, ty: &Type, span: Span) -> Option<Expr> {
        let owner = self.scope().owner;
        (!self.is_muted).then(|| self.cx.temporary(name, ty.clone(), owner, span))
    }

    fn word_at(&self, span: Span) -> Word {
        Word { text: self.cx.quote(span).into(), span }
    }

    /// A type with its article.
    fn type_with_article(&self, ty: &Type) -> String {
        match ty {
            Type::Reference(target) => format!("a pointer to {}", self.type_with_article(target)),
            _ => with_article(&self.cx.type_name(ty)),
        }
    }
}

/// Visits the statements of a body at any depth. It enters the definitions that `enters` picks.
fn each_statement<'a>(
    body: &'a [Tree],
    enters: fn(&StatementKind) -> bool,
    visit: &mut impl FnMut(&'a Tree, &'a StatementKind),
) {
    use StatementKind::{Class, Record, Routine};
    for tree in body {
        if let Some(kind) = kind_of(tree) {
            visit(tree, kind);
            if matches!(kind, Routine(_) | Class { .. } | Record(_)) && !enters(kind) {
                continue;
            }
        }
        each_statement(&tree.body, enters, visit);
        each_statement(&tree.arms, enters, visit);
    }
}
