//! The register VM.
//!
//! Frames are windows into one stack of values, whose bottom holds the globals, so calls never
//! recurse in Rust and a run can pause anywhere. The [`fast`] loop runs instructions until it meets
//! one that is not in its usual case. [`general`] runs that one, in safe code, and the loop goes on.

mod aliases;
#[cfg(debug_assertions)]
mod assertions;
mod cache;
mod calls;
mod counting;
mod cursor;
mod debug;
mod fast;
mod general;
mod members;
mod observe;
mod references;
mod report;
mod shortcuts;
#[cfg(feature = "native")]
mod tiering;

use pseudo_analysis::OperandIntervals;
use pseudo_ir::Program;
use pseudo_source::{Code, Sources};

use crate::bytecode::{Position, Reg, Window};
use crate::compile::{self, Mode, Probes};
use crate::env::{Env, Journal};
use crate::fault::{Failure, Fault, Outcome};
use crate::heap::Heap;
use crate::image::{Image, Map, RoutineId, RoutineKind, Set};
use crate::meter::{self, Meter};
use crate::value::Value;
use crate::{Event, Frame, Host, Limits, Pause, Variable, library};

/// The most calls in progress that a host is shown.
const INSPECTED_FRAMES: usize = 16;

/// Runs one program, or one interactive session.
pub struct Machine {
    limits: Limits,
    mode: Mode,
    probes: Probes,
    vm: Option<Box<Vm>>,
}

impl Machine {
    pub fn new(limits: Limits, mode: Mode) -> Machine {
        Machine { limits, mode, probes: Probes::default(), vm: None }
    }

    /// Has observed code that is loaded from now on report these too.
    pub fn probing(self, probes: Probes) -> Machine {
        Machine { probes, ..self }
    }

    /// Compiles a valid program, ready to run its top-level statements that start at `from` or later.
    /// Loading a longer version of the same text keeps the globals, and resets the limits.
    pub fn load(&mut self, program: &Program, sources: &Sources, from: u32) {
        let vm = self.vm.get_or_insert_with(|| Box::new(Vm::new(program, sources, self.limits)));
        vm.load(program, sources, from, self.mode, &self.probes);
    }

    /// Says how to prove things of the program that was last loaded. Nothing is proved until some of
    /// it is compiled to native code.
    #[cfg_attr(not(feature = "native"), expect(unused_variables))]
    pub fn prove_with(&mut self, prove: impl FnOnce() -> OperandIntervals + 'static) {
        #[cfg(feature = "native")]
        if let Some(vm) = &mut self.vm {
            vm.tier.prove = Some(Box::new(prove));
        }
    }

    /// Runs until the next pause. After the end, it returns `Finished` again.
    pub fn resume(&mut self, host: &mut dyn Host) -> Pause {
        match &mut self.vm {
            Some(vm) if !vm.has_ended => vm.resume(host),
            _ => Pause::Finished,
        }
    }

    /// The globals that have a value, in order of declaration.
    pub fn globals(&self) -> Vec<Variable> {
        self.vm
            .as_ref()
            .map_or(Vec::new(), |vm| vm.variables(&vm.image.routines[vm.main].variables, 0))
    }

    /// The same for a session, in which each program that is loaded has only some of the globals.
    pub fn globals_of_every_load(&self) -> Vec<Variable> {
        let Some(vm) = &self.vm else { return Vec::new() };
        let mains = vm.image.routines.values().filter(|it| it.kind == RoutineKind::Main);
        let latest: Map<_, _> = mains.flat_map(|main| main.variables.iter().cloned()).collect();
        vm.variables(&Vec::from_iter(latest), 0)
    }

    /// Replaces the text from which diagnostics quote.
    pub fn replace_sources(&mut self, sources: &Sources) {
        self.vm.iter_mut().for_each(|vm| vm.sources = sources.clone());
    }

    /// The innermost calls in progress, up to `most` of them, and then the main program.
    pub fn frames(&self, most: usize) -> Vec<Frame> {
        self.vm.as_ref().map_or(Vec::new(), |vm| vm.shown_frames(most))
    }

    /// The loop iterations and calls since the last load.
    pub fn steps(&self) -> u64 {
        self.vm.as_ref().map_or(0, |vm| vm.meter.steps())
    }

    /// How many of those were taken in native code.
    pub fn native_steps(&self) -> u64 {
        match &self.vm {
            #[cfg(feature = "native")]
            Some(vm) => vm.tier.steps,
            _ => 0,
        }
    }

    pub fn disassemble(&self) -> String {
        self.vm.as_ref().map_or(String::new(), |vm| vm.image.to_string())
    }
}

