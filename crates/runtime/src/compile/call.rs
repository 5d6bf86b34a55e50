//! Calls, closures and new instances.

use pseudo_ir::{Arguments, ClassId, Constant, Expr, FunctionId, Id, Intrinsic, Name, VariableId};

use super::emit::Compiler;
use crate::bytecode::{CallShape, Entry, Group, Instruction, Path, Reg, Storage, Window};
use crate::image::RoutineId;
use crate::value::Value;

impl Compiler<'_> {
    pub(super) fn shape(&mut self, count: usize, named: &[(Name, Expr)]) -> Id<CallShape> {
        self.image
            .code
            .shapes
            .add(CallShape { count, names: named.iter().map(|(name, _)| name.clone()).collect() })
    }

    /// The entry is filled in once every routine has one.
    pub(super) fn call_of(routine: RoutineId, arguments: Reg) -> Instruction {
        Instruction::Call {
            arguments,
            entry: Entry { start: routine.index() as u32, frame_size: 0 },
        }
    }

    /// Calls a known function. A constructor's receiver is already in a register.
    pub(super) fn call(
        &mut self,
        id: FunctionId,
        receiver: Option<Reg>,
        arguments: &Arguments,
        expr: &Expr,
        to: Reg,
    ) {
        let unit = self.unit;
        let (parameters, routine) =
            (&unit.program.functions[id].parameters, unit.links.function(id));
        let implied = usize::from(receiver.is_some());
        let left_out = parameters
            .get(implied + arguments.positional.len()..)
            .filter(|_| arguments.named.is_empty());
        let left_out =
            left_out.filter(|rest| rest.iter().all(|parameter| parameter.default.is_some()));

        self.reuse(to);
        let first = self.temporaries(implied).first;
        self.copy(first, receiver.unwrap_or(first));
        self.window(arguments.values());
        if let Some(left_out) = left_out {
            let registers = self.temporaries(left_out.len());
            if registers.count > 0 {
                self.emit(Instruction::Clear { registers });
            }
            self.emit_for(Self::call_of(routine, first), expr);
        } else {
            // Named arguments, and wrong ones, are left to the run.
            let (callee, shape) = (
                self.temporary(),
                self.shape(implied + arguments.values().count(), &arguments.named),
            );
            self.load_value(callee, Value::Routine(routine));
            self.emit_for(Instruction::CallValue { arguments: first, callee, shape }, expr);
        }
        self.copy(to, first);
    }

    pub(super) fn call_value(
        &mut self,
        callee: &Expr,
        arguments: &Arguments,
        expr: &Expr,
        to: Reg,
    ) {
        let callee = self.operand_before(callee, arguments.values());
        let window = self.window(arguments.values());
        let shape = self.shape(window.count as usize, &arguments.named);
        self.emit_for(Instruction::CallValue { arguments: window.first, callee, shape }, expr);
        self.copy(to, window.first);
    }

    pub(super) fn call_method(
        &mut self,
        receiver: &Expr,
        name: &Name,
        arguments: &Arguments,
        expr: &Expr,
        to: Reg,
    ) {
        let builtins =
            self.image.conventions.methods.iter().filter(|method| method.name == &**name);
        let intrinsics: Vec<Intrinsic> = builtins.map(|method| method.intrinsic).collect();
        let changes = intrinsics.iter().any(|intrinsic| intrinsic.changes_first_argument());
        let (window, changed) = self.arguments_after(receiver, arguments.values(), changes, to);
        let arity =
            u16::try_from(window.count).ok().filter(|_| arguments.named.is_empty()).unwrap_or(0);
        let (method, shape) =
            (self.image.symbol(name), self.shape(window.count as usize, &arguments.named));
        let call = Instruction::CallMethod { arity, arguments: window.first, method, shape };
        self.emit_call(
            call,
            window,
            arity == 2 && intrinsics.contains(&Intrinsic::Append),
            changed,
            expr,
        );
        self.copy(to, window.first);
    }

    pub(super) fn call_intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        arguments: &Arguments,
        expr: &Expr,
        to: Reg,
    ) {
        let changes = intrinsic.changes_first_argument();
        match (intrinsic, &arguments.positional[..]) {
            (_, [argument]) if arguments.named.is_empty() && !changes => {
                let argument = self.operand(argument);
                self.emit_for(Instruction::CallIntrinsic1 { intrinsic, to, argument }, expr);
            }
            (Intrinsic::Substring, [text, position, count])
                if self.constant(count) == Some(Constant::Int(1)) =>
            {
                let (text, position) =
                    (self.operand_before(text, [position]), self.operand(position));
                self.emit_for(Instruction::Character { to, text, position }, expr);
            }
            (_, [container, ..]) if changes => {
                let (window, changed) =
                    self.arguments_after(container, arguments.values().skip(1), true, to);
                let shape = self.shape(window.count as usize, &arguments.named);
                let call = Instruction::CallIntrinsic {
                    intrinsic,
                    to: window.first,
                    arguments: window.first,
                    shape,
                };
                self.emit_call(
                    call,
                    window,
                    intrinsic == Intrinsic::Append && window.count == 2,
                    changed,
                    expr,
                );
                self.copy(to, window.first);
            }
            _ => {
                let window = self.window(arguments.values());
                let shape = self.shape(window.count as usize, &arguments.named);
                self.emit_for(
                    Instruction::CallIntrinsic { intrinsic, to, arguments: window.first, shape },
                    expr,
                );
            }
        }
    }

    /// The arguments of a call that may change the first. Observed code also keeps that one aside.
    fn arguments_after<'e>(
        &mut self,
        first: &'e Expr,
        rest: impl Iterator<Item = &'e Expr>,
        changes: bool,
        to: Reg,
    ) -> (Window, Option<(Reg, Path)>) {
        if !(changes && self.is_observed() && first.is_place()) {
            self.reuse(to);
            return (self.window([first].into_iter().chain(rest)), None);
        }
        let (container, path) = self.container(first, []);
        let first = self.temporary();
        self.copy(first, container);
        let count = 1 + self.window(rest).count;
        (Window { first, count }, path.map(|path| (container, path)))
    }

    fn emit_call(
        &mut self,
        call: Instruction,
        arguments: Window,
        may_append: bool,
        changed: Option<(Reg, Path)>,
        expr: &Expr,
    ) {
        let done = self.label();
        if may_append {
            self.emit(Instruction::TryAppend {
                arguments: Group(arguments.first),
                done: done.into(),
            });
        }
        self.emit_for(call, expr);
        self.bind(done);
        if let Some((container, path)) = changed {
            self.observe_store(Some(path), container, true);
            self.observe_change(container, may_append);
        }
    }

    pub(super) fn closure(&mut self, function: FunctionId, bound: &[(VariableId, Expr)], to: Reg) {
        let (routine, captures) =
            (self.unit.links.function(function), self.unit.sharing.captures(function));
        if captures.is_empty() && bound.is_empty() {
            return self.load_value(to, Value::Routine(routine));
        }
        let cells = self.temporaries(captures.len());
        for (position, &captured) in captures.iter().enumerate() {
            if let Storage::Behind(cell) = self.storage(captured) {
                self.copy(cells.first.plus(position), cell);
            }
        }
        let count = cells.count + self.window(bound.iter().map(|(_, value)| value)).count;
        self.emit(Instruction::MakeClosure { routine, captured: Window { count, ..cells } });
        self.copy(to, cells.first);
    }

    pub(super) fn construct(
        &mut self,
        class: ClassId,
        constructor: Option<FunctionId>,
        arguments: &Arguments,
        expr: &Expr,
        to: Reg,
    ) {
        if constructor.is_none() && arguments.values().next().is_some() {
            // The class itself will say that it takes none.
            let callee = pseudo_ir::ExprKind::Class(class).at(pseudo_ir::Type::Any, expr.span);
            return self.call_value(&callee, arguments, expr, to);
        }
        self.reuse(to);
        let object = self.temporary();
        self.make_instance(class, object);
        if let Some(constructor) = constructor {
            let unused = self.temporary();
            self.call(constructor, Some(object), arguments, expr, unused);
        }
        self.copy(to, object);
    }

    /// An instance with its fields initialised. `to` must be the last temporary taken.
    pub(super) fn make_instance(&mut self, class: ClassId, to: Reg) {
        let links = self.unit.links.class(class);
        self.prepare_class(class);
        self.emit(Instruction::MakeInstance { to, class: links.id });
        if let Some(starter) = links.field_initialiser {
            self.emit(Self::call_of(starter, to));
        }
    }

    /// Initialises the statics of a class and its ancestors, unless that has been done.
    pub(super) fn prepare_class(&mut self, class: ClassId) {
        let Some(preparer) = self.unit.links.class(class).preparer else {
            return self.prepare_lineage(class);
        };
        let arguments = self.temporaries(0).first;
        self.emit(Self::call_of(preparer, arguments));
    }

    pub(super) fn prepare_lineage(&mut self, class: ClassId) {
        let unit = self.unit;
        for links in unit.program.lineage(class).rev().map(|class| unit.links.class(class)) {
            if let Some(starter) = links.static_initialiser {
                let (done, arguments) = (self.label(), self.temporaries(0).first);
                self.emit(Instruction::JumpIfPrepared { class: links.id, target: done.into() });
                self.emit(Self::call_of(starter, arguments));
                self.bind(done);
            }
        }
    }
}
