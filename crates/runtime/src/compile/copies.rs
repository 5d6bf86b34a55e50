//! Finds the copies of by-value arguments that no one could tell from the original, so that passing
//! a large array to a function that only reads it costs nothing.
//!
//! A copy is needed if the function changes or keeps its parameter: the function then makes it. It
//! is also needed if the original may change during the call: the caller then makes it.

use pseudo_ir::visit::Part;
use pseudo_ir::{
    Expr, ExprKind, FunctionId, Home, Intrinsic, Owner, Program, StmtKind, Type, VariableId,
    VariableRole,
};

use super::storage::{Sharing, root_variable};
use crate::image::Set;

#[derive(Default)]
pub(super) struct Copies {
    /// Parameters that their function copies.
    by_callee: Set<VariableId>,
    /// For each function, with those that it calls; and then for each name of a method.
    effects: Vec<Effects>,
}

/// The arrays and records, other than its own, that some code may change.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Effects {
    /// A bit for each global, shared between those whose numbers are 128 apart.
    globals: u128,
    through_references: bool,
    in_objects: bool,
}

impl Effects {
    const ANYTHING: Effects =
        Effects { globals: u128::MAX, through_references: true, in_objects: true };

    fn and(self, other: Effects) -> Effects {
        Effects {
            globals: self.globals | other.globals,
            through_references: self.through_references || other.through_references,
            in_objects: self.in_objects || other.in_objects,
        }
    }
}

/// What an array or a record is a part of.
enum Holder {
    Global(VariableId),
    Local(VariableId),
    Referent,
    Object,
}

fn holder(program: &Program, place: &Expr) -> Holder {
    match &place.kind {
        ExprKind::Variable(id) if program.variables[*id].role == VariableRole::Alias => {
            Holder::Referent
        }
        ExprKind::Variable(id) if program.variables[*id].owner == Owner::Main => {
            Holder::Global(*id)
        }
        ExprKind::Variable(id) => Holder::Local(*id),
        ExprKind::Field { target, .. } if is_object(program, &target.ty) => Holder::Object,
        ExprKind::Index { target, .. }
        | ExprKind::Field { target, .. }
        | ExprKind::Cast { value: target, .. } => holder(program, target),
        _ => Holder::Referent,
    }
}

fn is_object(program: &Program, ty: &Type) -> bool {
    matches!(ty, Type::Instance(class) if !program.classes[*class].is_record)
}

pub(super) fn may_need_copy(program: &Program, ty: &Type) -> bool {
    matches!(ty, Type::Any | Type::Array(_) | Type::Instance(_)) && !is_object(program, ty)
}

fn bit(global: VariableId) -> u128 {
    1 << (global.index() % 128)
}

impl Copies {
    pub(super) fn new(program: &Program, sharing: &Sharing) -> Copies {
        let is_copied = |parameter: &pseudo_ir::Parameter| {
            parameter.copied && may_need_copy(program, &program.variables[parameter.variable].ty)
        };
        if !program.functions.values().flat_map(|function| &function.parameters).any(is_copied) {
            return Copies::default();
        }
        let mut survey = Survey {
            program,
            sharing,
            function: 0,
            effects: vec![Effects::default(); program.functions.len() + sharing.methods.len()],
            callers: vec![Vec::new(); program.functions.len() + sharing.methods.len()],
            changed_or_kept: Set::default(),
        };
        for (id, function) in program.functions.iter() {
            survey.function = id.index();
            survey.part(Part::Block(&function.body));
        }
        survey.spread_effects();

        let mut as_values = Set::default();
        program.each_expression(|_, expr| {
            if let ExprKind::Closure { function, .. } = expr.kind {
                as_values.insert(function);
            }
        });
        let mut by_callee = Set::default();
        for (id, function) in program.functions.iter() {
            // A caller that does not know its callee cannot judge.
            let has_blind_callers = function.home != Home::TopLevel || as_values.contains(&id);
            let is_at_risk = has_blind_callers && survey.effects[id.index()] != Effects::default();
            let copied = function
                .parameters
                .iter()
                .filter(|parameter| is_copied(parameter))
                .map(|parameter| parameter.variable);
            by_callee.extend(
                copied.filter(|variable| is_at_risk || survey.changed_or_kept.contains(variable)),
            );
        }
        Copies { by_callee, effects: survey.effects }
    }

    pub(super) fn callee_copies(&self, parameter: VariableId) -> bool {
        self.by_callee.contains(&parameter)
    }

    pub(super) fn caller_copies(
        &self,
        program: &Program,
        sharing: &Sharing,
        function: FunctionId,
        position: usize,
        argument: &Expr,
    ) -> bool {
        let Some(parameter) = program.functions[function].parameters.get(position) else {
            return false;
        };
        let Some(effects) = self.effects.get(function.index()) else { return false };
        if !parameter.copied
            || self.callee_copies(parameter.variable)
            || !may_need_copy(program, &argument.ty)
        {
            return false;
        }
        let through_reference =
            |variable| effects.through_references && sharing.is_referenced(variable);
        match holder(program, argument) {
            Holder::Global(global) => {
                effects.globals & bit(global) != 0 || through_reference(global)
            }
            Holder::Local(local) => through_reference(local),
            Holder::Object => effects.in_objects || effects.through_references,
            Holder::Referent => *effects != Effects::default(),
        }
    }
}

