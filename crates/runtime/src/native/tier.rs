//! Decides what to watch, what to compile, and when to compile it again.
//!
//! The fast loop counts nothing. Now and then, when its fuel has run out, the VM watches for a
//! while: it runs one instruction at a time, and each adds to the profile and to the heat of its
//! unit. A unit is a routine, or an outermost loop of the main program. It is compiled once its heat
//! is in proportion to its size. The VM also watches after an exit that it may learn from, so a unit
//! that keeps exiting heats up again.

use std::ops::Range;

use pseudo_analysis::OperandIntervals;
use pseudo_ir::ClassId;

use super::backend::Backend;
use super::exit::{Exit, Reason, Slot};
use super::flow::Flows;
use super::machine::{Address, Entrance, Mark};
use super::profile::Profile;
use super::shape::Shape;
use super::translate::{Known, Request, translate};
use crate::Engine;
use crate::bytecode::{Instruction, Position};
use crate::heap::Heap;
use crate::image::{Image, Map, Symbol};
use crate::value::Value;

/// A run that is shorter than this is never watched.
const STEPS_BETWEEN_WATCHES: u64 = 1 << 15;
/// A watch is a fixed share of the steps, so heat is in proportion to the time spent in the VM.
const STEPS_WATCHED: u64 = 512;
/// Watching is slow, so while it meets only what has been compiled, each pause is twice the last.
const MOST_DOUBLINGS: u32 = 4;
/// In instructions.
const WATCH_AFTER_EXIT: u32 = 1_000;

/// The heat that a unit needs is this for each instruction that has been seen to run. It doubles
/// each time that the unit is compiled.
const HEAT_PER_INSTRUCTION: u64 = 100;
/// What compiling costs however small the unit, in instructions.
const LEAST_SIZE: u64 = 40;
const HEAT_PER_EXIT: u64 = 20;

/// Under [`Engine::Native`], how often a unit is compiled without waiting for it to be hot.
const EAGER_COMPILATIONS: u32 = 4;

/// Entering native code from the VM costs about as much as running so many instructions.
const LEAST_WORTH_ENTERING: usize = 12;

/// An entrance is closed once this many runs from it, and most of them, have been futile.
const MOST_FUTILE_RUNS: u64 = 2_000;

/// Proving things of the whole program must wait for so many steps for each of its instructions.
const STEPS_BEFORE_PROOF: u64 = 20;

#[derive(Default)]
pub(crate) struct Tier {
    /// `None` for code that is traced.
    engine: Option<Engine>,
    /// The count of steps at which the next watch begins. `None` if there will be no more.
    next_watch: Option<u64>,
    /// The count of steps at which the present one ends.
    watch_ends: u64,
    /// Of the pause between watches.
    doublings: u32,
    /// Whether the last watch met a unit that might be compiled. `None` if it met no unit.
    has_met_stale: Option<bool>,
    /// The instructions that are still to be watched, after an exit.
    watch: u32,
    profile: Profile,
    flows: Flows,
    known: Known,
    /// By their first instructions.
    units: Map<u32, Unit>,
    /// The position in `units` of the last one that was looked up.
    recent: usize,
    entrances: Map<u32, (Entrance, Runs)>,
    /// How to fill in `proved`, until that has been done.
    pub(crate) prove: Option<Box<dyn FnOnce() -> OperandIntervals>>,
    proved: OperandIntervals,
    exits: Vec<Exit>,
    backend: Option<Box<Backend>>,
    /// Whether the code calls a method that has since been hidden, or makes objects that are now larger.
    is_outdated: bool,
    /// The bytecode with `Halt` at each entrance, so that the fast loop stops there.
    pub(crate) patched: Vec<Instruction>,
    pub(crate) trail: Vec<Mark>,
    /// The steps that have been taken in native code.
    pub(crate) steps: u64,
}

#[derive(Default)]
struct Unit {
    code: Range<u32>,
    heat: u64,
    /// How many of its instructions have been seen to run.
    size: u64,
    compilations: u32,
    /// That of the profile, when it was last compiled.
    version: u32,
    /// Whether it would now be compiled differently.
    is_stale: bool,
}

/// Those from one entrance.
#[derive(Default)]
struct Runs {
    all: u64,
    /// Those that exited before they had gone round a loop.
    futile: u64,
}

