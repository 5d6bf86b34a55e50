//! Loops over numbers: `range` wherever it will do, and otherwise `while`.

use pseudo_analysis::Shapes;
use pseudo_ir::{Constant, Count, Direction, Expr, ExprKind, Stmt};

use super::Translator;
use super::statement::BeforeContinue;
use crate::facts::{Stepped, integer, literal_integer, split_offset};
use crate::syntax::{Py, commas};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Up,
    Down,
}

/// What a `while` loop that counts refers to on each iteration.
struct Header {
    counter: Py,
    last: Py,
    step: Py,
}

impl<'a> Translator<'a> {
    pub(super) fn stepped(&mut self, it: Stepped<'a>) {
        let from = self.leading(it.from);
        let stop = self.offset(it.to, if it.includes_end { it.step.signum() } else { 0 });
        let step = (it.step != 1).then(|| Py::number(it.step));
        let header =
            format!("for {} in {}", self.expression(it.counter), self.range(from, stop, step));
        self.repeat(header, it.body, BeforeContinue::Run(&[]));
    }

    pub(super) fn count(&mut self, statement: &'a Stmt, count: &'a Count) {
        if self.facts.loops.needs_while(statement, count) {
            return self.count_with_while(statement, count);
        }
        let numbers = self.numbers(count);
        let header = format!("for {} in {numbers}", self.expression(&count.counter));
        self.repeat(header, &count.body, BeforeContinue::Run(&[]));
    }

    fn has_reals(&self, count: &Count) -> bool {
        let parts = [&count.from, &count.to].into_iter().chain(&count.step);
        count.rule.allows_reals && parts.into_iter().any(|it| self.shapes(it).may_be(Shapes::FLOAT))
    }

    fn numbers(&mut self, count: &'a Count) -> Py {
        let from = self.leading(&count.from);
        let includes_end = count.rule.includes_end;
        if let Some(way) = self.way(count).filter(|_| !self.has_reals(count)) {
            let past = if way == Way::Up { 1 } else { -1 };
            let stop = self.offset(&count.to, if includes_end { past } else { 0 });
            let step = self.step(count, way);
            return self.range(from, stop, Some(step).filter(|step| step.text != "1"));
        }
        let rest = [&count.to].into_iter().chain(&count.step).map(|it| self.expression(it));
        let parts: Vec<Py> = [from].into_iter().chain(rest).collect();
        match (self.follows_step(count), includes_end) {
            _ if self.has_reals(count) => self.call_helper("steps", parts),
            (true, true) => self.call_helper("inclusive", parts),
            (true, false) => Py::call("range", parts),
            (false, true) => self.call_helper("through", parts),
            (false, false) => self.call_helper("towards", parts),
        }
    }

    /// Whether the step is used as it is, in any run that does not fail.
    fn follows_step(&self, count: &Count) -> bool {
        match count.rule.direction {
            Direction::OfStep => true,
            Direction::OfBounds => count.step.is_some(),
            Direction::OfBoundsUnlessNegative | Direction::MeantToRise => {
                self.way_of_step(count) == Some(Way::Down)
            }
        }
    }

    fn way_of_step(&self, count: &Count) -> Option<Way> {
        let Some(step) = &count.step else { return Some(Way::Up) };
        match (self.known(step), &step.kind) {
            (Some(..0), _) => Some(Way::Down),
            (_, ExprKind::Constant(Constant::Real(real))) if *real > 0.0 => Some(Way::Up),
            _ => self.shapes(step).is(Shapes::NATURAL).then_some(Way::Up),
        }
    }

    fn way(&self, count: &Count) -> Option<Way> {
        let of_step = self.way_of_step(count)?;
        if self.follows_step(count) {
            return Some(of_step);
        }
        let is_at_most = |low: &Expr, high: &Expr| {
            self.known(low).zip(self.least(high)).is_some_and(|(low, high)| i128::from(low) <= high)
        };
        let up = is_at_most(&count.from, &count.to).then_some(Way::Up);
        up.or_else(|| is_at_most(&count.to, &count.from).then_some(Way::Down))
    }

    /// The value of a whole number that never changes.
    fn known(&self, expr: &Expr) -> Option<i64> {
        integer(self.program, expr).or_else(|| match expr.kind {
            ExprKind::Variable(id) => integer(self.program, self.facts.usage.only_value(id)?),
            _ => None,
        })
    }

    fn least(&self, expr: &Expr) -> Option<i128> {
        let (base, amount) = split_offset(self.program, expr);
        let least = self.known(base).or_else(|| self.shapes(base).is(Shapes::NATURAL).then_some(0));
        least.map(|least| i128::from(least) + amount)
    }

