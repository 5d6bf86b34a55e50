//! Random programs print the same under CPython as they do in a run.

use pseudo::{Compiler, Dialect, Limits, MemoryHost, Outcome};
use pseudo_cases::Generator;

use crate::cpython::{self, Job};

/// `PROGRAMS` in the environment asks for more.
const PROGRAMS: u64 = 40;

/// The comparison for a program, if it runs to its end.
fn job(dialect: Dialect, seed: u64, source: &str) -> Option<Job> {
    let program = Compiler::new(dialect).compile("generated", source).ok()?;
    let code = program.to_python().unwrap();
    let mut limits = Limits::default();
    (limits.steps, limits.memory, limits.output) = (Some(5_000), 1 << 20, Some(1 << 16));
    let mut host = MemoryHost::new();
    matches!(program.run(&mut host, limits), Outcome::Finished).then(|| Job {
        name: format!("seed {seed}\n{source}\n--- became\n{code}"),
        code,
        output: Some(host.take_output()),
        takes_pythons_words: dialect == Dialect::KPCN,
        ..Job::default()
    })
}

fn check(dialect: Dialect) {
    let generator = Generator::new(dialect.name());
    let count = std::env::var("PROGRAMS").map_or(PROGRAMS, |count| count.parse().unwrap());
    let jobs: Vec<_> =
        (0..count).filter_map(|seed| job(dialect, seed, &generator.program(seed))).collect();
    assert!(jobs.len() as u64 >= count / 2, "only {} of {count} ran to their end", jobs.len());
    cpython::check(&jobs);
}

#[test]
fn arrow() {
    check(Dialect::ARROW);
}

#[test]
fn avp() {
    check(Dialect::AVP);
}

#[test]
fn cie() {
    check(Dialect::CIE);
}

#[test]
fn colon() {
    check(Dialect::COLON);
}

#[test]
fn kpcn() {
    check(Dialect::KPCN);
}
