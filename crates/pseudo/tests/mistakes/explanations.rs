//! Runs the two examples of every code, and keeps a snapshot of what the wrong one is told.

use std::io::{self, ErrorKind};
use std::time::Duration;

use pseudo::internal::{Code, Example, Explanation, Fragment, Harness, with_harness};
use pseudo::{
    Compiler, Diagnostic, Dialect, File, FileMode, Host, Import, Importer, Input, Limits,
    MemoryHost, Style,
};

#[test]
fn every_code_has_one_entry() {
    let explained: Vec<&str> = Explanation::all().map(|explanation| explanation.code).collect();
    assert_eq!(explained, Code::ALL.iter().map(|code| code.name()).collect::<Vec<_>>());
}

#[test]
fn each_wrong_example_has_its_code_and_each_mended_one_is_clean() {
    let (mut pages, mut faults) = (Vec::<(&str, String)>::new(), Vec::new());
    for Explanation { code, topic, wrong, mended, .. } in Explanation::all() {
        let is_lint = |code| Code::from_name(code).is_some_and(Code::is_lint);
        let (mut before, after) = (diagnostics(wrong, !is_lint(code)), diagnostics(mended, true));
        // A lint may foresee the failure, or the warning, that another entry is about.
        before.retain(|one| is_lint(one.code()) == is_lint(code));
        if before.is_empty() || before.iter().any(|one| one.code() != code) || !after.is_empty() {
            faults
                .push(format!("{code}: the wrong one gives {before:?}, and the mended {after:?}"));
        }
        let shown: String = before.iter().map(|one| one.render(Style::Plain)).collect();
        let entry = format!("=== {code} {}", wrong.setting);
        let entry = format!("{}\n\n{}\n{shown}", entry.trim_end(), wrong.text);
        match pages.last_mut() {
            Some((last, page)) if *last == topic => page.push_str(&entry),
            _ => pages.push((topic, entry)),
        }
    }
    for (topic, page) in pages {
        insta::assert_snapshot!(topic.to_lowercase().replace(' ', "_"), page);
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// All that checking and running an example reports, when it is set up as its caption says.
fn diagnostics(Example { setting, dialect, text }: Example, runs: bool) -> Vec<Diagnostic> {
    let mut compiler = Compiler::new(Dialect::from_name(dialect).unwrap());
    let (mut text, mut limits, mut world) = (text.to_owned(), Limits::default(), World::default());
    let mut is_latin = false;
    match setting.split('`').collect::<Vec<_>>()[..] {
        ["" | "saved as plain text" | "saved as UTF-8" | "on a disk with room"] => {}
        ["saved as a PDF"] => text.insert_str(0, "%PDF-1.7\n"),
        ["saved as Windows-1252"] => is_latin = true,
        ["copied a million times"] => text = text.repeat(1_000_000),
        ["with each bracket typed 300 times"] => {
            text = text.replace('(', &"(".repeat(300)).replace(')', &")".repeat(300));
        }
        ["on a full disk"] => world.disk_is_full = true,
        ["stopped with Ctrl-C"] => world.is_interrupted = true,
        ["with the input ", ref lines @ ..] => {
            lines.iter().step_by(2).for_each(|&line| world.host.push_input(line));
        }
        ["given ", text, ""] => {
            let given = vec![Fragment { name: "given".into(), text: text.into() }];
            compiler = with_harness(compiler, Harness { given, ..Harness::default() });
        }
        ["with ", name, " holding ", line, ""] => {
            world.host = world.host.with_file(name, line);
            let main = (format!("example.{dialect}"), text.clone());
            compiler = compiler.importer(Folder([main, (name.into(), line.into())]));
        }
        ["with ", flag, ""] => match flag.split_once(' ').map(|(flag, n)| (flag, n.parse::<u32>()))
        {
            Some(("--syllabus", Ok(n))) => compiler = compiler.syllabus(&n.to_string()).unwrap(),
            Some(("--timeout", Ok(n))) => limits.time = Some(Duration::from_secs(n.into())),
            Some(("--max-steps", Ok(n))) => limits.steps = Some(n.into()),
            Some(("--max-memory", Ok(n))) => limits.memory = (n as usize) << 20,
            Some(("--max-depth", Ok(n))) => limits.depth = n as usize,
            Some(("--max-output", Ok(n))) => limits.output = Some(u64::from(n) << 20),
            _ => panic!("unknown flag: {flag}"),
        },
        _ => panic!("unknown setting: {setting}"),
    }
    let bytes = if is_latin { text.chars().map(|c| c as u8).collect() } else { text.into_bytes() };
    match compiler.compile_bytes(&format!("example.{dialect}"), &bytes) {
        Ok(program) if !runs => program.warnings().to_vec(),
        Ok(program) => {
            let outcome = program.run(&mut world, limits);
            program.warnings().iter().chain(outcome.diagnostic()).cloned().collect()
        }
        Err(rejected) => rejected.diagnostics().to_vec(),
    }
}

/// Each file's name and text.
struct Folder([(String, String); 2]);

impl Importer for Folder {
    fn import(&mut self, _from: &str, path: &str) -> io::Result<Import> {
        let (name, text) =
            self.0.iter().find(|(name, _)| name == path).ok_or(ErrorKind::NotFound)?;
        Ok(Import::new(name, text.as_str()))
    }
}

/// A host in which things can go wrong, and whose clock moves only when it is read.
#[derive(Default)]
struct World {
    host: MemoryHost,
    now: Duration,
    disk_is_full: bool,
    is_interrupted: bool,
}

impl Host for World {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.host.write(text)
    }

    fn read_line(&mut self, most_bytes: usize) -> io::Result<Input> {
        self.host.read_line(most_bytes)
    }

    fn open(&mut self, path: &str, mode: FileMode) -> io::Result<Box<dyn File>> {
        if self.disk_is_full {
            return Err(io::Error::new(ErrorKind::StorageFull, "the disk is full"));
        }
        self.host.open(path, mode)
    }

    fn clock(&mut self) -> Duration {
        self.now += Duration::from_millis(100);
        self.now
    }

    fn is_interrupted(&mut self) -> bool {
        self.is_interrupted
    }
}
