//! Where an expression's value may have come from, given what each cell holds.

use pseudo_ir::{
    BinaryOp, Constant, Expr, ExprKind, Intrinsic, Name, Piece, Type, VariableId, VariableRole,
};
use pseudo_source::Span;

use super::Flow;
use crate::provenance::stores::{Cell, built_in};
use crate::provenance::taint::Taint;
use crate::provenance::walk::Context;

impl Flow<'_> {
    /// Whether it joins two strings.
    pub(crate) fn is_concatenation(&self, expr: &Expr, cx: &Context) -> bool {
        let is_text = |part: &Expr| {
            part.ty.is_text() || self.is_concatenation(part, cx) || self.is_only_wording(part, cx)
        };
        match &expr.kind {
            ExprKind::Binary { op: BinaryOp::Join, .. } => true,
            ExprKind::Binary { op: BinaryOp::Add, left, right } => {
                expr.ty.is_text() || (expr.ty == Type::Any && (is_text(right) || is_text(left)))
            }
            _ => false,
        }
    }

    fn is_only_wording(&self, expr: &Expr, cx: &Context) -> bool {
        expr.ty == Type::Any && expr.is_place() && self.taint(expr, cx).is_wording()
    }

    pub(crate) fn taint(&self, expr: &Expr, cx: &Context) -> Taint {
        let taint = self.taint_of_kind(expr, cx);
        if taint.contains(Taint::WORDING) && (expr.ty.is_number() || expr.ty == Type::Bool) {
            return (taint - Taint::WORDING) | Taint::COMPUTED;
        }
        taint
    }

    fn taint_of_kind(&self, expr: &Expr, cx: &Context) -> Taint {
        use ExprKind::*;
        match &expr.kind {
            Constant(constant) => self.constant(constant, expr.span),
            Variable(variable) => self.variable(*variable, cx),
            Field { name, .. } => self.field(name, cx),
            Index { target, indexes } => {
                let held = self.taint(target, cx);
                let is_rising = |index: &Expr| {
                    cx.counters.iter().any(|&(it, rises)| {
                        rises && matches!(index.kind, Variable(own) if own == it)
                    })
                };
                match () {
                    _ if target.ty.is_text() => Taint::COMPUTED,
                    _ if indexes.iter().all(is_rising) => held,
                    _ => held | Taint::CHOSEN,
                }
            }
            Assign { value, .. } | Once { value, .. } | Cast { value, .. } => self.taint(value, cx),
            Dereference(inner) | Reference(inner) => self.taint(inner, cx),
            Unary { operand, .. } if operand.as_constant().is_some() => self.taint(operand, cx),
            Binary { op, left, right } => self.binary(*op, left, right, cx),
            Conditional { then, otherwise, .. } => {
                let either = self.taint(then, cx) | self.taint(otherwise, cx);
                if self.reads_directly(expr) { either } else { either | Taint::CHOSEN }
            }
            Template(pieces) => {
                let written = pieces.iter().any(|piece| matches!(piece, Piece::Text(_)));
                let wording = if written { self.literal(expr.span) } else { Taint::empty() };
                self.operands(expr, cx) | wording
            }
            Array(array) => {
                array.items.iter().fold(Taint::empty(), |all, item| all | self.taint(item, cx))
            }
            List(_) | Tuple(_) | Set(_) | Map(_) | Stages(_) => self.operands(expr, cx),
            Previous => Taint::empty(),
            _ => match (built_in(expr, &self.stores), &self.stores.callees(expr)[..]) {
                (Some((intrinsic, first)), _) => self.intrinsic(intrinsic, first, expr, cx),
                (_, []) => Taint::COMPUTED,
                (_, _) if matches!(expr.kind, New { .. }) => Taint::COMPUTED,
                (_, callees) => callees
                    .iter()
                    .fold(Taint::empty(), |all, &it| all | self.cell(&Cell::Result(it))),
            },
        }
    }

    fn binary(&self, op: BinaryOp, left: &Expr, right: &Expr, cx: &Context) -> Taint {
        use BinaryOp::{Add, FloorRemainder, Join, Multiply, Subtract};
        let is_fixed = |operand: &Expr| match operand.path().last().map(|root| &root.kind) {
            Some(&ExprKind::Variable(id)) => {
                matches!(self.program.variables[id].role, VariableRole::Constant(_))
            }
            root => matches!(root, Some(ExprKind::Constant(_))),
        };
        let (one, other) = (self.taint(left, cx), self.taint(right, cx));
        let both = one | other;
        let counts = both.intersects(Taint::COUNTER | Taint::TALLY)
            && !both.intersects(Taint::COMPUTED | Taint::CHOSEN);
        match op {
            Multiply if one.is_wording() || other.is_wording() => Taint::WORDING,
            Join | Add | FloorRemainder if both.contains(Taint::WORDING) => both.changed(),
            _ if both.is_empty() || (is_fixed(left) && is_fixed(right)) => both,
            // `I + 1` is still a counter, and `Size - I` may be one.
            Add | Subtract if one == Taint::COUNTER && is_fixed(right) => one,
            Add | Subtract if counts => Taint::TALLY,
            _ => Taint::COMPUTED,
        }
    }

    fn operands(&self, expr: &Expr, cx: &Context) -> Taint {
        let mut all = Taint::empty();
        expr.each_operand(|operand| all |= self.taint(operand, cx));
        all
    }

    pub(crate) fn cell(&self, cell: &Cell) -> Taint {
        self.cells.get(cell).copied().unwrap_or_default()
    }

    fn literal(&self, span: Span) -> Taint {
        if self.is_in_answer(span) { Taint::WORDING } else { Taint::INPUT }
    }

    fn constant(&self, constant: &Constant, span: Span) -> Taint {
        match constant {
            Constant::Null => Taint::empty(),
            Constant::Text(text) if text.is_empty() => Taint::empty(),
            Constant::Text(_) => self.literal(span),
            _ if self.is_in_answer(span) => Taint::CONSTANT,
            _ => Taint::INPUT,
        }
    }

    fn variable(&self, id: VariableId, cx: &Context) -> Taint {
        let (variable, held) = (&self.program.variables[id], self.cell(&Cell::Variable(id)));
        match &variable.role {
            VariableRole::Constant(constant) => self.constant(constant, variable.span),
            _ if !held.contains(Taint::COMPUTED) && cx.counters.iter().any(|&(it, _)| it == id) => {
                Taint::COUNTER
            }
            // A counter's copy outlives its loop.
            _ if held.contains(Taint::COUNTER) && !cx.control.is_repeated => held | Taint::TALLY,
            _ => held,
        }
    }

    fn field(&self, name: &Name, cx: &Context) -> Taint {
        let held = self.cell(&Cell::Field(name.clone()));
        let starts = self.stores.initial_values(name).filter(|start| start.as_constant().is_some());
        let is_written = |start: &&Expr| start.ty.is_text() && !self.taint(start, cx).is_empty();
        starts.filter(is_written).fold(held, |all, start| all | self.literal(start.span))
    }

    fn intrinsic(
        &self,
        intrinsic: Intrinsic,
        first: Option<&Expr>,
        call: &Expr,
        cx: &Context,
    ) -> Taint {
        use Intrinsic::*;
        let subject = || first.map_or(Taint::empty(), |first| self.taint(first, cx));
        match intrinsic {
            Input | ReadFileLine | GetRecord => Taint::INPUT,
            Range | WholeNumbers => Taint::COUNTER,
            Length => Taint::TALLY,
            ToText | NumberToText | Represent | Format | CopyValue | DeepCopy | ShallowCopy
            | ToList | ToTuple | ToVector | ToReal | ExactInt | ConvertLike | Strip | Center
            | PadStart | PadEnd => subject(),
            ToInt | FloorToInt | TextToNumber
                if first.is_some_and(|it| !it.ty.is_number()) && subject() == Taint::INPUT =>
            {
                Taint::INPUT
            }
            Enumerate | Zip | JoinWith | FillTemplate | Replace => {
                self.operands(call, cx).changed()
            }
            Upper | Lower | Title | Capitalize | StripStart | StripEnd | Split | SplitLines => {
                subject().changed()
            }
            Pop | Get | Keys | Values | Items | KeyList | ValueList | Sorted | Reversed => {
                subject().changed() | Taint::CHOSEN
            }
            _ => Taint::COMPUTED,
        }
    }
}
