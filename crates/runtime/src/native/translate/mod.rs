//! From bytecode to Cranelift's IR, for the cases that the profile has seen.
//!
//! One walk in order of address tracks what is known of each register ([`state`]). An instruction
//! becomes a chain of cases, each behind guards on its operands. With `n` and `step` known to be
//! integers and the array seen to be one of integers from 1, `a[n] ← a[n] + step` becomes:
//!
//! ```text
//! offset = n - 1;  exit unless offset < a.length;  x = a.elements[offset]
//! sum = x + step;  exit if it overflowed
//! exit unless offset < a.length;  a.elements[offset] = sum
//! ```
//!
//! A case with no code of its own calls the VM's code for the instruction, and goes on. Every guard
//! comes before the instruction's first effect, so an exit has only to store what is still pending.

mod arrays;
mod calls;
mod conditions;
mod containers;
mod counts;
mod dispatch;
mod emit;
mod exits;
mod fields;
mod functions;
mod joins;
mod library;
mod numbers;
mod ranges;
mod records;
mod references;
mod state;
mod texts;
mod views;

use std::cell::Cell;
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, Block, Function, SigRef, Signature, UserFuncName, Value};
use cranelift_codegen::isa::CallConv;
use pseudo_analysis::OperandIntervals;
use pseudo_ir::ClassId;

use super::exit::{Exit, Slot};
use super::flow::{Flow, Flows};
use super::machine::{Address, VectorLayout};
use super::profile::{Profile, Site};
use crate::bytecode::Position;
use crate::image::{Image, Map, Set, Symbol};
use exits::Fallback;
use joins::{Edge, Loop};
use state::State;

/// What lies beyond this many instructions of a unit is left to the VM.
const MOST_INSTRUCTIONS: usize = 2_000;

pub(super) struct Request<'a> {
    pub(super) image: &'a Image,
    pub(super) profile: &'a Profile,
    pub(super) proved: &'a OperandIntervals,
    pub(super) code: Range<u32>,
    /// Whether to translate what has never been seen to run, too.
    pub(super) is_eager: bool,
    /// The number for its first exit.
    pub(super) first_exit: usize,
    pub(super) convention: CallConv,
    pub(super) vectors: VectorLayout,
}

/// What lasts from one translation to the next.
#[derive(Default)]
pub(super) struct Known {
    /// Each routine's present code, by its first instruction. Native calls read these cells.
    pub(super) addresses: Map<u32, Rc<Cell<Option<Address>>>>,
    /// The variables whose shapes a loop, named by its header, must not assume.
    pub(super) unstable: Set<(u32, Slot)>,
    /// Those whose ranges it must not.
    pub(super) unbounded: Set<(u32, Slot)>,
    /// The methods whose calls have been resolved.
    pub(super) methods: Set<Symbol>,
    /// The classes whose instances it makes.
    pub(super) made: Set<ClassId>,
}

impl Known {
    pub(super) fn address_of(&mut self, routine: u32) -> &Cell<Option<Address>> {
        self.addresses.entry(routine).or_default()
    }
}

pub(super) struct Translation {
    pub(super) exits: Vec<Exit>,
    /// The loops at whose headers it can be entered.
    pub(super) headers: Vec<u32>,
    /// The instructions that it covers.
    pub(super) size: usize,
    pub(super) makes_calls: bool,
    savings: Vec<(u32, i64)>,
}

impl Translation {
    /// Whether the VM would run this part of the unit faster, if it goes on as it was seen to.
    pub(super) fn loses_on(&self, code: &Range<u32>) -> bool {
        self.savings.iter().filter(|it| code.contains(&it.0)).map(|it| it.1).sum::<i64>() < 0
    }
}

pub(super) fn translate(
    request: &Request<'_>,
    flows: &mut Flows,
    known: &mut Known,
) -> (Function, Translation) {
    // The first pass finds what each loop needs, and the second has that ready at its header.
    let mut loops = Map::default();
    let first = pass(request, flows, known, &mut loops);
    if loops.is_empty() { first } else { pass(request, flows, known, &mut loops) }
}

