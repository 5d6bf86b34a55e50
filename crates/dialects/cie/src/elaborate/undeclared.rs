//! What elaboration learns about undeclared variables and untyped parameters, for `infer` to go by.

use pseudo_frontend::IdMap;
use pseudo_ir::{BinaryOp, Expr, ExprKind, Type, Variable, VariableId};
use pseudo_source::Span;

use super::constraints::{Constraint, Constraints};
use super::copies::{Copies, Holder};
use crate::ast::Assignment;
use crate::types;

/// Where a stored value comes from. `A` is what is kept of an assignment.
#[derive(Clone, Copy)]
pub(super) enum Source<A> {
    Assignment(A),
    Counter,
    Input,
    FileLine,
}

#[derive(Default)]
pub(super) struct Inference {
    pub(super) variables: IdMap<Variable, Undeclared>,
    parameters: IdMap<Variable, UntypedParameter>,
    copies: Copies,
    /// The undeclared variables that the assignment on trial reads.
    pub(super) reads: Option<Vec<VariableId>>,
}

#[derive(Default)]
pub(super) struct Undeclared {
    /// For an assignment, this has the span of its value.
    pub(super) first_source: Option<Source<Span>>,
    /// The store that gives it its type, and that type before any widening.
    pub(super) defining: Option<(usize, Type)>,
    /// The constraints from its own uses and those of its copies, as of the last trial.
    pub(super) constraints: Constraints,
    /// Whether it is assigned from a variable that holds a line of unsettled type.
    pub(super) is_copy_of_input: bool,
    /// The store that made it a REAL.
    pub(super) widening: Option<usize>,
}

/// A parameter with no type, or an array parameter with none for its elements.
#[derive(Default)]
struct UntypedParameter {
    /// Whether every call so far has given it text. `None` before the first.
    is_text: Option<bool>,
}

#[derive(Clone, Copy)]
pub(super) struct Store<'a> {
    pub(super) scope: usize,
    pub(super) variable: VariableId,
    pub(super) source: Source<&'a Assignment>,
}

impl Undeclared {
    pub(super) fn is_read_in(&self) -> bool {
        matches!(self.first_source, Some(Source::Input | Source::FileLine))
    }
}

impl Inference {
    pub(super) fn add_variable(&mut self, variable: VariableId) {
        self.variables.insert(variable, Undeclared::default());
    }

    pub(super) fn add_untyped_parameter(&mut self, parameter: VariableId) {
        self.parameters.insert(parameter, UntypedParameter::default());
    }

    pub(super) fn note_source(&mut self, variable: VariableId, source: Source<&Assignment>) {
        if let Some(undeclared) = self.variables.get_mut(variable) {
            undeclared.first_source.get_or_insert(match source {
                Source::Assignment(assignment) => Source::Assignment(assignment.value.span),
                Source::Counter => Source::Counter,
                Source::Input => Source::Input,
                Source::FileLine => Source::FileLine,
            });
        }
    }

    pub(super) fn is_undeclared(&self, variable: VariableId) -> bool {
        self.variables.get(variable).is_some()
    }

    /// The undeclared variable that an expression is.
    pub(super) fn undeclared(&self, value: &Expr) -> Option<VariableId> {
        match value.kind {
            ExprKind::Variable(variable) if self.is_undeclared(variable) => Some(variable),
            _ => None,
        }
    }

    pub(super) fn facts_of(&self, value: &Expr) -> Option<&Undeclared> {
        self.variables.get(self.undeclared(value)?)
    }

    /// Whether an expression is an undeclared variable that holds a line, and so no array or record.
    pub(super) fn is_input(&self, value: &Expr) -> bool {
        self.facts_of(value).is_some_and(|it| it.is_read_in() || it.is_copy_of_input)
    }

    /// Whether an expression is an input that is kept just as it was typed.
    pub(super) fn keeps_spelling(&self, value: &Expr) -> bool {
        value.ty == Type::Any
            && self.is_input(value)
            && self.facts_of(value).is_some_and(|it| !it.constraints.is_computed_with)
    }

    /// Whether a value of unknown type may have come from input, by any number of copies.
    pub(super) fn may_be_line(&self, value: &Expr) -> bool {
        self.holder(value).is_some_and(|holder| self.copies.may_hold_line(holder))
    }

    /// The holder that an expression reads, if its type is still to be inferred from its uses.
    fn holder(&self, value: &Expr) -> Option<Holder> {
        match &value.kind {
            _ if !matches!(value.ty, Type::Any | Type::Number) => None,
            ExprKind::Variable(id) if self.is_undeclared(*id) => Some(Holder::Variable(*id)),
            ExprKind::Variable(id) => self.parameters.get(*id).map(|_| Holder::Variable(*id)),
            ExprKind::Call { function, .. } => Some(Holder::Result(*function)),
            _ => None,
        }
    }

