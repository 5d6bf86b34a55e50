//! The folder of cases that `test` reads.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use pseudo::internal::decode;
use pseudo_marking::roster::{is_litter, natural_order};
use pseudo_marking::{Case, Scheme};

use crate::exit::{Error, Result};
use crate::folders::Folders;

/// Where the cases' data files are.
pub(crate) struct Suite {
    folder: PathBuf,
    /// Each case's own, by its name.
    data_folders: HashMap<String, PathBuf>,
    /// Further folders whose files every case may read.
    shared: Vec<PathBuf>,
    /// The real paths of the expected outputs, which no program may read.
    answers: HashSet<PathBuf>,
}

/// The files of one case.
#[derive(Default)]
struct Parts {
    input: Option<PathBuf>,
    output: Option<PathBuf>,
}

impl Suite {
    pub(crate) fn read(folder: &Path, shared: &[PathBuf]) -> Result<(Suite, Scheme)> {
        let read = |path: &Path| fs::read(path).map_err(|error| Error::unreadable(path, &error));
        let unreadable = |error| Error::unreadable(folder, &error);
        let mut suite = Suite {
            folder: folder.to_owned(),
            data_folders: HashMap::new(),
            shared: shared.to_vec(),
            answers: HashSet::new(),
        };
        let (mut named, mut data) = (BTreeMap::<String, Parts>::new(), Vec::new());
        let mut paths = fs::read_dir(folder)
            .map_err(unreadable)?
            .map(|entry| Ok(entry?.path()))
            .collect::<std::io::Result<Vec<_>>>()
            .map_err(unreadable)?;
        // So `a.in` comes before `a.in.txt`, which is then a data file.
        paths.sort();
        for path in paths {
            let file = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            let (name, extension) = split(&file);
            match extension.as_str() {
                _ if is_litter(&file) => {}
                "in" => drop(named.entry(name.to_owned()).or_default().input.get_or_insert(path)),
                "out" => drop(named.entry(name.to_owned()).or_default().output.get_or_insert(path)),
                "files" if path.is_dir() => {
                    data.extend(
                        fs::read_dir(&path)
                            .into_iter()
                            .flatten()
                            .flatten()
                            .map(|entry| entry.path()),
                    );
                    suite.data_folders.insert(name.to_owned(), path);
                }
                _ => data.push(path),
            }
        }

        let (mut cases, mut warnings) = (Vec::new(), Vec::new());
        for (name, Parts { input, output }) in named {
            let Some(output) = output else {
                let (input, wanted) = (input.unwrap_or_default(), folder.join(name + ".out"));
                let message =
                    format!("`{}` has no `{}` to go with it", input.display(), wanted.display());
                // With another ending, it may be only a data file.
                if input.extension().is_some_and(|extension| extension == "in") {
                    return Err(Error::Usage(message));
                }
                warnings.push(message);
                continue;
            };
            let expected = decode(&read(&output)?).map(|file| file.text).map_err(|binary| {
                Error::Usage(format!("`{}` is {binary}, not plain text", output.display()))
            })?;
            cases.push(Case::of_output(
                name,
                input.as_deref().map(read).transpose()?.unwrap_or_default(),
                expected,
            ));
            suite.answers.extend(output.canonicalize());
            data.extend(input);
        }
        if cases.is_empty() {
            return Err(Error::Usage(format!(
                "`{}` has no cases: each is NAME.in with NAME.out",
                folder.display()
            )));
        }
        cases.sort_by_cached_key(|case| natural_order(&case.name));
        let mut scheme = Scheme::of_outputs(cases);
        scheme.warnings =
            warnings.into_iter().chain(data.iter().find_map(|path| stray_space(path))).collect();
        Ok((suite, scheme))
    }

    /// The data file that a program finds at `path` in a case: the case's own, or a shared one.
    pub(super) fn data_file(&self, case: &str, path: &str) -> Option<PathBuf> {
        let is_bare =
            !path.trim_start_matches("./").trim_start_matches(".\\").contains(['/', '\\']);
        let folders =
            self.data_folders.get(case).into_iter().chain(is_bare.then_some(&self.folder));
        folders
            .chain(&self.shared)
            .filter_map(|folder| file_in(folder, path))
            .find(|real| !self.answers.contains(real))
    }
}

/// The real path of a file that is in or below a folder.
pub(super) fn file_in(folder: &Path, path: &str) -> Option<PathBuf> {
    let real = Folders::default().and(folder.to_owned()).resolve(&folder.join(path)).ok()?;
    real.is_file().then_some(real)
}

/// A file's stem, and its extension in lower case. Notepad adds a `.txt`, which does not count.
fn split(file: &str) -> (&str, String) {
    let (stem, extension) = file.rsplit_once('.').unwrap_or((file, ""));
    match stem.rsplit_once('.') {
        Some((stem, inner)) if extension.eq_ignore_ascii_case("txt") => {
            (stem, inner.to_lowercase())
        }
        _ => (stem, extension.to_lowercase()),
    }
}

/// A warning of what a teacher cannot see in a file, but a program reads.
fn stray_space(path: &Path) -> Option<String> {
    const MOST_BYTES: u64 = 1 << 20;
    fs::metadata(path).ok().filter(|it| it.is_file() && it.len() <= MOST_BYTES)?;
    let text = decode(&fs::read(path).ok()?).ok()?.text;
    let fault = match text.lines().position(|line| line.ends_with([' ', '\t'])) {
        Some(line) => format!("has a space at the end of line {}", line + 1),
        None => text
            .lines()
            .next_back()
            .filter(|last| last.is_empty())
            .map(|_| "ends with a blank line".to_owned())?,
    };
    Some(format!("`{}` {fault}, which programs will read", path.display()))
}
