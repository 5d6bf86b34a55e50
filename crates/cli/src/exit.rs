//! How the command ends.

use std::io;
use std::path::Path;
use std::process::ExitCode;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    Done = 0,
    /// The program failed while running, or a comparison found a difference.
    Failed = 1,
    /// Wrong usage, or a file that cannot be read.
    Usage = 2,
    Rejected = 3,
    Limit = 4,
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> ExitCode {
        ExitCode::from(exit as u8)
    }
}

/// Why a command could not do its job.
#[derive(Debug)]
pub(crate) enum Error {
    Usage(String),
    Rejected(pseudo::Rejected),
    /// The command's own result could not be written.
    Output(io::Error),
}

pub(crate) type Result<T = Exit> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Error {
        Error::Usage(format!("cannot read `{}`: {}", path.display(), reason(error)))
    }
}

/// Why a file cannot be read, as a clause.
pub(crate) fn reason(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "it does not exist".to_owned(),
        io::ErrorKind::IsADirectory => "it is a folder".to_owned(),
        _ => error.to_string(),
    }
}

impl From<pseudo::Rejected> for Error {
    fn from(rejected: pseudo::Rejected) -> Error {
        Error::Rejected(rejected)
    }
}

/// `?` on a write. A failed read names its file, with [`Error::unreadable`].
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Error {
        Error::Output(error)
    }
}
