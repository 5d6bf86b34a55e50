//! Storing a value in a variable, an element or a field.

use pseudo_frontend::{build, errors};
use pseudo_ir::{Cast, Constant, Expr, ExprKind, Intrinsic, Kind, Type, VariableRole};
use pseudo_source::Span;

use super::conversions::Destination;
use super::{Elaborator, Resolution};
use crate::ast::Assignment;
use crate::types;

impl Elaborator<'_, '_> {
    /// Gives back what can be stored in, and reports anything else.
    pub(super) fn check_place(&mut self, place: Expr) -> Expr {
        let fixed_at = match place.kind {
            _ if place.ty == Type::Invalid => return place,
            ExprKind::Constant(Constant::Enum(id, position)) => {
                self.definition(Resolution::Member(id, position))
            }
            ExprKind::Variable(id)
                if matches!(self.cx.program.variables[id].role, VariableRole::Constant(_)) =>
            {
                self.definition(Resolution::Variable(id))
            }
            ExprKind::Variable(id) => match self.check_not_frozen(id, place.span) {
                Some(frozen_at) => frozen_at,
                None => return place,
            },
            _ if place.is_place() => return place,
            _ => return self.invalid(errors::not_assignable(place.span), vec![place]),
        };
        let name = self.word_at(place.span);
        self.invalid(errors::assign_to_constant(&name, fixed_at), vec![place])
    }

    pub(super) fn assignment(&mut self, assignment: &Assignment) -> Expr {
        let target = self.operand(&assignment.target);
        let mut target = self.check_place(target);
        self.offer_element_assignments(assignment, &target);
        let Some((op, sign)) = assignment.op else {
            let value = self.expression_for(&assignment.value, &target.ty);
            return self.store(target, value);
        };
        let steps = self.stabilise(&mut target);
        let change = self.expression(&assignment.value);
        let value = self.binary(op, sign, target.clone(), change);
        build::after(steps, self.store(target, value))
    }

    /// Makes a place safe to evaluate twice, and gives the steps to run first: `A[F()]` becomes
    /// `index ← F()` and `A[index]`.
    pub(super) fn stabilise(&mut self, place: &mut Expr) -> Vec<Expr> {
        if pseudo_analysis::is_call_free(place) {
            Vec::new()
        } else {
            self.stabilise_indexes(place)
        }
    }

    /// As `stabilise`, and the place also stays the same if a variable in an index then changes.
    pub(super) fn stabilise_indexes(&mut self, place: &mut Expr) -> Vec<Expr> {
        let (mut steps, name, parts) = match &mut place.kind {
            _ if self.is_muted => return Vec::new(),
            ExprKind::Variable(_) => return Vec::new(),
            ExprKind::Index { target, indexes } => {
                (self.stabilise_indexes(target), "index", &mut indexes[..])
            }
            ExprKind::Field { target, .. }
            | ExprKind::Dereference(target)
            | ExprKind::Cast { value: target, .. } => return self.stabilise_indexes(target),
            _ => (Vec::new(), "holder", std::slice::from_mut(place)),
        };
        for part in parts.iter_mut().filter(|part| part.as_constant().is_none()) {
            let (store, held) = self.cx.hold(name, part.clone(), self.scope().owner);
            steps.push(store);
            *part = held;
        }
        steps
    }

    /// Fits a value to a place, and stores it or, if it is an array or a record, a copy of it.
    pub(super) fn store(&mut self, mut target: Expr, value: Expr) -> Expr {
        let (ty, span) = (target.ty.clone(), target.span.to(value.span));
        if ty == Type::Invalid {
            return build::invalid(vec![target, value], span);
        }
        self.inference.constrain_like(&target, &value.ty);
        self.inference.note_store(&target, &value);
        self.warn_of_joining_in_char(&target, &value);
        let is_undeclared = self.inference.undeclared(&target).is_some();
        let value =
            self.convert(value, &ty, Destination::Place(target.span, self.declaration_of(&target)));
        // An undeclared array whose bounds are known only at run time has nothing yet to copy into.
        if types::is_copied(&self.cx.program, &ty)
            && (!is_undeclared || types::has_known_bounds(&ty))
        {
            return ExprKind::Overwrite { target: target.into(), value: value.into() }.at(ty, span);
        }
        let value = self.own_copy(value);
        // An array checks its own elements, but does not take a whole REAL for an INTEGER.
        let checks_itself =
            matches!(target.kind, ExprKind::Index { .. }) && !types::is_quotient(&value);
        if self.has_hidden_type(&target) && !checks_itself {
            let steps = self.stabilise(&mut target);
            let value = self.fit_to_field(like_old_value(value, &target), &target);
            return build::after(steps, Expr::assign(target, value));
        }
        Expr::assign(target, value)
    }

    /// Whether a place has a type of its own, which a parameter with no type hides until the run.
    pub(super) fn has_hidden_type(&self, place: &Expr) -> bool {
        place.ty == Type::Any
            && match place.kind {
                ExprKind::Variable(id) => self.cx.program.variables[id].role == VariableRole::Alias,
                _ => true,
            }
    }

    pub(super) fn gather_field_types(&mut self) {
        for field in self.cx.program.classes.values().flat_map(|class| &class.fields) {
            let known = self.field_types.entry(field.name.clone());
            known.or_insert(Some(field.ty.clone())).take_if(|known| *known != field.ty);
        }
    }

    /// Checks a value for a field of an unknown class, where the old value does not show its type.
    fn fit_to_field(&self, value: Expr, place: &Expr) -> Expr {
        let ExprKind::Field { name, .. } = &place.kind else { return value };
        match self.field_types.get(name) {
            Some(Some(ty)) if types::is_narrow(&self.cx.program, ty) => {
                value.cast(Cast::Fit, ty.clone())
            }
            _ => value,
        }
    }

    /// The name that gave a place its type.
    fn declaration_of(&self, place: &Expr) -> Option<Span> {
        match &place.kind {
            ExprKind::Variable(variable) => Some(self.cx.program.variables[*variable].span),
            ExprKind::Index { target, .. } => self.declaration_of(target),
            _ => None,
        }
    }
}

/// A value for a place whose type is known only at run time, and which must keep that type.
fn like_old_value(value: Expr, place: &Expr) -> Expr {
    let span = value.span;
    let whole =
        types::is_quotient(&value).then(|| Intrinsic::ExactInt.call(vec![value.clone()], span));
    let fitted = Intrinsic::FitLike.call(vec![value, place.clone()], span);
    match whole {
        Some(whole) => if_holding(place, Kind::Int, whole, fitted),
        None => fitted,
    }
}

/// Chooses between two values by the kind of value that a place holds.
pub(super) fn if_holding(place: &Expr, kind: Kind, then: Expr, otherwise: Expr) -> Expr {
    let span = then.span;
    build::conditional(build::is_of_kind(place, &[kind]), then, otherwise, Type::Any, span)
}
