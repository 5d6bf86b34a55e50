//! `pseudo repl`.

use std::io::{self, ErrorKind, IsTerminal};
use std::path::{Path, PathBuf};

use pseudo::{Dialect, Input, Outcome, Session};
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::exit::{Error, Exit, Result};
use crate::options::{Checking, Running};
use crate::report;
use crate::source::Imports;
use crate::streams::interrupt;
use crate::system::System;

#[derive(clap::Args)]
#[command(mut_arg("dialect", |flag| flag.required(true).help("The dialect")))]
#[command(after_help = "Example:\n  pseudo repl --dialect cie")]
pub(crate) struct Repl {
    #[command(flatten)]
    checking: Checking,
    #[command(flatten)]
    running: Running,
}

impl Repl {
    pub(crate) fn execute(self) -> Result {
        let dialect = self.checking.dialect.ok_or(Error::Usage("add `--dialect`".to_owned()))?;
        let imports = Imports::new("", Path::new(""), self.checking.folders()?);
        let compiler = self.checking.compiler(dialect)?.importer(imports);
        let mut console = Console {
            session: Session::new(compiler, self.running.limits(&self.checking)),
            terminal: Terminal::open(dialect),
            host: System::new(self.checking.folders()?, &self.running, Vec::new()),
        };
        console.converse()
    }
}

struct Console {
    session: Session,
    host: System,
    /// With none, the entries and the program's input share standard input.
    terminal: Option<Terminal>,
}

enum Typed {
    Line(String),
    Interrupt,
    End,
}

impl Console {
    fn converse(&mut self) -> Result {
        let mut entry = String::new();
        while !interrupt::is_terminated() {
            match self.read(if entry.is_empty() { ">>> " } else { "... " })? {
                Typed::Line(line) if entry.is_empty() && line.trim().is_empty() => {}
                Typed::Line(line) => {
                    entry.extend([&line, "\n"]);
                    if self.session.is_complete(&entry) {
                        self.evaluate(&std::mem::take(&mut entry))?;
                    }
                }
                Typed::Interrupt if self.terminal.is_some() => entry.clear(),
                Typed::Interrupt => return Ok(Exit::Limit),
                Typed::End if entry.is_empty() => return Ok(Exit::Done),
                Typed::End => self.evaluate(&std::mem::take(&mut entry))?,
            }
        }
        Ok(Exit::Limit)
    }

    fn read(&mut self, prompt: &str) -> Result<Typed> {
        let typed = match &mut self.terminal {
            Some(terminal) => interrupt::while_idle(|| terminal.read(prompt)),
            None => match self.host.read_source_line() {
                Ok(Input::Line(line)) => Ok(Typed::Line(line)),
                Ok(_) => Ok(Typed::End),
                Err(error) if error.kind() == ErrorKind::Interrupted => Ok(Typed::Interrupt),
                Err(error) => Err(error),
            },
        };
        typed.map_err(|error| Error::Usage(format!("cannot read the input: {error}")))
    }

    fn evaluate(&mut self, entry: &str) -> Result<()> {
        match self.session.enter(entry) {
            Ok(warnings) => warnings.iter().for_each(report::diagnostic),
            Err(rejected) => {
                rejected.errors().for_each(report::diagnostic);
                return Ok(());
            }
        }
        let outcome = self.session.resume(&mut self.host);
        if self.terminal.is_some() {
            // The prompt would overwrite an unfinished line.
            self.host.end_line()?;
            self.host.reopen_input();
        }
        self.host.flush()?;
        report::ending(&outcome, report::diagnostic);
        interrupt::clear();
        self.host.reset_clock();
        match outcome {
            Outcome::OutputClosed => Err(Error::Output(ErrorKind::BrokenPipe.into())),
            _ => Ok(()),
        }
    }
}

/// Line editing, with a history that lasts.
struct Terminal {
    editor: DefaultEditor,
    history: Option<PathBuf>,
}

impl Terminal {
    /// Greets whoever is there, if anyone is.
    fn open(dialect: Dialect) -> Option<Terminal> {
        if !io::stdin().is_terminal() {
            return None;
        }
        let config = rustyline::Config::builder().auto_add_history(true).build();
        let mut editor = DefaultEditor::with_config(config).ok()?;
        let history = std::env::var_os("PSEUDO_HISTORY").map(PathBuf::from);
        let history = history.or_else(|| Some(std::env::home_dir()?.join(".pseudo_history")));
        // A history that cannot be read or written is no reason to stop.
        let _ = history.as_ref().map(|path| editor.load_history(path));
        let (version, title) = (env!("CARGO_PKG_VERSION"), dialect.title());
        report::text(&format!("pseudo {version}: {title}\nCtrl-C stops a run. Ctrl-D leaves.\n"));
        Some(Terminal { editor, history })
    }

    fn read(&mut self, prompt: &str) -> io::Result<Typed> {
        match self.editor.readline(prompt) {
            Ok(line) => Ok(Typed::Line(line)),
            Err(ReadlineError::Interrupted) => Ok(Typed::Interrupt),
            Err(ReadlineError::Eof) => Ok(Typed::End),
            Err(error) => Err(io::Error::other(error)),
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.history.as_ref().map(|path| self.editor.append_history(path));
    }
}
