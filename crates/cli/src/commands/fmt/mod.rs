//! `pseudo fmt`.

mod rewrite;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use pseudo::internal::{printable, unify_line_ends};
use pseudo_editing::{Unformatted, format};
use similar::TextDiff;

use crate::exit::{Error, Exit, Result};
use crate::options::Checking;
use crate::report;
use crate::source::Source;
use crate::streams::interrupt;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pseudo fmt homework.cie
  pseudo fmt --check class/*.kpcn")]
pub(crate) struct Fmt {
    /// The programs
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Change nothing: print the differences, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    checking: Checking,
}

impl Fmt {
    pub(crate) fn execute(self) -> Result {
        let exits: Vec<Exit> = self
            .files
            .iter()
            .map(|file| self.format(file).unwrap_or_else(report::giving_up))
            .collect();
        let gravest_first = [Exit::Usage, Exit::Rejected, Exit::Failed];
        Ok(gravest_first.into_iter().find(|exit| exits.contains(exit)).unwrap_or(Exit::Done))
    }

    fn format(&self, path: &Path) -> Result {
        let source = Source::read(path, self.checking.dialect)?;
        let left_alone =
            |reason: &str| Error::Usage(format!("cannot format `{}`: {reason}", source.name));
        if let Some(document) = source.format {
            return Err(left_alone(&format!("it is {document}, which is never rewritten")));
        }
        let formatted = match format(source.compiler(&self.checking)?, &source.name, &source.text) {
            Ok(formatted) => formatted,
            Err(Unformatted::Rejected(rejected)) => return Err(rejected.into()),
            Err(Unformatted::Unsafe) => return Err(left_alone("that might change what it does")),
        };
        if formatted == source.text {
            Ok(Exit::Done)
        } else if self.check {
            // The exit code tells of the difference, even if no one reads it.
            let _ = show_difference(&source, &formatted);
            Ok(Exit::Failed)
        } else if let Some(guess) = source.guess {
            Err(left_alone(&format!(
                "its encoding can only be guessed ({guess}), so save it as UTF-8 first"
            )))
        } else {
            // A signal in the middle would leave the new copy lying beside the file.
            interrupt::postponed(|| rewrite::replace(path, &source.text, &formatted))
                .map_err(|error| left_alone(&error.to_string()))?;
            Ok(Exit::Done)
        }
    }
}

fn show_difference(source: &Source, formatted: &str) -> io::Result<()> {
    let (old, new) = (unify_line_ends(&source.text), unify_line_ends(formatted));
    let mut out = io::stdout().lock();
    if old == new {
        return writeln!(out, "{} mixes kinds of line end", printable(&source.name));
    }
    let difference = TextDiff::configure().timeout(Duration::from_secs(2)).diff_lines(&*old, &*new);
    let difference = difference.unified_diff().header(&source.name, &source.name).to_string();
    difference.lines().try_for_each(|line| writeln!(out, "{}", printable(line)))
}
