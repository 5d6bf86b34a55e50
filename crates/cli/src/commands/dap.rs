//! `pseudo dap`.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind, Write};
use std::{env, path};

use clap::Parser;
use pseudo::{FileMode, Limits, Program};
use pseudo_dap::{Computer, Launch, Refusal, Setting};

use crate::exit::{Error, Exit, Result};
use crate::folders::Folders;
use crate::harness::Calling;
use crate::options::Checking;
use crate::source::{self, read_bounded};
use crate::streams::interrupt;
use crate::system::today;

/// A debugged run keeps its files in memory, so that it can go back.
const LARGEST_FILE: usize = 64 << 20;

#[derive(clap::Args)]
#[command(after_help = "Example, as the debug adapter in an editor's settings:
  pseudo dap")]
pub(crate) struct Dap {}

impl Dap {
    pub(crate) fn execute(self) -> Result {
        interrupt::catch();
        interrupt::catch_hangup();
        pseudo_dap::serve(WorkingFolder(Folders::default().and(".".into())))?;
        Ok(Exit::Done)
    }
}

/// The flags of `pseudo run` that a launch can set.
#[derive(Parser)]
struct Flags {
    #[command(flatten)]
    calling: Calling,
    #[command(flatten)]
    checking: Checking,
}

impl Flags {
    fn of(launch: &Launch) -> Result<Flags> {
        let mut flags = vec!["launch".to_owned()];
        let mut add = |flag: &str, values: &[String]| {
            let values = values.iter().filter(|value| !value.is_empty());
            flags.extend(values.map(|value| format!("--{flag}={value}")));
        };
        add("dialect", launch.dialect.as_slice());
        add("syllabus", launch.syllabus.as_slice());
        add("given", &launch.given);
        add("call", &launch.call);
        flags.extend(launch.strict.then(|| "--strict".into()));
        Flags::try_parse_from(flags).map_err(|error| {
            let text = error.to_string();
            let reason = text.split("\n\n").next().unwrap_or_default();
            Error::Usage(reason.trim_start_matches("error: ").into())
        })
    }
}

/// Enters the working folder, which is the program's own unless the launch names another.
fn compile(launch: &Launch) -> Result<Program> {
    let file = path::absolute(launch.cwd.clone().unwrap_or_default().join(&launch.program))?;
    file.metadata().map_err(|error| Error::unreadable(&file, &error))?;
    let folder = launch.cwd.as_deref().or(file.parent()).unwrap_or(&file);
    env::set_current_dir(folder).map_err(|error| Error::unreadable(folder, &error))?;
    let Flags { calling, checking } = Flags::of(launch)?;
    source::compile(&file, &checking, |dialect| calling.harness(dialect))
}

struct WorkingFolder(Folders);

impl Computer for WorkingFolder {
    fn prepare(&self, launch: &Launch) -> std::result::Result<(Program, Setting), Refusal> {
        let program = compile(launch).map_err(|error| match error {
            Error::Rejected(rejected) => Refusal::Rejected(rejected),
            Error::Usage(reason) => Refusal::Other(reason),
            Error::Output(error) => Refusal::Other(error.to_string()),
        })?;
        let setting = Setting {
            limits: Limits::default(),
            seed: launch.seed.unwrap_or_else(|| RandomState::new().hash_one(0)),
            today: today(),
            arguments: launch.args.clone(),
            files: Default::default(),
        };
        Ok((program, setting))
    }

    /// A file that is there but cannot be read must not be taken for a new one.
    fn admit(&self, path: &str) -> io::Result<()> {
        if self.0.resolve(path.as_ref())?.exists()
            && self.0.open(path.as_ref(), FileMode::Read)?.metadata()?.len() > LARGEST_FILE as u64
        {
            let reason = format!("the debugger takes files of up to {} MiB", LARGEST_FILE >> 20);
            return Err(io::Error::new(ErrorKind::FileTooLarge, reason));
        }
        Ok(())
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        read_bounded(&self.0.resolve(path.as_ref())?, LARGEST_FILE)
    }

    fn write(&self, path: &str, bytes: &[u8]) -> io::Result<()> {
        self.0.open(path.as_ref(), FileMode::Write)?.write_all(bytes)
    }

    fn is_interrupted(&self) -> bool {
        interrupt::is_pending()
    }
}
