//! The protocol's life cycle, and the way from each request to what handles it.

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use pseudo_debugger::{Debugger, Move};
use pseudo_framing::Incoming;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::client::{Answer, Client, Failure};
use crate::launch::{Computer, Launch, Outside, Refusal};
use crate::session::{Session, THREAD};

/// More than anyone reads in a console.
const MOST_DIAGNOSTICS: usize = 20;

pub(crate) struct Adapter {
    client: Client,
    outside: Outside,
    session: Option<Session>,
    has_launched: bool,
    /// Whether the editor has sent its breakpoints.
    is_configured: bool,
}

impl Adapter {
    pub(crate) fn new(computer: Rc<dyn Computer>, is_ending: Arc<AtomicBool>) -> Adapter {
        Adapter {
            client: Client::default(),
            outside: Outside { computer, is_ending },
            session: None,
            has_launched: false,
            is_configured: false,
        }
    }

    pub(crate) fn is_wanted(&self) -> bool {
        !self.client.has_left && !self.outside.computer.is_interrupted()
    }

    pub(crate) fn is_running(&self) -> bool {
        self.is_configured && self.session.as_ref().is_some_and(Session::is_running)
    }

    pub(crate) fn answer(&mut self, incoming: Incoming) {
        let answer = match &incoming {
            Ok(request) => match request["command"].as_str() {
                Some(command) => self.route(command, &request["arguments"]),
                None => Err("the message has no command".into()),
            },
            Err(reason) => Err(format!("the message cannot be read: {reason}").into()),
        };
        let request = incoming.unwrap_or_default();
        let is_last = request["command"] == "disconnect";
        // An editor may stop listening once it has either of these responses.
        if is_last || answer.is_err() {
            self.client.send_events();
        }
        self.client.respond(&request, answer);
        self.client.send_events();
        self.client.has_left |= is_last;
    }

    pub(crate) fn run_a_slice(&mut self) {
        if self.is_running()
            && let Some(session) = &mut self.session
        {
            session.run_a_slice(&mut self.client, &self.outside.is_ending);
            if session.is_over() {
                self.end();
            }
            self.client.send_events();
        }
    }

    /// Ends the run, if there is one, and saves its files.
    pub(crate) fn end(&mut self) {
        let Some(session) = self.session.take() else { return };
        let mut exit_code = session.exit_code();
        for (path, bytes) in session.close() {
            if let Err(error) = self.outside.computer.write(&path, &bytes) {
                self.client.output("stderr", &format!("`{path}` could not be saved: {error}\n"));
                exit_code = 1;
            }
        }
        self.client.event("exited", json!({ "exitCode": exit_code }));
        self.client.event("terminated", json!({}));
    }

    fn route(&mut self, command: &str, arguments: &Value) -> Answer {
        let client = &mut self.client;
        let session = self.session.as_mut().ok_or("no program is running");
        match command {
            "initialize" => return initialize(client, arguments),
            "launch" => self.launch(parse(arguments)?)?,
            "configurationDone" => self.is_configured = true,
            "terminate" | "disconnect" => {
                self.end();
                self.outside.is_ending.store(false, Ordering::Relaxed);
            }
            // Every error stops the run.
            "setExceptionBreakpoints" => {}
            "threads" => return Ok(json!({ "threads": [{ "id": THREAD, "name": "Program" }] })),
            "setBreakpoints" => return Ok(session?.set_breakpoints(client, parse(arguments)?)),
            "continue" => session?.start(Move::Continue),
            "next" => session?.start(Move::Over),
            "stepIn" => session?.start(Move::Into),
            "stepOut" => session?.start(Move::Out),
            "stepBack" => session?.start(Move::Back),
            "reverseContinue" => session?.start(Move::Reverse),
            "pause" => session?.pause(),
            "exceptionInfo" => return session?.exception(),
            "stackTrace" => return Ok(session?.inspect()?.stack(client, parse(arguments)?)),
            "scopes" => return session?.inspect()?.scopes(parse(arguments)?),
            "variables" => return session?.inspect()?.variables(parse(arguments)?),
            "evaluate" => return session?.evaluate(client, parse(arguments)?),
            _ => return Err(format!("`{command}` is not supported").into()),
        }
        Ok(json!({}))
    }

    fn launch(&mut self, launch: Launch) -> Result<(), Failure> {
        if self.has_launched {
            return Err("a program has been launched already".into());
        } else if launch.program.as_os_str().is_empty() {
            return Err("`program` must name the file to run".into());
        }
        let client = &mut self.client;
        let (program, setting) = self.outside.computer.prepare(&launch).map_err(|it| match it {
            Refusal::Other(reason) => reason.into(),
            Refusal::Rejected(rejected) => {
                rejected.errors().take(MOST_DIAGNOSTICS).for_each(|it| client.diagnostic(it));
                Failure { reason: rejected.to_string(), is_shown: true }
            }
        })?;
        program.warnings().iter().take(MOST_DIAGNOSTICS).for_each(|it| client.diagnostic(it));
        let debugger = Debugger::new(program, setting, Box::new(self.outside.clone()));
        (self.session, self.has_launched) = (Some(Session::new(debugger, launch)), true);
        // Only now can a breakpoint be placed.
        client.event("initialized", json!({}));
        Ok(())
    }
}

fn initialize(client: &mut Client, arguments: &Value) -> Answer {
    if arguments["pathFormat"] == "uri" {
        return Err("files must be named by paths, not by URIs".into());
    }
    client.counts_lines_from_0 = arguments["linesStartAt1"] == false;
    client.counts_columns_from_0 = arguments["columnsStartAt1"] == false;
    Ok(json!({
        "supportsConfigurationDoneRequest": true,
        "supportsEvaluateForHovers": true,
        "supportsExceptionInfoRequest": true,
        "supportsStepBack": true,
        "supportsTerminateRequest": true,
    }))
}

fn parse<'a, T: Deserialize<'a>>(arguments: &'a Value) -> Result<T, String> {
    T::deserialize(arguments).map_err(|error| format!("the arguments are wrong: {error}"))
}
