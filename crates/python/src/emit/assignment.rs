//! Declarations, and assignments that are statements.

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

    /// A declaration has no line if a store takes its place, and no value if nothing uses it.
    pub(super) fn declaration(&mut self, id: VariableId, initial_value: &'a Expr) {
        if self.facts.declarations.first_store(id).is_some() {
            return;
        }
        let uses = self.facts.usage.variable(id);
        let is_unused = uses.reads + uses.stores == 0 && !uses.is_shared && !uses.is_referenced;
        if is_unused && initial_value.as_constant().is_some() {
            let hint = self.variable_hint(id);
            if !hint.is_empty() {
                return self.line(format!("{}{hint}", self.name(Item::Variable(id))));
            }
        }
        let value = self.leading(initial_value);
        self.declare(id, value);
    }

    /// `Total: int = 0`, or `Total = Ref(0)` for a variable that lives in a box.
    pub(super) fn declare(&mut self, id: VariableId, value: Py) {
        let variable = &self.program.variables[id];
        let name = self.name(Item::Variable(id));
        if variable.owner == self.owner && self.unopened.remove(&id) {
            let boxed = self.call_helper("Ref", [value]);
            return self.line(format!("{name} = {boxed}"));
        }
        let (target, hint) = (self.variable(id).read(), self.variable_hint(id));
        self.line(format!("{target}{hint} = {value}"));
    }

    /// `: int`, if Python takes a hint on the variable here.
    fn variable_hint(&mut self, id: VariableId) -> String {
        let (variable, item) = (&self.program.variables[id], Item::Variable(id));
        let is_listed_as_global =
            self.globals_of_main.as_ref().is_some_and(|it| it.contains(&item));
        let takes_hint = self.variable(id).read() == self.name(item)
            && variable.owner == self.owner
            && variable.role != VariableRole::Temporary
            && !self.facts.usage.variable(id).is_parameter
            && !is_listed_as_global;
        let is_in_function = self.owner != Owner::Main || self.globals_of_main.is_some();
        match (takes_hint, is_in_function) {
            (false, _) => String::new(),
            (true, true) => self.local_annotation(&variable.ty),
            (true, false) => self.annotation(&variable.ty, None),
        }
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
