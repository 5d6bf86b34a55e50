//! `pseudo test`.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use crate::exit::{Exit, Result};
use crate::marking::{Marker, Suite, find_submissions};
use crate::options::{Checking, Running};
use crate::system::terminal_width;

/// Mark programs against pairs of input and expected output
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pseudo test homework.cie --cases cases
  pseudo test class --cases cases --ignore-prompts --format csv > marks.csv")]
pub(crate) struct Test {
    /// The programs, or folders of them
    #[arg(required = true, value_name = "PROGRAM")]
    programs: Vec<PathBuf>,
    /// The folder of NAME.in and NAME.out pairs, and of the data files that they use
    #[arg(long, value_name = "DIR")]
    cases: PathBuf,
    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Pass over the line that a program prints just before it reads
    #[arg(long)]
    ignore_prompts: bool,
    /// How many runs to make at once [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    checking: Checking,
    #[command(flatten)]
    running: Running,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Table,
    Csv,
    Json,
    Junit,
}

impl Test {
    pub(crate) fn execute(mut self) -> Result {
        self.running.default_to_marking(&mut self.checking);

        // A fault in the flags is the teacher's, and must not be put down to each submission.
        self.checking.folders()?;
        self.checking.dialect.map(|dialect| self.checking.compiler(dialect)).transpose()?;

        let marker = Marker {
            suite: &Suite::read(&self.cases, &self.checking.allow_dir)?,
            checking: &self.checking,
            limits: self.running.limits(&self.checking),
            seed: self.running.seed.unwrap_or_default(),
            ignores_prompts: self.ignore_prompts,
        };
        let jobs = self.jobs.or_else(|| std::thread::available_parallelism().ok());
        let submissions = find_submissions(&self.programs, &self.cases)?;
        let marks = marker.mark_all(&submissions, jobs.map_or(1, NonZeroUsize::get))?;

        let result = match self.format {
            Format::Table => marks.to_text(terminal_width()),
            Format::Csv => marks.to_csv(),
            Format::Json => marks.to_json(),
            Format::Junit => marks.to_junit(),
        };
        match io::stdout().write_all(result.as_bytes()) {
            // A script that reads only the start still relies on the exit code.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
            _ if marks.all_passed() => Ok(Exit::Done),
            _ => Ok(Exit::Failed),
        }
    }
}
