//! The call graph. An indirect call leads to a node that stands for all its possible targets.

use std::collections::HashSet;
use std::ops::BitOr;

use foldhash::HashMap;
use pseudo_ir::{ClassId, Expr, ExprId, ExprKind, FunctionId, Owner, Program};

use crate::{Numbers, Shapes, Types};

/// A node of the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee<'a> {
    Function(FunctionId),
    /// The initial values of a class's fields.
    Fields(ClassId),
    /// Any method of this name.
    Method(&'a str),
    /// Any function that is used as a value.
    Value,
    /// Any method that gives an object's printed form.
    Text,
    /// Any function that overloads an operation.
    Special,
}

impl<'a> Callee<'a> {
    /// The node for an owner's code. The main program has none, as nothing calls it.
    pub fn of(owner: Owner) -> Option<Callee<'a>> {
        match owner {
            Owner::Main => None,
            Owner::Function(function) => Some(Callee::Function(function)),
            Owner::Class(class) => Some(Callee::Fields(class)),
        }
    }
}

#[derive(Default)]
pub struct CallGraph<'a> {
    sites: HashMap<ExprId, Vec<Callee<'a>>>,
    callers: HashMap<Callee<'a>, Vec<Callee<'a>>>,
    methods: HashMap<&'a str, Vec<FunctionId>>,
}

/// The shapes that an expression's value may have.
type ShapesOf<'s> = &'s dyn Fn(&Expr) -> Shapes;

impl<'a> CallGraph<'a> {
    pub fn of(program: &'a Program, types: &Types) -> CallGraph<'a> {
        CallGraph::build(program, &|expr| types.get(expr))
    }

    /// Goes by the types in the IR. That saves the time of inference, but finds more possible calls.
    pub fn without_inference(program: &'a Program) -> CallGraph<'a> {
        CallGraph::build(program, &|expr| {
            let shapes = Numbers::AsTyped.shapes_of(&expr.ty);
            shapes.holding(Shapes::ALL.when(shapes.may_be(Shapes::CONTAINER)))
        })
    }

    fn build(program: &'a Program, shapes: ShapesOf<'_>) -> CallGraph<'a> {
        let mut calls = CallGraph::default();
        let has_specials = program.has_specials();
        program.each_expression(|owner, expr| {
            let mut callees = callees(expr, shapes);
            callees
                .extend((has_specials && may_be_special(expr, shapes)).then_some(Callee::Special));
            if let Some(caller) = Callee::of(owner) {
                callees.iter().for_each(|&callee| calls.link(caller, callee));
            }
            calls.link_function_value(program, shapes, expr);
            if !callees.is_empty() {
                calls.sites.insert(expr.id, callees);
            }
        });
        for (id, class) in program.classes.iter() {
            for method in &class.methods {
                calls.link(Callee::Method(&method.name), Callee::Function(method.function));
                calls.methods.entry(&method.name).or_default().push(method.function);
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
        calls
    }

    fn link(&mut self, caller: Callee<'a>, callee: Callee<'a>) {
        self.callers.entry(callee).or_default().push(caller);
    }

    fn link_function_value(&mut self, program: &Program, shapes: ShapesOf<'_>, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Closure { function, .. } => {
                self.link(Callee::Value, Callee::Function(*function))
            }
            ExprKind::Class(class) => {
                let constructor = program.classes[*class].constructor;
                constructor.iter().for_each(|&it| self.link(Callee::Value, Callee::Function(it)));
            }
            ExprKind::Field { name, .. } if shapes(expr).may_be(Shapes::FUNCTION) => {
                self.link(Callee::Value, Callee::Method(name));
                self.link(Callee::Method(name), Callee::Value);
            }
            _ => {}
        }
    }

    /// What this expression itself may call, leaving aside its operands.
    pub fn callees(&self, expr: &Expr) -> &[Callee<'a>] {
        self.sites.get(&expr.id).map_or(&[], Vec::as_slice)
    }

    pub fn is_call(&self, expr: &Expr) -> bool {
        !self.callees(expr).is_empty()
    }

    /// A node's direct callers, once for each call. The main program is not listed.
    pub fn callers(&self, callee: Callee<'a>) -> &[Callee<'a>] {
        self.callers.get(&callee).map_or(&[], Vec::as_slice)
    }

    /// The methods of this name, in whatever class.
    pub fn methods(&self, name: &str) -> &[FunctionId] {
        self.methods.get(name).map_or(&[], Vec::as_slice)
    }

    /// Extends a summary of what each node does by itself to cover all that it calls.
    pub fn propagate<T: Copy + Default + PartialEq + BitOr<Output = T>>(
        &self,
        summaries: &mut HashMap<Callee<'a>, T>,
    ) {
        let mut changed: Vec<Callee> = summaries.keys().copied().collect();
        while let Some(callee) = changed.pop() {
            let added = summaries[&callee];
            for &caller in self.callers(callee) {
                let summary = summaries.entry(caller).or_default();
                if *summary != *summary | added {
                    *summary = *summary | added;
                    changed.push(caller);
                }
            }
        }
    }

    /// These nodes, and all that call them directly or indirectly.
    pub fn transitive_callers(&self, mut pending: Vec<Callee<'a>>) -> HashSet<Callee<'a>> {
        let mut found = HashSet::new();
        while let Some(callee) = pending.pop() {
            if found.insert(callee) {
                pending.extend(self.callers(callee));
            }
        }
        found
    }

    /// Whether the graph has a cycle: a topological sort then leaves some function out.
    pub fn has_recursion(&self) -> bool {
        let mut calls_made = HashMap::<Callee, usize>::default();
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

fn callees<'a>(expr: &'a Expr, shapes: ShapesOf<'_>) -> Vec<Callee<'a>> {
    match &expr.kind {
        ExprKind::Call { function, .. } => vec![Callee::Function(*function)],
        ExprKind::New { class, constructor, .. } => {
            constructor.map(Callee::Function).into_iter().chain([Callee::Fields(*class)]).collect()
        }
        ExprKind::CallValue { .. } => vec![Callee::Value],
        ExprKind::CallMethod { receiver, name, .. }
            if shapes(receiver).may_be(Shapes::OBJECT | Shapes::CLASS) =>
        {
            vec![Callee::Method(name)]
        }
        ExprKind::CallMethod { .. } | ExprKind::Intrinsic { .. } | ExprKind::Template(_) => {
            let mut passed = Shapes::NONE;
            expr.each_operand(|operand| passed = passed | shapes(operand));
            let value = passed.may_be(Shapes::FUNCTION).then_some(Callee::Value);
            let text = passed.with_contents().may_be(Shapes::OBJECT).then_some(Callee::Text);
            value.into_iter().chain(text).collect()
        }
        _ => Vec::new(),
    }
}

fn may_be_special(expr: &Expr, shapes: ShapesOf<'_>) -> bool {
    use ExprKind::*;
    let mut operands = Shapes::NONE;
    expr.each_operand(|operand| operands = operands | shapes(operand));
    operands.with_contents().may_be(Shapes::OBJECT)
        && !matches!(expr.kind, Field { .. } | Assign { .. } | List(_) | Tuple(_) | Stages(_))
}