struct Vm {
    image: Image,
    sources: Sources,
    main: RoutineId,
    heap: Heap,
    /// It always covers every frame in progress. What lies past them is dead, but valid.
    stack: Vec<Value>,
    callers: Vec<Position>,
    at: Position,
    caches: cache::Caches,
    #[cfg(feature = "native")]
    tier: crate::native::Tier,
    meter: Meter,
    state: library::State,
    /// The operations that are waiting for calls, innermost last.
    callbacks: Vec<calls::Callbacks>,
    /// That of the running instruction.
    journal: Journal,
    /// The instructions that have logged their warning.
    warned: Set<u32>,
    referents: observe::Referents,
    debugging: debug::Debugging,
    /// The last store under its other names, which are reported before the run goes on.
    alias_events: std::vec::IntoIter<Event>,
    /// If so, what is running is the instruction before the present one.
    paused_after_event: bool,
    has_ended: bool,
}

/// What follows an instruction.
enum Flow {
    Next,
    /// The position has been set.
    Moved,
    /// The position has been set, to an operation whose calls have all been answered.
    Answered,
    Event(Event),
    Halt,
}

impl Vm {
    fn new(program: &Program, sources: &Sources, limits: Limits) -> Vm {
        Vm {
            image: Image::new(program.conventions),
            sources: sources.clone(),
            main: RoutineId::new(0),
            heap: Heap::new(limits.memory),
            stack: Vec::new(),
            callers: Vec::new(),
            at: Position::default(),
            caches: cache::Caches::default(),
            #[cfg(feature = "native")]
            tier: Default::default(),
            meter: Meter::new(limits),
            state: library::State::default(),
            callbacks: Vec::new(),
            journal: Journal::default(),
            warned: Set::default(),
            referents: observe::Referents::default(),
            debugging: debug::Debugging::default(),
            alias_events: Default::default(),
            paused_after_event: false,
            has_ended: true,
        }
    }

    fn load(
        &mut self,
        program: &Program,
        sources: &Sources,
        from: u32,
        mode: Mode,
        probes: &Probes,
    ) {
        self.stack.truncate(self.image.globals.len());
        self.main =
            compile::load(&mut self.image, &mut self.heap, program, sources, from, mode, probes);
        let entry = self.image.routines[self.main].entry;
        self.stack.resize(entry.frame_size as usize, Value::Unset);
        self.at = Position { instruction: entry.start, base: 0 };
        self.sources = sources.clone();
        self.callers.clear();
        self.callbacks.clear();
        self.journal = Journal::default();
        self.caches = cache::Caches::default();
        self.meter = Meter::new(self.meter.limits);
        self.debugging.is_on = mode == Mode::Debugged;
        #[cfg(feature = "native")]
        if matches!(mode, Mode::Plain | Mode::Unchecked) {
            self.tier = crate::native::Tier::new(self.meter.limits.engine);
        }
        self.has_ended = false;
    }

    fn resume(&mut self, host: &mut dyn Host) -> Pause {
        if let Some(echo) = self.alias_events.next() {
            return Pause::Event(echo);
        }
        self.paused_after_event = false;
        self.meter.start_clock(host);
        let mut result = self.run(host);
        self.meter.stop_clock(host);
        match &result {
            Ok(Some(_)) => self.paused_after_event = true,
            Err(fault) if matches!(**fault, Fault::NeedsInput) => {}
            _ => {
                self.has_ended = true;
                result = result.and(self.state.end_run().map(|()| None));
            }
        }
        match result.map_err(|fault| *fault) {
            Ok(Some(event)) => Pause::Event(event),
            Ok(None) => Pause::Finished,
            Err(Fault::NeedsInput) => Pause::NeedsInput,
            Err(Fault::OutputClosed) => Pause::OutputClosed,
            Err(Fault::Failure(failure)) => Pause::Failed(self.diagnostic(failure).into()),
            Err(Fault::NeedsMemory | Fault::NeedsCalls(_)) => {
                Pause::Failed(self.diagnostic(self.out_of_memory()).into())
            }
        }
    }

    /// Runs to the end, to an event, or to a fault that the VM cannot deal with itself.
    fn run(&mut self, host: &mut dyn Host) -> Outcome<Option<Event>> {
        loop {
            let flow = self.advance(host)?;
            if !matches!(flow, Flow::Answered) {
                self.journal.truncate(0);
            }
            match flow {
                Flow::Next => self.at.instruction += 1,
                Flow::Moved | Flow::Answered => {}
                Flow::Event(event) => {
                    self.at.instruction += 1;
                    return Ok(Some(event));
                }
                Flow::Halt => return Ok(None),
            }
        }
    }

