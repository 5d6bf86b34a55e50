//! One run: its moves, its breakpoints, its console, and what the editor is told when it stops.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use pseudo::{Diagnostic, Outcome, Style, internal};
use pseudo_debugger::{Channel, Debugger, Move, Stop};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::client::{Answer, Client};
use crate::inspection::{Inspection, Inspector};
use crate::launch::Launch;

pub(crate) const THREAD: u32 = 1;
/// The steps that are taken between looks for a request.
const SLICE: usize = 2000;
/// A console sends no empty line, and has no key for the end of input.
const EMPTY_LINE: &str = "<empty>";
const END_OF_INPUT: &str = "<end>";

#[derive(Deserialize)]
pub(crate) struct SetBreakpoints {
    source: Source,
    #[serde(default)]
    breakpoints: Vec<Breakpoint>,
}

#[derive(Deserialize)]
struct Source {
    #[serde(default)]
    path: PathBuf,
}

#[derive(Deserialize)]
struct Breakpoint {
    line: u32,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Evaluate {
    expression: String,
    frame_id: Option<usize>,
    context: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Running,
    Stopped,
    Over,
}

pub(crate) struct Session {
    debugger: Debugger,
    state: State,
    is_debugging: bool,
    /// The latest move, and what to call the stop at its end.
    how: Move,
    reason: &'static str,
    /// The bytes that have passed through the console up to this step, and before the latest move.
    console_length: usize,
    earlier_console_length: usize,
    line_is_open: bool,
    has_explained_input: bool,
    /// Whether the console ends with the note that output has been undone.
    has_explained_undoing: bool,
    /// Whether the next input was typed in the console, which has shown it already.
    is_input_typed: bool,
    /// Made when the editor first asks about a stop, and dropped when the run moves.
    inspection: Option<Inspection>,
}

impl Session {
    pub(crate) fn new(mut debugger: Debugger, launch: Launch) -> Session {
        launch.input.into_iter().for_each(|line| debugger.give_input(Some(line)));
        let is_debugging = !launch.no_debug;
        let how = if launch.stop_on_entry && is_debugging { Move::Into } else { Move::Continue };
        debugger.start(how);
        Session {
            debugger,
            state: State::Running,
            is_debugging,
            how,
            reason: if how == Move::Into { "entry" } else { "step" },
            console_length: 0,
            earlier_console_length: 0,
            line_is_open: false,
            has_explained_input: false,
            has_explained_undoing: false,
            is_input_typed: false,
            inspection: None,
        }
    }

    pub(crate) fn is_running(&self) -> bool {
        self.state == State::Running
    }

    pub(crate) fn is_over(&self) -> bool {
        self.state == State::Over
    }

    pub(crate) fn set_breakpoints(&mut self, client: &Client, asked: SetBreakpoints) -> Value {
        let offset = usize::from(client.counts_lines_from_0);
        let lines: Vec<_> = asked.breakpoints.iter().map(|it| it.line as usize + offset).collect();
        let real = asked.source.path.canonicalize().ok().filter(|_| self.is_debugging);
        let files = internal::ir(self.debugger.program()).1.files().iter();
        let name = files
            .map(|file| file.name.clone())
            .find(|name| real.is_some() && Path::new(name).canonicalize().ok() == real);
        let (placed, message) = match name {
            Some(name) => (self.debugger.set_breakpoints(&name, &lines), "Nothing here runs."),
            None => (vec![None; lines.len()], "This file is not being debugged."),
        };
        let describe = |line: Option<usize>| match line {
            Some(line) => json!({ "verified": true, "line": line - offset }),
            None => json!({ "verified": false, "message": message }),
        };
        json!({ "breakpoints": Vec::from_iter(placed.into_iter().map(describe)) })
    }

    pub(crate) fn start(&mut self, how: Move) {
        (self.how, self.reason, self.earlier_console_length) = (how, "step", self.console_length);
        self.debugger.start(how);
        self.resume();
    }

    pub(crate) fn pause(&mut self) {
        if self.is_running() && self.is_debugging {
            self.reason = "pause";
            self.debugger.pause();
        }
    }

    pub(crate) fn run_a_slice(&mut self, client: &mut Client, is_ending: &AtomicBool) {
        // The editor has been shown this error, and going on from it ends the run.
        if matches!(self.debugger.stop(), Stop::Ended(_)) {
            self.state = State::Over;
            return;
        }
        let is_at_rest = self.debugger.run(SLICE);
        self.show_console(client);
        if is_at_rest && is_ending.load(Ordering::Relaxed) {
            self.state = State::Over;
        } else if is_at_rest {
            self.come_to_rest(client);
        }
    }

