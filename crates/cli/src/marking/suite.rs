//! The folder of cases.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use pseudo::internal::decode;

use super::submissions::natural_order;
use crate::exit::{Error, Result};
use crate::system::Folders;

pub(crate) struct Suite {
    pub(super) cases: Vec<Case>,
    folder: PathBuf,
    /// Further folders whose files every case may read.
    shared: Vec<PathBuf>,
    /// The real paths of the expected outputs, which no program may read.
    answers: HashSet<PathBuf>,
}

pub(super) struct Case {
    pub(super) name: String,
    pub(super) input: Vec<u8>,
    pub(super) expected: String,
    data_folder: PathBuf,
}

impl Suite {
    pub(crate) fn read(folder: &Path, shared: &[PathBuf]) -> Result<Suite> {
        let read = |path: &Path| fs::read(path).map_err(|error| Error::unreadable(path, &error));
        let entries = fs::read_dir(folder).map_err(|error| Error::unreadable(folder, &error))?;
        let (mut cases, mut answers) = (Vec::new(), HashSet::new());
        for entry in entries {
            let path = entry.map_err(|error| Error::unreadable(folder, &error))?.path();
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            let (input, output) = (path.with_extension("in"), path.with_extension("out"));
            if name.starts_with('.') {
                continue;
            } else if path == input && !output.exists() {
                let (input, output) = (input.display(), output.display());
                return Err(Error::Usage(format!("`{input}` has no `{output}` to go with it")));
            } else if path == output {
                let expected = decode(&read(&output)?).map(|file| file.text).map_err(|binary| {
                    Error::Usage(format!("`{}` is {binary}, not plain text", output.display()))
                })?;
                let input = if input.exists() { read(&input)? } else { Vec::new() };
                cases.push(Case {
                    name,
                    input,
                    expected,
                    data_folder: path.with_extension("files"),
                });
                answers.extend(output.canonicalize());
            }
        }
        if cases.is_empty() {
            let folder = folder.display();
            return Err(Error::Usage(format!(
                "`{folder}` has no cases: each is NAME.in with NAME.out"
            )));
        }
        cases.sort_by_cached_key(|case| natural_order(&case.name));
        Ok(Suite { cases, folder: folder.to_owned(), shared: shared.to_vec(), answers })
    }

    /// The data file that a program finds at `path` in a case: the case's own, or a shared one.
    pub(super) fn data_file(&self, case: &Case, path: &str) -> Option<PathBuf> {
        let path = PathBuf::from(path.replace('\\', "/"));
        let is_bare = path.parent().is_some_and(|parent| parent == "" || parent == ".");
        let folders = [&case.data_folder].into_iter().chain(is_bare.then_some(&self.folder));
        folders.chain(&self.shared).find_map(|folder| {
            let real = Folders::default().and(folder.clone()).resolve(&folder.join(&path)).ok()?;
            (real.is_file() && !self.answers.contains(&real)).then_some(real)
        })
    }
}
