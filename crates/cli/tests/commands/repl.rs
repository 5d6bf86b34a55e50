//! `pseudo repl`, with no terminal.

use crate::scratch::{Ran, Scratch};

fn repl(dialect: &str, lines: &[&str]) -> Ran {
    let scratch =
        Scratch::with(&[("lib.arrow", "print(\"loaded\")\ndef seven() -> int: return 7")]);
    scratch.pseudo_with_input(&format!("repl --max-steps 1000 -d {dialect}"), lines.join("\n"))
}

#[test]
fn values_are_shown_with_no_banner_or_prompt() {
    repl("colon", &["int n :: 6", "n++", "n * 2", "\"a\" + \"b\"", "log n"])
        .exits(0)
        .prints("14\n\"ab\"\n7\n")
        .is_quiet();
}

#[test]
fn a_function_lasts_until_it_is_defined_again() {
    for (dialect, definition) in [
        ("avp", "fun f(n):\n    return n * BY\nend fun"),
        ("kpcn", "FUNCTION f(n):\n    VAR m = n\n    RETURN m * BY\n"),
        ("arrow", "def f(n: int) -> int:\n    return n * BY\n"),
        ("colon", "int f(int n) {\n\n  return n * BY\n}"),
        ("cie", "FUNCTION f(n : INTEGER) RETURNS INTEGER\n\n  RETURN n * BY\nENDFUNCTION"),
    ] {
        let (first, second) = (definition.replace("BY", "2"), definition.replace("BY", "3"));
        repl(dialect, &[&first, "f(5)", "f(6)", &second, "f(5)"]).prints("10\n12\n15\n").is_quiet();
    }
}

#[test]
fn callers_use_the_new_definition() {
    let lines =
        ["int f() { return 1 }", "int g() { return f() * 10 }", "int f() { return 2 }", "g()"];
    repl("colon", &lines).prints("20\n").is_quiet();
}

#[test]
fn a_new_definition_may_take_other_arguments() {
    let lines = ["int f() { return 1 }", "f()", "int f(int n) { return n }", "f(4)"];
    repl("colon", &lines).prints("1\n4\n").is_quiet();
}

#[test]
fn a_bad_definition_leaves_the_old_one() {
    let lines = ["int f() { return 1 }", "int f() { return nothing }", "f()"];
    repl("colon", &lines).prints("1\n").says("unknown-name");
}

#[test]
fn an_overload_replaces_nothing() {
    let lines =
        ["def f(n: int) -> int: return 1", "def f(s: str) -> int: return 2", "f(0)", "f(\"\")"];
    repl("arrow", &lines).prints("1\n2\n").is_quiet();
}

#[test]
fn errors_and_limits_lose_nothing() {
    let lines =
        ["int n :: 5", "log 1 +", "log m", "n // 0", "while true { }", "iterate 9 { }", "n"];
    let ran = repl("colon", &lines);
    ran.exits(0).prints("5\n").says("<repl>:2:").says("division-by-zero").says("step-limit");
    assert_eq!(ran.stderr.matches("error[").count(), 4, "{}", ran.stderr);
}

#[test]
fn a_declaration_that_failed_can_be_typed_again() {
    repl("arrow", &["z := int: 0", "n := int: 1 / z", "n := str: \"a\"", "print(n)"]).prints("a\n");
}

#[test]
fn an_entry_runs_on_inside_brackets_and_through_its_arms() {
    let lines =
        ["VAR a = [1,", "  2]", "IF a[0] > 1:", "  PRINT(1)", "ELSE:", "  PRINT(2)", "", "a"];
    repl("kpcn", &lines).prints("2\n[1, 2]\n").is_quiet();
}

#[test]
fn the_end_of_input_ends_the_entry() {
    repl("kpcn", &["IF TRUE:", "  PRINT(1)"]).exits(0).prints("1\n");
    repl("cie", &["IF TRUE THEN", "OUTPUT 1"]).exits(0).prints("").says("unclosed-block");
}

#[test]
fn input_takes_the_next_line() {
    repl("cie", &["DECLARE N : INTEGER", "INPUT N", "20", "N + 1"]).prints("21\n").is_quiet();
}

