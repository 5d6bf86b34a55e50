//! Finds the variables and inputs that a program uses as numbers. This goes by how the program is
//! written, and proves nothing.

use std::collections::{HashMap, HashSet};

use pseudo_ir::visit::{self, Part};
use pseudo_ir::{
    Arguments, BinaryOp, Constant, Expr, ExprKind, FunctionId, Home, Intrinsic, Name, Program,
    StmtKind, UnaryOp, VariableId,
};
use pseudo_source::Span;

use super::each_store;
use super::inputs::as_input;

/// Something that a value passes through.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Holder {
    Input(Span),
    Variable(VariableId),
    /// The attribute of this name, in whatever object.
    Attribute(Name),
    Argument(Callee, Position),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Callee {
    Function(FunctionId),
    /// The method of this name, in whatever class.
    Method(Name),
    /// A function that is kept in this variable.
    Variable(VariableId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Position {
    Counted(usize),
    Named(Name),
}

impl Holder {
    pub(super) fn of(expr: &Expr) -> Option<Holder> {
        match &expr.kind {
            ExprKind::Variable(variable) => Some(Holder::Variable(*variable)),
            ExprKind::Field { name, .. } => Some(Holder::Attribute(name.clone())),
            _ => as_input(expr).map(Holder::Input),
        }
    }
}

/// Holders of which something is true, and those to which it passes from each.
#[derive(Default)]
struct Spread {
    sources: Vec<Holder>,
    passes_to: HashMap<Holder, Vec<Holder>>,
}

impl Spread {
    fn link(&mut self, from: Holder, to: Holder) {
        self.passes_to.entry(from).or_default().push(to);
    }

    fn reached(mut self) -> HashSet<Holder> {
        let mut reached = HashSet::new();
        while let Some(holder) = self.sources.pop() {
            self.sources.extend(self.passes_to.remove(&holder).into_iter().flatten());
            reached.insert(holder);
        }
        reached
    }
}

pub(super) fn used_as_numbers(program: &Program) -> HashSet<Holder> {
    let mut usage = Usage { program, known: KnownNumbers::of(program), used: Spread::default() };
    program.each_expression(|_, expr| usage.expression(expr));
    program.each_root(|_, part| {
        let Part::Block(block) = part else { return };
        visit::statements(block, &mut |statement| {
            if let StmtKind::Count(count) = &statement.kind {
                usage.mark([&count.from, &count.to].into_iter().chain(&count.step));
            }
        });
    });
    for (id, function) in program.functions.iter() {
        usage.parameters(id, Callee::Function(id), 0);
        match function.home {
            Home::Method(_) => usage.parameters(id, Callee::Method(function.name.clone()), 1),
            Home::Static(_) => usage.parameters(id, Callee::Method(function.name.clone()), 0),
            _ => {}
        }
    }
    usage.used.reached()
}

struct Usage<'a> {
    program: &'a Program,
    known: KnownNumbers,
    used: Spread,
}

impl Usage<'_> {
    fn mark<'e>(&mut self, operands: impl IntoIterator<Item = &'e Expr>) {
        self.used.sources.extend(operands.into_iter().filter_map(Holder::of));
    }

    fn expression(&mut self, expr: &Expr) {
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
            ExprKind::Intrinsic { intrinsic: Intrinsic::Range, arguments } => {
                self.mark(arguments.values())
            }
            ExprKind::Call { function, arguments } => {
                self.pass(Callee::Function(*function), 0, arguments)
            }
            ExprKind::New { constructor: Some(function), arguments, .. } => {
                self.pass(Callee::Function(*function), 1, arguments)
            }
            ExprKind::CallMethod { name, arguments, .. } => {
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
                    self.used.link(Holder::Attribute(name.clone()), Holder::Variable(*variable))
                }
                _ => {}
            },
            _ => {}
        }
    }

    fn operation(&mut self, left: &Expr, op: BinaryOp, right: &Expr) {
        if takes_only_numbers(op) || op.is_ordering() {
            self.mark([left, right]);
        } else if matches!(
            op,
            BinaryOp::Add | BinaryOp::Multiply | BinaryOp::Equal | BinaryOp::NotEqual
        ) {
            for (operand, other) in [(left, right), (right, left)] {
                if Holder::of(operand).is_some() && self.known.includes(other) {
                    self.mark([operand]);
                }
            }
        }
    }

    /// `implied` is how many arguments come before the written ones.
    fn pass(&mut self, callee: Callee, implied: usize, arguments: &Arguments) {
        let counted = (implied..).map(Position::Counted).zip(&arguments.positional);
        let named =
            arguments.named.iter().map(|(name, value)| (Position::Named(name.clone()), value));
        for (position, value) in counted.chain(named) {
            if let Some(holder) = Holder::of(value) {
                self.used.link(Holder::Argument(callee.clone(), position), holder);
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
                self.used.link(Holder::Variable(parameter.variable), argument);
            }
        }
    }
}

