//! Indexes that will be out of range, and loops that will count the wrong way.
//!
//! Both follow from the ranges of loop counters. A branch may keep an index in range, so nothing
//! is known about a counter inside one.

use pseudo_analysis::constants::{self, without_casts};
use pseudo_analysis::control_flow::{Completion, loop_body};
use pseudo_analysis::ranges::{self, Endpoint, Range, Symbol};
use pseudo_ir::visit::Part;
use pseudo_ir::{
    Count, Direction, Expr, ExprKind, Indexes, Intrinsic, Owner, Stmt, StmtKind, Type, VariableId,
};
use pseudo_source::{Code, Diagnostic, Span};

use crate::linter::{Linter, mention, walk_guarded};
use crate::loops::Loop;

#[derive(Clone, Copy)]
struct Counter {
    variable: VariableId,
    range: Range,
    header: Span,
}

struct Walk<'c, 'a> {
    cx: &'c Linter<'a>,
    owner: Owner,
}

/// What is known at a point: each counter that is sure to take its whole range there. It is `None`
/// in a branch that no loop has been entered in.
type Known<'k> = Option<&'k [Counter]>;

pub(crate) fn check<'a>(cx: &Linter<'a>, owner: Owner, body: &'a [Stmt]) {
    Walk { cx, owner }.block(body, Some(&[]));
}

