//! Which declarations need no line, because nothing can read their initial values. Python declares
//! a variable by storing into it, so the first store takes the declaration's place.
//!
//! ```text
//! DECLARE Age, Day : INTEGER
//! INPUT Age                      =>    Age: int = int(input())
//! FOR Day ← 1 TO 7                     for Day in range(1, 8):
//! ```

use std::collections::{HashMap, HashSet};

use pseudo_analysis::control_flow::{Completion, can_complete};
use pseudo_analysis::definite_assignment::Assigned;
use pseudo_analysis::each_place;
use pseudo_ir::visit::Part;
use pseudo_ir::{Expr, ExprId, ExprKind, Owner, Program, Stmt, StmtKind, VariableId, VariableRole};
use pseudo_source::Span;

use super::order::keeps_default;
use super::{Facts, is_inert};

/// Every call is checked against each global that routines share, so only so many are followed.
const MOST_SHARED: usize = 64;

#[derive(Default)]
pub(crate) struct Declarations {
    /// For each variable whose initial value is dead.
    first_stores: HashMap<VariableId, Store>,
}

#[derive(Clone, Copy)]
pub(crate) struct Store {
    pub target: ExprId,
    pub statement: Span,
}

impl Declarations {
    pub(super) fn of(program: &Program, facts: &Facts) -> Declarations {
        let (candidates, shared) = candidates(program, facts);
        let mut walk = Walk {
            program,
            facts,
            candidates,
            shared,
            first_stores: HashMap::new(),
            assigned: Assigned::new(program.variables.len()),
            owner: Owner::Main,
            span: Span::default(),
            depth: 0,
        };
        program.each_root(|owner, part| {
            walk.owner = owner;
            walk.optional(|walk| walk.part(part));
        });
        let Walk { candidates, mut first_stores, .. } = walk;
        first_stores.retain(|variable, _| candidates.contains(variable));
        Declarations { first_stores }
    }

    /// The store that takes the place of the variable's declaration, if one does.
    pub(crate) fn first_store(&self, variable: VariableId) -> Option<Store> {
        self.first_stores.get(&variable).copied()
    }

    /// The variable, if this statement is a declaration that needs no line.
    pub(crate) fn dropped_by(&self, statement: &Stmt) -> Option<VariableId> {
        let StmtKind::Declare { variable, .. } = statement.kind else { return None };
        self.first_store(variable).map(|_| variable)
    }
}

/// The declared variables whose every read the walk will see, and the shared ones among them.
fn candidates(program: &Program, facts: &Facts) -> (HashSet<VariableId>, Vec<VariableId>) {
    // Printing an object, or reaching a definition, may run code with no call to show for it.
    let sees_all_calls = program.classes.values().all(|class| class.is_record)
        && !program.functions.ids().any(|function| keeps_default(program, function));
    let (mut candidates, mut shared, mut with_effects) = (HashSet::new(), Vec::new(), Vec::new());
    program.each_statement(|_, statement| {
        let StmtKind::Declare { variable: id, initial_value } = &statement.kind else { return };
        let (variable, uses) = (&program.variables[*id], facts.usage.variable(*id));
        let can_follow = !uses.is_shared
            || variable.owner == Owner::Main && sees_all_calls && shared.len() < MOST_SHARED;
        if !is_inert(program, initial_value) {
            with_effects.push(*id);
        } else if can_follow
            && matches!(variable.role, VariableRole::Plain | VariableRole::Scoped)
            && !uses.is_parameter
            && candidates.insert(*id)
            && uses.is_shared
        {
            shared.push(*id);
        }
    });
    with_effects.iter().for_each(|id| _ = candidates.remove(id));
    (candidates, shared)
}

/// Definite assignment, in which a declaration does not count as an assignment.
struct Walk<'a, 'p> {
    program: &'a Program,
    facts: &'a Facts<'p>,
    /// The variables whose initial values nothing so far may read.
    candidates: HashSet<VariableId>,
    shared: Vec<VariableId>,
    first_stores: HashMap<VariableId, Store>,
    assigned: Assigned,
    owner: Owner,
    /// The statement being walked.
    span: Span,
    /// How many blocks are open.
    depth: usize,
}

impl Walk<'_, '_> {
    fn part(&mut self, part: Part) {
        match part {
            Part::Expr(expr) => self.expression(expr),
            Part::Block(block) => self.block(block),
        }
    }

