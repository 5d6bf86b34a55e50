//! The kinds of operand that instructions have.

use std::fmt;
use std::ops::Range;

use pseudo_ir::{BinaryOp, Cast, CountRule, Id, Intrinsic, UnaryOp};

use super::Instruction;
use crate::value::Value;

/// What the verifier and the linker need to know of an operand.
pub(crate) trait Operand: fmt::Debug {
    /// The registers that an instruction may reach through it.
    fn registers(&self) -> Range<usize> {
        0..0
    }

    fn jump(&mut self) -> Option<&mut Jump> {
        None
    }
}

/// A register of the running frame. It is held as a byte offset, which saves a shift at each use.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Reg(u32);

impl Reg {
    pub(crate) fn new(index: usize) -> Reg {
        Reg((index * size_of::<Value>()) as u32)
    }

    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        self.bytes() / size_of::<Value>()
    }

    #[inline(always)]
    pub(crate) fn bytes(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn plus(self, further: usize) -> Reg {
        Reg::new(self.index() + further)
    }
}

/// A low register, for an instruction with four operands.
#[derive(Clone, Copy)]
pub(crate) struct NearReg(u16);

impl NearReg {
    pub(crate) fn new(register: Reg) -> Option<NearReg> {
        register.index().try_into().ok().map(NearReg)
    }

    #[inline(always)]
    pub(crate) fn widen(self) -> Reg {
        Reg::new(self.0.into())
    }
}

/// `N` registers in a row.
#[derive(Clone, Copy)]
pub(crate) struct Group<const N: usize>(pub(crate) Reg);

impl<const N: usize> Group<N> {
    #[inline(always)]
    pub(crate) fn all(self) -> [Reg; N] {
        std::array::from_fn(|position| Reg(self.0.0 + (position * size_of::<Value>()) as u32))
    }
}

/// Any number of registers in a row.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub(crate) first: Reg,
    pub(crate) count: u32,
}

/// A global, by its place at the bottom of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Global(pub(crate) u32);

/// The distance to another instruction of the routine, in bytes. Going back is a step of the run.
#[derive(Clone, Copy)]
pub(crate) struct Jump(i32);

impl Jump {
    pub(crate) fn new(instructions: isize) -> Jump {
        Jump((instructions * size_of::<Instruction>() as isize) as i32)
    }

    pub(crate) fn instructions(self) -> isize {
        self.bytes() / size_of::<Instruction>() as isize
    }

    #[inline(always)]
    pub(crate) fn bytes(self) -> isize {
        self.0 as isize
    }

    /// 1 for a jump back, or to itself, else 0.
    #[inline(always)]
    pub(crate) fn steps(self) -> u32 {
        u32::from(self.0 <= 0)
    }
}

/// Where a routine starts, and the registers that it needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Entry {
    pub(crate) start: u32,
    pub(crate) frame_size: u32,
}

/// What an arithmetic instruction means when its operands are not the usual ones.
#[derive(Clone, Copy)]
pub(crate) struct Operation {
    pub(crate) op: BinaryOp,
    /// Whether it is a compound assignment.
    pub(crate) updates: bool,
}

/// The comparison as the program wrote it, for operands that are not the usual ones.
#[derive(Clone, Copy)]
pub(crate) struct Test {
    pub(crate) op: BinaryOp,
    /// The result on which to jump.
    pub(crate) when: bool,
    /// Whether the instruction has the operands the other way round.
    pub(crate) swapped: bool,
}

/// The values that a cast is known to leave as they are.
#[derive(Clone, Copy, Debug)]
pub(crate) enum FastCast {
    Nothing,
    Ints,
    /// It also widens integers.
    Reals,
    Bools,
    Chars,
    Texts,
}

/// A [`CountRule`] in three bytes. Whether it follows the counter is in the choice of instruction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Counting {
    pub(crate) includes_end: bool,
    pub(crate) direction: pseudo_ir::Direction,
    pub(crate) allows_reals: bool,
}

impl From<CountRule> for Counting {
    fn from(CountRule { includes_end, direction, allows_reals, .. }: CountRule) -> Counting {
        Counting { includes_end, direction, allows_reals }
    }
}

impl Operand for Reg {
    fn registers(&self) -> Range<usize> {
        self.index()..self.index() + 1
    }
}

impl Operand for NearReg {
    fn registers(&self) -> Range<usize> {
        self.widen().registers()
    }
}

impl<const N: usize> Operand for Group<N> {
    fn registers(&self) -> Range<usize> {
        self.0.index()..self.0.index() + N
    }
}

impl Operand for Window {
    fn registers(&self) -> Range<usize> {
        self.first.index()..self.first.index() + self.count as usize
    }
}

impl Operand for Jump {
    fn jump(&mut self) -> Option<&mut Jump> {
        Some(self)
    }
}

impl<T> Operand for Id<T> {}

macro_rules! plain_operands {
    ($($operand:ty),*) => { $(impl Operand for $operand {})* };
}

plain_operands!(
    bool, u16, u32, i32, i64, f64, Global, Entry, Operation, Test, FastCast, Counting, UnaryOp,
    Cast, Intrinsic
);

macro_rules! shown_as {
    ($($operand:ty => |$it:ident| ($($format:tt)*),)*) => {
        $(impl fmt::Debug for $operand {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let $it = self;
                write!(f, $($format)*)
            }
        })*
    };
}

shown_as! {
    Reg => |it| ("r{}", it.index()),
    NearReg => |it| ("{:?}", it.widen()),
    Window => |it| ("{:?}+{}", it.first, it.count),
    Jump => |it| ("{:+}", it.instructions()),
    Operation => |it| ("{:?}", it.op),
    Test => |it| ("{}{:?}", if it.when { "" } else { "!" }, it.op),
}

impl<const N: usize> fmt::Debug for Group<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}+{N}", self.0)
    }
}
