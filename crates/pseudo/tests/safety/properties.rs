//! Seeded random programs, put through [`exercise`]. `PROGRAMS` in the environment asks for more.

use std::panic;

use fastrand::Rng;
use pseudo::{Dialect, Outcome};
use pseudo_cases::Generator;

use crate::exercise::exercise;
use crate::mutate::mutate;

pub(crate) fn seeds(usually: u64) -> std::ops::Range<u64> {
    0..std::env::var("PROGRAMS").map_or(usually, |count| count.parse().unwrap())
}

/// As [`exercise`], but a failure shows the source.
fn exercise_aloud(dialect: Dialect, source: &str) -> Option<Outcome> {
    panic::catch_unwind(|| exercise(dialect, source.as_bytes()))
        .unwrap_or_else(|_| panic!("this {dialect} program caused the panic above:\n{source}"))
}

#[test]
fn mutated_conformance_programs_never_panic() {
    for dialect in Dialect::all() {
        let cases = pseudo_cases::of_dialect(dialect.name());
        let (seeds, mut ran) = (seeds(100), 0);
        for seed in seeds.clone() {
            let mut rng = Rng::with_seed(seed);
            let mut source = rng.choice(&cases).unwrap().source.clone();
            for _ in 0..rng.u8(1..=3) {
                source = mutate(&source, &rng.choice(&cases).unwrap().source, &mut rng);
            }
            ran += u64::from(exercise_aloud(dialect, &source).is_some());
        }
        assert!(ran >= seeds.end / 20, "only {ran} {dialect} programs got as far as running");
    }
}

#[test]
fn generated_programs_compile_and_run_alike_when_traced() {
    for dialect in Dialect::all() {
        let generator = Generator::new(dialect.name());
        let seeds = seeds(12);
        let outcomes = seeds.clone().map(|seed| exercise_aloud(dialect, &generator.program(seed)));
        let ran = outcomes.flatten().count() as u64;
        assert!(ran >= seeds.end * 3 / 4, "only {ran} {dialect} programs were accepted");
    }
}

#[test]
fn conformance_programs_run_alike_when_traced() {
    let accepted = pseudo_cases::all().into_iter().filter(|case| case.exit_code() != 3);
    for case in accepted.filter(|case| case.flags.is_empty()).step_by(3) {
        let outcome = exercise_aloud(Dialect::from_name(&case.dialect).unwrap(), &case.source);
        assert!(outcome.is_some() || !case.files.is_empty(), "{} was rejected", case.name);
    }
}
