//! Follows each variable through a program, to find the reads that may come before a value.
//!
//! It knows assignments, references and counting loops, which is all that a language whose
//! variables have implicit initial values elaborates to. Any other store counts as a read.

use pseudo_ir::visit::Part;
use pseudo_ir::{Expr, ExprKind, LogicalOp, Owner, Program, Stmt, StmtKind, VariableId};
use pseudo_source::Span;

use crate::control_flow::Completion;
use crate::definite_assignment::Assigned;

#[derive(Clone, Default)]
pub struct FirstUse {
    /// It may be used before any declaration or assignment has given it a value.
    pub needs_initial_value: bool,
    pub is_declared_in_loop: bool,
    /// Whether its owner's own statements, outside any block, give it a value.
    pub is_assigned_at_top_level: bool,
    /// Whether that happens before the main program first calls a routine.
    is_assigned_before_calls: bool,
    /// The first read, if no store precedes it in the text, with the outermost loop round it.
    early_read: Option<(Span, Option<Span>)>,
    /// Whether that read is in a branch, or is an operand of OR, so that it may not matter.
    pub is_guarded: bool,
    /// Whether that read is part of the value that is first stored, as in `Sum ← Sum + 1`.
    pub builds_on_itself: bool,
    is_stored: bool,
    is_stored_in_same_loop: bool,
    is_stored_elsewhere: bool,
}

impl FirstUse {
    /// A read that no store can precede. With `counts_iterations`, one in an earlier iteration counts.
    pub fn unset_read(&self, counts_iterations: bool) -> Option<Span> {
        let may_be_set =
            self.is_stored_elsewhere || (counts_iterations && self.is_stored_in_same_loop);
        self.early_read.filter(|_| !may_be_set).map(|(read, _)| read)
    }
}

/// The first use of each variable, in the order of the program's table.
pub fn analyse(program: &Program) -> Vec<FirstUse> {
    let mut walk = Walk {
        program,
        uses: vec![FirstUse::default(); program.variables.len()],
        owner: Owner::Main,
        assigned: Assigned::new(program.variables.len()),
        is_guarded: false,
        depth: 0,
        outer_loop: None,
        has_called: false,
    };
    program.each_root(|owner, part| {
        walk.owner = owner;
        walk.has_called |= owner != Owner::Main;
        match part {
            Part::Expr(expr) => walk.expression(expr),
            Part::Block(block) => block.iter().for_each(|statement| walk.statement(statement)),
        }
    });
    walk.uses
}

struct Walk<'a> {
    program: &'a Program,
    uses: Vec<FirstUse>,
    owner: Owner,
    assigned: Assigned,
    is_guarded: bool,
    depth: usize,
    outer_loop: Option<Span>,
    has_called: bool,
}

impl Walk<'_> {
    fn block(&mut self, block: &[Stmt]) {
        self.depth += 1;
        block.iter().for_each(|statement| self.statement(statement));
        self.depth -= 1;
    }

    /// Follows a block that may not run, or not to its end.
    fn optional_block(&mut self, block: &[Stmt]) {
        let before = self.assigned.checkpoint();
        self.block(block);
        self.assigned.rewind(before);
    }

    fn statement(&mut self, statement: &Stmt) {
        let outer_loop = self.outer_loop;
        let in_loop = outer_loop.or(Some(statement.span));
        match &statement.kind {
            StmtKind::Declare { variable, initial_value } => {
                self.expression(initial_value);
                self.uses[variable.index()].is_declared_in_loop = outer_loop.is_some();
                self.initialise(*variable);
            }
            StmtKind::If { arms, otherwise, .. } => {
                let (mut join, was_guarded) = (self.assigned.fork(), self.is_guarded);
                for arm in arms {
                    self.expression(&arm.condition);
                    self.is_guarded = true;
                    self.block(&arm.body);
                    self.assigned.end_branch(&mut join, true);
                }
                self.block(otherwise);
                self.assigned.end_branch(&mut join, true);
                self.is_guarded = was_guarded;
                join.assigned().into_iter().for_each(|variable| self.initialise(variable));
            }
            StmtKind::Count(count) => {
                [&count.from, &count.to]
                    .into_iter()
                    .chain(&count.step)
                    .for_each(|part| self.expression(part));
                self.assign(&count.counter);
                self.outer_loop = in_loop;
                self.optional_block(&count.body);
            }
            StmtKind::While { condition, body, .. } => {
                self.outer_loop = in_loop;
                self.expression(condition);
                self.optional_block(body);
            }
            StmtKind::Repeat { body, until } => {
                self.outer_loop = in_loop;
                let before = self.assigned.checkpoint();
                self.block(body);
                let assigned = self.assigned.rewind(before);
                if !Completion::of_block(body).jumps() {
                    assigned.into_iter().for_each(|variable| self.initialise(variable));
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
                    let first_use = &mut self.uses[variable.index()];
                    let is_read_here =
                        first_use.early_read.is_some_and(|(read, _)| expr.span.contains(read));
                    first_use.builds_on_itself |= !first_use.is_stored && is_read_here;
                }
                self.assign(target);
            }
            ExprKind::Logical { op: LogicalOp::Or, .. } => {
                let was_guarded = std::mem::replace(&mut self.is_guarded, true);
                expr.each_operand(|operand| self.expression(operand));
                self.is_guarded = was_guarded;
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
            self.initialise(variable);
        }
    }

    fn initialise(&mut self, variable: VariableId) {
        let first_use = &mut self.uses[variable.index()];
        first_use.is_assigned_at_top_level |= self.depth == 0;
        first_use.is_assigned_before_calls |= self.depth == 0 && !self.has_called;
        self.assigned.insert(variable);
    }

    fn store(&mut self, variable: VariableId) {
        let is_own = self.is_own(variable);
        let first_use = &mut self.uses[variable.index()];
        first_use.is_stored = true;
        first_use.is_stored_elsewhere |= !is_own;
        first_use.is_stored_in_same_loop |= first_use
            .early_read
            .is_some_and(|(_, its_loop)| its_loop.is_some() && its_loop == self.outer_loop);
    }

    fn read(&mut self, variable: VariableId, span: Span) {
        let is_own = self.is_own(variable);
        let first_use = &mut self.uses[variable.index()];
        first_use.needs_initial_value |= if is_own {
            !self.assigned.contains(variable)
        } else {
            !first_use.is_assigned_before_calls
        };
        if !first_use.is_stored && first_use.early_read.is_none() {
            first_use.early_read = Some((span, self.outer_loop));
            first_use.is_guarded = self.is_guarded;
        }
    }
}
