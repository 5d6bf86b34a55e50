//! Finds a file as Windows would, on every system: in any case, and with `\` between folders.

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

/// The names in a folder, by their lower case. It is `None` where several differ only in case.
type Listing = HashMap<String, Option<OsString>>;

/// The folders that have been listed, so that making many files does not list one many times.
#[derive(Default)]
pub(super) struct Spellings(HashMap<PathBuf, Listing>);

impl Spellings {
    /// The path with each missing part replaced by the only name that differs from it just in case.
    pub(super) fn correct(&mut self, path: &Path, may_list: impl Fn(&Path) -> bool) -> PathBuf {
        let Some(text) = path.to_str().filter(|_| !exists(path)) else { return path.to_owned() };
        let given = PathBuf::from(text.replace('\\', "/"));
        let (mut corrected, mut has_changed) = (PathBuf::new(), false);
        for part in &given {
            if exists(&corrected.join(part)) {
                corrected.push(part);
                continue;
            }
            let folder = corrected.canonicalize().ok().filter(|real| may_list(real));
            let other = folder.and_then(|folder| self.only_match(folder, part));
            has_changed |= other.is_some();
            corrected.push(other.as_deref().unwrap_or(part));
        }
        // Taking a path apart drops a final `/`, which tells a folder from a file.
        if has_changed { corrected } else { given }
    }

    /// Takes note of a file that may be new, by its real path.
    pub(super) fn add(&mut self, file: &Path) {
        let listing = file.parent().and_then(|folder| self.0.get_mut(folder));
        if let (Some(listing), Some(name)) = (listing, file.file_name()) {
            insert(listing, name.to_owned());
        }
    }

    fn only_match(&mut self, folder: PathBuf, name: &OsStr) -> Option<OsString> {
        let listing = self.0.entry(folder).or_insert_with_key(|folder| {
            let mut listing = Listing::new();
            let entries = folder.read_dir().into_iter().flatten().flatten();
            entries.for_each(|entry| insert(&mut listing, entry.file_name()));
            listing
        });
        listing.get(&lower_case(name))?.clone()
    }
}

fn insert(listing: &mut Listing, name: OsString) {
    let only = listing.entry(lower_case(&name)).or_insert_with(|| Some(name.clone()));
    only.take_if(|only| *only != name);
}

fn lower_case(name: &OsStr) -> String {
    name.to_string_lossy().to_lowercase()
}

fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}
