//! `pseudo run`.

use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::path::PathBuf;

use pseudo::internal::printable;
use pseudo::{Diagnostic, Host, Outcome, Program};

use super::listed_input::ListedInput;
use crate::exit::{Error, Exit, Result};
use crate::harness::Calling;
use crate::options::{Checking, DiagnosticFormat, Running};
use crate::report;
use crate::source::Source;
use crate::streams::Stream;
use crate::system::System;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pseudo run homework.cie
  pseudo run --given given.cie --call 'Total(3)' answer.docx
  pseudo run --input '3, 4, -1' homework.cie
  pseudo run --dialect avp --vars sort.txt
  pseudo run --timeout 2 --seed 7 dice.arrow < answers.txt")]
pub(crate) struct Run {
    /// The program
    file: PathBuf,
    /// The program's own arguments
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<String>,
    #[command(flatten)]
    input: ListedInput,
    /// List the global variables at the end
    #[arg(long)]
    vars: bool,
    /// `json` prints every error and warning as one object a line, on standard error
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    diagnostics: DiagnosticFormat,
    #[command(flatten)]
    calling: Calling,
    #[command(flatten)]
    checking: Checking,
    #[command(flatten)]
    running: Running,
}

impl Run {
    pub(crate) fn execute(self) -> Result {
        let is_json = self.diagnostics == DiagnosticFormat::Json;
        let compiled = Source::read(&self.file, self.checking.dialect).and_then(|source| {
            let source = if is_json { source } else { source.noted() };
            source.compile(&self.checking, self.calling.harness(source.dialect)?)
        });
        let program = match compiled {
            Err(Error::Rejected(rejected)) if is_json => {
                rejected.diagnostics().iter().for_each(show_json);
                return Ok(Exit::Rejected);
            }
            // The system takes memory back faster than it can be freed piece by piece.
            result => ManuallyDrop::new(result?),
        };
        if is_json {
            program.warnings().iter().for_each(show_json);
        } else {
            report::some_warnings(program.warnings());
            report::uncalled_routines(&program, self.calling.has_calls());
        }
        self.run(&program, if is_json { show_json } else { report::diagnostic })
    }

    fn run(self, program: &Program, show: fn(&Diagnostic)) -> Result {
        let mut host = System::new(self.checking.folders()?, &self.running, self.arguments)
            .reading(self.input.values())
            .showing_warnings(show);
        if self.diagnostics == DiagnosticFormat::Text {
            host = host.watching_loops(program);
        }
        let mut run = ManuallyDrop::new(program.start(self.running.limits(&self.checking)));
        let outcome = run.resume(&mut host);
        let listed = if self.vars { list_globals(&run, &mut host) } else { Ok(()) };
        let written = listed.and_then(|()| host.flush());
        if matches!(outcome, Outcome::Finished) {
            written?;
        }
        let exit = report::ending(&outcome, show);
        if self.diagnostics == DiagnosticFormat::Text {
            self.input.note_mismatch(&host, &outcome);
        }
        Ok(exit)
    }
}

fn list_globals(run: &pseudo::Run, host: &mut System) -> io::Result<()> {
    host.end_line()?;
    run.globals().iter().try_for_each(|variable| {
        host.write(&format!("{} = {}\n", variable.name, printable(&variable.value.text)))
    })
}

fn show_json(diagnostic: &Diagnostic) {
    let _ = Stream::new(io::stderr()).write_all(format!("{}\n", diagnostic.to_json()).as_bytes());
}
