//! Native code does just what the VM does: the same output, errors, steps and limits.

use std::time::Duration;
use std::{fs, io, panic};

use fastrand::Rng;
use pseudo::internal::{self, Engine};
use pseudo::{Compiler, Dialect, Host, Limits, MemoryHost, Outcome, Program};
use pseudo_cases::Generator;
use pseudo_ir::ExprKind;

use crate::exercise::{World, compare_engines};
use crate::properties::seeds;

const BOTH: [Engine; 2] = [Engine::Auto, Engine::Native];

fn limits(set: impl FnOnce(&mut Limits)) -> Limits {
    let mut limits = Limits::default();
    set(&mut limits);
    limits
}

fn compile(dialect: Dialect, source: &str) -> Program {
    let compiled = Compiler::new(dialect).compile("p", source);
    compiled.unwrap_or_else(|rejected| panic!("{rejected}\n{source}"))
}

/// Says which program it was, if a check fails.
fn aloud<T>(name: &str, check: impl FnOnce() -> T) -> T {
    panic::catch_unwind(panic::AssertUnwindSafe(check))
        .unwrap_or_else(|_| panic!("the panic above came from:\n{name}"))
}

#[test]
fn the_conformance_suite_runs_alike() {
    let limits =
        limits(|it| (it.steps, it.memory, it.output) = (Some(20_000), 16 << 20, Some(1 << 20)));
    let (mut ran, mut native_steps) = (0, 0);
    for case in pseudo_cases::all().into_iter().filter(|case| case.exit_code() != 3) {
        let world = World::in_comments(&case.source);
        let mut compiler =
            Compiler::new(Dialect::from_name(&case.dialect).unwrap()).importer(world.clone());
        // A few need their flags in order to compile.
        let Ok(program) = compiler.compile("p", &case.source) else { continue };
        let compare = || compare_engines(&program, limits, &[Engine::Native], || world.host());
        native_steps += aloud(&case.name, compare).1;
        ran += 1;
    }
    assert!(ran > 1000 && native_steps > 100_000, "{ran} took {native_steps} steps in native code");
}

/// Each goes round a loop whose values change their kinds, signs and sizes as it goes, and is
/// then stopped at some step, depth or amount of memory.
#[test]
fn generated_hot_loops_run_alike_up_to_any_limit() {
    for dialect in [Dialect::CIE, Dialect::KPCN, Dialect::AVP] {
        let generator = Generator::new(&format!("hot-{dialect}"));
        let (mut steps, mut native_steps) = (0, 0);
        for seed in seeds(15) {
            let (source, mut rng) = (generator.program(seed), Rng::with_seed(seed));
            let program = compile(dialect, &source);
            let compare = |limits| {
                aloud(&source, || {
                    compare_engines(&program, limits, &[Engine::Native], MemoryHost::new)
                })
            };
            let (all, native) =
                compare(limits(|it| (it.steps, it.memory) = (Some(30_000), 8 << 20)));
            (steps, native_steps) = (steps + all, native_steps + native);
            compare(limits(|it| {
                (it.steps, it.memory) = (Some(rng.u64(..=all)), rng.usize(8 << 10..200 << 10));
                it.depth = rng.usize(1..40);
            }));
        }
        assert!(native_steps > steps / 2, "{dialect}: {native_steps} of {steps} steps were native");
    }
}

#[test]
fn the_benchmarks_get_hot_and_run_alike() {
    let folder = pseudo_cases::root().join("benchmarks/workloads");
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let dialect = Dialect::from_name(path.extension().unwrap().to_str().unwrap());
        let Some(dialect) = dialect.filter(|_| path.file_stem().unwrap() != "hello") else {
            continue;
        };
        let program = compile(dialect, &fs::read_to_string(&path).unwrap());
        let input = fs::read(path.with_extension("in")).unwrap();
        let (name, host) = (path.display().to_string(), || MemoryHost::new().with_input(&input));
        let limits = limits(|it| it.steps = Some(200_001));
        let (_, native_steps) =
            aloud(&name, || compare_engines(&program, limits, &[Engine::Auto], host));
        assert!(native_steps > 0, "{name} never got hot");
    }
}

