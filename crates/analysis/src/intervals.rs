//! Intervals that hold the operands of integer arithmetic on every run. Where [`ranges`](crate::ranges)
//! finds values that are reached, this proves which are not.
//!
//! A variable has one interval, which covers every store to it, except that a loop's counter is
//! within the loop's bounds in the loop's body:
//!
//! ```text
//! FOR i ← 1 TO 50                     i     is from 1 to 50 here
//!    hash ← (hash * 31 + i) MOD 101   hash  is from 0 to 100 everywhere
//! ```

use foldhash::{HashMap, HashSet};
use pseudo_ir::visit::Part;
use pseudo_ir::{
    BinaryOp, Cast, Constant, Count, Direction, Expr, ExprId, ExprKind, Intrinsic, Program, Stmt,
    StmtKind, Type, VariableId, VariableRole,
};

use crate::{Usage, constants, each_place, each_target, loop_target, variable_of};

/// After so many passes over the program, an end that still moves goes to its limit.
const PASSES_BEFORE_WIDENING: usize = 2;
/// If the intervals have not settled by then, nothing is proved.
const MOST_PASSES: usize = 12;

/// The integers from one to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub low: i64,
    pub high: i64,
}

impl Interval {
    pub const ALL: Interval = Interval::new(i64::MIN, i64::MAX);
    pub const NATURAL: Interval = Interval::new(0, i64::MAX);
    pub const POSITIVE: Interval = Interval::new(1, i64::MAX);

    pub const fn new(low: i64, high: i64) -> Interval {
        Interval { low, high }
    }

    pub fn includes(self, other: Interval) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    /// What both have. If that is nothing, it is the second, which can only describe dead code.
    pub fn meet(self, other: Interval) -> Interval {
        let common = Interval::new(self.low.max(other.low), self.high.min(other.high));
        if common.low <= common.high { common } else { other }
    }

    pub fn join(self, other: Interval) -> Interval {
        Interval::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// `None` if the result may overflow, as for the next two.
    pub fn plus(self, other: Interval) -> Option<Interval> {
        Some(Interval::new(self.low.checked_add(other.low)?, self.high.checked_add(other.high)?))
    }

    pub fn minus(self, other: Interval) -> Option<Interval> {
        Some(Interval::new(self.low.checked_sub(other.high)?, self.high.checked_sub(other.low)?))
    }

    pub fn times(self, other: Interval) -> Option<Interval> {
        let by = |factor: i64| {
            let (one, two) = (self.low.checked_mul(factor)?, self.high.checked_mul(factor)?);
            Some(Interval::new(one.min(two), one.max(two)))
        };
        Some(by(other.low)?.join(by(other.high)?))
    }
}

/// The intervals of the two operands of each binary operation and update of which something is proved.
#[derive(Default)]
pub struct OperandIntervals(HashMap<ExprId, [Interval; 2]>);

impl OperandIntervals {
    /// The program must be whole: in a session, a later entry may store anything.
    pub fn of(program: &Program) -> OperandIntervals {
        let usage = Usage::of(program);
        let mut prover = Prover {
            program,
            usage: &usage,
            variables: vec![Interval::new(0, 0); program.variables.len()],
            counters: Vec::new(),
            unsteady: HashSet::default(),
            widens: false,
            has_changed: false,
            operands: HashMap::default(),
        };
        for id in program.variables.ids() {
            if usage.variable(id).is_parameter || prover.has_other_names(id) {
                prover.store(id, Interval::ALL);
            }
        }
        for pass in 0..MOST_PASSES {
            (prover.widens, prover.has_changed) = (pass >= PASSES_BEFORE_WIDENING, false);
            prover.operands.clear();
            program.each_root(|_, part| prover.part(part));
            if !prover.has_changed {
                return OperandIntervals(prover.operands);
            }
        }
        OperandIntervals::default()
    }

    pub fn get(&self, operation: ExprId) -> [Interval; 2] {
        self.0.get(&operation).copied().unwrap_or([Interval::ALL; 2])
    }
}

/// Integers may grow past 64 bits, so in its intervals an end at the limit stands for no end.
struct Prover<'a> {
    program: &'a Program,
    usage: &'a Usage<'a>,
    variables: Vec<Interval>,
    /// Those of the loops around this point.
    counters: Vec<(VariableId, Interval)>,
    /// The counters that something else stores in while they count.
    unsteady: HashSet<VariableId>,
    widens: bool,
    has_changed: bool,
    operands: HashMap<ExprId, [Interval; 2]>,
}

