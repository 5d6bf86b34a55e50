//! The VM's side of the native tier: entering native code, serving it, and going on from its exits.

use std::ops::Range;

use pseudo_ir::{BinaryOp, Id, Kind};

use super::cursor::copied;
use super::{Flow, Vm, shortcuts};
use crate::Host;
use crate::bytecode::{CallShape, Instruction as I, Operation, Position, Reg};
use crate::fault::{Fault, Outcome};
use crate::heap::layout::Arenas;
use crate::library::usual;
use crate::native::{self, Entrance, Interpreter, Reason, Reply};
use crate::value::Value;

impl Vm {
    /// As [`Vm::advance`], once the tier is awake.
    pub(super) fn advance_in_tiers(&mut self, host: &mut dyn Host) -> Outcome<Flow> {
        loop {
            let is_watching = self.tier.is_watching(self.meter.steps());
            if is_watching {
                self.tier.consider(&self.image, self.at.instruction);
            }
            // A collection that is due must come where it would with no native code.
            let may_enter = !self.heap.wants_collection();
            if may_enter && let Some((entrance, depth)) = self.tier.entrance(self.at.instruction) {
                return self.run_native(entrance, depth, host);
            }
            if is_watching {
                return self.run_watched(host);
            }
            let patched = std::mem::take(&mut self.tier.patched);
            self.run_fast::<false>(Some(&patched[..]).filter(|it| may_enter && !it.is_empty()));
            self.tier.patched = patched;
            if !(may_enter && self.tier.is_entrance(self.at.instruction)) {
                return self.run_general(host);
            }
        }
    }

    fn run_one(&mut self, host: &mut dyn Host) -> Outcome<Flow> {
        if self.run_fast::<true>(None) { Ok(Flow::Moved) } else { self.run_general(host) }
    }

    fn run_watched(&mut self, host: &mut dyn Host) -> Outcome<Flow> {
        let at = self.at;
        self.tier.before(&self.image, &self.heap, &self.stack, at);
        let mut flow = self.run_one(host)?;
        if let Flow::Next = flow {
            self.at.instruction += 1;
            flow = Flow::Moved;
        }
        self.tier.after(&self.image, &self.stack, at, self.at);
        Ok(flow)
    }

    /// Runs native code until it returns or exits. If it exits before an instruction, this runs that
    /// one too, so that the run always moves on.
    fn run_native(
        &mut self,
        entrance: Entrance,
        depth: usize,
        host: &mut dyn Host,
    ) -> Outcome<Flow> {
        let (start, first_caller, steps) = (self.at, self.callers.len(), self.meter.steps());
        // Growing the list of callers takes memory, which is for the general path to count.
        let room = self.callers.capacity().min(self.meter.limits.depth) - first_caller;
        let mut trail = std::mem::take(&mut self.tier.trail);
        self.meter.lend();
        let mut service = Service { vm: self, host, fault: None };
        let fuel = native::run(&mut service, entrance, start.base, room.min(depth), &mut trail);
        let fault = service.fault;
        (self.meter.fuel, self.tier.trail) = (fuel, trail);
        self.meter.reclaim();
        let steps = self.meter.steps() - steps;
        self.tier.steps += steps;

        let Some(exited) = self.tier.unwind(&mut self.callers, first_caller) else {
            self.at = self.callers.pop().unwrap_or(self.at);
            return Ok(Flow::Next);
        };
        self.tier.note_exit(&self.image, start.instruction, steps);
        match (exited.reason, fault) {
            (Reason::FalseFact, _) => self.false_fact(exited.at),
            (_, Some(fault)) => self.meet_need(fault, host),
            // With no fuel, the instruction was left for the VM proper, which may poll the host.
            (Reason::Interpreted, None) if fuel == 0 => self.run_one(host),
            (Reason::Interpreted, None) => Ok(Flow::Moved),
            (Reason::Ordinary, None) => {
                self.at = exited.at;
                self.run_one(host)
            }
            _ => {
                self.at = exited.at;
                self.tier.learn(&self.image, &self.heap, &self.stack, &exited);
                let flow = self.run_watched(host)?;
                self.tier.review(&self.image, &exited);
                Ok(flow)
            }
        }
    }

    /// Only a debug build looks for one.
    #[cold]
    fn false_fact(&self, at: Position) -> ! {
        let span = self.site(at).span;
        let (text, line) = (self.sources.text(span), self.sources.line(span));
        panic!("native code relies on a false fact about `{text}`, on line {line}")
    }
}

/// Runs single instructions for native code. The calls that native code has in progress are not
/// among the VM's callers, so whatever needs those makes it exit.
struct Service<'a> {
    vm: &'a mut Vm,
    host: &'a mut dyn Host,
    fault: Option<Box<Fault>>,
}

