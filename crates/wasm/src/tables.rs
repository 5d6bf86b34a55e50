//! Trace tables, from a run that is played again.

use std::ops::ControlFlow;

use pseudo::internal::Row;
use pseudo::{Event, Host, Outcome, Trace, TraceTable};
use serde_json::Value as Json;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::execution::object;
use crate::host::World;
use crate::source::Source;

const MOST_ROWS: usize = 500;

#[wasm_bindgen]
impl Source {
    /// The table of the `watched` names, or of all if there are none, unless the program has errors.
    /// It goes as far as the statement or return numbered `last_event`.
    pub fn tabulate(
        &self,
        world: World,
        watched: Vec<String>,
        last_event: usize,
    ) -> Option<String> {
        let program = self.compile().ok()?;
        let mut table = TraceTable::new(&program).watch(watched).max_rows(MOST_ROWS);
        let end =
            play(program.trace(self.limits), &mut self.host(world), last_event, &mut |event| {
                table.record(event);
                table.is_cut()
            });
        let row = |row: &Row| {
            let cell =
                |(&at, text): (&usize, &String)| Json::Array(vec![at.into(), text.clone().into()]);
            object([
                ("line", row.location.line().into()),
                ("cells", row.cells.iter().map(cell).collect()),
                ("output", row.output.clone().into()),
                ("notes", row.notes.clone().into()),
            ])
        };
        let table = object([
            ("columns", table.columns().into()),
            ("rows", table.rows().iter().map(row).collect()),
            ("csv", table.to_csv().into()),
        ]);
        Some(object([("table", table), ("end", end.into())]).to_string())
    }
}

/// Gives each event to `record`, which says whether the table is full, and gives why it stopped.
fn play(
    mut trace: Trace,
    host: &mut dyn Host,
    mut events_left: usize,
    record: &mut dyn FnMut(&Event) -> bool,
) -> &'static str {
    loop {
        let event = trace.next_event(host);
        match event {
            _ if host.is_interrupted() => return "slow",
            ControlFlow::Continue(ref event) if record(event) => return "full",
            ControlFlow::Continue(Event::Statement { .. } | Event::Return { .. }) => {
                events_left = events_left.saturating_sub(1);
                if events_left == 0 {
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
