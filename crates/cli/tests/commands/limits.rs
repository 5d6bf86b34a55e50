//! Every limit.

use std::process::Child;

use crate::scratch::{Ran, Scratch};

const SPIN: &str = "log \"go\"\nwhile true { }";
const ASK: &str = "log \"go\"\nlog input()";

fn run(text: &str, flags: &str) -> Ran {
    Scratch::with(&[("a.colon", text)]).pseudo(&format!("run {flags} a.colon"))
}

/// Waits for a child with its standard input still open.
fn finish(mut child: Child) -> Ran {
    let _open = child.stdin.take();
    child.wait_with_output().unwrap().into()
}

#[test]
fn time() {
    let ran = run(SPIN, "--timeout 0.1");
    ran.exits(4).prints("go\n").says("time-limit").says("a.colon:2:").says("--timeout");
}

#[test]
fn time_while_waiting_for_input() {
    let scratch = Scratch::with(&[("a.colon", ASK)]);
    let child = scratch.command("run --timeout 0.1 a.colon").spawn().unwrap();
    finish(child).exits(4).says("time-limit").says("a.colon:2:");
}

#[test]
fn steps() {
    let text = "iterate 1 to 50 { }\nlog \"done\"";
    run(text, "--max-steps 100").exits(0).prints("done\n");
    run(text, "--max-steps 10").exits(4).prints("").says("step-limit").says("--max-steps");
}

#[test]
fn memory() {
    let text = "string s :: \"ab\"\niterate 1 to 21 { s :: s + s }\nlog \"done\"";
    run(text, "").exits(0).prints("done\n");
    run(text, "--max-memory 2").exits(4).says("memory-limit").says("--max-memory");
}

#[test]
fn memory_holds_for_a_line_of_input() {
    let scratch = Scratch::with(&[("a.colon", ASK)]);
    let ran = scratch.pseudo_with_input("run --max-memory 1 a.colon", "x".repeat(3 << 20));
    ran.exits(4).prints("go\n").says("memory-limit");
}

#[test]
fn a_constant_is_in_memory_once_however_often_it_is_used() {
    let uses = "Copy <- Long & \"!\"\n".repeat(100);
    let text = format!("CONSTANT Long = \"{}\"\n{uses}OUTPUT LENGTH(Copy)", "x".repeat(100_000));
    let ran = Scratch::with(&[("a.cie", &text)]).pseudo("run --max-memory 2 a.cie");
    ran.exits(0).prints("100001\n");
}

#[test]
fn depth() {
    let text =
        |depth| format!("void dive(int n) {{\n if n > 1 {{ dive(n - 1) }}\n}}\ndive({depth})");
    run(&text(150_000), "").exits(0);
    run(&text(60), "--max-depth 50").exits(4).says("depth-limit").says("--max-depth");
    let endless = run(&text(300_000), "");
    assert!(endless.exits(4).says("more calls").stderr.lines().count() < 40, "{endless:#?}");
}

#[test]
fn output() {
    let ran = run("while true { log \"0123456789\" }", "--max-output 0.25");
    ran.exits(4).says("output-limit").says("--max-output");
    assert!((250_000..=1 << 18).contains(&ran.stdout.len()));
}

#[test]
fn output_counts_files_and_keeps_what_was_written() {
    let text = "OPENFILE \"f.txt\" FOR WRITE\nWHILE TRUE\nWRITEFILE \"f.txt\", \"again\"\nENDWHILE";
    let scratch = Scratch::with(&[("a.cie", text)]);
    scratch.pseudo("run --max-output 0.25 a.cie").exits(4).says("output-limit");
    assert!((250_000..=1 << 18).contains(&scratch.read("f.txt").len()));
}

#[test]
fn source_size() {
    run(&" ".repeat((16 << 20) + 1), "").exits(3).says("source-too-large");
}

#[test]
fn memory_for_checking() {
    let scratch = Scratch::with(&[("a.colon", &format!("log 1{}", "+1".repeat(700_000)))]);
    for command in ["run", "check", "fmt", "translate", "trace"] {
        let ran = scratch.pseudo(&format!("{command} --max-memory 64 a.colon"));
        ran.exits(3).prints("").says("source-too-large").says("512 MiB").says("--max-memory");
    }
}

#[test]
fn source_nesting() {
    run(&format!("log {}1{}", "(".repeat(201), ")".repeat(201)), "").exits(3).says("too-deep");
    let nested = |depth| format!("log {}7{}", "[1: 1] ? ".repeat(depth), " : 0".repeat(depth));
    run(&nested(150), "").exits(0).prints("7\n");
    run(&nested(20_000), "").exits(3).says("too-deep");
}

#[test]
fn a_limit_must_make_sense() {
    for flag in ["--timeout=-1", "--timeout nan", "--max-memory 0", "--max-steps many"] {
        run("log 1", flag).exits(2).prints("");
    }
    run("log 1", "--timeout 1e300 --max-memory 1e300 --max-output 1e300").exits(0);
}
