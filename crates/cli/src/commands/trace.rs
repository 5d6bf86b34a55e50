//! `pseudo trace`.

use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

use pseudo::internal::wording::count;
use pseudo::internal::{ExamTable, Layout, Page, Sheet, clipped, diagnostic_json, watch_list};
use pseudo::{Event, Outcome, Program, TraceTable};
use serde_json::json;

use super::listed_input::ListedInput;
use crate::exit::{Error, Exit, Result};
use crate::harness::Calling;
use crate::options::{Checking, Running};
use crate::streams::Stream;
use crate::system::{System, terminal_width};
use crate::{report, source};

/// The most lines of standard input that a page lists, and the most characters of each.
const MOST_LISTED: usize = 1000;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pseudo trace homework.cie
  pseudo trace --exam --watch 'Low,High,Low <= High,Data[Mid]' --input '7, -1' search.cie
  pseudo trace --calls --call 'Factorial(4)' answer.cie
  pseudo trace --exam --format html --blank homework.cie > worksheet.html
  pseudo trace --watch Total,Marks --format csv homework.cie < marks.txt > trace.csv")]
pub(crate) struct Trace {
    /// The program
    file: PathBuf,
    /// The program's own arguments
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<String>,
    /// Lay the table out as a mark scheme does
    #[arg(long)]
    exam: bool,
    /// As `--exam`, and start a row with each iteration of the outer loop
    #[arg(long)]
    by_iteration: bool,
    /// Show each call as it winds, and its result as it unwinds
    #[arg(long, conflicts_with = "by_iteration")]
    calls: bool,
    /// Leave the cells empty, as a worksheet
    #[arg(long)]
    blank: bool,
    #[command(flatten)]
    input: ListedInput,
    /// `html` is a page to print; `json` is each event of the run, one a line
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Keep only the columns of these variables, elements or functions; with `--exam` or
    /// `--calls`, conditions too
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
    Html,
    Json,
}

impl Trace {
    pub(crate) fn execute(self) -> Result {
        if self.format == Format::Json && (self.layout().is_some() || self.blank) {
            let advice = "`--format json` lists a run's events, and has no table to lay out. \
                For the table as data, use `--format csv`";
            return Err(Error::Usage(advice.to_owned()));
        }
        let program = source::compile(&self.file, &self.checking, |it| self.calling.harness(it))?;
        report::some_warnings(program.warnings());
        report::uncalled_routines(&program, self.calling.has_calls());
        let mut host = System::new(self.checking.folders()?, &self.running, self.arguments.clone())
            .reading(self.input.values())
            .withholding_output();
        let mut out = BufWriter::new(Stream::new(io::stdout()));
        let watched: Vec<String> = self.watch.iter().flat_map(|list| watch_list(list)).collect();
        let limits = self.running.limits(&self.checking);

        let (mut sheet, ending) = if let Some(layout) = self.layout() {
            let mut table =
                ExamTable::new(&program, layout, &watched, self.max_rows).map_err(Error::Usage)?;
            let ending = follow(table.trace(limits), &mut host, |event| {
                table.record(event);
                Ok(!table.is_cut())
            })?;
            (table.finish(), ending)
        } else {
            let mut table = TraceTable::new(&program).watch(watched).max_rows(self.max_rows);
            let ending = follow(program.trace(limits), &mut host, |event| {
                table.record(event);
                if self.format == Format::Json && !table.is_cut() {
                    writeln!(out, "{}", event.to_json())?;
                }
                Ok(!table.is_cut())
            })?;
            let with_notes = self.format != Format::Csv && !self.blank;
            (Sheet::of_statements(&table, with_notes), ending)
        };
        if self.blank {
            sheet.blank();
        }
        let cut = sheet.is_cut.then(|| self.cut_short(&sheet));
        let result = match self.format {
            // A split table leaves out empty rows, which are all that a blank one has.
            Format::Table => sheet.to_text(terminal_width().filter(|_| !self.blank)),
            Format::Csv => sheet.table.to_csv(),
            Format::Markdown => sheet.table.to_markdown(),
            Format::Html => self.page(&program, &sheet, &ending),
            Format::Json => last_event(ending.outcome.as_ref()),
        };
        out.write_all(result.as_bytes())?;
        out.flush()?;

        sheet.notes.iter().chain(&cut).for_each(|note| report::note(note));
        let Some(outcome) = ending.outcome else { return Ok(Exit::Limit) };
        let exit = report::ending(&outcome, report::diagnostic);
        self.input.note_mismatch(&host, &outcome);
        Ok(if sheet.is_cut { Exit::Limit } else { exit })
    }

    /// `None` is the table with a row for each statement.
    fn layout(&self) -> Option<Layout> {
        match (self.calls, self.by_iteration, self.exam) {
            (true, ..) => Some(Layout::Calls),
            (_, true, _) => Some(Layout::ByIteration),
            (.., is_exam) => is_exam.then_some(Layout::Compact),
        }
    }

    fn cut_short(&self, sheet: &Sheet) -> String {
        let rows = sheet.table.rows.len();
        let advice = if rows < self.max_rows {
            "The table is too wide for more: `--watch A,B` keeps fewer columns."
        } else {
            "`--max-rows N` sets this limit."
        };
        format!("the trace stopped at {}. {advice}", count(rows, "row"))
    }

    fn page(&self, program: &Program, sheet: &Sheet, ending: &Ending) -> String {
        let input = self.input.values().unwrap_or(&ending.lines_read);
        let failure = ending.outcome.as_ref().and_then(Outcome::diagnostic);
        Page { program, input, failure, is_blank: self.blank }.to_html(sheet)
    }
}

struct Ending {
    /// `None` if the table was full first.
    outcome: Option<Outcome>,
    lines_read: Vec<String>,
}

/// Gives each event to `record`, for as long as that has room for more.
fn follow(
    mut trace: pseudo::Trace,
    host: &mut System,
    mut record: impl FnMut(&Event) -> io::Result<bool>,
) -> io::Result<Ending> {
    let mut lines_read = Vec::new();
    let outcome = loop {
        match trace.next_event(host) {
            ControlFlow::Continue(event) if !record(&event)? => break None,
            ControlFlow::Continue(Event::Input { text, .. }) if lines_read.len() <= MOST_LISTED => {
                let line = if lines_read.len() < MOST_LISTED { &text } else { "…" };
                lines_read.push(clipped(line, MOST_LISTED).into_owned());
            }
            ControlFlow::Continue(_) => {}
            ControlFlow::Break(outcome) => break Some(outcome),
        }
    };
    Ok(Ending { outcome, lines_read })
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
