//! Dict literals, indexes and slices.

use pseudo_frontend::build;
use pseudo_ir::{Constant, Expr, ExprKind, Intrinsic, Type};
use pseudo_source::Span;

use super::Elaborator;
use crate::ast::{self, SuffixKind};
use crate::types::{self, type_with_article};

impl Elaborator<'_, '_> {
    pub(super) fn dict(&mut self, entries: &[(ast::Expr, ast::Expr)], span: Span) -> Expr {
        let entries = entries.iter().map(|(key, value)| (self.key(key), self.expression(value)));
        ExprKind::Map(entries.collect()).at(types::dict(), span)
    }

    pub(super) fn suffix(&mut self, target: Expr, suffix: &ast::Suffix) -> Expr {
        let span = target.span.to(suffix.span);
        match &suffix.kind {
            SuffixKind::Method(call) => self.method(target, call, span),
            SuffixKind::Index(index) => self.element(target, index, span),
            SuffixKind::Slice(first, last) => self.slice(target, [first, last], span),
        }
    }

    fn element(&mut self, target: Expr, index: &ast::Expr, span: Span) -> Expr {
        let index = match &target.ty {
            Type::Map(_) | Type::Any => self.key(index),
            Type::Invalid => self.expression(index),
            ty if types::is_sequence(ty) => self.position(index),
            ty => {
                let message = format!("`[ ]` cannot pick an item from {}", type_with_article(ty));
                let help = "Only a list, a vector, a dict or a string has items.";
                let parts = vec![self.reject(target, message, help), self.expression(index)];
                return build::invalid(parts, span);
            }
        };
        let ty = self.items_of(&target);
        build::element(target, index, ty, span)
    }

    fn slice(&mut self, mut target: Expr, ends: [&Option<ast::Expr>; 2], span: Span) -> Expr {
        if !target.ty.is_open() && !types::is_sequence(&target.ty) {
            let message = format!("There is no way to slice {}", type_with_article(&target.ty));
            target = self.reject(target, message, "Slice a list, a vector or a string.");
        }
        let [first, last] =
            ends.map(|end| end.as_ref().map_or(Constant::Null.at(span), |end| self.position(end)));
        let ty = target.ty.clone();
        Intrinsic::InclusiveSlice.call_as(vec![target, first, last], ty, span)
    }

    fn position(&mut self, index: &ast::Expr) -> Expr {
        let index = self.expression(index);
        let help = match &index.ty {
            ty if types::may_be_int(ty) => return index,
            Type::Real | Type::Rounded => "Divide with `//`, or round with `as int`.",
            Type::Text => "Convert it with `as int`. To look things up by name, use a `dict`.",
            _ => "Positions are whole numbers, counted from 0.",
        };
        self.reject_type(index, "A position is an int", help)
    }

    fn key(&mut self, key: &ast::Expr) -> Expr {
        let key = self.expression(key);
        if types::may_be_number(&key.ty) || key.ty == Type::Text {
            return key;
        }
        self.reject_type(
            key,
            "A key is a number or a string",
            "Make a string that stands for it, and use that as the key.",
        )
    }
}
