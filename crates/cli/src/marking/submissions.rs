//! Finds the programs to mark.

use std::fs;
use std::path::{Path, PathBuf};

use crate::exit::{Error, Result};
use crate::source::portable_name;

/// What may lie among submissions without being one. Any other file gets a row, so that a student
/// who hands in a Word document is not passed over in silence.
const OTHER_EXTENSIONS: [&str; 4] = ["in", "out", "md", "csv"];

pub(crate) struct Submission {
    pub(super) name: String,
    pub(super) path: PathBuf,
    /// A link in a folder could lead anywhere, and a pipe could be read for ever.
    pub(super) is_file: bool,
}

/// The files that are named, and those in and below the folders that are named.
pub(crate) fn find_submissions(paths: &[PathBuf], cases: &Path) -> Result<Vec<Submission>> {
    let cases = cases.canonicalize().map_err(|error| Error::unreadable(cases, &error))?;
    let mut submissions = Vec::new();
    for path in paths {
        let metadata = fs::metadata(path).map_err(|error| Error::unreadable(path, &error))?;
        if !metadata.is_dir() {
            submissions.push(Submission::new(path.clone(), true));
            continue;
        }
        let mut found = search(path, &cases)?;
        if found.is_empty() {
            return Err(Error::Usage(format!("`{}` holds no programs", path.display())));
        }
        found.sort_by_cached_key(|submission| natural_order(&submission.name));
        submissions.append(&mut found);
    }
    Ok(submissions)
}

impl Submission {
    fn new(path: PathBuf, is_file: bool) -> Submission {
        Submission { name: portable_name(&path), path, is_file }
    }
}

fn search(top: &Path, cases: &Path) -> Result<Vec<Submission>> {
    let (mut found, mut folders) = (Vec::new(), vec![top.to_owned()]);
    while let Some(folder) = folders.pop() {
        let unreadable = |error| Error::unreadable(&folder, &error);
        for entry in fs::read_dir(&folder).map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let (path, kind) = (entry.path(), entry.file_type().map_err(unreadable)?);
            let has_extension = |wanted: &str| path.extension().is_some_and(|own| own == wanted);
            let name = entry.file_name();
            if name.as_encoded_bytes().starts_with(b".") || name == "__MACOSX" {
                continue;
            } else if kind.is_dir() {
                let holds_cases = path.canonicalize().is_ok_and(|real| real == cases);
                folders.extend((!holds_cases && !has_extension("files")).then_some(path));
            } else if !OTHER_EXTENSIONS.into_iter().any(has_extension) {
                found.push(Submission::new(path, kind.is_file()));
            }
        }
    }
    Ok(found)
}

/// A key that sorts `case2` before `case10`, and ignores case.
pub(super) fn natural_order(name: &str) -> impl Ord + use<> {
    let lower = name.to_lowercase();
    let runs = lower.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    let key = |run: &[u8]| {
        if run[0].is_ascii_digit() { (b'0', run.len(), run.to_vec()) } else { (run[0], 0, vec![]) }
    };
    (runs.map(key).collect::<Vec<_>>(), name.to_owned())
}
