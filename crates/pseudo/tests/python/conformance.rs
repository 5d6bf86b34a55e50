//! Every conformance case, example and documented program that runs to its end prints its expected
//! output under CPython too, and its translation opens with the program's own code.

use std::collections::BTreeMap;
use std::io;

use pseudo::{Compiler, Dialect, Import, Importer};
use pseudo_cases::Case;

use crate::cpython::{self, Job};
use crate::{declarations, layout};

/// Finds imports among a case's own files.
struct Files(BTreeMap<String, String>);

impl Importer for Files {
    fn import(&mut self, from: &str, path: &str) -> io::Result<Import> {
        let mut parts: Vec<&str> = from.split('/').collect();
        parts.pop();
        for part in path.split('/').filter(|part| *part != ".") {
            if part == ".." {
                parts.pop();
            } else {
                parts.push(part);
            }
        }
        let name = parts.join("/");
        let text = self.0.get(&name).ok_or(io::ErrorKind::NotFound)?;
        Ok(Import::new(name, text.as_bytes()))
    }
}

fn job(dialect: Dialect, case: Case) -> Job {
    let mut compiler = Compiler::new(dialect).importer(Files(case.files.clone()));
    let code = compiler.compile(&case.file_name(), &case.source).and_then(|it| it.to_python());
    Job {
        code: code.unwrap_or_else(|error| format!("raise SyntaxError({:?})", error.to_string())),
        name: case.name,
        input: case.input,
        files: case.files,
        arguments: case.arguments,
        output: case.output,
        // The translation has none of the run's own warnings.
        logs: case.logs.into_iter().filter(|log| !log.starts_with("warning:")).collect(),
        takes_pythons_words: dialect == Dialect::KPCN,
    }
}

/// The same job, with its input as Windows saves it.
fn with_windows_input(job: &Job) -> Job {
    let input = format!("\u{feff}{}", job.input.replace('\n', "\r\n"));
    Job { name: format!("{}, with CRLF", job.name), input, ..job.clone() }
}

fn check(dialect: &str) {
    let cases = pseudo_cases::of_dialect(dialect).into_iter().filter(|case| case.exit_code() == 0);
    let dialect = Dialect::from_name(dialect).unwrap();
    let (mut jobs, mut faults) = (Vec::new(), Vec::new());
    for case in cases {
        let sources = case.files.values().fold(case.source.clone(), |all, file| all + file);
        let job = job(dialect, case);
        let dead = declarations::dead_initial_value(&job.code);
        let found = layout::fault(&sources, &job.code).into_iter().chain(dead);
        faults.extend(found.map(|fault| format!("{}: {fault}", job.name)));
        jobs.extend((!job.input.is_empty()).then(|| with_windows_input(&job)));
        jobs.push(job);
    }
    cpython::check(&jobs);
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn arrow() {
    check("arrow");
}

#[test]
fn avp() {
    check("avp");
}

#[test]
fn cie() {
    check("cie");
}

#[test]
fn colon() {
    check("colon");
}

#[test]
fn kpcn() {
    check("kpcn");
}
