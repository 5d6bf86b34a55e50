//! Keeps a program's files and imports inside the folders that it may use.

mod spelling;

use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use pseudo::FileMode;

use self::spelling::Spellings;
use crate::exit::{Error, Result};

/// No system takes more, and each part of a path costs a look at the disk.
const LONGEST_PATH: usize = 4096;

/// The folders that a program may use, with everything below them.
#[derive(Default)]
pub(crate) struct Folders {
    roots: Vec<PathBuf>,
    spellings: Mutex<Spellings>,
}

impl Folders {
    /// Folders that the user named, and that must exist.
    pub(crate) fn new(folders: &[PathBuf]) -> Result<Folders> {
        for folder in folders {
            folder.read_dir().map_err(|error| Error::unreadable(folder, &error))?;
        }
        Ok(Folders { roots: folders.to_vec(), ..Folders::default() })
    }

    pub(crate) fn and(mut self, folder: PathBuf) -> Folders {
        self.roots.push(folder);
        self
    }

    pub(crate) fn open(&self, path: &Path, mode: FileMode) -> io::Result<File> {
        if mode == FileMode::Read {
            // Someone else may have made the file since its folder was listed.
            *self.spellings() = Spellings::default();
        }
        let real = self.resolve(path)?;
        let mut options = OpenOptions::new();
        match mode {
            FileMode::Write => options.write(true).create(true).truncate(true),
            FileMode::Append => options.read(true).append(true).create(true),
            FileMode::Update => options.read(true).write(true).create(true).truncate(false),
            _ => options.read(true),
        };
        let file = options.open(&real)?;
        self.spellings().add(&real);
        // Windows has devices, such as `NUL`, that are in every folder and listed in none.
        if file.metadata()?.is_file() { Ok(file) } else { Err(not_a_file()) }
    }

    /// The real path of an ordinary file in an allowed folder, or of one that could be made there.
    /// Every path that leads outside gets the same answer, whether or not anything is there.
    pub(crate) fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        if path.as_os_str().len() > LONGEST_PATH {
            return Err(ErrorKind::InvalidFilename.into());
        }
        let path = self.spellings().correct(&Path::new(".").join(path), |real| self.contain(real));
        let mut ancestors = path.ancestors().enumerate();
        let existing = ancestors.find(|(_, ancestor)| ancestor.symlink_metadata().is_ok());
        let (missing_parts, existing) = existing.ok_or_else(outside)?;
        // Only a link that leads nowhere exists and has no real path. Writing would follow it.
        let real = existing.canonicalize().map_err(|_| outside())?;
        if !self.contain(&real) {
            return Err(outside());
        }
        match (missing_parts, path.file_name()) {
            (0, _) if real.is_file() => Ok(real),
            (0, _) if real.is_dir() => {
                Err(io::Error::new(ErrorKind::IsADirectory, "it is a folder"))
            }
            (0, _) => Err(not_a_file()),
            // A path such as `link/` is missing although `link` is there.
            (1, Some(name)) if real.join(name).symlink_metadata().is_ok() => Err(outside()),
            (1, Some(name)) => Ok(real.join(name)),
            _ => Err(ErrorKind::NotFound.into()),
        }
    }

    fn spellings(&self) -> MutexGuard<'_, Spellings> {
        self.spellings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn contain(&self, real: &Path) -> bool {
        self.roots
            .iter()
            .any(|folder| folder.canonicalize().is_ok_and(|root| real.starts_with(root)))
    }
}

fn outside() -> io::Error {
    let reason = "it is outside the allowed folders, to which `--allow-dir` adds";
    io::Error::new(ErrorKind::PermissionDenied, reason)
}

fn not_a_file() -> io::Error {
    io::Error::new(ErrorKind::PermissionDenied, "it is not an ordinary file")
}
