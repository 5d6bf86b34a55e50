//! The editor: what is sent to it, and how it counts lines and columns.

use std::io;
use std::path::{self, Path};

use pseudo::{Diagnostic, Location, Severity, Style};
use serde_json::{Value, json};

/// The body of a response, or why the request failed.
pub(crate) type Answer = Result<Value, Failure>;

pub(crate) struct Failure {
    pub(crate) reason: String,
    /// Whether the console has the reason already, so that the editor need not show it again.
    pub(crate) is_shown: bool,
}

impl<T: Into<String>> From<T> for Failure {
    fn from(reason: T) -> Failure {
        Failure { reason: reason.into(), is_shown: false }
    }
}

#[derive(Default)]
pub(crate) struct Client {
    pub(crate) counts_lines_from_0: bool,
    pub(crate) counts_columns_from_0: bool,
    pub(crate) has_left: bool,
    sent: u64,
    /// Events wait for the response to the request that caused them.
    events: Vec<Value>,
}

impl Client {
    pub(crate) fn respond(&mut self, request: &Value, answer: Answer) {
        let mut response = json!({
            "type": "response",
            "request_seq": request["seq"].as_u64().unwrap_or(0),
            "command": request["command"].as_str().unwrap_or_default(),
            "success": answer.is_ok(),
            "body": {},
        });
        match answer {
            Ok(body) => response["body"] = body,
            Err(Failure { reason, is_shown }) => {
                if is_shown {
                    let variables = json!({ "reason": reason });
                    response["body"]["error"] = json!({ "id": 1, "format": "{reason}", "variables": variables, "showUser": false });
                }
                response["message"] = reason.into();
            }
        }
        self.send(response);
    }

    pub(crate) fn event(&mut self, event: &str, body: Value) {
        self.events.push(json!({ "type": "event", "event": event, "body": body }));
    }

    pub(crate) fn output(&mut self, category: &str, text: &str) {
        self.event("output", json!({ "category": category, "output": text }));
    }

    /// A line from the adapter itself.
    pub(crate) fn note(&mut self, text: &str) {
        self.output("console", &format!("{text}\n"));
    }

    /// The `data` lets an editor move the keyboard to its console, even in a run that never stops.
    pub(crate) fn ask_for_input(&mut self) {
        let text = "The program is waiting for input. Type it in the Debug Console.\n";
        self.event("output", json!({ "category": "console", "output": text, "data": "input" }));
    }

    pub(crate) fn diagnostic(&mut self, diagnostic: &Diagnostic) {
        let is_error = diagnostic.severity() == Severity::Error;
        let mut body = self.place(&diagnostic.location());
        body["category"] = if is_error { "stderr" } else { "console" }.into();
        body["output"] = format!("{}\n", diagnostic.render(Style::Plain).trim_end()).into();
        self.event("output", body);
    }

    /// An object with a location's line and column, and its source if that is a file.
    pub(crate) fn place(&self, location: &Location) -> Value {
        let mut place = json!({
            "line": location.line() - usize::from(self.counts_lines_from_0),
            "column": location.column() - usize::from(self.counts_columns_from_0),
        });
        if let Some(path) = path::absolute(location.file()).ok().filter(|path| path.is_file()) {
            let name = Path::new(location.file()).file_name().unwrap_or_default().to_string_lossy();
            place["source"] = json!({ "name": name, "path": path.to_string_lossy() });
        }
        place
    }

    pub(crate) fn send_events(&mut self) {
        std::mem::take(&mut self.events).into_iter().for_each(|event| self.send(event));
    }

    fn send(&mut self, mut message: Value) {
        self.sent += 1;
        message["seq"] = self.sent.into();
        self.has_left |= pseudo_framing::write(&mut io::stdout().lock(), &message).is_err();
    }
}
