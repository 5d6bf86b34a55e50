//! Walking the IR.

use crate::{Block, Expr, ExprKind, Owner, Piece, Program, Stmt, StmtKind};

/// A direct part of a statement.
#[derive(Clone, Copy)]
pub enum Part<'a> {
    Expr(&'a Expr),
    Block(&'a Block),
}

impl Expr {
    /// Visits the direct operands, in source order.
    pub fn each_operand<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        use ExprKind::*;
        match &self.kind {
            Constant(_) | Variable(_) | Previous | Class(_) => {}
            Field { target: one, .. }
            | Dereference(one)
            | Reference(one)
            | Once { value: one, .. }
            | Unary { operand: one, .. }
            | Cast { value: one, .. } => visit(one),
            Assign { target: first, value: second }
            | Overwrite { target: first, value: second }
            | Update { target: first, value: second, .. }
            | Swap(first, second)
            | Binary { left: first, right: second, .. }
            | Logical { left: first, right: second, .. } => {
                visit(first);
                visit(second);
            }
            Conditional { condition, then, otherwise } => {
                [condition, then, otherwise].into_iter().for_each(|part| visit(part))
            }
            Index { target, indexes } => [&**target].into_iter().chain(indexes).for_each(visit),
            Comparisons { first, rest } => {
                visit(first);
                rest.iter().for_each(|(_, operand)| visit(operand));
            }
            Invalid(items) | Stages(items) | List(items) | Tuple(items) | Set(items) => {
                items.iter().for_each(visit)
            }
            Map(entries) => entries.iter().flat_map(|(key, value)| [key, value]).for_each(visit),
            Template(pieces) => {
                for piece in pieces {
                    if let Piece::Value { value, layout } = piece {
                        [value].into_iter().chain(layout).for_each(&mut visit);
                    }
                }
            }
            Array(array) => {
                let bounds = array.bounds.iter().flat_map(|(low, high)| [low, high]);
                bounds.chain(&array.items).chain([&array.fill]).for_each(visit);
            }
            Call { arguments, .. } | Intrinsic { arguments, .. } | New { arguments, .. } => {
                arguments.values().for_each(visit)
            }
            CallMethod { receiver: first, arguments, .. }
            | CallValue { callee: first, arguments } => {
                [&**first].into_iter().chain(arguments.values()).for_each(visit);
            }
            Closure { bound, .. } => bound.iter().for_each(|(_, value)| visit(value)),
        }
    }

    /// Visits this expression, and then all those inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.each_operand(|operand| operand.walk(visit));
    }

    /// Whether this expression, or any inside it, passes the test.
    pub fn any(&self, test: &mut impl FnMut(&Expr) -> bool) -> bool {
        let mut found = test(self);
        self.each_operand(|operand| found = found || operand.any(test));
        found
    }
}

impl Stmt {
    /// Visits the direct parts, in source order.
    pub fn each_part<'a>(&'a self, mut visit: impl FnMut(Part<'a>)) {
        use StmtKind::*;
        match &self.kind {
            Break
            | Continue
            | Return(None)
            | DefineFunction(_)
            | DefineClass(_)
            | Note(_)
            | Fail { .. } => {}
            Evaluate(expr) | Declare { start: expr, .. } | Return(Some(expr)) => {
                visit(Part::Expr(expr))
            }
            If { arms, otherwise } => {
                for arm in arms {
                    visit(Part::Expr(&arm.condition));
                    visit(Part::Block(&arm.body));
                }
                visit(Part::Block(otherwise));
            }
            While { condition, body, step } => {
                [Part::Expr(condition), Part::Block(step), Part::Block(body)]
                    .into_iter()
                    .for_each(visit)
            }
            Repeat { body, until } => {
                [Part::Block(body), Part::Expr(until)].into_iter().for_each(visit)
            }
            Count(count) => {
                let header =
                    [&count.counter, &count.from, &count.to].into_iter().chain(&count.step);
                header.map(Part::Expr).chain([Part::Block(&count.body)]).for_each(visit);
            }
            ForEach(each) => {
                let header = [&each.target, &each.source].into_iter().chain(&each.step);
                header.map(Part::Expr).chain([Part::Block(&each.body)]).for_each(visit);
            }
        }
    }
}

/// Visits every statement of a block, at any depth.
pub fn statements<'a>(block: &'a [Stmt], visit: &mut impl FnMut(&'a Stmt)) {
    for statement in block {
        visit(statement);
        statement.each_part(|part| {
            if let Part::Block(inner) = part {
                statements(inner, visit);
            }
        });
    }
}

/// Visits every expression of a block, at any depth.
pub fn expressions<'a>(block: &'a [Stmt], visit: &mut impl FnMut(&'a Expr)) {
    for statement in block {
        statement.each_part(|part| match part {
            Part::Expr(expr) => expr.walk(visit),
            Part::Block(inner) => expressions(inner, visit),
        });
    }
}

impl Program {
    /// Visits every body, default and starting value, with the owner in whose frame it runs.
    pub fn each_root<'a>(&'a self, mut visit: impl FnMut(Owner, Part<'a>)) {
        visit(Owner::Main, Part::Block(&self.main));
        for (id, function) in self.functions.iter() {
            let defaults =
                function.parameters.iter().filter_map(|parameter| parameter.default.as_ref());
            defaults
                .map(Part::Expr)
                .chain([Part::Block(&function.body)])
                .for_each(|part| visit(Owner::Function(id), part));
        }
        for (id, class) in self.classes.iter() {
            let starts = class
                .fields
                .iter()
                .map(|field| &field.start)
                .chain(class.statics.iter().map(|it| &it.start));
            starts.for_each(|start| visit(Owner::Class(id), Part::Expr(start)));
        }
    }

    /// Visits every expression, with the owner in whose frame it runs.
    pub fn each_expression<'a>(&'a self, mut visit: impl FnMut(Owner, &'a Expr)) {
        self.each_root(|owner, part| match part {
            Part::Expr(expr) => expr.walk(&mut |expr| visit(owner, expr)),
            Part::Block(block) => expressions(block, &mut |expr| visit(owner, expr)),
        });
    }
}
