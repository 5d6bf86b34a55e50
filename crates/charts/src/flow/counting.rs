//! Spells out the header of a FOR, as an exam draws it.
//!
//! ```text
//! FOR N ← 9 TO 1 STEP -2    =>    set N ← 9,   test N >= 1?,   step N ← N - 2
//! ```

use std::cmp::Ordering;

use pseudo_analysis::constants::{self, without_casts};
use pseudo_analysis::ranges::{self, Endpoint, Range};
use pseudo_ir::{
    BinaryOp, Constant, Count, Direction, Expr, ExprKind, ForEach, Intrinsic, Program, Stmt,
    StmtKind,
};
use pseudo_source::Span;

use super::stability::Stability;
use crate::Charts;
use crate::drawing::{Shape, Symbol};
use crate::labels::find;

/// The boxes that a loop's header stands for.
#[derive(Default)]
pub(super) struct Header {
    /// Before the loop.
    pub(super) set: Option<Symbol>,
    pub(super) test: Option<Symbol>,
    /// At the start of each iteration.
    pub(super) take: Option<Symbol>,
    /// At the end of each iteration.
    pub(super) step: Vec<Symbol>,
}

impl Header {
    pub(super) fn testing(test: Symbol) -> Header {
        Header { test: Some(test), ..Header::default() }
    }
}

/// Which way a loop counts.
enum Way {
    /// `is_certain` is false if the bounds may send it the other way.
    Fixed { is_up: bool, is_certain: bool },
    /// As the sign of a step that only the run knows.
    OfStep,
}

pub(super) fn counted(charts: &Charts, stability: &Stability, span: Span, count: &Count) -> Header {
    let Count { counter, from, to, step, rule, .. } = count;
    let is_told_by_counter = is_named(counter, &[from, to])
        && (rule.follows_counter || stability.is_only_counted(count));
    let Some(way) = way(charts.program, count).filter(|_| is_told_by_counter) else {
        let range = match from.span.is_empty() {
            true => format!("{} to {}", charts.written(from), charts.written(to)),
            false => charts.quote(from.span.to(to.span)),
        };
        let target = is_named(counter, &[from, to]).then_some(counter);
        return through(charts, span, "value", &range, target, step.as_ref());
    };

    let (name, start, end) = (charts.quote(counter.span), charts.written(from), charts.operand(to));
    let stride = step.as_ref().map_or("1".into(), |step| charts.operand(step));
    let within = |is_up| {
        let (sign, or_equal) =
            (if is_up { "<" } else { ">" }, if rule.includes_end { "=" } else { "" });
        format!("{name} {sign}{or_equal} {end}")
    };
    let (test, next) = match way {
        Way::Fixed { is_up: true, .. } => (within(true), format!("{name} + {stride}")),
        Way::Fixed { is_up: false, .. } => {
            let is_negative = step.as_ref().and_then(|it| number(charts.program, it)) < Some(0.0);
            let next = match stride.strip_prefix('-') {
                Some(size) if !size.contains(['+', '-']) => format!("{name} - {}", size.trim()),
                _ if is_negative && step.is_some() => format!("{name} + {stride}"),
                _ if stride.contains(['+', '-']) => format!("{name} - ({stride})"),
                _ => format!("{name} - {stride}"),
            };
            (within(false), next)
        }
        Way::OfStep => {
            let (and, or) = (charts.notation.and, charts.notation.or);
            let (up, down) = (within(true), within(false));
            let test = format!("({stride} > 0 {and} {up}) {or} ({stride} < 0 {and} {down})");
            (test, format!("{name} + {stride}"))
        }
    };
    let turning = match way {
        Way::Fixed { is_up, is_certain: false } => Some(match is_up {
            true => format!("counts down if {end} < {}", charts.operand(from)),
            false => format!("counts up if {} < {end}", charts.operand(from)),
        }),
        _ => None,
    };
    // The bounds are evaluated once, though the flow comes back to the boxes that show them.
    let frozen = |part: &Expr| {
        stability
            .may_change(part, count)
            .then(|| format!("{} as at the start", charts.written(part)))
    };
    let symbol = |shape, text| Symbol::new(shape, text, Some(span));
    Header {
        set: Some(symbol(Shape::Process, charts.assignment(&name, &start)).noted(turning)),
        test: Some(symbol(Shape::Decision, test + "?").noted(frozen(to))),
        take: None,
        step: vec![
            symbol(Shape::Process, charts.assignment(&name, &next))
                .noted(step.as_ref().and_then(frozen)),
        ],
    }
}

/// `None` if both the step's sign and the bounds have a say, and the step is not known.
fn way(program: &Program, count: &Count) -> Option<Way> {
    let Count { from, to, step, rule, .. } = count;
    let certain = |is_up| Some(Way::Fixed { is_up, is_certain: true });
    match (rule.direction, step.as_ref().map(|step| number(program, step))) {
        (Direction::OfStep, None) => return certain(true),
        (Direction::OfStep | Direction::OfBounds, Some(None)) => return Some(Way::OfStep),
        (Direction::OfStep | Direction::OfBounds, Some(Some(size))) => return certain(size > 0.0),
        (_, Some(Some(size))) if size < 0.0 => return certain(false),
        (_, Some(None)) => return None,
        _ => {}
    }
    let (first, last) = (number(program, from), number(program, to));
    let order = first.zip(last).and_then(|(first, last)| last.partial_cmp(&first));
    match order.or_else(|| distance(program, from, to).map(|it| it.cmp(&0))) {
        Some(order) => certain(order != Ordering::Less),
        None if first.is_some_and(|it| it <= 0.0) && is_length(to) => certain(true),
        None if last.is_some_and(|it| it <= 0.0) && is_length(from) => certain(false),
        None => {
            let is_up = rule.direction == Direction::MeantToRise || last.is_none_or(|it| it > 1.0);
            Some(Way::Fixed { is_up, is_certain: false })
        }
    }
}

