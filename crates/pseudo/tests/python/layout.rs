//! The program's own code comes first, and whatever Python needs besides comes last.

use std::path::Path;
use std::sync::LazyLock;

use pseudo::Dialect;

use crate::corners::{check, python};

/// The latest line, comments aside, on which the program's own code may start.
const LATEST_START: usize = 8;

const BANNER: &str = "\n# The rest is not in the pseudocode.";

static HELPERS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../python/src/helpers");
    let files = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let text: String = files.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    text.lines().filter_map(defined_name).map(String::from).collect()
});

fn defined_name(line: &str) -> Option<&str> {
    line.strip_prefix("def ").or(line.strip_prefix("class "))?.split(['(', ':']).next()
}

/// What stands in the way of the program's own code, if anything does.
pub(crate) fn fault(source: &str, python: &str) -> Option<String> {
    let own = python.split(BANNER).next()?;
    let is_added = |line: &&str| {
        let is_helper = |name| HELPERS.iter().any(|it| it == name) && !source.contains(name);
        line.starts_with("sys.set") || defined_name(line).is_some_and(is_helper)
    };
    if let Some(line) = own.lines().find(is_added) {
        return Some(format!("`{line}` is above the program's end"));
    }
    let is_preamble = |line: &&str| {
        line.is_empty() || ["import ", "from ", "def main("].iter().any(|it| line.starts_with(it))
    };
    let start = own.lines().filter(|it| !it.starts_with('#')).take_while(is_preamble).count() + 1;
    (start > LATEST_START).then(|| format!("the program starts on line {start}"))
}

fn own_code(dialect: Dialect, source: &str) -> String {
    python(dialect, source).split(BANNER).next().unwrap().trim_end().to_owned()
}

#[test]
fn a_helper_above_the_program_is_a_fault() {
    assert!(fault("OUTPUT 1 / 3", "def show_real(number):\n    pass\nprint(1)").is_some());
    assert!(fault("OUTPUT 1", &format!("{}print(1)", "import re\n".repeat(8))).is_some());
}

#[test]
fn main_lists_only_the_globals_that_it_changes_and_routines_share() {
    let source = "DECLARE Rate, Sum : REAL\nDECLARE Day : INTEGER\n\
        PROCEDURE Grow()\nSum ← Sum * Rate\nENDPROCEDURE\n\
        Rate ← 1.5\nFOR Day ← 1 TO 2\nSum ← Day\nCALL Grow()\nNEXT Day\nOUTPUT Rate";
    let expected = "\
def Grow() -> None:
    global Sum
    Sum *= Rate


Rate: float = 1.5


def main() -> None:
    global Sum
    for Day in range(1, 3):
        Sum = float(Day)
        Grow()
    print(show_real(Rate))";
    assert_eq!(own_code(Dialect::CIE, source), expected);
}

#[test]
fn routines_alone_need_no_main() {
    let code = python(Dialect::CIE, "PROCEDURE Third(N : REAL)\nOUTPUT N / 3\nENDPROCEDURE");
    assert!(code.starts_with("def Third(") && !code.contains("main"), "{code}");
}

#[test]
fn what_stays_outside_main_keeps_its_value_and_its_name() {
    let own_main = "PROCEDURE main()\nOUTPUT 1 / 4\nENDPROCEDURE\nmain_program ← 1\nCALL main()";
    let in_order = "DECLARE A, B, C : REAL\nPROCEDURE Tell()\nOUTPUT A, B\nENDPROCEDURE\n\
        A ← 1\nC ← A\nA ← 2\nB ← C\nCALL Tell()\nOUTPUT C";
    let late_class = "FUNCTION two():\n    RETURN 2\nFOR i FROM 0 TO two():\n    PRINT(i)\n\
        CLASS A:\n    STATIC ATTR n = two()\nCLASS B EXTENDS A:\n    PASS\n\
        FUNCTION f(k=i):\n    RETURN B.n + k\nFUNCTION g():\n    RETURN f()\nPRINT(g())";
    check(&[
        (Dialect::CIE, own_main, "0.25\n"),
        (Dialect::CIE, in_order, "2.01.0\n1.0\n"),
        (Dialect::KPCN, late_class, "0\n1\n3\n"),
    ]);
}

#[test]
fn a_program_too_deep_for_main_has_its_helpers_first() {
    let source = format!("{}OUTPUT 1 / 4\n{}", "IF TRUE THEN\n".repeat(99), "ENDIF\n".repeat(99));
    check(&[(Dialect::CIE, &source, "0.25\n")]);
}
