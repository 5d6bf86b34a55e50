//! Runs translations under CPython, many to a process, and compares what they print.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

/// A translation, what it runs with, and what it must print.
#[derive(Clone, Default)]
pub(crate) struct Job {
    pub name: String,
    pub code: String,
    pub input: String,
    pub files: BTreeMap<String, String>,
    pub arguments: Vec<String>,
    /// `None` if any output will do.
    pub output: Option<String>,
    pub logs: Vec<String>,
    /// Whether `TRUE`, `FALSE` and `NULL` may come out in Python's spelling.
    pub takes_pythons_words: bool,
}

/// Fails unless CPython runs every job to its end, and prints what the job expects.
pub(crate) fn check(jobs: &[Job]) {
    assert!(!jobs.is_empty(), "there is nothing to compare");
    let Some(results) = run(jobs) else { return };
    assert_eq!(results.len(), jobs.len());
    let faults: Vec<_> = jobs.iter().zip(&results).filter_map(|(job, it)| fault(job, it)).collect();
    assert!(faults.is_empty(), "{}\n{} of {} differ", faults.join("\n"), faults.len(), jobs.len());
    eprintln!("{} programs agree with CPython", jobs.len());
}

fn fault(job: &Job, result: &Value) -> Option<String> {
    let text = |key: &str| result[key].as_str().unwrap_or_default();
    let respell = |text: &str| match job.takes_pythons_words {
        true => text.replace("TRUE", "True").replace("FALSE", "False").replace("NULL", "None"),
        false => text.to_owned(),
    };
    let (printed, expected) = (respell(text("output")), job.output.as_deref().map(respell));
    let fault = if !result["error"].is_null() {
        text("error").to_owned()
    } else if let Some(expected) = expected.filter(|expected| *expected != printed) {
        let lines = |text| str::split_inclusive(text, '\n').chain([""]);
        let (expected, printed) = lines(&expected).zip(lines(&printed)).find(|(a, b)| a != b)?;
        format!("expected {expected:?}\n printed {printed:?}\n")
    } else {
        let missing = job.logs.iter().find(|log| !text("log").contains(*log))?;
        format!("standard error lacks {missing:?}\n")
    };
    Some(format!("--- {}\n{fault}", job.name))
}

fn run(jobs: &[Job]) -> Option<Vec<Value>> {
    let probe = "import sys; sys.exit(sys.version_info < (3, 11))";
    if !Command::new("python3").args(["-c", probe]).output().is_ok_and(|it| it.status.success()) {
        assert!(std::env::var_os("CI").is_none(), "CI needs python3, from 3.11 on");
        // This goes past the test harness, which hides what a passing test prints.
        std::io::stderr().write_all(b"skipped: there is no python3, from 3.11 on\n").unwrap();
        return None;
    }
    let jobs = jobs.iter().map(|job| {
        json!({"code": job.code, "input": job.input, "files": job.files, "arguments": job.arguments})
    });
    let mut python = Command::new("python3")
        .args(["-I", "-c", include_str!("batch.py")])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let request = Value::from_iter(jobs).to_string();
    python.stdin.take().unwrap().write_all(request.as_bytes()).unwrap();
    let output = python.wait_with_output().unwrap();
    assert!(output.status.success(), "python3 ended with {}", output.status);
    Some(serde_json::from_slice(&output.stdout).unwrap())
}
