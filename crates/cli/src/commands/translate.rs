//! `pseudo translate`.

use std::io::{self, Write};
use std::path::PathBuf;

use crate::exit::{Exit, Result};
use crate::harness::Giving;
use crate::options::Checking;
use crate::{report, source};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  pseudo translate --to python homework.cie > homework.py")]
pub(crate) struct Translate {
    /// The program
    file: PathBuf,
    /// The language to translate into
    #[arg(long, value_enum, ignore_case = true, default_value_t, value_name = "LANGUAGE")]
    to: Language,
    #[command(flatten)]
    giving: Giving,
    #[command(flatten)]
    checking: Checking,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Language {
    #[default]
    Python,
}

impl Translate {
    pub(crate) fn execute(self) -> Result {
        let program = source::compile(&self.file, &self.checking, |it| self.giving.harness(it))?;
        report::some_warnings(program.warnings());
        let translation = match self.to {
            Language::Python => program.to_python()?,
        };
        let mut out = io::stdout().lock();
        out.write_all(translation.as_bytes())?;
        out.flush()?;
        Ok(Exit::Done)
    }
}
