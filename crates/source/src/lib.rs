//! Source text, spans and diagnostics. Internal to `pseudo`.

mod code;
#[cfg(feature = "encodings")]
mod code_page;
mod decode;
mod diagnostic;
mod guess;
mod lines;
pub mod sorting;
mod sources;
mod span;
pub mod suggest;
pub mod wording;

pub use code::Code;
pub use decode::{Binary, Decoded, Utf16, decode, unify_line_ends};
pub use diagnostic::{Call, Diagnostic, Fix, Label, Severity};
pub use guess::Guess;
pub use lines::LineDecoder;
pub use sources::{Position, SourceFile, Sources};
pub use span::Span;

/// The most bytes of source in one program, imports included.
pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// How deep brackets, blocks, or operators that group to the right may nest.
pub const MAX_NESTING: usize = 200;
