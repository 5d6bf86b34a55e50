//! Declarations, and assignments that are statements.

use std::collections::HashSet;

use pseudo_analysis::{Item, is_duplicable, variable_of};
use pseudo_ir::{Expr, ExprKind, Field, Home, Owner, VariableId, VariableRole};

use super::Translator;
use crate::facts::{are_alike, is_receiver};
use crate::syntax::{Py, commas};

impl<'a> Translator<'a> {
    pub(super) fn define_constant(&mut self, id: VariableId) {
        let variable = &self.program.variables[id];
        if let VariableRole::Constant(constant) = &variable.role {
            self.arrive(variable.span);
            let value = self.constant(constant);
            self.line(format!("{} = {value}", self.name(Item::Variable(id))));
        }
    }

    /// `Total: int = 0`, or `Total = Ref(0)` for a variable that lives in a box.
    pub(super) fn declare(&mut self, id: VariableId, value: Py) {
        let variable = &self.program.variables[id];
        let name = self.name(Item::Variable(id));
        if variable.owner == self.owner && self.unopened.remove(&id) {
            let boxed = self.call_helper("Ref", [value]);
            return self.line(format!("{name} = {boxed}"));
        }
        let target = self.variable(id).read();
        // Python takes no hint on a name that is listed as `global`.
        let is_listed = |globals: &HashSet<_>| globals.contains(&Item::Variable(id));
        let takes_hint = target == name
            && variable.owner == self.owner
            && variable.role != VariableRole::Temporary
            && !self.facts.usage.variable(id).is_parameter
            && !self.globals_of_main.as_ref().is_some_and(is_listed);
        let is_in_function = self.owner != Owner::Main || self.globals_of_main.is_some();
        let hint = match (takes_hint, is_in_function) {
            (false, _) => String::new(),
            (true, true) => self.local_annotation(&variable.ty),
            (true, false) => self.annotation(&variable.ty, None),
        };
        self.line(format!("{target}{hint} = {value}"));
    }

    /// The variable, if this store into it stands for its declaration.
    pub(super) fn declared_by(&self, target: &Expr) -> Option<VariableId> {
        variable_of(target).filter(|&id| {
            let is_first = match self.facts.declarations.first_store(id) {
                Some(store) => store.target == target.id,
                None => self.program.variables[id].span == target.span,
            };
            is_first || self.unopened.contains(&id)
        })
    }

    /// The field, if this is the store in a constructor that stands for its declaration.
    fn field_declared_by(&mut self, target: &'a Expr) -> Option<&'a Field> {
        let ExprKind::Field { target: object, name } = &target.kind else { return None };
        let Owner::Function(function) = self.owner else { return None };
        let Home::Constructor(class) = self.program.functions[function].home else { return None };
        is_receiver(self.program, object).then(|| self.undeclared_fields.remove(&(class, name)))?
    }

    pub(super) fn assign(&mut self, target: &'a Expr, value: &'a Expr) {
        if let Some(id) = self.declared_by(target) {
            let value = self.leading(value);
            return self.declare(id, value);
        }
        if let Some(field) = self.field_declared_by(target) {
            self.comments.write_comments_of(field.span, &mut self.page);
            let (value, hint) = (self.leading(value), self.local_annotation(&field.ty));
            let target = self.expression(target);
            return self.line(format!("{target}{hint} = {value}"));
        }
        // `n = n + 1` is `n += 1`.
        if let ExprKind::Binary { op, left, right } = &value.kind
            && are_alike(target, left)
            && is_duplicable(target)
            && self.can_augment(target, *op, right, false)
        {
            return self.update(target, *op, right);
        }
        let value = match (&target.kind, &value.kind) {
            (ExprKind::Tuple(_), ExprKind::Tuple(values)) if values.len() > 1 => {
                commas(&self.each(values))
            }
            _ => self.leading(value).text,
        };
        let target = self.targets(target);
        self.line(format!("{target} = {value}"));
    }

    /// What stands before `=`, or after `for`.
    pub(super) fn targets(&mut self, target: &'a Expr) -> String {
        match &target.kind {
            ExprKind::Tuple(targets) if targets.len() > 1 => commas(&self.each(targets)),
            _ => self.expression(target).text,
        }
    }
}
