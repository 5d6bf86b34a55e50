//! `pseudo run`: its streams and its exit codes.

use std::io::{Read, Write};

use crate::scratch::{Ran, Scratch};

const GREET: &str = "DECLARE Name : STRING\nOUTPUT \"Who?\"\nINPUT Name\nOUTPUT \"Hi \", Name";

#[test]
fn the_dialect_comes_from_the_flag_the_extension_or_the_text() {
    let scratch = Scratch::with(&[("a.FCK", "log 1"), ("b.avp", "log 2"), ("c.txt", "Dear Sam,")]);
    scratch.pseudo("run a.FCK").exits(0).prints("1\n").is_quiet();
    scratch.pseudo("run --dialect colon b.avp").exits(0).prints("2\n");
    scratch.pseudo("run b.avp").exits(3).says("--dialect colon");
    scratch.write("d.txt", "OUTPUT 3");
    scratch.pseudo("run d.txt").exits(0).prints("3\n").is_quiet();
    scratch.pseudo("run c.txt").exits(2).says("--dialect");
    scratch.pseudo("run --dialect basic c.txt").exits(2).says("colon");
}

#[test]
fn a_file_that_cannot_be_read_is_wrong_usage() {
    let scratch = Scratch::with(&[("folder.cie/a", "")]);
    scratch.pseudo("run none.cie").exits(2).says("`none.cie`");
    scratch.pseudo("run folder.cie").exits(2).says("`folder.cie`");
}

#[test]
fn a_rejected_program_prints_nothing_and_few_errors() {
    let text = format!("OUTPUT 1\n{}", "OUTPUT 1 + TRUE\n".repeat(25));
    let ran = Scratch::with(&[("a.cie", &text)]).pseudo("run a.cie");
    ran.exits(3).prints("").says("a.cie:2:").says("15 more errors");
}

#[test]
fn one_warning_of_each_kind_is_shown() {
    let ran = Scratch::with(&[("a.cie", "output 1\noutput 2")]).pseudo("run a.cie");
    ran.exits(0).prints("1\n2\n").says("1 more warning").says("pseudo check");
    assert_eq!(ran.stderr.matches("warning[").count(), 1);
}

#[test]
fn a_chain_of_calls_names_only_what_was_written() {
    let text = "VARS:\n  any: object\ntype Cog:\n  int@+other@deffor int: return 1 / other\n\
                any <- Cog()\nprint(any + 0)";
    let ran = Scratch::with(&[("a.arrow", text)]).pseudo("run a.arrow");
    ran.exits(1).says("called from a.arrow:6:");
    assert_eq!(ran.stderr.matches("called from").count(), 1, "{}", ran.stderr);
}

#[test]
fn output_comes_before_the_failure_and_its_calls() {
    let text = "int half(int n) {\n  return 1 // n\n}\nlog \"first\"\nlog half(0)";
    let scratch = Scratch::with(&[("a.colon", text)]);
    let both = std::fs::File::create(scratch.path("both")).unwrap();
    let mut command = scratch.command("run a.colon");
    let status = command.stdout(both.try_clone().unwrap()).stderr(both).status().unwrap();
    assert_eq!(status.code(), Some(1));
    let both = scratch.read("both");
    assert!(both.starts_with("first\nerror[division-by-zero]"), "{both}");
    assert!(
        both.contains("a.colon:2:") && both.contains("`half`, called from a.colon:5:"),
        "{both}"
    );
}

#[test]
fn a_prompt_arrives_before_the_input_is_needed() {
    let scratch = Scratch::with(&[("a.cie", GREET)]);
    let mut child = scratch.command("run --timeout 60 a.cie").spawn().unwrap();
    let mut prompt = [0; 5];
    child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
    assert_eq!(&prompt, b"Who?\n");
    child.stdin.as_mut().unwrap().write_all(b"Ife\n").unwrap();
    Ran::from(child.wait_with_output().unwrap()).exits(0).prints("Hi Ife\n");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let scratch = Scratch::with(&[("a.colon", "while true {\n  log 1\n}")]);
    let mut child = scratch.command("run --timeout 60 a.colon").spawn().unwrap();
    drop(child.stdout.take());
    Ran::from(child.wait_with_output().unwrap()).exits(0).is_quiet();
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_cannot_be_written_is_reported() {
    let scratch = Scratch::with(&[("a.colon", "log 1")]);
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let output = scratch.command("run a.colon").stdout(full).output().unwrap();
    Ran::from(output).exits(1).says("cannot write the output");
}

#[test]
fn vars_lists_the_globals_after_a_failure_too() {
    let text = "int n :: 2\nlist names :: [\"Al\"]\nlog n\nlog 1 // (n - 2)";
    let ran = Scratch::with(&[("a.colon", text)]).pseudo("run --vars a.colon");
    ran.exits(1).prints("2\nn = 2\nnames = [\"Al\"]\n");
}

#[test]
fn a_seed_fixes_the_random_numbers() {
    let scratch = Scratch::with(&[("a.cie", "OUTPUT RAND(1000)")]);
    let number =
        |flags: &str| scratch.pseudo(&format!("run {flags} a.cie")).exits(0).stdout.clone();
    assert_eq!(number("--seed 7"), number("--seed 7"));
    assert_ne!(number("--seed 7"), number("--seed 8"));
    assert_ne!(number(""), number(""));
}
