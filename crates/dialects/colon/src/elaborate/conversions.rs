//! What a store does to its value: conversion, rounding to figures, and giving a vector its type.

use pseudo_frontend::{build, errors};
use pseudo_ir::{BinaryOp, Cast, Constant, Expr, ExprKind, Intrinsic, Type, UnaryOp};
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use crate::ast;
use crate::operator_types::literal_number;
use crate::types::{self, type_with_article};

/// Where a value goes, with the place that gives its type.
#[derive(Clone, Copy)]
pub(super) enum Destination {
    Variable(Span),
    Parameter(Span),
    Result(Span),
    Operand,
}

impl Elaborator<'_, '_> {
    pub(super) fn convert(&mut self, value: Expr, to: &Type, destination: Destination) -> Expr {
        let span = value.span;
        let value = self.check_conversion(value, to, destination);
        match (&value.kind, to) {
            (_, Type::Invalid) => build::invalid(vec![value], span),
            _ if value.ty == *to || value.ty == Type::Invalid || *to == Type::Any => value,
            (&ExprKind::Constant(Constant::Int(whole)), Type::Real) => {
                Constant::Real(whole as f64).at(span)
            }
            (&ExprKind::Constant(Constant::Real(_)), Type::Rounded)
                if let figures @ (16 | 17) = figures_in(self.cx.sources.text(span)) =>
            {
                let figures = Constant::Int(figures as i64).at(span);
                Intrinsic::ToFigures.call(vec![value, figures], span)
            }
            (_, Type::Int) => to_int(value),
            (ExprKind::List(_), Type::Map(_)) => ExprKind::Map(Vec::new()).at(to.clone(), span),
            (ExprKind::List(_), Type::Vector) => {
                let items = self.check_items(value, &Type::Any);
                Intrinsic::ToVector.call(vec![items], span)
            }
            _ => value.cast(Cast::Convert, to.clone()),
        }
    }

    /// Converts a value for a variable that exists, which keeps its figures or its item type.
    pub(super) fn convert_like(&mut self, value: Expr, model: &Expr, named: Span) -> Expr {
        let destination = Destination::Variable(named);
        let value = match &model.ty {
            Type::Vector => {
                let value = self.check_conversion(value, &model.ty, destination);
                self.check_items(value, &self.items_of(model))
            }
            Type::Rounded | Type::Number | Type::Any => {
                self.check_conversion(value, &model.ty, destination)
            }
            ty => return self.convert(value, ty, destination),
        };
        let span = value.span;
        Intrinsic::ConvertLike.call_as(vec![value, model.clone()], model.ty.clone(), span)
    }

    fn check_conversion(&mut self, value: Expr, to: &Type, destination: Destination) -> Expr {
        if types::converts(&value, to) {
            return value;
        }
        let (found, wanted) = (type_with_article(&value.ty), type_with_article(to));
        let mismatch = |demand: String| errors::mismatch_message(&demand, &found);
        let (message, cause) = match destination {
            Destination::Variable(name) => {
                (mismatch(format!("`{}` holds {wanted}", self.cx.quote(name))), Some(name))
            }
            Destination::Parameter(name) => {
                (mismatch(format!("`{}` takes {wanted}", self.cx.quote(name))), Some(name))
            }
            Destination::Result(ty) => {
                (mismatch(format!("The function returns {wanted} here")), Some(ty))
            }
            Destination::Operand => (format!("There is no way to make {wanted} of {found}"), None),
        };
        let mut error =
            types::mismatch(self.cx, &value, message, &types::conversion_advice(&value.ty, to));
        if let Some(cause) = cause.filter(|_| error.code == Code::TypeMismatch) {
            error = error.also(cause, format!("it is declared as {wanted}"));
        }
        self.cx.reject(error, value)
    }

    /// Checks the items of a list literal that is to become a vector.
    fn check_items(&mut self, value: Expr, wanted: &Type) -> Expr {
        let items = types::literal_items(&value).unwrap_or_default();
        let misfit = items.iter().find(|item| !types::vector_takes(wanted, &item.ty));
        let error = match (misfit, types::item_type(items)) {
            (Some(item), _) => self.wrong_item(item, wanted),
            (None, Err((first, item))) => {
                let (one, other) = (type_with_article(&first.ty), type_with_article(&item.ty));
                let message = format!("A vector cannot hold both {one} and {other}");
                types::mismatch(self.cx, item, message, "For items of mixed types, use a `list`.")
                    .also(first.span, format!("this is {one}"))
            }
            (None, Ok(_)) => return value,
        };
        self.cx.reject(error, value)
    }

    /// A value that goes into a container. A vector converts it by itself.
    pub(super) fn item_for(&mut self, container: &Expr, item: Expr) -> Expr {
        let wanted = self.items_of(container);
        if types::vector_takes(&wanted, &item.ty) {
            return item;
        }
        let mut error = self.wrong_item(&item, &wanted);
        if let ExprKind::Variable(variable) = container.kind
            && let Some(declared) = self.known(variable)
        {
            error = error.also(declared.span, "its item type is set here");
        }
        self.cx.reject(error, item)
    }

    fn wrong_item(&self, item: &Expr, wanted: &Type) -> Diagnostic {
        let name = types::name(wanted);
        let message = format!("A vector of {name}s cannot take {}", type_with_article(&item.ty));
        let help = if types::converts(item, wanted) || types::converts_as_text(&item.ty, wanted) {
            format!("Convert it with `as {name}`, or give the vector another item type.")
        } else {
            "For items of mixed types, use a `list`.".into()
        };
        types::mismatch(self.cx, item, message, &help)
    }

