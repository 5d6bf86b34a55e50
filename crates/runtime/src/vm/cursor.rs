//! The fast loop's view of the code and the stack, with no bounds checks. This is the VM's
//! only unsafe code; `docs/performance.md` says what it gains.
//!
//! It is sound because of three things, which `fast` must keep to:
//! - All code has passed `bytecode::verify`, so an instruction's registers lie in its routine's
//!   frame, its globals exist, its jumps stay in the routine, and the last one does not run on.
//! - Registers, globals and jumps come only from the instruction under the cursor, and entries
//!   only from such an instruction or from a routine of the image.
//! - The stack covers every frame in progress, and never shrinks during a run.
#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::mem::MaybeUninit;

use super::Position;
use crate::bytecode::{Entry, Global, Instruction, Jump, Reg};
use crate::value::Value;

pub(super) struct Cursor<'a> {
    instruction: *const Instruction,
    frame: *mut Value,
    code: *const Instruction,
    stack: *mut Value,
    stack_length: usize,
    borrows: PhantomData<(&'a [Instruction], &'a mut [Value])>,
}

/// Copies a value a word at a time. One wide load would stall on the two narrow stores that
/// usually made it.
#[inline(always)]
pub(super) fn copied(value: &Value) -> Value {
    let words = std::ptr::from_ref(value).cast::<MaybeUninit<u64>>();
    // SAFETY: a value is two aligned words, which are put back together as they were.
    unsafe {
        std::mem::transmute::<[MaybeUninit<u64>; 2], Value>([
            words.read_volatile(),
            words.add(1).read_volatile(),
        ])
    }
}

impl<'a> Cursor<'a> {
    /// `at` must be a position in verified code, whose frame the stack covers.
    #[inline(always)]
    pub(super) fn new(code: &'a [Instruction], stack: &'a mut [Value], at: Position) -> Cursor<'a> {
        let (code, stack, stack_length) = (code.as_ptr(), stack.as_mut_ptr(), stack.len());
        let mut cursor = Cursor {
            instruction: code,
            frame: stack,
            code,
            stack,
            stack_length,
            borrows: PhantomData,
        };
        cursor.go_to(at);
        cursor
    }

    #[inline(always)]
    pub(super) fn go_to(&mut self, at: Position) {
        self.instruction = self.code.wrapping_add(at.instruction as usize);
        self.frame = self.stack.wrapping_add(at.base as usize);
    }

    #[inline(always)]
    pub(super) fn position(&self) -> Position {
        let instruction = (self.instruction.addr() - self.code.addr()) / size_of::<Instruction>();
        Position { instruction: instruction as u32, base: self.base() as u32 }
    }

    #[inline(always)]
    pub(super) fn base(&self) -> usize {
        (self.frame.addr() - self.stack.addr()) / size_of::<Value>()
    }

    #[inline(always)]
    pub(super) fn instruction(&self) -> &'a Instruction {
        // SAFETY: the cursor moves only by verified jumps and entries, or past an instruction that is not last.
        unsafe { &*self.instruction }
    }

    #[inline(always)]
    pub(super) fn advance(&mut self) {
        self.instruction = self.instruction.wrapping_add(1);
    }

    #[inline(always)]
    pub(super) fn jump(&mut self, jump: Jump) {
        self.instruction = self.instruction.wrapping_byte_offset(jump.bytes());
    }

    /// Whether the stack covers the frame that a call would have.
    #[inline(always)]
    pub(super) fn has_room(&self, arguments: Reg, entry: Entry) -> bool {
        self.base() + arguments.index() + entry.frame_size as usize <= self.stack_length
    }

    /// Enters a routine, for which there must be room.
    #[inline(always)]
    pub(super) fn enter(&mut self, arguments: Reg, entry: Entry) {
        self.frame = self.frame.wrapping_byte_add(arguments.bytes());
        self.instruction = self.code.wrapping_add(entry.start as usize);
    }

    #[inline(always)]
    pub(super) fn at(&self, register: Reg) -> &Value {
        // SAFETY: the register is in the running frame, which the stack covers.
        unsafe { &*self.frame.byte_add(register.bytes()) }
    }

    #[inline(always)]
    pub(super) fn get(&self, register: Reg) -> Value {
        copied(self.at(register))
    }

    #[inline(always)]
    pub(super) fn set(&mut self, register: Reg, value: Value) {
        // SAFETY: as for `at`, and nothing else borrows the stack.
        unsafe { self.frame.byte_add(register.bytes()).write(value) }
    }

    #[inline(always)]
    pub(super) fn global(&mut self, global: Global) -> &mut Value {
        // SAFETY: the global exists, so it is in the main routine's frame, at the bottom of the stack.
        unsafe { &mut *self.stack.add(global.0 as usize) }
    }

    /// Any place on the stack, with its bounds checked.
    #[inline(always)]
    pub(super) fn slot(&mut self, index: usize) -> Option<&mut Value> {
        // SAFETY: the index is checked, and nothing else borrows the stack.
        (index < self.stack_length).then(|| unsafe { &mut *self.stack.add(index) })
    }
}
