//! Copy elision: which by-value arguments must really be copied. A copy that could not be told
//! from the original is left out, so passing a large array to a function that only reads it is free.
//!
//! A function copies its parameter if it changes it, or lets it escape. A caller copies its argument
//! if the original may change while later arguments are evaluated, or during the call.
//!
//! ```text
//! total(items)    only reads items                       no copy
//! sort(items)     stores into items                      the callee copies
//! report(marks)   stores into the global marks itself    the caller copies
//! ```

use std::ops::BitOr;

use foldhash::HashMap;
use pseudo_ir::visit::Part;
use pseudo_ir::{
    Arguments, Expr, ExprKind, ExprSet, FunctionId, Home, Intrinsic, Owner, Parameter, Program,
    Stmt, Type, VariableId, VariableRole,
};

use crate::{CallGraph, Callee, each_target, loop_target};

/// Making just these copies is as good as making one for each [`Parameter::copied`].
#[derive(Default)]
pub struct Copies {
    /// For each variable, unless the program copies nothing.
    parameters: Vec<bool>,
    arguments: ExprSet,
}

impl Copies {
    pub fn of(program: &Program) -> Copies {
        let mut parameters = program.functions.values().flat_map(|function| &function.parameters);
        if !parameters.any(|parameter| is_copied(program, parameter)) {
            return Copies::default();
        }
        let analysis = Analysis::of(program);
        let mut copies = Copies { parameters: analysis.copied_parameters(), ..Copies::default() };
        for candidate in &analysis.candidates {
            let during_call = match candidate.callee {
                Some((function, parameter)) if !copies.by_callee(parameter) => {
                    analysis.writes_of(Callee::Function(function))
                }
                _ => Writes::default(),
            };
            if analysis.may_change(candidate.later_arguments | during_call, candidate.argument) {
                copies.arguments.insert(candidate.argument.id);
            }
        }
        copies
    }

    /// Whether a function must copy this parameter when it starts.
    pub fn by_callee(&self, parameter: VariableId) -> bool {
        self.parameters.get(parameter.index()) == Some(&true)
    }

    /// Whether this argument must be copied as soon as it has been evaluated.
    pub fn by_caller(&self, argument: &Expr) -> bool {
        self.arguments.contains(argument.id)
    }
}

fn is_object(program: &Program, ty: &Type) -> bool {
    matches!(ty, Type::Instance(class) if !program.classes[*class].is_record)
}

fn may_be_array_or_record(program: &Program, ty: &Type) -> bool {
    matches!(ty, Type::Any | Type::Array(_) | Type::Instance(_)) && !is_object(program, ty)
}

fn is_copied(program: &Program, parameter: &Parameter) -> bool {
    parameter.copied && may_be_array_or_record(program, &program.variables[parameter.variable].ty)
}

/// The arrays and records, other than its own, that some code may change.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Writes {
    /// A bit for each global, shared between those whose numbers are 128 apart.
    globals: u128,
    through_references: bool,
    in_objects: bool,
}

impl Writes {
    const ANYTHING: Writes =
        Writes { globals: u128::MAX, through_references: true, in_objects: true };

    fn bit(global: VariableId) -> u128 {
        1 << (global.index() % 128)
    }

    /// What an expression itself writes, leaving aside its operands and what it calls by name.
    fn of_operation(program: &Program, expr: &Expr) -> Writes {
        let is_call_of_value = matches!(expr.kind, ExprKind::CallValue { .. });
        let mut writes = if is_call_of_value { Writes::ANYTHING } else { Writes::default() };
        each_change(expr, |place, change| {
            writes = writes | Writes::of_change(program, place, change)
        });
        writes
    }

    fn of_loop_target(program: &Program, statement: &Stmt) -> Writes {
        let replace = |target| Writes::of_change(program, target, Change::Replacement);
        loop_target(statement).map_or(Writes::default(), replace)
    }

    fn of_change(program: &Program, place: &Expr, change: Change) -> Writes {
        let is_inside_a_value = change == Change::Contents
            || match &place.kind {
                ExprKind::Field { target, .. } => !is_object(program, &target.ty),
                ExprKind::Variable(_) => false,
                _ => true,
            };
        let in_objects = field_owners(place).any(Type::is_open);
        let mut writes = Writes { in_objects, ..Writes::default() };
        match Root::of(program, place) {
            Root::Unknown => writes.through_references = true,
            Root::Global(global) if is_inside_a_value => writes.globals = Writes::bit(global),
            Root::Object if is_inside_a_value => writes.in_objects = true,
            _ => {}
        }
        writes
    }
}

impl BitOr for Writes {
    type Output = Writes;

