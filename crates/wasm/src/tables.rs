//! Trace tables, from a run that is played again.

use std::ops::ControlFlow;

use pseudo::internal::{self, ExamTable, Layout, Sheet};
use pseudo::{Event, Host, Outcome, Program, Trace, TraceTable};
use serde_json::Value as Json;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::execution::object;
use crate::host::{PageHost, World};
use crate::source::Source;

const MOST_ROWS: usize = 500;

#[wasm_bindgen]
impl Source {
    /// The table, unless the program has errors. `watch` and `input` are lists with commas, and that
    /// input comes before the world's. It ends at the statement or return numbered `last_event`.
    pub fn tabulate(
        &self,
        world: World,
        layout: &str,
        watch: &str,
        input: &str,
        last_event: Option<usize>,
    ) -> Option<String> {
        let (program, watched) = (self.compile().ok()?, internal::watch_list(watch));
        let sheet = internal::input_values(input).and_then(|lines| {
            let host = PageHost { typed_ahead: lines.into(), ..self.host(world) };
            let player = Player { host, events_left: last_event.unwrap_or(usize::MAX) };
            self.sheet(&program, layout, &watched, player)
        });
        let json = object([
            ("variables", internal::variable_names(&program).into()),
            ("watched", watched.into()),
            ("sheet", sheet.unwrap_or_else(Json::from)),
        ]);
        Some(json.to_string())
    }

    fn sheet(
        &self,
        program: &Program,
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
                let end = player.play(program.trace(self.limits), &mut |event| {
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
        let end = player.play(table.trace(self.limits), &mut |event| {
            table.record(event);
            table.is_cut()
        });
        let sheet = table.finish();
        let csv = sheet.table.to_csv();
        Ok(sheet_json(program, sheet, csv, end))
    }
}

fn sheet_json(program: &Program, sheet: Sheet, csv: String, end: &str) -> Json {
    let counter = |(name, step): (String, i64)| Json::Array(vec![name.into(), step.into()]);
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
