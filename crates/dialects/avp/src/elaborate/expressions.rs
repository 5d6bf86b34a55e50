//! Expressions and assignments.

use pseudo_frontend::operators::{self, Operator};
use pseudo_frontend::{build, errors};
use pseudo_ir::{BinaryOp, Constant, Expr, ExprKind, Intrinsic, Type, UnaryOp};
use pseudo_source::Span;

use super::Elaborator;
use crate::ast::{self, ExprKind as Ast, Op};
use crate::types;

impl Elaborator<'_, '_> {
    pub(super) fn expression(&mut self, expr: &ast::Expr) -> Expr {
        let span = expr.span;
        match &expr.kind {
            Ast::Literal(constant) => constant.clone().at(span),
            Ast::Variable(name) => self.read(name),
            Ast::Call(name, arguments) => self.call(name, arguments, span),
            Ast::Array(items) => self.array(items, span),
            Ast::Range(from, to) => {
                let ends = vec![self.expression(from), self.expression(to)];
                Intrinsic::WholeNumbers.call(ends, span)
            }
            Ast::Sized(size, fill) => {
                let size = self.expression(size);
                let fill = fill.as_ref().map_or(Constant::Null.at(span), |it| self.expression(it));
                Intrinsic::Filled.call(vec![size, fill], span)
            }
            Ast::Arr(name, index) if self.variables.get(&name.text).is_some() => {
                let target = self.read(name);
                self.element(target, index, span)
            }
            Ast::Arr(_, item) => self.array(std::slice::from_ref(item), span),
            Ast::Indexed(target, indexes) => {
                operators::fold(self.expression(target), indexes, |target, (index, brackets)| {
                    self.element(target, index, span.before().to(*brackets))
                })
            }
            Ast::Negate(operand) => {
                Expr::unary(UnaryOp::Negate, self.expression(operand), Type::Real, span)
            }
            Ast::Chain(first, rest) => {
                let chain = operators::fold(self.expression(first), rest, |left, (op, right)| {
                    self.operation(left, op, right)
                });
                Expr { span, ..chain }
            }
        }
    }

    pub(super) fn expressions(&mut self, exprs: &[ast::Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expression(expr)).collect()
    }

    fn operation(&mut self, left: Expr, operator: &Operator<Op>, right: &ast::Expr) -> Expr {
        let right = self.expression(right);
        match operator.op {
            Op::Logical(op) => Expr::logical(op, left, right, Type::Bool),
            Op::Binary(op) => {
                let ty = types::binary_type(op, &left.ty, &right.ty);
                Expr::binary(op, left, right, ty)
            }
        }
    }

    fn array(&mut self, items: &[ast::Expr], span: Span) -> Expr {
        let items = items.iter().map(|item| for_array(self.expression(item)));
        ExprKind::List(items.collect()).at(Type::List, span)
    }

    fn element(&mut self, target: Expr, index: &ast::Expr, span: Span) -> Expr {
        let ty = types::element_type(&target);
        build::element(target, self.expression(index), ty, span)
    }

    /// An element, or a variable that exists already.
    pub(super) fn place(&mut self, expr: &ast::Expr) -> Expr {
        let place = self.expression(expr);
        if place.is_place() || place.ty == Type::Invalid {
            return place;
        }
        match &expr.kind {
            Ast::Arr(name, _) => self.read(name),
            _ => {
                let help = "Use a variable, or an element of an array, here.";
                self.cx.invalid(errors::not_assignable(expr.span).help(help))
            }
        }
    }

    /// The value comes first, for a variable is not visible in its own first assignment.
    pub(super) fn assignment(&mut self, target: &ast::Expr, value: &ast::Expr) -> Expr {
        let value = self.expression(value);
        match &target.kind {
            Ast::Variable(name) => Expr::assign(self.write(name), value),
            _ => Expr::assign(self.place(target), for_array(value)),
        }
    }

    pub(super) fn update(&mut self, target: &ast::Expr, op: BinaryOp, value: &ast::Expr) -> Expr {
        let span = target.span.to(value.span);
        let target = match &target.kind {
            Ast::Variable(name) => self.read_and_write(name),
            _ => self.place(target),
        };
        let value = self.expression(value);
        let ty = types::binary_type(op, &target.ty, &value.ty);
        ExprKind::Update { target: target.into(), op, value: value.into(), gives_old: false }
            .at(ty, span)
    }
}

/// What an array stores of a value: a deep copy, unless it is no array or is brand new.
fn for_array(value: Expr) -> Expr {
    let may_be_shared = matches!(
        value.kind,
        ExprKind::Variable(_) | ExprKind::Index { .. } | ExprKind::Call { .. }
    );
    if may_be_shared && types::may_be_array(&value) {
        let (ty, span) = (value.ty.clone(), value.span);
        Intrinsic::DeepCopy.call_as(vec![value], ty, span)
    } else {
        value
    }
}
