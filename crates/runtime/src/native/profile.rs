//! What the VM has seen each instruction meet, while it was watching.

use pseudo_ir::{BinaryOp, Intrinsic};

use super::shape::{Shape, bits_of};
use crate::bytecode::{Code, Instruction as I, Reg};
use crate::heap::Heap;
use crate::value::{Tag, Value};

/// An instruction that meets more than these leaves the rest to the VM's own code for it.
const MOST_CASES: usize = 4;

/// The shapes of an instruction's [`inspected`] operands.
pub(super) type Case = [Shape; 3];

pub(super) const NO_OPERANDS: Case = [Shape::Any(Tag::Unset); 3];

#[derive(Default)]
pub(super) struct Profile {
    /// By instruction.
    sites: Vec<Option<Box<Site>>>,
    /// It goes up whenever something new is seen.
    pub(super) version: u32,
}

#[derive(Default)]
pub(super) struct Site {
    /// How often it ran, and how often it jumped.
    pub(super) count: u32,
    pub(super) jumps: u32,
    /// With how often each was met.
    pub(super) cases: Vec<(Case, u32)>,
    /// The tag of the value that it [`fetched`].
    pub(super) result: Seen<Tag>,
    /// The tag and the bits of its [`steady`] operand.
    pub(super) steady: Seen<(Tag, i64)>,
    /// Whether it also meets what its cases do not cover, such as an overflow or a negative index.
    pub(super) is_irregular: bool,
    /// That of the profile, when this last changed.
    version: u32,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Seen<T> {
    #[default]
    Nothing,
    Only(T),
    Several,
}

impl<T: Copy + PartialEq> Seen<T> {
    /// Returns whether it changed.
    fn add(&mut self, new: T) -> bool {
        let joined = match *self {
            Seen::Nothing => Seen::Only(new),
            Seen::Only(old) if old == new => return false,
            _ => Seen::Several,
        };
        std::mem::replace(self, joined) != joined
    }
}

impl Profile {
    pub(super) fn site(&self, at: u32) -> Option<&Site> {
        self.sites.get(at as usize)?.as_deref()
    }

    fn update(&mut self, at: u32, change: impl FnOnce(&mut Site) -> bool) {
        self.sites.resize_with(self.sites.len().max(at as usize + 1), || None);
        let site = self.sites[at as usize].get_or_insert_default();
        if change(site) {
            self.version += 1;
            site.version = self.version;
        }
    }

    /// Notes an instruction that is about to run. Once code is compiled the VM sees only its rare
    /// paths, so they are no longer `counted`.
    pub(super) fn before(
        &mut self,
        at: u32,
        code: &Code,
        heap: &Heap,
        frame: &[Value],
        counted: bool,
    ) {
        let instruction = code.instructions[at as usize];
        let mut case = NO_OPERANDS;
        for (shape, (register, depth)) in
            case.iter_mut().zip(inspected(code, instruction).into_iter().flatten())
        {
            let value = frame[register.index()];
            *shape = match depth {
                Depth::Tag => Shape::Any(value.tag()),
                Depth::Fields => {
                    Shape::of(heap, value).row().map_or(Shape::Any(value.tag()), Shape::Fields)
                }
                Depth::Shape => Shape::of(heap, value),
            };
        }
        self.update(at, |site| {
            site.count = site.count.saturating_add(counted.into()).max(1);
            let joined = |(position, (known, _)): (usize, &(Case, u32))| {
                let part = |it: usize| known[it].join(case[it]);
                Some((position, if *known == case { case } else { [part(0)?, part(1)?, part(2)?] }))
            };
            let is_new = match site.cases.iter().enumerate().find_map(joined) {
                Some((position, general)) => {
                    let (known, count) = &mut site.cases[position];
                    *count = count.saturating_add(counted.into());
                    std::mem::replace(known, general) != general
                }
                None if site.cases.len() < MOST_CASES => {
                    site.cases.push((case, 1));
                    true
                }
                None => !std::mem::replace(&mut site.is_irregular, true),
            };
            let steady = steady(instruction).map(|register| frame[register.index()]);
            is_new | steady.is_some_and(|it| site.steady.add((it.tag(), bits_of(it).unwrap_or(0))))
        });
    }

    /// Notes an instruction that has run, and left its frame as this.
    pub(super) fn after(&mut self, at: u32, code: &Code, frame: &[Value], jumped: bool) {
        let instruction = code.instructions[at as usize];
        let fetched =
            fetched(instruction).filter(|_| jumped == matches!(instruction, I::NextItem { .. }));
        if jumped || fetched.is_some() {
            self.update(at, |site| {
                site.jumps = site.count.min(site.jumps + u32::from(jumped));
                fetched.is_some_and(|register| site.result.add(frame[register.index()].tag()))
            });
        }
    }

