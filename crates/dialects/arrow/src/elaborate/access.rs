//! Reading an element, a field or a length.

use pseudo_frontend::{Word, build};
use pseudo_ir::{ClassId, Expr, ExprKind, Intrinsic, Type};
use pseudo_source::wording::list;
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::dispatch::{Fallback, Operation};
use super::names::Entity;
use super::operands::{Expectation, Operand};
use super::routines::method_call;
use crate::ast::Purpose;
use crate::library;

pub(super) fn is_length(name: &Word) -> bool {
    *name.text == *library::LENGTH.name
}

impl Elaborator<'_, '_> {
    pub(super) fn element(&mut self, target: Expr, item: Operand, span: Span) -> Expr {
        let (key, expectation, element) = match &target.ty {
            Type::Array(array) => (Type::Int, Expectation::Index, array.element.clone()),
            Type::Map(map) => (map.key.clone(), Expectation::Key, map.value.clone()),
            Type::Text => (Type::Int, Expectation::Index, Type::Text),
            Type::Invalid => (Type::Invalid, Expectation::Index, Type::Invalid),
            &Type::Instance(class) => {
                return self.call_item_method(class, target, Purpose::GetItem, vec![item], span);
            }
            Type::Any => {
                let operands = [target, self.value_in_own_type(item)];
                let built_in =
                    |[target, item]: [Expr; 2]| build::element(target, item, Type::Any, span);
                let fallback = Fallback::BuiltIn(Some(Type::Any), &built_in);
                return self.dispatch(
                    Operation::Call(Purpose::GetItem, 1),
                    operands,
                    span,
                    fallback,
                );
            }
            other => {
                let (name, ty) = (self.cx.quote(target.span), self.describe(other));
                let message = format!("`{name}` is {ty}, so it has no elements");
                let error = Diagnostic::error(Code::TypeMismatch, span, message)
                    .help("Square brackets pick from an array, a map or a string.");
                let item = self.value_in_own_type(item);
                return self.fail(error, vec![target, item]);
            }
        };
        let item = self.convert(item, &key, expectation);
        build::element(target, item, element, span)
    }

    /// Calls an instance's `@itemget` with an item, or its `@itemset` with an item and a value.
    pub(super) fn call_item_method(
        &mut self,
        class: ClassId,
        target: Expr,
        purpose: Purpose,
        arguments: Vec<Operand>,
        span: Span,
    ) -> Expr {
        let overloads = self.overloads(class, &purpose);
        let fitting =
            overloads.iter().filter_map(|it| Some((self.conversion_cost(it, &arguments)?, it)));
        let fitting: Vec<_> = fitting.collect();
        let is_open = arguments.iter().any(|it| matches!(it.ty(), Type::Any | Type::Number));
        let (directive, model) = match purpose {
            Purpose::GetItem => ("@itemget", "@itemget int -> str:"),
            _ => ("@itemset", "@itemset int ⬅ str:"),
        };
        let name = self.cx.type_name(&target.ty);
        if is_open && fitting.len() > 1 {
            let operation = Operation::Call(purpose, arguments.len());
            let operands = self.settled([target], arguments);
            let message = format!("`{name}` has no `{directive}` that takes this");
            return self.dispatch(
                operation,
                operands,
                span,
                Fallback::Fail(Code::TypeMismatch, message),
            );
        }
        if let Some((_, routine)) =
            fitting.iter().min_by_key(|(cost, it)| (it.is_catch_all(), *cost))
        {
            let arguments = self.pass(routine, arguments);
            return method_call(target, routine, arguments, span);
        }
        let given = list(arguments.iter().map(|it| self.describe(it.ty())), "and");
        let message = format!("`{name}` has no `{directive}` for {given}");
        let error = Diagnostic::error(Code::TypeMismatch, span, message)
            .help(format!("Give the type one for them, in the form `{model}`."));
        let error =
            overloads.iter().take(3).fold(error, |error, it| error.also(it.span, "it has this"));
        let parts = self.settled([target], arguments);
        self.fail(error, parts)
    }

    pub(super) fn field(&mut self, target: Expr, name: &Word) -> Expr {
        let span = target.span.to(name.span);
        let field = |target, ty| build::field(target, &name.text, ty, span);
        let length = |[target]: [Expr; 1]| Intrinsic::Length.call(vec![target], span);
        let member = match target.ty {
            Type::Text | Type::Array(_) | Type::Map(_) if is_length(name) => {
                return length([target]);
            }
            Type::Any if is_length(name) => {
                let fallback = Fallback::BuiltIn(Some(Type::Int), &length);
                return self.dispatch(Operation::Read(name.text.clone()), [target], span, fallback);
            }
            Type::Any => Some(Entity::Field(Type::Any)),
            Type::Invalid => Some(Entity::Unknown),
            Type::Instance(class) => self.member(class, &name.text).map(|it| it.entity.clone()),
            _ => None,
        };
        match member {
            Some(Entity::Field(ty)) => field(target, ty),
            Some(Entity::Unknown) => field(target, Type::Invalid),
            Some(entity) => {
                let value = self.named_value(name, entity);
                if matches!(target.kind, ExprKind::Variable(_)) {
                    return value;
                }
                let ty = value.ty.clone();
                ExprKind::Stages(vec![target, value]).at(ty, span)
            }
            None => {
                let error = self.unknown_member(&target.ty, name, false);
                self.fail(error, vec![target])
            }
        }
    }
}
