//! Each limit stops a runaway program in each dialect, and says where.

use std::io;
use std::time::Duration;

use pseudo::{Compiler, Dialect, Host, Limits, MemoryHost, Outcome, Style};

/// Each program's loop, or its call of itself, is on lines 2 to 4. `¤` stands for a depth.
struct Runaways {
    dialect: Dialect,
    prints: &'static str,
    grows: &'static str,
    dives: &'static str,
}

const RUNAWAYS: [Runaways; 5] = [
    Runaways {
        dialect: Dialect::AVP,
        prints: "\nwhile True:\n    print(1)\nend while",
        grows: "s = \"ab\"\nwhile True:\n    s = s + s\nend while",
        dives: "fun dive(n):\n    if n > 1:\n        dive(n - 1)\n    end if\nend fun\ndive(¤)",
    },
    Runaways {
        dialect: Dialect::KPCN,
        prints: "\nWHILE TRUE:\n    PRINT(1)",
        grows: "VAR s = []\nWHILE TRUE:\n    s = [s]",
        dives: "FUNCTION dive(n):\n    IF n > 1:\n        dive(n - 1)\ndive(¤)",
    },
    Runaways {
        dialect: Dialect::ARROW,
        prints: "\nwhile true: print(1)",
        grows: "VARS:\n    s: str\nwhile true: s <- s + s + \"a\"",
        dives: "def dive(n: int):\n    if n > 1: dive(n - 1)\ndive(¤)",
    },
    Runaways {
        dialect: Dialect::COLON,
        prints: "\nwhile true { log 1 }",
        grows: "list s :: []\nwhile true { s.append(1) }",
        dives: "void dive(int n) {\n    if n > 1 { dive(n - 1) }\n}\ndive(¤)",
    },
    Runaways {
        dialect: Dialect::CIE,
        prints: "\nWHILE TRUE\nOUTPUT 1\nENDWHILE",
        grows: "\nDECLARE Grid : ARRAY[1:40000, 1:40000] OF STRING",
        dives: "PROCEDURE Dive(N : INTEGER)\nIF N > 1 THEN\nCALL Dive(N - 1)\nENDIF\nENDPROCEDURE\nCALL Dive(¤)",
    },
];

/// Its clock moves on a second whenever it is read, so time passes only where the run looks.
#[derive(Default)]
struct Watch {
    seconds: u64,
    is_interrupted: bool,
    /// The time of each write.
    writes: Vec<u64>,
}

impl Host for Watch {
    fn write(&mut self, _: &str) -> io::Result<()> {
        self.writes.push(self.seconds);
        Ok(())
    }

    fn clock(&mut self) -> Duration {
        self.seconds += 1;
        Duration::from_secs(self.seconds)
    }

    fn is_interrupted(&mut self) -> bool {
        self.is_interrupted
    }
}

fn run(dialect: Dialect, text: &str, host: &mut dyn Host, set: fn(&mut Limits)) -> Outcome {
    let mut limits = Limits::default();
    set(&mut limits);
    Compiler::new(dialect).compile("p", text).unwrap().run(host, limits)
}

#[track_caller]
fn assert_stopped(outcome: Outcome, code: &str) {
    let Outcome::Stopped(why) = outcome else { panic!("wanted {code}, got {outcome:?}") };
    let shown = why.render(Style::Plain);
    assert!(why.code() == code && (2..=4).contains(&why.location().line()), "{shown}");
    assert!(shown.lines().count() < 20, "{shown}");
}

#[test]
fn an_endless_loop_is_stopped_by_time_steps_output_or_the_host() {
    for Runaways { dialect, prints, .. } in RUNAWAYS {
        let limited = |set| run(dialect, prints, &mut Watch::default(), set);
        assert_stopped(limited(|it| it.time = Some(Duration::from_secs(1))), "time-limit");
        assert_stopped(limited(|it| it.steps = Some(50)), "step-limit");
        assert_stopped(limited(|it| it.output = Some(50)), "output-limit");
        let mut host = Watch { is_interrupted: true, ..Watch::default() };
        assert_stopped(run(dialect, prints, &mut host, |_| {}), "interrupted");
    }
}

#[test]
fn endless_growth_is_stopped() {
    for Runaways { dialect, grows, .. } in RUNAWAYS {
        let outcome = run(dialect, grows, &mut Watch::default(), |it| it.memory = 1 << 20);
        assert_stopped(outcome, "memory-limit");
    }
}

