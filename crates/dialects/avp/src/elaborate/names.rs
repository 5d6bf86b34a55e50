//! Scopes: which variable a name stands for, and when an assignment makes a new one.

use pseudo_frontend::{Word, errors};
use pseudo_ir::{Expr, Owner, Type, VariableId, VariableRole};
use pseudo_source::Span;

use super::Elaborator;
use crate::{library, messages};

impl Elaborator<'_, '_> {
    /// Elaborates the inside of a block, whose variables end with it.
    pub(super) fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.variables.enter();
        self.body.blocks += 1;
        let elaborated = inside(self);
        self.body.blocks -= 1;
        self.variables.leave();
        elaborated
    }

    /// Makes a variable in the innermost scope, which hides any other of that name.
    pub(super) fn define(&mut self, name: &Word) -> VariableId {
        let role = if self.body.blocks == 0 { VariableRole::Plain } else { VariableRole::Scoped };
        let variable = self.cx.add_variable(name, Type::Any, self.body.owner, role);
        self.variables.define(&name.text, variable);
        variable
    }

    pub(super) fn read(&mut self, name: &Word) -> Expr {
        let Some(&variable) = self.variables.get(&name.text) else {
            return self.unknown_variable(name);
        };
        if let Some(in_main) = self.first_assigned_below(variable) {
            self.body.reads_from_below.push((name.clone(), in_main));
        }
        self.cx.variable(variable, name.span)
    }

    /// The target of `name = ...`.
    pub(super) fn write(&mut self, name: &Word) -> Expr {
        let visible = self.variables.get(&name.text).copied();
        let variable = visible.filter(|&variable| self.first_assigned_below(variable).is_none());
        let variable = variable.unwrap_or_else(|| {
            self.body.own_names.insert(name.text.clone());
            self.define(name)
        });
        self.cx.variable(variable, name.span)
    }

    /// The target of `name += ...`, which reads the variable and then assigns to it.
    pub(super) fn read_and_write(&mut self, name: &Word) -> Expr {
        let visible = self.variables.get(&name.text).copied();
        if visible.is_some_and(|variable| self.first_assigned_below(variable).is_some()) {
            self.body.own_names.insert(name.text.clone());
        }
        self.read(name)
    }

    /// Where a main variable is first assigned, if that is below the function being elaborated.
    fn first_assigned_below(&self, variable: VariableId) -> Option<Span> {
        let Owner::Function(function) = self.body.owner else { return None };
        let is_below = variable.index() >= *self.variables_above.get(function)?;
        let variable = &self.cx.program.variables[variable];
        (variable.owner == Owner::Main && is_below).then_some(variable.span)
    }

    /// A name that a function assigns is its own all through it, which is known only at its end.
    pub(super) fn report_early_reads(&mut self) {
        for (name, in_main) in &self.body.reads_from_below {
            if self.body.own_names.remove(&name.text) {
                self.cx.report(messages::own_name_read_early(name, *in_main));
            }
        }
    }

    /// Only the first read of a name in each function is reported.
    fn unknown_variable(&mut self, name: &Word) -> Expr {
        let mut earlier = self.unknown_reads.iter();
        let is_new =
            !earlier.any(|(it, reader, _)| it.text == name.text && *reader == self.body.owner);
        if is_new && self.may_search() {
            let is_function = self.functions.get(&name.text).is_some()
                || library::FUNCTIONS.find(&name.text).is_some();
            let error = messages::unknown_variable(name, is_function, self.variables.names());
            let error = errors::label_suggestion(error, |meant| {
                Some(self.cx.program.variables[*self.variables.get(meant)?].span)
            });
            self.unknown_reads.push((name.clone(), self.body.owner, error));
        }
        Expr::invalid(name.span)
    }

    /// These wait until every variable is known, for the one that was meant may be anywhere.
    pub(super) fn report_unknown_reads(&mut self) {
        for (name, reader, unknown) in std::mem::take(&mut self.unknown_reads) {
            let out_of_sight =
                messages::out_of_sight(&self.cx.sources, &self.cx.program, &name, reader);
            self.cx.report(out_of_sight.unwrap_or(unknown));
        }
    }
}
