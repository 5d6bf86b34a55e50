//! Decides conditions by trying every value that could matter.
//!
//! Comparisons with constants cut a subject's values into a few stretches, and a condition is the
//! same throughout each. For `M < 0 AND M > 100`, it is enough to try -1, 0, 1, 99, 100 and 101.
//! Anything else in the condition is unknown, as in Kleene's three-valued logic.

use std::cmp::Ordering;

use pseudo_analysis::constants::{self, without_casts};
use pseudo_ir::{BinaryOp, Constant, Expr, ExprKind, LogicalOp, Name, Program, Type, UnaryOp};

use crate::linter::same;

/// Keeps the work on one statement bounded.
const MOST_COMPARISONS: usize = 64;

#[derive(Clone, PartialEq, PartialOrd)]
pub(crate) enum Value {
    /// Also a Boolean, or a member of an enumeration.
    Number(f64),
    Text(Name),
}

impl Value {
    pub(crate) fn of(program: &Program, expr: &Expr) -> Option<Value> {
        const EXACT: u64 = 1 << 50;
        Some(match constants::value(program, without_casts(expr))? {
            Constant::Int(whole) if whole.unsigned_abs() < EXACT => Value::Number(whole as f64),
            Constant::Real(real) if real.abs() < EXACT as f64 => Value::Number(real),
            Constant::Bool(truth) => Value::Number(f64::from(u8::from(truth))),
            Constant::Enum(_, position) => Value::Number(position.into()),
            Constant::Text(text) => Value::Text(text),
            _ => return None,
        })
    }
}

/// What is compared with constants: an expression, or the difference of two.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub expr: &'a Expr,
    pub minus: Option<&'a Expr>,
}

impl Subject<'_> {
    fn is(self, other: Subject<'_>) -> bool {
        same(self.expr, other.expr)
            && self
                .minus
                .zip(other.minus)
                .map_or(self.minus.is_none() && other.minus.is_none(), |(one, other)| {
                    same(one, other)
                })
    }
}