struct Survey<'a> {
    program: &'a Program,
    sharing: &'a Sharing,
    function: usize,
    effects: Vec<Effects>,
    callers: Vec<Vec<usize>>,
    changed_or_kept: Set<VariableId>,
}

impl Survey<'_> {
    fn part(&mut self, part: Part<'_>) {
        let block = match part {
            Part::Expr(expr) => return self.expression(expr, true),
            Part::Block(block) => block,
        };
        for statement in block {
            match &statement.kind {
                StmtKind::Count(count) => self.store(&count.counter, false),
                StmtKind::ForEach(each) => self.store(&each.target, false),
                _ => {}
            }
            statement.each_part(|part| self.part(part));
        }
    }

    /// `is_kept` is whether the value may be stored or returned as it is.
    fn expression(&mut self, expr: &Expr, is_kept: bool) {
        if is_kept && may_need_copy(self.program, &expr.ty) {
            self.changed_or_kept.extend(root_variable(expr));
        }
        let mut keeps_operands = true;
        match &expr.kind {
            ExprKind::Index { .. }
            | ExprKind::Field { .. }
            | ExprKind::Binary { .. }
            | ExprKind::Template(_) => keeps_operands = false,
            ExprKind::Cast { .. } => {
                keeps_operands = is_kept && may_need_copy(self.program, &expr.ty)
            }
            ExprKind::Intrinsic { intrinsic, .. } => {
                keeps_operands = *intrinsic != Intrinsic::CopyValue
                    && (intrinsic.changes_first_argument()
                        || may_need_copy(self.program, &expr.ty));
            }
            ExprKind::Overwrite { target, .. } => {
                self.store(target, true);
                keeps_operands = false;
            }
            ExprKind::Assign { target, .. } | ExprKind::Update { target, .. } => {
                self.store(target, false)
            }
            ExprKind::Swap(first, second) => {
                [first, second].into_iter().for_each(|place| self.store(place, false))
            }
            ExprKind::Reference(place) => self.changed_or_kept.extend(root_variable(place)),
            ExprKind::Call { function, arguments } => {
                self.callers[function.index()].push(self.function);
                let mut parameters = self.program.functions[*function].parameters.iter();
                return arguments.values().for_each(|argument| {
                    self.expression(argument, !parameters.next().is_some_and(|it| it.copied))
                });
            }
            ExprKind::CallMethod { name, .. } => {
                if let Some(number) = self.sharing.methods.get_index_of(name) {
                    self.callers[self.program.functions.len() + number].push(self.function);
                }
            }
            ExprKind::New { class, constructor, .. } => {
                if let Some(constructor) = constructor {
                    self.callers[constructor.index()].push(self.function);
                }
                let mut fields = self
                    .program
                    .lineage(*class)
                    .flat_map(|class| &self.program.classes[class].fields);
                if fields.any(|field| {
                    field.start.any(&mut |part| {
                        matches!(part.kind, ExprKind::Call { .. } | ExprKind::CallMethod { .. })
                    })
                }) {
                    self.effects[self.function] = Effects::ANYTHING;
                }
            }
            ExprKind::CallValue { .. } => self.effects[self.function] = Effects::ANYTHING,
            _ => {}
        }
        expr.each_operand(|operand| self.expression(operand, keeps_operands));
    }

    /// `changes_contents` is whether what the place holds is changed, rather than replaced.
    fn store(&mut self, place: &Expr, changes_contents: bool) {
        self.changed_or_kept.extend(root_variable(place));
        let is_inside_a_value = changes_contents
            || match &place.kind {
                ExprKind::Field { target, .. } => !is_object(self.program, &target.ty),
                ExprKind::Variable(_) => false,
                _ => true,
            };
        let effects = &mut self.effects[self.function];
        match holder(self.program, place) {
            Holder::Referent => effects.through_references = true,
            Holder::Global(global) if is_inside_a_value => effects.globals |= bit(global),
            Holder::Object if is_inside_a_value => effects.in_objects = true,
            _ => {}
        }
    }

    fn spread_effects(&mut self) {
        for (number, functions) in self.sharing.methods.values().enumerate() {
            functions.iter().for_each(|function| {
                self.callers[function.index()].push(self.program.functions.len() + number)
            });
        }
        let mut changed: Vec<usize> = (0..self.effects.len()).collect();
        while let Some(callee) = changed.pop() {
            for &caller in &self.callers[callee] {
                let joined = self.effects[caller].and(self.effects[callee]);
                if std::mem::replace(&mut self.effects[caller], joined) != joined {
                    changed.push(caller);
                }
            }
        }
    }
}