/// The last exit from native code.
pub(crate) struct Exited {
    pub(crate) reason: Reason,
    /// The position, unless the reason says that the VM has set it.
    pub(crate) at: Position,
    unit: u32,
}

impl Tier {
    pub(crate) fn new(engine: Engine) -> Tier {
        let next_watch = match engine {
            Engine::Auto => Some(STEPS_BETWEEN_WATCHES),
            Engine::Vm => None,
            Engine::Native => Some(0),
        };
        Tier { engine: Some(engine), next_watch, ..Tier::default() }
    }

    /// Whether the run has gone on long enough for the tier to take part.
    #[inline]
    pub(crate) fn is_awake(&self, steps: u64) -> bool {
        self.next_watch.is_some_and(|next| steps >= next.min(STEPS_BETWEEN_WATCHES))
    }

    pub(crate) fn is_eager(&self) -> bool {
        self.engine == Some(Engine::Native)
    }

    /// Whether the next instruction is to be watched.
    #[inline]
    pub(crate) fn is_watching(&mut self, steps: u64) -> bool {
        if self.next_watch.is_some_and(|next| steps >= next) {
            let was_idle = self.has_met_stale.take() == Some(false);
            self.doublings = if was_idle { MOST_DOUBLINGS.min(self.doublings + 1) } else { 0 };
            let pause = if self.is_eager() { 0 } else { STEPS_BETWEEN_WATCHES << self.doublings };
            self.next_watch = Some(steps + pause);
            self.watch_ends = steps + STEPS_WATCHED;
        }
        self.watch > 0 || steps < self.watch_ends
    }

    /// The unit that holds an instruction. The main program outside its loops is not worth one.
    fn unit_at(&mut self, image: &Image, at: u32) -> Option<&mut Unit> {
        if !self.units.get_index(self.recent).is_some_and(|(_, unit)| unit.code.contains(&at)) {
            let flow = self.flows.at(image, at);
            let code = match flow.is_main && !self.is_eager() {
                true => flow.loops_around(at).next()?.clone(),
                // The first routine, through which operations call back, is the VM's own.
                false => Some(flow.code.clone()).filter(|code| code.start > 0)?,
            };
            let entry = self.units.entry(code.start);
            self.recent = entry.index();
            entry.or_insert_with(|| Unit { code, is_stale: true, ..Unit::default() });
        }
        Some(&mut self.units[self.recent])
    }

    /// Watches an instruction that is about to run.
    pub(crate) fn before(&mut self, image: &Image, heap: &Heap, stack: &[Value], at: Position) {
        self.watch = self.watch.saturating_sub(1);
        let (index, version) = (at.instruction, self.profile.version);
        let Some(unit) = self.unit_at(image, index) else { return };
        let is_counted = unit.compilations == 0;
        let is_new = self.profile.site(index).is_none();
        self.profile.before(index, &image.code, heap, &stack[at.base as usize..], is_counted);
        let unit = &mut self.units[self.recent];
        unit.heat += 1;
        unit.size += u64::from(is_new);
        unit.is_stale |= self.profile.version != version;
        self.has_met_stale = self.has_met_stale.max(Some(unit.is_stale));
    }

    /// Watches what an instruction has done, given the position that it has led to.
    pub(crate) fn after(&mut self, image: &Image, stack: &[Value], at: Position, next: Position) {
        let index = at.instruction;
        if self.profile.site(index).is_some() && next.base == at.base {
            let frame = &stack[at.base as usize..];
            self.profile.after(index, &image.code, frame, next.instruction != index + 1);
        }
    }

    /// Compiles the unit that holds this instruction, if its time has come.
    pub(crate) fn consider(&mut self, image: &Image, at: u32) {
        let is_at_entrance = self.is_eager() && {
            let flow = self.flows.at(image, at);
            at == flow.code.start || flow.is_header(at)
        };
        let Some(unit) = self.unit_at(image, at) else { return };
        let needed = (HEAT_PER_INSTRUCTION * (LEAST_SIZE + unit.size)) << unit.compilations.min(20);
        let is_due =
            unit.heat >= needed || is_at_entrance && unit.compilations < EAGER_COMPILATIONS;
        if unit.is_stale && is_due && self.compile(image).is_none() {
            self.discard_code();
            (self.next_watch, self.watch_ends, self.watch) = (None, 0, 0);
        }
    }