pub(crate) enum Predicate<'a> {
    Unknown,
    Compare(Subject<'a>, BinaryOp, Value),
    Not(Box<Predicate<'a>>),
    Chain(LogicalOp, Vec<Predicate<'a>>),
}

impl<'a> Predicate<'a> {
    pub(crate) fn of(program: &Program, expr: &'a Expr) -> Predicate<'a> {
        let expr = without_casts(expr);
        match &expr.kind {
            ExprKind::Logical { op, left, right } => {
                Predicate::Chain(*op, [left, right].map(|it| Predicate::of(program, it)).into())
            }
            ExprKind::Unary { op: UnaryOp::Not, operand } => {
                Predicate::Not(Predicate::of(program, operand).into())
            }
            ExprKind::Binary { op, left, right } => Predicate::compare(program, left, *op, right),
            ExprKind::Comparisons { first, rest } => {
                let lefts = [&**first].into_iter().chain(rest.iter().map(|(_, operand)| operand));
                let link = |(left, (op, right)): (&'a Expr, &'a (BinaryOp, Expr))| {
                    Predicate::compare(program, left, *op, right)
                };
                Predicate::Chain(LogicalOp::And, lefts.zip(rest).map(link).collect())
            }
            _ if expr.ty == Type::Bool && expr.is_place() => {
                let subject = Subject { expr, minus: None };
                Predicate::Compare(subject, BinaryOp::Equal, Value::Number(1.0))
            }
            _ => Predicate::Unknown,
        }
    }

    fn compare(program: &Program, left: &'a Expr, op: BinaryOp, right: &'a Expr) -> Predicate<'a> {
        if !op.is_ordering() && !matches!(op, BinaryOp::Equal | BinaryOp::NotEqual) {
            return Predicate::Unknown;
        }
        let (expr, minus, op, value) = match (Value::of(program, left), Value::of(program, right)) {
            (None, Some(value)) => (left, None, op, value),
            (Some(value), None) => (right, None, mirrored(op), value),
            (None, None) => (left, Some(right), op, Value::Number(0.0)),
            (Some(_), Some(_)) => return Predicate::Unknown,
        };
        Predicate::Compare(Subject { expr, minus }, op, value)
    }

    /// Its truth, given the values of some subjects. `None` if that depends on anything else.
    pub(crate) fn truth(&self, values: &dyn Fn(Subject<'a>) -> Option<Value>) -> Option<bool> {
        match self {
            Predicate::Unknown => None,
            Predicate::Compare(subject, op, constant) => match (values(*subject)?, constant) {
                (Value::Number(_), Value::Text(_)) | (Value::Text(_), Value::Number(_)) => None,
                (value, _) => Some(holds(*op, value.partial_cmp(constant)?)),
            },
            Predicate::Not(inner) => inner.truth(values).map(|truth| !truth),
            Predicate::Chain(op, parts) => {
                let decisive = *op == LogicalOp::Or;
                let mut result = Some(!decisive);
                for part in parts {
                    match part.truth(values) {
                        Some(truth) if truth == decisive => return Some(decisive),
                        Some(_) => {}
                        None => result = None,
                    }
                }
                result
            }
        }
    }

    /// Its truth when one subject has this value.
    pub(crate) fn truth_at(&self, subject: Subject<'a>, value: &Value) -> Option<bool> {
        self.truth(&|other| {
            let swapped = other.minus.map(|expr| Subject { expr, minus: Some(other.expr) });
            match value {
                _ if subject.is(other) => Some(value.clone()),
                Value::Number(it) if swapped.is_some_and(|swapped| subject.is(swapped)) => {
                    Some(Value::Number(-it))
                }
                _ => None,
            }
        })
    }

    fn comparisons<'p>(&'p self, found: &mut Vec<(Subject<'a>, &'p Value)>) {
        match self {
            Predicate::Unknown => {}
            Predicate::Compare(subject, _, value) => found.push((*subject, value)),
            Predicate::Not(inner) => inner.comparisons(found),
            Predicate::Chain(_, parts) => parts.iter().for_each(|part| part.comparisons(found)),
        }
    }
}

/// A subject, and a value of it from each stretch that some predicates tell apart.
pub(crate) struct Trial<'a> {
    pub subject: Subject<'a>,
    pub values: Vec<Value>,
}

impl<'a> Trial<'a> {
    /// One for each subject that the predicates compare more than once.
    pub(crate) fn all(program: &Program, predicates: &[Predicate<'a>]) -> Vec<Trial<'a>> {
        let (mut rest, mut trials) = (Vec::new(), Vec::new());
        predicates.iter().for_each(|predicate| predicate.comparisons(&mut rest));
        while let (Some(&(subject, first)), 2..=MOST_COMPARISONS) = (rest.first(), rest.len()) {
            let mut constants = vec![first];
            rest.remove(0);
            rest.retain(|&(other, constant)| {
                let swapped = other.minus.map(|expr| Subject { expr, minus: Some(other.expr) });
                let is_same = subject.is(other) || swapped.is_some_and(|it| subject.is(it));
                constants.extend(is_same.then_some(constant));
                !is_same
            });
            if constants.len() > 1 {
                trials.push(Trial { subject, values: samples(program, subject, &constants) });
            }
        }
        trials.retain(|trial| !trial.values.is_empty());
        trials
    }
}

fn samples(program: &Program, subject: Subject<'_>, constants: &[&Value]) -> Vec<Value> {
    let domain = subject.minus.map_or_else(|| domain(program, subject.expr), |_| None);
    let is_whole = domain.is_some() || without_casts(subject.expr).ty.is_integer();
    let mut values = Vec::new();
    for constant in constants {
        match constant {
            Value::Text(text) => values
                .extend(["".into(), text.clone(), format!("{text}\0").into()].map(Value::Text)),
            &&Value::Number(it) if is_whole => {
                values.extend([it.ceil() - 1.0, it.round(), it.floor() + 1.0].map(Value::Number))
            }
            &&Value::Number(it) => {
                values.extend([it.next_down(), it, it.next_up()].map(Value::Number))
            }
        }
    }
    if let Some(size) = domain {
        values.retain(|value| matches!(value, Value::Number(it) if (0.0..size).contains(it)));
    }
    values
}

/// How many values an expression has, if they are the first few whole numbers.
fn domain(program: &Program, expr: &Expr) -> Option<f64> {
    let expr = without_casts(expr);
    match (&expr.ty, &expr.kind) {
        (Type::Bool, _) => Some(2.0),
        (Type::Enum(id), _) => Some(program.enumerations[*id].members.len() as f64),
        (Type::Int, ExprKind::Binary { op: BinaryOp::FloorRemainder, right, .. }) => {
            constants::integer(program, right).filter(|&it| it > 0).map(|it| it as f64)
        }
        _ => None,
    }
}

/// Whether one of some conditions is always true.
pub(crate) fn are_exhaustive(program: &Program, conditions: &[&Expr]) -> bool {
    let predicates: Vec<_> = conditions.iter().map(|it| Predicate::of(program, it)).collect();
    let mut comparisons = Vec::new();
    predicates.iter().for_each(|predicate| predicate.comparisons(&mut comparisons));
    let trials = Trial::all(program, &predicates);
    let covers = |Trial { subject, values }: &Trial<'_>| {
        // Where something else decides, the author may know more than we can tell.
        values.iter().all(|at| predicates.iter().any(|it| it.truth_at(*subject, at) != Some(false)))
    };
    comparisons.len() > MOST_COMPARISONS || (!trials.is_empty() && trials.iter().all(covers))
}

pub(crate) fn holds(op: BinaryOp, ordering: Ordering) -> bool {
    match op {
        BinaryOp::Less => ordering.is_lt(),
        BinaryOp::LessOrEqual => ordering.is_le(),
        BinaryOp::Greater => ordering.is_gt(),
        BinaryOp::GreaterOrEqual => ordering.is_ge(),
        BinaryOp::NotEqual => ordering.is_ne(),
        _ => ordering.is_eq(),
    }
}

/// The comparison that means the same with its operands exchanged.
pub(crate) fn mirrored(op: BinaryOp) -> BinaryOp {
    match op {
        BinaryOp::Less => BinaryOp::Greater,
        BinaryOp::LessOrEqual => BinaryOp::GreaterOrEqual,
        BinaryOp::Greater => BinaryOp::Less,
        BinaryOp::GreaterOrEqual => BinaryOp::LessOrEqual,
        _ => op,
    }
}
