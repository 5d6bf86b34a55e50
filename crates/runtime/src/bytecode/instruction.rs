//! The instruction set.
//!
//! Many instructions are quicker forms of a general one, chosen by static types. Each checks that
//! its operands are what it expects, and otherwise does what the general one does.

use pseudo_ir::{Cast, ClassId, Id, Intrinsic, Type, UnaryOp};

use super::operand::*;
use super::{ArrayShape, CallShape, Note, Path, Probe, Use};
use crate::image::{RoutineId, Symbol};
use crate::value::Value;

macro_rules! instructions {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $operand:ty),* },)*) => {
        /// Small operands come first, to fill the bytes after the opcode.
        #[derive(Clone, Copy)]
        #[repr(u8)]
        pub(crate) enum Instruction {
            $($(#[$doc])* $name { $($field: $operand),* },)*
        }

        // Each arm repeats its variant's attributes, for the sake of `cfg`.
        #[allow(unused_doc_comments)]
        impl Instruction {
            pub(crate) fn name(&self) -> &'static str {
                match self {
                    $($(#[$doc])* Instruction::$name { .. } => stringify!($name),)*
                }
            }

            pub(crate) fn each_operand(&mut self, mut visit: impl FnMut(&mut dyn Operand)) {
                match self {
                    $($(#[$doc])* Instruction::$name { $($field),* } => { $(visit($field);)* })*
                }
            }
        }
    };
}

const _: () = assert!(size_of::<Instruction>() == 16);

instructions! {
    /// `to = from`
    Move { to: Reg, from: Reg },
    /// `to = value`
    LoadInt { to: Reg, value: i64 },
    /// `to = value`
    LoadReal { to: Reg, value: f64 },
    /// `to = constants[constant]`
    LoadConstant { to: Reg, constant: Id<Value> },
    /// Leaves these registers with no value.
    Clear { registers: Window },
    /// Fails if the variable has no value.
    CheckSet { variable: Reg },
    /// `to = global`, which must have a value.
    GetGlobal { to: Reg, global: Global },
    /// `global = from`
    SetGlobal { global: Global, from: Reg },

    /// `to = *reference`, which must have a value.
    Load { to: Reg, reference: Reg },
    /// `*reference = from`
    Store { reference: Reg, from: Reg },
    /// Moves a register's value to a new cell, and leaves a reference to the cell there.
    MakeCell { variable: Reg },
    /// `to = &variable`
    ReferToRegister { to: Reg, variable: Reg },
    /// `to = &array[index]`
    ReferToElement { to: Reg, array: Reg, index: Reg },
    /// `to = &container[indexes]`, from the container and then its indexes.
    ReferToIndexed { to: Reg, operands: Window },
    /// `to = &object.field`
    ReferToField { to: Reg, object: Reg, field: Symbol },

    /// `to = op operand`
    Unary { op: UnaryOp, to: Reg, operand: Reg },
    /// `to = left op right`
    Binary { how: Operation, to: Reg, left: Reg, right: Reg },
    /// `Binary`, expecting integers, and then reals or texts.
    Add { how: Operation, to: Reg, left: Reg, right: Reg },
    /// `Binary`, expecting integers, and then reals.
    Subtract { how: Operation, to: Reg, left: Reg, right: Reg },
    /// `Binary`, expecting integers, and then reals.
    Multiply { how: Operation, to: Reg, left: Reg, right: Reg },
    /// `Binary`, expecting reals.
    AddReal { how: Operation, to: Reg, left: Reg, right: Reg },
    /// `Binary`, expecting reals.
    SubtractReal { how: Operation, to: Reg, left: Reg, right: Reg },
    /// `Binary`, expecting reals.
    MultiplyReal { how: Operation, to: Reg, left: Reg, right: Reg },
    /// `Binary`, expecting numbers.
    Divide { how: Operation, to: Reg, left: Reg, right: Reg },
    /// `Binary`, expecting integers that are not negative, on which all whole divisions agree.
    Quotient { how: Operation, to: Reg, left: Reg, right: Reg },
    /// `Binary`, expecting whole numbers that are not negative, on which both remainders agree.
    Remainder { how: Operation, to: Reg, left: Reg, right: Reg },
    /// `Binary`, expecting texts.
    Join { how: Operation, to: Reg, left: Reg, right: Reg },
    /// `Add`, with a constant.
    AddInt { how: Operation, to: Reg, left: Reg, right: i32 },
    /// `Subtract`, with a constant.
    SubtractInt { how: Operation, to: Reg, left: Reg, right: i32 },
    /// `Multiply`, with a constant.
    MultiplyInt { how: Operation, to: Reg, left: Reg, right: i32 },
    /// `Remainder`, with a positive constant.
    RemainderInt { how: Operation, to: Reg, left: Reg, right: i32 },
    /// `to = from`, as the type.
    Cast { how: Cast, fast: FastCast, to: Reg, from: Reg, ty: Id<Type> },

    /// Goes to another instruction.
    Jump { target: Jump },
    /// Jumps if the condition's truth is `when`.
    JumpIf { when: bool, condition: Reg, target: Jump },
    /// Jumps if the variable has a value.
    JumpIfSet { variable: Reg, target: Jump },
    /// Jumps if the global has a value.
    JumpIfGlobalSet { global: Global, target: Jump },
    /// Jumps if what the reference refers to has a value.
    JumpIfReferentSet { reference: Reg, target: Jump },
    /// Jumps if `left < right`.
    JumpIfLess { test: Test, left: Reg, right: Reg, target: Jump },
    /// Jumps if `left <= right`.
    JumpIfAtMost { test: Test, left: Reg, right: Reg, target: Jump },
    /// `JumpIfLess`, expecting reals.
    JumpIfLessReal { test: Test, left: Reg, right: Reg, target: Jump },
    /// `JumpIfAtMost`, expecting reals.
    JumpIfAtMostReal { test: Test, left: Reg, right: Reg, target: Jump },
    /// Jumps if `left == right`.
    JumpIfEqual { test: Test, left: Reg, right: Reg, target: Jump },
    /// Jumps if `left != right`.
    JumpIfUnequal { test: Test, left: Reg, right: Reg, target: Jump },
    /// Jumps if `left < right`.
    JumpIfLessInt { test: Test, left: Reg, right: i32, target: Jump },
    /// Jumps if `left <= right`.
    JumpIfAtMostInt { test: Test, left: Reg, right: i32, target: Jump },
    /// Jumps if `left > right`.
    JumpIfMoreInt { test: Test, left: Reg, right: i32, target: Jump },
    /// Jumps if `left >= right`.
    JumpIfAtLeastInt { test: Test, left: Reg, right: i32, target: Jump },
    /// Jumps if `left == right`.
    JumpIfEqualInt { test: Test, left: Reg, right: i32, target: Jump },
    /// Jumps if `left != right`.
    JumpIfUnequalInt { test: Test, left: Reg, right: i32, target: Jump },

    /// Counts a step: the first iteration of a loop that tests at its end.
    Step {},
    /// Turns `[from, to, step]` into a count's state, `[current, last, step, origin, iterations]`, and
    /// jumps if there are no iterations.
    StartCount { rule: Counting, state: Group<5>, empty: Jump },
    /// Steps on from the counter, and jumps back unless that passes the end.
    NextFollowing { counter: Reg, state: Group<5>, body: Jump },
    /// `NextFollowing`, with a step of 1.
    NextFollowingUp { counter: Reg, state: Group<5>, body: Jump },
    /// Steps on from the state, and unless that passes the end, sets the counter and jumps back.
    NextCounting { counter: Reg, state: Group<5>, body: Jump },
    /// Turns `[source, step]` into a walk's state, `[source, step, position, stamp]`.
    StartWalk { state: Group<4> },
    /// If the source has another item, takes it and jumps back.
    NextItem { item: Reg, state: Group<4>, body: Jump },

    /// `to = container[index]`, expecting a list or a text.
    GetItem { to: Reg, container: Reg, index: Reg },
    /// `container[index] = from`, expecting a list.
    SetItem { container: Reg, index: Reg, from: Reg },
    /// `GetItem`, expecting an array.
    GetElement { to: Reg, container: Reg, index: Reg },
    /// `SetItem`, for an array that is known to take the value.
    SetElement { container: Reg, index: Reg, from: Reg },
    /// `to = array[row, column]`
    GetElement2 { array: NearReg, to: Reg, row: Reg, column: Reg },
    /// `array[row, column] = from`, where it is known to take the value.
    SetElement2 { array: NearReg, row: Reg, column: Reg, from: Reg },
    /// `to = container[indexes]`, from the container and then its indexes.
    GetIndexed { to: Reg, operands: Window },
    /// `container[indexes] = from`. If `is_typed`, it is an array that is known to take the value.
    SetIndexed { is_typed: bool, operands: Window, from: Reg },
    /// `to = object.field`
    GetField { to: Reg, object: Reg, field: Symbol },
    /// `object.field = from`
    SetField { object: Reg, field: Symbol, from: Reg },
    /// `GetField`, where the field's slot is known.
    GetSlot { slot: u16, to: Reg, object: Reg, field: Symbol },
    /// `SetField`, where the field's slot is known.
    SetSlot { slot: u16, object: Reg, field: Symbol, from: Reg },
    /// Copies the parts of one array or record into another.
    Overwrite { target: Reg, source: Reg },
    /// Fills the registers with the items of a source that has exactly one for each.
    Unpack { source: Reg, items: Window },

    /// `to = [items]`
    MakeList { is_tuple: bool, to: Reg, items: Window },
    /// `to = {items}`
    MakeSet { to: Reg, items: Window },
    /// A map from keys and values in turn, left in the first of their registers.
    MakeMap { ty: Id<Type>, parts: Window },
    /// An array from its bounds, its first items and its fill, left in the first of their registers.
    MakeArray { shape: Id<ArrayShape>, parts: Window },
    /// `to` = the printed forms of the pieces, joined.
    MakeText { to: Reg, pieces: Window },
    /// A closure over these cells and values, left in the first of their registers.
    MakeClosure { routine: RoutineId, captured: Window },
    /// `to` = an instance whose fields have their constant initial values.
    MakeInstance { to: Reg, class: ClassId },
    /// Jumps if the class's statics have been initialised, and marks them as initialised.
    JumpIfPrepared { class: ClassId, target: Jump },

    /// Calls a routine whose frame starts at its arguments. Any call leaves its result there.
    Call { arguments: Reg, entry: Entry },
    /// Calls a value.
    CallValue { arguments: Reg, callee: Reg, shape: Id<CallShape> },
    /// Calls a method of the first argument. `arity` is the number of arguments if none is named, else 0.
    CallMethod { arity: u16, arguments: Reg, method: Symbol, shape: Id<CallShape> },
    /// `to = intrinsic(arguments)`
    CallIntrinsic { intrinsic: Intrinsic, to: Reg, arguments: Reg, shape: Id<CallShape> },
    /// `to = intrinsic(argument)`
    CallIntrinsic1 { intrinsic: Intrinsic, to: Reg, argument: Reg },
    /// `to = Substring(text, position, 1)`
    Character { to: Reg, text: Reg, position: Reg },
    /// If `[list, item]` starts with a list that has room, appends, leaves null, and jumps past the call.
    TryAppend { arguments: Group<2>, done: Jump },
    /// Leaves the routine with a value.
    Return { value: Reg },
    /// Leaves the routine with null.
    ReturnNull {},
    /// Makes the next of the calls that an operation asked for, or goes back to that operation.
    CallBack {},
    /// Keeps the result of `CallBack`, and goes back to it.
    KeepAnswer {},
    /// Fails.
    Fail { failure: Id<(pseudo_source::Code, String)> },
    /// Ends the run.
    Halt {},

    /// Reports the start of a statement. This and those below are only in observed code.
    ObserveStatement {},
    /// Reports a store. If `only_containers`, not that of an object: its method reported its own.
    ObserveStore { only_containers: bool, path: Id<Path>, value: Reg },
    /// Remembers what a reference was made from.
    ObserveReference { path: Id<Path>, reference: Reg },
    /// Reports that the routine has been entered.
    ObserveCall {},
    /// Reports that the routine is about to be left.
    ObserveReturn { has_value: bool, value: Reg },
    /// Reports a note.
    ObserveNote { note: Id<Note> },
    /// Tells a debugger of a read or a write.
    ObserveUse { how: Id<Use> },
    /// Reports the value of a probed expression.
    ObserveValue { probe: Id<Probe>, value: Reg },
    /// Reports the start of a loop's iteration.
    ObserveIteration {},

    /// Panics unless the value is of the type that the IR claims for it.
    #[cfg(debug_assertions)]
    AssertType { value: Reg, ty: Id<Type> },
}

/// A pattern for `Binary` and its quicker forms.
macro_rules! any_binary {
    ($($fields:tt)*) => {
        $crate::bytecode::one_of!(
            [Binary Add Subtract Multiply AddReal SubtractReal MultiplyReal Divide Quotient Remainder Join]
            { $($fields)* }
        )
    };
}

/// A pattern for the forms of `Binary` that hold their right operand.
macro_rules! any_binary_with_int {
    ($($fields:tt)*) => {
        $crate::bytecode::one_of!([AddInt SubtractInt MultiplyInt RemainderInt] { $($fields)* })
    };
}

macro_rules! one_of {
    ([$($name:ident)*] $fields:tt) => { $($crate::bytecode::Instruction::$name $fields)|* };
}

pub(crate) use {any_binary, any_binary_with_int, one_of};

impl Instruction {
    /// Whether the instruction after it is never the next to run.
    pub(crate) fn is_final(&self) -> bool {
        use Instruction::*;
        matches!(
            self,
            Jump { .. } | Return { .. } | ReturnNull {} | KeepAnswer {} | Fail { .. } | Halt {}
        )
    }
}
