//! Signals, output that no one reads, and writes that the system refuses.

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::scratch::{Ran, Scratch};

const KEEP: &str = "OPENFILE \"f.txt\" FOR WRITE\nWRITEFILE \"f.txt\", \"kept\"\n";
const ASK: &str = "DECLARE Line : STRING\nOUTPUT \"?\"\nINPUT Line\n";
const FLOOD: &str = "WHILE TRUE\nOUTPUT \"again\"\nENDWHILE\n";

/// A shell script in which `$0` is the command.
fn shell(scratch: &Scratch, script: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_pseudo")]).current_dir(scratch.path(""));
    shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    shell
}

fn run_shell(scratch: &Scratch, script: &str) -> Ran {
    shell(scratch, script).output().unwrap().into()
}

/// Starts a command, and waits for the first byte of its output.
fn begun(mut command: Command) -> Child {
    let mut child = command.spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    child
}

fn send(child: &Child, signal: Signal) {
    kill(Pid::from_raw(child.id() as i32), signal).unwrap();
}

/// Waits for a child to end by itself, with its input open and its output unread.
fn unattended(mut child: Child) -> Ran {
    let _open = child.stdin.take();
    for _ in 0..3000 {
        if child.try_wait().unwrap().is_some() {
            break;
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    child.kill().unwrap();
    child.wait_with_output().unwrap().into()
}

#[test]
fn a_signal_names_the_line_and_loses_nothing_whether_running_or_waiting() {
    for signal in [Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP] {
        for then in ["INPUT Line", "WHILE TRUE\nENDWHILE"] {
            let scratch = Scratch::with(&[("a.cie", &format!("{KEEP}{ASK}{then}"))]);
            let mut child = begun(scratch.command("run a.cie"));
            child.stdin.as_mut().unwrap().write_all(b"one\n").unwrap();
            std::thread::sleep(Duration::from_millis(100));
            send(&child, signal);
            unattended(child).exits(4).says("error[interrupted]").says("--> a.cie:");
            assert_eq!(scratch.read("f.txt"), "kept\n");
        }
    }
}

#[test]
fn a_hangup_is_still_ignored_under_nohup() {
    let scratch = Scratch::with(&[("a.cie", &format!("{ASK}{KEEP}"))]);
    let mut child = begun(shell(&scratch, "exec nohup \"$0\" run a.cie"));
    send(&child, Signal::SIGHUP);
    child.stdin.as_mut().unwrap().write_all(b"one\n").unwrap();
    unattended(child).exits(0);
}

#[test]
fn termination_ends_the_repl_and_not_just_its_entry() {
    let mut child = Scratch::with(&[]).command("repl -d colon").current_dir(".").spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(b"log input(\"?\")\n").unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    send(&child, Signal::SIGTERM);
    unattended(child).exits(4);
}

#[test]
fn the_time_limit_ends_a_run_whose_output_is_blocked() {
    let scratch = Scratch::with(&[("a.cie", &format!("{KEEP}{FLOOD}"))]);
    let child = begun(scratch.command("run --timeout 0.3 a.cie"));
    unattended(child).exits(4).says("time-limit").says("a.cie:");
    assert_eq!(scratch.read("f.txt"), "kept\n");
    unattended(begun(shell(&scratch, "exec \"$0\" run --timeout 0.3 a.cie 2>&1"))).exits(4);
}

#[test]
fn ctrl_c_ends_a_command_whose_output_is_blocked() {
    let last_words = "DECLARE I : INTEGER\nFOR I <- 1 TO 20000\nOUTPUT \"again\"\nNEXT I";
    let scratch = Scratch::with(&[("a.cie", FLOOD), ("b.cie", last_words)]);
    for command in ["run a.cie", "run b.cie", "trace --format json --max-rows 99999 a.cie"] {
        let child = begun(scratch.command(command));
        std::thread::sleep(Duration::from_millis(300));
        send(&child, Signal::SIGINT);
        unattended(child).exits(4);
    }
}

#[test]
fn a_write_that_the_system_refuses_is_reported() {
    let text = "OPENFILE \"f.txt\" FOR WRITE\nWHILE TRUE\nWRITEFILE \"f.txt\", \"again\"\nENDWHILE";
    let scratch = Scratch::with(&[("a.cie", text)]);
    let ran = run_shell(&scratch, "ulimit -f 8; exec \"$0\" run --max-output 1 a.cie");
    ran.exits(1).says("file-error").says("a.cie:3:");
    assert!(scratch.read("f.txt").starts_with("again\n"));
}

#[test]
fn fmt_leaves_nothing_behind_when_its_write_is_refused() {
    let text = "OUTPUT  1\n".repeat(1000);
    let scratch = Scratch::with(&[("a.cie", &text)]);
    run_shell(&scratch, "ulimit -f 1; exec \"$0\" fmt a.cie").exits(2).says("cannot format");
    assert_eq!(scratch.read("a.cie"), text);
    assert_eq!(scratch.path("").read_dir().unwrap().count(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn a_random_file_is_not_left_with_part_of_a_header() {
    let scratch = Scratch::with(&[("a.cie", "OPENFILE \"r.dat\" FOR RANDOM")]);
    run_shell(&scratch, "exec prlimit --fsize=10 \"$0\" run a.cie").exits(1).says("file-error");
    scratch.pseudo("run a.cie").exits(0);
}

#[cfg(target_os = "linux")]
#[test]
fn help_that_cannot_be_written_is_a_failure() {
    for flag in ["--help", "--version", "help run"] {
        let ran = run_shell(&Scratch::with(&[]), &format!("exec \"$0\" {flag} > /dev/full"));
        ran.exits(1).says("cannot write the output");
    }
}