/// Each reads a number of iterations, and which of its endings to spring near the last of them.
#[test]
fn awkward_programs_run_alike_to_every_ending() {
    let folder = pseudo_cases::root().join("crates/pseudo/tests/safety/awkward");
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let dialect = Dialect::from_name(path.extension().unwrap().to_str().unwrap()).unwrap();
        let source = fs::read_to_string(&path).unwrap();
        let (heading, _) = source.split_once(" endings.").unwrap();
        let endings: usize = heading.rsplit(' ').next().unwrap().parse().unwrap();
        let program = compile(dialect, &source);
        let compare = |ending, limits| {
            let host = || MemoryHost::new().with_input(format!("300\n{ending}\n"));
            let name = format!("{}, ending {ending}", path.display());
            aloud(&name, || compare_engines(&program, limits, &[Engine::Native], host))
        };
        for ending in 0..endings {
            let (steps, native) = compare(ending, Limits::default());
            assert!(native > steps / 8, "{}: {native} of {steps}", path.display());
        }
        compare(0, limits(|it| it.memory = 24 << 10));
    }
}

#[test]
fn intervals_are_proved_only_where_nothing_else_can_store() {
    let source = "
DECLARE I, J, K, Hash, Count, Shared, Read : INTEGER
PROCEDURE Bump(BYREF N : INTEGER)
   N <- N - 1
   K <- K - 1
ENDPROCEDURE
INPUT Read
FOR I <- 1 TO 50
   Hash <- (Hash * 31 + I) MOD 101
   Count <- Count + 1
   OUTPUT I * 2, Read * 2, (Read MOD 7) * 2
NEXT I
FOR J <- 1 TO 5
   OUTPUT J * 2
   J <- J - Read
NEXT J
FOR K <- 1 TO 5
   CALL Bump(Shared)
   OUTPUT K * 2, Shared * 2
NEXT K
OUTPUT I * 3";
    let program = compile(Dialect::CIE, source);
    let (ir, sources) = internal::ir(&program);
    let proved = pseudo_runtime::OperandIntervals::of(ir);
    let left_operand = |text: &str| {
        let mut found = None;
        ir.each_expression(|_, expr| {
            if matches!(expr.kind, ExprKind::Binary { .. })
                && sources.text(expr.span).contains(text)
            {
                found = Some(proved.get(expr.id)[0]);
            }
        });
        found.map(|it| (it.low, it.high)).expect(text)
    };
    let expected = [(1, 50), (0, 51), (0, 100), (0, i64::MAX), (-6, 6)];
    assert_eq!(["I * 2", "I * 3", "Hash * 31", "Count + 1", ") * 2"].map(left_operand), expected);
    for unknown in ["Read * 2", "J * 2", "K * 2", "Shared * 2"] {
        assert_eq!(left_operand(unknown), (i64::MIN, i64::MAX), "{unknown}");
    }
}

#[test]
fn a_loop_that_keeps_exiting_is_given_back_to_the_vm() {
    let source = "
CLASS Coin:
    METHOD __add__(other):
        RETURN other
FUNCTION same(n):
    RETURN n
VAR coin = Coin()
VAR total = 0
FOR i FROM 0 TO 60000:
    total = coin + same(i)
PRINT(total)";
    let (steps, native) = compare_engines(
        &compile(Dialect::KPCN, source),
        Limits::default(),
        &[Engine::Auto],
        MemoryHost::new,
    );
    assert!(native > 0 && native < steps / 10, "{native} of {steps}");
}

#[test]
fn a_loop_of_look_ups_is_left_to_the_vm_and_the_next_is_not() {
    let source = "
FUNCTION main():
    VAR after = {1: 2, 2: 3, 3: 1}
    VAR key = 1
    FOR i FROM 0 TO 200000:
        key = after[after[after[key]]]
    FOR i FROM 0 TO 400000:
        key = (key * 3 + i) % 1000
    PRINT(key)
main()";
    let program = compile(Dialect::KPCN, source);
    let (_, native) =
        compare_engines(&program, Limits::default(), &[Engine::Auto], MemoryHost::new);
    assert!((100_000..400_000).contains(&native), "{native}");
}

