//! Runs each conformance case, example and documented program through the `pseudo` binary.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;
use std::process::{Command, Output};

use libtest_mimic::{Arguments, Failed, Trial};
use pseudo_cases::{Case, Expected, Kind};
use serde_json::Value;
use similar::TextDiff;

/// Ends a case that a fault has made endless. A case's own flags come later, and win.
const SAFETY_NET: [&str; 4] = ["--timeout", "60", "--max-output", "64"];

fn main() {
    let trial = |case: Case| Trial::test(case.name.clone(), move || judge(&case, &run(&case)?));
    let trials = pseudo_cases::all().into_iter().map(trial).collect();
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn run(case: &Case) -> Result<Output, Failed> {
    let scratch = tempfile::tempdir()?;
    let (folder, input) = (scratch.path().join("case"), scratch.path().join("input"));
    fs::write(&input, &case.input)?;
    for (name, text) in case.files.iter().chain([(&case.file_name(), &case.source)]) {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(&folder))?;
        fs::write(path, text)?;
    }
    let output = Command::new(env!("CARGO_BIN_EXE_pseudo"))
        .args(["run", "--diagnostics", "json"])
        .args(SAFETY_NET)
        .args(&case.flags)
        .args([&case.file_name(), "--"])
        .args(&case.arguments)
        .current_dir(folder)
        .stdin(fs::File::open(input)?)
        .output();
    Ok(output?)
}

fn judge(case: &Case, output: &Output) -> Result<(), Failed> {
    let exit = output.status.code();
    let (mut found, stderr) = read_stderr(case, exit, &String::from_utf8_lossy(&output.stderr));
    let mut expected = case.diagnostics.clone();
    if case.expects(Kind::Error) {
        // A rejected program may have warnings that its case does not list.
        found.retain(|one| one.kind != Kind::Warning || expected.contains(one));
        expected.retain(|one| one.kind != Kind::Warning || found.contains(one));
    }

    let mut faults = String::new();
    if exit != Some(case.exit_code()) {
        writeln!(faults, "expected exit {}, but got {}", case.exit_code(), output.status)?;
    }
    for missing in expected.difference(&found) {
        writeln!(faults, "missing     {missing}")?;
    }
    for unexpected in found.difference(&expected) {
        writeln!(faults, "unexpected  {unexpected}")?;
    }
    for log in case.logs.iter().filter(|log| !stderr.contains(*log)) {
        writeln!(faults, "missing     log: {log}")?;
    }
    let stdout = String::from_utf8_lossy(&output.stdout);
    if let Some(wanted) = case.output.as_deref().filter(|wanted| *wanted != stdout) {
        let diff = TextDiff::from_lines(wanted, &stdout);
        let diff = diff.unified_diff().header("expected output", "actual output").to_string();
        writeln!(faults, "{}", head(&diff.replace(" \n", "␠\n")))?;
    }
    if faults.is_empty() {
        return Ok(());
    }
    let path = case.path.strip_prefix(pseudo_cases::root())?.display();
    Err(format!("{path}\n{faults}{}", head(&stderr)).into())
}

/// The diagnostics, and standard error as a person would have seen it.
fn read_stderr(case: &Case, exit: Option<i32>, stderr: &str) -> (BTreeSet<Expected>, String) {
    let (mut found, mut text) = (BTreeSet::new(), String::new());
    for line in stderr.lines() {
        let json: Value = serde_json::from_str(line).unwrap_or_default();
        let field = |name: &str| json[name].as_str().unwrap_or_default().to_owned();
        let Some(number) = json["line"].as_u64() else {
            text.extend([line, "\n"]);
            continue;
        };
        if json["lint"] == true && !compares_lints(case) {
            continue;
        }
        let kind = match exit {
            _ if json["severity"] == "warning" => Kind::Warning,
            Some(3) => Kind::Error,
            Some(4) => Kind::Limit,
            _ => Kind::Failure,
        };
        let file = Some(field("file")).filter(|file| *file != case.file_name());
        found.insert(Expected { kind, file, line: number as usize, code: field("code") });
        text += &field("rendered");
    }
    (found, text)
}

/// Many cases of other topics make a mistake on purpose, to show what the run does with it.
fn compares_lints(case: &Case) -> bool {
    let is_in = |folder: &str| case.path.iter().any(|part| part == folder);
    case.name.contains("::lints::") || is_in("examples")
}

fn head(text: &str) -> String {
    text.lines().take(40).collect::<Vec<_>>().join("\n")
}
