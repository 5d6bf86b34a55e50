//! A run under the debugger.

use std::collections::BTreeMap;

use pseudo_debugger::{Channel, Debugger, Length, Move, Setting};
use pseudo_wasm_source::Source;
use serde_json::Value as Json;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::host::World;
use crate::json::{object, pair};
use crate::moment;

#[wasm_bindgen]
pub struct Debugging {
    /// `None` once it is closed.
    debugger: Option<Debugger>,
    main_file: String,
    /// Those that were last listed.
    changed_files: BTreeMap<String, Vec<u8>>,
}

#[wasm_bindgen]
impl Debugging {
    /// Nothing if the program has errors. It uses none of the world's console.
    pub fn of(source: &Source, world: World) -> Option<Debugging> {
        let setting = Setting {
            limits: source.limits(),
            seed: world.seed().into(),
            today: world.today(),
            arguments: Vec::new(),
            files: source.files().clone(),
        };
        let mut debugger = Debugger::new(source.compile().ok()?, setting, Box::new(world));
        source.given().iter().for_each(|given| debugger.pass_over(&given.name));
        let main_file = source.name().to_owned();
        Some(Debugging { debugger: Some(debugger), main_file, changed_files: BTreeMap::new() })
    }

    /// Gives the lines that they have moved to.
    #[wasm_bindgen(js_name = setBreakpoints)]
    pub fn set_breakpoints(&mut self, lines: &[usize]) -> Vec<usize> {
        let moved = self.debugger.as_mut().map(|it| it.set_breakpoints(&self.main_file, lines));
        moved.into_iter().flatten().flatten().collect()
    }

    /// Begins a move, given by its name or as the number of a step.
    pub fn start(&mut self, how: &str) {
        let how = match how {
            "into" => Move::Into,
            "over" => Move::Over,
            "out" => Move::Out,
            "continue" => Move::Continue,
            "back" => Move::Back,
            step => Move::To(step.parse().unwrap_or(1)),
        };
        self.with(|debugger| debugger.start(how));
    }

    /// Takes some steps of the move, and says whether the run has come to rest.
    pub fn run(&mut self, most_steps: usize) -> bool {
        self.with(|debugger| debugger.run(most_steps)).unwrap_or(true)
    }

    pub fn pause(&mut self) {
        self.with(Debugger::pause);
    }

    #[wasm_bindgen(js_name = giveInput)]
    pub fn give_input(&mut self, line: Option<String>) {
        self.with(|debugger| debugger.give_input(line));
    }

    #[wasm_bindgen(js_name = forgetUnreadInput)]
    pub fn forget_unread_input(&mut self) {
        self.with(Debugger::forget_unread_input);
    }

    /// Takes some steps towards the run's length, and gives it once it is known.
    pub fn measure(&mut self, most_steps: usize) -> Option<String> {
        let (steps, end) = match self.with(|debugger| debugger.measure(most_steps))?? {
            Length::Exactly(steps) => (steps, "end"),
            Length::UntilInput(steps) => (steps, "input"),
            Length::AtLeast(steps) => (steps, "more"),
        };
        Some(object([("steps", steps.into()), ("then", end.into())]).to_string())
    }

    /// Whether the console starts again, and then each new chunk with its kind.
    pub fn console(&mut self) -> String {
        let console = self.with(Debugger::take_console).unwrap_or_default();
        let chunk = |(channel, text): (Channel, String)| {
            let kind = match channel {
                Channel::Output => "output",
                Channel::Log => "log",
                Channel::Input => "input",
            };
            pair(kind, text)
        };
        pair(console.starts_again, Json::from_iter(console.chunks.into_iter().map(chunk)))
            .to_string()
    }

    /// Where the run is at rest, and all that it shows there.
    pub fn moment(&self) -> Option<String> {
        self.debugger.as_ref().map(|debugger| moment::json(debugger).to_string())
    }

    /// Ends the run where it is, which writes out the files that it has open.
    pub fn close(&mut self) {
        if let Some(debugger) = self.debugger.take() {
            self.changed_files = debugger.close();
        }
    }

    /// The files that the run has changed so far.
    pub fn paths(&mut self) -> Vec<String> {
        if let Some(debugger) = &self.debugger {
            self.changed_files = debugger.changed_files();
        }
        self.changed_files.keys().cloned().collect()
    }

    pub fn file(&self, path: &str) -> Option<Vec<u8>> {
        self.changed_files.get(path).cloned()
    }

    fn with<T>(&mut self, action: impl FnOnce(&mut Debugger) -> T) -> Option<T> {
        self.debugger.as_mut().map(action)
    }
}
