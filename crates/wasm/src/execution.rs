//! One run of a program: at full speed, or a statement at a time.

use std::ops::ControlFlow;

use pseudo::internal::{Frame, Row, diagnostic_json};
use pseudo::{Event, Outcome, Run, Trace, TraceTable, Value, Variable};
use serde_json::{Value as Json, json};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::host::PageHost;

pub(crate) enum Machine {
    Plain(Run),
    Traced(Trace, Option<Box<TraceTable>>),
    Closed,
}

#[wasm_bindgen]
pub struct Execution {
    pub(crate) machine: Machine,
    pub(crate) host: PageHost,
}

#[wasm_bindgen]
impl Execution {
    /// Runs until the program ends or needs input or, if it is traced, to its next statement.
    pub fn advance(&mut self) -> String {
        let mut events = Vec::new();
        let stop = match &mut self.machine {
            Machine::Plain(run) => outcome_json(&run.resume(&mut self.host)),
            Machine::Traced(trace, table) => loop {
                let event = match trace.next_event(&mut self.host) {
                    ControlFlow::Continue(event) => event,
                    ControlFlow::Break(outcome) => break outcome_json(&outcome),
                };
                if let Some(table) = table {
                    table.record(&event);
                }
                match event {
                    Event::Statement { location: at, .. } => {
                        break json!({ "kind": "statement", "file": at.file(), "line": at.line() });
                    }
                    event => events.extend(event_json(&event)),
                }
            },
            Machine::Closed => outcome_json(&Outcome::Finished),
        };
        format!(r#"{{"stop":{stop},"events":{}}}"#, Json::Array(events))
    }

    /// The globals of a traced run, and up to `most` of its calls.
    pub fn stack(&self, most: usize) -> Option<String> {
        let Machine::Traced(trace, _) = &self.machine else { return None };
        let frame = |frame: &Frame| {
            json!({
                "function": frame.function,
                "file": frame.location.file(),
                "line": frame.location.line(),
                "variables": variables_json(&frame.variables),
            })
        };
        let frames = Json::from_iter(trace.frames(most).iter().map(frame));
        Some(json!({ "frames": frames, "globals": variables_json(&trace.globals()) }).to_string())
    }

    /// The trace table so far, if one is being kept.
    pub fn table(&self) -> Option<String> {
        let table = self.kept_table()?;
        let row = |row: &Row| {
            let cells = Json::from_iter(row.cells.iter().map(|cell| json!(cell)));
            let line = row.location.line();
            json!({ "line": line, "cells": cells, "output": row.output, "notes": row.notes })
        };
        let rows = Json::from_iter(table.rows().iter().map(row));
        Some(json!({ "columns": table.columns(), "rows": rows, "csv": table.to_csv() }).to_string())
    }

    #[wasm_bindgen(js_name = tableIsFull)]
    pub fn table_is_full(&self) -> bool {
        self.kept_table().is_some_and(TraceTable::is_cut)
    }

    /// Ends the run where it is, which writes out the files that it has open.
    pub fn close(&mut self) {
        self.machine = Machine::Closed;
    }

    pub fn paths(&self) -> Vec<String> {
        self.host.disk.files()
    }

    pub fn file(&self, path: &str) -> Option<Vec<u8>> {
        self.host.disk.file(path)
    }

    fn kept_table(&self) -> Option<&TraceTable> {
        match &self.machine {
            Machine::Traced(_, table) => table.as_deref(),
            _ => None,
        }
    }
}

fn outcome_json(outcome: &Outcome) -> Json {
    match (outcome, outcome.diagnostic()) {
        (Outcome::NeedsInput, _) => json!({ "kind": "input" }),
        (_, Some(why)) => json!({ "kind": "failed", "diagnostic": diagnostic_json(why) }),
        (_, None) => json!({ "kind": "finished" }),
    }
}

/// Leaves out stored values, which [`Execution::stack`] gives when someone is looking.
fn event_json(event: &Event) -> Option<Json> {
    Some(match event {
        Event::Store { place, scope, .. } => {
            let depth = scope.as_ref().map_or(0, |scope| scope.depth);
            json!({ "kind": "store", "place": place, "depth": depth })
        }
        Event::Call { .. } => json!({ "kind": "call" }),
        Event::Return { function, value, .. } => {
            let value = value.as_ref().map(|value| &value.text);
            json!({ "kind": "return", "function": function, "value": value })
        }
        Event::Note { name, arguments, .. } => {
            let argument = |(text, value): &(String, Option<Value>)| {
                let value = value.as_ref().map(|value| &value.text);
                json!({ "text": text, "value": value })
            };
            let arguments = Json::from_iter(arguments.iter().map(argument));
            json!({ "kind": "directive", "name": name, "arguments": arguments })
        }
        _ => return None,
    })
}

fn variables_json(variables: &[Variable]) -> Json {
    variables.iter().map(|variable| part_json(&variable.name, &variable.value)).collect()
}

fn part_json(name: &str, value: &Value) -> Json {
    let parts = Json::from_iter(value.parts.iter().map(|(path, part)| part_json(path, part)));
    json!({ "name": name, "text": value.text, "parts": parts, "isCut": value.is_cut })
}
