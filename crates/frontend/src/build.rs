//! Pieces of IR that every dialect builds.

use pseudo_ir::{Constant, Expr, ExprKind, Intrinsic, Kind, Name, Owner, Type};
use pseudo_source::{Diagnostic, Span};

use crate::Context;

/// An error node: it replaces an expression whose error is reported, and keeps its valid operands.
pub fn invalid(parts: Vec<Expr>, span: Span) -> Expr {
    let span = covering(&parts, span);
    ExprKind::Invalid(parts).at(Type::Invalid, span)
}

/// Evaluates the steps, and then gives the result.
pub fn after(mut steps: Vec<Expr>, result: Expr) -> Expr {
    if steps.is_empty() {
        return result;
    }
    let (ty, span) = (result.ty.clone(), covering(&steps, result.span));
    steps.push(result);
    ExprKind::Stages(steps).at(ty, span)
}

fn covering(parts: &[Expr], span: Span) -> Span {
    parts.iter().fold(span, |span, part| span.to(part.span))
}

pub fn conditional(condition: Expr, then: Expr, otherwise: Expr, ty: Type, span: Span) -> Expr {
    let (condition, then, otherwise) = (condition.into(), then.into(), otherwise.into());
    ExprKind::Conditional { condition, then, otherwise }.at(ty, span)
}

pub fn element(target: Expr, index: Expr, ty: Type, span: Span) -> Expr {
    ExprKind::Index { target: target.into(), indexes: vec![index] }.at(ty, span)
}

pub fn field(target: Expr, name: &Name, ty: Type, span: Span) -> Expr {
    ExprKind::Field { target: target.into(), name: name.clone() }.at(ty, span)
}

pub fn reference(place: Expr) -> Expr {
    let (ty, span) = (Type::Reference(place.ty.clone().into()), place.span);
    ExprKind::Reference(place.into()).at(ty, span)
}

/// A test of whether a value is of one of these kinds.
pub fn is_of_kind(value: &Expr, kinds: &[Kind]) -> Expr {
    let span = value.span;
    let constant = |&kind| Constant::Kind(kind).at(span);
    let kinds = match kinds {
        [only] => constant(only),
        _ => ExprKind::Tuple(kinds.iter().map(constant).collect()).at(Type::Tuple, span),
    };
    Intrinsic::IsInstance.call(vec![value.clone(), kinds], span)
}

impl Context<'_> {
    /// A use of a new variable that the program never sees.
    pub fn temporary(&mut self, name: &str, ty: Type, owner: Owner, span: Span) -> Expr {
        let variable = self.add_temporary(name, ty, owner, span);
        self.variable(variable, span)
    }

    /// An assignment of the value to a new temporary, and a use of that temporary.
    pub fn hold(&mut self, name: &str, value: Expr, owner: Owner) -> (Expr, Expr) {
        let held = self.temporary(name, value.ty.clone(), owner, value.span);
        (Expr::assign(held.clone(), value), held)
    }

    /// Reports an error about a value, and gives what stands in its place.
    pub fn reject(&mut self, error: Diagnostic, value: Expr) -> Expr {
        self.report(error);
        let span = value.span;
        invalid(vec![value], span)
    }
}
