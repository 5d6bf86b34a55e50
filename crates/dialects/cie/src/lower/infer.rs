//! The types of undeclared variables.
//!
//! One that is first assigned takes the type of that value, and widens if it is given a REAL.
//! One that is first read from input takes the type that its uses need. Both are found by lowering
//! parts of the program on trial, so that inference and checking cannot disagree.

use std::collections::VecDeque;

use pseudo_frontend::IdMap;
use pseudo_ir::{BinaryOp, Expr, ExprKind, Type, Variable, VariableId};
use pseudo_source::{Code, Diagnostic};

use super::{Lowerer, MAIN};
use crate::ast::Assignment;
use crate::check::needs::{Need, Needs};
use crate::check::types;

/// A use that settles one input's type may show another's, but only so many times over.
const MOST_ROUNDS: usize = 3;
/// The most times that one assignment is tried, which keeps inference linear.
const MOST_TRIALS: u8 = 16;

#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Assignment(&'a Assignment),
    Counter,
    Input,
    FileLine,
}

#[derive(Default)]
pub(super) struct Inference<'a> {
    variables: IdMap<Variable, Undeclared<'a>>,
    /// In source order, the main program's first.
    stores: Vec<Store<'a>>,
    parameters: IdMap<Variable, UntypedParameter>,
    /// The undeclared variables that the assignment on trial reads.
    reads: Option<Vec<VariableId>>,
}

#[derive(Default)]
struct Undeclared<'a> {
    first_source: Option<Source<'a>>,
    /// The store that gives it its type, and that type before any widening.
    defining: Option<(usize, Type)>,
    needs: Needs,
    /// A variable of unsettled type that it is a copy of, which must meet its needs.
    copy_of: Option<VariableId>,
    /// The store that made it a REAL.
    widening: Option<usize>,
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
struct Store<'a> {
    scope: usize,
    variable: VariableId,
    source: Source<'a>,
}