    fn step(&mut self, count: &'a Count, way: Way) -> Py {
        let step = count.step.as_ref().map_or_else(|| Py::number(1), |step| self.expression(step));
        if way == Way::Down && !self.follows_step(count) { step.signed('-') } else { step }
    }

    /// A loop whose body may move the counter, or whose counter is read afterwards.
    fn count_with_while(&mut self, statement: &'a Stmt, count: &'a Count) {
        let way = self.way(count);
        let Header { counter, last, step } = self.initialise_counter(statement, count, way);
        let [up, down] = if count.rule.includes_end { ["<=", ">="] } else { ["<", ">"] };
        let (up, down) = (counter.infix(up, &last), counter.infix(down, &last));
        let condition = match way {
            Some(Way::Up) => up,
            Some(Way::Down) => down,
            None => Py::choose(&step.infix(">", &Py::number(0)), &up, &down),
        };
        let next = match step.text.strip_prefix('-') {
            _ if self.has_reals(count) => {
                let (name, stepper) =
                    (self.names.fresh("stepper"), self.call_helper("Stepper", [step]));
                self.line(format!("{name} = {stepper}"));
                format!("{counter} = {name}.after({counter})")
            }
            Some(size) => format!("{counter} -= {size}"),
            None => format!("{counter} += {step}"),
        };
        self.repeat(format!("while {condition}"), &count.body, BeforeContinue::Write(next));
    }

    /// Writes the first value of the counter, and stores whatever might not stay as it is.
    fn initialise_counter(
        &mut self,
        statement: &'a Stmt,
        count: &'a Count,
        way: Option<Way>,
    ) -> Header {
        let step_shapes = count.step.as_ref().map_or(Shapes::NATURAL, |it| self.shapes(it));
        let may_widen =
            step_shapes.may_be(Shapes::FLOAT) && self.shapes(&count.from).may_be(Shapes::INT);
        let widens = may_widen && step_shapes.is_only(Shapes::FLOAT);
        let first = match (widens, literal_integer(self.program, &count.from)) {
            (false, _) => self.leading(&count.from),
            (true, Some(whole)) => Py::real(whole as f64),
            (true, None) => Py::call("float", [self.leading(&count.from)]),
        };
        let counter = self.expression(&count.counter);
        let (mut targets, mut values) = (vec![counter.clone()], vec![first]);
        let mut hold = |this: &mut Self, name: &str, value: Py| {
            let holder = Py::atom(this.names.fresh(name));
            targets.push(holder.clone());
            values.push(value);
            holder
        };
        let mut last = self.expression(&count.to);
        if !self.facts.loops.has_fixed_limit(statement) {
            last = hold(self, "last", last);
        }
        let mut step = self.step(count, way.unwrap_or(Way::Up));
        let is_fixed = |step: &Expr| self.known(step).is_some() || step.as_constant().is_some();
        if way.is_none() || !count.step.as_ref().is_none_or(is_fixed) {
            step = hold(self, "step", step);
        }
        self.line(format!("{} = {}", commas(&targets), commas(&values)));
        if may_widen && !widens {
            self.suite(format!("if isinstance({step}, float)"), |this| {
                this.line(format!("{counter} = float({counter})"))
            });
        }
        if way.is_none() && !self.follows_step(count) {
            let header = format!("if {}", counter.infix(">", &last));
            self.suite(header, |this| this.line(format!("{step} = -abs({step})")));
        }
        Header { counter, last, step }
    }

    /// A whole number plus an amount, folded into any amount that it already adds.
    pub(super) fn offset(&mut self, expr: &'a Expr, amount: i128) -> Py {
        if amount == 0 {
            return self.expression(expr);
        }
        if let Some(value) = literal_integer(self.program, expr) {
            return Py::number(i128::from(value) + amount);
        }
        let (base, own) = split_offset(self.program, expr);
        self.expression(base).plus(own + amount)
    }

    pub(super) fn whole_numbers(&mut self, from: &'a Expr, to: &'a Expr) -> Py {
        let from = self.floor(from);
        let stop = if self.shapes(to).is(Shapes::INT) {
            self.offset(to, 1)
        } else {
            self.floor(to).plus(1)
        };
        self.range(from, stop, None)
    }

    /// A start of 0 is omitted, unless the source is Python-like and writes it.
    fn range(&self, start: Py, stop: Py, step: Option<Py>) -> Py {
        let start = Some(start).filter(|it| {
            it.text != "0" || step.is_some() || self.program.hints.keeps_zero_range_start
        });
        Py::call("range", start.into_iter().chain([stop]).chain(step).collect::<Vec<_>>())
    }
}
