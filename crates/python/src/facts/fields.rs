//! Where each field of an object gets its initial value in Python.

use std::collections::HashSet;

use pseudo_ir::{
    ClassId, Expr, ExprKind, Field, FunctionId, Home, Program, Stmt, StmtKind, VariableRole,
};
use pseudo_source::MAX_NESTING;

use super::{Classes, is_literal, is_receiver};

/// At most this many fields count as set by a constructor. The rest start as `None`.
const MOST_SET_EARLY: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum FieldSetup {
    /// Nowhere: every constructor sets it before anything could read it.
    Omitted,
    ClassAttribute,
    Initialiser,
    /// In `__new__`, which runs once for each object whatever its constructors do.
    Allocator,
}

/// For each class, the setup of each of its own fields.
pub(super) fn setups(program: &Program, classes: &Classes) -> Vec<Vec<FieldSetup>> {
    let planner = Planner::new(program, classes);
    program.classes.ids().map(|class| planner.setups(class)).collect()
}

#[derive(Clone, Default)]
struct Constructor<'a> {
    /// The constructor that its first statement calls.
    opens_with: Option<FunctionId>,
    /// Whether it is called in some way other than to open a constructor.
    is_called_again: bool,
    /// The fields that it sets before anything could read them.
    sets_early: Vec<&'a str>,
    /// Whether it does nothing else with its object.
    only_sets: bool,
}

struct Planner<'a> {
    program: &'a Program,
    classes: &'a Classes<'a>,
    /// For each function.
    constructors: Vec<Constructor<'a>>,
    /// For each class, the constructors that its objects are made with.
    made_with: Vec<Vec<Option<FunctionId>>>,
    /// For each class, whether one of its initial values depends on when it is evaluated.
    has_order: Vec<bool>,
}

