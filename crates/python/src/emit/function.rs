//! Functions and methods.

use std::collections::HashSet;

use pseudo_analysis::{Item, Shapes};
use pseudo_ir::visit;
use pseudo_ir::{
    ClassId, Expr, ExprKind, FunctionId, Home, Owner, Parameter, ReturnType, Stmt, StmtKind,
    VariableId, VariableRole,
};
use pseudo_source::sorting::sort_by_rank;

use super::Translator;
use crate::facts::{FieldSetup, Passing, assignment, class_of, is_literal};
use crate::syntax::{Py, commas};

/// A default that must be evaluated on each call, and the sentinel that marks its absence.
struct LateDefault<'a> {
    parameter: Py,
    stand_in: &'static str,
    value: &'a Expr,
}

impl<'a> Translator<'a> {
    pub(super) fn function(&mut self, id: FunctionId, bound: &'a [(VariableId, Expr)]) {
        let function = &self.program.functions[id];
        self.set_apart();
        self.arrive(function.span);
        if matches!(function.home, Home::Static(_)) {
            self.line("@staticmethod");
        }
        let class = class_of(function.home);
        let (parameters, late_defaults) = self.parameters(id, bound, class);
        let outer_owner = std::mem::replace(&mut self.owner, Owner::Function(id));
        let outer_loops = std::mem::take(&mut self.loops);
        let result =
            self.result_hint(id, class).map(|hint| format!(" -> {hint}")).unwrap_or_default();
        let header =
            format!("def {}({}){result}", self.name(Item::Function(id)), parameters.join(", "));
        self.suite(header, |this| this.body(id, late_defaults));
        (self.owner, self.loops) = (outer_owner, outer_loops);
        self.set_apart();
    }

    fn parameters(
        &mut self,
        id: FunctionId,
        bound: &'a [(VariableId, Expr)],
        class: Option<ClassId>,
    ) -> (Vec<String>, Vec<LateDefault<'a>>) {
        let mut unused: Vec<_> = bound.iter().collect();
        let (mut written, mut late_defaults) = (Vec::new(), Vec::new());
        let mut has_defaults = false;
        for parameter in &self.program.functions[id].parameters {
            let name = self.name(Item::Variable(parameter.variable));
            let hint = self
                .parameter_hint(parameter, class)
                .map(|it| format!(": {it}"))
                .unwrap_or_default();
            let bound_at = |it: &Expr| match it.kind {
                ExprKind::Variable(variable) => unused.iter().position(|it| it.0 == variable),
                _ => None,
            };
            let default = match parameter.default.as_ref().map(|it| (it, bound_at(it))) {
                None => has_defaults.then(|| Py::atom("None")),
                Some((_, Some(at))) => Some(self.expression(&unused.remove(at).1)),
                Some((Expr { kind: ExprKind::Once { value, .. }, .. }, _)) => {
                    self.class_body = class;
                    let default = self.expression(value);
                    self.class_body = None;
                    Some(default)
                }
                Some((value, _)) if is_literal(value) => Some(self.expression(value)),
                Some((value, _)) => {
                    let stand_in = if hint.is_empty() { self.helper("MISSING") } else { "None" };
                    late_defaults.push(LateDefault { parameter: name.clone(), stand_in, value });
                    Some(Py::atom(stand_in))
                }
            };
            has_defaults |= default.is_some();
            let equals = if hint.is_empty() { "=" } else { " = " };
            written.push(format!(
                "{name}{hint}{}",
                default.map(|it| format!("{equals}{it}")).unwrap_or_default()
            ));
        }
        written.extend((!unused.is_empty()).then(|| "*".to_owned()));
        for (variable, value) in unused {
            written.push(format!(
                "{}={}",
                self.name(Item::Variable(*variable)),
                self.expression(value)
            ));
        }
        (written, late_defaults)
    }

    fn parameter_hint(&mut self, parameter: &Parameter, class: Option<ClassId>) -> Option<String> {
        let variable = &self.program.variables[parameter.variable];
        match self.facts.references.parameter(parameter.variable) {
            _ if variable.role == VariableRole::Receiver => None,
            Some(Passing::Boxed) => Some(self.box_hint()),
            _ => self.hint(&variable.ty, class),
        }
    }

    fn result_hint(&mut self, id: FunctionId, class: Option<ClassId>) -> Option<String> {
        let program = self.program;
        let returned = self.returned_variables().iter();
        let hints: Option<Vec<_>> =
            returned.map(|&it| self.hint(&program.variables[it].ty, class)).collect();
        match (&program.functions[id].result, hints?.as_slice()) {
            (ReturnType::Required(ty), _) => self.hint(ty, class),
            (ReturnType::Optional, _) => None,
            (ReturnType::Nothing, []) => self.program.hints.declares_types.then(|| "None".into()),
            (ReturnType::Nothing, [only]) => Some(only.clone()),
            (ReturnType::Nothing, several) => Some(format!("tuple[{}]", several.join(", "))),
        }
    }

