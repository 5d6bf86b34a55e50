//! `pseudo dap`.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind, Write};
use std::{env, path};

use pseudo::internal::wording::list;
use pseudo::{Dialect, FileMode, Limits, Program};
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

/// Enters the working folder, which is the program's own unless the launch names another.
fn compile(launch: &Launch) -> Result<Program> {
    let file = path::absolute(launch.cwd.clone().unwrap_or_default().join(&launch.program))?;
    file.metadata().map_err(|error| Error::unreadable(&file, &error))?;
    let folder = launch.cwd.as_deref().or(file.parent()).unwrap_or(&file);
    env::set_current_dir(folder).map_err(|error| Error::unreadable(folder, &error))?;
    // An editor's unset choice is an empty string.
    let chosen = |choice: &Option<String>| choice.clone().filter(|it| !it.is_empty());
    let dialect = chosen(&launch.dialect).map(|name| dialect_named(&name)).transpose()?;
    let checking = Checking::new(dialect, chosen(&launch.syllabus), launch.strict);
    let calling = Calling::new(launch.given.clone(), launch.call.clone());
    source::compile(&file, &checking, |dialect| calling.harness(dialect))
}

fn dialect_named(name: &str) -> Result<Dialect> {
    Dialect::from_name(name).ok_or_else(|| {
        let known = list(Dialect::all().map(Dialect::name), "or");
        Error::Usage(format!("there is no dialect `{name}`: choose {known}"))
    })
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
