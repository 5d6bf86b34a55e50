//! `pseudo trace`.

use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

use pseudo::internal::diagnostic_json;
use pseudo::internal::wording::count;
use pseudo::{Outcome, TraceTable};
use serde_json::json;

use crate::exit::{Exit, Result};
use crate::options::{Calling, Checking, Running};
use crate::system::{Stream, System, terminal_width};
use crate::{report, source};

/// Run a program and print its trace table
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pseudo trace homework.cie
  pseudo trace --watch Total,Marks --format csv homework.cie < marks.txt > trace.csv")]
pub(crate) struct Trace {
    /// The program
    file: PathBuf,
    /// The program's own arguments
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<String>,
    /// `json` prints each event of the run, one a line
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Keep only the columns of these variables, elements or functions
    #[arg(long, value_name = "A,B")]
    watch: Vec<String>,
    /// Stop when the table has this many rows
    #[arg(long, value_name = "N", default_value_t = 1000)]
    max_rows: usize,
    #[command(flatten)]
    calling: Calling,
    #[command(flatten)]
    checking: Checking,
    #[command(flatten)]
    running: Running,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    #[default]
    Table,
    Csv,
    Markdown,
    Json,
}

impl Trace {
    pub(crate) fn execute(self) -> Result {
        let program = source::compile(&self.file, &self.checking, |it| self.calling.harness(it))?;
        report::some_warnings(program.warnings());
        report::uncalled_routines(&program, self.calling.has_calls());
        let mut host = System::new(self.checking.folders()?, &self.running, self.arguments)
            .withholding_output();
        let watched = self.watch.iter().flat_map(|list| names_in(list));
        let mut table = TraceTable::new(&program).watch(watched).max_rows(self.max_rows);
        let mut trace = program.trace(self.running.limits(&self.checking));
        let mut out = BufWriter::new(Stream::new(io::stdout()));

        let outcome = loop {
            match trace.next_event(&mut host) {
                ControlFlow::Continue(event) => {
                    table.record(&event);
                    if table.is_cut() {
                        break None;
                    } else if self.format == Format::Json {
                        writeln!(out, "{}", event.to_json())?;
                    }
                }
                ControlFlow::Break(outcome) => break Some(outcome),
            }
        };
        let result = match self.format {
            Format::Table => table.to_text(terminal_width()),
            Format::Csv => table.to_csv(),
            Format::Markdown => table.to_markdown(),
            Format::Json => last_event(outcome.as_ref()),
        };
        out.write_all(result.as_bytes())?;
        out.flush()?;

        for name in table.unseen() {
            report::note(&format!("nothing was stored in `{name}`, so it has no column"));
        }
        let Some(outcome) = outcome else {
            let rows = table.rows().len();
            let advice = if rows < self.max_rows {
                "The table is too wide for more: `--watch A,B` keeps fewer columns."
            } else {
                "`--max-rows N` sets this limit."
            };
            report::note(&format!("the trace stopped at {}. {advice}", count(rows, "row")));
            return Ok(Exit::Limit);
        };
        Ok(report::ending(&outcome, report::diagnostic))
    }
}

/// Splits a list at its commas, except those in an index such as `Grid[1, 2]`.
fn names_in(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let parts = list.split(move |character| {
        depth += i32::from(character == '[') - i32::from(character == ']');
        character == ',' && depth == 0
    });
    parts.map(str::trim).filter(|name| !name.is_empty())
}

/// With no outcome, the table was full.
fn last_event(outcome: Option<&Outcome>) -> String {
    let how = match outcome {
        None => "cut",
        Some(Outcome::Failed(_)) => "failed",
        Some(Outcome::Stopped(_)) => "stopped",
        Some(_) => "finished",
    };
    let diagnostic = outcome.and_then(report::failure_of).as_ref().map(diagnostic_json);
    format!("{}\n", json!({ "event": "end", "outcome": how, "diagnostic": diagnostic }))
}
