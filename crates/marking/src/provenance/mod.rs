//! Tells which parts of a program's output are wording, and where each value came from.
//!
//! A copy of the program is made to print an invisible tag round each piece of text:
//!
//! ```text
//! Line ← "Mean: " & NUM_TO_STR(Sum / N)     Line ← ‹1 "Mean: "› & ‹2 NUM_TO_STR(Sum / N)›
//! OUTPUT N, " marks. ", Line                OUTPUT ‹3 N›, ‹4 " marks. "›, ‹5 Line›
//! ```
//!
//! A tag is the number of an [`Origin`], which [`flow`] finds before the run. The runtime knows
//! nothing of this, so a plain run pays nothing. A tag inside a stored text could change what the
//! program does, so a tagged run counts only if it prints what the plain run printed.

mod flow;
mod stores;
mod tagging;
mod taint;
mod transcript;
mod walk;

use pseudo::Program;
use pseudo_source::Span;

pub(crate) use self::tagging::Depth;
pub(crate) use self::transcript::{Line, Piece, Transcript};

/// What a piece of output is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    /// It began as a string literal in the answer.
    Wording,
    /// It was computed, or picked from among others. Text with no tag is taken for one.
    #[default]
    Result,
    /// The question's own code printed it, so it is compared exactly.
    Returned,
    /// A string literal that the question's own code printed.
    Label,
    /// An input or given data, unchanged.
    Echo,
    /// The counter of a loop that is still running.
    Counter,
    /// A count, which is a result unless it is in a prompt.
    Tally,
    /// A number or a Boolean that is written in the program.
    Constant,
}

/// A place in the program where text is made.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Origin {
    pub(crate) site: Span,
    pub(crate) role: Role,
    /// Whether it is a string, and not the printed form of something else.
    pub(crate) is_text: bool,
    /// Whether wording that has no tag may be among its values.
    is_mixed: bool,
    pub(crate) control: Control,
}

/// What decides whether a statement runs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Control {
    /// A branch was taken after the last input.
    pub(crate) is_selected: bool,
    /// That branch is inside the nearest loop, so it picks some iterations.
    pub(crate) is_filtered: bool,
    pub(crate) is_repeated: bool,
    /// The nearest loop goes through a range or a container, so it does not ask again for an input.
    pub(crate) is_counted: bool,
    /// Every arm of the branch prints the same variable, so only the wording differs.
    pub(crate) is_in_every_arm: bool,
}

/// A program that tags what it prints.
pub(crate) struct Tagged {
    pub(crate) program: Program,
    origins: Vec<Origin>,
    /// The literals that may be inside a stored text, longest first.
    stored_wording: Vec<String>,
}
