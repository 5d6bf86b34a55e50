//! Expressions.

use pseudo_analysis::Item;
use pseudo_ir::{Constant, Expr, ExprKind, Home, Kind, UnaryOp};

use super::Translator;
use super::operator::Operand;
use crate::facts::{Passing, numbers};
use crate::syntax::{Level, Py, commas, string};

/// A stage that is longer than this is stored, for CPython compiles a chain by recursion.
const LONGEST_STAGE: usize = 500;

impl<'a> Translator<'a> {
    pub(super) fn each(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> Vec<Py> {
        exprs.into_iter().map(|expr| self.expression(expr)).collect()
    }

    pub(super) fn operand(&mut self, expr: &'a Expr) -> Operand {
        Operand { code: self.expression(expr), shapes: self.shapes(expr) }
    }

    pub(super) fn expression(&mut self, expr: &'a Expr) -> Py {
        use ExprKind::*;
        match &expr.kind {
            Invalid(_) => Py::atom("None"),
            Constant(pseudo_ir::Constant::Text(text))
                if self.sources.text(expr.span).starts_with('\'') && !text.contains('\'') =>
            {
                string(text, '\'')
            }
            Constant(constant) => self.constant(constant),
            Variable(_) | Index { .. } | Field { .. } | Dereference(_) => self.read(expr),
            Reference(place) => match self.facts.references.argument(expr) {
                Some(Passing::Shared | Passing::Returned) => self.expression(place),
                _ => self.reference(place),
            },
            Assign { target, value } => {
                let value = self.expression(value);
                self.store(target, value)
            }
            Overwrite { target, value } => {
                let parts = self.each([&**target, value]);
                self.call_helper("overwrite", parts)
            }
            Update { target, op, value, gives_old } => self.updated(target, *op, value, *gives_old),
            Swap(first, second) => self.swapped(first, second),
            Once { variable, value } => {
                let name = self.name(Item::Variable(*variable));
                let is_set = string(&name.text, self.quote).infix("in", &Py::atom("globals()"));
                Py::choose(&is_set, &name, &Py::walrus(&name, &self.expression(value)))
            }
            Unary { op: UnaryOp::Negate, operand } => self.expression(operand).signed('-'),
            Unary { op: UnaryOp::Plus, operand } => self.expression(operand).signed('+'),
            Unary { op: UnaryOp::Not, operand } => self.condition(operand).not(),
            Binary { op, left, right } => self.binary(expr, *op, left, right),
            Logical { op, left, right } => self.logical(*op, left, right),
            Comparisons { first, rest } => self.comparisons(first, rest),
            Conditional { condition, then, otherwise } => Py::choose(
                &self.condition(condition),
                &self.expression(then),
                &self.expression(otherwise),
            ),
            Cast { how, value } => self.cast(*how, value, &expr.ty),
            Stages(stages) => self.staged(stages, false, Self::expression),
            Previous => self.previous.clone().unwrap_or_else(|| Py::atom("None")),
            Template(pieces) => self.template(pieces),
            List(items) => Py::list(&self.each(items)),
            Tuple(items) => Py::tuple(&self.each(items)),
            Set(items) => self.set(expr, items),
            Map(entries) => {
                let entry = |(key, value): &'a (Expr, Expr)| {
                    Py::atom(format!("{}: {}", self.key(key), self.expression(value)))
                };
                Py::atom(format!("{{{}}}", commas(&entries.iter().map(entry).collect::<Vec<_>>())))
            }
            Array(array) => self.new_array(array),
            Call { function, arguments } => self.call(expr, *function, arguments),
            CallMethod { receiver, name, arguments } => {
                self.call_method(expr, receiver, name, arguments)
            }
            CallValue { callee, arguments } => {
                let callee = self.expression(callee).at(Level::Atom);
                Py::call(callee, self.arguments(None, arguments, 0))
            }
            Intrinsic { intrinsic, arguments } => self.intrinsic(
                expr,
                *intrinsic,
                arguments.positional.iter().collect(),
                &arguments.named,
            ),
            New { class, constructor, arguments } => {
                self.new_object(*class, *constructor, arguments)
            }
            Closure { function, bound } => {
                if matches!(self.program.functions[*function].home, Home::Nested(_))
                    && !self.inline.contains_key(function)
                {
                    self.function(*function, bound);
                }
                self.function_value(*function)
            }
            Class(class) => self.name(Item::Class(*class)),
        }
    }

