//! The registers that each instruction reads and writes.

use std::ops::Range;

use pseudo_ir::Id;

use crate::bytecode::{CallShape, Instruction as I, Operand, Reg, any_binary, any_binary_with_int};
use crate::image::{Image, RoutineKind};

type Registers = Range<usize>;

#[derive(Default)]
pub(super) struct Accesses {
    pub(super) reads: [Registers; 4],
    /// Those whose old values are lost, whether or not it jumps. A call loses all from its frame up.
    pub(super) writes: Registers,
    /// One more that is written when it jumps.
    pub(super) writes_on_jump: Registers,
    /// Those that it reads, and may write.
    pub(super) updates: [Registers; 2],
}

impl Accesses {
    /// `None` for an instruction that native code leaves to the VM.
    pub(super) fn of(image: &Image, instruction: I) -> Option<Accesses> {
        let row = |first: Reg, count: usize| first.index()..first.index() + count;
        let given = |first, shape: Id<CallShape>| row(first, image.code.shapes[shape].count);
        let frame = |first: Reg| first.index()..usize::MAX;
        macro_rules! accesses {
            ([$($read:expr),*] $(=> $write:expr)? $(, $field:ident: $value:expr)*) => {
                Accesses {
                    reads: padded([$($read.registers()),*]),
                    $(writes: $write.registers(),)?
                    $($field: $value,)*
                    ..Accesses::default()
                }
            };
        }
        Some(match instruction {
            I::Jump { .. }
            | I::JumpIfGlobalSet { .. }
            | I::JumpIfPrepared { .. }
            | I::Step {}
            | I::ReturnNull {} => Accesses::default(),
            I::LoadInt { to, .. }
            | I::LoadReal { to, .. }
            | I::LoadConstant { to, .. }
            | I::GetGlobal { to, .. }
            | I::MakeInstance { to, .. } => accesses!([] => to),
            I::Clear { registers } => accesses!([] => registers),

            I::CheckSet { variable: only }
            | I::SetGlobal { from: only, .. }
            | I::JumpIf { condition: only, .. }
            | I::JumpIfSet { variable: only, .. }
            | I::JumpIfReferentSet { reference: only, .. }
            | I::JumpIfLessInt { left: only, .. }
            | I::JumpIfAtMostInt { left: only, .. }
            | I::JumpIfMoreInt { left: only, .. }
            | I::JumpIfAtLeastInt { left: only, .. }
            | I::JumpIfEqualInt { left: only, .. }
            | I::JumpIfUnequalInt { left: only, .. }
            | I::Return { value: only } => accesses!([only]),
            #[cfg(debug_assertions)]
            I::AssertType { value, .. } => accesses!([value]),
            I::Store { reference: left, from: right }
            | I::JumpIfLess { left, right, .. }
            | I::JumpIfAtMost { left, right, .. }
            | I::JumpIfLessReal { left, right, .. }
            | I::JumpIfAtMostReal { left, right, .. }
            | I::JumpIfEqual { left, right, .. }
            | I::JumpIfUnequal { left, right, .. }
            | I::SetField { object: left, from: right, .. }
            | I::SetSlot { object: left, from: right, .. }
            | I::Overwrite { target: left, source: right } => accesses!([left, right]),
            I::SetItem { container, index, from } | I::SetElement { container, index, from } => {
                accesses!([container, index, from])
            }
            I::SetElement2 { array, row, column, from } => accesses!([array, row, column, from]),
            I::SetIndexed { operands, from, .. } => accesses!([operands, from]),

            I::MakeCell { variable } => accesses!([variable] => variable),
            I::Move { to, from }
            | I::Load { to, reference: from }
            | I::ReferToRegister { to, variable: from }
            | I::ReferToField { to, object: from, .. }
            | I::Unary { to, operand: from, .. }
            | any_binary_with_int!(to, left: from, ..)
            | I::Cast { to, from, .. }
            | I::GetField { to, object: from, .. }
            | I::GetSlot { to, object: from, .. }
            | I::CallIntrinsic1 { to, argument: from, .. } => accesses!([from] => to),
            any_binary!(to, left, right, ..)
            | I::ReferToElement { to, array: left, index: right }
            | I::GetItem { to, container: left, index: right }
            | I::GetElement { to, container: left, index: right }
            | I::Character { to, text: left, position: right } => accesses!([left, right] => to),
            I::GetElement2 { array, to, row, column } => accesses!([array, row, column] => to),
            I::ReferToIndexed { to, operands: parts }
            | I::GetIndexed { to, operands: parts }
            | I::MakeList { to, items: parts, .. }
            | I::MakeSet { to, items: parts }
            | I::MakeText { to, pieces: parts } => accesses!([parts] => to),
            I::MakeMap { parts, .. }
            | I::MakeArray { parts, .. }
            | I::MakeClosure { captured: parts, .. } => accesses!([parts] => parts.first),
            I::Unpack { source, items } => accesses!([source] => items),

            I::StartCount { state, .. } => accesses!([row(state.0, 3)] => state),
            I::NextFollowing { counter, state, .. } | I::NextFollowingUp { counter, state, .. } => {
                accesses!([], updates: [state.registers(), counter.registers()])
            }
            I::NextCounting { counter, state, .. } => {
                let updates = padded([state.registers()]);
                accesses!([], updates: updates, writes_on_jump: counter.registers())
            }
            I::StartWalk { state } => accesses!([row(state.0, 2)] => state),
            I::NextItem { item, state, .. } => {
                accesses!([], updates: padded([state.registers()]), writes_on_jump: item.registers())
            }
            I::TryAppend { arguments, .. } => {
                accesses!([arguments], writes_on_jump: arguments.0.registers())
            }

            I::Call { arguments, entry } => {
                let callee = image.routine_at(entry.start as usize);
                // A field initialiser takes its instance, though it lists no parameter.
                let count =
                    callee.parameters.len().max((callee.kind == RoutineKind::Hidden).into());
                accesses!([row(arguments, count)] => frame(arguments))
            }
            I::CallValue { arguments, callee, shape } => {
                accesses!([callee, given(arguments, shape)] => frame(arguments))
            }
            I::CallMethod { arguments, shape, .. } => {
                accesses!([given(arguments, shape)] => frame(arguments))
            }
            I::CallIntrinsic { to, arguments, shape, .. } => {
                accesses!([given(arguments, shape)] => to)
            }
            _ => return None,
        })
    }

    /// Whether the register may hold something else afterwards.
    pub(super) fn may_write(&self, register: usize) -> bool {
        let mut written = [&self.writes, &self.writes_on_jump].into_iter().chain(&self.updates);
        written.any(|registers| registers.contains(&register))
    }
}

impl Operand for Registers {
    fn registers(&self) -> Registers {
        self.clone()
    }
}

fn padded<const GIVEN: usize, const N: usize>(given: [Registers; GIVEN]) -> [Registers; N] {
    std::array::from_fn(|position| given.get(position).cloned().unwrap_or_default())
}

/// Where the instruction at this place may jump to.
pub(super) fn jump_target(mut instruction: I, at: u32) -> Option<u32> {
    let mut target = None;
    instruction.each_operand(|operand| {
        if let Some(jump) = operand.jump() {
            target = Some(at.wrapping_add_signed(jump.instructions() as i32));
        }
    });
    target
}

/// Only a debug build has these.
pub(super) fn is_assertion(instruction: I) -> bool {
    match instruction {
        #[cfg(debug_assertions)]
        I::AssertType { .. } => true,
        _ => false,
    }
}
