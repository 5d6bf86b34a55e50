//! `pseudo check`, and how diagnostics look.

use crate::scratch::Scratch;

const SLIP: &str = "DECLARE Laps : INTEGER\nLaps ← 1\nOUTPUT \"é\", Lapz\n";

#[test]
fn nothing_runs() {
    Scratch::with(&[("a.cie", "OUTPUT 1")]).pseudo("check a.cie").exits(0).prints("").is_quiet();
}

#[test]
fn json_has_the_place_in_characters_and_the_fix() {
    let ran = Scratch::with(&[("a.cie", SLIP)]).pseudo("check --format json a.cie");
    let [error] = &ran.exits(3).is_quiet().json_lines()[..] else { panic!("{ran:#?}") };
    assert_eq!((&error["file"], &error["severity"]), (&"a.cie".into(), &"error".into()));
    assert_eq!((&error["line"], &error["column"]), (&3.into(), &13.into()));
    assert_eq!(error["code"], "unknown-name");
    assert_eq!(error["fix"][0]["replacement"], "Laps");
}

#[test]
fn one_bad_file_does_not_hide_the_next() {
    let scratch = Scratch::with(&[("a.cie", SLIP), ("b.cie", SLIP)]);
    scratch.pseudo("check a.cie b.cie").exits(3).says("a.cie:3:13").says("b.cie:3:13");
    scratch.pseudo("check none.cie b.cie").exits(2).says("none.cie").says("b.cie:3:13");
}

#[test]
fn strict_turns_warnings_into_errors() {
    let scratch = Scratch::with(&[("a.cie", "output 1")]);
    scratch.pseudo("check a.cie").exits(0).says("warning[informal-case]");
    scratch.pseudo("check --strict a.cie").exits(3).says("error[informal-case]");
}

#[test]
fn a_syllabus_must_belong_to_the_dialect() {
    let scratch = Scratch::with(&[("a.cie", "OUTPUT 1"), ("a.colon", "log 1")]);
    scratch.pseudo("check --syllabus 1234 a.cie").exits(2).says("9618");
    scratch.pseudo("check --syllabus 9618 a.colon").exits(2).says("no syllabuses");
}

#[test]
fn a_diagnostic_is_short_and_holds_no_control_characters() {
    let text = format!("OUTPUT \"\x1b[2J{}\x1b]0;x\x07\", Lapz", "a".repeat(100_000));
    let ran = Scratch::with(&[("a.cie", &text)]).pseudo("check a.cie");
    ran.exits(3).says("Lapz");
    assert!(ran.stderr.len() < 1000 && !ran.stderr.contains(['\x1b', '\x07']), "{ran:#?}");
}

#[test]
fn only_deny_lints_rejects_a_lint() {
    let scratch = Scratch::with(&[("a.cie", "FOR Lap ← 3 TO 1\n   OUTPUT Lap\nNEXT Lap\n")]);
    scratch.pseudo("check --strict a.cie").exits(0).says("warning[loop-never-runs]");
    let ran = scratch.pseudo("check --deny-lints --format json a.cie");
    let [lint] = &ran.exits(3).json_lines()[..] else { panic!("{ran:#?}") };
    assert_eq!(lint["lint"], true);
    assert_eq!(lint["fix"][0]["replacement"], " STEP -1");
}

#[test]
fn lints_leave_given_code_and_what_it_may_do_alone() {
    let given = "DECLARE Fuel : INTEGER\nFuel ← 0\nPROCEDURE Burn()\n   // body missing\n\
        ENDPROCEDURE\nFOR Lap ← 3 TO 1\nNEXT Lap\n";
    let answer = "WHILE Fuel > 0\n   CALL Burn()\nENDWHILE\n";
    let scratch = Scratch::with(&[("given.cie", given), ("a.cie", answer)]);
    scratch.pseudo("check --deny-lints --given given.cie a.cie").exits(0).is_quiet();
}