    pub(super) fn constant(&mut self, constant: &Constant) -> Py {
        match constant {
            Constant::Null => Py::atom("None"),
            Constant::Bool(value) => Py::atom(if *value { "True" } else { "False" }),
            Constant::Int(value) => Py::number(value),
            // CPython refuses a decimal numeral of more than 4300 digits.
            Constant::BigInt(value) if value.bits() > 14_000 => {
                Py::number(format!("{:#x}", **value))
            }
            Constant::BigInt(value) => Py::number(value),
            Constant::Real(value) => numbers(self.program)
                .as_integer(constant)
                .map_or_else(|| Py::real(*value), Py::number),
            Constant::Text(text) => string(text, self.quote),
            Constant::Date(date) => self.call_in(
                "datetime",
                "date",
                [date.year(), date.month(), date.day()].map(Py::number),
            ),
            Constant::Enum(id, position) => {
                let member = self.program.enumerations[*id].members.get(*position as usize);
                self.name(Item::Enumeration(*id))
                    .dot(member.map_or("_", |(name, _)| self.names.method(name)))
            }
            Constant::Kind(kind) => self.class_of(*kind),
            Constant::Intrinsic(intrinsic) => self.intrinsic_value(*intrinsic),
        }
    }

    pub(super) fn class_of(&mut self, kind: Kind) -> Py {
        Py::atom(match kind {
            Kind::Null => "type(None)",
            Kind::Bool => "bool",
            Kind::Int => "int",
            Kind::Real => "float",
            Kind::Text => "str",
            Kind::Array | Kind::List => "list",
            Kind::Tuple => "tuple",
            Kind::Map => "dict",
            Kind::Range => "range",
            Kind::Type => "type",
            Kind::Instance => "object",
            Kind::Function => "type(lambda: None)",
            Kind::Rounded => self.helper("Rounded"),
            Kind::Vector if self.facts.has_plain_vectors => "list",
            Kind::Vector => self.helper("Vector"),
            Kind::Set => self.helper("OrderedSet"),
            Kind::Enum => self.helper("IntEnum"),
            Kind::Reference => self.helper("Ref"),
            Kind::Date => return Py::atom(self.helper("datetime")).dot("date"),
        })
    }

    fn set(&mut self, expr: &Expr, items: &'a [Expr]) -> Py {
        let items = self.each(items);
        match (self.facts.unordered_sets.contains(expr.id), items.is_empty()) {
            (true, true) => Py::atom("set()"),
            (true, false) => Py::atom(format!("{{{}}}", commas(&items))),
            (false, _) => self.call_helper("OrderedSet", [Py::list(&items)]),
        }
    }

    /// Evaluates all stages but the last, which `finish` translates. With `as_statements`, it may
    /// write lines of its own.
    pub(super) fn staged(
        &mut self,
        stages: &'a [Expr],
        as_statements: bool,
        finish: impl FnOnce(&mut Self, &'a Expr) -> Py,
    ) -> Py {
        let Some(last) = stages.last() else { return Py::atom("None") };
        let outer = self.previous.clone();
        let mut effects = Vec::new();
        let mut holder = None;
        for (stage, next) in stages.iter().zip(&stages[1..]) {
            let uses = uses_of_previous(next);
            if uses == 0 && as_statements {
                self.effect(stage);
                continue;
            }
            let value = self.expression(stage);
            if uses == 0 {
                effects.push(value);
            } else if uses == 1 && starts_with_previous(next) && value.text.len() < LONGEST_STAGE {
                self.previous = Some(value);
            } else {
                let holder =
                    holder.get_or_insert_with(|| Py::atom(self.names.fresh("value"))).clone();
                if as_statements {
                    self.line(format!("{holder} = {value}"));
                } else {
                    effects.push(Py::walrus(&holder, &value));
                }
                self.previous = Some(holder);
            }
        }
        let result = finish(self, last).after(effects);
        self.previous = outer;
        result
    }
}

fn uses_of_previous(expr: &Expr) -> usize {
    match &expr.kind {
        ExprKind::Previous => 1,
        ExprKind::Stages(stages) => stages.first().map_or(0, uses_of_previous),
        _ => {
            let mut uses = 0;
            expr.each_operand(|operand| uses += uses_of_previous(operand));
            uses
        }
    }
}

/// Whether the previous stage is the first thing that this one evaluates.
fn starts_with_previous(expr: &Expr) -> bool {
    let mut first = None;
    match &expr.kind {
        ExprKind::Previous => return true,
        ExprKind::Assign { value, .. } | ExprKind::Overwrite { value, .. } => {
            first = Some(&**value)
        }
        _ => expr
            .each_operand(|it| first = first.or(Some(it).filter(|it| it.as_constant().is_none()))),
    }
    first.is_some_and(starts_with_previous)
}
