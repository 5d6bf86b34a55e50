//! Every conformance case, example and documented program that runs to its end prints its expected
//! output under CPython too.

use std::collections::BTreeMap;
use std::io;

use pseudo::{Compiler, Dialect, Import, Importer};
use pseudo_cases::Case;

use crate::cpython::{self, Job};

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

fn check(dialect: &str) {
    let cases = pseudo_cases::of_dialect(dialect).into_iter().filter(|case| case.exit_code() == 0);
    let dialect = Dialect::from_name(dialect).unwrap();
    cpython::check(&cases.map(|case| job(dialect, case)).collect::<Vec<_>>());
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
