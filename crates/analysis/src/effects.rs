//! Side effects of calls: what a callee may do that its caller could observe.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};

use pseudo_ir::{Expr, ExprKind, FunctionId, Owner, Program, Type, VariableId, VariableRole};

use crate::{CallGraph, Callee, Item, Usage, each_target, variable_of};

/// How many edges may be searched in all, before every call is assumed to touch every variable.
const SEARCH_BUDGET: usize = 2_000_000;

/// The effects of calls, including those of whatever they call in turn.
pub struct Effects<'a> {
    pub calls: CallGraph<'a>,
    /// For each variable, the code other than its owner that refers to it.
    users: HashMap<VariableId, Vec<Callee<'a>>>,
    /// The transitive callers of those users, computed on demand.
    touching: RefCell<HashMap<VariableId, HashSet<Callee<'a>>>>,
    budget: Cell<usize>,
    changing_containers: HashSet<Callee<'a>>,
    using_outer_variables: HashSet<Callee<'a>>,
}

impl<'a> Effects<'a> {
    pub fn of(program: &'a Program, calls: CallGraph<'a>, usage: &Usage) -> Effects<'a> {
        let users = outer_users(program, usage);
        Effects {
            changing_containers: calls.transitive_callers(container_changers(program)),
            using_outer_variables: calls
                .transitive_callers(users.values().flatten().copied().collect()),
            touching: RefCell::default(),
            budget: Cell::new(SEARCH_BUDGET),
            users,
            calls,
        }
    }

    fn calls_one_of(&self, expr: &Expr, callees: &HashSet<Callee<'a>>) -> bool {
        self.calls.callees(expr).iter().any(|callee| callees.contains(callee))
    }

    /// Whether this expression itself calls something that may read or write the variable.
    pub fn may_touch(&self, expr: &Expr, variable: VariableId) -> bool {
        let Some(users) = self.users.get(&variable) else { return false };
        if !self.calls_one_of(expr, &self.using_outer_variables) {
            return false;
        }
        if self.budget.get() == 0 {
            return true;
        }
        let mut touching = self.touching.borrow_mut();
        let callers = touching.entry(variable).or_insert_with(|| {
            let found = self.calls.transitive_callers(users.clone());
            let edges: usize = found.iter().map(|&it| self.calls.callers(it).len()).sum();
            self.budget.set(self.budget.get().saturating_sub(users.len() + edges));
            found
        });
        self.calls_one_of(expr, callers)
    }

    /// Whether this expression itself, or what it calls, may change a container or an object.
    pub fn may_change_container(&self, expr: &Expr) -> bool {
        changes_container(expr) || self.calls_one_of(expr, &self.changing_containers)
    }

    /// Whether a function, or what it calls, refers to a variable that is not its own.
    pub fn uses_outer_variables(&self, function: FunctionId) -> bool {
        self.using_outer_variables.contains(&Callee::Function(function))
    }
}

fn outer_users<'a>(program: &Program, usage: &Usage) -> HashMap<VariableId, Vec<Callee<'a>>> {
    let mut users = HashMap::<_, Vec<_>>::new();
    let functions = program.functions.ids().map(Owner::Function);
    for owner in functions.chain(program.classes.ids().map(Owner::Class)) {
        for item in usage.mentions(owner) {
            let Item::Variable(id) = *item else { continue };
            let variable = &program.variables[id];
            if variable.owner != owner && !matches!(variable.role, VariableRole::Constant(_)) {
                users.entry(id).or_default().extend(Callee::of(owner));
            }
        }
    }
    users
}

/// The code that changes a container or an object directly. A store to a by-reference parameter
/// counts if the program ever refers to an element or a field.
fn container_changers<'a>(program: &Program) -> Vec<Callee<'a>> {
    let (mut changers, mut storing_in_aliases) = (Vec::new(), Vec::new());
    let mut refers_to_parts = false;
    let is_alias = |place: &Expr| {
        variable_of(place).is_some_and(|it| program.variables[it].role == VariableRole::Alias)
    };
    program.each_expression(|owner, expr| {
        if let Some(caller) = Callee::of(owner) {
            changers.extend(changes_container(expr).then_some(caller));
            each_target(expr, &mut |it| storing_in_aliases.extend(is_alias(it).then_some(caller)));
        }
        refers_to_parts |=
            matches!(&expr.kind, ExprKind::Reference(it) if variable_of(it).is_none());
    });
    if refers_to_parts {
        changers.append(&mut storing_in_aliases);
    }
    changers
}

fn changes_container(expr: &Expr) -> bool {
    let mut changes = match &expr.kind {
        ExprKind::Intrinsic { intrinsic, .. } => intrinsic.changes_first_argument(),
        ExprKind::CallMethod { receiver, .. } => !matches!(receiver.ty, Type::Instance(_)),
        ExprKind::Update { target, .. } => target.ty.is_open(),
        ExprKind::Overwrite { .. } | ExprKind::Reference(_) => true,
        _ => false,
    };
    each_target(expr, &mut |place| changes |= !matches!(place.kind, ExprKind::Variable(_)));
    changes
}
