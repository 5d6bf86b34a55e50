//! The types of undeclared variables.
//!
//! One that is first assigned takes the type of that value, and widens if it is given a REAL. One
//! that is first read from input takes the type that its uses need. Both are found by elaborating
//! parts of the program on trial, so that inference and checking cannot disagree.
//!
//! An input that nothing computes with stays the text that was typed, so `0770` prints as `0770`.

use std::collections::VecDeque;

use pseudo_ir::{BinaryOp, Expr, ExprKind, Type, VariableId};
use pseudo_source::{Code, Diagnostic};

use super::undeclared::{Source, Store, Undeclared};
use super::{Elaborator, MAIN};
use crate::ast::Tree;
use crate::lexicon::SINGLE_QUOTES;
use crate::types;

/// The most rounds of inference, in each of which one input's type may reveal another's.
const MOST_ROUNDS: usize = 3;
/// The most times that one assignment is tried, which keeps inference linear.
const MOST_TRIALS: u8 = 16;

impl Elaborator<'_, '_> {
    /// The stores are in source order, the main program's first.
    pub(super) fn infer_types(&mut self, bodies: &[&[Tree]], stores: &[Store<'_>]) {
        let variables = &self.inference.variables;
        let inputs: Vec<VariableId> =
            variables.iter().filter(|(_, it)| it.is_read_in()).map(|(id, _)| id).collect();
        inputs.iter().for_each(|&input| self.cx.program.variables[input].ty = Type::Any);
        self.muted(|elaborator| elaborator.infer_from_assignments(stores));
        for round in 1..=MOST_ROUNDS {
            let is_open = |store: &Store<'_>| {
                let ty = &self.cx.program.variables[store.variable].ty;
                matches!(store.source, Source::Input | Source::FileLine)
                    && (*ty == Type::Any || (round == 1 && *ty == Type::Number))
            };
            if !stores.iter().any(is_open) {
                break;
            }
            self.muted(|elaborator| elaborator.in_each_scope(bodies, Self::elaborate_scope));
            self.inference.gather_constraints();
            if self.solve_constraints(round) || round == 1 {
                self.muted(|elaborator| elaborator.infer_from_assignments(stores));
            } else {
                break;
            }
        }
        let warning = |(id, undeclared)| {
            self.widening_warning(undeclared, stores)
                .or_else(|| self.mixing_warning(id, undeclared))
        };
        let warnings: Vec<Diagnostic> =
            self.inference.variables.iter().filter_map(warning).collect();
        warnings.into_iter().for_each(|warning| self.report(warning));
    }

    /// Gives each input the type that its uses need so far. True if any has changed.
    fn solve_constraints(&mut self, round: usize) -> bool {
        let mut has_changed = false;
        for (id, input) in self.inference.variables.iter().filter(|(_, it)| it.is_read_in()) {
            let ty = match (input.constraints.ty(), input.first_source) {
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
    fn infer_from_assignments(&mut self, stores: &[Store<'_>]) {
        for (variable, undeclared) in self.inference.variables.iter_mut() {
            if !undeclared.is_read_in() {
                self.cx.program.variables[variable].ty = Type::Invalid;
                (undeclared.defining, undeclared.widening) = (None, None);
            }
        }
        let count = stores.len();
        let mut waiting: VecDeque<usize> = (0..count).collect();
        let (mut is_waiting, mut trials) = (vec![true; count], vec![0; count]);
        let mut readers = vec![Vec::new(); self.cx.program.variables.len()];
        while let Some(position) = waiting.pop_front() {
            let store = stores[position];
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
            Source::Input | Source::FileLine => {
                return (self.type_read_into(store.variable), vec![store.variable]);
            }
        };
        (self.current, self.inference.reads) = (store.scope, Some(Vec::new()));
        let mut value = self.expression_for(&assignment.value, &Type::Any);
        if let Some((op, sign)) = assignment.op {
            let old = self.operand(&assignment.target);
            value = self.binary(op, sign, old, value);
        }
        let is_line = value.ty == Type::Any && self.inference.is_input(&value);
        if let Some(undeclared) = self.inference.variables.get_mut(store.variable) {
            undeclared.is_copy_of_input |= is_line;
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

    /// A variable that starts as a whole number takes a fraction from input too, if its uses can.
    fn type_read_into(&self, variable: VariableId) -> Type {
        let needed = self.inference.variables.get(variable).and_then(|it| it.constraints.ty());
        let is_whole = self.cx.program.variables[variable].ty == Type::Int;
        if is_whole && needed != Some(Type::Int) { Type::Number } else { Type::Invalid }
    }

    /// Takes account of one store. True if the variable's type has changed.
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
            (Type::Int, Type::Number) if undeclared.constraints.must_stay_integer() => Type::Int,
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

    /// Points an error about an undeclared variable's type to where that variable starts.
    pub(super) fn with_inferred_type(&self, error: Diagnostic, value: &Expr) -> Diagnostic {
        let first = self.inference.undeclared(value).map(|id| self.cx.program.variables[id].span);
        let Some(first) = first.filter(|first| first.end < value.span.start) else { return error };
        let cause = if self.inference.is_input(value) { "uses" } else { "values" };
        error.also(first, format!("it is not declared, so its {cause} give it its type"))
    }

    /// For a variable that was surely meant to be a STRING, but starts in single quotes.
    pub(super) fn warn_of_joining_in_char(&mut self, target: &Expr, value: &Expr) {
        let is_joined = matches!(value.kind, ExprKind::Binary { op: BinaryOp::Join, .. });
        let facts =
            self.inference.facts_of(target).filter(|_| is_joined && target.ty == Type::Char);
        let Some(Source::Assignment(start)) = facts.and_then(|it| it.first_source) else { return };
        let name = self.cx.quote(target.span);
        let message = format!("`{name}` holds a CHAR, so it has no room for joined text");
        let warning = Diagnostic::warning(Code::TypeMismatch, value.span, message)
            .also(start, "it takes its type from this")
            .help(format!(
                "Start it with a STRING, in double quotes, or add `DECLARE {name} : STRING`."
            ));
        let written: Vec<char> = self.cx.sources.text(start).chars().take(4).collect();
        self.report(match written[..] {
            [quote, _] if SINGLE_QUOTES.contains(quote) => warning.fix(start, "\"\""),
            [quote, only, _] if SINGLE_QUOTES.contains(quote) && only.is_alphanumeric() => {
                warning.fix(start, format!("\"{only}\""))
            }
            _ => warning,
        });
    }

    fn mixing_warning(&self, id: VariableId, undeclared: &Undeclared) -> Option<Diagnostic> {
        let variable = &self.cx.program.variables[id];
        (undeclared.is_read_in() && undeclared.constraints.mixes_numbers_and_sentinel()).then(|| {
            let message = format!(
                "`{}` is used both as a number and as text, so each line decides its type",
                self.cx.quote(variable.span)
            );
            let help = "Read a STRING, and convert it with `STR_TO_NUM` once you know that it is \
                a number.";
            Diagnostic::warning(Code::InformalConversion, variable.span, message).help(help)
        })
    }

    /// For a variable that began as an INTEGER and was then given a REAL.
    fn widening_warning(
        &self,
        undeclared: &Undeclared,
        stores: &[Store<'_>],
    ) -> Option<Diagnostic> {
        let assignment = |store: usize| match stores[store].source {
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
