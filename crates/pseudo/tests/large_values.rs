//! Deep, cyclic and enormous values end in an answer or at a limit.

use std::io;
use std::time::Duration;

use pseudo::{Compiler, Dialect, Host, Limits, MemoryHost, Outcome};

fn run(dialect: Dialect, text: &str, host: &mut dyn Host, limits: Limits) -> Outcome {
    Compiler::new(dialect).compile("large", text).unwrap().run(host, limits)
}

fn output_of(dialect: Dialect, text: &str) -> String {
    let mut host = MemoryHost::new();
    let outcome = run(dialect, text, &mut host, Limits::default());
    assert!(matches!(outcome, Outcome::Finished), "{outcome:?}");
    host.take_output()
}

#[test]
fn a_long_chain_is_compared_ordered_hashed_and_printed() {
    let text = "
VAR a = (1,)
VAR b = (1,)
FOR i FROM 0 TO 50000:
    a = (a,)
    b = (b,)
PRINT(a == b, b IN {a}, MAX(a, b) IS a, LEN(STR(a)))";
    assert_eq!(output_of(Dialect::KPCN, text), "TRUE TRUE TRUE 150004\n");
}

#[test]
fn cyclic_values_are_compared_and_printed() {
    let text = "
VAR a = [0]
VAR b = [0]
VAR c = [1]
FOR EACH ring IN [a, b, c]:
    ring.extend([ring, ring])
PRINT(a == b, a == c, [a, a])";
    assert_eq!(
        output_of(Dialect::KPCN, text),
        "TRUE FALSE [[0, [...], [...]], [0, [...], [...]]]\n"
    );
}

/// A value of 2 to the power 80 parts, in very little memory.
const SHARED: &str = "VAR a = (1,)\nFOR i FROM 0 TO 80:\n    a = (a, a)\n";

#[test]
fn memory_is_refused_before_it_is_taken() {
    let greedy = [
        "'ab' * 10 ^ 12",
        "[0] * 10 ^ 30",
        "7 ^ 10 ^ 15",
        "LIST(RANGE(10 ^ 15))",
        "'a'.center(10 ^ 13)",
        "FORMAT(1.5, '.99999999999999f')",
        "FORMAT(1, '099999999999999,')",
        "('a' * 9000).replace('a', 'b' * 9000)",
        "('b' * 9000).join('a' * 9000)",
        "LIST(ZIP(RANGE(10 ^ 12)))",
        "SORTED(MAP(ABS, RANGE(10 ^ 12)))",
        "SET(RANGE(10 ^ 12))",
        "STR(a)",
    ];
    for expression in greedy {
        assert_eq!(within_a_mebibyte(expression), "memory-limit", "{expression}");
    }
}

/// What printing the expression gives, or else the failure's code.
fn within_a_mebibyte(expression: &str) -> String {
    let (mut host, mut limits) = (MemoryHost::new(), Limits::default());
    limits.memory = 1 << 20;
    let outcome = run(Dialect::KPCN, &format!("{SHARED}PRINT({expression})"), &mut host, limits);
    outcome.diagnostic().map_or(host.output(), |why| why.code()).to_owned()
}

/// Each operand and result fits, but not beside the copy that the operation works on.
#[test]
fn a_working_copy_counts_as_memory() {
    let wasteful = [
        "[].extend(RANGE(50000))",
        "LEN(('a' * 400000).split('b'))",
        "LEN(('a' * 400000).splitlines())",
        "LEN(('a' * 400000).format())",
        "LEN(('a' * 400000) % ())",
        "FLOAT('1_1' * 250000)",
    ];
    for expression in wasteful {
        assert_eq!(within_a_mebibyte(expression), "memory-limit", "{expression}");
    }
}

#[test]
fn what_an_operation_has_finished_with_does_not_count_as_memory() {
    assert_eq!(within_a_mebibyte("LEN(SUM([[0]] * 2000, []))"), "2000\n");
    assert_eq!(within_a_mebibyte("SUM([10 ^ 900] * 20000) == 2 * 10 ^ 904"), "TRUE\n");
    assert_eq!(within_a_mebibyte("[LEN('-'.join(['a' * 1100] * 600)), LEN([0])]"), "[660599, 1]\n");
}

/// A second passes whenever it is asked the time.
struct Hurried(u64);

impl Host for Hurried {
    fn write(&mut self, _: &str) -> io::Result<()> {
        Ok(())
    }

    fn clock(&mut self) -> Duration {
        self.0 += 1;
        Duration::from_secs(self.0)
    }
}

#[test]
fn time_runs_out_inside_one_operation() {
    let slow = [
        "{a}",
        "3 ^ 100000000",
        "POW(3, 7 ^ 9000, 11 ^ 9000)",
        "SUM(RANGE(10 ^ 15))",
        "MAX(RANGE(10 ^ 15))",
        "ALL(RANGE(1, 10 ^ 15))",
        "INT('7' * 1000000)",
        "('{0}' * 1000000).format(1)",
        "('a' * 1000000).count('a')",
        "('a' * 1000000).replace('a', '')",
    ];
    let mut limits = Limits::default();
    limits.time = Some(Duration::from_secs(8));
    for expression in slow {
        let text = format!("{SHARED}PRINT({expression})");
        let outcome = run(Dialect::KPCN, &text, &mut Hurried(0), limits);
        assert_eq!(outcome.diagnostic().map(|why| why.code()), Some("time-limit"), "{expression}");
    }
}

#[test]
fn input_that_has_to_wait_prompts_once() {
    let program = Compiler::new(Dialect::KPCN).compile("ask", "PRINT(INPUT('Name? '))").unwrap();
    let (mut run, mut host) =
        (program.start(Limits::default()), MemoryHost::new().waiting_for_input());
    for _ in 0..2 {
        assert!(matches!(run.resume(&mut host), Outcome::NeedsInput));
    }
    host.push_input("Wren");
    assert!(matches!(run.resume(&mut host), Outcome::Finished));
    assert_eq!(host.output(), "Name? Wren\n");
}
