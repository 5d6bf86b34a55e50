//! Expressions: literals, names, and chains of indexes, fields and calls.

use pseudo_frontend::operators::fold;
use pseudo_frontend::{Word, build};
use pseudo_ir::{Expr, ExprKind, Intrinsic, Piece, Type};
use pseudo_source::Span;

use super::Elaborator;
use super::names::Entity;
use super::operands::{Expectation, Operand};
use crate::ast::{self, Link};
use crate::library;

impl Elaborator<'_, '_> {
    pub(super) fn value(&mut self, expr: &ast::Expr) -> Expr {
        let operand = self.operand(expr);
        self.value_in_own_type(operand)
    }

    pub(super) fn value_of(
        &mut self,
        expr: &ast::Expr,
        wanted: &Type,
        expectation: Expectation,
    ) -> Expr {
        let operand = self.operand(expr);
        self.convert(operand, wanted, expectation)
    }

    pub(super) fn operands(&mut self, exprs: &[ast::Expr]) -> Vec<Operand> {
        exprs.iter().map(|expr| self.operand(expr)).collect()
    }

    pub(super) fn operand(&mut self, expr: &ast::Expr) -> Operand {
        let span = expr.span;
        Operand::Value(match &expr.kind {
            ast::ExprKind::Literal(constant) => constant.clone().at(span),
            ast::ExprKind::Template(pieces) => self.template(pieces, span),
            ast::ExprKind::Name(name) => self.name(name),
            ast::ExprKind::Array(items) => return self.array_literal(items, span),
            ast::ExprKind::Map(pairs) => return self.map_literal(pairs, span),
            ast::ExprKind::Group(inner) => match self.operand(inner) {
                Operand::Value(value) if !value.is_place() => Expr { span, ..value },
                operand => return operand,
            },
            ast::ExprKind::Prefix(operator, operand) => {
                let operand = self.value(operand);
                self.unary(*operator, operand)
            }
            ast::ExprKind::Chain(first, rest) => self.chain(first, rest),
            ast::ExprKind::Postfix(first, links) => return self.postfix(first, links),
        })
    }

    fn template(&mut self, pieces: &[ast::Piece], span: Span) -> Expr {
        let pieces = pieces.iter().map(|piece| match piece {
            ast::Piece::Text(text) => Piece::Text(text.clone()),
            ast::Piece::Value(value) => Piece::Value { value: self.value(value), layout: None },
        });
        ExprKind::Template(pieces.collect()).at(Type::Text, span)
    }

    pub(super) fn name(&mut self, name: &Word) -> Expr {
        match self.entity(&name.text) {
            Some(entity) => self.named_value(name, entity),
            None if *name.text == *library::ARGS.name => Intrinsic::Arguments.call_as(
                Vec::new(),
                Type::array(Type::Text, vec![None]),
                name.span,
            ),
            None => {
                let error = self.unknown_name(name);
                self.fail(error, Vec::new())
            }
        }
    }

    pub(super) fn named_value(&mut self, name: &Word, entity: Entity) -> Expr {
        match entity {
            Entity::Variable(variable) | Entity::Constant(variable) => {
                self.cx.variable(variable, name.span)
            }
            Entity::Field(ty) => {
                build::field(self.receiver(name.span.before()), &name.text, ty, name.span)
            }
            Entity::Unknown => Expr::invalid(name.span),
            _ => {
                let error = self.not_a_value(name, &entity);
                self.fail(error, Vec::new())
            }
        }
    }

    /// The value of `first` and its links, of which there may be none.
    pub(super) fn postfix(&mut self, first: &ast::Expr, links: &[Link]) -> Operand {
        let (first, links) = match self.named_start(first, links) {
            Some(start) => (start, &links[1..]),
            None => (self.operand(first), links),
        };
        let Some((last, earlier)) = links.split_last() else { return first };
        let first = self.value_in_own_type(first);
        let target = fold(first, earlier, |target, link| {
            let linked = self.link(target, link);
            self.value_in_own_type(linked)
        });
        self.link(target, last)
    }

    /// Whether it names an import or a type, whose members follow a dot although it is no value.
    pub(super) fn is_namespace(&self, expr: &ast::Expr) -> bool {
        let ast::ExprKind::Name(name) = &expr.kind else { return false };
        let entity = self.symbol(&name.text).map(|symbol| &symbol.entity);
        matches!(entity, Some(Entity::File(_) | Entity::Library(_) | Entity::Type(_)))
    }

    /// A name together with its first link, where the name alone is not a value.
    fn named_start(&mut self, first: &ast::Expr, links: &[Link]) -> Option<Operand> {
        let ast::ExprKind::Name(name) = &first.kind else { return None };
        Some(match (links.first()?, self.entity(&name.text)) {
            (Link::Call(arguments, end), entity) => {
                let call = self.arguments(name, arguments, name.span.to(*end));
                self.call_name(call, entity)
            }
            (Link::Method(member, arguments, end), Some(Entity::File(file))) => {
                let entity = self.exported(file, name, member);
                let call = self.arguments(member, arguments, name.span.to(*end));
                self.call_entity(call, entity)
            }
            (Link::Field(member), Some(Entity::File(file))) => {
                let entity = self.exported(file, name, member);
                Operand::Value(self.named_value(member, entity))
            }
            (Link::Method(member, arguments, end), Some(Entity::Library(entries))) => {
                let call = self.arguments(member, arguments, name.span.to(*end));
                match entries.find(&member.text) {
                    Some(entry) => self.call_built_in(entry, None, call),
                    None => {
                        let error = self.unknown_in_library(name, member, entries);
                        self.fail_call(error, call)
                    }
                }
            }
            (Link::Field(member), Some(Entity::Library(entries))) => {
                let error = self.unknown_in_library(name, member, entries);
                Operand::Value(self.fail(error, Vec::new()))
            }
            (_, Some(Entity::Type(Type::Invalid))) => Operand::Value(Expr::invalid(name.span)),
            (Link::Field(member), Some(Entity::Type(Type::Instance(class)))) => {
                let Entity::Constant(constant) = self.member(class, &member.text)?.entity else {
                    return None;
                };
                Operand::Value(self.cx.variable(constant, member.span))
            }
            _ => return None,
        })
    }

    fn link(&mut self, target: Expr, link: &Link) -> Operand {
        match link {
            Link::Index(index, end) => {
                let (index, span) = (self.operand(index), target.span.to(*end));
                Operand::Value(self.element(target, index, span))
            }
            Link::Field(name) => Operand::Value(self.field(target, name)),
            Link::Method(name, arguments, end) => {
                let call = self.arguments(name, arguments, target.span.to(*end));
                self.call_method(target, call)
            }
            Link::Call(..) if target.ty == Type::Invalid => Operand::Value(target),
            Link::Call(..) => {
                let error = self.not_callable(target.span, &target.ty);
                Operand::Value(self.fail(error, vec![target]))
            }
        }
    }
}
