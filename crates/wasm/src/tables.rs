//! Trace tables, from a run that is played again.

use std::ops::ControlFlow;

use pseudo::internal::{self, ExamTable, Layout, Sheet};
use pseudo::{Event, Host, Limits, Outcome, Program, Trace, TraceTable};
use pseudo_wasm_source::Source;
use serde_json::Value as Json;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::host::{PageHost, World};
use crate::json::{object, pair};

const MOST_ROWS: usize = 500;

/// The table, unless the program has errors. `watch` and `input` are lists with commas. The run reads
/// `input` before the world's, and ends at the statement or return numbered `last_event`.
#[wasm_bindgen]
pub fn tabulate(
    source: &Source,
    world: World,
    layout: &str,
    watch: &str,
    input: &str,
    last_event: Option<usize>,
) -> Option<String> {
    let (program, watched) = (source.compile().ok()?, internal::watch_list(watch));
    let sheet = internal::input_values(input).and_then(|lines| {
        let host = PageHost { typed_ahead: lines.into(), ..PageHost::new(source, world) };
        let player = Player { host, events_left: last_event.unwrap_or(usize::MAX) };
        sheet(&program, source.limits(), layout, &watched, player)
    });
    let json = object([
        ("variables", internal::variable_names(&program).into()),
        ("watched", watched.into()),
        ("sheet", sheet.unwrap_or_else(Json::from)),
    ]);
    Some(json.to_string())
}

fn sheet(
    program: &Program,
    limits: Limits,
    layout: &str,
    watched: &[String],
    player: Player,
) -> Result<Json, String> {
    let layout = match layout {
        "exam" => Layout::Compact,
        "iterations" => Layout::ByIteration,
        "calls" => Layout::Calls,
        _ => {
            let mut table = TraceTable::new(program).watch(watched).max_rows(MOST_ROWS);
            let end = player.play(program.trace(limits), &mut |event| {
                table.record(event);
                table.is_cut()
            });
            return Ok(sheet_json(
                program,
                Sheet::of_statements(&table, true),
                table.to_csv(),
                end,
            ));
        }
    };
    let mut table = ExamTable::new(program, layout, watched, MOST_ROWS)?;
    let end = player.play(table.trace(limits), &mut |event| {
        table.record(event);
        table.is_cut()
    });
    let sheet = table.finish();
    let csv = sheet.table.to_csv();
    Ok(sheet_json(program, sheet, csv, end))
}

fn sheet_json(program: &Program, sheet: Sheet, csv: String, end: &str) -> Json {
    let counter = |(name, step): (String, i64)| pair(name, step);
    object([
        ("header", sheet.table.header.into()),
        ("rows", sheet.table.rows.into()),
        ("givenRows", sheet.given_rows.into()),
        ("csv", csv.into()),
        ("notes", sheet.notes.into()),
        ("end", if sheet.is_cut { "full" } else { end }.into()),
        ("counters", internal::counters(program).into_iter().map(counter).collect()),
    ])
}

struct Player {
    host: PageHost,
    /// Statements and returns.
    events_left: usize,
}

impl Player {
    /// Gives each event to `record`, which says whether the table is full. It says why it stopped.
    fn play(mut self, mut trace: Trace, record: &mut dyn FnMut(&Event) -> bool) -> &'static str {
        loop {
            match trace.next_event(&mut self.host) {
                _ if self.host.is_interrupted() => return "slow",
                ControlFlow::Continue(event) if record(&event) => return "full",
                ControlFlow::Continue(Event::Statement { .. } | Event::Return { .. }) => {
                    self.events_left = self.events_left.saturating_sub(1);
                    if self.events_left == 0 {
                        return "paused";
                    }
                }
                ControlFlow::Continue(_) => {}
                ControlFlow::Break(Outcome::NeedsInput) => return "input",
                ControlFlow::Break(Outcome::Finished) => return "finished",
                ControlFlow::Break(_) => return "failed",
            }
        }
    }
}
