//! Calls: of routines, inlined or not, and of the VM's own code for an instruction.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::emit::Width;
use super::state::{Held, VALUE_SIZE};
use super::{Routine, Translator};
use crate::bytecode::{CallShape, Entry, Instruction as I, Reg};
use crate::image::{Member, RoutineId, RoutineKind, Symbol};
use crate::native::accesses::{Accesses, is_assertion, jump_target};
use crate::native::exit::{Reason, Slot};
use crate::native::machine::{Context, Reply};
use crate::native::shape::Shape;
use crate::value::Tag;

/// Of the instructions that have been seen to run.
const MOST_INLINED: usize = 40;
const MOST_INLINED_IN_ITSELF: usize = 16;
const MOST_INLINING_DEPTH: usize = 3;
/// A unit that has grown to this size inlines no more.
const FULL_SIZE: usize = 500;

impl Translator<'_> {
    /// The routine that a call of this method runs, on the terms on which the VM caches it.
    pub(super) fn method(&mut self, receiver: Shape, name: Symbol, arity: u16) -> Option<Entry> {
        let Shape::Instance(class, _) = receiver else { return None };
        let Member::Method(id) = self.image.member(class, name)? else { return None };
        let routine = &self.image.routines[id];
        let is_plain = routine.kind == RoutineKind::Method
            && routine.parameters.len() == usize::from(arity)
            && !self.image.class(class).fields.contains(&name);
        self.known.methods.insert(name);
        is_plain.then_some(routine.entry)
    }

    /// The routine that the register has always held, behind a guard, if the arguments need no binding.
    pub(super) fn only_callee(&mut self, callee: Reg, given: &CallShape) -> Option<Entry> {
        let id = self.steady(callee, Tag::Routine);
        let routine = &self.image.routines[RoutineId::new(self.constant(id)? as usize)];
        (given.names.is_empty() && given.count == routine.parameters.len()).then_some(routine.entry)
    }

    pub(super) fn call(&mut self, arguments: Reg, entry: Entry) {
        let base = self.routine.at.base + arguments.index() as u32;
        self.guard_room();
        let top = self.frame_at(base + entry.frame_size);
        let end = self.load(Width::Word, self.context, offset_of!(Context, memory.stack_end));
        let fits = self.icmp(IntCC::UnsignedLessThanOrEqual, top, end);
        self.exit_unless(fits, Reason::Ordinary);
        if self.is_worth_inlining(entry) {
            self.step();
            return self.inline(base, entry);
        }
        let cell = self.known.address_of(entry.start).as_ptr().expose_provenance();
        let cell = self.int(cell as i64);
        let code = self.load(Width::Word, cell, 0);
        self.exit_unless(code, Reason::Callee);
        self.step();
        self.flush_all();
        self.call_code(code, base);
    }

    fn frame_at(&mut self, base: u32) -> Value {
        self.plus(self.frame, i64::from(base) * VALUE_SIZE as i64)
    }

    fn guard_room(&mut self) {
        let has_room = self.compare(IntCC::SignedGreaterThan, self.room, self.callers.len() as i64);
        self.exit_unless(has_room, Reason::Ordinary);
    }

    /// Calls a unit whose arguments are stored, and goes on to the next instruction.
    fn call_code(&mut self, code: Value, base: u32) {
        let (frame, room) =
            (self.frame_at(base), self.plus(self.room, -1 - self.callers.len() as i64));
        let arguments = [self.context, frame, self.state.fuel, room, self.int(0)];
        let signature = self.unit_signature;
        self.makes_calls = true;
        let call = self.ins().call_indirect(signature, code, &arguments);
        self.state.fuel = self.cursor.func.dfg.first_result(call);
        let has_returned = self.compare(IntCC::SignedGreaterThanOrEqual, self.state.fuel, 0);
        let unwinding = self.aside(None, |it| it.exit(Reason::Unwinding));
        self.unless(has_returned, unwinding);
        self.forget(|it, slot| match slot {
            Slot::Global(_) | Slot::Behind(_) => true,
            Slot::Local(index) => index >= base || it.is_referenced(slot),
        });
        self.note_write(Slot::Local(base));
        self.clobber();
        self.next();
    }

    fn is_worth_inlining(&mut self, entry: Entry) -> bool {
        let flow = self.flows.at(self.image, entry.start);
        let active = self.callers.iter().chain([&self.routine]);
        let most = match active.filter(|it| it.flow.code == flow.code).count() {
            0 => MOST_INLINED,
            1 if self.callers.is_empty() => MOST_INLINED_IN_ITSELF,
            _ => return false,
        };
        let counts = |&at: &u32| {
            self.is_wanted(at) && !is_assertion(self.image.code.instructions[at as usize])
        };
        self.callers.len() < MOST_INLINING_DEPTH
            && self.size < FULL_SIZE
            && flow.loops.is_empty()
            && self.is_wanted(entry.start)
            && flow.code.clone().filter(counts).nth(most).is_none()
    }

    fn inline(&mut self, base: u32, entry: Entry) {
        let flow = self.flows.at(self.image, entry.start);
        let callers = self.routine.callers.iter().copied().chain([self.routine.at]).collect();
        let callee = Routine::new(flow.clone(), flow.code.clone(), base, callers);
        self.callers.push(std::mem::replace(&mut self.routine, callee));
        // A reference to a parameter must find it on the stack.
        for &register in &flow.referenced {
            self.flush(Slot::Local(base + register));
        }
        self.routine.edges.insert(entry.start, vec![self.edge()]);
        let fallback = std::mem::take(&mut self.fallback);
        self.body();
        self.fallback = fallback;
        self.routine = self.callers.pop().expect("it was pushed above");
    }

    pub(super) fn leave(&mut self, result: Held) {
        let slot = self.slot(Reg::new(0));
        self.check_reals();
        self.write(slot, result);
        if self.callers.is_empty() {
            self.flush(slot);
            let fuel = self.state.fuel;
            self.ins().return_(&[fuel]);
            return;
        }
        let (edge, caller) = (self.edge(), self.callers.len() - 1);
        let caller = &mut self.callers[caller];
        caller.edges.entry(caller.at.instruction + 1).or_default().push(edge);
    }

    /// Has the VM run the present instruction, and goes on from wherever that leads.
    pub(super) fn interpret(&mut self) {
        let instruction = self.present_instruction();
        let called = match instruction {
            I::Call { arguments, .. } | I::CallValue { arguments, .. } => Some(arguments),
            // The methods of anything else are intrinsics.
            I::CallMethod { arguments, .. } => Some(arguments).filter(|&receiver| {
                matches!(
                    self.state.tag(self.slot(receiver)),
                    None | Some(Tag::Instance | Tag::Class)
                )
            }),
            _ => None,
        };
        if called.is_some() {
            self.guard_room();
        }
        self.flush_all();
        let code = self.load(Width::Word, self.context, offset_of!(Context, interpret));
        let frame = self.frame_at(self.routine.at.base);
        let arguments = [self.context, frame, self.int(self.at().into()), self.state.fuel];
        let signature = self.interpret_signature;
        let call = self.ins().call_indirect(signature, code, &arguments);
        let reply = self.cursor.func.dfg.first_result(call);
        self.state.fuel = self.load(Width::Word, self.context, offset_of!(Context, memory.fuel));
        self.forget_written(instruction);
        self.clobber();

        if let Some(target) = jump_target(instruction, self.at()) {
            let has_jumped = self.compare(IntCC::Equal, reply, Reply::JUMPED as i64);
            self.branch(has_jumped, |it| it.go(target));
        }
        if let Some(arguments) = called {
            let is_address = self.compare(IntCC::UnsignedGreaterThan, reply, Reply::EXIT as i64);
            let base = self.routine.at.base + arguments.index() as u32;
            self.fork(is_address, [self.weight; 2], |it| it.call_code(reply, base));
        }
        let goes_on = self.compare(IntCC::Equal, reply, Reply::NEXT as i64);
        let exit = self.aside(None, |it| it.exit(Reason::Interpreted));
        self.unless(goes_on, exit);
        self.next();
    }

    fn forget_written(&mut self, instruction: I) {
        let accesses = Accesses::of(self.image, instruction).unwrap_or_default();
        let base = self.routine.at.base;
        // A class's static field is a global.
        let sets_static = matches!(instruction, I::SetField { .. } | I::SetSlot { .. });
        let is_store = matches!(instruction, I::Store { .. });
        self.forget(|it, slot| {
            let (Slot::Global(index) | Slot::Local(index)) = slot else { return true };
            let is_register = it.slot_at(index) == slot && index >= base;
            is_register && accesses.may_write((index - base) as usize)
                || sets_static && matches!(slot, Slot::Global(_))
                || is_store && it.is_referenced(slot)
        });
        for register in accesses.writes.take(1).chain(accesses.writes_on_jump) {
            self.note_write(self.slot(Reg::new(register)));
        }
    }
}
