//! `pseudo given`.

use crate::scratch::Scratch;

#[test]
fn the_draft_goes_to_standard_output() {
    let answer = "FOR Day ← 1 TO 7\n   Rain[Day] ← 0.0\nNEXT Day";
    let ran = Scratch::with(&[("a.cie", answer)]).pseudo("given a.cie");
    ran.exits(0).prints("DECLARE Rain : ARRAY[1:7] OF REAL\n").is_quiet();
}

#[test]
fn a_missing_declaration_points_here_but_a_misspelling_does_not() {
    let misspelt = "DECLARE Total : INTEGER\nTotal ← 1\nOUTPUT Totl";
    let scratch = Scratch::with(&[("a.cie", "OUTPUT Rain[1]"), ("b.cie", misspelt)]);
    for command in ["run", "check"] {
        scratch.pseudo(&format!("{command} a.cie")).exits(3).says("`pseudo given`");
        assert!(!scratch.pseudo(&format!("{command} b.cie")).exits(3).stderr.contains("given"));
    }
}

#[test]
fn an_avp_function_updates_a_given_variable_but_a_given_function_keeps_its_own() {
    let given = "top = 0\nfun reset():\n    mine = 0\nend fun";
    let answer = "mine = 5\nfun push():\n    top += 1\nend fun\npush()\nreset()\nprint(top, mine)";
    let scratch = Scratch::with(&[("given.avp", given), ("a.avp", answer)]);
    scratch.pseudo("run --given given.avp a.avp").exits(0).prints("1 5\n");
}

#[test]
fn a_file_that_needs_nothing_gets_a_note() {
    let ran = Scratch::with(&[("a.avp", "print(1)")]).pseudo("given a.avp");
    ran.exits(0).prints("").says("nothing to declare");
}

#[test]
fn a_missing_file_is_wrong_usage() {
    Scratch::with(&[]).pseudo("given a.cie").exits(2).prints("").says("does not exist");
}
