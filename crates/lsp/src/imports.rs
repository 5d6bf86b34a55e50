//! Finds the files that a document imports: as the editor has them, or else on disk.

use std::cell::Cell;
use std::collections::{BTreeSet, HashMap, VecDeque};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use pseudo::{Compiler, Import, Importer};

/// It names each file by its real path.
pub(crate) struct Imports {
    /// Opening a program must not read whatever it names, so imports stay below these.
    pub(crate) folders: Vec<PathBuf>,
    pub(crate) unsaved: HashMap<String, Rc<str>>,
    pub(crate) was_used: Rc<Cell<bool>>,
}

impl Importer for Imports {
    fn import(&mut self, from: &str, path: &str) -> io::Result<Import> {
        self.was_used.set(true);
        let folder = Path::new(from).parent().filter(|folder| folder.is_absolute());
        let folder = folder.ok_or_else(|| io::Error::other("this program has not been saved"))?;
        let real = folder.join(path).canonicalize()?;
        if !self.folders.iter().any(|folder| real.starts_with(folder)) {
            return Err(io::Error::other("it is outside the workspace and the program's folder"));
        }
        let name = real.to_string_lossy().into_owned();
        if let Some(text) = self.unsaved.get(&name) {
            return Ok(Import::new(name, text.as_bytes()));
        }
        Ok(Import::new(name, read(&real)?))
    }
}

pub(crate) fn read(path: &Path) -> io::Result<Vec<u8>> {
    if !path.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    let mut bytes = Vec::new();
    File::open(path)?.take(Compiler::MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The files in and below some folders, without hidden ones or links.
pub(crate) fn files_below(folders: Vec<PathBuf>) -> BTreeSet<String> {
    const MOST_ENTRIES: usize = 20_000;
    let (mut folders, mut files, mut left) =
        (VecDeque::from(folders), BTreeSet::new(), MOST_ENTRIES);
    while let Some(folder) = folders.pop_front() {
        for entry in folder.read_dir().into_iter().flatten().flatten().take(left) {
            left -= 1;
            match entry.file_type() {
                _ if entry.file_name().as_encoded_bytes().starts_with(b".") => {}
                Ok(kind) if kind.is_dir() => folders.push_back(entry.path()),
                Ok(kind) if kind.is_file() => {
                    _ = files.insert(entry.path().to_string_lossy().into())
                }
                _ => {}
            }
        }
    }
    files
}
