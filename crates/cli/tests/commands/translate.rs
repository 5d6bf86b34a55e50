//! `pseudo translate`.

use crate::scratch::Scratch;

#[test]
fn the_translation_goes_to_standard_output_and_nothing_runs() {
    let scratch = Scratch::with(&[("a.txt", "OUTPUT 6 * 7 // the answer")]);
    let ran = scratch.pseudo("translate --dialect cie --to python a.txt");
    ran.exits(0).prints("print(6 * 7)  # the answer\n").is_quiet();
}

#[test]
fn warnings_stay_out_of_the_translation() {
    let scratch = Scratch::with(&[("a.cie", "PRINT 1")]);
    scratch.pseudo("translate --to python a.cie").exits(0).prints("print(1)\n").says("warning");
    scratch.pseudo("translate --strict --to python a.cie").exits(3).prints("");
}

#[test]
fn a_program_that_python_could_not_compile_is_rejected() {
    let source = "REPEAT\n".repeat(21) + &"UNTIL TRUE\n".repeat(21);
    let ran = Scratch::with(&[("a.cie", &source)]).pseudo("translate --to python a.cie");
    ran.exits(3).prints("").says("too-deep").says("a.cie:21:1");
}

#[test]
fn another_language_is_wrong_usage() {
    let ran = Scratch::with(&[("a.cie", "OUTPUT 1")]).pseudo("translate --to java a.cie");
    ran.exits(2).prints("").says("python");
}
