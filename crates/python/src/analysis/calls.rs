//! The call graph, and what a call may do that its caller could notice.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};

use pseudo_ir::{
    ClassId, Expr, ExprKind, FunctionId, Owner, Program, Type, VariableId, VariableRole,
};

use super::{Inference, Item, Node, Shapes, Usage, each_target, node, variable_of};

/// How many callers may be looked at in all, before every call is taken to touch every variable.
const SEARCH_BUDGET: usize = 2_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Callee<'a> {
    Function(FunctionId),
    /// The starting values of a class's fields.
    Fields(ClassId),
    /// Any method of this name.
    Method(&'a str),
    /// Any function that is used as a value.
    Value,
    /// Any method that gives an object's printed form.
    Text,
    /// Any function that takes over an operation.
    Special,
}

pub(crate) struct Calls<'a> {
    sites: HashMap<Node<Expr>, Vec<Callee<'a>>>,
    callers: HashMap<Callee<'a>, Vec<Callee<'a>>>,
    /// Those that mention a variable which is not theirs.
    users: HashMap<VariableId, Vec<Callee<'a>>>,
    touching: RefCell<HashMap<VariableId, HashSet<Callee<'a>>>>,
    budget: Cell<usize>,
    changing_containers: HashSet<Callee<'a>>,
    using_outer_variables: HashSet<Callee<'a>>,
}

impl<'a> Calls<'a> {
    pub(crate) fn of(program: &'a Program, shapes: &Inference, usage: &Usage) -> Calls<'a> {
        let mut calls = Calls {
            sites: HashMap::new(),
            callers: HashMap::new(),
            users: HashMap::new(),
            touching: RefCell::default(),
            budget: Cell::new(SEARCH_BUDGET),
            changing_containers: HashSet::new(),
            using_outer_variables: HashSet::new(),
        };
        let (mut changers, mut storing_in_aliases) = (Vec::new(), Vec::new());
        let mut refers_to_parts = false;
        let has_specials = program.has_specials();
        let is_alias = |place: &Expr| {
            variable_of(place).is_some_and(|it| program.variables[it].role == VariableRole::Alias)
        };
        program.each_expression(|owner, expr| {
            let mut callees = callees(expr, shapes);
            callees
                .extend((has_specials && may_be_special(expr, shapes)).then_some(Callee::Special));
            if let Some(caller) = as_callee(owner) {
                callees.iter().for_each(|&callee| calls.link(caller, callee));
                changers.extend(changes_container(expr).then_some(caller));
                each_target(expr, &mut |it| {
                    storing_in_aliases.extend(is_alias(it).then_some(caller))
                });
            }
            refers_to_parts |=
                matches!(&expr.kind, ExprKind::Reference(it) if variable_of(it).is_none());
            calls.note_value(program, shapes, expr);
            if !callees.is_empty() {
                calls.sites.insert(node(expr), callees);
            }
        });
        for (id, class) in program.classes.iter() {
            for method in &class.methods {
                calls.link(Callee::Method(&method.name), Callee::Function(method.function));
            }
            class
                .bases
                .iter()
                .for_each(|&base| calls.link(Callee::Fields(id), Callee::Fields(base)));
            for &(_, function) in &class.specials {
                calls.link(Callee::Special, Callee::Function(function));
            }
            for &method in class.text_method.iter().chain(&class.item_method) {
                calls.link(Callee::Text, Callee::Function(method));
            }
        }
        let owners = program.functions.ids().map(Owner::Function);
        for owner in owners.chain(program.classes.ids().map(Owner::Class)) {
            for item in &usage.scope(owner).mentions {
                let Item::Variable(id) = *item else { continue };
                let variable = &program.variables[id];
                if variable.owner != owner && !matches!(variable.role, VariableRole::Constant(_)) {
                    calls.users.entry(id).or_default().extend(as_callee(owner));
                }
            }
        }
        if refers_to_parts {
            changers.append(&mut storing_in_aliases);
        }
        calls.changing_containers = calls.reaching(changers);
        calls.using_outer_variables =
            calls.reaching(calls.users.values().flatten().copied().collect());
        calls
    }

    fn link(&mut self, caller: Callee<'a>, callee: Callee<'a>) {
        self.callers.entry(callee).or_default().push(caller);
    }

    fn note_value(&mut self, program: &Program, shapes: &Inference, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Closure { function, .. } => {
                self.link(Callee::Value, Callee::Function(*function))
            }
            ExprKind::Class(class) => {
                let constructor = program.classes[*class].constructor;
                constructor.iter().for_each(|&it| self.link(Callee::Value, Callee::Function(it)));
            }
            ExprKind::Field { name, .. } if shapes.get(expr).may_be(Shapes::FUNCTION) => {
                self.link(Callee::Value, Callee::Method(name));
                self.link(Callee::Method(name), Callee::Value);
            }
            _ => {}
        }
    }

