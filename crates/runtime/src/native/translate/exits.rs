//! Guards, and the two things that follow when one fails: an exit, or a call of the VM's own code.

use std::mem::offset_of;
use std::rc::Rc;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::emit::Width;
use super::{State, Translator};
use crate::native::exit::{Assumed, Exit, Reason, Slot};
use crate::native::machine::{Context, EXITED, Mark};

/// Where the guards of the present instruction lead. Each block is made when it is first needed.
#[derive(Default)]
pub(super) struct Fallback {
    /// As it was before the instruction.
    before: Option<State>,
    /// While operands are being told apart, the code for the next case.
    pub(super) next_case: Option<Block>,
    /// The operands whose shapes differ from case to case.
    pub(super) varying: Vec<Slot>,
    /// Set if the guards are not an instruction's, but a loop's.
    assumed: Option<Assumed>,
    exits: Vec<(Reason, Block)>,
    interpreter: Option<Block>,
}

impl Fallback {
    pub(super) fn new(before: &State, assumed: Option<Assumed>) -> Fallback {
        Fallback { before: Some(before.clone()), assumed, ..Fallback::default() }
    }

    /// Whether what is being checked of the slot is all that it has been seen to be.
    pub(super) fn is_certain(&self, slot: Slot) -> bool {
        self.assumed.is_none() && !self.varying.contains(&slot)
    }
}

impl Translator<'_> {
    /// Goes on only if the condition holds.
    pub(super) fn guard(&mut self, condition: Value) {
        if self.constant(condition).is_some_and(|truth| truth != 0) {
            return;
        }
        let otherwise = self.failure();
        self.unless(condition, otherwise);
    }

    pub(super) fn guard_not(&mut self, condition: Value) {
        let (otherwise, next) = (self.failure(), self.block());
        self.ins().brif(condition, otherwise, &[], next, &[]);
        self.switch_to(next);
    }

    pub(super) fn guard_that(&mut self, how: IntCC, left: Value, right: i64) {
        let condition = self.compare(how, left, right);
        self.guard(condition);
    }

    pub(super) fn guard_below(&mut self, index: Value, length: Value) {
        let condition = self.icmp(IntCC::UnsignedLessThan, index, length);
        self.guard(condition);
    }

    /// Where a failed guard goes.
    pub(super) fn failure(&mut self) -> Block {
        match self.fallback.next_case {
            Some(next_case) => next_case,
            None if self.fallback.assumed.is_some() => self.exit_block(Reason::Assumption),
            None if self.is_irregular() => self.interpreter_block(),
            None => self.exit_block(Reason::Guard),
        }
    }

    pub(super) fn is_irregular(&self) -> bool {
        self.site().is_some_and(|site| site.is_irregular)
    }

    /// A guard that is expected to fail now and then, so that failing must be cheap.
    pub(super) fn interpret_unless(&mut self, condition: Value) {
        let otherwise = self.interpreter_block();
        self.unless(condition, otherwise);
    }

    pub(super) fn exit_unless(&mut self, condition: Value, reason: Reason) {
        let otherwise = self.exit_block(reason);
        self.unless(condition, otherwise);
    }

    /// In a debug build, checks a fact that the code relies on.
    pub(super) fn assert(&mut self, condition: impl FnOnce(&mut Self) -> Value) {
        if cfg!(debug_assertions) {
            let condition = condition(self);
            self.exit_unless(condition, Reason::FalseFact);
        }
    }

    /// Counts a step. It is a guard, so it comes before any effect, and no guard may follow it.
    pub(super) fn step(&mut self) {
        self.exit_unless(self.state.fuel, Reason::Ordinary);
        self.state.fuel = self.plus(self.state.fuel, -1);
    }

    pub(super) fn exit_block(&mut self, reason: Reason) -> Block {
        if let Some(&(_, block)) = self.fallback.exits.iter().find(|(made, _)| *made == reason) {
            return block;
        }
        let block = self.aside(self.fallback.before.clone(), |it| it.exit(reason));
        self.fallback.exits.push((reason, block));
        block
    }

    fn interpreter_block(&mut self) -> Block {
        let made = self.fallback.interpreter;
        let block =
            made.unwrap_or_else(|| self.aside(self.fallback.before.clone(), Self::interpret));
        *self.fallback.interpreter.insert(block)
    }

    /// Writes a rare path, from this state or else the present one, and comes back.
    pub(super) fn aside(&mut self, state: Option<State>, write: impl FnOnce(&mut Self)) -> Block {
        let state = state.unwrap_or_else(|| self.state.clone());
        let saved = (self.present_block(), std::mem::replace(&mut self.state, state), self.weight);
        self.weight = 0;
        let block = self.block();
        self.switch_to(block);
        write(self);
        self.switch_to(saved.0);
        (self.state, self.weight) = (saved.1, saved.2);
        block
    }

    /// Ends the block with an exit to the present instruction.
    pub(super) fn exit(&mut self, reason: Reason) {
        self.check_reals();
        let assumed = self.fallback.assumed.as_ref().filter(|_| reason == Reason::Assumption);
        let number = self.request.first_exit + self.exits.len();
        self.exits.push(Exit {
            callers: Rc::clone(&self.routine.callers),
            at: self.routine.at,
            reason,
            unit: self.request.code.start,
            assumed: assumed.cloned(),
        });
        let number = self.int(number as i64);
        if matches!(reason, Reason::Interpreted | Reason::Unwinding) {
            let block = self.mark_block();
            self.jump_to(block, &[number]);
        } else {
            self.flush_all();
            let block = self.save_fuel_block();
            self.jump_to(block, &[number, self.state.fuel]);
        }
    }

    fn save_fuel_block(&mut self) -> Block {
        let block = self.exit_blocks[0].unwrap_or_else(|| {
            self.aside(None, |it| {
                let [number, fuel] = [(); 2].map(|()| it.parameter(it.present_block(), I64));
                it.store(Width::Word, fuel, it.context, offset_of!(Context, memory.fuel));
                let mark = it.mark_block();
                it.jump_to(mark, &[number]);
            })
        });
        *self.exit_blocks[0].insert(block)
    }

    /// Leaves this frame's mark on the trail, and returns.
    fn mark_block(&mut self) -> Block {
        let block = self.exit_blocks[1].unwrap_or_else(|| {
            self.aside(None, |it| {
                let number = it.parameter(it.present_block(), I64);
                let trail = it.load(Width::Word, it.context, offset_of!(Context, trail));
                let (stack, frame) = (it.stack(), it.frame);
                let frame = it.ins().isub(frame, stack);
                it.store(Width::Word, number, trail, offset_of!(Mark, exit));
                it.store(Width::Word, frame, trail, offset_of!(Mark, frame));
                let trail = it.plus(trail, size_of::<Mark>() as i64);
                it.store(Width::Word, trail, it.context, offset_of!(Context, trail));
                let exited = it.int(EXITED);
                it.ins().return_(&[exited]);
            })
        });
        *self.exit_blocks[1].insert(block)
    }
}