impl Interpreter for Service<'_> {
    #[inline(always)]
    fn stack(&mut self) -> Range<*mut Value> {
        self.vm.stack.as_mut_ptr_range()
    }

    #[inline(always)]
    fn arenas(&mut self) -> Arenas {
        self.vm.heap.arenas()
    }

    #[inline(always)]
    fn fuel(&self) -> u32 {
        self.vm.meter.fuel
    }

    #[inline(always)]
    fn interpret(&mut self, at: Position, fuel: u32) -> Reply {
        let vm = &mut *self.vm;
        (vm.at, vm.meter.fuel) = (at, fuel);
        if vm.tier.is_eager() {
            vm.tier.before(&vm.image, &vm.heap, &vm.stack, at);
        }
        if self.shortcut(at).is_none() {
            return self.run(at);
        }
        self.vm.at.instruction += 1;
        if self.vm.heap.wants_collection() { Reply::Exit } else { Reply::Next }
    }
}

impl Service<'_> {
    /// The commonest requests, as the fast loop runs them but without the cost of entering it.
    #[inline(always)]
    fn shortcut(&mut self, at: Position) -> Option<()> {
        let Vm { image, heap, stack, state, .. } = self.vm;
        let frame = &mut stack[at.base as usize..];
        let get = |register: Reg| &frame[register.index()];
        let given = |first: Reg, shape: Id<CallShape>| {
            let CallShape { count, names } = &image.code.shapes[shape];
            frame[first.index()..].get(..*count).filter(|_| names.is_empty())
        };
        let (to, result) = match image.code.instructions[at.instruction as usize] {
            I::SetItem { container, index, from } => {
                return shortcuts::set_item(
                    heap,
                    image.conventions,
                    get(container),
                    get(index),
                    get(from),
                );
            }
            I::GetItem { to, container, index } => {
                (to, shortcuts::item(heap, image.conventions, get(container), get(index))?)
            }
            I::Binary {
                how: Operation { op: op @ (BinaryOp::In | BinaryOp::NotIn), .. },
                to,
                left,
                right,
            } => {
                let is_in = shortcuts::has_key(heap, get(right), get(left))?;
                (to, Value::Bool(is_in == (op == BinaryOp::In)))
            }
            I::Add { to, left, right, .. } | I::Join { to, left, right, .. } => {
                (to, shortcuts::join(heap, get(left), get(right))?)
            }
            I::CallIntrinsic1 { intrinsic, to, argument } => {
                (to, usual::call(heap, state, intrinsic, std::slice::from_ref(get(argument)))?)
            }
            I::CallIntrinsic { intrinsic, to, arguments, shape } => {
                (to, usual::call(heap, state, intrinsic, given(arguments, shape)?)?)
            }
            I::CallMethod { arguments, method, shape, .. }
                if let Value::Map(_) = get(arguments) =>
            {
                let &intrinsic = image.builtin_methods.get(&(Kind::Map, method))?;
                (arguments, usual::call(heap, state, intrinsic, given(arguments, shape)?)?)
            }
            _ => return None,
        };
        frame[to.index()] = copied(&result);
        Some(())
    }

    #[inline(never)]
    fn run(&mut self, at: Position) -> Reply {
        let vm = &mut *self.vm;
        if vm.meter.fuel == 0 {
            return Reply::Exit;
        }
        let (depth, stack) = (vm.callers.len(), vm.stack.len());
        let has_no_usual_case = match vm.image.code.instructions[at.instruction as usize] {
            I::CallMethod { arguments, .. } => !matches!(vm.get(arguments), Value::Instance(_)),
            I::CallIntrinsic { .. } | I::CallValue { .. } | I::MakeList { .. } => true,
            I::GetIndexed { .. } | I::SetIndexed { .. } | I::MakeText { .. } => true,
            I::MakeArray { .. } | I::MakeMap { .. } | I::Overwrite { .. } => true,
            _ => false,
        };
        if has_no_usual_case || !vm.run_fast::<true>(None) {
            match vm.execute(self.host) {
                Ok(flow) => vm.at.instruction += u32::from(matches!(flow, Flow::Next)),
                Err(fault) => {
                    self.fault = Some(fault);
                    return Reply::Exit;
                }
            }
            vm.journal.truncate(0);
        }
        if vm.tier.is_eager() {
            vm.tier.after(&vm.image, &vm.stack, at, vm.at);
        }
        if vm.heap.wants_collection() || vm.stack.len() != stack || vm.tier.is_outdated() {
            Reply::Exit
        } else if vm.callers.len() > depth {
            let Some(address) = vm.tier.routine(vm.at.instruction) else { return Reply::Exit };
            vm.callers.pop();
            Reply::Call(address)
        } else if vm.at.instruction == at.instruction + 1 {
            Reply::Next
        } else {
            Reply::Jumped
        }
    }
}
