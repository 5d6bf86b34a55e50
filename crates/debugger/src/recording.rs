//! All that a run depends on, kept so that it can be played again, and the host that plays it.

use std::collections::BTreeMap;
use std::io;

use pseudo::{File, FileMode, Host, Input, Limits, MemoryHost};

/// What is outside a debugged run.
pub trait World {
    /// Refuses a file that the program may not open or make.
    fn admit(&mut self, _path: &str) -> io::Result<()> {
        Ok(())
    }

    /// The content of a file that the program opens, and that is not in the [`Setting`]. It is
    /// asked for once.
    fn read(&mut self, _path: &str) -> Option<Vec<u8>> {
        None
    }

    /// Whether to end the run, even in the middle of a step.
    fn is_interrupted(&mut self) -> bool {
        false
    }
}

/// A world with no files.
impl World for () {}

/// What a run starts from.
#[derive(Clone, Debug)]
pub struct Setting {
    pub limits: Limits,
    pub seed: u64,
    /// The year, month and day.
    pub today: (i16, i8, i8),
    pub arguments: Vec<String>,
    /// The program changes only copies of these.
    pub files: BTreeMap<String, Vec<u8>>,
}

impl Default for Setting {
    fn default() -> Setting {
        let (limits, today) = (Limits::default(), MemoryHost::new().today());
        Setting { limits, seed: 0, today, arguments: Vec::new(), files: BTreeMap::new() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    Output,
    Log,
    /// A line of input, as it is read.
    Input,
}

/// What has passed through the console since it was last taken.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Console {
    /// Whether the run has been played again, so that this replaces all that came before.
    pub starts_again: bool,
    pub chunks: Vec<(Channel, String)>,
}

impl Console {
    fn add(&mut self, channel: Channel, text: &str) {
        match self.chunks.last_mut() {
            Some((last, so_far)) if *last == channel => so_far.push_str(text),
            _ => self.chunks.push((channel, text.to_owned())),
        }
    }
}

pub(crate) struct Recording {
    pub(crate) setting: Setting,
    pub(crate) input: Vec<String>,
    pub(crate) input_has_ended: bool,
    /// What the world has said of each path.
    found: BTreeMap<String, Option<Vec<u8>>>,
    world: Box<dyn World>,
}

impl Recording {
    pub(crate) fn new(setting: Setting, world: Box<dyn World>) -> Recording {
        Recording { setting, input: vec![], input_has_ended: false, found: BTreeMap::new(), world }
    }

    /// What a file held before the run.
    pub(crate) fn original(&self, path: &str) -> Option<&[u8]> {
        self.setting.files.get(path).or_else(|| self.found.get(path)?.as_ref()).map(Vec::as_slice)
    }
}

/// What one playing has done to its surroundings.
pub(crate) struct Effects {
    pub(crate) disk: MemoryHost,
    pub(crate) console: Console,
    pub(crate) lines_read: usize,
    pub(crate) has_read_the_end: bool,
}

impl Effects {
    pub(crate) fn new(setting: &Setting) -> Effects {
        let files = setting.files.iter();
        Effects {
            disk: files.fold(MemoryHost::new(), |disk, (path, it)| disk.with_file(path, &it[..])),
            console: Console::default(),
            lines_read: 0,
            has_read_the_end: false,
        }
    }
}

pub(crate) struct Playback<'a> {
    pub(crate) recording: &'a mut Recording,
    pub(crate) effects: &'a mut Effects,
}

impl Host for Playback<'_> {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.effects.console.add(Channel::Output, text);
        Ok(())
    }

    fn log(&mut self, line: &str) {
        self.effects.console.add(Channel::Log, &format!("{line}\n"));
    }

    fn read_line(&mut self, _most_bytes: usize) -> io::Result<Input> {
        let Some(line) = self.recording.input.get(self.effects.lines_read) else {
            self.effects.has_read_the_end = self.recording.input_has_ended;
            return Ok(if self.recording.input_has_ended { Input::End } else { Input::Pending });
        };
        self.effects.lines_read += 1;
        self.effects.console.add(Channel::Input, &format!("{line}\n"));
        Ok(Input::Line(line.clone()))
    }

    fn open(&mut self, path: &str, mode: FileMode) -> io::Result<Box<dyn File>> {
        let (Recording { found, world, .. }, disk) = (&mut *self.recording, &mut self.effects.disk);
        world.admit(path)?;
        let is_missing = |error: io::Error| error.kind() == io::ErrorKind::NotFound;
        if disk.open(path, FileMode::Read).is_err_and(is_missing)
            && let Some(bytes) = found.entry(path.to_owned()).or_insert_with(|| world.read(path))
        {
            *disk = std::mem::take(disk).with_file(path, &bytes[..]);
        }
        disk.open(path, mode)
    }

    fn arguments(&mut self) -> Vec<String> {
        self.recording.setting.arguments.clone()
    }

    fn today(&mut self) -> (i16, i8, i8) {
        self.recording.setting.today
    }

    fn seed(&mut self) -> u64 {
        self.recording.setting.seed
    }

    fn is_interrupted(&mut self) -> bool {
        self.recording.world.is_interrupted()
    }
}
