//! Room for the passes that recurse over a program, whichever thread calls the library.

/// Well over what the deepest source needs. Pages that are never reached take no memory.
#[cfg(not(target_family = "wasm"))]
const BYTES: usize = if cfg!(debug_assertions) { 256 << 20 } else { 32 << 20 };

/// Runs a pass on a stack that is deep enough. A WebAssembly module's is set when it is linked.
pub fn with_deep_stack<T>(pass: impl FnOnce() -> T) -> T {
    // A pass inside another stays on the same stack.
    #[cfg(not(target_family = "wasm"))]
    return stacker::maybe_grow(BYTES - (1 << 20), BYTES, pass);
    #[cfg(target_family = "wasm")]
    pass()
}
