//! The programs that carry their own expected results, for any crate's tests to walk: the
//! conformance suite, the examples, and the fenced blocks of the dialects' reference pages. Also
//! random programs, which carry none.

mod case;
mod generator;
mod markdown;

use std::fs;
use std::path::{Path, PathBuf};

pub use case::{Case, Expected, Kind};
pub use generator::Generator;

/// The top of the repository.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The names of the dialects that have cases.
pub fn dialects() -> Vec<String> {
    let folders = entries(&root().join("conformance")).into_iter().filter(|path| path.is_dir());
    folders.map(|folder| stem(&folder)).collect()
}

/// Every case of every dialect.
pub fn all() -> Vec<Case> {
    dialects().iter().flat_map(|dialect| of_dialect(dialect)).collect()
}

/// A dialect's conformance cases, examples and documented programs.
pub fn of_dialect(dialect: &str) -> Vec<Case> {
    let mut cases = Vec::new();
    for topic in entries(&root().join("conformance").join(dialect)) {
        cases.extend(in_folder(dialect, &stem(&topic), &topic));
    }
    cases.extend(in_folder(dialect, "examples", &root().join("examples").join(dialect)));
    let page = root().join(format!("docs/dialects/{dialect}.md"));
    cases.extend(markdown::cases(dialect, &page, &read(&page)));
    cases
}

fn in_folder(dialect: &str, topic: &str, folder: &Path) -> Vec<Case> {
    let programs = entries(folder).into_iter();
    let programs = programs.filter(|path| path.extension().is_some_and(|own| own == dialect));
    let parse = |path: PathBuf| {
        let name = format!("{dialect}::{topic}::{}", stem(&path));
        Case::parse(name, dialect, &path, read(&path))
    };
    programs.map(parse).collect()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.collect::<Result<Vec<_>, _>>());
    let entries = entries.unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<PathBuf> = entries.iter().map(fs::DirEntry::path).collect();
    paths.sort();
    paths
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
