//! `pseudo check`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use pseudo::Diagnostic;
use pseudo::internal::{self, Code};

use crate::exit::{Error, Exit, Result};
use crate::harness::Giving;
use crate::options::{Checking, DiagnosticFormat};
use crate::{report, source};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pseudo check homework.cie
  pseudo check --strict --syllabus 0478 homework.cie
  pseudo check --deny-lints homework.cie
  pseudo check --format json class/*.txt")]
pub(crate) struct Check {
    /// The programs
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// `json` prints one object a line on standard output
    #[arg(long, value_enum, default_value_t)]
    format: DiagnosticFormat,
    /// Fail if there is a lint: a warning of a mistake in logic
    #[arg(long)]
    deny_lints: bool,
    #[command(flatten)]
    giving: Giving,
    #[command(flatten)]
    checking: Checking,
}

impl Check {
    pub(crate) fn execute(self) -> Result {
        let (mut any_rejected, mut any_unread) = (false, false);
        for file in &self.files {
            match source::compile(file, &self.checking, |it| self.giving.harness(it)) {
                Ok(program) => {
                    any_rejected |= self.deny_lints && program.warnings().iter().any(is_denied);
                    self.show(program.warnings())?;
                }
                Err(Error::Rejected(rejected)) => {
                    any_rejected = true;
                    self.show(rejected.diagnostics())?;
                    if self.format == DiagnosticFormat::Text {
                        report::flag_to_try(&rejected);
                    }
                }
                Err(error) => {
                    any_unread = true;
                    report::giving_up(error);
                }
            }
        }
        Ok(match (any_unread, any_rejected) {
            (true, _) => Exit::Usage,
            (_, true) => Exit::Rejected,
            _ => Exit::Done,
        })
    }

    fn show(&self, diagnostics: &[Diagnostic]) -> io::Result<()> {
        if self.format == DiagnosticFormat::Text {
            diagnostics.iter().for_each(report::diagnostic);
            return Ok(());
        }
        let mut out = BufWriter::new(io::stdout().lock());
        diagnostics.iter().try_for_each(|one| writeln!(out, "{}", one.to_json()))?;
        out.flush()
    }
}

/// Reading an unset variable is a mistake in logic too, though `--strict` rejects it.
fn is_denied(warning: &Diagnostic) -> bool {
    let code = internal::data(warning).code;
    code.is_lint() || code == Code::UnsetVariable
}