    /// Compiles the unit that was last looked up. `None` means that this machine cannot.
    #[cold]
    fn compile(&mut self, image: &Image) -> Option<()> {
        let is_eager = self.is_eager();
        if self.backend.is_none() {
            self.backend = Some(Box::new(Backend::new()?));
            self.patched = image.code.instructions.clone();
        }
        let is_paid_for = self.watch_ends / STEPS_BEFORE_PROOF >= self.patched.len() as u64;
        if let Some(prove) = self.prove.take_if(|_| is_paid_for || is_eager) {
            self.proved = prove();
        }
        let (backend, unit) = (self.backend.as_mut()?, &mut self.units[self.recent]);
        (unit.heat, unit.is_stale, unit.version) = (0, false, self.profile.version);
        unit.compilations += 1;
        let request = Request {
            image,
            profile: &self.profile,
            proved: &self.proved,
            code: unit.code.clone(),
            is_eager,
            first_exit: self.exits.len(),
            convention: backend.convention(),
            vectors: backend.vectors,
        };
        let (function, mut translation) = translate(&request, &mut self.flows, &mut self.known);
        let address = backend.compile(function)?;
        self.exits.append(&mut translation.exits);

        let (start, flow) = (unit.code.start, self.flows.at(image, unit.code.start));
        let is_worth_entering = is_eager
            || translation.makes_calls
            || !translation.loses_on(&unit.code)
                && (!translation.headers.is_empty() || translation.size >= LEAST_WORTH_ENTERING);
        let loops = flow.loops.iter().filter(|it| translation.headers.contains(&it.start));
        let loops = loops.filter(|it| is_eager || !translation.loses_on(it));
        let mut entrances: Vec<_> = loops.map(|it| (it.start, it.start)).collect();
        if start == flow.code.start {
            self.known.address_of(start).set(Some(address));
            entrances.extend(is_worth_entering.then_some((start, 0)));
        }
        for (at, header) in entrances {
            self.entrances.insert(at, (Entrance { address, header }, Runs::default()));
            self.patched[at as usize] = Instruction::Halt {};
        }
        Some(())
    }

    #[inline]
    pub(crate) fn is_entrance(&self, at: u32) -> bool {
        matches!(self.patched.get(at as usize), Some(Instruction::Halt {}))
            && self.entrances.contains_key(&at)
    }

    /// The way into native code at this instruction, and how deep its calls may nest.
    #[inline]
    pub(crate) fn entrance(&mut self, at: u32) -> Option<(Entrance, usize)> {
        if self.is_outdated {
            self.discard_code();
        }
        self.patched.get(at as usize).filter(|it| matches!(it, Instruction::Halt {}))?;
        let (entrance, runs) = self.entrances.get_mut(&at)?;
        runs.all += 1;
        Some((*entrance, self.backend.as_ref()?.most_depth))
    }

    /// Notes a run from this entrance that has exited after so many steps. Going in and out costs more
    /// than a short run gains, so code that keeps doing that is given back to the VM.
    pub(crate) fn note_exit(&mut self, image: &Image, entrance: u32, steps: u64) {
        if steps < 2
            && !self.is_eager()
            && let Some((_, runs)) = self.entrances.get_mut(&entrance)
        {
            runs.futile += 1;
            if runs.futile >= MOST_FUTILE_RUNS.max(runs.all / 2) {
                self.patched[entrance as usize] = image.code.instructions[entrance as usize];
            }
        }
    }

    /// The native code of the routine that starts here. If there is none, the call will be watched.
    pub(crate) fn routine(&mut self, start: u32) -> Option<Address> {
        let address = self.known.addresses.get(&start).and_then(|cell| cell.get());
        if address.is_none() {
            self.watch = self.watch.max(WATCH_AFTER_EXIT);
        }
        address
    }

