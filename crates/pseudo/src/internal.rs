//! Internal: what `pseudo`'s own front doors need. Any of it may change in any version.

use std::sync::Arc;

pub use pseudo_frontend::harness::{Fragment, Harness};
pub use pseudo_frontend::with_deep_stack;
use pseudo_frontend::{Elaborated, Frontend, Word};
pub use pseudo_runtime::Engine;
pub use pseudo_runtime::{Frame as RunFrame, Probes};
use pseudo_runtime::{Limits, Machine, Mode};
pub use pseudo_source::{
    Code, Decoded, Guess, LineDecoder, Sources, decode, suggest, unify_line_ends, wording,
};

pub use crate::detect::likely_dialect;
pub use crate::diagnostic::diagnostic_json;
pub use crate::encoding::{guess_warning, refused, source_text};
pub use crate::exam::{
    ExamTable, Layout, Page, Sheet, counters, input_values, variable_names, watch_list,
};
pub use crate::example_call::example_call;
pub use crate::explain::{Example, Explanation};
pub use crate::lints::add_lints;
pub use crate::long_loops::Silence;
pub use crate::printable::{clipped, printable};
pub use crate::text_table::TextTable;
pub use crate::trace::{Frame, Row};
use crate::{
    Compiler, Diagnostic, Dialect, Host, Location, Outcome, Program, Rejected, Run, Trace,
};

pub fn frontend(dialect: Dialect) -> &'static Frontend {
    dialect.0
}

/// Checks a text from [`source_text`], and warns if its encoding was guessed.
pub fn compile_decoded(
    compiler: &mut Compiler,
    name: &str,
    text: &str,
    guess: Option<Guess>,
) -> Result<Program, Rejected> {
    compiler.compile_decoded(name, text, guess)
}

/// Makes a compiler take each program as the answer to a question.
pub fn with_harness(mut compiler: Compiler, harness: Harness) -> Compiler {
    compiler.harness = harness;
    compiler
}

/// The program's own test data that its harness left out: each variable, with its statement's span.
pub fn test_data(program: &Program) -> &[Word] {
    &program.harness.test_data
}

/// A program whose IR is a changed copy of this one's.
pub fn rewritten(program: &Program, rewrite: impl FnOnce(&mut pseudo_ir::Program)) -> Program {
    let mut ir = pseudo_ir::Program::clone(&program.ir);
    with_deep_stack(|| {
        rewrite(&mut ir);
        ir.insert_conversions();
        ir.number_expressions();
    });
    let (sources, harness) = (Arc::clone(&program.sources), program.harness.clone());
    Program::new(program.dialect(), ir, sources, Vec::new(), harness)
}

/// What the front end makes of a text, mistakes and all.
pub fn elaborate(compiler: &mut Compiler, name: &str, text: &str) -> Elaborated {
    compiler.elaborate(name, text)
}

/// The program that was elaborated, unless it has errors.
pub fn accept(compiler: &Compiler, elaborated: Elaborated) -> Result<Program, Rejected> {
    crate::compile::accept(compiler.dialect, elaborated)
}

pub fn ir(program: &Program) -> (&pseudo_ir::Program, &Sources) {
    (&program.ir, &program.sources)
}

/// A trace that also has the hidden events that `probes` asks for.
pub fn probed_trace(program: &Program, limits: Limits, probes: Probes) -> Trace {
    Trace::new(Run::new(program, Machine::new(limits, Mode::Observed).probing(probes)))
}

/// A run that pauses at each statement and return, for [`next_event`].
pub fn start_debugged(program: &Program, limits: Limits) -> Run {
    Run::new(program, Machine::new(limits, Mode::Debugged))
}

pub fn next_event(run: &mut Run, host: &mut dyn Host) -> Result<pseudo_runtime::Event, Outcome> {
    run.next_event(host)
}

pub fn machine(run: &Run) -> &Machine {
    &run.machine
}

pub fn machine_mut(run: &mut Run) -> &mut Machine {
    &mut run.machine
}

pub fn location(program: &Program, span: pseudo_source::Span) -> Location {
    Location::new(&program.sources, span)
}

/// As a trace's JSON gives it.
pub fn location_json(location: &Location) -> serde_json::Value {
    location.added_to(serde_json::Value::Null)
}

pub fn data(diagnostic: &Diagnostic) -> &pseudo_source::Diagnostic {
    &diagnostic.inner
}

/// Adds a sentence to a diagnostic's help.
pub fn add_help(diagnostic: &mut Diagnostic, sentence: &str) {
    diagnostic.add_help(sentence);
}

/// The loop iterations and calls of a run so far: all of them, and those taken in native code.
pub fn steps(run: &Run) -> (u64, u64) {
    (run.machine.steps(), run.machine.native_steps())
}

/// The bytecode that a plain run would use.
pub fn bytecode(program: &Program) -> String {
    let mut machine = Machine::new(Limits::default(), Mode::Unchecked);
    machine.load(&program.ir, &program.sources, 0);
    machine.disassemble()
}