#[test]
fn memory_runs_out_at_the_same_step() {
    let source = "
FUNCTION wrap(chain, n):
    VAR spare = [n] * (n % 50)
    RETURN [chain, STR(n) + 'x', LEN(spare) + LEN([0] * 300)]
VAR chain = NULL
VAR n = 0
WHILE TRUE:
    n += 1
    IF n % 3 == 0:
        chain = wrap(chain, n)";
    let program = compile(Dialect::KPCN, source);
    for kibibytes in [40, 300, 700] {
        let limits = limits(|it| it.memory = kibibytes << 10);
        let (steps, native) = compare_engines(&program, limits, &[Engine::Native], MemoryHost::new);
        assert!(native > steps / 2, "{native} of {steps}");
    }
}

#[test]
fn deep_recursion_keeps_off_the_machine_stack() {
    let source = "
FUNCTION Sum(N : INTEGER) RETURNS INTEGER
   IF N = 0 THEN
      RETURN 0
   ENDIF
   RETURN N + Sum(N - 1)
ENDFUNCTION
OUTPUT Sum(50000), Sum(50000), Sum(70000)";
    let compare = || {
        let (program, limits) = (compile(Dialect::CIE, source), limits(|it| it.depth = 60_000));
        compare_engines(&program, limits, &BOTH, MemoryHost::new)
    };
    let (steps, native) = stacker::grow(1 << 20, compare);
    assert!(steps == 160_002 && native > 50_000, "{native} of {steps}");
}

#[test]
fn a_new_field_hides_a_method_that_native_code_calls() {
    let source = "
CLASS Dial:
    METHOD read():
        RETURN 1
FUNCTION other():
    RETURN 100
VAR dial = Dial()
VAR total = 0
FOR i FROM 0 TO 50:
    IF i == 40:
        dial.read = other
    total += dial.read()
PRINT(total)";
    let mut host = MemoryHost::new();
    let _ = compile(Dialect::KPCN, source).run(&mut host, limits(|it| it.engine = Engine::Native));
    assert_eq!(host.output(), "1040\n");
}

#[test]
fn a_run_pauses_for_input_inside_native_calls() {
    let source = "
FUNCTION Ask(Depth : INTEGER) RETURNS INTEGER
   DECLARE Answer : INTEGER
   IF Depth > 0 THEN
      RETURN 2 * Ask(Depth - 1)
   ENDIF
   INPUT Answer
   RETURN Answer
ENDFUNCTION
Total <- 0
FOR I <- 1 TO 20
   Total <- Total + Ask(5)
NEXT I
OUTPUT Total";
    let mut run = compile(Dialect::CIE, source).start(limits(|it| it.engine = Engine::Native));
    let (mut host, mut asked) = (MemoryHost::new().waiting_for_input(), 0);
    while let Outcome::NeedsInput = run.resume(&mut host) {
        asked += 1;
        host.push_input(asked.to_string());
    }
    assert_eq!((asked, host.output()), (20, &*format!("{}\n", 32 * 210)));
    assert!(internal::steps(&run).1 > 100);
}

/// It is asked the time, and whether to stop, so many times before it says anything new.
struct Patient(u32);

impl Host for Patient {
    fn write(&mut self, _: &str) -> io::Result<()> {
        Ok(())
    }

    fn clock(&mut self) -> Duration {
        Duration::from_secs((self.0 == 1).into())
    }

    fn is_interrupted(&mut self) -> bool {
        self.0 -= 1;
        self.0 == 0
    }
}

#[test]
fn time_and_interrupts_are_noticed_in_native_code() {
    let loops = "X <- 0\nWHILE TRUE\nX <- 1 - X\nENDWHILE";
    let calls = "PROCEDURE P(N : INTEGER)\nIF N > 0 THEN\nCALL P(N - 1)\nCALL P(N - 1)\nENDIF\nENDPROCEDURE\nCALL P(60)";
    for source in [loops, calls] {
        for (time, code) in [(Some(Duration::from_millis(1)), "time-limit"), (None, "interrupted")]
        {
            let mut run = compile(Dialect::CIE, source).start(limits(|it| it.time = time));
            let outcome = run.resume(&mut Patient(60));
            assert_eq!(outcome.diagnostic().map(|why| why.code()), Some(code));
            let (steps, native) = internal::steps(&run);
            assert!(native > steps / 2 && steps <= 60 << 16, "{native} of {steps}");
        }
    }
}