    /// Runs what is in its usual case, and then one instruction that is not.
    #[inline(always)]
    fn advance(&mut self, host: &mut dyn Host) -> Outcome<Flow> {
        if self.journal.is_empty() {
            #[cfg(feature = "native")]
            if self.tier.is_awake(self.meter.steps()) {
                return self.advance_in_tiers(host);
            }
            self.run_fast::<false>(None);
        }
        self.run_general(host)
    }

    /// Runs an instruction that the fast loop has stopped at.
    #[inline]
    fn run_general(&mut self, host: &mut dyn Host) -> Outcome<Flow> {
        if self.heap.wants_collection() {
            self.collect(host)?;
        }
        self.execute(host).or_else(|fault| self.meet_need(fault, host))
    }

    #[cold]
    fn meet_need(&mut self, mut fault: Box<Fault>, host: &mut dyn Host) -> Outcome<Flow> {
        if matches!(*fault, Fault::NeedsMemory) {
            self.collect(host)?;
            match self.execute(host) {
                Ok(flow) => return Ok(flow),
                Err(again) => fault = again,
            }
        }
        match *fault {
            Fault::NeedsCalls(calls) => self.start_callbacks(calls),
            _ => Err(fault),
        }
    }

    fn collect(&mut self, host: &mut dyn Host) -> Outcome<()> {
        // Collecting takes time, and a program near its limit may do little else.
        self.meter.poll(host)?;
        let top = self.top();
        self.stack[top..].fill(Value::Unset);
        #[cfg(feature = "native")]
        self.tier.clear_dead_registers(&self.image, &mut self.stack, &self.callers, self.at);
        let waiting = self.callbacks.iter().flat_map(calls::Callbacks::values);
        let waiting: Vec<Value> = waiting.chain(self.journal.values()).collect();
        let outside = size_of_val(&self.stack[..])
            + size_of_val(&self.callers[..])
            + size_of_val(&waiting[..])
            + self.state.owned_bytes()
            + self.callbacks.iter().map(calls::Callbacks::owned_bytes).sum::<usize>();
        let roots = self.stack[..top].iter().copied().chain(waiting).chain(self.image.roots());
        let fits = self.heap.collect(roots, outside);
        self.debugging.blanks.forget_freed(&self.heap);
        if fits { Ok(()) } else { Err(Fault::NeedsMemory.into()) }
    }

    fn out_of_memory(&self) -> Failure {
        let message = format!(
            "The program reached its memory limit of {}",
            meter::size(self.heap.limit() as u64)
        );
        Failure::new(Code::MemoryLimit, message)
            .help("Look for a size that is far too large, or something that grows without end.")
    }

    /// Where the running frame ends. What its callers hold past that is dead.
    fn top(&self) -> usize {
        self.at.base as usize
            + self.image.routine_at(self.at.instruction as usize).entry.frame_size as usize
    }

    fn index_of(&self, register: Reg) -> usize {
        self.at.base as usize + register.index()
    }

    fn get(&self, register: Reg) -> Value {
        self.stack[self.index_of(register)]
    }

    fn set(&mut self, register: Reg, value: Value) -> Outcome<Flow> {
        let index = self.index_of(register);
        self.stack[index] = value;
        Ok(Flow::Next)
    }

    /// What an operation may use, and the running frame's registers.
    fn env<'a>(&'a mut self, host: &'a mut dyn Host) -> (Env<'a>, Registers<'a>) {
        let Vm { heap, image, meter, state, journal, stack, at, .. } = self;
        journal.rewind();
        let env = Env { heap, image, conventions: image.conventions, meter, host, state, journal };
        (env, Registers(&stack[at.base as usize..]))
    }

    /// Counts a loop iteration or a call.
    fn step(&mut self, host: &mut dyn Host) -> Outcome<()> {
        if self.meter.fuel == 0 {
            self.meter.refuel(host)?;
            if host.wants_to_inspect() {
                host.inspect(&self.shown_frames(INSPECTED_FRAMES));
            }
        }
        self.meter.fuel -= 1;
        Ok(())
    }
}

#[derive(Clone, Copy)]
struct Registers<'a>(&'a [Value]);

impl<'a> Registers<'a> {
    fn get(self, register: Reg) -> Value {
        self.0[register.index()]
    }

    fn window(self, window: Window) -> &'a [Value] {
        &self.0[window.first.index()..][..window.count as usize]
    }
}