    fn bitor(self, other: Writes) -> Writes {
        Writes {
            globals: self.globals | other.globals,
            through_references: self.through_references || other.through_references,
            in_objects: self.in_objects || other.in_objects,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    /// The place gets another value.
    Replacement,
    /// The value that it holds is changed.
    Contents,
}

/// Visits the places that an expression itself changes.
fn each_change(expr: &Expr, mut visit: impl FnMut(&Expr, Change)) {
    match &expr.kind {
        ExprKind::Overwrite { target, .. } => visit(target, Change::Contents),
        ExprKind::Intrinsic { intrinsic, arguments } if intrinsic.changes_first_argument() => {
            arguments.values().take(1).for_each(|container| visit(container, Change::Contents))
        }
        _ => each_target(expr, &mut |place| visit(place, Change::Replacement)),
    }
}

/// The storage that an array or a record is part of.
enum Root {
    Global(VariableId),
    Local(VariableId),
    Object,
    /// What a reference refers to, or a call gives.
    Unknown,
}

impl Root {
    fn of(program: &Program, place: &Expr) -> Root {
        if field_owners(place).any(|ty| is_object(program, ty)) {
            return Root::Object;
        }
        match place.root_variable().map(|id| (id, &program.variables[id])) {
            Some((_, variable)) if variable.role == VariableRole::Alias => Root::Unknown,
            Some((id, variable)) if variable.owner == Owner::Main => Root::Global(id),
            Some((id, _)) => Root::Local(id),
            None => Root::Unknown,
        }
    }
}

/// The types whose fields lead to a place. An open one may turn out to be an object.
fn field_owners(place: &Expr) -> impl Iterator<Item = &Type> {
    place.path().filter_map(|step| match &step.kind {
        ExprKind::Field { target, .. } => Some(&target.ty),
        _ => None,
    })
}

/// A by-value argument whose copy is elided, unless the original may change.
struct Candidate<'a> {
    argument: &'a Expr,
    later_arguments: Writes,
    /// The function and its parameter, if the caller knows them.
    callee: Option<(FunctionId, VariableId)>,
}

/// How an array or a record that a variable holds may be affected.
#[derive(Clone, Copy, Default)]
struct Exposure {
    is_changed_or_escapes: bool,
    is_referenced: bool,
}

struct Analysis<'a> {
    program: &'a Program,
    calls: CallGraph<'a>,
    /// What a call may write, in the callee or in whatever that calls.
    summaries: HashMap<Callee<'a>, Writes>,
    /// For each variable.
    exposures: Vec<Exposure>,
    candidates: Vec<Candidate<'a>>,
}