impl Undeclared<'_> {
    fn is_read_in(&self) -> bool {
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

    fn facts_of(&self, value: &Expr) -> Option<&Undeclared<'a>> {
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
        for _ in 0..MOST_TRIALS {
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

impl Lowerer<'_, '_> {
    pub(super) fn infer_types(&mut self) {
        let variables = &self.inference.variables;
        let inputs: Vec<VariableId> =
            variables.iter().filter(|(_, it)| it.is_read_in()).map(|(id, _)| id).collect();
        inputs.iter().for_each(|&input| self.cx.program.variables[input].ty = Type::Any);
        self.muted(Self::infer_from_assignments);
        for round in 1..=MOST_ROUNDS {
            if inputs.iter().all(|&input| self.cx.program.variables[input].ty != Type::Any) {
                break;
            }
            self.muted(|lowerer| lowerer.in_each_scope(Self::lower_scope));
            if self.meet_needs(round) {
                self.muted(Self::infer_from_assignments);
            } else if round > 1 {
                break;
            }
        }
        let warning = |(id, undeclared)| {
            self.widening_warning(undeclared).or_else(|| self.mixing_warning(id, undeclared))
        };
        let warnings: Vec<Diagnostic> =
            self.inference.variables.iter().filter_map(warning).collect();
        warnings.into_iter().for_each(|warning| self.report(warning));
    }

    /// Gives each input the type that its uses need so far, and says whether any has changed.
    fn meet_needs(&mut self, round: usize) -> bool {
        let mut has_changed = false;
        for (id, input) in self.inference.variables.iter().filter(|(_, it)| it.is_read_in()) {
            let ty = match (input.needs.ty(), input.first_source) {
                (Some(needed), _) => needed,
                (None, Some(Source::FileLine)) if round > 1 => Type::Text,
                (None, _) => Type::Any,
            };
            has_changed |= self.cx.program.variables[id].ty != ty;
            self.cx.program.variables[id].ty = ty;
        }
        has_changed
    }

    /// Tries each assignment, and again whenever a variable that it reads changes type.
    fn infer_from_assignments(&mut self) {
        for (variable, undeclared) in self.inference.variables.iter_mut() {
            if !undeclared.is_read_in() {
                self.cx.program.variables[variable].ty = Type::Invalid;
                (undeclared.defining, undeclared.widening) = (None, None);
            }
        }
        let count = self.inference.stores.len();
        let mut waiting: VecDeque<usize> = (0..count).collect();
        let (mut is_waiting, mut trials) = (vec![true; count], vec![0; count]);
        let mut readers = vec![Vec::new(); self.cx.program.variables.len()];
        while let Some(position) = waiting.pop_front() {
            let store = self.inference.stores[position];
            let (given, reads) = self.try_store(store);
            if trials[position] == 0 {
                reads.into_iter().for_each(|read| readers[read.index()].push(position));
            }
            (is_waiting[position], trials[position]) = (false, trials[position] + 1);
            if !self.absorb(store.variable, position, given) {
                continue;
            }
            for &reader in &readers[store.variable.index()] {
                if trials[reader] < MOST_TRIALS && !std::mem::replace(&mut is_waiting[reader], true)
                {
                    waiting.push_back(reader);
                }
            }
        }
        for (variable, _) in self.inference.variables.iter() {
            let ty = &mut self.cx.program.variables[variable].ty;
            if *ty == Type::Invalid {
                *ty = Type::Any;
            }
        }
        self.current = MAIN;
    }

    /// The type that a store gives, and the undeclared variables on which that depends.
    fn try_store(&mut self, store: Store<'_>) -> (Type, Vec<VariableId>) {
        let assignment = match store.source {
            Source::Assignment(assignment) => assignment,
            Source::Counter => return (Type::Int, Vec::new()),
            Source::Input | Source::FileLine => return (Type::Invalid, Vec::new()),
        };
        (self.current, self.inference.reads) = (store.scope, Some(Vec::new()));
        let value = self.assigned_value(assignment, &Type::Any);
        let original = self
            .inference
            .undeclared(&value)
            .filter(|&it| value.ty == Type::Any && it != store.variable);
        if let Some(undeclared) = self.inference.variables.get_mut(store.variable) {
            undeclared.copy_of = undeclared.copy_of.or(original);
        }
        let ty = match value.ty {
            Type::Subrange(_) => Type::Int,
            Type::Null => Type::Invalid,
            other if *types::innermost(&other) == Type::Invalid => Type::Invalid,
            other if types::depth(&other) > super::types::MOST_LAYERS => Type::Invalid,
            other => other,
        };
        (ty, self.inference.reads.take().unwrap_or_default())
    }

    /// Takes account of one store, and says whether the variable's type has changed.
    fn absorb(&mut self, variable: VariableId, store: usize, given: Type) -> bool {
        let Some(undeclared) = self.inference.variables.get_mut(variable) else { return false };
        if given == Type::Invalid || undeclared.is_read_in() {
            return false;
        }
        let ty = &mut self.cx.program.variables[variable].ty;
        let defines = undeclared.defining.as_ref().is_none_or(|(first, _)| store <= *first);
        if defines {
            undeclared.defining = Some((store, given.clone()));
        }
        let is_counter = matches!(undeclared.first_source, Some(Source::Counter));
        let widened = match (&*ty, &given) {
            _ if is_counter => Type::Int,
            (Type::Int | Type::Number, Type::Real) => Type::Real,
            (Type::Int, Type::Number) => Type::Number,
            (Type::Int, Type::Any) if !defines => Type::Number,
            _ if defines && !(ty.is_number() && given.is_number()) => given,
            _ => return false,
        };
        if widened == Type::Real {
            undeclared.widening.get_or_insert(store);
        }
        std::mem::replace(ty, widened.clone()) != widened
    }

    fn mixing_warning(&self, id: VariableId, undeclared: &Undeclared<'_>) -> Option<Diagnostic> {
        let variable = &self.cx.program.variables[id];
        (undeclared.is_read_in() && undeclared.needs.are_mixed()).then(|| {
            let message = format!(
                "`{}` is used both as a number and as text, so each line decides its type",
                self.cx.quote(variable.span)
            );
            Diagnostic::warning(Code::InformalConversion, variable.span, message)
.help("Read a STRING, and convert it with `STR_TO_NUM` once you know that it is a number.")
        })
    }

    /// For a variable that began as an INTEGER and was then given a REAL.
    fn widening_warning(&self, undeclared: &Undeclared<'_>) -> Option<Diagnostic> {
        let assignment = |store: usize| match self.inference.stores[store].source {
            Source::Assignment(assignment) => Some(assignment),
            _ => None,
        };
        let &(first, Type::Int) = undeclared.defining.as_ref()? else { return None };
        let (start, target) =
            (assignment(first)?.value.span, assignment(undeclared.widening?)?.target.span);
        let name = self.cx.quote(target);
        let message = format!(
            "`{name}` starts as an INTEGER and is then given a REAL, so it is a REAL throughout"
        );
        let warning = Diagnostic::warning(Code::InformalConversion, target, message)
            .also(start, "this is an INTEGER")
            .help(format!("Start it with a REAL, such as `0.0`, or add `DECLARE {name} : REAL`."));
        let is_literal = self.cx.sources.text(start).bytes().all(|byte| byte.is_ascii_digit());
        Some(if is_literal { warning.respell(start.after(), ".0") } else { warning })
    }
}