fn takes_only_numbers(op: BinaryOp) -> bool {
    matches!(op, BinaryOp::Subtract | BinaryOp::Divide | BinaryOp::FloorRemainder | BinaryOp::Power)
}

/// Numeric literals, arithmetic, and the variables that are given either.
struct KnownNumbers {
    /// Those that are given a string, a list or a tuple, which `*` repeats and `%` may fill.
    sequences: HashSet<Holder>,
    holders: HashSet<Holder>,
}

impl KnownNumbers {
    fn of(program: &Program) -> KnownNumbers {
        let mut stores: Vec<(Holder, &Expr)> = Vec::new();
        program.each_expression(|_, expr| {
            if let ExprKind::Assign { target, value } = &expr.kind {
                each_store(target, Some(value), &mut |target, value| {
                    stores.extend(Holder::of(target).zip(value))
                });
            }
        });
        for class in program.classes.values() {
            let fields = class.fields.iter().map(|it| (&it.name, &it.start));
            let statics =
                class.statics.iter().map(|it| (&program.variables[it.variable].name, &it.start));
            stores.extend(
                fields.chain(statics).map(|(name, start)| (Holder::Attribute(name.clone()), start)),
            );
        }

        let given_sequences = stores.iter().filter(|(_, value)| is_sequence(value));
        let sequences = given_sequences.map(|(holder, _)| holder.clone()).collect();
        let known = KnownNumbers { sequences, holders: HashSet::new() };
        let mut spread = Spread::default();
        for (holder, value) in stores {
            let is_number = known.is_number(value, &mut |source| {
                spread.link(source, holder.clone());
                false
            });
            spread.sources.extend(is_number.then_some(holder));
        }
        KnownNumbers { holders: spread.reached(), ..known }
    }

    fn includes(&self, expr: &Expr) -> bool {
        self.is_number(expr, &mut |holder| self.holders.contains(&holder))
    }

    fn is_number(&self, expr: &Expr, holds_one: &mut impl FnMut(Holder) -> bool) -> bool {
        let repeats = |operand: &Expr| {
            is_sequence(operand)
                || Holder::of(operand).is_some_and(|it| self.sequences.contains(&it))
        };
        match &expr.kind {
            ExprKind::Constant(constant) => constant.ty().is_number(),
            ExprKind::Unary { op, .. } => *op != UnaryOp::Not,
            ExprKind::Binary { op: BinaryOp::Add, left, right } => {
                self.is_number(left, holds_one) || self.is_number(right, holds_one)
            }
            ExprKind::Binary { op: BinaryOp::Multiply, left, right } => {
                !repeats(left) && !repeats(right)
            }
            ExprKind::Binary { op: BinaryOp::FloorRemainder, left, .. } => !repeats(left),
            ExprKind::Binary { op, .. } => takes_only_numbers(*op),
            ExprKind::Stages(stages) => stages.iter().any(|stage| self.is_number(stage, holds_one)),
            _ => Holder::of(expr).is_some_and(holds_one),
        }
    }
}

fn is_sequence(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Constant(Constant::Text(_))
        | ExprKind::Template(_)
        | ExprKind::List(_)
        | ExprKind::Tuple(_) => true,
        ExprKind::Intrinsic { intrinsic, .. } => {
            matches!(intrinsic, Intrinsic::ToText | Intrinsic::Slice)
        }
        ExprKind::Binary { op: BinaryOp::Add | BinaryOp::Multiply, left, right } => {
            is_sequence(left) || is_sequence(right)
        }
        _ => false,
    }
}