#[test]
fn a_warning_is_given_once() {
    let ran = repl("cie", &["output 1", "OUTPUT 2"]);
    assert_eq!(ran.prints("1\n2\n").stderr.matches("warning[").count(), 1);
}

#[test]
fn a_variable_that_widens_keeps_its_value() {
    repl("cie", &["Total ← 2", "Total ← Total + 0.5", "Total * 2"]).prints("5.0\n");
}

#[test]
fn an_import_runs_once() {
    let lines = ["@import \"lib.arrow\" to lib", "lib.seven()", "lib.seven() + 1"];
    repl("arrow", &lines).prints("loaded\n7\n8\n").is_quiet();
}

#[test]
fn an_arm_may_follow_an_if_that_has_run() {
    for (n, taken) in [(1, "one"), (2, "two"), (3, "many")] {
        let start = format!("int n :: {n}");
        let arms = ["if n == 1 { log \"one\" }", "elif n < 3 { log \"two\" }", "else {"];
        let lines = [&[start.as_str()], &arms[..], &["log \"many\"", "}", "n"]].concat();
        repl("colon", &lines).prints(&format!("{taken}\n{n}\n")).is_quiet();
    }
    repl("kpcn", &["IF FALSE:", "  PRINT(1)", "", "ELSE:", "  PRINT(2)", "  PRINT(3)"])
        .prints("2\n3\n")
        .is_quiet();
}

#[test]
fn a_line_cannot_join_a_block_that_has_ended() {
    let lines = ["FUNCTION f():", "  PRINT(1)", "", "  PRINT(2)", "", "f()"];
    repl("kpcn", &lines).prints("1\n").says("has already ended");
}

#[test]
fn then_may_start_a_line() {
    let lines = ["IF 1 > 2", "  THEN", "    OUTPUT 1", "  ELSE", "    OUTPUT 2", "ENDIF", "3"];
    repl("cie", &lines).prints("2\n3\n").is_quiet();
}

#[test]
fn an_entry_that_starts_with_a_minus_sign_is_not_the_rest_of_the_last() {
    repl("cie", &["Depth <- 3", "- 5", "Depth"]).prints("-5\n3\n").is_quiet();
}

#[test]
fn an_input_keeps_its_spelling_until_it_is_computed_with() {
    repl("cie", &["INPUT Code", "0770", "OUTPUT Code"]).prints("0770\n");
    repl("cie", &["INPUT N", "041", "Copy <- N", "N + 1", "Copy * 2"]).prints("42\n82\n");
}

#[test]
fn a_type_can_be_defined_again() {
    let (old, new) =
        ("TYPE Spot\nDECLARE X : INTEGER\nENDTYPE", "TYPE Spot\nDECLARE Y : REAL\nENDTYPE");
    let declare = "DECLARE Here : Spot";
    let lines =
        [old, declare, "N <- 4", "Here.X <- 1", new, declare, "Here.Y <- 0.5", "Here.Y + N"];
    repl("cie", &lines).prints("4.5\n").says("old `Spot` is forgotten: `Here`");
    repl("cie", &["TYPE Hue = (Red, Tan)", "TYPE Hue = (Tan, Sky)", "Sky"])
        .prints("Sky\n")
        .is_quiet();
    let class = |n| format!("CLASS Box:\n  ATTR size = {n}\n");
    repl("kpcn", &[&class(1), "VAR old = Box()", &class(2), "old.size", "Box().size"])
        .prints("1\n2\n");
}

#[test]
fn an_entry_sees_what_the_entries_that_are_left_out_did() {
    let lines = [
        "DECLARE N : INTEGER",
        "N <- 9",
        "N <- 0",
        "M <- 1",
        "WHILE N < 2\nN <- N + 1\nENDWHILE",
        "N",
    ];
    assert!(!repl("cie", &lines).prints("2\n").stderr.contains("`N`"));
    repl("kpcn", &["VAR a = 1", "a = \"x\"", "VAR b = 2", "a.upper()"]).prints("'X'\n").is_quiet();
}

#[test]
fn a_failure_is_shown_where_it_was_typed() {
    let lines = ["1", "2", "int f(int n) { return 1 // n }", "3", "4", "f(0)"];
    repl("colon", &lines).says("<repl>:3:").says("return 1 // n");
}
