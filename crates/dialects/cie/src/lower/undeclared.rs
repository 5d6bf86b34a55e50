//! What lowering learns about undeclared variables and untyped parameters, for `infer` to go by.

use pseudo_frontend::IdMap;
use pseudo_ir::{BinaryOp, Expr, ExprKind, Type, Variable, VariableId};

use crate::ast::Assignment;
use crate::check::needs::{Need, Needs};
use crate::check::types;

/// How far back a need is passed along a chain of copies, which keeps inference linear.
const MOST_COPIES: usize = 16;

#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Assignment(&'a Assignment),
    Counter,
    Input,
    FileLine,
}

#[derive(Default)]
pub(super) struct Inference<'a> {
    pub(super) variables: IdMap<Variable, Undeclared<'a>>,
    /// In source order, the main program's first.
    pub(super) stores: Vec<Store<'a>>,
    parameters: IdMap<Variable, UntypedParameter>,
    /// The undeclared variables that the assignment on trial reads.
    pub(super) reads: Option<Vec<VariableId>>,
}

#[derive(Default)]
pub(super) struct Undeclared<'a> {
    pub(super) first_source: Option<Source<'a>>,
    /// The store that gives it its type, and that type before any widening.
    pub(super) defining: Option<(usize, Type)>,
    pub(super) needs: Needs,
    /// A variable of unsettled type that it is a copy of, which must meet its needs.
    pub(super) copy_of: Option<VariableId>,
    /// The store that made it a REAL.
    pub(super) widening: Option<usize>,
}

/// A parameter with no type, or an array parameter with none for its elements.
#[derive(Default)]
struct UntypedParameter {
    /// What its uses need of an argument.
    needs: Needs,
    /// Whether every call so far has given it text. `None` before the first.
    is_text: Option<bool>,
}

#[derive(Clone, Copy)]
pub(super) struct Store<'a> {
    pub(super) scope: usize,
    pub(super) variable: VariableId,
    pub(super) source: Source<'a>,
}

impl Undeclared<'_> {
    pub(super) fn is_read_in(&self) -> bool {
        matches!(self.first_source, Some(Source::Input | Source::FileLine))
    }
}

impl<'a> Inference<'a> {
    pub(super) fn add_variable(&mut self, variable: VariableId) {
        self.variables.insert(variable, Undeclared::default());
    }

    pub(super) fn add_untyped_parameter(&mut self, parameter: VariableId) {
        self.parameters.insert(parameter, UntypedParameter::default());
    }

    pub(super) fn add_store(&mut self, scope: usize, variable: VariableId, source: Source<'a>) {
        if let Some(undeclared) = self.variables.get_mut(variable) {
            undeclared.first_source.get_or_insert(source);
            self.stores.push(Store { scope, variable, source });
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

    pub(super) fn facts_of(&self, value: &Expr) -> Option<&Undeclared<'a>> {
        self.variables.get(self.undeclared(value)?)
    }

    /// Whether an expression is an undeclared variable that holds a line, and so no array or record.
    pub(super) fn is_input(&self, value: &Expr) -> bool {
        let Some(variable) = self.facts_of(value) else { return false };
        let original = variable.copy_of.and_then(|id| self.variables.get(id));
        variable.is_read_in() || original.is_some_and(Undeclared::is_read_in)
    }

    pub(super) fn note_read(&mut self, value: &Expr) {
        let variable = self.undeclared(value);
        if let Some(reads) = &mut self.reads {
            reads.extend(variable);
        }
    }

    /// Notes that a value is used as a type, in case it is input whose type is still open.
    pub(super) fn need(&mut self, value: &Expr, ty: &Type, least: Need) {
        let is_possible = types::is_scalar(ty) || least == Need::Open;
        if !matches!(value.ty, Type::Any | Type::Number) || !is_possible {
            return;
        }
        match &value.kind {
            // Text comes only of adding text.
            ExprKind::Binary { op: BinaryOp::Add, left, right }
                if ty.is_text() && least == Need::Kind =>
            {
                self.need(left, ty, least);
                self.need(right, ty, least);
            }
            ExprKind::Variable(id) if let Some(parameter) = self.parameters.get_mut(*id) => {
                parameter.needs.add(ty, least);
            }
            _ => {}
        }
        let mut next = self.undeclared(value);
        for _ in 0..MOST_COPIES {
            let Some(undeclared) = next.and_then(|it| self.variables.get_mut(it)) else { return };
            undeclared.needs.add(ty, least);
            next = undeclared.copy_of;
        }
    }

    pub(super) fn allow_fraction(&mut self, value: &Expr) {
        if let Some(undeclared) = self.undeclared(value).and_then(|it| self.variables.get_mut(it)) {
            undeclared.needs.may_have_fraction = true;
        }
    }

    /// Whether an expression is an input that is tested against a word.
    pub(super) fn meets_word(&self, value: &Expr) -> bool {
        self.is_input(value) && self.facts_of(value).is_some_and(|it| it.needs.meets_word)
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

    /// Notes that a value is passed for a parameter with no type, whose uses are then its own.
    pub(super) fn need_as_parameter(&mut self, value: &Expr, parameter: VariableId) {
        self.leave_open(value);
        let needs = self.parameters.get(parameter).and_then(|it| it.needs.firmest.clone());
        if let Some((firmness, ty)) = needs {
            self.need(value, &ty, firmness);
        }
    }

    pub(super) fn leave_open(&mut self, value: &Expr) {
        self.need(value, &Type::Any, Need::Open);
    }

    /// Notes that two values must be of one kind.
    pub(super) fn need_like(&mut self, value: &Expr, other: &Type) {
        self.need(value, if other.is_number() { &Type::Number } else { other }, Need::Kind);
    }
}
