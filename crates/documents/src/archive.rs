//! The files of a zip, and of the zips inside it, as one list.

use std::io::Cursor;
use std::sync::Arc;

use zip::DateTime;
use zip::read::{Config, OwnedZipFileEntry};
use zip::unstable::read::ZipIterable;

use crate::format::{extension, is_archive};
use crate::limits::{
    MAX_ARCHIVE_BYTES, MAX_ARCHIVE_DEPTH, MAX_ARCHIVE_FILES, MAX_DOCUMENT_BYTES,
    MAX_INNER_ZIP_BYTES, MAX_INNER_ZIP_PATH,
};
use crate::package::unpack;
use crate::refusal::{Cause, Result};

/// A zip in memory. Its files are unpacked when they are asked for, from any thread.
pub struct Archive {
    entries: Vec<Entry>,
    /// Where each entry's bytes are, or why they cannot be had.
    places: Vec<Result<Place>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    /// Separated by `/`, with none at either end and no `.` or `..`.
    pub path: String,
    /// A zip that was looked through is a folder too. A zip need not list its folders.
    pub is_folder: bool,
    /// Once unpacked.
    pub size: u64,
    /// Seconds that can be compared with another entry's. A zip does not record its time zone.
    pub modified: Option<i64>,
}

/// A zip and its directory. `ZipArchive` would keep only the last of two files with one name.
struct Zip {
    bytes: Arc<Vec<u8>>,
    files: Vec<OwnedZipFileEntry>,
}

impl Zip {
    fn open(bytes: Vec<u8>) -> Result<Zip> {
        if bytes.is_empty() {
            return Err(Cause::Empty.into());
        }
        let mut directory = ZipIterable::try_new(Cursor::new(&bytes), Config::default())?;
        if directory.len() > MAX_ARCHIVE_FILES {
            return Err(Cause::TooManyFiles.into());
        }
        let files = directory.files()?.map(|file| Ok(file?.into())).collect::<Result<_>>()?;
        Ok(Zip { bytes: Arc::new(bytes), files })
    }

    /// A file that is too large is refused by itself, and so does not count.
    fn readable_bytes(&self) -> u64 {
        let sizes = self.files.iter().map(|file| file.as_ref().size());
        sizes.filter(|&size| size <= MAX_DOCUMENT_BYTES as u64).sum()
    }
}

struct Place {
    zip: Arc<Vec<u8>>,
    file: OwnedZipFileEntry,
}

/// What is left of the limits. An inner zip may take half of it, so that it cannot starve the rest.
struct Budget {
    files: usize,
    bytes: u64,
    inner_zip_bytes: u64,
}

impl Archive {
    pub fn open(bytes: Vec<u8>) -> Result<Archive> {
        let zip = Zip::open(bytes)?;
        let mut budget = Budget {
            files: MAX_ARCHIVE_FILES - zip.files.len(),
            bytes: (MAX_ARCHIVE_BYTES.checked_sub(zip.readable_bytes()))
                .ok_or(Cause::ArchiveTooLarge)?,
            inner_zip_bytes: MAX_INNER_ZIP_BYTES,
        };
        let mut archive = Archive { entries: Vec::new(), places: Vec::new() };
        archive.list(zip, "")?;

        // Each pass looks through the zips that the pass before it listed.
        let mut listed = 0..archive.entries.len();
        for depth in 1..=MAX_ARCHIVE_DEPTH {
            for index in listed.clone() {
                if let Err(refusal) = archive.look_through(index, depth, &mut budget) {
                    archive.places[index] = Err(refusal);
                }
            }
            listed = listed.end..archive.entries.len();
        }
        Ok(archive)
    }

    /// In the zip's own order, followed by the contents of inner zips.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The bytes of `entries()[index]`. A folder has none.
    pub fn read(&self, index: usize) -> Result<Vec<u8>> {
        let entry = &self.entries[index];
        match &self.places[index] {
            Err(refusal) => Err(refusal.clone()),
            Ok(_) if entry.is_folder => Ok(Vec::new()),
            Ok(_) if entry.size > MAX_DOCUMENT_BYTES as u64 => Err(Cause::TooLarge.into()),
            Ok(place) => unpack(&place.zip, place.file.as_ref()),
        }
    }

    fn list(&mut self, zip: Zip, folder: &str) -> Result<()> {
        for owned in zip.files {
            let file = owned.as_ref();
            // macOS writes UTF-8 without setting the flag that says so.
            let name = str::from_utf8(file.name_raw()).map(Into::into).or_else(|_| file.name())?;
            let parts = folder.split('/').chain(name.split(['/', '\\']));
            let parts: Vec<&str> = parts.filter(|it| !matches!(*it, "" | "." | "..")).collect();
            self.entries.push(Entry {
                path: parts.join("/"),
                is_folder: file.is_dir(),
                size: file.size(),
                modified: file.last_modified().map(seconds),
            });
            self.places.push(Ok(Place { zip: zip.bytes.clone(), file: owned }));
        }
        Ok(())
    }

    /// If this entry is a zip, makes it a folder and lists its contents.
    fn look_through(&mut self, index: usize, depth: usize, budget: &mut Budget) -> Result<()> {
        let Entry { path, is_folder, size, .. } = &self.entries[index];
        if *is_folder || extension(path) != "zip" {
            return Ok(());
        }
        if depth == MAX_ARCHIVE_DEPTH {
            return Err(Cause::ArchiveTooDeep.into());
        }
        if *size > budget.inner_zip_bytes / 2 || path.len() > MAX_INNER_ZIP_PATH {
            return Err(Cause::InnerZipTooLarge.into());
        }
        budget.inner_zip_bytes -= size;
        let place = self.places[index].as_ref().map_err(Clone::clone)?;
        let bytes = unpack(&place.zip, place.file.as_ref())?;
        if !is_archive(path, &bytes) {
            return Ok(());
        }
        let zip = Zip::open(bytes)?;
        let unpacked = zip.readable_bytes();
        if zip.files.len() > budget.files / 2 || unpacked > budget.bytes / 2 {
            return Err(Cause::InnerZipTooLarge.into());
        }
        if zip.files.iter().any(|file| file.as_ref().encrypted()) {
            return Err(Cause::Locked.into());
        }
        budget.files -= zip.files.len();
        budget.bytes -= unpacked;
        self.list(zip, &path.clone())?;
        self.entries[index].is_folder = true;
        Ok(())
    }
}

/// Every month is taken to have 31 days, which keeps the order.
fn seconds(time: DateTime) -> i64 {
    let fields = [time.month(), time.day(), time.hour(), time.minute(), time.second()];
    let fields = fields.into_iter().zip([12, 31, 24, 60, 60]);
    fields.fold(i64::from(time.year()), |total, (field, base)| total * base + i64::from(field))
}
