//! Follows each variable through the elaborated program, to find the reads that come before a value.

use std::collections::HashSet;

use pseudo_ir::visit::Part;
use pseudo_ir::{Expr, ExprKind, Owner, Program, Stmt, StmtKind, VariableId};
use pseudo_source::Span;

#[derive(Clone, Default)]
pub(crate) struct Usage {
    /// It may be used before any DECLARE or assignment has given it a value.
    pub(crate) needs_start: bool,
    pub(crate) is_declared_in_loop: bool,
    /// Whether its owner's own statements, outside any block, give it a value.
    pub(crate) is_surely_started: bool,
    /// Whether that happens before the main program first calls a routine.
    is_started_before_calls: bool,
    is_started: bool,
    /// The first read, if no store precedes it in the text, with the outermost loop round it.
    early_read: Option<(Span, Option<Span>)>,
    /// Whether that read is part of the value that is first stored, as in `Sum ← Sum + 1`.
    pub(crate) builds_on_itself: bool,
    is_stored: bool,
    is_stored_in_same_loop: bool,
    is_stored_elsewhere: bool,
}

impl Usage {
    /// A read that no store can precede. With `counts_passes`, one in an earlier pass counts.
    pub(crate) fn unset_read(&self, counts_passes: bool) -> Option<Span> {
        let may_be_set = self.is_stored_elsewhere || (counts_passes && self.is_stored_in_same_loop);
        self.early_read.filter(|_| !may_be_set).map(|(read, _)| read)
    }
}

/// The usage of each variable, in the order of the program's table.
pub(crate) fn analyse(program: &Program) -> Vec<Usage> {
    let mut flow = Flow {
        program,
        usages: vec![Usage::default(); program.variables.len()],
        owner: Owner::Main,
        started: Vec::new(),
        depth: 0,
        outer_loop: None,
        has_called: false,
    };
    program.each_root(|owner, part| {
        flow.owner = owner;
        flow.has_called |= owner != Owner::Main;
        match part {
            Part::Expr(expr) => flow.expression(expr),
            Part::Block(block) => block.iter().for_each(|statement| flow.statement(statement)),
        }
    });
    flow.usages
}

struct Flow<'a> {
    program: &'a Program,
    usages: Vec<Usage>,
    owner: Owner,
    /// The variables that surely have a value here, in the order that they got one.
    started: Vec<VariableId>,
    depth: usize,
    outer_loop: Option<Span>,
    has_called: bool,
}

impl Flow<'_> {
    /// Follows a block that may not run, and gives the variables that it starts if it does.
    fn branch(&mut self, block: &[Stmt]) -> Vec<VariableId> {
        let before = self.started.len();
        self.depth += 1;
        block.iter().for_each(|statement| self.statement(statement));
        self.depth -= 1;
        let started = self.started.split_off(before);
        started.iter().for_each(|variable| self.usages[variable.index()].is_started = false);
        started
    }

    fn statement(&mut self, statement: &Stmt) {
        let outer_loop = self.outer_loop;
        let in_loop = outer_loop.or(Some(statement.span));
        match &statement.kind {
            StmtKind::Declare { variable, start } => {
                self.expression(start);
                self.usages[variable.index()].is_declared_in_loop = outer_loop.is_some();
                self.start(*variable);
            }
            StmtKind::If { arms, otherwise, .. } => {
                let mut in_every_arm = Vec::new();
                for (position, arm) in arms.iter().enumerate() {
                    self.expression(&arm.condition);
                    let started = self.branch(&arm.body);
                    in_every_arm =
                        if position == 0 { started } else { common(in_every_arm, started) };
                }
                let started = self.branch(otherwise);
                common(in_every_arm, started).into_iter().for_each(|variable| self.start(variable));
            }
            StmtKind::Count(count) => {
                [&count.from, &count.to]
                    .into_iter()
                    .chain(&count.step)
                    .for_each(|part| self.expression(part));
                self.assign(&count.counter);
                self.outer_loop = in_loop;
                self.branch(&count.body);
            }
            StmtKind::While { condition, body, .. } => {
                self.outer_loop = in_loop;
                self.expression(condition);
                self.branch(body);
            }
            StmtKind::Repeat { body, until } => {
                self.outer_loop = in_loop;
                let started = self.branch(body);
                if !may_jump(body) {
                    started.into_iter().for_each(|variable| self.start(variable));
                }
                self.expression(until);
            }
            _ => statement.each_part(|part| {
                if let Part::Expr(expr) = part {
                    self.expression(expr);
                }
            }),
        }
        self.outer_loop = outer_loop;
    }

    fn expression(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Variable(variable) => self.read(*variable, expr.span),
            ExprKind::Assign { target, value } => {
                self.expression(value);
                if let ExprKind::Variable(variable) = target.kind {
                    let usage = &mut self.usages[variable.index()];
                    let is_read_here =
                        usage.early_read.is_some_and(|(read, _)| expr.span.contains(read));
                    usage.builds_on_itself |= !usage.is_stored && is_read_here;
                }
                self.assign(target);
            }
            ExprKind::Reference(place) => {
                if let ExprKind::Variable(variable) = place.kind {
                    self.store(variable);
                }
                self.expression(place);
            }
            _ => expr.each_operand(|operand| self.expression(operand)),
        }
        self.has_called |= match expr.kind {
            ExprKind::Call { .. } | ExprKind::CallMethod { .. } => true,
            ExprKind::New { class, .. } => !self.program.classes[class].is_record,
            _ => false,
        };
    }

    fn is_own(&self, variable: VariableId) -> bool {
        self.program.variables[variable].owner == self.owner
    }

    fn assign(&mut self, target: &Expr) {
        let ExprKind::Variable(variable) = target.kind else { return self.expression(target) };
        self.store(variable);
        if self.is_own(variable) {
            self.start(variable);
        }
    }

    fn start(&mut self, variable: VariableId) {
        let usage = &mut self.usages[variable.index()];
        usage.is_surely_started |= self.depth == 0;
        usage.is_started_before_calls |= self.depth == 0 && !self.has_called;
        if !std::mem::replace(&mut usage.is_started, true) {
            self.started.push(variable);
        }
    }

    fn store(&mut self, variable: VariableId) {
        let is_own = self.is_own(variable);
        let usage = &mut self.usages[variable.index()];
        usage.is_stored = true;
        usage.is_stored_elsewhere |= !is_own;
        usage.is_stored_in_same_loop |= usage
            .early_read
            .is_some_and(|(_, its_loop)| its_loop.is_some() && its_loop == self.outer_loop);
    }

    fn read(&mut self, variable: VariableId, span: Span) {
        let is_own = self.is_own(variable);
        let usage = &mut self.usages[variable.index()];
        usage.needs_start |=
            if is_own { !usage.is_started } else { !usage.is_started_before_calls };
        if !usage.is_stored {
            usage.early_read.get_or_insert((span, self.outer_loop));
        }
    }
}

fn common(mut one: Vec<VariableId>, other: Vec<VariableId>) -> Vec<VariableId> {
    let other: HashSet<VariableId> = other.into_iter().collect();
    one.retain(|variable| other.contains(variable));
    one
}

/// Whether a loop's body may be cut short.
fn may_jump(body: &[Stmt]) -> bool {
    body.iter().any(|statement| match &statement.kind {
        StmtKind::Break | StmtKind::Continue => true,
        StmtKind::If { arms, otherwise, .. } => {
            arms.iter().any(|arm| may_jump(&arm.body)) || may_jump(otherwise)
        }
        _ => false,
    })
}