    /// Notes that a guard failed, in code that was compiled from this version of the profile. If
    /// nothing new has been seen here since, then the cases themselves do not explain it.
    pub(super) fn guard_failed(&mut self, at: u32, version: u32) {
        self.update(at, |site| {
            site.version <= version && !std::mem::replace(&mut site.is_irregular, true)
        });
    }
}

#[derive(Clone, Copy)]
pub(super) enum Depth {
    Tag,
    Fields,
    Shape,
}

/// The operands that decide what an instruction does.
pub(super) fn inspected(code: &Code, instruction: I) -> [Option<(Reg, Depth)>; 3] {
    let (tag, shape) = (|it| Some((it, Depth::Tag)), |it| Some((it, Depth::Shape)));
    match instruction {
        I::Unary { operand: only, .. }
        | I::AddInt { left: only, .. }
        | I::SubtractInt { left: only, .. }
        | I::MultiplyInt { left: only, .. }
        | I::RemainderInt { left: only, .. }
        | I::JumpIf { condition: only, .. }
        | I::CallValue { callee: only, .. }
        | I::JumpIfLessInt { left: only, .. }
        | I::JumpIfAtMostInt { left: only, .. }
        | I::JumpIfMoreInt { left: only, .. }
        | I::JumpIfAtLeastInt { left: only, .. }
        | I::JumpIfEqualInt { left: only, .. }
        | I::JumpIfUnequalInt { left: only, .. } => [tag(only), None, None],
        I::GetSlot { object, .. } | I::SetSlot { object, .. } => {
            [Some((object, Depth::Fields)), None, None]
        }
        I::Overwrite { target, source } => [shape(target), shape(source), None],
        I::CallIntrinsic {
            intrinsic: Intrinsic::Min | Intrinsic::Max, arguments, shape, ..
        } if code.shapes[shape].count == 2 && code.shapes[shape].names.is_empty() => {
            [tag(arguments), tag(arguments.plus(1)), None]
        }
        I::Load { reference: only, .. }
        | I::Store { reference: only, .. }
        | I::Cast { from: only, .. }
        | I::Unpack { source: only, .. }
        | I::GetField { object: only, .. }
        | I::SetField { object: only, .. }
        | I::ReferToField { object: only, .. }
        | I::CallMethod { arguments: only, .. }
        | I::CallIntrinsic1 { argument: only, .. } => [shape(only), None, None],
        I::CallIntrinsic { intrinsic: Intrinsic::Pop, arguments, shape: call, .. }
            if code.shapes[call].count == 1 && code.shapes[call].names.is_empty() =>
        {
            [shape(arguments), None, None]
        }
        I::GetIndexed { operands, .. }
        | I::SetIndexed { operands, .. }
        | I::ReferToIndexed { operands, .. } => [shape(operands.first), None, None],
        I::StartWalk { state } => [shape(state.0), tag(state.0.plus(1)), None],
        I::TryAppend { arguments, .. } => [shape(arguments.0), None, None],
        I::Binary { left, right, .. }
        | I::Subtract { left, right, .. }
        | I::Multiply { left, right, .. }
        | I::AddReal { left, right, .. }
        | I::SubtractReal { left, right, .. }
        | I::MultiplyReal { left, right, .. }
        | I::Divide { left, right, .. }
        | I::Quotient { left, right, .. }
        | I::Remainder { left, right, .. }
        | I::JumpIfLess { left, right, .. }
        | I::JumpIfAtMost { left, right, .. }
        | I::JumpIfLessReal { left, right, .. }
        | I::JumpIfAtMostReal { left, right, .. }
        | I::JumpIfEqual { left, right, .. }
        | I::JumpIfUnequal { left, right, .. } => [tag(left), tag(right), None],
        I::Add { left, right, .. }
        | I::Join { left, right, .. }
        | I::ReferToElement { array: left, index: right, .. }
        | I::GetItem { container: left, index: right, .. }
        | I::GetElement { container: left, index: right, .. }
        | I::SetItem { container: left, index: right, .. }
        | I::SetElement { container: left, index: right, .. }
        | I::Character { text: left, position: right, .. } => [shape(left), tag(right), None],
        I::GetElement2 { array, row, column, .. } | I::SetElement2 { array, row, column, .. } => {
            [shape(array.widen()), tag(row), tag(column)]
        }
        I::StartCount { state, .. } => [0, 1, 2].map(|position| tag(state.0.plus(position))),
        I::NextFollowingUp { counter, state, .. } => [tag(counter), tag(state.0.plus(1)), None],
        I::NextFollowing { counter, state, .. } => {
            [tag(counter), tag(state.0.plus(1)), tag(state.0.plus(2))]
        }
        I::NextCounting { state, .. } => [0, 1, 2].map(|position| tag(state.0.plus(position))),
        I::NextItem { state, .. } => [shape(state.0), None, None],
        _ => [None; 3],
    }
}

/// The register that is left holding a value whose tag the operands do not decide.
fn fetched(instruction: I) -> Option<Reg> {
    match instruction {
        I::Move { to, .. }
        | I::CheckSet { variable: to }
        | I::GetGlobal { to, .. }
        | I::Load { to, .. }
        | I::NextItem { item: to, .. }
        | I::GetItem { to, .. }
        | I::GetElement { to, .. }
        | I::GetElement2 { to, .. }
        | I::GetIndexed { to, .. }
        | I::GetField { to, .. }
        | I::GetSlot { to, .. } => Some(to),
        _ => None,
    }
}

/// An operand that makes much better code if it is always the same: a divisor, a power, a step or a callee.
fn steady(instruction: I) -> Option<Reg> {
    match instruction {
        I::Quotient { right, .. } | I::Remainder { right, .. } => Some(right),
        I::CallValue { callee, .. } => Some(callee),
        I::Binary { how, right, .. }
            if matches!(how.op, BinaryOp::Power | BinaryOp::PowerInKind) =>
        {
            Some(right)
        }
        I::StartCount { state, .. }
        | I::NextFollowing { state, .. }
        | I::NextCounting { state, .. } => Some(state.0.plus(2)),
        _ => None,
    }
}
