//! Visits a program's statements, knowing which branches and loops control each.

use std::collections::HashSet;

use pseudo_ir::visit::{Part, PartMut};
use pseudo_ir::{
    BinaryOp, Block, Constant, Count, Expr, ExprKind, FunctionId, Intrinsic, Owner, Program, Stmt,
    StmtKind, VariableId,
};

use super::Control;

/// Where the walk is.
#[derive(Clone)]
pub(super) struct Context {
    pub(super) owner: Owner,
    pub(super) control: Control,
    /// The counters of the loops that are running, and whether each one rises.
    pub(super) counters: Vec<(VariableId, bool)>,
    /// The variables that every arm of the nearest branch prints.
    pub(super) printed_by_every_arm: Vec<VariableId>,
}

pub(super) trait Visitor {
    /// How a routine is controlled by its callers.
    fn entry(&self, function: FunctionId) -> Control;

    /// Whether evaluating this, apart from its operands, reads input.
    fn reads(&self, expr: &Expr) -> bool;

    /// Visits a statement, but not the blocks inside it.
    fn statement(&mut self, statement: &mut Stmt, cx: &Context);

    /// Visits a whole expression: a part of a statement, a default or a field's initial value.
    fn expression(&mut self, expr: &mut Expr, cx: &Context);
}

pub(super) fn walk(program: &mut Program, visitor: &mut impl Visitor) {
    program.each_root_mut(|owner, part| {
        let control = match owner {
            Owner::Function(function) => visitor.entry(function),
            _ => Control::default(),
        };
        let mut cx =
            Context { owner, control, counters: Vec::new(), printed_by_every_arm: Vec::new() };
        match part {
            PartMut::Expr(expr) => visitor.expression(expr, &cx),
            PartMut::Block(body) => drop(block(body, &mut cx, visitor)),
        }
    });
}

/// What a block may do that bears on the statements after it.
#[derive(Clone, Copy, Default)]
struct Effects {
    reads: bool,
    leaves_loop: bool,
    returns: bool,
}

impl Effects {
    fn add(&mut self, other: Effects) {
        self.reads |= other.reads;
        self.leaves_loop |= other.leaves_loop;
        self.returns |= other.returns;
    }
}

fn block(block: &mut Block, cx: &mut Context, visitor: &mut impl Visitor) -> Effects {
    let mut all = Effects::default();
    for statement in block {
        let is_branch = matches!(statement.kind, StmtKind::If { .. });
        let mut effects = Effects {
            reads: false,
            leaves_loop: matches!(statement.kind, StmtKind::Break | StmtKind::Continue),
            returns: matches!(statement.kind, StmtKind::Return(_)),
        };
        let inside = context_inside(statement, cx);
        visitor.statement(statement, cx);
        statement.each_part_mut(|part| match part {
            PartMut::Expr(expr) => {
                effects.reads |= expr.any(&mut |part| visitor.reads(part));
                visitor.expression(expr, cx);
            }
            PartMut::Block(body) => {
                let mut inside = inside.clone().unwrap_or_else(|| cx.clone());
                let inner = self::block(body, &mut inside, visitor);
                effects.add(Effects { leaves_loop: inner.leaves_loop && is_branch, ..inner });
            }
        });
        if effects.reads && !is_branch {
            (cx.control.is_selected, cx.control.is_filtered) = (false, false);
        }
        // What follows a way out runs only if that was not taken.
        if effects.leaves_loop || (effects.returns && (is_branch || !effects.reads)) {
            select(&mut cx.control);
        }
        all.add(effects);
    }
    all
}

fn select(control: &mut Control) {
    (control.is_selected, control.is_filtered) = (true, control.is_repeated);
}

/// The context of a compound statement's blocks.
fn context_inside(statement: &Stmt, cx: &Context) -> Option<Context> {
    let counters = match &statement.kind {
        StmtKind::If { .. } => {
            let mut inside =
                Context { printed_by_every_arm: printed_by_every_arm(statement), ..cx.clone() };
            select(&mut inside.control);
            return Some(inside);
        }
        StmtKind::While { body, step, .. } => stepped_in(body).chain(stepped_in(step)).collect(),
        StmtKind::Repeat { body, .. } => stepped_in(body).collect(),
        StmtKind::ForEach(each) => stepped_in(&each.body).collect(),
        StmtKind::Count(count) => {
            let own = count.counter.root_variable().map(|counter| (counter, rises(count)));
            Vec::from_iter(stepped_in(&count.body).chain(own))
        }
        _ => return None,
    };
    let mut inside = cx.clone();
    inside.counters.extend(counters);
    inside.control.is_counted = match &statement.kind {
        StmtKind::While { step, .. } => !step.is_empty(),
        other => !matches!(other, StmtKind::Repeat { .. }),
    };
    (inside.control.is_repeated, inside.control.is_filtered) = (true, false);
    Some(inside)
}

fn rises(count: &Count) -> bool {
    let number = |expr: &Expr| match expr.as_constant() {
        Some(&Constant::Int(number)) => Some(number),
        _ => None,
    };
    let starts_low =
        number(&count.from).is_some_and(|from| number(&count.to).is_none_or(|to| from <= to));
    starts_low && count.step.as_ref().is_none_or(|step| number(step) == Some(1))
}

/// The variables that every iteration steps by one.
fn stepped_in(body: &Block) -> impl Iterator<Item = (VariableId, bool)> {
    body.iter().filter_map(|statement| match &statement.kind {
        StmtKind::Evaluate(expr) => step(expr),
        _ => None,
    })
}

/// The variable of `V ← V + 1` or `V ← V - 1`, and whether it rises.
pub(super) fn step(store: &Expr) -> Option<(VariableId, bool)> {
    let (target, op, amount) = match &store.kind {
        ExprKind::Update { target, op, value, .. } => (target, op, value),
        ExprKind::Assign { target, value } => match &value.path().last()?.kind {
            ExprKind::Binary { op, left, right }
                if left.root_variable() == target.root_variable() =>
            {
                (target, op, right)
            }
            _ => return None,
        },
        _ => return None,
    };
    let ExprKind::Variable(variable) = target.kind else { return None };
    let is_one = match amount.as_constant()? {
        Constant::Int(amount) => *amount == 1,
        Constant::Real(amount) => *amount == 1.0,
        _ => false,
    };
    (is_one && matches!(op, BinaryOp::Add | BinaryOp::Subtract))
        .then_some((variable, *op == BinaryOp::Add))
}

fn printed_by_every_arm(branch: &Stmt) -> Vec<VariableId> {
    let mut common: Option<HashSet<VariableId>> = None;
    branch.each_part(|part| {
        let Part::Block(arm) = part else { return };
        let mut printed = HashSet::new();
        pseudo_ir::visit::expressions(arm, &mut |expr| {
            if is_print(expr) {
                expr.walk(&mut |part| printed.extend(part.root_variable()));
            }
        });
        common.get_or_insert_with(|| printed.clone()).retain(|variable| printed.contains(variable));
    });
    common.into_iter().flatten().collect()
}

/// Whether an expression's operands go to the output.
pub(super) fn is_print(expr: &Expr) -> bool {
    use Intrinsic::{Input, Print, Write, WriteLine};
    matches!(expr.kind, ExprKind::Intrinsic { intrinsic: Print | Write | WriteLine | Input, .. })
}
