//! Core IR to readable Python. Internal to `pseudo`.
//!
//! [`facts`] finds out where plain Python behaves as the program does. The emitter writes plain
//! Python there, and elsewhere calls a helper, whose source goes at the end of the file.

mod comments;
mod emit;
mod facts;
mod file;
mod helpers;
mod names;
mod page;
mod syntax;

use pseudo_ir::Program;
use pseudo_source::{Diagnostic, Sources};

use crate::emit::{Needs, Translator};
use crate::facts::Facts;

/// One Python file that prints what the program prints.
///
/// It fails only if the program is nested more deeply than Python can compile, or if the file
/// would be out of all proportion to the source.
pub fn translate(program: &Program, sources: &Sources) -> Result<String, Box<Diagnostic>> {
    let facts = Facts::of(program);
    // A dry run shows which helpers' names to keep clear of, which values get printed, and which
    // code must wait until the helpers are defined.
    let needs = Translator::new(program, sources, &facts, Needs::default()).find_needs()?;
    Translator::new(program, sources, &facts, needs).finish()
}
