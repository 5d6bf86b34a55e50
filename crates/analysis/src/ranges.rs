//! Integer ranges: the values that an expression takes as the loops around it count.
//!
//! An end of a range is a number, or is relative to a symbol, such as a length:
//!
//! ```text
//! FOR i FROM 0 TO LEN(xs):      i      runs from 0 to LEN(xs) - 1
//!     PRINT(xs[i + 1])          i + 1  runs from 1 to LEN(xs)
//! ```

use pseudo_ir::{
    BinaryOp, Count, Direction, Expr, ExprKind, Intrinsic, Program, Stmt, StmtKind, Type,
    VariableId,
};

use crate::{constants, variable_of};

/// A quantity that is fixed, but known only during the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Value(VariableId),
    Length(VariableId),
}

/// A multiple of a symbol, plus an offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Endpoint {
    /// The coefficient is never zero.
    term: Option<(Symbol, i64)>,
    offset: i64,
}

impl Endpoint {
    pub fn number(offset: i64) -> Endpoint {
        Endpoint { term: None, offset }
    }

    pub fn symbol(symbol: Symbol) -> Endpoint {
        Endpoint { term: Some((symbol, 1)), offset: 0 }
    }

    pub fn as_number(self) -> Option<i64> {
        self.term.is_none().then_some(self.offset)
    }

    /// How far it lies above another, if that is a constant.
    pub fn above(self, other: Endpoint) -> Option<i64> {
        self.plus(other.times(-1)?)?.as_number()
    }

    pub fn shifted(self, by: i64) -> Option<Endpoint> {
        self.plus(Endpoint::number(by))
    }

    fn plus(self, other: Endpoint) -> Option<Endpoint> {
        let term = match (self.term, other.term) {
            (Some((one, _)), Some((other, _))) if one != other => return None,
            (Some((symbol, one)), Some((_, other))) => Some((symbol, one.checked_add(other)?)),
            (one, other) => one.or(other),
        };
        let offset = self.offset.checked_add(other.offset)?;
        Some(Endpoint { term: term.filter(|&(_, coefficient)| coefficient != 0), offset })
    }

    fn times(self, factor: i64) -> Option<Endpoint> {
        let term = match self.term.filter(|_| factor != 0) {
            Some((symbol, coefficient)) => Some((symbol, coefficient.checked_mul(factor)?)),
            None => None,
        };
        Some(Endpoint { term, offset: self.offset.checked_mul(factor)? })
    }
}

/// The least and greatest values, each `None` if it is unknown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Range {
    pub low: Option<Endpoint>,
    pub high: Option<Endpoint>,
}

impl Range {
    pub fn exactly(value: Endpoint) -> Range {
        Range { low: Some(value), high: Some(value) }
    }

    /// The one value that it has.
    pub fn as_number(self) -> Option<i64> {
        self.low.filter(|_| self.low == self.high)?.as_number()
    }

    fn plus(self, other: Range) -> Range {
        let add = |one: Option<Endpoint>, other: Option<Endpoint>| one?.plus(other?);
        Range { low: add(self.low, other.low), high: add(self.high, other.high) }
    }

    fn shifted(self, by: i64) -> Range {
        self.plus(Range::exactly(Endpoint::number(by)))
    }

    fn times(self, factor: i64) -> Range {
        let (low, high) = if factor < 0 { (self.high, self.low) } else { (self.low, self.high) };
        let scale = |end: Option<Endpoint>| end?.times(factor);
        Range { low: scale(low), high: scale(high) }
    }
}

/// The range of an expression, given those of the variables. It is interval arithmetic, so each
/// end is reached only if no variable, or one that depends on it, occurs twice.
pub fn of(program: &Program, expr: &Expr, variables: &dyn Fn(VariableId) -> Range) -> Range {
    let range = |operand| of(program, operand, variables);
    match &expr.kind {
        ExprKind::Cast { value, .. } => range(value),
        ExprKind::Binary { op: BinaryOp::Add, left, right } => range(left).plus(range(right)),
        ExprKind::Binary { op: BinaryOp::Subtract, left, right } => {
            range(left).plus(range(right).times(-1))
        }
        ExprKind::Binary { op: BinaryOp::Multiply, left, right } => {
            let (left, right) = (range(left), range(right));
            let scaled = |range: Range, by: Range| Some(range.times(by.as_number()?));
            scaled(left, right).or(scaled(right, left)).unwrap_or_default()
        }
        ExprKind::Intrinsic { intrinsic: Intrinsic::Length, arguments } => {
            let container = arguments.positional.first();
            container.and_then(length).map(Range::exactly).unwrap_or_default()
        }
        _ => match (constants::whole_number(program, expr), variable(expr)) {
            (Some(number), _) => Range::exactly(Endpoint::number(number)),
            (_, Some(variable)) => variables(variable),
            _ => Range::default(),
        },
    }
}

fn length(container: &Expr) -> Option<Endpoint> {
    Some(Endpoint::symbol(Symbol::Length(variable(container)?)))
}

/// The variable that an expression reads, under any casts.
pub fn variable(expr: &Expr) -> Option<VariableId> {
    variable_of(constants::without_casts(expr))
}

/// A loop's induction variable: one that goes by a constant step from a start to a limit.
#[derive(Clone, Copy, Debug)]
pub struct Induction<'a> {
    pub counter: VariableId,
    pub from: &'a Expr,
    pub to: &'a Expr,
    pub includes_end: bool,
    pub step: i64,
}

