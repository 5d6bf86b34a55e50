//! Cranelift, set up for this processor.

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::Function;
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};

use super::machine::{Address, Executable, VectorLayout};

/// The most of the machine stack that native calls may take between them.
const STACK_BYTES: usize = 64 << 10;
/// A frame is smaller than a page, so that it cannot step over the stack's guard page.
const MOST_FRAME_BYTES: usize = 4000;

pub(super) struct Backend {
    isa: OwnedTargetIsa,
    context: Context,
    executable: Executable,
    pub(super) vectors: VectorLayout,
    /// How deep calls may nest, given the largest frame so far.
    pub(super) most_depth: usize,
}

impl Backend {
    /// `None` if this machine is not one that the translator writes for.
    pub(super) fn new() -> Option<Backend> {
        let is_known = cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));
        if !is_known || cfg!(target_endian = "big") || size_of::<usize>() != size_of::<u64>() {
            return None;
        }
        let mut flags = settings::builder();
        flags.set("opt_level", "speed").ok()?;
        flags.set("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }).ok()?;
        flags.set("unwind_info", "false").ok()?;
        let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
        Some(Backend {
            executable: Executable::new(isa.clone()),
            isa,
            context: Context::new(),
            vectors: VectorLayout::find()?,
            most_depth: STACK_BYTES,
        })
    }

    /// That of `extern "C"`.
    pub(super) fn convention(&self) -> CallConv {
        self.isa.default_call_conv()
    }

    pub(super) fn compile(&mut self, function: Function) -> Option<Address> {
        self.context.clear();
        let signature = function.signature.clone();
        self.context.func = function;
        let compiled = self.context.compile(&*self.isa, &mut ControlPlane::default());
        debug_assert!(compiled.is_ok(), "{:?}", compiled.as_ref().err());
        let compiled = compiled.ok()?;
        // The return address and the frame pointer lie above the frame.
        let frame = compiled.buffer.frame_layout()?.frame_to_fp_offset as usize + 16;
        // A relocation would be a call to the C library, for an instruction that the processor lacks.
        if frame > MOST_FRAME_BYTES || !compiled.buffer.relocs().is_empty() {
            return None;
        }
        self.most_depth = self.most_depth.min(STACK_BYTES / frame);
        self.executable.add(&signature, compiled.code_buffer())
    }
}
