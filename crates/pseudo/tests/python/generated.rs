//! Random programs print the same under CPython as they do in a run.
//!
//! Each file in `grammars` is a list of rules. `== name` opens one whose choices are its lines, and
//! `=== name` one whose choices are separated by `---`. `«name»` stands for a choice from that
//! rule, and the first choice is the one taken when a program is deep enough.

use std::collections::HashMap;

use fastrand::Rng;
use pseudo::{Compiler, Dialect, Limits, MemoryHost, Outcome};

use crate::cpython::{self, Job};

/// `PROGRAMS` in the environment asks for more.
const PROGRAMS: u64 = 40;
const DEPTH: usize = 5;

struct Grammar(HashMap<&'static str, Vec<&'static str>>);

impl Grammar {
    fn new(text: &'static str) -> Grammar {
        let rules = text.split("\n==").skip(1).map(|rule| {
            let (header, choices) = rule.split_once('\n').unwrap();
            let separator = if header.starts_with('=') { "\n---\n" } else { "\n" };
            (header.trim_matches(['=', ' ']), choices.trim_end().split(separator).collect())
        });
        Grammar(rules.collect())
    }

    fn expand(&self, rule: &str, depth: usize, rng: &mut Rng) -> String {
        let choices = &self.0[rule];
        let is_leaf = choices.iter().all(|choice| !choice.contains('«'));
        let choice = choices[if depth < DEPTH || is_leaf { rng.usize(..choices.len()) } else { 0 }];
        let mut pieces = choice.split(['«', '»']);
        let mut text = String::new();
        while let Some(literal) = pieces.next() {
            text += literal;
            if let Some(rule) = pieces.next() {
                let line = text.rsplit('\n').next().unwrap();
                let margin = &line[..line.len() - line.trim_start().len()];
                let inner = self.expand(rule, depth + 1, rng).replace('\n', &format!("\n{margin}"));
                text += &inner;
            }
        }
        text
    }
}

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

fn check(dialect: Dialect, grammar: &'static str) {
    let grammar = Grammar::new(grammar);
    let count = std::env::var("PROGRAMS").map_or(PROGRAMS, |count| count.parse().unwrap());
    let source = |seed| grammar.expand("program", 0, &mut Rng::with_seed(seed)) + "\n";
    let jobs: Vec<_> = (0..count).filter_map(|seed| job(dialect, seed, &source(seed))).collect();
    assert!(jobs.len() as u64 >= count / 2, "only {} of {count} ran to their end", jobs.len());
    cpython::check(&jobs);
}

#[test]
fn arrow() {
    check(Dialect::ARROW, include_str!("grammars/arrow.txt"));
}

#[test]
fn avp() {
    check(Dialect::AVP, include_str!("grammars/avp.txt"));
}

#[test]
fn cie() {
    check(Dialect::CIE, include_str!("grammars/cie.txt"));
}

#[test]
fn colon() {
    check(Dialect::COLON, include_str!("grammars/colon.txt"));
}

#[test]
fn kpcn() {
    check(Dialect::KPCN, include_str!("grammars/kpcn.txt"));
}
