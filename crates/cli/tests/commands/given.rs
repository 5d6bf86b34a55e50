//! `pseudo given`.

use crate::scratch::Scratch;

#[test]
fn the_draft_goes_to_standard_output() {
    let answer = "FOR Day ← 1 TO 7\n   Rain[Day] ← 0.0\nNEXT Day";
    let ran = Scratch::with(&[("a.cie", answer)]).pseudo("given a.cie");
    ran.exits(0).prints("DECLARE Rain : ARRAY[1:7] OF REAL\n").is_quiet();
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