impl<'a> Walk<'_, 'a> {
    fn block(&self, block: &'a [Stmt], mut known: Known<'_>) {
        for (position, statement) in block.iter().enumerate() {
            let inside = loop_body(statement)
                .and_then(|body| self.enter(&block[..position], statement, body, known));
            let is_repeat = matches!(statement.kind, StmtKind::Repeat { .. });
            let mut is_first = true;
            statement.each_part(|part| match (part, &statement.kind) {
                (Part::Block(step), StmtKind::While { step: it, .. }) if std::ptr::eq(step, it) => {
                }
                (Part::Block(inner), _) => self.block(inner, inside.as_deref()),
                (Part::Expr(expr), kind) => {
                    let is_header = matches!(kind, StmtKind::Count(_));
                    let is_certain = (std::mem::take(&mut is_first) || is_header) && !is_repeat;
                    self.expression(expr, known.filter(|_| is_certain));
                }
            });
            let completion = Completion::of(statement);
            known = known.filter(|_| !completion.exits() && !completion.continues);
        }
    }

    /// What is known inside a loop.
    fn enter(
        &self,
        before: &'a [Stmt],
        statement: &'a Stmt,
        body: &'a [Stmt],
        known: Known<'_>,
    ) -> Option<Vec<Counter>> {
        let cx = self.cx;
        let it = Loop::new(cx, before, statement, body);
        let induction = it.induction.filter(|induction| !induction.is_empty(cx.program))?;
        if let StmtKind::Count(count) = &statement.kind {
            self.check_direction(statement.span, count, known);
        }
        let own_steps = usize::from(!matches!(statement.kind, StmtKind::Count(_)));
        let stores = it.accesses.of(induction.counter).map_or(0, |tally| tally.stores);
        let bounds = [induction.from, induction.to];
        let is_moved = |part: &Expr| match &part.kind {
            ExprKind::Intrinsic { intrinsic: Intrinsic::Length, arguments } => (arguments.values())
                .any(|container| {
                    ranges::variable(container).is_none_or(|id| cx.may_resize(&it.accesses, id))
                }),
            ExprKind::Variable(id) => cx.may_assign(&it.accesses, *id),
            _ => false,
        };
        if stores != own_steps
            || cx.may_assign_unseen(&it.accesses, induction.counter)
            || bounds.iter().any(|bound| bound.any(&mut |part| is_moved(part)))
        {
            return None;
        }
        let range = induction.range(cx.program, &|id| self.value(id, known));
        // A loop whose bounds vary may not run, so it guards its body as a branch does.
        let is_fixed = |bound: &&Expr| self.range(bound, Some(&[])).low.is_some();
        let outer = known.filter(|_| bounds.iter().all(is_fixed)).unwrap_or_default();
        let counter = Counter { variable: induction.counter, range, header: statement.span };
        Some(
            outer
                .iter()
                .copied()
                .filter(|it| it.variable != counter.variable)
                .chain([counter])
                .collect(),
        )
    }

    fn value(&self, id: VariableId, known: Known<'_>) -> Range {
        let Some(counters) = known else { return Range::default() };
        if let Some(counter) = counters.iter().find(|counter| counter.variable == id) {
            return counter.range;
        }
        let (cx, uses) = (self.cx, self.cx.uses(id));
        let value = cx.sole_value(id).filter(|_| cx.program.variables[id].owner == self.owner);
        if value.is_none() && !(uses.is_parameter && uses.stores == 0) {
            return Range::default();
        }
        let is_invariant = |id| cx.uses(id).stores == usize::from(!cx.uses(id).is_parameter);
        let is_length_kept = |part: &Expr| match part.kind {
            ExprKind::Variable(id) => {
                is_invariant(id)
                    && cx
                        .accesses(self.owner)
                        .is_some_and(|it| !it.resized.contains(&id) && !it.calls)
            }
            _ => true,
        };
        let range = value
            .filter(|value| !value.any(&mut |part| !is_length_kept(part)))
            .map(|value| ranges::of(cx.program, value, &|_| Range::default()));
        range
            .filter(|it| it.low.is_some())
            .unwrap_or(Range::exactly(Endpoint::symbol(Symbol::Value(id))))
    }

    fn range(&self, expr: &Expr, known: Known<'_>) -> Range {
        ranges::of(self.cx.program, expr, &|id| self.value(id, known))
    }

    fn expression(&self, expr: &Expr, known: Known<'_>) {
        let mut stored = None;
        walk_guarded(expr, true, &mut |part, is_certain| {
            let known = known.filter(|_| is_certain);
            match &part.kind {
                ExprKind::Assign { target, .. } => stored = Some(target.span),
                ExprKind::Index { target, indexes } => {
                    for (dimension, index) in indexes.iter().enumerate() {
                        let ends = self.ends(target, dimension, stored == Some(part.span));
                        self.check_index(target, index, ends, known);
                    }
                }
                ExprKind::Intrinsic { intrinsic: Intrinsic::Substring, arguments } => {
                    if let [text, start, count] = &arguments.positional[..]
                        && constants::whole_number(self.cx.program, count).is_some_and(|it| it > 0)
                    {
                        let ends = Range { low: Some(Endpoint::number(1)), high: length(text) };
                        self.check_index(text, start, ends, known);
                    }
                }
                _ => {}
            }
        });
    }

    /// The first and last valid indexes.
    fn ends(&self, container: &Expr, dimension: usize, is_store: bool) -> Range {
        let cx = self.cx;
        let is_sequence = match &without_casts(container).ty {
            Type::Array(array) => match array.dimensions.get(dimension) {
                Some(Some(bounds)) => {
                    let [low, high] = [bounds.low, bounds.high].map(Endpoint::number).map(Some);
                    return Range { low, high };
                }
                _ => array.dimensions.len() < 2 && !cx.sets_lengths,
            },
            Type::List | Type::Vector | Type::Tuple => true,
            Type::Text => !is_store,
            Type::Any => !cx.has_maps && !cx.sets_lengths && !is_store,
            _ => false,
        };
        if !is_sequence || !cx.setting.arrays_start_at_zero {
            return Range::default();
        }
        let wraps = cx.program.conventions.indexes == Indexes::FromEitherEnd;
        let low = (!wraps).then_some(Endpoint::number(0));
        Range { low, high: length(container).and_then(|length| length.shifted(-1)) }
    }

    fn check_index(&self, container: &Expr, index: &Expr, ends: Range, known: Known<'_>) {
        let (cx, range) = (self.cx, self.range(index, known));
        let size =
            ends.high.and_then(Endpoint::as_number).zip(ends.low.and_then(Endpoint::as_number));
        let beyond = |one: Option<Endpoint>, other: Option<Endpoint>| {
            one?.above(other?).filter(|&by| by > 0)
        };
        let past_length = || {
            let size =
                size.filter(|_| !cx.sets_lengths).map(|(high, low)| high.checked_sub(low))??;
            let over = range.high?.above(length(container)?)?;
            Endpoint::number(size.checked_add(over)?).shifted(1)
        };
        let high = past_length().or(range.high);
        let (reached, side) = match (beyond(ends.low, range.low), beyond(high, ends.high)) {
            (Some(_), _) => (range.low, "before the start"),
            (_, Some(_)) => (high, "past the end"),
            _ => return,
        };
        let (name, written) = (cx.quote(container.span), cx.quote(index.span));
        let message = format!("`{written}` goes {side} of `{name}`");
        let mut lint = Diagnostic::warning(Code::IndexOutOfRange, index.span, message);
        let mut counters = known.unwrap_or_default().iter();
        if let Some(counter) = counters.rfind(|it| mention(index, it.variable).is_some()) {
            lint = lint
                .also(counter.header, format!("this loop sets `{}`", cx.name(counter.variable)));
            if let Some(value) = reached.and_then(Endpoint::as_number) {
                lint = lint.label(format!("it reaches {value}"));
            }
        }
        let first = ends.low.and_then(Endpoint::as_number).unwrap_or(0);
        cx.report(lint.help(match (size, first) {
            (Some((high, low)), _) => format!("Its indexes run from {low} to {high}."),
            (_, 0) => "Its positions run from 0 to one less than its length.".into(),
            _ => format!("Its positions run from {first} to its length."),
        }));
    }

    /// A loop that takes its direction from its bounds, and whose start is sure to pass its end.
    fn check_direction(&self, header: Span, count: &Count, known: Known<'_>) {
        let (from, to) = (self.range(&count.from, known), self.range(&count.to, known));
        let is_one_fixed = from.low == from.high || to.low == to.high;
        let overshoot = || from.high?.above(to.low?);
        let says_down = count
            .step
            .iter()
            .any(|step| constants::whole_number(self.cx.program, step).is_none_or(|step| step < 0));
        // With a start that is always above the end, it was meant to fall.
        let may_rise = from.low != from.high || to.low != to.high;
        if count.rule.direction == Direction::MeantToRise
            && is_one_fixed
            && may_rise
            && !says_down
            && overshoot().is_some_and(|by| by > 0)
        {
            let (from, to) = (self.cx.quote(count.from.span), self.cx.quote(count.to.span));
            let lint = Diagnostic::warning(Code::FallingLoop, header, "This loop will count down")
                .label(format!("on one pass of the loop around it, `{from}` is above `{to}`"))
                .help(format!("To skip it then, put it inside a test that `{from} < {to}`."));
            self.cx.report(lint);
        }
    }
}

fn length(container: &Expr) -> Option<Endpoint> {
    ranges::variable(container).map(|id| Endpoint::symbol(Symbol::Length(id)))
}
