//! Places: reading them, storing in them, and referring to them.

use pseudo_ir::{BinaryOp, Expr, ExprKind, Name, Owner, Type, VariableId, VariableRole};
use pseudo_source::wording::brief;

use super::emit::Compiler;
use crate::bytecode::{
    Instruction, NearReg, Operation, Path, PathRoot, PathStep, Reg, Storage, Window,
};
use crate::image::Symbol;
use crate::value::Value;

/// A place whose container and indexes have been evaluated.
pub(super) struct Place<'e> {
    pub(super) expr: &'e Expr,
    pub(super) access: Access,
    /// Only in observed code, and not for a temporary.
    pub(super) path: Option<Path>,
}

#[derive(Clone, Copy)]
pub(super) enum Access {
    Variable(VariableId),
    Referent(Reg),
    Item {
        container: Reg,
        index: Reg,
    },
    /// Of an array whose element type is known.
    Element {
        container: Reg,
        index: Reg,
    },
    Element2 {
        array: NearReg,
        row: Reg,
        column: Reg,
    },
    Indexed {
        operands: Window,
        is_typed: bool,
    },
    Field {
        object: Reg,
        field: Symbol,
        slot: Option<u16>,
    },
}

impl Compiler<'_> {
    pub(super) fn storage(&self, variable: VariableId) -> Storage {
        match self.unit.links.global(variable) {
            Some(global) if self.frame.is_main => Storage::Register(Reg::new(global.0 as usize)),
            Some(global) => Storage::Global(global),
            None => self.frame.locals[&variable],
        }
    }

    pub(super) fn check_set(&mut self, variable: VariableId, register: Reg, expr: &Expr) {
        if self.assigned.insert(variable) {
            self.frame.may_read_unset = true;
            self.emit_at(Instruction::CheckSet { variable: register }, expr.span, [expr]);
        }
    }

    /// Finds a place, which must stay the same while the `later` expressions are evaluated.
    pub(super) fn place<'e>(&mut self, expr: &'e Expr, later: &[&Expr]) -> Place<'e> {
        let (access, path) = match &expr.kind {
            ExprKind::Variable(variable) => {
                (Access::Variable(*variable), self.path_of_variable(*variable))
            }
            ExprKind::Dereference(pointer) => {
                let reference = self.operand_before(pointer, later.iter().copied());
                (
                    Access::Referent(reference),
                    self.path_from(PathRoot::Referent(reference, self.written(expr))),
                )
            }
            ExprKind::Field { target, name } => {
                let (object, path) = self.container(target, later.iter().copied());
                let field = self.image.symbol(name);
                let access = Access::Field { object, field, slot: self.slot(&target.ty, field) };
                (access, extended(path, object, || PathStep::Field(name.clone())))
            }
            ExprKind::Index { target, indexes } => self.indexed(target, indexes, later),
            _ => (Access::Referent(self.operand(expr)), None),
        };
        Place { expr, access, path }
    }

    fn indexed(
        &mut self,
        target: &Expr,
        indexes: &[Expr],
        later: &[&Expr],
    ) -> (Access, Option<Path>) {
        let after = |position: usize| indexes[position..].iter().chain(later.iter().copied());
        let (container, path) = self.container(target, after(0));
        let is_typed = matches!(&target.ty, Type::Array(array) if array.element != Type::Any);
        let (access, registers) = match (indexes, NearReg::new(container)) {
            ([index], _) => {
                let index = self.operand_before(index, after(1));
                let access = match is_typed {
                    true => Access::Element { container, index },
                    false => Access::Item { container, index },
                };
                (access, vec![index])
            }
            ([row, column], Some(array)) if is_typed => {
                let row = self.operand_before(row, after(1));
                let column = self.operand_before(column, after(2));
                (Access::Element2 { array, row, column }, vec![row, column])
            }
            _ => {
                let first = self.gather(&[container]).first;
                let count = 1 + self.window(indexes).count;
                let registers = (1..count as usize).map(|position| first.plus(position));
                (
                    Access::Indexed { operands: Window { first, count }, is_typed },
                    registers.collect(),
                )
            }
        };
        (access, extended(path, container, || PathStep::Indexes(registers)))
    }

    fn gather(&mut self, registers: &[Reg]) -> Window {
        let mut window = self.temporaries(0);
        for &from in registers {
            let to = self.temporary();
            self.copy(to, from);
            window.count += 1;
        }
        window
    }

    /// Evaluates what a place is a part of, with the way to name it.
    pub(super) fn container<'e>(
        &mut self,
        expr: &Expr,
        later: impl IntoIterator<Item = &'e Expr>,
    ) -> (Reg, Option<Path>) {
        if !self.is_observed() || !expr.is_place() || self.constant(expr).is_some() {
            return (
                self.operand_before(expr, later),
                self.path_from(PathRoot::Local(self.written(expr))),
            );
        }
        let later: Vec<&Expr> = later.into_iter().collect();
        let (place, to) = (self.place(expr, &later), self.temporary());
        self.observe_cell(&place, None);
        self.load(&place, to);
        (to, place.path)
    }

    fn slot(&self, ty: &Type, field: Symbol) -> Option<u16> {
        let &Type::Instance(class) = ty else { return None };
        let slot = self.image.class(self.unit.links.class(class).id).fields.get_index_of(&field)?;
        slot.try_into().ok().filter(|_| self.unit.links.slots_are_fixed)
    }

    fn path_from(&self, root: PathRoot) -> Option<Path> {
        self.is_observed().then(|| Path {
            root,
            steps: Vec::new(),
            container: None,
            is_updated: false,
        })
    }

    fn written(&self, expr: &Expr) -> Name {
        if self.is_observed() {
            brief(self.unit.sources.text(expr.span)).into()
        } else {
            Name::default()
        }
    }

    fn path_of_variable(&self, id: VariableId) -> Option<Path> {
        let variable = &self.unit.program.variables[id];
        let name = variable.name.clone();
        self.path_from(match (&variable.role, self.storage(id)) {
            (VariableRole::Temporary, _) => return None,
            (VariableRole::Alias, Storage::Behind(reference)) => {
                PathRoot::Referent(reference, name)
            }
            _ if variable.owner == Owner::Main => PathRoot::Global(name),
            _ => PathRoot::Local(name),
        })
    }

    pub(super) fn load(&mut self, place: &Place<'_>, to: Reg) {
        if !self.is_probed(place.expr) {
            return self.load_quietly(place, to);
        }
        // `to` may hold an index, which the report needs.
        self.scoped(|compiler| {
            let value = compiler.temporary();
            compiler.load_quietly(place, value);
            compiler.observe_access(place.expr, place.path.as_ref(), value, false);
            compiler.copy(to, value);
        });
    }

    fn load_quietly(&mut self, place: &Place<'_>, to: Reg) {
        let instruction = match place.access {
            Access::Variable(variable) => return self.load_variable(variable, place.expr, to),
            Access::Referent(reference) => Instruction::Load { to, reference },
            Access::Item { container, index } => Instruction::GetItem { to, container, index },
            Access::Element { container, index } => {
                Instruction::GetElement { to, container, index }
            }
            Access::Element2 { array, row, column } => {
                Instruction::GetElement2 { array, to, row, column }
            }
            Access::Indexed { operands, .. } => Instruction::GetIndexed { to, operands },
            Access::Field { object, field, slot: Some(slot) } => {
                Instruction::GetSlot { slot, to, object, field }
            }
            Access::Field { object, field, slot: None } => {
                Instruction::GetField { to, object, field }
            }
        };
        self.emit_for(instruction, place.expr);
    }

    fn load_variable(&mut self, variable: VariableId, expr: &Expr, to: Reg) {
        match self.storage(variable) {
            Storage::Register(register) => {
                self.check_set(variable, register, expr);
                self.copy(to, register);
            }
            Storage::Global(global) => {
                self.emit_at(Instruction::GetGlobal { to, global }, expr.span, [expr])
            }
            Storage::Behind(reference) => {
                self.emit_at(Instruction::Load { to, reference }, expr.span, [expr])
            }
        }
    }

    pub(super) fn store_variable(&mut self, variable: VariableId, from: Reg) {
        self.assert_type(from, &self.unit.program.variables[variable].ty, self.frame.span);
        match self.storage(variable) {
            Storage::Register(to) => self.copy(to, from),
            Storage::Global(global) => self.emit(Instruction::SetGlobal { global, from }),
            Storage::Behind(reference) => self.emit(Instruction::Store { reference, from }),
        }
        self.assigned.insert(variable);
    }

    pub(super) fn store_quietly(&mut self, place: &Place<'_>, from: Reg) {
        let instruction = match place.access {
            Access::Variable(variable) => return self.store_variable(variable, from),
            Access::Referent(reference) => Instruction::Store { reference, from },
            Access::Item { container, index } => Instruction::SetItem { container, index, from },
            Access::Element { container, index } => {
                Instruction::SetElement { container, index, from }
            }
            Access::Element2 { array, row, column } => {
                Instruction::SetElement2 { array, row, column, from }
            }
            Access::Indexed { operands, is_typed } => {
                Instruction::SetIndexed { is_typed, operands, from }
            }
            Access::Field { object, field, slot: Some(slot) } => {
                Instruction::SetSlot { slot, object, field, from }
            }
            Access::Field { object, field, slot: None } => {
                Instruction::SetField { object, field, from }
            }
        };
        if cfg!(debug_assertions) {
            self.assert_type(from, &self.unit.program.declared_type(place.expr), place.expr.span);
        }
        self.emit_for(instruction, place.expr);
    }

    fn store(&mut self, place: &Place<'_>, from: Reg) {
        self.store_quietly(place, from);
        self.observe_store(place.path.clone(), from, false);
        self.observe_cell(place, Some(crate::Access::Written));
        self.observe_access(place.expr, place.path.as_ref(), from, true);
    }

    pub(super) fn observe_store(&mut self, path: Option<Path>, value: Reg, only_containers: bool) {
        if let Some(path) = path.filter(|_| !self.is_debugged()) {
            let path = self.image.code.paths.add(path);
            self.emit(Instruction::ObserveStore { only_containers, path, value });
        }
    }

    /// Stores in a place, or unpacks into several.
    pub(super) fn store_into(&mut self, target: &Expr, from: Reg) {
        self.scoped(|compiler| {
            let ExprKind::Tuple(targets) = &target.kind else {
                let place = compiler.place(target, &[]);
                return compiler.store(&place, from);
            };
            let items = compiler.temporaries(targets.len());
            compiler.emit_at(Instruction::Unpack { source: from, items }, target.span, []);
            compiler.store_each(targets, items);
        });
    }

    fn store_each(&mut self, targets: &[Expr], values: Window) {
        targets
            .iter()
            .enumerate()
            .for_each(|(position, target)| self.store_into(target, values.first.plus(position)));
    }

    /// Compiles an expression if it is one that stores, and gives the register of its value.
    pub(super) fn change(&mut self, expr: &Expr, is_wanted: bool) -> Option<Reg> {
        Some(match &expr.kind {
            ExprKind::Assign { target, value } => self.assign(target, value, is_wanted),
            ExprKind::Update { target, op, value, gives_old } => {
                self.update(target, *op, value, expr, *gives_old && is_wanted)
            }
            ExprKind::Overwrite { target, value } => {
                let source = self.operand_before(value, [&**target]);
                let (target, path) = self.container(target, []);
                self.emit_for(Instruction::Overwrite { target, source }, expr);
                self.observe_store(path, target, false);
                self.observe_change(target, false);
                target
            }
            ExprKind::Swap(first, second) => {
                let places = [self.place(first, &[second, expr]), self.place(second, &[expr])];
                let values = [self.temporary(), self.temporary()];
                places.iter().zip(values).for_each(|(place, to)| self.load(place, to));
                places
                    .iter()
                    .zip(values.into_iter().rev())
                    .for_each(|(place, from)| self.store(place, from));
                if is_wanted {
                    self.load_value(values[0], Value::Null);
                }
                values[0]
            }
            _ => return None,
        })
    }

    fn assign(&mut self, target: &Expr, value: &Expr, is_wanted: bool) -> Reg {
        let from = match (&target.kind, &value.kind) {
            (&ExprKind::Variable(variable), _)
                if let Storage::Register(register) = self.storage(variable) =>
            {
                self.evaluate(value, register);
                register
            }
            (ExprKind::Tuple(targets), ExprKind::Tuple(values))
                if targets.len() == values.len() && !is_wanted =>
            {
                let values = self.window(values);
                self.store_each(targets, values);
                return values.first;
            }
            _ => self.operand_before(value, [target]),
        };
        self.store_into(target, from);
        from
    }

    fn update(
        &mut self,
        target: &Expr,
        op: BinaryOp,
        value: &Expr,
        expr: &Expr,
        gives_old: bool,
    ) -> Reg {
        let mut place = self.place(target, &[value]);
        place.path = place.path.map(|path| Path { is_updated: true, ..path });
        let (old, new) = match place.access {
            Access::Variable(variable)
                if let (Storage::Register(register), false) =
                    (self.storage(variable), gives_old) =>
            {
                (self.operand_before(target, [value]), register)
            }
            _ => {
                let old = self.temporary();
                self.load(&place, old);
                (old, self.temporary())
            }
        };
        let instruction =
            self.arithmetic(Operation { op, updates: true }, new, (old, target), value);
        self.emit_for(instruction, expr);
        self.store(&place, new);
        if gives_old { old } else { new }
    }

    pub(super) fn once(&mut self, variable: VariableId, value: &Expr, expr: &Expr, to: Reg) {
        let done = self.label();
        self.frame.may_read_unset = true;
        self.emit(match self.storage(variable) {
            Storage::Global(global) => Instruction::JumpIfGlobalSet { global, target: done.into() },
            Storage::Register(variable) => Instruction::JumpIfSet { variable, target: done.into() },
            Storage::Behind(reference) => {
                Instruction::JumpIfReferentSet { reference, target: done.into() }
            }
        });
        self.maybe(|compiler| compiler.declare(variable, value));
        self.bind(done);
        self.assigned.insert(variable);
        self.load_variable(variable, expr, to);
    }

    pub(super) fn reference(&mut self, expr: &Expr, to: Reg) {
        let (place, result) = (self.place(expr, &[]), self.scratch_for(to));
        let instruction = match place.access {
            Access::Variable(variable) => match self.storage(variable) {
                Storage::Register(register) => {
                    self.frame.may_read_unset |= !self.assigned.contains(variable);
                    Instruction::ReferToRegister { to: result, variable: register }
                }
                Storage::Global(global) => Instruction::LoadConstant {
                    to: result,
                    constant: self.image.code.constants.add(Value::Register(global.0)),
                },
                Storage::Behind(from) => Instruction::Move { to: result, from },
            },
            Access::Referent(from) => {
                // What refers to nothing fails here, and not wherever it is used.
                let unused = self.temporary();
                self.load_quietly(&place, unused);
                Instruction::Move { to: result, from }
            }
            Access::Item { container, index } | Access::Element { container, index } => {
                Instruction::ReferToElement { to: result, array: container, index }
            }
            Access::Element2 { array, row, column } => Instruction::ReferToIndexed {
                to: result,
                operands: self.gather(&[array.widen(), row, column]),
            },
            Access::Indexed { operands, .. } => {
                Instruction::ReferToIndexed { to: result, operands }
            }
            Access::Field { object, field, .. } => {
                Instruction::ReferToField { to: result, object, field }
            }
        };
        self.emit_for(instruction, expr);
        if let Some(path) = place.path.filter(|_| !self.is_debugged()) {
            let path = self.image.code.paths.add(path);
            self.emit(Instruction::ObserveReference { path, reference: result });
        }
        self.copy(to, result);
    }
}

fn extended(path: Option<Path>, container: Reg, step: impl FnOnce() -> PathStep) -> Option<Path> {
    let mut path = path?;
    path.steps.push(step());
    path.container = Some(container);
    Some(path)
}