    /// The value of a `::` statement. A detail serves each branch of a conditional that has none of
    /// its own, and `plain` converts a value that is left with none at all.
    pub(super) fn detailed(
        &mut self,
        value: &ast::Expr,
        detail: Option<&ast::Expr>,
        holder: &Holder,
        plain: &impl Fn(&mut Self, Expr) -> Expr,
    ) -> Expr {
        if let ast::ExprKind::Conditional(branches, otherwise) = &value.kind
            && value.has_branch_detail()
        {
            return self.choice(branches, otherwise, |elaborator, value, own| {
                elaborator.detailed(value, own.or(detail), holder, plain)
            });
        }
        let value = self.expression(value);
        match detail {
            Some(detail) => self.with_detail(value, detail, holder),
            None => plain(self, value),
        }
    }

    pub(super) fn with_detail(&mut self, value: Expr, detail: &ast::Expr, holder: &Holder) -> Expr {
        let (span, destination) = (value.span.to(detail.span), Destination::Variable(holder.name));
        let names_type = detail.as_name().is_some_and(|name| types::named(&name.text).is_some());
        match (&holder.ty, names_type) {
            (Type::Vector, _) | (Type::Any, true) => {
                let value = self.check_conversion(value, &Type::Vector, destination);
                self.with_item_type(value, detail, span)
            }
            (Type::Rounded | Type::Any, false) => {
                let mut number = self.check_conversion(value, &Type::Rounded, destination);
                if !number.ty.is_number() {
                    number = number.cast(Cast::Convert, Type::Real);
                }
                Intrinsic::ToFigures.call(vec![number, self.figures(detail)], span)
            }
            (Type::Invalid, _) => build::invalid(vec![value], span),
            (ty, _) => {
                self.cx.reject(needless_detail(ty, names_type, holder.name, detail.span), value)
            }
        }
    }

    fn figures(&mut self, detail: &ast::Expr) -> Expr {
        const HELP: &str = "Use a whole number from 1 up.";
        let count = self.expression(detail);
        if !types::may_be_int(&count.ty) {
            return self.reject_type(count, "A count of figures is an int", HELP);
        }
        if literal_number(&count).is_some_and(|count| count < 1.0) {
            let message = "An sfloat needs at least one significant figure";
            self.cx.report(Diagnostic::error(Code::InvalidValue, count.span, message).help(HELP));
        }
        count
    }

    fn with_item_type(&mut self, value: Expr, detail: &ast::Expr, span: Span) -> Expr {
        let Some(name) = detail.as_name() else {
            let message = "After a vector's value comes the type of its items";
            let error = Diagnostic::error(Code::UnknownType, detail.span, message)
                .help("Put all the items in `[ ]`, as in `vector marks :: [4, 7], int`.");
            return self.cx.reject(error, value);
        };
        let items = self.type_named(name);
        let value = self.check_items(value, &items);
        let Some(kind) = items.kind() else { return build::invalid(vec![value], span) };
        let vector_of = |items| {
            let arguments = vec![items, Constant::Kind(kind).at(name.span)];
            Intrinsic::ToVector.call(arguments, span)
        };
        if value.ty == Type::List {
            return vector_of(value);
        }
        // A vector that has this item type already is shared, as in any other store.
        let model = vector_of(ExprKind::List(Vec::new()).at(Type::List, name.span));
        Intrinsic::ConvertLike.call_as(vec![value, model], Type::Vector, span)
    }
}

/// A quotient of two ints is rounded exactly, and never passes through a float.
fn to_int(value: Expr) -> Expr {
    if !divides_ints(&value) {
        return if value.ty == Type::Int { value } else { value.cast(Cast::Convert, Type::Int) };
    }
    let whole = |part: Box<Expr>| Box::new(to_int(*part));
    let kind = match value.kind {
        ExprKind::Binary { left, right, .. } => {
            return Intrinsic::RoundedQuotient.call(vec![*left, *right], value.span);
        }
        ExprKind::Unary { op, operand } => ExprKind::Unary { op, operand: whole(operand) },
        ExprKind::Conditional { condition, then, otherwise } => {
            ExprKind::Conditional { condition, then: whole(then), otherwise: whole(otherwise) }
        }
        other => other,
    };
    kind.at(Type::Int, value.span)
}

/// Whether a value may be a quotient of two ints, apart from its sign.
fn divides_ints(value: &Expr) -> bool {
    match &value.kind {
        ExprKind::Binary { op: BinaryOp::Divide, left, right } => {
            types::may_be_int(&left.ty) && types::may_be_int(&right.ty)
        }
        ExprKind::Unary { op: UnaryOp::Negate, operand } => divides_ints(operand),
        ExprKind::Conditional { then, otherwise, .. } => {
            divides_ints(then) || divides_ints(otherwise)
        }
        _ => false,
    }
}

/// How many significant figures a numeral needs.
fn figures_in(numeral: &str) -> usize {
    numeral.replace(|c: char| !c.is_ascii_digit(), "").trim_matches('0').len()
}

/// What a value with a detail is stored in.
pub(super) struct Holder {
    pub ty: Type,
    pub name: Span,
}

fn needless_detail(ty: &Type, names_type: bool, holder: Span, detail: Span) -> Diagnostic {
    let (message, help) = match ty {
        _ if names_type => ("Only a vector has an item type", "Declare it as a `vector`."),
        Type::List => ("A list takes one value here", "Put all its items in `[ ]`."),
        _ => (
            "Only an sfloat takes a count of figures after a comma",
            "Declare it as an `sfloat`. To start another statement, use `;`.",
        ),
    };
    Diagnostic::error(Code::TypeMismatch, detail, message)
        .also(holder, format!("this is {}", type_with_article(ty)))
        .help(help)
}
