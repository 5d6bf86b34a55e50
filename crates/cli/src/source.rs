//! A program's file: its text, its dialect, and the files that it imports.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use pseudo::internal::{Guess, Harness, compile_decoded, with_harness};
use pseudo::{Compiler, Dialect, Import, Importer, Program};
use pseudo_documents::Format;
use pseudo_marking::reading::{MAX_FILE_BYTES, Prose, Reading, Unread};

use crate::exit::{Error, Result};
use crate::folders::Folders;
use crate::options::Checking;
use crate::report;

pub(crate) struct Source {
    pub(crate) path: PathBuf,
    /// The path, as diagnostics show it.
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) guess: Option<Guess>,
    pub(crate) dialect: Dialect,
    /// The kind of document that it is in, unless it is plain text.
    pub(crate) format: Option<Format>,
    note: Option<String>,
}

impl Source {
    /// Reads a file, and finds its dialect if none is given.
    pub(crate) fn read(path: &Path, dialect: Option<Dialect>) -> Result<Source> {
        let name = path.to_string_lossy().into_owned();
        let bytes =
            read_bounded(path, MAX_FILE_BYTES).map_err(|error| Error::unreadable(path, &error))?;
        let reading = Reading::of(&name, &bytes, dialect, Prose::InDocuments).map_err(
            |unread| match unread {
                Unread::Rejected(rejected) => Error::Rejected(rejected),
                Unread::UnknownDialect => Error::Usage(Unread::advice(&name)),
            },
        )?;
        let (note, Reading { code, guess, dialect, format, .. }) = (reading.note(), reading);
        Ok(Source { path: path.to_owned(), name, text: code, guess, dialect, format, note })
    }

    /// Says which lines of a document were left out.
    pub(crate) fn noted(self) -> Source {
        self.note.as_ref().inspect(|note| report::note(&format!("`{}`: {note}", self.name)));
        self
    }

    /// A compiler that lets this file import from beside itself and from the allowed folders.
    pub(crate) fn compiler(&self, checking: &Checking) -> Result<Compiler> {
        let imports = Imports::new(&self.name, &self.path, checking.folders()?);
        Ok(checking.compiler(self.dialect)?.importer(imports))
    }

    pub(crate) fn compile(&self, checking: &Checking, harness: Harness) -> Result<Program> {
        let mut compiler = with_harness(self.compiler(checking)?, harness);
        Ok(compile_decoded(&mut compiler, &self.name, &self.text, self.guess)?)
    }
}

/// Reads and checks a program, in the harness for its dialect.
pub(crate) fn compile(
    path: &Path,
    checking: &Checking,
    harness: impl FnOnce(Dialect) -> Result<Harness>,
) -> Result<Program> {
    let source = Source::read(path, checking.dialect)?.noted();
    source.compile(checking, harness(source.dialect)?)
}

/// A path with `/` between its parts, so that results are the same on every system.
pub(crate) fn portable_name(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// Reads no more than it takes to show that a file is too large.
pub(crate) fn read_bounded(path: &Path, most_bytes: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(8 << 10);
    File::open(path)?.take(most_bytes as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Finds imports on disk.
pub(crate) struct Imports {
    main_name: String,
    main_path: PathBuf,
    folders: Folders,
    /// The real path of each imported file, by its name.
    paths: HashMap<String, PathBuf>,
}

impl Imports {
    pub(crate) fn new(name: &str, path: &Path, folders: Folders) -> Imports {
        Imports {
            main_name: name.to_owned(),
            main_path: path.to_owned(),
            folders: folders.and(folder_of(path).to_owned()),
            paths: HashMap::new(),
        }
    }

    /// The main file keeps its name. Another is named from the working folder, if it is below it.
    fn name_of(&self, real: &Path) -> String {
        if self.main_path.canonicalize().is_ok_and(|main| main == real) {
            return self.main_name.clone();
        }
        let here = Path::new(".").canonicalize().unwrap_or_default();
        match real.strip_prefix(here) {
            Ok(below) => portable_name(below),
            Err(_) => real.to_string_lossy().into_owned(),
        }
    }
}

impl Importer for Imports {
    fn import(&mut self, from: &str, path: &str) -> io::Result<Import> {
        let from = self.paths.get(from).unwrap_or(&self.main_path);
        let real = self.folders.resolve(&folder_of(from).join(path))?;
        let bytes = read_bounded(&real, Compiler::MAX_SOURCE_BYTES)?;
        let name = self.name_of(&real);
        self.paths.insert(name.clone(), real);
        Ok(Import::new(name, bytes))
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
