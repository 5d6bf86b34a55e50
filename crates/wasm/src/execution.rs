//! One run of a program, at full speed.

use pseudo::internal::{self, Silence, diagnostic_json, location_json};
use pseudo::{Outcome, Program, Rejected, Run};
use pseudo_wasm_source::Source;
use serde_json::Value as Json;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::host::{PageHost, World};
use crate::json::{object, outcome_json};

#[wasm_bindgen]
pub struct Execution {
    program: Program,
    /// `None` once it is closed.
    run: Option<Run>,
    host: PageHost,
}

/// The errors that keep a program from running.
#[wasm_bindgen]
pub fn errors(source: &Source) -> String {
    let rejected = source.compile().err();
    Json::from_iter(rejected.iter().flat_map(Rejected::errors).map(diagnostic_json)).to_string()
}

#[wasm_bindgen]
impl Execution {
    /// Nothing if the program has errors.
    pub fn of(source: &Source, world: World) -> Option<Execution> {
        let program = source.compile().ok()?;
        let host =
            PageHost { silence: Some(Silence::of(&program)), ..PageHost::new(source, world) };
        Some(Execution { run: Some(program.start(source.limits())), program, host })
    }

    /// Runs until the program ends or needs input, and says which.
    pub fn advance(&mut self) -> Option<String> {
        let run = self.run.as_mut()?;
        let stop = match run.resume(&mut self.host) {
            Outcome::NeedsInput => {
                let span = internal::machine(run).frames(1).first()?.span;
                let place = location_json(&internal::location(&self.program, span));
                object([("kind", "input".into()), ("place", place)])
            }
            outcome => outcome_json(&outcome),
        };
        Some(stop.to_string())
    }

    /// Ends the run where it is, which writes out the files that it has open.
    pub fn close(&mut self) {
        self.run = None;
    }

    pub fn paths(&self) -> Vec<String> {
        self.host.disk.files()
    }

    pub fn file(&self, path: &str) -> Option<Vec<u8>> {
        self.host.disk.file(path)
    }
}
