//! One run of a program, at full speed.

use pseudo::internal::{self, Silence, diagnostic_json, location_json};
use pseudo::{Outcome, Program, Run};
use serde_json::Value as Json;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::host::{PageHost, World};
use crate::source::Source;

#[wasm_bindgen]
pub struct Execution {
    program: Program,
    /// `None` once it is closed.
    run: Option<Run>,
    host: PageHost,
}

#[wasm_bindgen]
impl Source {
    /// A run at full speed, unless the program has errors.
    pub fn start(&self, world: World) -> Option<Execution> {
        let program = self.compile().ok()?;
        let host = PageHost { silence: Some(Silence::of(&program)), ..self.host(world) };
        Some(Execution { run: Some(program.start(self.limits)), program, host })
    }
}

#[wasm_bindgen]
impl Execution {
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

/// How a run has ended.
pub(crate) fn outcome_json(outcome: &Outcome) -> Json {
    match outcome.diagnostic() {
        Some(why) => object([("kind", "failed".into()), ("diagnostic", diagnostic_json(why))]),
        None => object([("kind", "finished".into())]),
    }
}

/// As `json!`, in far less machine code.
pub(crate) fn object<const N: usize>(mut fields: [(&str, Json); N]) -> Json {
    fn from_slice(fields: &mut [(&str, Json)]) -> Json {
        let mut object = Json::Null;
        fields.iter_mut().for_each(|(name, value)| object[*name] = value.take());
        object
    }
    from_slice(&mut fields)
}