fn number(program: &Program, expr: &Expr) -> Option<f64> {
    match constants::value(program, without_casts(expr))? {
        Constant::Int(whole) => Some(whole as f64),
        Constant::Real(real) => Some(real),
        _ => None,
    }
}

/// How far one bound is above the other, if that is constant, as from `n` to `n + 3`.
fn distance(program: &Program, from: &Expr, to: &Expr) -> Option<i64> {
    let itself = |variable| Range::exactly(Endpoint::symbol(ranges::Symbol::Value(variable)));
    ranges::of(program, to, &itself).low?.above(ranges::of(program, from, &itself).low?)
}

fn is_length(expr: &Expr) -> bool {
    matches!(without_casts(expr).kind, ExprKind::Intrinsic { intrinsic: Intrinsic::Length, .. })
}

/// A loop with no variable has a temporary, which borrows the span of a part of its header.
fn is_named(variable: &Expr, parts: &[&Expr]) -> bool {
    !parts.iter().any(|part| variable.span.contains(part.span) && !part.span.is_empty())
}

pub(super) fn for_each(charts: &Charts, span: Span, each: &ForEach) -> Header {
    let target = is_named(&each.target, &[&each.source]).then_some(&each.target);
    through(charts, span, "item", &charts.quote(each.source.span), target, each.step.as_ref())
}

/// A loop that keeps its own place in a sequence, whatever becomes of its variable.
fn through(
    charts: &Charts,
    span: Span,
    noun: &str,
    sequence: &str,
    target: Option<&Expr>,
    step: Option<&Expr>,
) -> Header {
    let stride = step.map(|step| format!("in steps of {}", charts.written(step)));
    let test = Symbol::new(Shape::Decision, format!("Another {noun} in {sequence}?"), Some(span));
    let take = |target: &Expr| {
        let text = charts.assignment(&charts.quote(target.span), &format!("the next {noun}"));
        Symbol::new(Shape::Process, text, Some(span))
    };
    Header { take: target.map(take), ..Header::testing(test.noted(stride)) }
}

/// A FOR that is a `While` in the IR. A part with a span of its own is as the user wrote it. The
/// others are made of the counter and a value, as `i < n` is in `for i to n`.
pub(super) fn in_three_parts(
    charts: &Charts,
    span: Span,
    start: &Stmt,
    condition: &Expr,
    step: &[Stmt],
    shape_of: &dyn Fn(&Expr) -> Shape,
) -> Header {
    let store = evaluated(start).and_then(|expr| {
        find(expr, &|it| match &it.kind {
            ExprKind::Assign { target, value } | ExprKind::Overwrite { target, value } => {
                Some((target.span, value))
            }
            _ => None,
        })
    });
    let counter = store.map_or(span, |(counter, _)| counter);
    let name = charts.quote(counter);
    let set = match store {
        Some((_, value)) if start.span == span => charts.assignment(&name, &charts.written(value)),
        _ => charts.quote(start.span),
    };

    let (test, note) = match operation_on(counter, condition) {
        Some((_, limit)) => {
            let limit = charts.operand(limit);
            let is_open = matches!(condition.kind, ExprKind::Conditional { .. });
            (format!("{name} < {limit}?"), is_open.then(|| format!("or {limit}, if a Boolean")))
        }
        None => (charts.quote(condition.span) + "?", None),
    };

    let step = step.iter().filter_map(|statement| {
        let expr = evaluated(statement)?;
        let text = match operation_on(counter, expr) {
            Some((operation, amount)) => {
                let is_down =
                    matches!(operation.kind, ExprKind::Binary { op: BinaryOp::Subtract, .. });
                let sign = if is_down { '-' } else { '+' };
                charts.assignment(&name, &format!("{name} {sign} {}", charts.operand(amount)))
            }
            None => charts.quote(if statement.span == span { expr.span } else { statement.span }),
        };
        Some(Symbol::new(shape_of(expr), text, Some(statement.span)))
    });
    Header {
        set: Some(Symbol::new(Shape::Process, set, Some(start.span))),
        test: Some(Symbol::new(Shape::Decision, test, Some(span)).noted(note)),
        take: None,
        step: step.collect(),
    }
}

fn evaluated(statement: &Stmt) -> Option<&Expr> {
    match &statement.kind {
        StmtKind::Evaluate(expr) => Some(expr),
        _ => None,
    }
}

/// The operation whose first operand is the counter where the header names it, and its second.
fn operation_on(counter: Span, within: &Expr) -> Option<(&Expr, &Expr)> {
    find(within, &|expr| {
        let mut operands = Vec::new();
        expr.each_operand(|operand| operands.push(operand));
        let is_operation = matches!(
            expr.kind,
            ExprKind::Binary { .. } | ExprKind::Call { .. } | ExprKind::CallMethod { .. }
        );
        match operands[..] {
            [first, second] if is_operation && first.span == counter => Some((expr, second)),
            _ => None,
        }
    })
}