    pub(crate) fn inspect(&mut self) -> Result<Inspector<'_>, String> {
        if self.is_running() {
            return Err("the program is running: pause it first".into());
        }
        let inspection = self.inspection.get_or_insert_with(|| Inspection::new(&self.debugger));
        Ok(Inspector { debugger: &self.debugger, inspection })
    }

    /// What is typed in the console is input if the program is waiting for some.
    pub(crate) fn evaluate(&mut self, client: &mut Client, asked: Evaluate) -> Answer {
        let is_waiting = !self.is_running() && matches!(self.debugger.stop(), Stop::Input);
        if !is_waiting || asked.context.as_deref() != Some("repl") {
            return self.inspect()?.evaluate(&asked.expression, asked.frame_id);
        }
        for line in asked.expression.lines().chain(asked.expression.is_empty().then_some("")) {
            let line = if line == EMPTY_LINE { "" } else { line };
            self.debugger.give_input((line != END_OF_INPUT).then(|| line.to_owned()));
        }
        self.is_input_typed = asked.expression != END_OF_INPUT;
        self.resume();
        client.event("continued", json!({ "threadId": THREAD }));
        Ok(json!({ "result": "", "variablesReference": 0 }))
    }

    pub(crate) fn exception(&self) -> Answer {
        let error = self.error().ok_or("the program has made no error")?;
        let description = [error.message()].into_iter().chain(error.help());
        Ok(json!({
            "exceptionId": error.code(),
            "description": Vec::from_iter(description).join("\n"),
            "breakMode": "always",
            "details": { "message": error.render(Style::Plain) },
        }))
    }

    /// The code that `pseudo run` would exit with.
    pub(crate) fn exit_code(&self) -> u8 {
        match self.debugger.stop() {
            Stop::Ended(Outcome::Finished) => 0,
            Stop::Ended(Outcome::Failed(_)) => 1,
            _ => 4,
        }
    }

    pub(crate) fn close(self) -> BTreeMap<String, Vec<u8>> {
        self.debugger.close()
    }

    fn resume(&mut self) {
        (self.state, self.inspection) = (State::Running, None);
    }

    fn error(&self) -> Option<&Diagnostic> {
        let Stop::Ended(outcome) = self.debugger.stop() else { return None };
        outcome.diagnostic()
    }

    fn is_going_back(&self) -> bool {
        matches!(self.how, Move::Back | Move::Reverse)
    }

    /// Sends new output. Going back plays the run again, so what that writes is only counted.
    fn show_console(&mut self, client: &mut Client) {
        let console = self.debugger.take_console();
        if console.starts_again {
            self.console_length = 0;
        }
        for (channel, text) in console.chunks {
            self.console_length += text.len();
            if !self.is_going_back() {
                self.has_explained_undoing = false;
                self.line_is_open = !text.ends_with('\n');
                let category = match channel {
                    Channel::Output => "stdout",
                    Channel::Log => "stderr",
                    Channel::Input if std::mem::take(&mut self.is_input_typed) => continue,
                    Channel::Input => "console",
                };
                client.output(category, &text);
            }
        }
    }

    fn end_line(&mut self, client: &mut Client) {
        if std::mem::take(&mut self.line_is_open) {
            client.note("");
        }
    }

    fn come_to_rest(&mut self, client: &mut Client) {
        let mut stopped = json!({ "threadId": THREAD, "allThreadsStopped": true });
        self.state = State::Stopped;
        if self.console_length < std::mem::take(&mut self.earlier_console_length)
            && !std::mem::replace(&mut self.has_explained_undoing, true)
        {
            self.end_line(client);
            client.note("Gone back. What was output after this point will be output again.");
        }
        stopped["reason"] = match self.debugger.stop().clone() {
            Stop::Input => {
                self.ask_for_input(client);
                stopped["description"] = "Waiting for input in the Debug Console".into();
                stopped["preserveFocusHint"] = true.into();
                "input"
            }
            Stop::Ended(outcome) => {
                if outcome.diagnostic().is_none() || !self.is_debugging {
                    self.state = State::Over;
                }
                let Some(error) = outcome.diagnostic() else { return };
                self.end_line(client);
                client.diagnostic(error);
                stopped["text"] = error.message().into();
                "exception"
            }
            _ if self.reason == "step" && self.debugger.is_at_breakpoint() => "breakpoint",
            _ => self.reason,
        }
        .into();
        if self.is_debugging {
            client.event("stopped", stopped);
        }
    }

    fn ask_for_input(&mut self, client: &mut Client) {
        self.end_line(client);
        client.ask_for_input();
        if !std::mem::replace(&mut self.has_explained_input, true) {
            client.note(&format!(
                "({EMPTY_LINE} is an empty line, and {END_OF_INPUT} ends the input.)"
            ));
        }
    }
}
