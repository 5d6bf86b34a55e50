//! Finds the variables and inputs that a program uses as numbers. This goes by how the program is
//! written, and proves nothing.

use pseudo_ir::{
    Arguments, BinaryOp, Expr, ExprKind, FunctionId, Home, Intrinsic, Program, StmtKind, UnaryOp,
};

use super::holders::{Callee, FlowGraph, Holder, Position};
use super::known::{Known, takes_only_numbers};

pub(super) struct NumericUses<'a> {
    program: &'a Program,
    known: Known<'a>,
    pub(super) numbers: FlowGraph,
    /// What is multiplied together, with no sign of which is a number.
    factors: Vec<[Holder; 2]>,
}

impl<'a> NumericUses<'a> {
    pub(super) fn of(program: &'a Program, known: Known<'a>) -> NumericUses<'a> {
        let mut uses =
            NumericUses { program, known, numbers: FlowGraph::default(), factors: Vec::new() };
        program.each_expression(|_, expr| uses.expression(expr));
        program.each_statement(|_, statement| {
            if let StmtKind::Count(count) = &statement.kind {
                uses.mark([&count.from, &count.to].into_iter().chain(&count.step));
            }
        });
        for (id, function) in program.functions.iter() {
            uses.parameters(id, Callee::Function(id), 0);
            match function.home {
                Home::Method(_) => uses.parameters(id, Callee::Method(function.name.clone()), 1),
                Home::Static(_) => uses.parameters(id, Callee::Method(function.name.clone()), 0),
                _ => {}
            }
        }
        uses
    }

    /// Of the inputs that nothing else types, two that are multiplied together are numbers.
    pub(super) fn mark_products(&mut self, untyped: Vec<Holder>) {
        let mut inputs = self.known.flow_graph(|value, holds| Holder::of(value).is_some_and(holds));
        inputs.add(untyped);
        let products = self.factors.drain(..).filter(|pair| pair.iter().all(|it| inputs.has(it)));
        self.numbers.add(products.flatten());
    }

    fn mark<'e>(&mut self, operands: impl IntoIterator<Item = &'e Expr>) {
        self.numbers.add(operands.into_iter().filter_map(Holder::of));
    }

    fn expression(&mut self, expr: &Expr) {
        use Intrinsic::{Abs, DivMod, Pow, Range, Round, Slice};
        match &expr.kind {
            ExprKind::Unary { op: UnaryOp::Negate, operand } => self.mark([&**operand]),
            ExprKind::Binary { op, left, right }
            | ExprKind::Update { target: left, op, value: right, .. } => {
                self.operation(left, *op, right)
            }
            ExprKind::Comparisons { first, rest } => {
                let lefts = [&**first].into_iter().chain(rest.iter().map(|(_, operand)| operand));
                lefts.zip(rest).for_each(|(left, (op, right))| self.operation(left, *op, right));
            }
            ExprKind::Intrinsic { intrinsic: Range | Abs | Round | Pow | DivMod, arguments } => {
                self.mark(arguments.values())
            }
            ExprKind::Intrinsic { intrinsic: Slice, arguments } => {
                self.mark(arguments.values().skip(1))
            }
            ExprKind::Index { target, indexes } if self.known.is_sequence(target) => {
                self.mark(indexes)
            }
            ExprKind::Call { function, arguments } => {
                self.pass(Callee::Function(*function), 0, arguments)
            }
            ExprKind::New { constructor: Some(function), arguments, .. } => {
                self.pass(Callee::Function(*function), 1, arguments)
            }
            ExprKind::CallMethod { receiver, name, arguments } => {
                let takes_number = match name.to_lowercase().as_str() {
                    "pop" | "insert" => self.known.is_sequence(receiver),
                    "index" | "count" | "remove" | "discard" => self.known.holds_numbers(receiver),
                    _ => false,
                };
                self.mark(arguments.positional.first().filter(|_| takes_number));
                self.pass(Callee::Method(name.clone()), 0, arguments)
            }
            ExprKind::CallValue { callee, arguments } => {
                if let ExprKind::Variable(variable) = callee.kind {
                    self.pass(Callee::Variable(variable), 0, arguments);
                }
            }
            ExprKind::Assign { target, value } => match (&target.kind, &value.kind) {
                // The definition of a function whose name is a variable.
                (ExprKind::Variable(variable), ExprKind::Closure { function, .. })
                    if target.span == self.program.functions[*function].span =>
                {
                    self.parameters(*function, Callee::Variable(*variable), 0)
                }
                // An attribute stands for the parameter that a constructor keeps in it.
                (ExprKind::Field { name, .. }, ExprKind::Variable(variable)) => {
                    self.numbers.link(Holder::Attribute(name.clone()), Holder::Variable(*variable))
                }
                _ => {}
            },
            _ => {}
        }
    }

    fn operation(&mut self, left: &Expr, op: BinaryOp, right: &Expr) {
        use BinaryOp::{Add, Equal, In, Multiply, NotEqual, NotIn};
        match op {
            _ if takes_only_numbers(op) || op.is_ordering() => self.mark([left, right]),
            In | NotIn if Holder::of(left).is_some() && self.known.holds_numbers(right) => {
                self.mark([left])
            }
            Add | Multiply | Equal | NotEqual => {
                let shows_number = |other| match op {
                    Multiply => self.known.is_plain_number(other) || self.known.is_sequence(other),
                    _ => self.known.is_number(other),
                };
                let numbers = [(left, right), (right, left)]
                    .map(|(it, other)| Holder::of(it).filter(|_| shows_number(other)));
                self.numbers.add(numbers.into_iter().flatten());
                let factors = Holder::of(left).zip(Holder::of(right)).filter(|_| op == Multiply);
                self.factors.extend(factors.map(<[Holder; 2]>::from));
            }
            _ => {}
        }
    }

    /// `implied` is how many arguments come before the written ones.
    fn pass(&mut self, callee: Callee, implied: usize, arguments: &Arguments) {
        let counted = (implied..).map(Position::Counted).zip(&arguments.positional);
        let named =
            arguments.named.iter().map(|(name, value)| (Position::Named(name.clone()), value));
        for (position, value) in counted.chain(named) {
            if let Some(holder) = Holder::of(value) {
                self.numbers.link(Holder::Argument(callee.clone(), position), holder);
            }
        }
    }

    /// `skipped` is how many parameters such a call does not write.
    fn parameters(&mut self, function: FunctionId, callee: Callee, skipped: usize) {
        let parameters = self.program.functions[function].parameters.iter().skip(skipped);
        for (count, parameter) in parameters.enumerate() {
            let name = self.program.variables[parameter.variable].name.clone();
            for position in [Position::Counted(count), Position::Named(name)] {
                let argument = Holder::Argument(callee.clone(), position);
                self.numbers.link(Holder::Variable(parameter.variable), argument);
            }
        }
    }
}