    /// Adds the calls that native code had in progress to the VM's, before those from `first` on.
    /// `None` if there was no exit, for the routine has returned.
    pub(crate) fn unwind(&self, callers: &mut Vec<Position>, first: usize) -> Option<Exited> {
        let (already, mut last) = (callers.len(), None);
        for mark in self.trail.iter().rev() {
            let (exit, base) = (&self.exits[mark.exit], (mark.frame / size_of::<Value>()) as u32);
            let place = |at: &Position| Position { base: base + at.base, ..*at };
            callers.extend(exit.callers.iter().map(place));
            callers.extend((exit.reason == Reason::Unwinding).then(|| place(&exit.at)));
            last = Some(Exited { reason: exit.reason, at: place(&exit.at), unit: exit.unit });
        }
        callers[first..].rotate_left(already - first);
        last
    }

    /// Learns what it can from an exit, before the VM goes on from there.
    pub(crate) fn learn(&mut self, image: &Image, heap: &Heap, stack: &[Value], exited: &Exited) {
        if matches!(exited.reason, Reason::Ordinary | Reason::Interpreted) {
            return;
        }
        self.watch = self.watch.max(WATCH_AFTER_EXIT);
        let Some(mark) = self.trail.first().filter(|_| exited.reason != Reason::Callee) else {
            return;
        };
        if let Some(assumed) = &self.exits[mark.exit].assumed {
            let local = |index: u32| stack[mark.frame / size_of::<Value>() + index as usize];
            for &(slot, shape, range) in &assumed.slots {
                let value = match slot {
                    Slot::Global(index) => stack[index as usize],
                    Slot::Local(index) => local(index),
                    Slot::Behind(index) => match local(index) {
                        Value::Register(to) => stack.get(to as usize).copied().unwrap_or_default(),
                        _ => Value::Unset,
                    },
                };
                if !Shape::of(heap, value).implies(shape) {
                    self.known.unstable.insert((assumed.header, slot));
                } else if matches!(value, Value::Int(it) if it < range.low || it > range.high) {
                    self.known.unbounded.insert((assumed.header, slot));
                }
            }
        }
        if let Some(unit) = self.unit_at(image, exited.unit) {
            unit.heat += HEAT_PER_EXIT;
            unit.is_stale = true;
        }
    }

    /// Learns from an exit once the VM has run, and watched, the instruction that it stopped at.
    pub(crate) fn review(&mut self, image: &Image, exited: &Exited) {
        if exited.reason == Reason::Guard {
            self.profile.guard_failed(exited.at.instruction, self.units[&exited.unit].version);
        }
        if !matches!(exited.reason, Reason::Ordinary | Reason::Callee) && !self.is_eager() {
            self.consider(image, exited.unit);
        }
    }

    /// Notes a new field or static, which hides any method of its name.
    pub(crate) fn forget_method(&mut self, name: Symbol) {
        self.is_outdated |= self.known.methods.contains(&name);
    }

    /// Notes that new instances of a class are to be larger.
    pub(crate) fn forget_class(&mut self, class: ClassId) {
        self.is_outdated |= self.known.made.contains(&class);
    }

    /// If so, native code must exit at once.
    pub(crate) fn is_outdated(&self) -> bool {
        self.is_outdated
    }

    #[cold]
    fn discard_code(&mut self) {
        (self.backend, self.known, self.is_outdated) = (None, Known::default(), false);
        self.entrances.clear();
        self.patched.clear();
        self.exits.clear();
        self.units.values_mut().for_each(|unit| unit.is_stale = true);
    }

    /// Native code does not write what will never be read. Clearing such registers before a
    /// collection, under every engine, makes all engines free the same objects.
    pub(crate) fn clear_dead_registers(
        &mut self,
        image: &Image,
        stack: &mut [Value],
        callers: &[Position],
        at: Position,
    ) {
        if self.engine.is_none() {
            return;
        }
        let (mut flow, mut top) = (self.flows.at(image, at.instruction), u32::MAX);
        for at in [at].iter().chain(callers.iter().rev()) {
            if !flow.code.contains(&at.instruction) {
                flow = self.flows.at(image, at.instruction);
            }
            // The routine through which operations call back has one register, for an answer.
            let registers = flow.tracked().filter(|_| flow.code.start > 0);
            for register in registers.take_while(|register| at.base + register < top) {
                let value = &mut stack[(at.base + register) as usize];
                let is_number = matches!(value, Value::Int(_) | Value::Real(_) | Value::Bool(_));
                if !is_number && !flow.is_live(register, at.instruction) {
                    *value = Value::Unset;
                }
            }
            top = at.base;
        }
    }
}
