//! The flags `--given` and `--call`, and the harness that they make.

use std::path::PathBuf;

use pseudo::Dialect;
use pseudo::internal::{Fragment, Harness, guess_warning};

use crate::exit::Result;
use crate::report;
use crate::source::Source;

// What stands round an answer to a question.
#[derive(clap::Args)]
#[command(next_help_heading = "Answering a question")]
pub(crate) struct Giving {
    /// Declarations, routines and data to place before the program (may be repeated)
    #[arg(long, value_name = "FILE")]
    given: Vec<PathBuf>,
}

#[derive(clap::Args)]
pub(crate) struct Calling {
    #[command(flatten)]
    giving: Giving,
    /// Run this in place of the program's own statements, and print its value (may be repeated)
    #[arg(
        long,
        value_name = "TEXT",
        allow_hyphen_values = true,
        help_heading = "Answering a question"
    )]
    call: Vec<String>,
}

impl Giving {
    pub(crate) fn harness(&self, dialect: Dialect) -> Result<Harness> {
        let fragment = |path: &PathBuf| {
            let Source { name, text, guess, .. } = Source::read(path, Some(dialect))?;
            guess.inspect(|&guess| report::diagnostic(&guess_warning(&name, guess)));
            Ok(Fragment { name, text })
        };
        Ok(Harness {
            given: self.given.iter().map(fragment).collect::<Result<_>>()?,
            ..Harness::default()
        })
    }
}

impl Calling {
    pub(crate) fn new(given: Vec<PathBuf>, call: Vec<String>) -> Calling {
        Calling { giving: Giving { given }, call }
    }

    pub(crate) fn harness(&self, dialect: Dialect) -> Result<Harness> {
        let calls = self.call.iter().zip(1..).map(|(text, number)| {
            let name =
                if self.call.len() == 1 { "--call".to_owned() } else { format!("--call {number}") };
            Fragment { name, text: text.clone() }
        });
        Ok(Harness { calls: calls.collect(), ..self.giving.harness(dialect)? })
    }

    pub(crate) fn has_calls(&self) -> bool {
        !self.call.is_empty()
    }
}