#[test]
fn deep_recursion_works_and_endless_recursion_is_stopped() {
    for Runaways { dialect, dives, .. } in RUNAWAYS {
        let dive =
            |depth, set| run(dialect, &dives.replace('¤', depth), &mut Watch::default(), set);
        assert!(matches!(dive("150000", |_| {}), Outcome::Finished), "{dialect}");
        assert_stopped(dive("999999", |_| {}), "depth-limit");
        assert_stopped(dive("999999", |it| it.memory = 1 << 18), "memory-limit");
    }
}

#[test]
fn calls_that_an_operation_waits_for_count_as_memory() {
    let text =
        "VAR items = [0] * 2000\nFUNCTION rank(item):\n    RETURN MAX(items, key=rank)\nrank(0)";
    let limits = |it: &mut Limits| (it.memory, it.depth) = (1 << 20, 50);
    assert_stopped(run(Dialect::KPCN, text, &mut Watch::default(), limits), "memory-limit");
}

/// Otherwise the clock would be read only after thousands of them.
#[test]
fn an_operation_on_a_large_value_reads_the_clock() {
    let operations = [
        "text + text",
        "text * 2",
        "text == twin",
        "MAX(text, twin)",
        "'z' IN text",
        "f'{text}.'",
        "{text}",
        "text[1:]",
        "padded.rfind('b')",
        "text.upper()",
        "text.split('z')",
        "text.splitlines()",
        "text.replace('z', 'y')",
        "text.format()",
        "'a'.count(text)",
        "'a'.replace(text, '')",
        "REPR(text)",
        "FORMAT(text, '>5')",
        "items + items",
        "items * 2",
        "items[1:]",
        "items.copy()",
        "TUPLE(items)",
        "1 IN items",
        "[].extend(items)",
        "big + big",
        "big - 1",
        "-big",
        "big * 3",
        "big % 7",
        "big == other",
        "{big}",
    ];
    let start = "
VAR text = 'a' * 600000
VAR twin = 'a' * 600000
VAR padded = 'b'.ljust(600000)
VAR items = [0] * 70000
VAR big = INT('f' * 1200000, 16)
VAR other = big + 0
VAR result = 0
PRINT(0)
";
    let step = |operation| format!("FOR i FROM 0 TO 2:\n    result = {operation}\nPRINT(0)\n");
    let text = start.to_owned() + &operations.map(step).concat();
    let mut host = Watch::default();
    let outcome = run(Dialect::KPCN, &text, &mut host, |it| it.time = Some(Duration::MAX));
    assert!(matches!(outcome, Outcome::Finished), "{outcome:?}");
    assert_eq!(host.writes.len(), 1 + operations.len());
    let timed = operations.iter().zip(host.writes.windows(2));
    let unwatched: Vec<_> = timed.filter(|(_, times)| times[0] == times[1]).collect();
    assert!(unwatched.is_empty(), "{unwatched:?}");
}

#[test]
fn a_few_passes_that_take_much_memory_read_the_clock() {
    let text = "VAR text = 'a' * 400000\nFOR i FROM 0 TO 200:\n    VAR boxed = ['a' + text]";
    let limits = |it: &mut Limits| it.time = Some(Duration::from_secs(20));
    assert_stopped(run(Dialect::KPCN, text, &mut Watch::default(), limits), "time-limit");
}

#[test]
fn discarded_cycles_are_reclaimed() {
    let lists = "FOR i FROM 0 TO 100000:\n    VAR ring = []\n    ring.append(ring)";
    let objects = "
CLASS Ring
    PUBLIC Self : Ring
ENDCLASS
DECLARE R : Ring
FOR I <- 1 TO 100000
    R <- NEW Ring
    R.Self <- R
NEXT I";
    for (dialect, text) in [(Dialect::KPCN, lists), (Dialect::CIE, objects)] {
        let outcome = run(dialect, text, &mut Watch::default(), |it| it.memory = 1 << 20);
        assert!(matches!(outcome, Outcome::Finished), "{outcome:?}");
    }
}

#[test]
fn a_long_chain_is_copied_and_dropped() {
    let text = "
chain = [0]
last = chain
for i in [1 to 50000]:
    link = [0]
    swap(last[0], link)
    last = last[0]
end for
copy = [chain]
print(copy[0] == chain, length(to_string(copy)))";
    let mut host = MemoryHost::new();
    let outcome = run(Dialect::AVP, text, &mut host, |_| {});
    assert!(matches!(outcome, Outcome::Finished), "{outcome:?}");
    // Two brackets for each of the 50,002 arrays, and the zero.
    assert_eq!(host.output(), "True 100005\n");
}
