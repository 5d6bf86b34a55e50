//! Proves the types of variables and results, so that the runtime can choose fast code.
//!
//! A variable has a type if all that is ever stored in it has that type, or is Null. Stores make a
//! graph, and each of its nodes changes at most twice (from Null to one type, and then to any), so
//! the work is linear.

use pseudo_frontend::errors;
use pseudo_ir::visit::Part;
use pseudo_ir::{
    BinaryOp, Constant, Expr, ExprKind, FunctionId, Intrinsic, LogicalOp, Owner, Program, StmtKind,
    Type, VariableId,
};
use pseudo_source::Diagnostic;

/// The type of an operator's result, if it does not fail.
pub(crate) fn binary_type(op: BinaryOp, left: &Type, right: &Type) -> Type {
    match op {
        BinaryOp::Add => {
            let adds = |ty: &&Type| matches!(ty, Type::Real | Type::Text);
            [left, right].into_iter().find(adds).cloned().unwrap_or(Type::Any)
        }
        _ if op.is_comparison() => Type::Bool,
        _ => Type::Real,
    }
}

/// The error for a right operand that is certainly no Boolean, where the run might never test it.
pub(crate) fn skippable_operand(op: LogicalOp, left: &Expr, right: &Expr) -> Option<Diagnostic> {
    let found = match right.ty {
        Type::Real => "a Number",
        Type::Text => "a String",
        Type::List => "an array",
        Type::Null => "Null",
        _ => return None,
    };
    let never_settles = left.as_constant() == Some(&Constant::Bool(op == LogicalOp::And));
    let word = if op == LogicalOp::And { "and" } else { "or" };
    (matches!(left.ty, Type::Bool | Type::Any) && !never_settles).then(|| {
        errors::type_mismatch(right.span, &format!("`{word}` takes two Booleans"), found)
            .help(format!("Write a whole comparison on each side, as in `k == 1 {word} n == 2`."))
    })
}

pub(crate) fn element_type(sequence: &Expr) -> Type {
    match sequence.kind {
        ExprKind::Intrinsic { intrinsic: Intrinsic::WholeNumbers, .. } => Type::Real,
        _ if sequence.ty == Type::Text => Type::Text,
        _ => Type::Any,
    }
}

/// What has been proved. The default is nothing.
#[derive(Default)]
pub(crate) struct Types {
    variables: Vec<Type>,
    results: Vec<Type>,
}

impl Types {
    /// Works from a elaboration in which every variable and result could be anything.
    pub(crate) fn infer(program: &Program) -> Types {
        let nodes = program.variables.len() + program.functions.len();
        let mut graph = Graph { program, feeds: vec![Vec::new(); nodes], arrivals: Vec::new() };
        program.each_root(|owner, part| graph.part(owner, part));
        let mut variables = graph.solve();
        let results = variables.split_off(program.variables.len());
        Types { variables, results }
    }

    pub(crate) fn variable(&self, variable: VariableId) -> Type {
        proved(self.variables.get(variable.index()))
    }

    pub(crate) fn result(&self, function: FunctionId) -> Type {
        proved(self.results.get(function.index()))
    }
}

/// Null alone says little: the parameters of a function that is never called have it too.
fn proved(ty: Option<&Type>) -> Type {
    ty.filter(|ty| **ty != Type::Null).cloned().unwrap_or(Type::Any)
}

/// The nodes are the variables, and then the results of the functions.
struct Graph<'a> {
    program: &'a Program,
    /// For each node, those that are given its values.
    feeds: Vec<Vec<usize>>,
    /// Types that have reached a node, and have yet to be passed on.
    arrivals: Vec<(usize, Type)>,
}

/// Where an expression's type comes from.
enum Origin {
    Known(Type),
    Node(usize),
}

impl Graph<'_> {
    fn part(&mut self, owner: Owner, part: Part<'_>) {
        let block = match part {
            Part::Expr(expr) => return expr.walk(&mut |expr| self.expression(expr)),
            Part::Block(block) => block,
        };
        for statement in block {
            match (&statement.kind, owner) {
                (StmtKind::Return(Some(value)), Owner::Function(function)) => {
                    self.connect(self.origin(value), self.result(function));
                }
                (StmtKind::ForEach(each), _) => {
                    self.store(Origin::Known(element_type(&each.source)), &each.target);
                }
                _ => {}
            }
            statement.each_part(|part| self.part(owner, part));
        }
    }

    /// A compound assignment is no store here, for it keeps the type or else fails.
    fn expression(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Assign { target, value } => self.store(self.origin(value), target),
            ExprKind::Swap(first, second) => {
                self.store(self.origin(first), second);
                self.store(self.origin(second), first);
            }
            ExprKind::Call { function, arguments } => {
                let parameters = &self.program.functions[*function].parameters;
                for (parameter, argument) in parameters.iter().zip(&arguments.positional) {
                    self.connect(self.origin(argument), parameter.variable.index());
                }
            }
            _ => {}
        }
    }

    fn result(&self, function: FunctionId) -> usize {
        self.program.variables.len() + function.index()
    }

    fn origin(&self, value: &Expr) -> Origin {
        match &value.kind {
            ExprKind::Variable(variable) => Origin::Node(variable.index()),
            ExprKind::Call { function, .. } => Origin::Node(self.result(*function)),
            // A sum has the type of both its operands, so either will do.
            ExprKind::Binary { left, right, .. } if value.ty.is_open() => match self.origin(left) {
                Origin::Known(_) => self.origin(right),
                node => node,
            },
            _ if value.ty.is_open() => Origin::Known(Type::Any),
            _ => Origin::Known(value.ty.clone()),
        }
    }

    fn store(&mut self, from: Origin, target: &Expr) {
        if let ExprKind::Variable(variable) = target.kind {
            self.connect(from, variable.index());
        }
    }

    fn connect(&mut self, from: Origin, to: usize) {
        match from {
            Origin::Known(ty) => self.arrivals.push((to, ty)),
            Origin::Node(node) => self.feeds[node].push(to),
        }
    }

    fn solve(mut self) -> Vec<Type> {
        let mut types = vec![Type::Null; self.feeds.len()];
        while let Some((node, arrival)) = self.arrivals.pop() {
            let held = &mut types[node];
            if arrival != Type::Null && arrival != *held && *held != Type::Any {
                *held = if *held == Type::Null { arrival } else { Type::Any };
                self.arrivals.extend(self.feeds[node].iter().map(|&fed| (fed, held.clone())));
            }
        }
        types
    }
}
