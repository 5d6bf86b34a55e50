//! The files that were handed in, on disk and inside zips. Nothing is unpacked to disk.

use std::collections::HashMap;
use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use pseudo_documents::Archive;
use pseudo_marking::reading::MAX_FILE_BYTES;
use pseudo_marking::roster::{Entry, is_litter};

use crate::exit::{Error, Result, reason};
use crate::source::{portable_name, read_bounded};

/// A zip is held in memory.
const MAX_ZIP_BYTES: usize = 2 << 30;

#[derive(Default)]
pub(crate) struct HandedIn {
    /// Every file and folder but litter. A zip is listed as a folder.
    pub(crate) entries: Vec<Entry>,
    places: HashMap<String, Place>,
    archives: Vec<Archive>,
    /// The real paths of the teacher's own files and folders, which may lie among the rest.
    excluded: Vec<PathBuf>,
}

enum Place {
    Disk(PathBuf),
    /// An archive, and an entry in it.
    Zip(usize, usize),
    /// Why it cannot be read.
    Nowhere(String),
}

impl HandedIn {
    pub(crate) fn excluding<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> HandedIn {
        HandedIn {
            excluded: paths.into_iter().filter_map(|path| path.canonicalize().ok()).collect(),
            ..HandedIn::default()
        }
    }

    /// Adds a file, or a folder and all below it, and gives the new entries. The first is its own.
    pub(crate) fn add(&mut self, top: &Path) -> Result<&[Entry]> {
        let start = self.entries.len();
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
        Ok(&self.entries[start..])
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
        let place = if metadata.is_dir() {
            folders.push(path);
            None
        } else if !metadata.is_file() && !is_named {
            // A link in a folder could lead anywhere, and a pipe could be read for ever.
            Some(Place::Nowhere("it is not an ordinary file".to_owned()))
        } else if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip")) {
            match open_zip(&path, metadata) {
                Ok(archive) => return self.add_archive(name, archive),
                Err(reason) => Some(Place::Nowhere(reason)),
            }
        } else {
            Some(Place::Disk(path))
        };
        self.push(name, modified, place);
    }

    fn add_archive(&mut self, name: String, archive: Archive) {
        self.push(name.clone(), None, None);
        for (index, entry) in
            archive.entries().iter().enumerate().filter(|(_, entry)| !is_litter(&entry.path))
        {
            let place = (!entry.is_folder).then_some(Place::Zip(self.archives.len(), index));
            self.push(format!("{name}/{}", entry.path), entry.modified, place);
        }
        self.archives.push(archive);
    }

    /// A folder has no place.
    fn push(&mut self, path: String, modified: Option<i64>, place: Option<Place>) {
        self.entries.push(Entry { path: path.clone(), is_folder: place.is_none(), modified });
        self.places.extend(place.map(|place| (path, place)));
    }

    pub(crate) fn read(&self, path: &str) -> std::result::Result<Vec<u8>, String> {
        let bytes = match self.places.get(path) {
            Some(Place::Disk(real)) => {
                read_bounded(real, MAX_FILE_BYTES).map_err(|error| reason(&error))
            }
            Some(&Place::Zip(archive, index)) => {
                self.archives[archive].read(index).map_err(|refusal| refusal.to_string())
            }
            Some(Place::Nowhere(reason)) => Err(reason.clone()),
            None => Err("it is an empty folder".to_owned()),
        };
        bytes.map_err(|reason| {
            format!("cannot read `{}`: {reason}", path.rsplit('/').next().unwrap_or(path))
        })
    }
}

fn open_zip(path: &Path, metadata: &Metadata) -> std::result::Result<Archive, String> {
    if metadata.len() > MAX_ZIP_BYTES as u64 {
        return Err(format!("it is larger than the limit of {} GiB", MAX_ZIP_BYTES >> 30));
    }
    let bytes = read_bounded(path, MAX_ZIP_BYTES).map_err(|error| reason(&error))?;
    Archive::open(bytes).map_err(|refusal| refusal.to_string())
}
