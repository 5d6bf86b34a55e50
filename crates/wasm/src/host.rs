//! A host whose console is the page's, and whose files are in memory.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use pseudo::internal::{RunFrame, Silence};
use pseudo::{File, FileMode, Host, Input, MemoryHost};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::source::Source;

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
    fn seed(this: &World) -> u32;
    /// The year, month and day.
    #[wasm_bindgen(method)]
    fn today(this: &World) -> Vec<i16>;
}

pub(crate) struct PageHost {
    pub(crate) world: World,
    pub(crate) disk: MemoryHost,
    /// Lines of input that come before the world's.
    pub(crate) typed_ahead: VecDeque<String>,
    pub(crate) silence: Option<Silence>,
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
        match self.world.today()[..] {
            [year, month, day] => (year, month as i8, day as i8),
            _ => self.disk.today(),
        }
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

impl pseudo_debugger::World for PageHost {
    fn is_interrupted(&mut self) -> bool {
        self.world.is_interrupted()
    }
}

impl Source {
    /// A host whose disk holds the files.
    pub(crate) fn host(&self, world: World) -> PageHost {
        let files = self.files.0.iter();
        let disk = files.fold(MemoryHost::new(), |disk, (path, it)| disk.with_file(path, &it[..]));
        PageHost { world, disk, typed_ahead: Default::default(), silence: None }
    }
}
