//! Seeded random programs, put through [`exercise`]. `PROGRAMS` in the environment asks for more.

use std::panic;

use fastrand::Rng;
use pseudo::{Dialect, Outcome};
use pseudo_cases::Generator;

use crate::exercise::exercise;

fn seeds(usually: u64) -> std::ops::Range<u64> {
    0..std::env::var("PROGRAMS").map_or(usually, |count| count.parse().unwrap())
}

/// As [`exercise`], but a failure shows the source.
fn exercise_aloud(dialect: Dialect, source: &str) -> Option<Outcome> {
    panic::catch_unwind(|| exercise(dialect, source.as_bytes()))
        .unwrap_or_else(|_| panic!("this {dialect} program caused the panic above:\n{source}"))
}

const AWKWARD: [&str; 14] = [
    "9223372036854775807",
    "-9223372036854775807",
    "4294967296",
    "-1",
    "0",
    "0.5",
    "\"\"",
    "\"é𝄞\"",
    "é",
    "\u{a0}",
    "\t",
    "\n",
    "\\",
    "\0",
];

/// Words, numbers and single marks, which together make up the text.
fn pieces(text: &str) -> Vec<&str> {
    let joins = |one: &u8, next: &u8| {
        one.is_ascii_alphanumeric() && next.is_ascii_alphanumeric() || next & 0xc0 == 0x80
    };
    text.as_bytes().chunk_by(joins).map(|piece| str::from_utf8(piece).unwrap()).collect()
}

/// Makes one change to a piece or a line, perhaps with something from another program.
fn mutate(text: &str, donor: &str, rng: &mut Rng) -> String {
    let split: fn(&str) -> Vec<&str> =
        if rng.bool() { pieces } else { |text| text.split_inclusive('\n').collect() };
    let (mut parts, foreign) = (split(text), split(donor));
    if parts.is_empty() || foreign.is_empty() {
        return donor.to_owned();
    }
    let (here, there) = (rng.usize(..parts.len()), rng.usize(..parts.len()));
    // Like for like gets past the parser, to the checks and the run.
    let kind = |part: &str| part.bytes().next().map(|c| (c.is_ascii_digit(), c >= b'A', c == b' '));
    let alike = parts.iter().filter(|part| kind(part) == kind(parts[here]));
    let alike = rng.choice(alike.copied().collect::<Vec<_>>()).unwrap();
    let number = (here..parts.len()).find(|&at| parts[at].parse::<u64>().is_ok());
    match rng.u8(..8) {
        0 => drop(parts.remove(here)),
        1 => parts.swap(here, there),
        2 => parts.insert(here, parts[there]),
        3 => parts.insert(here, rng.choice(foreign).unwrap()),
        4 | 5 => parts[number.unwrap_or(here)] = rng.choice(AWKWARD).unwrap(),
        _ => parts[here] = alike,
    }
    parts.concat()
}

#[test]
fn mutated_conformance_programs_never_panic() {
    for dialect in Dialect::all() {
        let cases = pseudo_cases::of_dialect(dialect.name()).into_iter();
        // A change to a comment would be wasted, so the comments are put back afterwards.
        let programs: Vec<(String, String)> = cases
            .map(|case| {
                let is_comment = |line: &&str| line.starts_with("//") || line.starts_with("##");
                case.source.split_inclusive('\n').partition(is_comment)
            })
            .collect();
        let (seeds, mut ran) = (seeds(100), 0);
        for seed in seeds.clone() {
            let mut rng = Rng::with_seed(seed);
            let (comments, mut code) = rng.choice(&programs).unwrap().clone();
            for _ in 0..rng.u8(1..=3) {
                code = mutate(&code, &rng.choice(&programs).unwrap().1, &mut rng);
            }
            ran += u64::from(exercise_aloud(dialect, &format!("{code}\n{comments}")).is_some());
        }
        assert!(ran >= seeds.end / 10, "only {ran} {dialect} programs got as far as running");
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