impl<'a> Induction<'a> {
    /// That of a counting loop, or of another that has this shape with a statement before it:
    ///
    /// ```text
    /// i = 0
    /// while i < n: ...; i = i + 1
    /// ```
    ///
    /// Whether the body also assigns the counter is for the caller to ask.
    pub fn of(program: &Program, before: Option<&'a Stmt>, it: &'a Stmt) -> Option<Induction<'a>> {
        match &it.kind {
            StmtKind::Count(count) => Induction::of_count(program, count),
            StmtKind::While { condition, body, step, .. } => {
                Induction::of_test(program, before?, step.last().or(body.last())?, condition, true)
            }
            StmtKind::Repeat { body, until } => {
                Induction::of_test(program, before?, body.last()?, until, false)
            }
            _ => None,
        }
    }

    /// `goes_on` is the truth of the test that makes the loop iterate.
    fn of_test(
        program: &Program,
        first: &'a Stmt,
        last: &Stmt,
        test: &'a Expr,
        goes_on: bool,
    ) -> Option<Induction<'a>> {
        let (counter, from) = assignment(first)?;
        let step = increment(program, last, counter)?;
        let ExprKind::Binary { op, left, right: to } = &test.kind else { return None };
        let (rises, includes_end) = match op {
            BinaryOp::Less => (goes_on, !goes_on),
            BinaryOp::LessOrEqual => (goes_on, goes_on),
            BinaryOp::Greater => (!goes_on, !goes_on),
            BinaryOp::GreaterOrEqual => (!goes_on, goes_on),
            _ => return None,
        };
        (variable(left) == Some(counter) && step != 0 && rises == (step > 0)).then_some(Induction {
            counter,
            from,
            to,
            includes_end,
            step,
        })
    }

    fn of_count(program: &Program, count: &'a Count) -> Option<Induction<'a>> {
        let Count { from, to, rule, .. } = count;
        let number = |expr| constants::whole_number(program, expr);
        let step = match (&count.step, rule.direction) {
            (Some(step), _) if number(step)? < 0 => number(step)?,
            (step, direction) => {
                let size = step.as_ref().map_or(Some(1), number)?;
                match (direction, number(from), number(to)) {
                    (Direction::OfStep | Direction::MeantToRise, ..) => size,
                    (_, Some(from), Some(to)) => size * if from > to { -1 } else { 1 },
                    (_, Some(0), None) => size,
                    _ => return None,
                }
            }
        };
        let (counter, includes_end) = (variable(&count.counter)?, rule.includes_end);
        (step != 0 && from.ty != Type::Real).then_some(Induction {
            counter,
            from,
            to,
            includes_end,
            step,
        })
    }

    /// The counter's range inside a loop that is not empty.
    pub fn range(&self, program: &Program, variables: &dyn Fn(VariableId) -> Range) -> Range {
        let first = of(program, self.from, variables);
        let short = if self.includes_end { 0 } else { -self.step.signum() };
        let mut last = of(program, self.to, variables).shifted(short);
        if self.step.unsigned_abs() > 1 {
            let distance = || last.as_number()?.checked_sub(first.as_number()?);
            last = match distance() {
                Some(distance) => last.shifted(-(distance % self.step)),
                None => Range::default(),
            };
        }
        let (low, high) = if self.step > 0 { (first, last) } else { (last, first) };
        Range { low: low.low, high: high.high }
    }

    /// Whether its bounds are constants that leave it no iteration.
    pub fn is_empty(&self, program: &Program) -> bool {
        self.has_iterations(program) == Some(false)
    }

    /// Whether its body runs at all, if its bounds are constants.
    pub fn has_iterations(&self, program: &Program) -> Option<bool> {
        let number = |expr| constants::whole_number(program, expr);
        let (from, to) = (number(self.from)?, number(self.to)?);
        Some(if from == to { self.includes_end } else { (from < to) == (self.step > 0) })
    }
}

/// The variable that a statement assigns, and the value.
pub fn assignment(statement: &Stmt) -> Option<(VariableId, &Expr)> {
    match &statement.kind {
        StmtKind::Evaluate(Expr { kind: ExprKind::Assign { target, value }, .. }) => {
            Some((variable(target)?, value))
        }
        _ => None,
    }
}

/// The constant that a statement adds to a variable, as `i = i + 1` and `i -= 2` do.
pub fn increment(program: &Program, statement: &Stmt, counter: VariableId) -> Option<i64> {
    let StmtKind::Evaluate(expr) = &statement.kind else { return None };
    let is_counter = |expr| variable(expr) == Some(counter);
    let (op, amount) = match &expr.kind {
        ExprKind::Update { target, op, value, .. } if is_counter(target) => (op, value),
        ExprKind::Assign { target, value } if is_counter(target) => {
            match &constants::without_casts(value).kind {
                ExprKind::Binary { op, left, right } if is_counter(left) => (op, right),
                ExprKind::Binary { op: op @ BinaryOp::Add, left, right } if is_counter(right) => {
                    (op, left)
                }
                _ => return None,
            }
        }
        _ => return None,
    };
    match op {
        BinaryOp::Add => constants::whole_number(program, amount),
        BinaryOp::Subtract => constants::whole_number(program, amount)?.checked_neg(),
        _ => None,
    }
}
