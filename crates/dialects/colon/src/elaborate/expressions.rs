//! Expressions and their operators.

use pseudo_frontend::build;
use pseudo_frontend::operators::fold;
use pseudo_ir::{BinaryOp, Cast, Constant, Expr, ExprKind, Type, UnaryOp};
use pseudo_source::{Code, Diagnostic, Span};

use super::conversions::Destination;
use super::{Elaborator, conditional};
use crate::ast::{self, Gives, Infix};
use crate::operator_types;
use crate::types;

impl Elaborator<'_, '_> {
    pub(super) fn expression(&mut self, expr: &ast::Expr) -> Expr {
        let span = expr.span;
        match &expr.kind {
            ast::ExprKind::Invalid => Expr::invalid(span),
            ast::ExprKind::Constant(constant) => constant.clone().at(span),
            ast::ExprKind::Name(name) => self.name(name),
            ast::ExprKind::List(items) => {
                let items = items.iter().map(|item| self.expression(item)).collect();
                ExprKind::List(items).at(Type::List, span)
            }
            ast::ExprKind::Dict(entries) => self.dict(entries, span),
            ast::ExprKind::Group(inner) => match self.expression(inner) {
                // Editors find a variable or a call by its own span.
                named @ Expr { kind: ExprKind::Variable(_) | ExprKind::Call { .. }, .. } => named,
                other => Expr { span, ..other },
            },
            ast::ExprKind::Call(call) => self.call(call, span),
            ast::ExprKind::Suffixed(first, suffixes) => {
                let first = self.expression(first);
                fold(first, suffixes, |left, suffix| self.suffix(left, suffix))
            }
            ast::ExprKind::Prefix(UnaryOp::Not, operand) => {
                Expr::unary(UnaryOp::Not, self.test(operand), Type::Bool, span)
            }
            ast::ExprKind::Prefix(sign, operand) => {
                let operand = self.expression(operand);
                self.signed(*sign, operand, span)
            }
            ast::ExprKind::Chain(first, links) => {
                let first = self.expression(first);
                fold(first, links, |left, (operator, right)| self.link(left, operator.op, right))
            }
            ast::ExprKind::Conditional(branches, otherwise) => {
                self.choice(branches, otherwise, |elaborator, value, detail| {
                    if let Some(detail) = detail {
                        elaborator.cx.report(misplaced_detail(detail.span));
                    }
                    elaborator.expression(value)
                })
            }
            ast::ExprKind::Assign(assignment) => {
                let store = Expr { span, ..self.assign(assignment, None, assignment.gives) };
                match assignment.gives {
                    Gives::Nothing => build::after(vec![store], Constant::Null.at(span)),
                    Gives::New | Gives::Old => store,
                }
            }
        }
    }

    /// A conditional, with `value` to elaborate each branch and its detail.
    pub(super) fn choice<'e>(
        &mut self,
        branches: &'e [ast::Branch],
        otherwise: &'e ast::Expr,
        mut value: impl FnMut(&mut Self, &'e ast::Expr, Option<&'e ast::Expr>) -> Expr,
    ) -> Expr {
        let branches: Vec<(Expr, Expr)> = branches
            .iter()
            .map(|it| (self.test(&it.test), value(self, &it.value, it.detail.as_ref())))
            .collect();
        let last = value(self, otherwise, None);
        branches.into_iter().rfold(last, |rest, (test, then)| conditional(test, then, rest))
    }

    fn signed(&mut self, sign: UnaryOp, operand: Expr, span: Span) -> Expr {
        let ty = match (&operand.ty, sign, operand.as_constant()) {
            (ty, ..) if !types::may_be_number(ty) => {
                let help = types::conversion_advice(ty, &Type::Int);
                return self.reject_type(operand, "A sign goes before a number", &help);
            }
            (Type::Any, UnaryOp::Plus, _) => Type::Any,
            (_, UnaryOp::Plus, _) => return operand,
            (_, _, Some(&Constant::Int(whole @ 0..))) => return Constant::Int(-whole).at(span),
            (_, _, Some(&Constant::Real(real))) => return Constant::Real(0.0 - real).at(span),
            (Type::Any, ..) => Type::Number,
            (Type::Rounded, ..) => Type::Real,
            (ty, ..) => ty.clone(),
        };
        Expr::unary(sign, operand, ty, span)
    }

    fn link(&mut self, left: Expr, op: Infix, right: &ast::Expr) -> Expr {
        match op {
            Infix::Binary(op) => {
                let right = self.expression(right);
                self.binary(op, left, right)
            }
            Infix::Logical(op) => {
                let left = self.convert(left, &Type::Bool, Destination::Operand);
                let right = self.expression(right);
                let right = self.convert(right, &Type::Bool, Destination::Operand);
                Expr::logical(op, left, right, Type::Bool)
            }
            Infix::As => {
                let ty = right.as_name().map_or(Type::Invalid, |name| self.type_named(name));
                let span = left.span.to(right.span);
                if types::converts_as_text(&left.ty, &ty) {
                    return Expr { span, ..left.cast(Cast::ConvertText, ty) };
                }
                self.convert(left, &ty, Destination::Operand)
            }
        }
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: Expr, right: Expr) -> Expr {
        let Some(ty) = operator_types::result(op, &left.ty, &right) else {
            self.cx.report(operator_types::refusal(self.cx, op, &left, &right));
            let span = left.span.to(right.span);
            return build::invalid(vec![left, right], span);
        };
        let operand = |it: Expr| match (&ty, &it.ty) {
            (Type::List, Type::Vector) => it.cast(Cast::Convert, Type::List),
            _ => it,
        };
        Expr::binary(op, operand(left), operand(right), ty)
    }
}

pub(super) fn misplaced_detail(span: Span) -> Diagnostic {
    Diagnostic::error(Code::SyntaxError, span, "A count or an item type cannot go here")
        .help("It follows the value of a whole `::` statement, as in `sfloat mass :: 4.62, 2`.")
}