    /// These, and whatever may lead to a call of one of them.
    fn reaching(&self, mut pending: Vec<Callee<'a>>) -> HashSet<Callee<'a>> {
        let mut found = HashSet::new();
        while let Some(callee) = pending.pop() {
            self.budget.set(self.budget.get().saturating_sub(1));
            if found.insert(callee) {
                pending.extend(self.callers.get(&callee).into_iter().flatten());
            }
        }
        found
    }

    fn calls_one_of(&self, expr: &Expr, callees: &HashSet<Callee<'a>>) -> bool {
        self.sites.get(&node(expr)).is_some_and(|it| it.iter().any(|it| callees.contains(it)))
    }

    pub(crate) fn is_call(&self, expr: &Expr) -> bool {
        self.sites.contains_key(&node(expr))
    }

    /// Whether this expression itself calls something that may read or write the variable.
    pub(crate) fn may_touch(&self, expr: &Expr, variable: VariableId) -> bool {
        let Some(users) = self.users.get(&variable) else { return false };
        if !self.calls_one_of(expr, &self.using_outer_variables) {
            return false;
        }
        if self.budget.get() == 0 {
            return true;
        }
        let mut touching = self.touching.borrow_mut();
        self.calls_one_of(
            expr,
            touching.entry(variable).or_insert_with(|| self.reaching(users.clone())),
        )
    }

    /// Whether this expression itself, or what it calls, may change a container or an object.
    pub(crate) fn may_change_container(&self, expr: &Expr) -> bool {
        changes_container(expr) || self.calls_one_of(expr, &self.changing_containers)
    }

    pub(crate) fn uses_outer_variables(&self, function: FunctionId) -> bool {
        self.using_outer_variables.contains(&Callee::Function(function))
    }

    /// Whether anything is left after taking away, again and again, those that call nothing.
    pub(crate) fn has_recursion(&self) -> bool {
        let mut calls_made = HashMap::<Callee, usize>::new();
        self.callers.values().flatten().for_each(|&it| *calls_made.entry(it).or_default() += 1);
        let mut leaves: Vec<_> =
            self.callers.keys().filter(|it| !calls_made.contains_key(it)).collect();
        while let Some(leaf) = leaves.pop() {
            for caller in self.callers.get(leaf).into_iter().flatten() {
                let left = calls_made.entry(*caller).or_insert(1);
                *left -= 1;
                leaves.extend((*left == 0).then_some(caller));
            }
        }
        calls_made.iter().any(|(it, &left)| left > 0 && matches!(it, Callee::Function(_)))
    }
}

fn as_callee<'a>(owner: Owner) -> Option<Callee<'a>> {
    match owner {
        Owner::Main => None,
        Owner::Function(function) => Some(Callee::Function(function)),
        Owner::Class(class) => Some(Callee::Fields(class)),
    }
}

fn callees<'a>(expr: &'a Expr, shapes: &Inference) -> Vec<Callee<'a>> {
    match &expr.kind {
        ExprKind::Call { function, .. } => vec![Callee::Function(*function)],
        ExprKind::New { class, constructor, .. } => {
            constructor.map(Callee::Function).into_iter().chain([Callee::Fields(*class)]).collect()
        }
        ExprKind::CallValue { .. } => vec![Callee::Value],
        ExprKind::CallMethod { receiver, name, .. }
            if shapes.get(receiver).may_be(Shapes::OBJECT | Shapes::CLASS) =>
        {
            vec![Callee::Method(name)]
        }
        ExprKind::CallMethod { .. } | ExprKind::Intrinsic { .. } | ExprKind::Template(_) => {
            let mut passed = Shapes::NONE;
            expr.each_operand(|operand| passed = passed | shapes.get(operand));
            let value = passed.may_be(Shapes::FUNCTION).then_some(Callee::Value);
            let text = passed.with_contents().may_be(Shapes::OBJECT).then_some(Callee::Text);
            value.into_iter().chain(text).collect()
        }
        _ => Vec::new(),
    }
}

fn may_be_special(expr: &Expr, shapes: &Inference) -> bool {
    use ExprKind::*;
    let mut operands = Shapes::NONE;
    expr.each_operand(|operand| operands = operands | shapes.get(operand));
    operands.with_contents().may_be(Shapes::OBJECT)
        && !matches!(expr.kind, Field { .. } | Assign { .. } | List(_) | Tuple(_) | Stages(_))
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
