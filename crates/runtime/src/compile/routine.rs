//! Whole routines: the main program, functions, and those that classes need.

use pseudo_ir::{
    ClassId, Function, FunctionId, Home, Name, Owner, ReturnType, Stmt, VariableId, VariableRole,
};
use pseudo_source::Code;

use super::emit::Compiler;
use crate::bytecode::{Entry, Instruction, Reg, Site, Storage, Window};
use crate::image::{Image, Map, Parameter, Routine, RoutineId, RoutineKind};

/// The routine through which an operation calls back into the program.
pub(super) fn add_callback_routine(image: &mut Image) {
    image.code.instructions.extend([Instruction::CallBack {}, Instruction::KeepAnswer {}]);
    image.code.sites.resize(2, Site::default());
    image.routines.add(Routine {
        name: "(callback)".into(),
        entry: Entry { start: 0, frame_size: 1 },
        end: 2,
        ..Routine::default()
    });
}

impl Compiler<'_> {
    /// The globals are the main routine's own registers.
    pub(super) fn main(&mut self, statements: &[&Stmt]) {
        self.begin_routine(self.unit.sources.main().span().after());
        self.frame.is_main = true;
        self.temporaries(self.image.globals.len());
        self.end_variables();
        statements.iter().for_each(|statement| self.statement(statement));
        self.emit(Instruction::Halt {});
        let (declarations, variables) = self.shown(self.unit.sharing.owned_by(Owner::Main));
        let routine = Routine {
            name: "(main)".into(),
            kind: RoutineKind::Main,
            variables,
            declarations,
            ..Routine::default()
        };
        self.finish_routine(self.unit.links.main, routine, 0);
    }

    /// A frame holds the parameters, what the closure brings, and then the other variables.
    pub(super) fn function(&mut self, id: FunctionId) {
        let unit = self.unit;
        let function = &unit.program.functions[id];
        self.begin_routine(function.span);
        let mut variables: Vec<VariableId> =
            function.parameters.iter().map(|parameter| parameter.variable).collect();
        variables.iter().for_each(|&parameter| self.give_register(parameter));
        for &captured in unit.sharing.captures(id) {
            let register = self.temporary();
            self.frame.locals.insert(captured, Storage::Behind(register));
        }
        unit.sharing.bound(id).iter().for_each(|&bound| self.give_register(bound));
        variables.extend(unit.sharing.bound(id));
        variables.extend(self.allocate_locals(Owner::Function(id)));

        self.initialise_parameters(function, unit.sharing.bound(id));
        if self.is_observed() {
            self.emit(Instruction::ObserveCall {});
        }

        self.block(&function.body);
        self.frame.span = function.span;
        self.fall_off_the_end(function);
        let kind = if matches!(function.home, Home::Method(_) | Home::Constructor(_)) {
            RoutineKind::Method
        } else if function.is_made_up() {
            RoutineKind::Hidden
        } else {
            RoutineKind::Function
        };
        let (name, parameters) = (function.name.clone(), self.parameters(function));
        let title = match function.home {
            Home::Method(class) | Home::Constructor(class) | Home::Static(class) => {
                format!("{}.{name}", unit.program.classes[class].name).into()
            }
            Home::TopLevel | Home::Nested(_) => name.clone(),
        };
        let (declarations, variables) = self.shown(&variables);
        let routine = Routine {
            name,
            title,
            kind,
            parameters,
            variables,
            declarations,
            ..Routine::default()
        };
        self.finish_with_locals(unit.links.function(id), routine);
    }

    fn give_register(&mut self, variable: VariableId) {
        let register = self.temporary();
        let is_alias = self.unit.program.variables[variable].role == VariableRole::Alias;
        self.frame.locals.insert(
            variable,
            if is_alias { Storage::Behind(register) } else { Storage::Register(register) },
        );
    }

    /// Gives registers to the owner's variables that have none, and starts the code by clearing them.
    fn allocate_locals(&mut self, owner: Owner) -> Vec<VariableId> {
        let owned = self.unit.sharing.owned_by(owner).iter().copied();
        let locals: Vec<VariableId> =
            owned.filter(|variable| !self.frame.locals.contains_key(variable)).collect();
        let first = self.temporaries(0).first;
        locals.iter().for_each(|&local| self.give_register(local));
        self.end_variables();
        self.emit(Instruction::Clear { registers: Window { first, count: locals.len() as u32 } });
        for &local in &locals {
            self.frame.may_read_unset |= self.move_to_cell_if_shared(local);
        }
        locals
    }

    /// The `Clear` that starts the code is skipped, unless it could make a difference.
    fn finish_with_locals(&mut self, id: RoutineId, routine: Routine) {
        self.finish_routine(
            id,
            routine,
            usize::from(!self.frame.may_read_unset && !self.is_observed()),
        );
    }

    /// Defaults come last, for they may use what was given.
    fn initialise_parameters(&mut self, function: &Function, bound: &[VariableId]) {
        let required = function.parameters.iter().filter(|parameter| parameter.default.is_none());
        for &variable in required.map(|parameter| &parameter.variable).chain(bound) {
            self.initialise_parameter(function, variable);
        }
        for parameter in &function.parameters {
            let Some(default) = &parameter.default else { continue };
            if let Storage::Register(variable) = self.storage(parameter.variable) {
                let done = self.label();
                self.emit(Instruction::JumpIfSet { variable, target: done.into() });
                self.maybe(|compiler| compiler.evaluate(default, variable));
                self.bind(done);
            }
            self.initialise_parameter(function, parameter.variable);
        }
    }

    fn initialise_parameter(&mut self, function: &Function, parameter: VariableId) {
        self.assigned.insert(parameter);
        if let Some(&Storage::Register(argument)) = self.frame.locals.get(&parameter) {
            let declared = &self.unit.program.variables[parameter];
            self.assert_type(argument, &declared.ty, declared.span);
        }
        // A debugger would show a copy that is left out as an object that is shared.
        let is_shown_copied = self.is_debugged()
            && function.parameters.iter().any(|it| it.variable == parameter && it.copied);
        if let Some(&Storage::Register(to)) = self.frame.locals.get(&parameter)
            && (self.unit.copies.by_callee(parameter) || is_shown_copied)
        {
            self.emit(Self::copy_of_value(to));
        }
        self.move_to_cell_if_shared(parameter);
    }

    fn move_to_cell_if_shared(&mut self, id: VariableId) -> bool {
        let Some(&Storage::Register(variable)) =
            self.frame.locals.get(&id).filter(|_| self.unit.sharing.needs_cell(id))
        else {
            return false;
        };
        self.emit(Instruction::MakeCell { variable });
        self.frame.locals.insert(id, Storage::Behind(variable));
        true
    }

    fn fall_off_the_end(&mut self, function: &Function) {
        if let ReturnType::Required(_) = function.result {
            self.fail(
                Code::MissingReturn,
                format!("`{}` reached its end without returning a value", function.name),
            );
        } else {
            self.leave(None);
        }
    }

    fn parameters(&self, function: &Function) -> Vec<Parameter> {
        let variables = &self.unit.program.variables;
        function
            .parameters
            .iter()
            .map(|it| Parameter {
                name: variables[it.variable].name.clone(),
                has_default: it.default.is_some(),
            })
            .collect()
    }

    fn shown(&self, variables: &[VariableId]) -> (Vec<VariableId>, Vec<(Name, Storage)>) {
        let named = variables.iter().map(|&id| (id, &self.unit.program.variables[id]));
        let is_shown = |role: &VariableRole| match role {
            VariableRole::Temporary => false,
            VariableRole::Scoped => self.is_observed(),
            _ => true,
        };
        named
            .filter(|(_, variable)| is_shown(&variable.role))
            .map(|(id, variable)| (id, (variable.name.clone(), self.storage(id))))
            .unzip()
    }

    pub(super) fn class_routines(&mut self, class: ClassId) {
        let links = self.unit.links.class(class);
        if let Some(id) = links.field_initialiser {
            self.field_initialiser(class, id);
        }
        if let Some(id) = links.static_initialiser {
            self.static_initialiser(class, id);
        }
        if let Some(id) = links.preparer {
            self.preparer(class, id);
        }
        if let Some(id) = links.maker {
            self.maker(class, id);
        }
    }

    fn hidden_routine(&self, class: ClassId) -> Routine {
        let class = &self.unit.program.classes[class];
        Routine { name: class.name.clone(), title: class.name.clone(), ..Routine::default() }
    }

    /// Takes a new instance, and gives it back with all its fields initialised.
    fn field_initialiser(&mut self, class: ClassId, id: RoutineId) {
        let program = self.unit.program;
        self.begin_routine(program.classes[class].span);
        let object = self.temporary();
        for ancestor in program.lineage(class).rev() {
            if let Some(receiver) = program.classes[ancestor].receiver {
                self.frame.locals.insert(receiver, Storage::Register(object));
                self.assigned.insert(receiver);
            }
            self.allocate_locals(Owner::Class(ancestor));
        }
        let fields: Vec<_> =
            program.lineage(class).rev().flat_map(|class| &program.classes[class].fields).collect();
        let last_of_each_name: Map<&Name, _> =
            fields.iter().map(|field| (&field.name, *field)).collect();
        for field in
            last_of_each_name.values().filter(|field| field.initial_value.as_constant().is_none())
        {
            self.frame.span = field.span;
            self.scoped(|compiler| {
                let (from, field) =
                    (compiler.operand(&field.initial_value), compiler.image.symbol(&field.name));
                compiler.emit(Instruction::SetField { object, field, from });
            });
        }
        self.emit(Instruction::Return { value: object });
        self.finish_with_locals(id, self.hidden_routine(class));
    }

    fn static_initialiser(&mut self, class: ClassId, id: RoutineId) {
        let definition = &self.unit.program.classes[class];
        self.begin_routine(definition.span);
        self.allocate_locals(Owner::Class(class));
        for member in &definition.statics {
            self.frame.span = member.initial_value.span;
            self.declare(member.variable, &member.initial_value);
        }
        self.emit(Instruction::ReturnNull {});
        self.finish_with_locals(id, self.hidden_routine(class));
    }

    fn preparer(&mut self, class: ClassId, id: RoutineId) {
        self.begin_routine(self.unit.program.classes[class].span);
        self.prepare_lineage(class);
        self.emit(Instruction::ReturnNull {});
        self.finish_routine(id, self.hidden_routine(class), 0);
    }

    /// Takes the constructor's arguments, and gives a new instance: the class as a function.
    fn maker(&mut self, class: ClassId, id: RoutineId) {
        let program = self.unit.program;
        let constructor = program.classes[class].constructor;
        let parameters = constructor
            .map_or(Vec::new(), |id| self.parameters(&program.functions[id]).split_off(1));
        self.begin_routine(program.classes[class].span);
        self.temporaries(parameters.len());
        self.end_variables();
        let object = self.temporary();
        self.make_instance(class, object);
        if let Some(constructor) = constructor {
            let arguments = self.temporaries(1 + parameters.len()).first;
            self.copy(arguments, object);
            (0..parameters.len())
                .for_each(|position| self.copy(arguments.plus(1 + position), Reg::new(position)));
            self.emit(Self::call_of(self.unit.links.function(constructor), arguments));
        }
        self.emit(Instruction::Return { value: object });
        self.finish_routine(id, Routine { parameters, ..self.hidden_routine(class) }, 0);
    }
}