    fn body(&mut self, id: FunctionId, late_defaults: Vec<LateDefault<'a>>) {
        let function = &self.program.functions[id];
        self.declare_outer_variables();
        for LateDefault { parameter, stand_in, value } in late_defaults {
            self.suite(format!("if {parameter} is {stand_in}"), |this| {
                let value = this.leading(value);
                this.line(format!("{parameter} = {value}"));
            });
        }
        for parameter in function.parameters.iter().map(|it| it.variable) {
            if self.facts.copies.by_callee(parameter) {
                let name = self.name(Item::Variable(parameter));
                let ty = &self.program.variables[parameter].ty;
                let copy = self.copy_of(name.clone(), ty, Shapes::ALL);
                self.line(format!("{name} = {copy}"));
            }
        }
        self.prepare(&function.body);
        if let Home::Constructor(class) = function.home
            && self.is_initialiser(id)
        {
            self.initialise_fields(class, FieldSetup::Initialiser);
        }
        self.block(&function.body);
        self.comments.write_closing(function.extent, &mut self.page);
        let has_returned =
            matches!(function.body.last(), Some(Stmt { kind: StmtKind::Return(_), .. }));
        if !has_returned && !self.returned_variables().is_empty() {
            self.return_parameters(None);
        }
    }

    pub(super) fn is_initialiser(&self, id: FunctionId) -> bool {
        self.names.of(Item::Function(id)) == "__init__"
    }

    fn declare_outer_variables(&mut self) {
        let references = &self.facts.references;
        let mut written = self.facts.usage.written_by(self.owner);
        written.extend(references.stored_back.get(&self.owner).into_iter().flatten());
        sort_by_rank(&mut written, |&it| it.index() as u64);
        written.dedup();
        written.retain(|&it| {
            self.program.variables[it].owner != self.owner
                && !references.holds_box(it)
                && !self.kept_defaults.contains(&it)
                && self.facts.usage.variable(it).static_of.is_none()
        });
        for (keyword, is_global) in [("global", true), ("nonlocal", false)] {
            let here = written
                .iter()
                .filter(|&&it| (self.program.variables[it].owner == Owner::Main) == is_global);
            self.declare_outer(keyword, &here.map(|&it| Item::Variable(it)).collect::<Vec<_>>());
        }
    }

    /// Writes `global` or `nonlocal` lines.
    pub(super) fn declare_outer(&mut self, keyword: &str, items: &[Item]) {
        let names: Vec<_> = items.iter().map(|&it| self.name(it)).collect();
        names.chunks(6).for_each(|names| self.line(format!("{keyword} {}", commas(names))));
    }

    /// Makes the owner's constants, and those boxes that no assignment is sure to make first.
    pub(super) fn prepare(&mut self, body: &'a [Stmt]) {
        let Some(variables) = self.prepared.remove(&self.owner) else { return };
        let opened = self.first_assigned(body);
        for id in variables {
            let name = self.name(Item::Variable(id));
            let is_parameter = self.facts.usage.variable(id).is_parameter;
            if !self.facts.references.needs_box(id) {
                self.define_constant(id);
            } else if opened.contains(&id) && !is_parameter {
                self.unopened.insert(id);
            } else {
                let start = is_parameter.then(|| name.clone());
                let boxed = self.call_helper("Ref", start.as_slice());
                self.line(format!("{name} = {boxed}"));
            }
        }
    }

    /// The variables that a statement of this very block sets before any other mentions them.
    fn first_assigned(&self, body: &[Stmt]) -> HashSet<VariableId> {
        let (mut mentioned, mut assigned) = (HashSet::new(), HashSet::new());
        let mut has_called = false;
        for statement in body.iter().filter(|it| self.facts.declarations.dropped_by(it).is_none()) {
            let assignment = assignment(statement);
            let mut note = |expr: &Expr| {
                has_called |= self.facts.effects.calls.is_call(expr);
                Item::each_in(expr, |item| mentioned.extend([item]));
            };
            match assignment {
                Some((_, value)) => value.walk(&mut note),
                None => visit::expressions(std::slice::from_ref(statement), &mut note),
            }
            if let Some((variable, _)) = assignment
                && mentioned.insert(Item::Variable(variable))
                && !(has_called && self.facts.usage.variable(variable).is_shared)
            {
                assigned.insert(variable);
            }
        }
        assigned
    }

    fn returned_variables(&self) -> &'a [VariableId] {
        match self.owner {
            Owner::Function(id) => self.facts.references.returned_by(id),
            _ => &[],
        }
    }

    /// The reference parameters whose new values go back as the result.
    pub(super) fn returned_parameters(&self) -> Vec<Py> {
        self.returned_variables().iter().map(|&it| self.name(Item::Variable(it))).collect()
    }
}
