//! What loops and constant indexes tell of an array's bounds, by interval arithmetic.

use pseudo_frontend::constants;
use pseudo_ir::{BinaryOp, Constant, Count, Expr, ExprKind, LogicalOp, VariableId};

use super::intervals::{Interval, Limit};
use super::leftovers::Leftover;
use super::types::{Reach, Term};
use super::uses::Uses;

impl Uses<'_> {
    /// A constant whole number, which in some dialects is a real.
    pub(super) fn integer(&self, expr: &Expr) -> Option<i64> {
        match constants::value(self.program, expr)? {
            Constant::Int(whole) => Some(whole),
            Constant::Real(real)
                if self.frontend.drafting.has_only_reals && real.fract() == 0.0 =>
            {
                Some(real as i64)
            }
            _ => None,
        }
    }

    pub(super) fn reach(&mut self, index: &Expr, term: Term) -> Reach {
        if let constant @ Some(_) = self.integer(index) {
            return Reach { low: constant, highest_constant: constant, ..Reach::default() };
        }
        let Interval { low, high } = self.interval(index, false);
        Reach {
            low,
            high: high.and_then(Limit::number),
            named: high.filter(|it| it.name.is_some()),
            highest_constant: None,
            unknown: high.is_none().then_some(term),
        }
    }

    /// In a loop's header, an undeclared name is a limit, and a variable has its latest constant.
    fn interval(&self, expr: &Expr, in_header: bool) -> Interval {
        if let Some(constant) = self.integer(expr) {
            return Interval::exactly(constant);
        }
        if let Some((op, left, right)) = self.operation(expr) {
            let (left, right) = (self.interval(left, in_header), self.interval(right, in_header));
            let most = right.high.and_then(Limit::number);
            let (lows, highs) = (left.low.zip(right.low), left.high.zip(most));
            let (low, high) = match op {
                BinaryOp::Add => (
                    lows.map(|(one, other)| one.saturating_add(other)),
                    highs.map(|(one, other)| one.plus(other)),
                ),
                BinaryOp::Subtract => (
                    left.low.zip(most).map(|(one, other)| one.saturating_sub(other)),
                    left.high.zip(right.low).map(|(one, other)| one.plus(other.saturating_neg())),
                ),
                _ => (None, None),
            };
            return Interval { low, high };
        }
        match &expr.kind {
            ExprKind::Cast { value, .. } => self.interval(value, in_header),
            ExprKind::Variable(id) => match self.counters.iter().rfind(|it| it.0 == *id) {
                Some(&(_, interval)) => interval,
                None if in_header => self.latest(*id).map(Interval::exactly).unwrap_or_default(),
                None => Interval::default(),
            },
            _ if in_header && let Some(Leftover::Name(name)) = self.leftovers.read(expr) => {
                let name = self.names.position(name.text, false);
                Interval { low: None, high: name.map(|_| Limit { offset: 0, name }) }
            }
            _ => Interval::default(),
        }
    }

    /// Marks the undeclared names in a size, or in the end of a loop.
    pub(super) fn find_bounds(&mut self, limit: &Expr) {
        if let Some((_, left, right)) = self.operation(limit) {
            self.find_bounds(left);
            self.find_bounds(right);
        } else if let Some(Leftover::Name(name)) = self.leftovers.read(limit) {
            self.undeclared(name.text, name.span, false).is_bound = true;
        }
    }

    pub(super) fn enter_count(&mut self, count: &Count) {
        let ExprKind::Variable(counter) = count.counter.kind else { return };
        let (from, to) = (self.interval(&count.from, true), self.interval(&count.to, true));
        let step = count.step.as_ref().and_then(|step| self.integer(step));
        let left_out = i64::from(!count.rule.includes_end);
        if step.is_some_and(|step| step < 0) {
            self.enter(counter, to.low.map(|low| low.saturating_add(left_out)), from.high);
        } else {
            self.enter(counter, from.low, to.high.map(|high| high.plus(-left_out)));
        }
    }

    /// Takes each variable that a loop's condition keeps below a limit for a counter. `goes_on` is
    /// the truth of the condition on which the loop goes on.
    pub(super) fn enter_condition(&mut self, condition: &Expr, goes_on: bool) {
        use BinaryOp::*;
        if let ExprKind::Logical { op, left, right } = &condition.kind
            && (*op == LogicalOp::And) == goes_on
        {
            self.enter_condition(left, goes_on);
            self.enter_condition(right, goes_on);
        }
        let Some((op, &Expr { kind: ExprKind::Variable(counter), .. }, limit)) =
            self.operation(condition)
        else {
            return;
        };
        match (op, goes_on) {
            (Less, true) | (GreaterOrEqual, false) => self.enter_below(counter, limit, 1),
            // A test for equality may come before the counter's step, or after it.
            (LessOrEqual | NotEqual, true) | (Greater | Equal, false) => {
                self.enter_below(counter, limit, 0)
            }
            _ => {}
        }
    }

    /// The counter climbs from its latest constant, and stops `short` of the limit.
    pub(super) fn enter_below(&mut self, counter: VariableId, limit: &Expr, short: i64) {
        if let low @ Some(_) = self.latest(counter) {
            self.enter(counter, low, self.interval(limit, true).high.map(|high| high.plus(-short)));
        }
    }

    fn operation<'e>(&self, expr: &'e Expr) -> Option<(BinaryOp, &'e Expr, &'e Expr)> {
        match (&expr.kind, self.leftovers.read(expr)) {
            (ExprKind::Binary { op, left, right }, _) => Some((*op, left, right)),
            (_, Some(Leftover::Binary(op, left, right))) => Some((op, left, right)),
            _ => None,
        }
    }

    fn enter(&mut self, counter: VariableId, low: Option<i64>, high: Option<Limit>) {
        let climbs = |high: &Limit| high.name.is_some() || high.offset > low.unwrap_or(0);
        self.counters.push((counter, Interval { low, high: high.filter(climbs) }));
    }
}
