//! Facts about a routine's bytecode: its loops, and which registers are live where.

use std::ops::Range;
use std::rc::Rc;

use super::accesses::{Accesses, jump_target};
use crate::bytecode::{Instruction, Storage};
use crate::image::{Image, Map, RoutineKind, Set};
use crate::value::Value;

/// A bit for each of a frame's first registers. The rest count as always live.
type Bits = u128;

pub(super) struct Flow {
    pub(super) code: Range<u32>,
    pub(super) frame_size: u32,
    pub(super) is_main: bool,
    /// The registers below this are variables that people may be shown.
    pub(super) variables: u32,
    /// Each runs from its header to its last jump back. They are in order of their headers.
    pub(super) loops: Vec<Range<u32>>,
    /// The registers to which it makes a reference.
    pub(super) referenced: Set<u32>,
    /// The register of the lowest bit. Those below it are the globals.
    first: u32,
    /// Before each instruction.
    live: Vec<Bits>,
}

impl Flow {
    fn new(image: &Image, at: u32) -> Flow {
        let routine = image.routine_at(at as usize);
        let (code, is_main) = (routine.entry.start..routine.end, routine.kind == RoutineKind::Main);
        let (mut ends, mut referenced) = (Map::<u32, u32>::default(), Set::default());
        for at in code.clone() {
            let instruction = image.code.instructions[at as usize];
            if let Some(header) = jump_target(instruction, at).filter(|&target| target <= at) {
                ends.insert(header, at + 1);
            }
            if let Instruction::ReferToRegister { variable, .. } = instruction {
                referenced.insert(variable.index() as u32);
            }
        }
        ends.sort_keys();
        let variables = routine.variables.iter().map(|(_, storage)| match storage {
            Storage::Register(register) | Storage::Behind(register) => register.index() as u32 + 1,
            Storage::Global(_) => 0,
        });
        let mut flow = Flow {
            live: vec![0; code.len()],
            code,
            frame_size: routine.entry.frame_size,
            is_main,
            variables: variables.max().unwrap_or(0),
            loops: ends.into_iter().map(|(header, end)| header..end).collect(),
            referenced,
            first: if is_main { image.globals.len() as u32 } else { 0 },
        };
        while flow.propagate_liveness(image) {}
        flow
    }

    /// One pass backwards. It returns whether a loop's header changed, so that another is needed.
    fn propagate_liveness(&mut self, image: &Image) -> bool {
        let mut has_changed = false;
        for at in self.code.clone().rev() {
            let instruction = image.code.instructions[at as usize];
            let unknown = if instruction.is_final() { 0 } else { Bits::MAX };
            let live = Accesses::of(image, instruction).map_or(unknown, |accesses| {
                let next = if instruction.is_final() { 0 } else { self.live_at(at + 1) };
                let jump = jump_target(instruction, at).map_or(0, |target| self.live_at(target));
                let after = next | jump & !self.bits(&accesses.writes_on_jump);
                let read = accesses.reads.iter().chain(&accesses.updates);
                read.fold(after & !self.bits(&accesses.writes), |live, it| live | self.bits(it))
            });
            let old = std::mem::replace(&mut self.live[(at - self.code.start) as usize], live);
            has_changed |= old != live && self.is_header(at);
        }
        has_changed
    }

    fn bits(&self, registers: &Range<usize>) -> Bits {
        let from = |register: usize| {
            let bit = register.saturating_sub(self.first as usize).min(Bits::BITS as usize);
            Bits::MAX.checked_shl(bit as u32).unwrap_or(0)
        };
        from(registers.start) & !from(registers.end)
    }

    fn live_at(&self, at: u32) -> Bits {
        self.live[(at - self.code.start) as usize]
    }

    /// Whether what the register holds before this instruction may yet be read.
    pub(super) fn is_live(&self, register: u32, at: u32) -> bool {
        let bit = register.checked_sub(self.first).filter(|&bit| bit < Bits::BITS);
        register < self.frame_size
            && (bit.is_none_or(|bit| self.live_at(at) >> bit & 1 == 1)
                || self.referenced.contains(&register))
    }

    /// The registers that may be dead somewhere.
    pub(super) fn tracked(&self) -> Range<u32> {
        self.first..self.frame_size.min(self.first + Bits::BITS)
    }

    pub(super) fn is_header(&self, at: u32) -> bool {
        self.loops.binary_search_by_key(&at, |it| it.start).is_ok()
    }

    /// The loops that hold an instruction, from the outermost in.
    pub(super) fn loops_around(&self, at: u32) -> impl DoubleEndedIterator<Item = &Range<u32>> {
        let begun = self.loops.partition_point(|it| it.start <= at);
        self.loops[..begun].iter().filter(move |it| at < it.end)
    }
}

/// The facts about each routine, found when they are first wanted.
#[derive(Default)]
pub(super) struct Flows {
    by_start: Map<u32, Rc<Flow>>,
    referenced_globals: Option<Set<u32>>,
}

impl Flows {
    /// Those of the routine that holds this instruction.
    pub(super) fn at(&mut self, image: &Image, at: u32) -> Rc<Flow> {
        let start = image.routine_at(at as usize).entry.start;
        Rc::clone(self.by_start.entry(start).or_insert_with(|| Rc::new(Flow::new(image, at))))
    }

    /// Whether any code makes a reference to this global.
    pub(super) fn is_referenced(&mut self, image: &Image, global: u32) -> bool {
        let find = || {
            let constants = image.code.constants.values().filter_map(|constant| match constant {
                Value::Register(global) => Some(*global),
                _ => None,
            });
            let mains = image.routines.values().filter(|routine| routine.kind == RoutineKind::Main);
            let code = mains.flat_map(|main| {
                &image.code.instructions[main.entry.start as usize..main.end as usize]
            });
            let registers = code.filter_map(|instruction| match instruction {
                Instruction::ReferToRegister { variable, .. } => Some(variable.index() as u32),
                _ => None,
            });
            constants.chain(registers).collect()
        };
        self.referenced_globals.get_or_insert_with(find).contains(&global)
    }
}
