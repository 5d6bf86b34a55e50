//! What helps someone to write a program, in every dialect. Internal to `pseudo`.
//!
//! An [`Analysis`] answers an editor's questions, [`margins()`] indents as one types, [`format()`]
//! lays a text out, and [`draft()`] declares what it only uses. All work from the lexicon and the
//! IR, so on unfinished text too. [`charts()`] draws a program that has passed its checks.

mod analysis;
mod charts;
mod draft;
mod format;
mod typing;

pub use analysis::{
    Analysis, Category, Completion, Completions, File, Hover, InputTarget, Place, Point, Problem,
    Project, QuickFix, Range, Reference, Signature, Symbol,
};
pub use charts::charts;
pub use draft::{Draft, draft};
pub use format::{Indentation, Unformatted, format, format_with, line_end_of};
pub use pseudo_charts::{Format as ChartFormat, MAIN_PROGRAM, Routine as ChartRoutine};
pub use typing::{Margins, expects_arrow, margin_of, margins};
