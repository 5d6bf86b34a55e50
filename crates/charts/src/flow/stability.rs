//! Whether set, test and step tell the truth about a FOR.
//!
//! The loop evaluates its bounds once, and may count by itself. A chart evaluates its test on every
//! iteration, and counts in the variable. They agree only if the loop's body disturbs neither.

use std::collections::HashSet;

use pseudo_analysis::{
    CallGraph, Effects, Numbers, Shapes, Types, Usage, each_place, each_target, loop_target,
    variable_of,
};
use pseudo_ir::visit::{self, Part};
use pseudo_ir::{Count, Effect, Expr, ExprKind, Program, Stmt, VariableId, VariableRole};

pub(super) struct Stability<'a> {
    program: &'a Program,
    types: Types<'a>,
    usage: Usage<'a>,
    pub(super) effects: Effects<'a>,
    /// The variables that are used somewhere outside every loop that counts with them.
    used_outside_loops: HashSet<VariableId>,
}

impl<'a> Stability<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        let (types, usage) = (Types::of(program, Numbers::AsTyped), Usage::of(program));
        let effects = Effects::of(program, CallGraph::of(program, &types), &usage);
        let mut used_outside_loops = HashSet::new();
        program.each_root(|_, part| free_uses(part, &mut Vec::new(), &mut used_outside_loops));
        Stability { program, types, usage, effects, used_outside_loops }
    }

    /// Whether evaluating it twice in a row is the same as evaluating it once.
    pub(super) fn is_repeatable(&self, expr: &Expr) -> bool {
        !expr.any(&mut |it| match it.kind {
            ExprKind::Intrinsic { intrinsic, .. } => intrinsic.effect() != Effect::None,
            ExprKind::Assign { .. } | ExprKind::Update { .. } => true,
            _ => self.effects.calls.is_call(it),
        })
    }

    /// Whether nothing but the loop assigns its counter, and nothing reads it afterwards.
    pub(super) fn is_only_counted(&self, count: &Count) -> bool {
        variable_of(&count.counter).is_some_and(|it| !self.used_outside_loops.contains(&it))
            && !self.may_disturb(&count.body, &count.counter)
    }

    /// Whether a part of a loop's header may have another value after an iteration.
    pub(super) fn may_change(&self, part: &Expr, count: &Count) -> bool {
        !self.is_repeatable(part)
            || self.is_stored_by(&count.counter, part)
            || self.may_disturb(&count.body, part)
    }

    fn may_disturb(&self, body: &[Stmt], value: &Expr) -> bool {
        let mut found = false;
        let mut store = |place: &Expr| found = found || self.is_stored_by(place, value);
        visit::statements(body, &mut |it| {
            loop_target(it).into_iter().for_each(|it| each_place(it, &mut store))
        });
        visit::expressions(body, &mut |expr| match &expr.kind {
            ExprKind::Reference(place) => store(place),
            _ => each_target(expr, &mut store),
        });
        visit::expressions(body, &mut |expr| found = found || self.is_changed_by(expr, value));
        found
    }

    /// Whether a store into a place may change a value.
    fn is_stored_by(&self, place: &Expr, value: &Expr) -> bool {
        let is_alias = |it: VariableId| self.program.variables[it].role == VariableRole::Alias;
        let is_referred_to = |it| self.usage.variable(it).is_referred_to;
        value.any(&mut |read| match (&place.kind, &read.kind) {
            (&ExprKind::Variable(stored), &ExprKind::Variable(read)) => {
                stored == read
                    || (is_alias(stored) && is_referred_to(read))
                    || (is_alias(read) && is_referred_to(stored))
            }
            (ExprKind::Field { name: stored, .. }, ExprKind::Field { name, .. }) => stored == name,
            (ExprKind::Index { .. }, ExprKind::Index { .. }) => true,
            // A new key changes the size of a map.
            (ExprKind::Index { target, .. }, ExprKind::Variable(_)) => {
                [&**target, read].iter().all(|it| self.types.get(it).may_be(Shapes::MAP))
            }
            (ExprKind::Dereference(_), &ExprKind::Variable(read)) => is_referred_to(read),
            (_, ExprKind::Dereference(_)) => true,
            _ => false,
        })
    }

    /// Whether an expression, if it is a call, may change a value.
    fn is_changed_by(&self, call: &Expr, value: &Expr) -> bool {
        let changed = match &call.kind {
            ExprKind::Intrinsic { arguments, .. } => arguments.positional.first(),
            ExprKind::CallMethod { receiver, .. } if !self.effects.calls.is_call(call) => {
                Some(&**receiver)
            }
            _ if self.effects.calls.is_call(call) => None,
            _ => return false,
        };
        let is_aliased = |it| self.usage.variable(it).may_be_aliased;
        let may_be_changed = |read| {
            changed
                .and_then(variable_of)
                .is_none_or(|it| it == read || (is_aliased(it) && is_aliased(read)))
        };
        let changes_container = self.effects.may_change_container(call);
        value.any(&mut |read| {
            variable_of(read).is_some_and(|variable| {
                let is_container = !read.ty.is_number() && !read.ty.is_text();
                let is_looked_into = changes_container && is_container && looks_inside(value);
                (is_looked_into && may_be_changed(variable))
                    || (self.usage.variable(variable).is_stored_elsewhere
                        && self.effects.may_touch(call, variable))
            })
        })
    }
}

/// Whether a value depends on what a container or an object holds.
fn looks_inside(value: &Expr) -> bool {
    use ExprKind::{CallMethod, Field, Index, Intrinsic};
    value.any(&mut |it| {
        matches!(it.kind, CallMethod { .. } | Field { .. } | Index { .. } | Intrinsic { .. })
    })
}

/// Adds the variables that a part uses, but for the counters of the loops around each use.
fn free_uses(part: Part, counters: &mut Vec<VariableId>, found: &mut HashSet<VariableId>) {
    let block = match part {
        Part::Block(block) => block,
        Part::Expr(expr) => {
            let mut note = |it| found.extend(variable_of(it).filter(|it| !counters.contains(it)));
            return expr.walk(&mut note);
        }
    };
    for statement in block {
        let outer = counters.len();
        counters.extend(loop_target(statement).and_then(variable_of));
        statement.each_part(|part| free_uses(part, counters, found));
        counters.truncate(outer);
    }
}
