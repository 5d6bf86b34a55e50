//! Walking the IR.

use crate::{
    Arguments, Arm, Block, Class, Expr, ExprKind, Function, NewArray, Owner, Piece, Program, Stmt,
    StmtKind,
};

/// A direct part of a statement.
#[derive(Clone, Copy)]
pub enum Part<'a> {
    Expr(&'a Expr),
    Block(&'a Block),
}

/// A direct part of a statement, to be changed.
pub enum PartMut<'a> {
    Expr(&'a mut Expr),
    Block(&'a mut Block),
}

/// The one list of an expression's operands, for reading them or, given `mut`, changing them.
macro_rules! each_operand {
    ($expr:ident, $visit:ident $(, $mut:tt)?) => {{
        use ExprKind::*;
        match & $($mut)? $expr.kind {
            Constant(_) | Variable(_) | Previous | Class(_) => {}
            Field { target: one, .. }
            | Dereference(one)
            | Reference(one)
            | Once { value: one, .. }
            | Unary { operand: one, .. }
            | Cast { value: one, .. } => $visit(one),
            Assign { target: first, value: second }
            | Overwrite { target: first, value: second }
            | Update { target: first, value: second, .. }
            | Swap(first, second)
            | Binary { left: first, right: second, .. }
            | Logical { left: first, right: second, .. } => {
                $visit(first);
                $visit(second);
            }
            Conditional { condition, then, otherwise } => {
                [condition, then, otherwise].into_iter().for_each(|part| $visit(part))
            }
            Index { target, indexes } => {
                $visit(target);
                indexes.into_iter().for_each($visit);
            }
            Comparisons { first, rest } => {
                $visit(first);
                rest.into_iter().for_each(|(_, operand)| $visit(operand));
            }
            Invalid(items) | Stages(items) | List(items) | Tuple(items) | Set(items) => {
                items.into_iter().for_each($visit)
            }
            Map(entries) => {
                entries.into_iter().flat_map(|(key, value)| [key, value]).for_each($visit)
            }
            Template(pieces) => {
                for piece in pieces {
                    if let Piece::Value { value, layout } = piece {
                        [value].into_iter().chain(layout).for_each(&mut $visit);
                    }
                }
            }
            Array(array) => {
                let NewArray { bounds, items, fill, .. } = & $($mut)? **array;
                let bounds = bounds.into_iter().flat_map(|(low, high)| [low, high]);
                bounds.chain(items).chain([fill]).for_each($visit);
            }
            Call { arguments, .. } | Intrinsic { arguments, .. } | New { arguments, .. } => {
                let Arguments { positional, named } = arguments;
                let named = named.into_iter().map(|(_, value)| value);
                positional.into_iter().chain(named).for_each($visit);
            }
            CallMethod { receiver: first, arguments, .. }
            | CallValue { callee: first, arguments } => {
                $visit(first);
                let Arguments { positional, named } = arguments;
                let named = named.into_iter().map(|(_, value)| value);
                positional.into_iter().chain(named).for_each($visit);
            }
            Closure { bound, .. } => bound.into_iter().for_each(|(_, value)| $visit(value)),
        }
    }};
}

/// As `each_operand`, for the parts of a statement.
macro_rules! each_part {
    ($statement:ident, $visit:ident, $part:ident $(, $mut:tt)?) => {{
        use StmtKind::*;
        match & $($mut)? $statement.kind {
            Break
            | Continue
            | Return(None)
            | DefineFunction(_)
            | DefineClass(_)
            | Note(_)
            | Fail { .. } => {}
            Evaluate(expr) | Declare { initial_value: expr, .. } | Return(Some(expr)) => {
                $visit($part::Expr(expr))
            }
            If { arms, otherwise, .. } => {
                for Arm { condition, body } in arms {
                    $visit($part::Expr(condition));
                    $visit($part::Block(body));
                }
                $visit($part::Block(otherwise));
            }
            While { condition, body, step, .. } => {
                [$part::Expr(condition), $part::Block(step), $part::Block(body)]
                    .into_iter()
                    .for_each($visit)
            }
            Repeat { body, until } => {
                [$part::Block(body), $part::Expr(until)].into_iter().for_each($visit)
            }
            Count(count) => {
                let crate::Count { counter, from, to, step, body, .. } = & $($mut)? **count;
                let header = [counter, from, to].into_iter().chain(step);
                header.map($part::Expr).chain([$part::Block(body)]).for_each($visit);
            }
            ForEach(each) => {
                let crate::ForEach { target, source, step, body } = & $($mut)? **each;
                let header = [target, source].into_iter().chain(step);
                header.map($part::Expr).chain([$part::Block(body)]).for_each($visit);
            }
        }
    }};
}

impl Expr {
    /// Visits the direct operands, in source order.
    pub fn each_operand<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        each_operand!(self, visit)
    }

    pub fn each_operand_mut<'a>(&'a mut self, mut visit: impl FnMut(&'a mut Expr)) {
        each_operand!(self, visit, mut)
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
        each_part!(self, visit, Part)
    }

    pub fn each_part_mut<'a>(&'a mut self, mut visit: impl FnMut(PartMut<'a>)) {
        each_part!(self, visit, PartMut, mut)
    }
}

impl PartMut<'_> {
    /// Visits every expression in this part, each after those inside it.
    pub fn rewrite(self, visit: &mut impl FnMut(&mut Expr)) {
        match self {
            PartMut::Expr(expr) => {
                expr.each_operand_mut(|operand| PartMut::Expr(operand).rewrite(visit));
                visit(expr);
            }
            PartMut::Block(block) => block
                .iter_mut()
                .for_each(|statement| statement.each_part_mut(|part| part.rewrite(visit))),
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
    /// Visits every body, default and initial value, with the owner in whose frame it runs.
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
                .map(|field| &field.initial_value)
                .chain(class.statics.iter().map(|it| &it.initial_value));
            starts.for_each(|start| visit(Owner::Class(id), Part::Expr(start)));
        }
    }

    pub fn each_root_mut(&mut self, mut visit: impl FnMut(Owner, PartMut<'_>)) {
        visit(Owner::Main, PartMut::Block(&mut self.main));
        for id in self.functions.ids() {
            let Function { parameters, body, .. } = &mut self.functions[id];
            let defaults = parameters.iter_mut().filter_map(|parameter| parameter.default.as_mut());
            let parts = defaults.map(PartMut::Expr).chain([PartMut::Block(body)]);
            parts.for_each(|part| visit(Owner::Function(id), part));
        }
        for id in self.classes.ids() {
            let Class { fields, statics, .. } = &mut self.classes[id];
            let fields = fields.iter_mut().map(|field| &mut field.initial_value);
            let starts = fields.chain(statics.iter_mut().map(|it| &mut it.initial_value));
            starts.for_each(|start| visit(Owner::Class(id), PartMut::Expr(start)));
        }
    }

    /// Visits every statement, with the owner in whose frame it runs.
    pub fn each_statement<'a>(&'a self, mut visit: impl FnMut(Owner, &'a Stmt)) {
        self.each_root(|owner, part| {
            if let Part::Block(block) = part {
                statements(block, &mut |statement| visit(owner, statement));
            }
        });
    }

    /// Visits every expression, with the owner in whose frame it runs.
    pub fn each_expression<'a>(&'a self, mut visit: impl FnMut(Owner, &'a Expr)) {
        self.each_root(|owner, part| match part {
            Part::Expr(expr) => expr.walk(&mut |expr| visit(owner, expr)),
            Part::Block(block) => expressions(block, &mut |expr| visit(owner, expr)),
        });
    }
}
