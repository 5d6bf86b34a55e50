//! Running machine code. This is the native tier's only unsafe code.
//!
//! Generated code is trusted as the fast loop is. It is sound because of these, which `translate`
//! and the VM must keep to:
//! - It comes from verified bytecode, so its registers lie in frames that the stack covers. A call
//!   first checks that the stack covers the new frame.
//! - It reads a value's payload only once it knows the tag, and always leaves a tag and a payload
//!   that agree. It checks every index against the object's length, unless guards that it has
//!   already passed imply that check. An array's length never changes. What `analysis` proves
//!   only settles checks on arithmetic, and never narrows the range by which an index is judged.
//! - A handle on the stack or in a live object names a live object, since a collection marks or
//!   clears every register and no collection happens while native code runs.
//! - It keeps no address of an object across a call. The arenas' addresses are fetched again after
//!   each call to the VM, and if the stack has moved, every frame exits without touching it.
//! - Calls nest no deeper than `room`, which bounds both the machine stack and the trail.
//! - Code is freed only by dropping its [`Executable`], which the VM never does from inside [`run`].
#![allow(unsafe_code)]

use std::mem::{ManuallyDrop, transmute_copy};
use std::num::NonZeroUsize;
use std::ops::Range;

use cranelift_codegen::ir::Signature;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};
use pseudo_ir::Kind;

use crate::bytecode::Position;
use crate::heap::layout::Arenas;
use crate::value::Value;

/// Where a compiled unit starts. Only [`Executable::add`] makes one.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Address(NonZeroUsize);

/// A unit takes the context, its frame, the fuel, the room for calls and the loop header to start
/// at, or else 0. It returns the fuel that is left, or [`EXITED`].
type Unit = extern "C" fn(*mut Context, *mut Value, i64, i64, i64) -> i64;

pub(super) const EXITED: i64 = -1;

/// What native code reaches of the VM.
pub(super) struct Memory {
    pub(super) stack: *mut Value,
    pub(super) stack_end: *mut Value,
    pub(super) arenas: Arenas,
    pub(super) fuel: i64,
}

pub(super) struct Context {
    pub(super) memory: Memory,
    /// Where the next frame to exit leaves its mark.
    pub(super) trail: *mut Mark,
    pub(super) interpret: extern "C" fn(*mut Context, *mut Value, i64, i64) -> usize,
    interpreter: *mut (),
}

/// The exit that a frame took.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub(super) exit: usize,
    /// In bytes from the bottom of the stack.
    pub(super) frame: usize,
}

/// The VM, as native code calls it.
pub(crate) trait Interpreter {
    fn stack(&mut self) -> Range<*mut Value>;
    fn arenas(&mut self) -> Arenas;
    fn fuel(&self) -> u32;

    /// Runs one instruction. The reply must be `Exit` if the stack has moved.
    fn interpret(&mut self, at: Position, fuel: u32) -> Reply;
}

pub(crate) enum Reply {
    Next,
    Jumped,
    Exit,
    /// The instruction has set up a call of this, which native code is to make.
    Call(Address),
}

impl Reply {
    pub(super) const NEXT: usize = 0;
    pub(super) const JUMPED: usize = 1;
    pub(super) const EXIT: usize = 2;
}

extern "C" fn interpret<T: Interpreter>(
    context: *mut Context,
    frame: *mut Value,
    instruction: i64,
    fuel: i64,
) -> usize {
    // SAFETY: `run` made both pointers from unique borrows, which it does not use until this returns.
    let (context, interpreter) =
        unsafe { (&mut *context, &mut *(*context).interpreter.cast::<T>()) };
    let base = (frame.addr() - context.memory.stack.addr()) / size_of::<Value>();
    let at = Position { instruction: instruction as u32, base: base as u32 };
    let reply = interpreter.interpret(at, fuel as u32);
    // The stack is left as it was, for the frames that exit are measured from there.
    (context.memory.arenas, context.memory.fuel) =
        (interpreter.arenas(), interpreter.fuel().into());
    match reply {
        Reply::Next => Reply::NEXT,
        Reply::Jumped => Reply::JUMPED,
        Reply::Exit => Reply::EXIT,
        Reply::Call(address) => address.0.get(),
    }
}

/// A way into native code.
#[derive(Clone, Copy)]
pub(crate) struct Entrance {
    pub(super) address: Address,
    pub(super) header: u32,
}

