//! `pseudo dialects`.

use std::io::{self, Write};

use pseudo::Dialect;

use crate::exit::{Exit, Result};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  pseudo dialects")]
pub(crate) struct Dialects {}

impl Dialects {
    pub(crate) fn execute(self) -> Result {
        let mut out = io::stdout().lock();
        for dialect in Dialect::all() {
            let extensions = format!(".{}", dialect.extensions().join(" ."));
            write!(out, "{dialect:<7}{extensions:<13}{}", dialect.title())?;
            match dialect.syllabuses() {
                [] => writeln!(out)?,
                syllabuses => writeln!(out, " (--syllabus {})", syllabuses.join("|"))?,
            }
        }
        Ok(Exit::Done)
    }
}
