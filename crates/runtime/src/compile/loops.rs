//! Loops. Each tests at its bottom, so an iteration costs one jump. `while c: body` becomes:
//!
//! ```text
//! jump test; top: body; test: if c jump top
//! ```

use pseudo_ir::visit::Part;
use pseudo_ir::{Block, Constant, Count, Direction, Expr, ExprKind, ForEach, Stmt, StmtKind};

use super::emit::{Compiler, Label, Loop};
use super::expression::is_same_constant;
use crate::bytecode::{Group, Instruction, Reg, Storage, Window};

/// Each takes a register, and a load whenever the loop is entered.
const MOST_HOISTED: usize = 16;

impl Compiler<'_> {
    pub(super) fn leave_loop(&mut self) {
        self.jump_in_loop(|innermost| innermost.exit);
    }

    pub(super) fn next_iteration(&mut self) {
        self.jump_in_loop(|innermost| innermost.next);
    }

    fn jump_in_loop(&mut self, target: impl Fn(&Loop) -> Label) {
        if let Some(innermost) = self.frame.loops.last_mut() {
            innermost.has_jumps = true;
            let target = target(innermost);
            self.jump(target);
        }
    }

    /// Compiles a loop, giving it the labels of its body and of its exit.
    fn in_loop(&mut self, statement: &Stmt, compile: impl FnOnce(&mut Self, Label, Label)) {
        let already_hoisted = self.frame.hoisted.len();
        statement.each_part(|part| match (part, &statement.kind) {
            (Part::Expr(_), StmtKind::Count(_) | StmtKind::ForEach(_)) => {}
            _ => self.hoist_constants(part, already_hoisted + MOST_HOISTED),
        });
        let (body, next, exit) = (self.label(), self.label(), self.label());
        self.frame.loops.push(Loop { next, exit, has_jumps: false });
        compile(self, body, exit);
        self.frame.loops.pop();
        self.frame.hoisted.truncate(already_hoisted);
    }

    /// Compiles a body, up to where its next iteration is prepared. Returns whether it has no jumps.
    fn iteration(&mut self, body: &Block) -> bool {
        self.block(body);
        let Some(&Loop { next, has_jumps, .. }) = self.frame.loops.last() else { return false };
        self.bind(next);
        !has_jumps
    }

    /// Hoists the constants that this loop's own instructions need in registers. So
    /// `loop { r = 0.5; x = x * r }` becomes `r = 0.5; loop { x = x * r }`.
    fn hoist_constants(&mut self, part: Part<'_>, most: usize) {
        match part {
            Part::Block(block) => {
                let is_loop = |it: &&Stmt| {
                    matches!(
                        it.kind,
                        StmtKind::While { .. }
                            | StmtKind::Repeat { .. }
                            | StmtKind::Count(_)
                            | StmtKind::ForEach(_)
                    )
                };
                block
                    .iter()
                    .filter(|it| !is_loop(it))
                    .for_each(|it| it.each_part(|part| self.hoist_constants(part, most)));
            }
            Part::Expr(expr) => expr.walk(&mut |expr| match &expr.kind {
                ExprKind::Binary { op, left, right } => {
                    self.hoist(left, most);
                    if self.immediate(*op, left, right).is_none() {
                        self.hoist(right, most);
                    }
                }
                ExprKind::Update { target, op, value, .. }
                    if self.immediate(*op, target, value).is_none() =>
                {
                    self.hoist(value, most)
                }
                ExprKind::Assign { target, value }
                    if !matches!(target.kind, ExprKind::Variable(_)) =>
                {
                    self.hoist(value, most)
                }
                ExprKind::Index { indexes, .. } => {
                    indexes.iter().for_each(|index| self.hoist(index, most))
                }
                _ => {}
            }),
        }
    }

    fn hoist(&mut self, expr: &Expr, most: usize) {
        if let Some(constant) = self.constant(expr.unwidened())
            && self.frame.hoisted.len() < most
            && !self.frame.hoisted.iter().any(|(hoisted, _)| is_same_constant(hoisted, &constant))
        {
            let register = self.temporary();
            self.load_constant(register, &constant);
            self.frame.hoisted.push((constant, register));
        }
    }

    pub(super) fn while_loop(
        &mut self,
        statement: &Stmt,
        condition: &Expr,
        body: &Block,
        step: &Block,
    ) {
        self.in_loop(statement, |compiler, top, exit| {
            let test = compiler.label();
            compiler.jump(test);
            compiler.bind(top);
            compiler.observe_iteration();
            compiler.maybe(|compiler| compiler.iteration(body));
            compiler.maybe(|compiler| compiler.block(step));
            compiler.bind(test);
            compiler.observe_statement(statement.span);
            compiler.branch(condition, true, top);
            compiler.bind(exit);
        });
    }

    pub(super) fn repeat_loop(&mut self, statement: &Stmt, body: &Block, until: &Expr) {
        self.in_loop(statement, |compiler, top, exit| {
            compiler.emit(Instruction::Step {});
            compiler.bind(top);
            compiler.observe_iteration();
            let before = compiler.assigned.checkpoint();
            let has_no_jumps = compiler.iteration(body);
            if !has_no_jumps {
                compiler.assigned.rewind(before);
            }
            compiler.observe_statement(until.span);
            compiler.maybe(|compiler| compiler.branch(until, false, top));
            compiler.bind(exit);
        });
    }

    pub(super) fn count_loop(&mut self, statement: &Stmt, count: &Count) {
        self.observe_statement(statement.span);
        let state = Group::<5>(self.temporaries(5).first);
        let [current, last, step, ..] = state.all();
        self.evaluate(&count.from, current);
        self.evaluate(&count.to, last);
        self.evaluate_or_clear(count.step.as_ref(), step);
        let header = || [&count.from, &count.to].into_iter().chain(&count.step);
        let counter = self.register_for_target(&count.counter);
        let follows = count.rule.follows_counter;
        let goes_up = count.rule.direction == Direction::OfStep
            && count.step.as_ref().is_none_or(|it| self.constant(it) == Some(Constant::Int(1)));

        self.in_loop(statement, |compiler, body, exit| {
            let (empty, done) = (compiler.label(), compiler.label());
            let start =
                Instruction::StartCount { rule: count.rule.into(), state, empty: empty.into() };
            compiler.emit_at(start, statement.span, header());
            compiler.copy(counter, current);
            compiler.bind(body);
            compiler.observe_iteration();
            compiler.maybe(|compiler| {
                compiler.store_into(&count.counter, counter);
                compiler.iteration(&count.body);
                compiler.observe_statement(statement.span);
                if follows {
                    compiler.evaluate(&count.counter, counter);
                }
            });
            let body = body.into();
            let next = match (follows, goes_up) {
                (true, true) => Instruction::NextFollowingUp { counter, state, body },
                (true, false) => Instruction::NextFollowing { counter, state, body },
                (false, _) => Instruction::NextCounting { counter, state, body },
            };
            compiler.emit_at(next, statement.span, [&count.counter]);
            if follows {
                compiler.jump(done);
                compiler.bind(empty);
                compiler.copy(counter, current);
                compiler.bind(done);
                // The value past the end is not an iteration, so a trace leaves it out.
                let place = compiler.place(&count.counter, &[]);
                compiler.store_quietly(&place, counter);
                compiler.observe_cell(&place, Some(crate::Access::Written));
            } else {
                compiler.bind(empty);
            }
            compiler.bind(exit);
        });
    }

    pub(super) fn for_each_loop(&mut self, statement: &Stmt, each: &ForEach) {
        self.observe_statement(statement.span);
        let state = Group::<4>(self.temporaries(4).first);
        let [source, step, ..] = state.all();
        self.evaluate(&each.source, source);
        self.evaluate_or_clear(each.step.as_ref(), step);
        let header = || [&each.source].into_iter().chain(&each.step);
        self.emit_at(Instruction::StartWalk { state }, statement.span, header());
        let item = self.register_for_target(&each.target);

        self.in_loop(statement, |compiler, body, exit| {
            let take = compiler.label();
            compiler.jump(take);
            compiler.bind(body);
            compiler.observe_iteration();
            compiler.maybe(|compiler| {
                compiler.store_into(&each.target, item);
                compiler.iteration(&each.body);
            });
            compiler.observe_statement(statement.span);
            compiler.bind(take);
            compiler.emit_at(
                Instruction::NextItem { item, state, body: body.into() },
                statement.span,
                header(),
            );
            compiler.bind(exit);
        });
    }

    fn evaluate_or_clear(&mut self, expr: Option<&Expr>, to: Reg) {
        match expr {
            Some(expr) => self.evaluate(expr, to),
            None => self.emit(Instruction::Clear { registers: Window { first: to, count: 1 } }),
        }
    }

    /// The target's own register or, if it has none, one to stand in for it.
    fn register_for_target(&mut self, target: &Expr) -> Reg {
        match target.kind {
            ExprKind::Variable(variable)
                if let Storage::Register(register) = self.storage(variable) =>
            {
                register
            }
            _ => self.temporary(),
        }
    }
}
