//! What a program's variables are given, as far as its text shows. This proves nothing.

use std::collections::HashSet;

use pseudo_ir::visit;
use pseudo_ir::{BinaryOp, Constant, Expr, ExprKind, Intrinsic, Program, StmtKind, UnaryOp};

use super::each_store;
use super::holders::{FlowGraph, Holder};

/// Asks whether a fact is true of a holder. While a graph is being built, it adds an edge instead.
type Holds<'a> = &'a mut dyn FnMut(Holder) -> bool;

/// Holders, each with an expression.
type Stores<'a> = Vec<(Holder, &'a Expr)>;

#[derive(Default)]
pub(super) struct Known<'a> {
    /// Assignments and initial values, and then the arguments and results of functions.
    stores: Stores<'a>,
    /// The items that are added to containers.
    additions: Stores<'a>,
    /// Those that are plainly given a string, a list or a tuple, which `*` repeats and `%` may fill.
    repeated: HashSet<Holder>,
    /// Those that are given a numeric literal or arithmetic.
    plain_numbers: FlowGraph,
    /// Those too that count a loop, or are given a number by the library or from a list.
    numbers: FlowGraph,
    sequences: FlowGraph,
    maps: FlowGraph,
    with_numbers: FlowGraph,
    with_other_items: FlowGraph,
    with_rows: FlowGraph,
}

