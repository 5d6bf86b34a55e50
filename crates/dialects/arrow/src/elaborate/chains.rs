//! Runs of operators on one level, and the rule that skips precedence among comparisons and logic.
//!
//! An operator that cannot take the operand on its right waits on a stack while that operand grows,
//! and is applied as soon as it can be. That gives the shortest extension, in one pass.
//!
//! ```text
//! p and x < 9   =>   p and (x < 9), since `and` cannot take the int x
//! ```

use pseudo_frontend::operators::fold;
use pseudo_frontend::{build, errors};
use pseudo_ir::{Expr, ExprKind, Type};
use pseudo_source::{Code, Diagnostic, MAX_NESTING};

use super::Elaborator;
use super::operands::Operand;
use super::operators::Plan;
use crate::ast::{self, Op, Operator};

/// An operand with the operators that have been applied to it, still flat.
struct Run {
    first: Operand,
    links: Vec<(Plan, Operand)>,
    /// Has the type and the span of the whole, once there are links.
    stand_in: Option<Operand>,
}

/// An operator whose right operand is not yet complete. `not` has no left one.
struct Waiting {
    left: Option<Run>,
    operator: Operator,
}

/// An operand, after the operator before it and its own `not`s.
struct Term {
    infix: Option<Operator>,
    nots: Vec<Operator>,
    operand: Operand,
}

impl Run {
    fn new(first: Operand) -> Run {
        Run { first, links: Vec::new(), stand_in: None }
    }

    fn whole(&self) -> &Operand {
        self.stand_in.as_ref().unwrap_or(&self.first)
    }

    fn last_plan(&self) -> Option<&Plan> {
        self.links.last().map(|(plan, _)| plan)
    }

    fn push(&mut self, plan: Plan, right: Operand) {
        let span = self.whole().span().to(right.span());
        self.stand_in = Some(Operand::Value(ExprKind::Previous.at(plan.ty.clone(), span)));
        self.links.push((plan, right));
    }
}

impl Elaborator<'_, '_> {
    pub(super) fn chain(&mut self, first: &ast::Expr, rest: &[(Operator, ast::Expr)]) -> Expr {
        let may_skip = rest.iter().all(|(operator, _)| operator.level == Op::LOGIC);
        let span = rest.last().map_or(first.span, |(_, last)| first.span.to(last.span));
        let written =
            [(None, first)].into_iter().chain(rest.iter().map(|(op, it)| (Some(*op), it)));
        let terms: Vec<Term> =
            written.map(|(infix, expr)| self.term(infix, expr, may_skip)).collect();

        let mut terms = terms.into_iter().peekable();
        let mut waiting: Vec<Waiting> = Vec::new();
        let mut current = None;
        while let Some(Term { infix, nots, operand }) = terms.next() {
            waiting.extend(infix.map(|operator| Waiting { left: current.take(), operator }));
            waiting.extend(nots.into_iter().map(|operator| Waiting { left: None, operator }));
            let next = terms.peek();
            let run = self.reduce(&mut waiting, Run::new(operand), next);
            let may_grow = may_skip && next.is_some() && waiting.len() <= MAX_NESTING;
            if !waiting.is_empty() && !may_grow {
                self.report(self.stuck(&waiting, &run));
                let runs = waiting.into_iter().filter_map(|it| it.left).chain([run]);
                let runs = runs.chain(terms.map(|term| Run::new(term.operand)));
                let parts = runs.map(|run| self.build_value(run)).collect();
                return build::invalid(parts, span);
            }
            current = Some(run);
        }
        current.map_or(Expr::invalid(span), |run| self.build_value(run))
    }

    fn term(&mut self, infix: Option<Operator>, mut expr: &ast::Expr, may_skip: bool) -> Term {
        let mut nots = Vec::new();
        while let ast::ExprKind::Prefix(operator @ Operator { op: Op::Not, .. }, inner) = &expr.kind
            && may_skip
        {
            nots.push(*operator);
            expr = inner;
        }
        let operand = match self.operand(expr) {
            literal @ (Operand::Array(_) | Operand::Map(_)) => literal,
            operand => Operand::Value(self.value_in_own_type(operand)),
        };
        Term { infix, nots, operand }
    }

