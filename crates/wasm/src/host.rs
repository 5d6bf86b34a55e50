//! A host whose console is the page's, and whose files are in memory.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use pseudo::internal::{RunFrame, Silence};
use pseudo::{File, FileMode, Host, Input, MemoryHost};
use pseudo_wasm_source::Source;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(typescript_custom_section)]
const WORLD: &str = "
export interface World {
  write(text: string): void;
  log(line: string): void;
  readLine(): string | undefined;
  inputHasEnded(): boolean;
  isInterrupted(): boolean;
  milliseconds(): number;
  seed(): number;
  today(): Int16Array;
}";

#[wasm_bindgen]
extern "C" {
    /// What the page gives a run.
    #[wasm_bindgen(typescript_type = "World")]
    pub type World;

    #[wasm_bindgen(method)]
    fn write(this: &World, text: &str);
    #[wasm_bindgen(method)]
    fn log(this: &World, line: &str);
    #[wasm_bindgen(method, js_name = readLine)]
    fn read_line(this: &World) -> Option<String>;
    #[wasm_bindgen(method, js_name = inputHasEnded)]
    fn input_has_ended(this: &World) -> bool;
    #[wasm_bindgen(method, js_name = isInterrupted)]
    fn is_interrupted(this: &World) -> bool;
    /// Since any fixed moment.
    #[wasm_bindgen(method)]
    fn milliseconds(this: &World) -> u32;
    #[wasm_bindgen(method)]
    pub(crate) fn seed(this: &World) -> u32;
    #[wasm_bindgen(method, js_name = today)]
    fn date(this: &World) -> Vec<i16>;
}

impl World {
    /// The year, month and day.
    pub(crate) fn today(&self) -> (i16, i8, i8) {
        let [year, month, day] = self.date().try_into().unwrap_or([2000, 1, 1]);
        (year, month as i8, day as i8)
    }
}

impl pseudo_debugger::World for World {
    fn is_interrupted(&mut self) -> bool {
        World::is_interrupted(self)
    }
}

pub(crate) struct PageHost {
    pub(crate) world: World,
    pub(crate) disk: MemoryHost,
    /// Lines of input that come before the world's.
    pub(crate) typed_ahead: VecDeque<String>,
    pub(crate) silence: Option<Silence>,
}

impl PageHost {
    /// Its disk holds the program's files.
    pub(crate) fn new(source: &Source, world: World) -> PageHost {
        let files = source.files().iter();
        let disk = files.fold(MemoryHost::new(), |disk, (path, it)| disk.with_file(path, &it[..]));
        PageHost { world, disk, typed_ahead: VecDeque::new(), silence: None }
    }
}

impl Host for PageHost {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.silence.iter_mut().for_each(Silence::end);
        self.world.write(text);
        Ok(())
    }

    fn log(&mut self, line: &str) {
        self.silence.iter_mut().for_each(Silence::end);
        self.world.log(line);
    }

    fn read_line(&mut self, _most_bytes: usize) -> io::Result<Input> {
        self.silence.iter_mut().for_each(Silence::end);
        Ok(match self.typed_ahead.pop_front().or_else(|| self.world.read_line()) {
            Some(line) => Input::Line(line),
            None if self.world.input_has_ended() => Input::End,
            None => Input::Pending,
        })
    }

    fn open(&mut self, path: &str, mode: FileMode) -> io::Result<Box<dyn File>> {
        self.disk.open(path, mode)
    }

    fn today(&mut self) -> (i16, i8, i8) {
        self.world.today()
    }

    fn seed(&mut self) -> u64 {
        self.world.seed().into()
    }

    fn wants_to_inspect(&mut self) -> bool {
        let now = || Duration::from_millis(self.world.milliseconds().into());
        self.silence.as_mut().is_some_and(|silence| silence.is_long(now()))
    }

    fn inspect(&mut self, frames: &[RunFrame]) {
        self.silence.iter_mut().for_each(Silence::end);
        if let Some(note) = self.silence.as_ref().and_then(|silence| silence.describe(frames)) {
            self.silence = None;
            self.world.log(&format!("{note}."));
        }
    }

    fn is_interrupted(&mut self) -> bool {
        self.world.is_interrupted()
    }
}
