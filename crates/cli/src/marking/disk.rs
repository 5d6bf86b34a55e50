//! Finds the files that were handed in, on disk.

use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use pseudo_marking::roster::is_litter;
use pseudo_marking::{HandedIn, StoredFile};

use crate::exit::{Error, Result, reason};
use crate::source::{portable_name, read_bounded};

pub(crate) struct DiskFile {
    path: PathBuf,
    size: u64,
}

impl StoredFile for DiskFile {
    fn size(&self) -> u64 {
        self.size
    }

    fn read(&self, most_bytes: usize) -> std::result::Result<Vec<u8>, String> {
        read_bounded(&self.path, most_bytes).map_err(|error| reason(&error))
    }
}

pub(crate) struct Disk {
    pub(crate) files: HandedIn<DiskFile>,
    /// The real paths of the teacher's own files and folders, which may lie among the rest.
    excluded: Vec<PathBuf>,
}

impl Disk {
    pub(crate) fn excluding<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Disk {
        let excluded = paths.into_iter().filter_map(|path| path.canonicalize().ok()).collect();
        Disk { files: HandedIn::default(), excluded }
    }

    /// Adds a file, or a folder and all below it. Gives the position of its entry, which the rest follow.
    pub(crate) fn add(&mut self, top: &Path) -> Result<usize> {
        let start = self.files.entries().len();
        let metadata = fs::metadata(top).map_err(|error| Error::unreadable(top, &error))?;
        let mut folders = Vec::new();
        self.add_one(top.to_owned(), &metadata, true, &mut folders);
        while let Some(folder) = folders.pop() {
            let listing = match fs::read_dir(&folder) {
                Err(error) if folder == top => return Err(Error::unreadable(top, &error)),
                // Its student still has a row.
                listing => listing.into_iter().flatten().flatten(),
            };
            for item in listing.filter(|item| !is_litter(&item.file_name().to_string_lossy())) {
                let is_excluded =
                    item.path().canonicalize().is_ok_and(|real| self.excluded.contains(&real));
                if let (Ok(metadata), false) = (item.metadata(), is_excluded) {
                    self.add_one(item.path(), &metadata, false, &mut folders);
                }
            }
        }
        Ok(start)
    }

    fn add_one(
        &mut self,
        path: PathBuf,
        metadata: &Metadata,
        is_named: bool,
        folders: &mut Vec<PathBuf>,
    ) {
        let name = portable_name(&path).trim_end_matches('/').to_owned();
        let since_epoch =
            metadata.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        let modified = since_epoch.and_then(|time| i64::try_from(time.as_secs()).ok());
        if metadata.is_dir() {
            folders.push(path);
            self.files.add_folder(name);
        } else if metadata.is_file() || is_named {
            self.files.add_file(name, modified, DiskFile { path, size: metadata.len() });
        } else {
            // A link in a folder could lead anywhere, and a pipe could be read for ever.
            self.files.add_unreadable(name, modified, "it is not an ordinary file".to_owned());
        }
    }
}