    /// Gives each undeclared variable the constraints of its copies too.
    pub(super) fn gather_constraints(&mut self) {
        let lines = self.variables.iter().filter(|(_, it)| it.is_read_in());
        self.copies.propagate(lines.map(|(id, _)| Holder::Variable(id)).collect());
        for (id, undeclared) in self.variables.iter_mut() {
            undeclared.constraints = self.copies.constraints(Holder::Variable(id)).clone();
        }
    }

    pub(super) fn note_read(&mut self, value: &Expr) {
        let variable = self.undeclared(value);
        if let Some(reads) = &mut self.reads {
            reads.extend(variable);
        }
    }

    /// Notes that a value is used as a type, in case it is input whose type is still open.
    pub(super) fn constrain(&mut self, value: &Expr, ty: &Type, least: Constraint) {
        let is_possible = ty.is_scalar() || least == Constraint::Ambiguous;
        if !matches!(value.ty, Type::Any | Type::Number) || !is_possible {
            return;
        }
        // A sum is text only if its operands are.
        if let ExprKind::Binary { op: BinaryOp::Add, left, right } = &value.kind
            && ty.is_text()
            && least == Constraint::SameKind
        {
            self.constrain(left, ty, least);
            self.constrain(right, ty, least);
        }
        self.with_constraints(value, |constraints| constraints.add(ty, least));
    }

    fn with_constraints(&mut self, value: &Expr, change: impl FnOnce(&mut Constraints)) {
        if let Some(holder) = self.holder(value) {
            change(self.copies.constraints(holder));
        }
    }

    pub(super) fn allow_fraction(&mut self, value: &Expr) {
        self.with_constraints(value, |constraints| constraints.may_have_fraction = true);
    }

    pub(super) fn note_shown(&mut self, value: &Expr) {
        self.with_constraints(value, |constraints| constraints.is_shown = true);
    }

    /// Notes that a value is passed or returned to something with no type, whose uses are its own.
    pub(super) fn note_copy(&mut self, value: &Expr, copy: Holder) {
        if let Some(original) = self.holder(value) {
            self.copies.add(original, copy);
        }
    }

    /// Notes an assignment, in case the type of either side is open.
    pub(super) fn note_store(&mut self, target: &Expr, value: &Expr) {
        match self.undeclared(target).and(self.holder(target)) {
            Some(copy) => {
                self.note_copy(value, copy);
                self.note_same_kind(target, value);
            }
            None if target.ty != Type::Any => {}
            None if self.is_text(target) == Some(true) => self.constrain_like(value, &Type::Text),
            None => self.leave_open(value),
        }
    }

    /// Notes that two values of unknown type are compared, so a numeral must be read alike in both.
    pub(super) fn note_same_kind(&mut self, one: &Expr, other: &Expr) {
        match (self.holder(one), self.holder(other)) {
            _ if one.ty != Type::Any || other.ty != Type::Any => {}
            (Some(first), Some(second)) if self.is_input(one) && self.is_input(other) => {
                self.copies.link(first, second);
            }
            _ if self.is_input(one) => self.leave_open(one),
            _ => {}
        }
    }

    /// Whether an expression is an input that is compared with a sentinel.
    pub(super) fn has_sentinel(&self, value: &Expr) -> bool {
        self.is_input(value) && self.facts_of(value).is_some_and(|it| it.constraints.has_sentinel)
    }

    /// Notes what a call gives a parameter, in case that has no type.
    pub(super) fn note_argument(&mut self, value: &Expr, parameter: VariableId) {
        let Some(is_text) = self.is_text(value) else { return };
        if let Some(parameter) = self.parameters.get_mut(parameter) {
            *parameter.is_text.get_or_insert(true) &= is_text;
        }
    }

    /// Whether a value is text or an array of it, going by the calls if it is part of a parameter
    /// with no type. `None` if it is too soon to say.
    pub(super) fn is_text(&self, value: &Expr) -> Option<bool> {
        match (types::innermost(&value.ty), &value.kind) {
            (Type::Invalid, _) => None,
            (Type::Any, ExprKind::Variable(id)) if let Some(it) = self.parameters.get(*id) => {
                it.is_text
            }
            (
                Type::Any,
                ExprKind::Index { target: whole, .. } | ExprKind::Cast { value: whole, .. },
            ) => self.is_text(whole),
            (ty, _) => Some(ty.is_text()),
        }
    }

    pub(super) fn leave_open(&mut self, value: &Expr) {
        self.constrain(value, &Type::Any, Constraint::Ambiguous);
    }

    /// Notes that two values must be of one kind.
    pub(super) fn constrain_like(&mut self, value: &Expr, other: &Type) {
        self.constrain(
            value,
            if other.is_number() { &Type::Number } else { other },
            Constraint::SameKind,
        );
    }
}