impl<'a> Planner<'a> {
    fn new(program: &'a Program, classes: &'a Classes<'a>) -> Planner<'a> {
        let has_order =
            |fields: &[Field]| fields.iter().any(|it| looks_around(program, &it.initial_value));
        let mut planner = Planner {
            program,
            classes,
            constructors: vec![Constructor::default(); program.functions.len()],
            made_with: vec![Vec::new(); program.classes.len()],
            has_order: program.classes.values().map(|class| has_order(&class.fields)).collect(),
        };
        let mut opening_calls = HashSet::new();
        for (id, function) in program.functions.iter() {
            if matches!(function.home, Home::Constructor(_)) {
                let opening = function.body.first().and_then(|it| planner.constructor_call(it));
                opening_calls.extend(opening.map(|(call, _)| call.id));
                let opens_with = opening.map(|(_, called)| called);
                planner.constructors[id.index()] =
                    Constructor { opens_with, ..planner.read_constructor(&function.body) };
            }
        }
        program.each_expression(|_, expr| match expr.kind {
            ExprKind::New { class, constructor, .. } => planner.note_made(class, constructor),
            ExprKind::Class(class) => planner.note_made(class, program.classes[class].constructor),
            ExprKind::Call { function, .. } if !opening_calls.contains(&expr.id) => {
                planner.constructors[function.index()].is_called_again = true
            }
            _ => {}
        });
        planner
    }

    fn note_made(&mut self, class: ClassId, constructor: Option<FunctionId>) {
        let made_with = &mut self.made_with[class.index()];
        if !made_with.contains(&constructor) {
            made_with.push(constructor);
        }
    }

    /// A constructor that it calls, and that has not been read yet, is taken to do anything.
    fn read_constructor(&self, body: &'a [Stmt]) -> Constructor<'a> {
        let mut sets_early = Vec::new();
        let mut note = |name| {
            if sets_early.len() < MOST_SET_EARLY && !sets_early.contains(&name) {
                sets_early.push(name);
            }
        };
        let only_sets = body.iter().all(|statement| {
            if let Some((_, called)) = self.constructor_call(statement) {
                let called = &self.constructors[called.index()];
                called.sets_early.iter().for_each(|&name| note(name));
                return called.only_sets;
            }
            let StmtKind::Evaluate(expr) = &statement.kind else { return false };
            if let ExprKind::Assign { target, value } = &expr.kind
                && let ExprKind::Field { target: object, name } = &target.kind
                && is_receiver(self.program, object)
                && !self.sees_receiver(value)
            {
                note(name);
                return true;
            }
            !self.sees_receiver(expr)
        });
        Constructor { sets_early, only_sets, ..Constructor::default() }
    }

    fn constructor_call(&self, statement: &'a Stmt) -> Option<(&'a Expr, FunctionId)> {
        let StmtKind::Evaluate(call) = &statement.kind else { return None };
        let ExprKind::Call { function, arguments } = &call.kind else { return None };
        let is_constructor = matches!(self.program.functions[*function].home, Home::Constructor(_));
        let ignores_order = arguments.values().skip(1).all(|it| !self.sees_receiver(it));
        (is_constructor && ignores_order).then_some((call, *function))
    }

    fn sees_receiver(&self, expr: &Expr) -> bool {
        expr.any(&mut |part| is_receiver(self.program, part))
    }

    fn setups(&self, class: ClassId) -> Vec<FieldSetup> {
        let fields = &self.program.classes[class].fields;
        if fields.is_empty() {
            return Vec::new();
        }
        let (mut redeclared, mut computed) = (HashSet::new(), HashSet::new());
        let mut has_order = self.has_order[class.index()];
        for relative in self.relatives(class) {
            has_order |= self.has_order[relative.index()];
            for field in &self.program.classes[relative].fields {
                redeclared.insert(&*field.name);
                if !is_literal(&field.initial_value) {
                    computed.insert(&*field.name);
                }
            }
        }
        let overlaps =
            |it: &Field| redeclared.contains(&*it.name) && !is_literal(&it.initial_value);
        let can_initialise = self.always_opens_with_own_initialiser(class)
            && (!has_order || redeclared.is_empty())
            && !fields.iter().any(|it| overlaps(it) || computed.contains(&*it.name));
        let setup = |field: &Field| {
            if !is_literal(&field.initial_value) || computed.contains(&*field.name) {
                if can_initialise { FieldSetup::Initialiser } else { FieldSetup::Allocator }
            } else if !has_order && self.is_always_set_early(class, &field.name) {
                FieldSetup::Omitted
            } else {
                FieldSetup::ClassAttribute
            }
        };
        fields.iter().map(setup).collect()
    }

    /// The other classes that may share an object with this one.
    fn relatives(&self, class: ClassId) -> Vec<ClassId> {
        let mut pending = self.classes.family(class).to_vec();
        let (mut seen, mut relatives) = (HashSet::new(), Vec::new());
        while let Some(relative) = pending.pop() {
            if seen.insert(relative) {
                relatives.extend((relative != class).then_some(relative));
                pending.extend(&self.program.classes[relative].bases);
            }
        }
        relatives
    }

    /// Whether every object of the class, or below it, runs its `__init__` first and once.
    fn always_opens_with_own_initialiser(&self, class: ClassId) -> bool {
        let family = self.classes.family(class);
        let Some(own) = self.classes.own_initialiser(class) else {
            return family.len() == 1 && self.program.classes[class].bases.is_empty();
        };
        let constructor = |id: FunctionId| &self.constructors[id.index()];
        let opens_with_own = |first: Option<FunctionId>| {
            // Constructors may call one another in a cycle.
            let mut chain =
                std::iter::successors(first, |&it| constructor(it).opens_with).take(MAX_NESTING);
            chain.find(|&it| it == own || constructor(it).is_called_again) == Some(own)
        };
        let mut used = family.iter().flat_map(|it| &self.made_with[it.index()]);
        !constructor(own).is_called_again && used.all(|&it| opens_with_own(it))
    }

    fn is_always_set_early(&self, class: ClassId, field: &str) -> bool {
        self.classes.family(class).iter().all(|&below| {
            let made_with = self.made_with[below.index()].iter().copied();
            made_with.chain([self.classes.initialiser(below)]).all(|constructor| {
                constructor
                    .is_some_and(|it| self.constructors[it.index()].sets_early.contains(&field))
            })
        })
    }
}

/// Whether an initial value depends on when it is evaluated.
fn looks_around(program: &Program, start: &Expr) -> bool {
    start.any(&mut |part| match &part.kind {
        ExprKind::Variable(it) => !matches!(program.variables[*it].role, VariableRole::Constant(_)),
        ExprKind::New { constructor, .. } => constructor.is_some(),
        ExprKind::Call { .. } | ExprKind::CallMethod { .. } | ExprKind::CallValue { .. } => true,
        _ => false,
    })
}