    fn block(&mut self, block: &[Stmt]) {
        self.depth += 1;
        block.iter().for_each(|statement| self.statement(statement));
        self.depth -= 1;
    }

    /// Follows code that may not run, or not to its end.
    fn optional(&mut self, follow: impl FnOnce(&mut Self)) {
        let before = self.assigned.checkpoint();
        follow(self);
        self.assigned.rewind(before);
    }

    fn statement(&mut self, statement: &Stmt) {
        let outer = std::mem::replace(&mut self.span, statement.span);
        match &statement.kind {
            StmtKind::Declare { variable, initial_value } => {
                self.expression(initial_value);
                // It wipes out a store that later reads would otherwise count on.
                let is_reset = self.assigned.contains(*variable);
                // A pointer that is left from an earlier iteration may read it.
                let may_be_watched = self.depth > 1 && self.facts.references.needs_box(*variable);
                if is_reset || may_be_watched {
                    self.candidates.remove(variable);
                }
            }
            StmtKind::If { arms, otherwise, .. } => {
                let mut join = self.assigned.fork();
                for arm in arms {
                    self.expression(&arm.condition);
                    self.block(&arm.body);
                    self.assigned.end_branch(&mut join, can_complete(&arm.body));
                }
                self.block(otherwise);
                self.assigned.end_branch(&mut join, can_complete(otherwise));
                join.assigned().into_iter().for_each(|it| _ = self.assigned.insert(it));
            }
            StmtKind::While { condition, body, step, .. } => {
                self.expression(condition);
                self.optional(|walk| walk.block(body));
                self.optional(|walk| walk.block(step));
            }
            StmtKind::Repeat { body, until } if Completion::of_block(body).jumps() => {
                self.optional(|walk| walk.block(body));
                self.optional(|walk| walk.expression(until));
            }
            StmtKind::Repeat { body, until } => {
                self.block(body);
                self.expression(until);
            }
            StmtKind::Count(count) => {
                let header = [&count.from, &count.to].into_iter().chain(&count.step);
                header.for_each(|part| self.expression(part));
                if self.facts.loops.needs_while(statement, count) {
                    self.store(&count.counter);
                }
                self.iteration(&count.counter, &count.body);
            }
            StmtKind::ForEach(each) => {
                [&each.source].into_iter().chain(&each.step).for_each(|it| self.expression(it));
                self.iteration(&each.target, &each.body);
            }
            _ => statement.each_part(|part| self.part(part)),
        }
        self.span = outer;
    }

    /// A `for` that makes no iteration leaves its target unset.
    fn iteration(&mut self, target: &Expr, body: &[Stmt]) {
        self.optional(|walk| {
            walk.store(target);
            walk.block(body);
        });
    }

    fn expression(&mut self, expr: &Expr) {
        use ExprKind::*;
        match &expr.kind {
            Variable(variable) => self.read(*variable),
            Assign { target, value } => {
                self.expression(value);
                self.store(target);
            }
            Overwrite { target, value } if self.facts.can_rebind(self.program, target) => {
                self.expression(value);
                self.store(target);
            }
            Logical { .. } | Conditional { .. } | Comparisons { .. } | Once { .. } | Array(_) => {
                expr.each_operand(|operand| self.optional(|walk| walk.expression(operand)))
            }
            _ => expr.each_operand(|operand| self.expression(operand)),
        }
        if self.facts.effects.calls.is_call(expr) {
            for at in 0..self.shared.len() {
                if self.facts.effects.may_touch(expr, self.shared[at]) {
                    self.read(self.shared[at]);
                }
            }
        }
    }

    /// A routine's use of a global is accounted for where the main program calls it.
    fn is_own(&self, variable: VariableId) -> bool {
        self.program.variables[variable].owner == self.owner
    }

    fn read(&mut self, variable: VariableId) {
        if self.is_own(variable) && !self.assigned.contains(variable) {
            self.candidates.remove(&variable);
        }
    }

    fn store(&mut self, target: &Expr) {
        each_place(target, &mut |place| match place.kind {
            ExprKind::Variable(variable) if self.is_own(variable) => {
                self.assigned.insert(variable);
                let store = Store { target: place.id, statement: self.span };
                self.first_stores.entry(variable).or_insert(store);
            }
            _ => self.expression(place),
        });
    }
}