/// Runs native code in the frame at `base`, with `room` for so many calls inside one another, and
/// gives the fuel that is left. The trail gets each frame's exit, innermost first. If it is empty,
/// the routine has returned.
pub(crate) fn run<T: Interpreter>(
    interpreter: &mut T,
    entrance: Entrance,
    base: u32,
    room: usize,
    trail: &mut Vec<Mark>,
) -> u32 {
    trail.clear();
    trail.reserve(room + 1);
    let (Range { start: stack, end: stack_end }, start) = (interpreter.stack(), trail.as_mut_ptr());
    let (arenas, fuel) = (interpreter.arenas(), interpreter.fuel().into());
    let memory = Memory { stack, stack_end, arenas, fuel };
    let interpreter = std::ptr::from_mut(interpreter).cast();
    let mut context = Context { memory, trail: start, interpret: interpret::<T>, interpreter };
    let frame = stack.wrapping_add(base as usize);
    let code = std::ptr::with_exposed_provenance::<u8>(entrance.address.0.get());
    // SAFETY: the address is that of a unit, which is sound to run for the reasons given above.
    let unit = unsafe { std::mem::transmute::<*const u8, Unit>(code) };
    let fuel = unit(&raw mut context, frame, fuel, room as i64, entrance.header.into());
    // SAFETY: each of at most `room + 1` frames has written one mark, and stepped past it.
    unsafe { trail.set_len(context.trail.offset_from_unsigned(start)) };
    (if fuel == EXITED { context.memory.fuel } else { fuel }) as u32
}

/// Memory that holds machine code. It is never writable and executable at once.
pub(super) struct Executable(ManuallyDrop<JITModule>);

impl Executable {
    pub(super) fn new(isa: OwnedTargetIsa) -> Executable {
        let builder = JITBuilder::with_isa(isa, default_libcall_names());
        Executable(ManuallyDrop::new(JITModule::new(builder)))
    }

    /// Adds a unit's code, unless the system refuses the memory.
    pub(super) fn add(&mut self, signature: &Signature, code: &[u8]) -> Option<Address> {
        const ALIGNMENT: u64 = 64;
        let id = self.0.declare_anonymous_function(signature).ok()?;
        self.0.define_function_bytes(id, ALIGNMENT, code, &[]).ok()?;
        self.0.finalize_definitions().ok()?;
        NonZeroUsize::new(self.0.get_finalized_function(id).expose_provenance()).map(Address)
    }
}

impl Drop for Executable {
    fn drop(&mut self) {
        // SAFETY: the module is not used again, and its owner drops every address with it.
        unsafe { ManuallyDrop::take(&mut self.0).free_memory() }
    }
}

/// Where a vector keeps its three words, which Rust does not promise.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct VectorLayout {
    pub(super) pointer: usize,
    pub(super) length: usize,
    pub(super) capacity: usize,
}

impl VectorLayout {
    /// Finds it by experiment, if it is the same for every vector that native code reaches into.
    pub(super) fn find() -> Option<VectorLayout> {
        fn of<V>(vector: &V, pointer: usize, capacity: usize) -> Option<VectorLayout> {
            const { assert!(size_of::<V>() == size_of::<[usize; 3]>()) };
            // SAFETY: a vector of this size is a pointer and two numbers, with no padding.
            let words = unsafe { transmute_copy::<V, [usize; 3]>(vector) };
            let offset = |word| Some(words.iter().position(|&it| it == word)? * size_of::<usize>());
            let (pointer, length, capacity) = (offset(pointer)?, offset(0)?, offset(capacity)?);
            Some(VectorLayout { pointer, length, capacity })
        }
        fn of_vector<T>() -> Option<VectorLayout> {
            let vector = Vec::<T>::with_capacity(1);
            of(&vector, vector.as_ptr().addr(), vector.capacity())
        }
        let text = String::with_capacity(1);
        let layout = of(&text, text.as_ptr().addr(), text.capacity());
        let others = [of_vector::<Value>, of_vector::<i64>, of_vector::<f64>, of_vector::<bool>];
        layout.filter(|_| others.iter().all(|other| other() == layout))
    }
}

/// The byte that stands for the kind of a vector's items.
pub(super) fn byte_of(kind: Option<Kind>) -> u8 {
    // SAFETY: both are one byte, and an enumeration of one byte has no padding.
    unsafe { std::mem::transmute::<Option<Kind>, u8>(kind) }
}
