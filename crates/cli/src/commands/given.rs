//! `pseudo given`.

use std::io::{self, Write};
use std::path::PathBuf;

use pseudo_editing::draft;

use crate::exit::{Exit, Result};
use crate::options::Checking;
use crate::report;
use crate::source::Source;

#[derive(clap::Args)]
#[command(after_help = "Example:
  pseudo given answer.cie > given.cie
  pseudo check --given given.cie answer.cie")]
pub(crate) struct Given {
    /// The answer
    file: PathBuf,
    #[command(flatten)]
    checking: Checking,
}

impl Given {
    pub(crate) fn execute(self) -> Result {
        let source = Source::read(&self.file, self.checking.dialect)?.noted();
        let draft = draft(&mut source.compiler(&self.checking)?, &source.name, &source.text);
        let mut out = io::stdout().lock();
        out.write_all(draft.text.as_bytes())?;
        out.flush()?;
        if draft.text.is_empty() {
            report::note(&format!("there is nothing to declare for `{}`", source.name));
        }
        Ok(Exit::Done)
    }
}