fn pass(
    request: &Request<'_>,
    flows: &mut Flows,
    known: &mut Known,
    loops: &mut Map<u32, Loop>,
) -> (Function, Translation) {
    let signature = |parameters: usize| Signature {
        params: vec![AbiParam::new(I64); parameters],
        returns: vec![AbiParam::new(I64)],
        call_conv: request.convention,
    };
    let mut function = Function::with_name_signature(UserFuncName::default(), signature(5));
    let unit_signature = function.import_signature(signature(5));
    let interpret_signature = function.import_signature(signature(4));
    let entry = function.dfg.make_block();
    function.layout.append_block(entry);
    let [context, frame, fuel, room, header] =
        std::array::from_fn(|_| function.dfg.append_block_param(entry, I64));
    let flow = flows.at(request.image, request.code.start);
    let mut translator = Translator {
        image: request.image,
        request,
        flows,
        known,
        loops,
        cursor: FuncCursor::new(&mut function).at_bottom(entry),
        context,
        frame,
        room,
        unit_signature,
        interpret_signature,
        routine: Routine::new(flow, request.code.clone(), 0, Rc::default()),
        callers: Vec::new(),
        state: State::new(fuel),
        weight: 1,
        fallback: Fallback::default(),
        referents: Map::default(),
        exits: Vec::new(),
        exit_blocks: [None; 2],
        headers: Vec::new(),
        size: 0,
        makes_calls: false,
        savings: Vec::new(),
    };
    translator.unit(header);
    let Translator { exits, headers, size, makes_calls, savings, .. } = translator;
    (function, Translation { exits, headers, size, makes_calls, savings })
}

struct Translator<'a> {
    image: &'a Image,
    request: &'a Request<'a>,
    flows: &'a mut Flows,
    known: &'a mut Known,
    /// By their headers.
    loops: &'a mut Map<u32, Loop>,
    cursor: FuncCursor<'a>,

    /// The unit's parameters.
    context: Value,
    frame: Value,
    room: Value,
    unit_signature: SigRef,
    interpret_signature: SigRef,

    routine: Routine,
    /// Those into which it is being inlined, outermost first.
    callers: Vec<Routine>,
    /// At the end of the present block.
    state: State,
    /// How often the present block was seen to run.
    weight: u32,
    fallback: Fallback,
    /// The references that are known to point to a slot, by their payloads.
    referents: Map<Value, Slot>,

    exits: Vec<Exit>,
    /// The code that all exits end in: those that must first save the fuel, and the others.
    exit_blocks: [Option<Block>; 2],
    headers: Vec<u32>,
    size: usize,
    makes_calls: bool,
    /// What each instruction of the unit would have saved so far, in simple instructions of the VM.
    savings: Vec<(u32, i64)>,
}

/// A routine that is being translated.
struct Routine {
    flow: Rc<Flow>,
    code: Range<u32>,
    /// The present instruction, and the frame's place above the unit's own.
    at: Position,
    /// The calls that it is inlined through.
    callers: Rc<[Position]>,
    /// The ways into instructions that are still to come.
    edges: BTreeMap<u32, Vec<Edge>>,
}

impl Routine {
    fn new(flow: Rc<Flow>, code: Range<u32>, base: u32, callers: Rc<[Position]>) -> Routine {
        let at = Position { instruction: code.start, base };
        Routine { flow, code, at, callers, edges: BTreeMap::new() }
    }
}

impl<'a> Translator<'a> {
    fn at(&self) -> u32 {
        self.routine.at.instruction
    }

    /// What the present instruction has been seen to meet.
    fn site(&self) -> Option<&'a Site> {
        self.request.profile.site(self.at())
    }

    fn is_wanted(&self, at: u32) -> bool {
        self.request.is_eager || self.request.profile.site(at).is_some()
    }
}