impl<'a> Known<'a> {
    /// `texts` are the inputs that are known to read a string.
    pub(super) fn of(program: &'a Program, texts: impl Iterator<Item = Holder>) -> Known<'a> {
        let mut known = Known::default();
        let arguments = known.gather(program);
        let given_sequences =
            known.stores.iter().filter(|(_, value)| is_sequence(value, &mut |_| false));
        known.repeated = given_sequences.map(|(holder, _)| holder.clone()).collect();
        // One call that passes a number says little about a function's other calls.
        known.plain_numbers = known.flow_graph(|value, holds| known.is_arithmetic(value, holds));
        known.numbers = known
            .flow_graph(|value, holds| gives_number(value) || known.is_arithmetic(value, holds));
        known.stores.extend(arguments);
        program.each_statement(|_, statement| {
            if let StmtKind::Count(count) = &statement.kind {
                known.numbers.add(Holder::of(&count.counter));
            }
        });

        known.sequences = known.flow_graph(is_sequence);
        known.sequences.add(texts);
        known.maps = known.flow_graph(is_map);
        known.with_numbers = known.containers(|item| item.is_some_and(|it| known.is_number(it)));
        known.with_other_items =
            known.containers(|item| !item.is_some_and(|it| known.is_number(it)));
        known.with_rows = known.containers(|item| item.is_some_and(|it| known.is_sequence(it)));
        program.each_statement(|_, statement| {
            if let StmtKind::ForEach(each) = &statement.kind
                && let Some((target, source)) = item_and_source(&each.target, &each.source)
                && known.holds_numbers(source)
            {
                known.numbers.add(Holder::of(target));
            }
        });
        known
    }

    /// Finds the stores and the additions, and gives the arguments and the results.
    fn gather(&mut self, program: &'a Program) -> Stores<'a> {
        let mut arguments = Stores::new();
        program.each_expression(|_, expr| match &expr.kind {
            ExprKind::Assign { target, value } => {
                each_store(target, Some(value), &mut |target, value| {
                    self.stores.extend(Holder::of(target).zip(value));
                    // A string may take the place of a number.
                    if let ExprKind::Index { target, .. } = &target.kind {
                        let is_text =
                            |it: &&Expr| it.ty.is_text() || super::holders::as_input(it).is_some();
                        self.additions.extend(Holder::of(target).zip(value.filter(is_text)));
                    }
                })
            }
            ExprKind::Call { function, arguments: given } => {
                let parameters = program.functions[*function].parameters.iter();
                arguments.extend(
                    parameters.map(|it| Holder::Variable(it.variable)).zip(&given.positional),
                );
            }
            ExprKind::CallMethod { receiver, name, arguments }
                if ["append", "add", "insert"].iter().any(|it| name.eq_ignore_ascii_case(it)) =>
            {
                self.additions.extend(Holder::of(receiver).zip(arguments.positional.last()));
            }
            _ => {}
        });
        for (id, function) in program.functions.iter() {
            visit::statements(&function.body, &mut |statement| {
                if let StmtKind::Return(Some(value)) = &statement.kind {
                    arguments.push((Holder::Result(id), value));
                }
            });
        }
        for class in program.classes.values() {
            let fields = class.fields.iter().map(|it| (&it.name, &it.initial_value));
            let statics = class
                .statics
                .iter()
                .map(|it| (&program.variables[it.variable].name, &it.initial_value));
            let initial_values = fields.chain(statics);
            self.stores.extend(
                initial_values.map(|(name, value)| (Holder::Attribute(name.clone()), value)),
            );
        }
        arguments
    }

    /// The holders that are given a value which passes a test.
    pub(super) fn flow_graph(&self, test: impl Fn(&Expr, Holds<'_>) -> bool) -> FlowGraph {
        let mut graph = FlowGraph::default();
        for (holder, value) in &self.stores {
            let passes = test(value, &mut |source| {
                graph.link(source, holder.clone());
                false
            });
            graph.add(passes.then(|| holder.clone()));
        }
        graph
    }

    /// The holders of containers with an item that passes a test, which is given `None` for items
    /// that are not in sight.
    fn containers(&self, test: impl Fn(Option<&Expr>) -> bool) -> FlowGraph {
        let mut graph = self.flow_graph(|value, holds| has_item(value, &test, holds));
        let added = self.additions.iter().filter(|(_, item)| test(Some(item)));
        graph.add(added.map(|(holder, _)| holder.clone()));
        graph
    }

    /// A numeric literal, arithmetic, or a variable that is given either. A string is too often
    /// repeated by any other number for `*` beside it to say much.
    pub(super) fn is_plain_number(&self, expr: &Expr) -> bool {
        self.is_arithmetic(expr, &mut |holder| self.plain_numbers.has(&holder))
    }

    pub(super) fn is_number(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Index { target, .. } => {
                self.is_sequence(target) && self.holds_numbers(target)
            }
            _ => {
                gives_number(expr)
                    || self.is_arithmetic(expr, &mut |holder| self.numbers.has(&holder))
            }
        }
    }

    /// A string, a list or a tuple.
    pub(super) fn is_sequence(&self, expr: &Expr) -> bool {
        if let ExprKind::Index { target, .. } = &expr.kind {
            let has_rows = Holder::of(target).is_some_and(|it| self.with_rows.has(&it));
            return has_rows && self.is_sequence(target);
        }
        is_sequence(expr, &mut |holder| self.sequences.has(&holder))
            && !is_map(expr, &mut |holder| self.maps.has(&holder))
    }

    /// Whether its items, or a map's keys, are numbers and nothing else.
    pub(super) fn holds_numbers(&self, container: &Expr) -> bool {
        let is_number = |item: Option<&Expr>| item.is_some_and(|it| self.is_number(it));
        has_item(container, &is_number, &mut |it| self.with_numbers.has(&it))
            && !has_item(container, &|item| !is_number(item), &mut |it| {
                self.with_other_items.has(&it)
            })
    }

    fn is_arithmetic(&self, expr: &Expr, holds: Holds<'_>) -> bool {
        let repeats = |operand: &Expr| is_sequence(operand, &mut |it| self.repeated.contains(&it));
        match &expr.kind {
            ExprKind::Constant(constant) => constant.ty().is_number(),
            ExprKind::Unary { op, .. } => *op != UnaryOp::Not,
            ExprKind::Binary { op: BinaryOp::Add, left, right } => {
                self.is_arithmetic(left, holds) || self.is_arithmetic(right, holds)
            }
            ExprKind::Binary { op: BinaryOp::Multiply, left, right } => {
                !repeats(left) && !repeats(right)
            }
            ExprKind::Binary { op: BinaryOp::FloorRemainder, left, .. } => !repeats(left),
            ExprKind::Binary { op, .. } => takes_only_numbers(*op),
            ExprKind::Stages(stages) => stages.iter().any(|stage| self.is_arithmetic(stage, holds)),
            _ => Holder::of(expr).is_some_and(holds),
        }
    }
}

fn gives_number(expr: &Expr) -> bool {
    use Intrinsic::{Abs, Length, Round, ToInt, ToReal};
    matches!(
        expr.kind,
        ExprKind::Intrinsic { intrinsic: Abs | Length | Round | ToInt | ToReal, .. }
    )
}

pub(super) fn takes_only_numbers(op: BinaryOp) -> bool {
    matches!(op, BinaryOp::Subtract | BinaryOp::Divide | BinaryOp::FloorRemainder | BinaryOp::Power)
}

/// The target of a loop that takes each item, and where those come from, past any `ENUMERATE`.
fn item_and_source<'a>(target: &'a Expr, source: &'a Expr) -> Option<(&'a Expr, &'a Expr)> {
    match (&target.kind, &source.kind) {
        (
            ExprKind::Tuple(pair),
            ExprKind::Intrinsic { intrinsic: Intrinsic::Enumerate, arguments },
        ) => pair.get(1).zip(arguments.positional.first()),
        _ => Some((target, source)),
    }
}

fn is_sequence(expr: &Expr, holds: Holds<'_>) -> bool {
    use Intrinsic::{Slice, Sorted, ToList, ToText, ToTuple};
    match &expr.kind {
        ExprKind::Constant(Constant::Text(_))
        | ExprKind::Template(_)
        | ExprKind::List(_)
        | ExprKind::Tuple(_)
        | ExprKind::Intrinsic { intrinsic: Slice | Sorted | ToList | ToText | ToTuple, .. } => true,
        ExprKind::CallMethod { name, .. } => name.eq_ignore_ascii_case("split"),
        ExprKind::Binary { op: BinaryOp::Add | BinaryOp::Multiply, left, right } => {
            is_sequence(left, holds) || is_sequence(right, holds)
        }
        _ => Holder::of(expr).is_some_and(holds),
    }
}

fn is_map(expr: &Expr, holds: Holds<'_>) -> bool {
    matches!(expr.kind, ExprKind::Map(_) | ExprKind::Intrinsic { intrinsic: Intrinsic::ToMap, .. })
        || Holder::of(expr).is_some_and(holds)
}

fn has_item(container: &Expr, test: &dyn Fn(Option<&Expr>) -> bool, holds: Holds<'_>) -> bool {
    use Intrinsic::{Range, Reversed, Slice, Sorted, ToList, ToSet, ToTuple};
    match &container.kind {
        ExprKind::List(items) | ExprKind::Tuple(items) | ExprKind::Set(items) => {
            items.iter().any(|item| test(Some(item)))
        }
        ExprKind::Map(entries) => entries.iter().any(|(key, _)| test(Some(key))),
        ExprKind::Intrinsic { intrinsic: Range, .. } => {
            test(Some(&Constant::Int(0).at(container.span)))
        }
        ExprKind::Intrinsic {
            intrinsic: Reversed | Slice | Sorted | ToList | ToSet | ToTuple,
            arguments,
        } => arguments.positional.first().is_some_and(|source| has_item(source, test, holds)),
        ExprKind::Binary { op: BinaryOp::Multiply, left, .. } => has_item(left, test, holds),
        ExprKind::Constant(Constant::Null) => false,
        _ => match Holder::of(container) {
            Some(Holder::Input(_)) | None => test(None),
            Some(holder) => holds(holder),
        },
    }
}