impl Prover<'_> {
    fn has_other_names(&self, id: VariableId) -> bool {
        self.usage.variable(id).is_referenced
            || self.program.variables[id].role == VariableRole::Alias
    }

    fn store(&mut self, id: VariableId, value: Interval) {
        if self.counters.iter().any(|&(counter, _)| counter == id) {
            self.has_changed |= self.unsteady.insert(id);
        }
        let old = self.variables[id.index()];
        let mut new = old.join(value);
        if self.widens {
            new.low = if new.low < old.low { i64::MIN } else { old.low };
            new.high = if new.high > old.high { i64::MAX } else { old.high };
        }
        self.variables[id.index()] = new;
        self.has_changed |= new != old;
    }

    fn store_in(&mut self, place: &Expr, value: Interval) {
        variable_of(place).into_iter().for_each(|id| self.store(id, value));
    }

    fn part(&mut self, part: Part<'_>) {
        match part {
            Part::Expr(expr) => _ = self.expression(expr),
            Part::Block(block) => block.iter().for_each(|statement| self.statement(statement)),
        }
    }

    fn statement(&mut self, statement: &Stmt) {
        match &statement.kind {
            StmtKind::Declare { variable, initial_value } => {
                let value = self.expression(initial_value);
                self.store(*variable, value);
            }
            StmtKind::Count(count) if let Some(counter) = self.steady_counter(count) => {
                self.count(counter, count)
            }
            _ => {
                if let Some(target) = loop_target(statement) {
                    each_place(target, &mut |place| self.store_in(place, Interval::ALL));
                }
                statement.each_part(|part| self.part(part));
            }
        }
    }

    /// The variable that counts in integers, if only the loop changes it meanwhile.
    fn steady_counter(&self, count: &Count) -> Option<VariableId> {
        let mut header = [&count.from, &count.to].into_iter().chain(&count.step);
        variable_of(&count.counter).filter(|&id| {
            header.all(is_integer)
                && !self.unsteady.contains(&id)
                && !self.has_other_names(id)
                && !self.usage.variable(id).is_stored_elsewhere
        })
    }

    fn count(&mut self, counter: VariableId, count: &Count) {
        let (from, to) = (self.expression(&count.from), self.expression(&count.to));
        let step = count.step.as_ref().map_or(Interval::new(1, 1), |step| self.expression(step));
        let follows_step = count.rule.direction == Direction::OfStep;
        let inside = match follows_step {
            true if step.low > 0 => Interval::new(from.low, to.high.max(from.low)),
            true if step.high < 0 => Interval::new(to.low.min(from.high), from.high),
            _ => from.join(to),
        };
        let past = |op| operate(op, inside, step);
        let back = if follows_step { inside } else { past(BinaryOp::Subtract) };
        self.store(counter, from.join(inside).join(past(BinaryOp::Add)).join(back));
        self.counters.push((counter, inside));
        self.part(Part::Block(&count.body));
        self.counters.pop();
    }

    /// The interval of its value, which is `ALL` if that may not be an integer.
    fn expression(&mut self, expr: &Expr) -> Interval {
        let interval = match &expr.kind {
            _ if let Some(Constant::Int(number)) = constants::literal(self.program, expr) => {
                Interval::new(number, number)
            }
            ExprKind::Variable(id) => match self.counters.iter().rfind(|it| it.0 == *id) {
                Some(&(_, inside)) => inside,
                None if self.has_stores(*id) => self.variables[id.index()],
                None => Interval::ALL,
            },
            ExprKind::Cast { how: Cast::Fit | Cast::Exact, value } => self.expression(value),
            ExprKind::Binary { op, left, right } => self.operation(expr, *op, [left, right]),
            ExprKind::Assign { target, value } if let Some(id) = variable_of(target) => {
                let value = self.expression(value);
                self.store(id, value);
                value
            }
            ExprKind::Update { target, op, value, .. } => {
                let result = self.operation(expr, *op, [target, value]);
                self.store_in(target, result);
                Interval::ALL
            }
            _ => self.other(expr),
        };
        if is_integer(expr) { interval } else { Interval::ALL }
    }

    /// If not, its value comes from elsewhere, as a large constant's does.
    fn has_stores(&self, id: VariableId) -> bool {
        self.usage.variable(id).writes > 0
            && !matches!(self.program.variables[id].role, VariableRole::Constant(_))
    }

    fn operation(&mut self, expr: &Expr, op: BinaryOp, operands: [&Expr; 2]) -> Interval {
        let intervals = operands.map(|operand| self.expression(operand));
        if !operands.into_iter().all(is_integer) {
            return Interval::ALL;
        }
        if op.is_arithmetic() && intervals != [Interval::ALL; 2] {
            self.operands.insert(expr.id, intervals);
        }
        operate(op, intervals[0], intervals[1])
    }

    fn other(&mut self, expr: &Expr) -> Interval {
        each_target(expr, &mut |place| self.store_in(place, Interval::ALL));
        expr.each_operand(|operand| _ = self.expression(operand));
        match &expr.kind {
            ExprKind::Closure { bound, .. } => {
                bound.iter().for_each(|&(id, _)| self.store(id, Interval::ALL));
                Interval::ALL
            }
            ExprKind::Intrinsic { intrinsic, arguments }
                if arguments.positional.first().is_some_and(|it| it.ty.is_text()) =>
            {
                match intrinsic {
                    Intrinsic::Length => Interval::new(0, u32::MAX.into()),
                    Intrinsic::CodeOf => Interval::new(0, u32::from(char::MAX).into()),
                    _ => Interval::ALL,
                }
            }
            _ => Interval::ALL,
        }
    }
}

fn is_integer(expr: &Expr) -> bool {
    matches!(expr.ty, Type::Int | Type::Subrange(_))
}

/// The interval of the result, if there is one. A divisor of 0 fails.
fn operate(op: BinaryOp, left: Interval, right: Interval) -> Interval {
    use BinaryOp::*;
    let has_ends = [left, right].iter().all(|it| i64::MIN < it.low && it.high < i64::MAX);
    let are_natural = left.low >= 0 && right.low >= 0;
    let largest_remainder = if right.high == i64::MAX { i64::MAX } else { right.high.max(1) - 1 };
    match op {
        Add if let Some(sum) = left.plus(right).filter(|_| has_ends) => sum,
        Subtract if let Some(difference) = left.minus(right).filter(|_| has_ends) => difference,
        Multiply if let Some(product) = left.times(right).filter(|_| has_ends) => product,
        Add | Multiply if are_natural => Interval::NATURAL,
        FloorDivide | TruncateDivide | DivideInKind if are_natural => Interval::new(0, left.high),
        FloorRemainder if right.low >= 0 => Interval::new(0, largest_remainder),
        TruncateRemainder if are_natural => Interval::new(0, largest_remainder),
        TruncateRemainder if right.low >= 0 && right.high < i64::MAX => {
            Interval::new(-largest_remainder, largest_remainder)
        }
        _ => Interval::ALL,
    }
}
