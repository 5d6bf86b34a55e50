//! Puts any text through the whole library, and panics if something that must hold does not.
//! The property tests and the fuzz targets share it.

use std::collections::BTreeMap;
use std::io;
use std::ops::ControlFlow;

use pseudo::internal::{Engine, Probes, ir, probed_trace, steps, with_deep_stack};
use pseudo::{
    Compiler, Diagnostic, Dialect, Import, Importer, Limits, MemoryHost, Outcome, Program, Style,
    TraceTable,
};

/// No diagnostic is longer than this when rendered, whatever the source.
const LONGEST_DIAGNOSTIC: usize = 6_000;

/// Checks, runs, traces and translates a source. It gives the run's outcome, if there was a run.
///
/// With debug assertions, checking validates the IR. Every run verifies its bytecode.
pub(crate) fn exercise(dialect: Dialect, source: &[u8]) -> Option<Outcome> {
    let world = World::in_comments(&String::from_utf8_lossy(source));
    let program = match Compiler::new(dialect).importer(world.clone()).compile_bytes("p", source) {
        Ok(program) => program,
        Err(rejected) => {
            assert!(rejected.errors().next().is_some(), "rejected without an error");
            rejected.diagnostics().iter().take(MOST_SHOWN).for_each(show);
            pseudo_editing::draft(
                &mut Compiler::new(dialect),
                "p",
                &String::from_utf8_lossy(source),
            );
            return None;
        }
    };
    program.warnings().iter().take(MOST_SHOWN).for_each(show);
    if let Err(rejected) = program.to_python() {
        rejected.diagnostics().iter().for_each(show);
    }
    Some(run_both_ways(&program, || world.host()))
}

const MOST_SHOWN: usize = 200;

/// Runs a program plain, traced with every probe, and in native code. All must come to the same.
pub(crate) fn run_both_ways(program: &Program, host: impl Fn() -> MemoryHost) -> Outcome {
    let mut limits = Limits::default();
    (limits.steps, limits.depth) = (Some(300), 100);
    (limits.memory, limits.output) = (1 << 18, Some(1 << 14));

    if cfg!(feature = "native") {
        compare_engines(program, limits, &[Engine::Native], &host);
    }

    let mut plain_host = host();
    let mut run = program.start(limits);
    let plain = run.resume(&mut plain_host);
    plain.diagnostic().into_iter().for_each(show);
    run.globals();

    let (mut traced_host, mut table) = (host(), TraceTable::new(program));
    let mut probes = Probes { iterations: true, ..Probes::default() };
    with_deep_stack(|| {
        ir(program).0.each_expression(|_, expr| probes.expressions.extend([expr.id]))
    });
    let mut trace = probed_trace(program, limits, probes);
    let traced = loop {
        match trace.next_event(&mut traced_host) {
            ControlFlow::Continue(event) => table.record(&event),
            ControlFlow::Break(outcome) => break outcome,
        };
    };
    trace.frames(3);
    table.to_text(Some(80));

    // Tracing takes more memory, so the two may run out of it in different places.
    let code = |outcome: &Outcome| outcome.diagnostic().map(Diagnostic::code);
    if ![code(&plain), code(&traced)].contains(&Some("memory-limit")) {
        assert_eq!(code(&plain), code(&traced), "plain and traced runs end differently");
        assert_eq!(plain_host.output(), traced_host.output(), "plain and traced output differs");
    }
    plain
}

/// Runs a program on the VM and on other engines, which must agree in all that can be seen. It
/// gives the steps that a run takes, and the fewest that any of the others took in native code.
pub(crate) fn compare_engines(
    program: &Program,
    limits: Limits,
    engines: &[Engine],
    host: impl Fn() -> MemoryHost,
) -> (u64, u64) {
    let run_on = |engine| {
        let (mut limits, mut host) = (limits, host());
        limits.engine = engine;
        let mut run = program.start(limits);
        let outcome = run.resume(&mut host);
        let ending = outcome.diagnostic().map(|why| why.render(Style::Plain));
        let files: Vec<_> = host.files().iter().map(|name| host.file(name)).collect();
        let (steps, native_steps) = steps(&run);
        ((ending, steps, host.take_output(), run.globals(), files), native_steps)
    };
    let (expected, _) = run_on(Engine::Vm);
    let native_steps = engines.iter().map(|&engine| {
        let (found, native_steps) = run_on(engine);
        assert_eq!(expected, found, "the VM and {engine:?} differ, under {limits:?}");
        native_steps
    });
    (expected.1, native_steps.min().unwrap_or(0))
}

fn show(diagnostic: &Diagnostic) {
    let shown = diagnostic.render(Style::Plain);
    assert!(shown.chars().count() <= LONGEST_DIAGNOSTIC, "too long: {shown:.1000}");
    diagnostic.to_json();
}

/// The input and files that a conformance case asks for, read leniently.
#[derive(Clone, Default)]
pub(crate) struct World {
    input: String,
    files: BTreeMap<String, String>,
}

impl World {
    pub(crate) fn in_comments(source: &str) -> World {
        let mut world = World::default();
        let comments =
            source.lines().filter_map(|line| line.strip_prefix("// ").or(line.strip_prefix("## ")));
        for (key, text) in comments.filter_map(|comment| comment.split_once(": ")) {
            if let Some(name) = key.strip_prefix("file ") {
                world.files.entry(name.to_owned()).or_default().extend([text, "\n"]);
            } else if key == "input" {
                world.input.extend([text, "\n"]);
            }
        }
        world
    }

    pub(crate) fn host(&self) -> MemoryHost {
        let host = MemoryHost::new().with_input(&self.input);
        self.files.iter().fold(host, |host, (name, text)| host.with_file(name, text.as_str()))
    }
}

impl Importer for World {
    fn import(&mut self, _: &str, path: &str) -> io::Result<Import> {
        let text = self.files.get(path).ok_or(io::ErrorKind::NotFound)?;
        Ok(Import::new(path, text.as_str()))
    }
}