    /// Applies the waiting operators to a run, for as long as they take it.
    fn reduce(&mut self, waiting: &mut Vec<Waiting>, mut run: Run, next: Option<&Term>) -> Run {
        while let Some(top) = waiting.last_mut() {
            if next.is_some_and(|next| belongs_to_next(top, &run, next)) {
                break;
            }
            let operator = top.operator;
            let plan = top.left.as_ref().map(|left| self.plan(operator, left.whole(), run.whole()));
            run = match (plan, top.left.take()) {
                (Some(Some(plan)), Some(mut left)) => {
                    self.warn_of_grouping(&left, &plan, &run);
                    left.push(plan, self.build(run));
                    left
                }
                (None, _) if self.takes_alone(operator.op, run.whole().ty()) => {
                    let operand = self.build_value(run);
                    Run::new(Operand::Value(self.unary(operator, operand)))
                }
                (_, left) => {
                    top.left = left;
                    break;
                }
            };
            waiting.pop();
        }
        run
    }

    fn build(&mut self, run: Run) -> Operand {
        let mut links = run.links.into_iter();
        let Some((plan, right)) = links.next() else { return run.first };
        let first = self.apply(plan, run.first, right);
        let apply = |left, (plan, right)| self.apply(plan, Operand::Value(left), right);
        Operand::Value(fold(first, links, apply))
    }

    fn build_value(&mut self, run: Run) -> Expr {
        let operand = self.build(run);
        self.value_in_own_type(operand)
    }

    /// `a and b = c` compares `a and b`, which is seldom what was meant.
    fn warn_of_grouping(&mut self, left: &Run, plan: &Plan, right: &Run) {
        let Some((logic, operand)) = left.links.last() else { return };
        if !(logic.operator.op.is_logical()
            && logic.is_built_in()
            && plan.operator.op.is_equality())
            || plan.ty == Type::Invalid
        {
            return;
        }
        let (sign, word) = (self.cx.quote(plan.operator.span), self.cx.quote(logic.operator.span));
        let meant = operand.span().to(right.whole().span());
        let message = format!("This `{sign}` compares everything on its left, `{word}` included");
        let warning = Diagnostic::warning(Code::SurprisingGrouping, plan.operator.span, message)
            .also(left.whole().span(), "all this is worked out first")
            .help(format!("To compare only the last part, write `({})`.", self.cx.quote(meant)));
        self.report(warning.fix(meant.before(), "(").fix(meant.after(), ")"));
    }

    /// Why no extension has valid types. Logic may be waiting only because a later comparison is
    /// wrong, so a comparison is blamed first.
    fn stuck(&self, waiting: &[Waiting], last: &Run) -> Diagnostic {
        let waits_for_a_test = |it: &Waiting| {
            let left = it.left.as_ref().map(|left| left.whole().ty());
            left.is_none_or(|ty| *ty == Type::Bool) && !it.operator.op.is_ordering()
        };
        let blamed = waiting.iter().position(|it| !waits_for_a_test(it));
        let blamed = blamed.filter(|&at| !waiting[at].operator.op.is_logical()).unwrap_or(0);
        let Waiting { left, operator } = &waiting[blamed];
        let right =
            waiting[blamed + 1..].iter().find_map(|it| it.left.as_ref()).unwrap_or(last).whole();
        let Some(left) = left else {
            return self.unary_mismatch(*operator, right.ty(), right.span());
        };
        let compares = |op: Op| op.level() == Op::LOGIC && !op.is_logical();
        if compares(operator.op) && left.last_plan().is_some_and(|it| compares(it.operator.op)) {
            return errors::chained_comparison(operator.span, "and");
        }
        self.binary_mismatch(*operator, left.whole(), right)
    }
}

/// An `object` could be a Boolean, but one that is about to be compared is not taken for one.
fn belongs_to_next(top: &Waiting, run: &Run, next: &Term) -> bool {
    let Some(Operator { op: following, .. }) = next.infix else { return false };
    let left = top.left.as_ref().map(|left| left.whole().ty());
    let wants_boolean = left.is_none_or(|ty| *ty == Type::Bool) || top.operator.op.is_logical();
    let meets_boolean = *next.operand.ty() == Type::Bool || !next.nots.is_empty();
    *run.whole().ty() == Type::Any
        && wants_boolean
        && (following.is_ordering() || (following.is_equality() && !meets_boolean))
}