impl<'a> Analysis<'a> {
    fn of(program: &'a Program) -> Analysis<'a> {
        let mut summaries = HashMap::<Callee, Writes>::default();
        let mut add = |owner, writes| {
            if let Some(code) = Callee::of(owner).filter(|_| writes != Writes::default()) {
                summaries.entry(code).and_modify(|it| *it = *it | writes).or_insert(writes);
            }
        };
        program.each_expression(|owner, expr| add(owner, Writes::of_operation(program, expr)));
        program.each_statement(|owner, it| add(owner, Writes::of_loop_target(program, it)));
        let calls = CallGraph::without_inference(program);
        calls.propagate(&mut summaries);

        let exposures = vec![Exposure::default(); program.variables.len()];
        let mut analysis =
            Analysis { program, calls, summaries, exposures, candidates: Vec::new() };
        program.each_root(|_, part| analysis.part(part));
        analysis
    }

    fn writes_of(&self, callee: Callee<'a>) -> Writes {
        self.summaries.get(&callee).copied().unwrap_or_default()
    }

    fn part(&mut self, part: Part<'a>) {
        match part {
            Part::Expr(expr) => _ = self.expression(expr, true),
            Part::Block(block) => block.iter().for_each(|statement| {
                loop_target(statement).into_iter().for_each(|it| self.change_or_escape(it));
                statement.each_part(|part| self.part(part));
            }),
        }
    }

    /// Gives all that evaluating it may write. `escapes` is whether the value may be stored or
    /// returned as it is.
    fn expression(&mut self, expr: &'a Expr, escapes: bool) -> Writes {
        use ExprKind::*;
        let may_hold_operand = may_be_array_or_record(self.program, &expr.ty);
        if escapes && may_hold_operand {
            self.change_or_escape(expr);
        }
        each_change(expr, |place, _| self.change_or_escape(place));
        let in_callees = self.calls.callees(expr).iter().map(|&callee| self.writes_of(callee));
        let mut writes = in_callees.fold(Writes::of_operation(self.program, expr), BitOr::bitor);
        let operands_escape = match &expr.kind {
            Call { function, arguments } => return writes | self.call(*function, 0, arguments),
            New { constructor: Some(function), arguments, .. } => {
                return writes | self.call(*function, 1, arguments);
            }
            CallMethod { receiver, name, arguments } => {
                return writes
                    | self.expression(receiver, true)
                    | self.call_method(name, arguments);
            }
            Reference(place) if let Some(root) = place.root_variable() => {
                self.exposures[root.index()] =
                    Exposure { is_changed_or_escapes: true, is_referenced: true };
                true
            }
            Index { .. } | Field { .. } | Binary { .. } | Template(_) | Overwrite { .. } => false,
            Cast { .. } => escapes && may_hold_operand,
            Intrinsic { intrinsic: self::Intrinsic::CopyValue, .. } => false,
            Intrinsic { intrinsic, .. } => may_hold_operand || intrinsic.changes_first_argument(),
            _ => true,
        };
        expr.each_operand(|operand| writes = writes | self.expression(operand, operands_escape));
        writes
    }

    /// `implied` is the number of parameters that come before the arguments.
    fn call(&mut self, id: FunctionId, implied: usize, arguments: &'a Arguments) -> Writes {
        let parameters = &self.program.functions[id].parameters;
        let mut later = self.named_arguments(arguments);
        for (position, argument) in arguments.positional.iter().enumerate().rev() {
            let writes = match parameters.get(implied + position).filter(|it| it.copied) {
                Some(parameter) => {
                    self.pass_by_value(argument, later, Some((id, parameter.variable)))
                }
                None => self.expression(argument, true),
            };
            later = later | writes;
        }
        later
    }

    fn call_method(&mut self, name: &str, arguments: &'a Arguments) -> Writes {
        let mut later = self.named_arguments(arguments);
        for (position, argument) in arguments.positional.iter().enumerate().rev() {
            let methods = self.calls.methods(name);
            let copies = |&method: &FunctionId| {
                let parameters = &self.program.functions[method].parameters;
                parameters.get(1 + position).is_none_or(|it| it.copied)
            };
            let is_by_value = may_be_array_or_record(self.program, &argument.ty)
                && !methods.is_empty()
                && methods.iter().all(copies);
            let writes = match is_by_value {
                true => self.pass_by_value(argument, later, None),
                false => self.expression(argument, true),
            };
            later = later | writes;
        }
        later
    }

    fn named_arguments(&mut self, arguments: &'a Arguments) -> Writes {
        let writes = arguments.named.iter().map(|(_, argument)| self.expression(argument, true));
        writes.fold(Writes::default(), BitOr::bitor)
    }

    fn pass_by_value(
        &mut self,
        argument: &'a Expr,
        later_arguments: Writes,
        callee: Option<(FunctionId, VariableId)>,
    ) -> Writes {
        if may_be_array_or_record(self.program, &argument.ty) {
            self.candidates.push(Candidate { argument, later_arguments, callee });
        }
        self.expression(argument, false)
    }

    fn change_or_escape(&mut self, place: &Expr) {
        if let Some(root) = place.root_variable() {
            self.exposures[root.index()].is_changed_or_escapes = true;
        }
    }

    /// For each variable, whether it is a parameter that its function must copy.
    fn copied_parameters(&self) -> Vec<bool> {
        let mut copied = vec![false; self.program.variables.len()];
        for (id, function) in self.program.functions.iter() {
            // A caller that does not know its callee cannot judge what the call may change.
            let callee = Callee::Function(id);
            let has_indirect_callers = function.home != Home::TopLevel
                || self.calls.callers(callee).contains(&Callee::Value);
            let is_at_risk = has_indirect_callers && self.writes_of(callee) != Writes::default();
            for parameter in function.parameters.iter().filter(|it| is_copied(self.program, it)) {
                let index = parameter.variable.index();
                copied[index] = is_at_risk || self.exposures[index].is_changed_or_escapes;
            }
        }
        copied
    }

    fn may_change(&self, writes: Writes, argument: &Expr) -> bool {
        let through_reference = |variable: VariableId| {
            writes.through_references && self.exposures[variable.index()].is_referenced
        };
        let in_object = writes.in_objects || writes.through_references;
        let in_root = match Root::of(self.program, argument) {
            Root::Global(global) => {
                writes.globals & Writes::bit(global) != 0 || through_reference(global)
            }
            Root::Local(local) => through_reference(local),
            Root::Object => in_object,
            Root::Unknown => writes != Writes::default(),
        };
        in_root || (in_object && field_owners(argument).any(Type::is_open))
    }
}
