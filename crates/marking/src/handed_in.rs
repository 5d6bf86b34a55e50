//! The files that were handed in, loose and inside zips. Nothing is unpacked to disk.

use std::collections::HashMap;

use pseudo_documents::Archive;

use crate::reading::MAX_FILE_BYTES;
use crate::roster::{Entry, Roster, Student, is_litter};

/// A zip is held in memory.
const MAX_ZIP_BYTES: usize = 2 << 30;

/// A file on the teacher's device.
pub trait StoredFile {
    fn size(&self) -> u64;

    /// Its bytes, or why they cannot be had. It may stop one byte past `most_bytes`.
    fn read(&self, most_bytes: usize) -> Result<Vec<u8>, String>;
}

/// Paths have `/` between their parts.
pub struct HandedIn<F> {
    entries: Vec<Entry>,
    places: HashMap<String, Place<F>>,
    archives: Vec<Archive>,
}

enum Place<F> {
    Stored(F),
    /// An archive, and an entry in it.
    Zip(usize, usize),
    /// Why it cannot be read.
    Nowhere(String),
}

#[derive(Default)]
pub struct Class {
    pub submissions: Vec<Submission>,
    /// The files that are no student's, each with the reason.
    pub passed_over: Vec<(String, String)>,
}

/// What one student handed in.
pub struct Submission {
    pub student: String,
    /// The files that may be the answer, the newest first.
    pub files: Vec<String>,
    pub earlier_versions: Vec<String>,
}

impl<F> Default for HandedIn<F> {
    fn default() -> HandedIn<F> {
        HandedIn { entries: Vec::new(), places: HashMap::new(), archives: Vec::new() }
    }
}

impl<F: StoredFile> HandedIn<F> {
    /// Every file and folder but litter, in the order of adding. A zip is listed as a folder.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn add_folder(&mut self, path: String) {
        self.push(path, None, None);
    }

    /// `modified` is in seconds.
    pub fn add_file(&mut self, path: String, modified: Option<i64>, file: F) {
        if !path
            .rsplit_once('.')
            .is_some_and(|(_, extension)| extension.eq_ignore_ascii_case("zip"))
        {
            return self.push(path, modified, Some(Place::Stored(file)));
        }
        match open_zip(&file) {
            Ok(archive) => self.add_archive(path, archive),
            Err(reason) => self.add_unreadable(path, modified, reason),
        }
    }

    pub fn add_unreadable(&mut self, path: String, modified: Option<i64>, reason: String) {
        self.push(path, modified, Some(Place::Nowhere(reason)));
    }

    fn add_archive(&mut self, name: String, archive: Archive) {
        self.add_folder(name.clone());
        for (index, entry) in
            archive.entries().iter().enumerate().filter(|(_, entry)| !is_litter(&entry.path))
        {
            let place = (!entry.is_folder).then_some(Place::Zip(self.archives.len(), index));
            self.push(format!("{name}/{}", entry.path), entry.modified, place);
        }
        self.archives.push(archive);
    }

    /// A folder has no place.
    fn push(&mut self, path: String, modified: Option<i64>, place: Option<Place<F>>) {
        self.entries.push(Entry { path: path.clone(), is_folder: place.is_none(), modified });
        self.places.extend(place.map(|place| (path, place)));
    }

    pub fn read(&self, path: &str) -> Result<Vec<u8>, String> {
        let bytes = match self.places.get(path) {
            Some(Place::Stored(file)) => file.read(MAX_FILE_BYTES),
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

    /// Finds the students. `named` are the paths that the teacher gave.
    pub fn class(&self, named: &[String]) -> Result<Class, String> {
        // A download that cannot be opened is no one student's fault.
        if let [only] = &self.entries[..]
            && !only.is_folder
        {
            self.read(&only.path)?;
        }
        let Roster { students, passed_over } = Roster::of(&self.entries, named);
        if students.is_empty() {
            return Err("there is nothing to mark".to_owned());
        }
        let path = |index: usize| self.entries[index].path.clone();
        let submission = |Student { name, files, earlier_versions }| Submission {
            student: name,
            files: files.into_iter().map(path).collect(),
            earlier_versions: earlier_versions.into_iter().map(path).collect(),
        };
        let unowned = |index| (path(index), "it is no student's answer".to_owned());
        Ok(Class {
            submissions: students.into_iter().map(submission).collect(),
            passed_over: passed_over.into_iter().map(unowned).collect(),
        })
    }
}

fn open_zip(file: &impl StoredFile) -> Result<Archive, String> {
    if file.size() > MAX_ZIP_BYTES as u64 {
        return Err(format!("it is larger than the limit of {} GiB", MAX_ZIP_BYTES >> 30));
    }
    Archive::open(file.read(MAX_ZIP_BYTES)?).map_err(|refusal| refusal.to_string())
}

impl Submission {
    pub fn of_file(student: &str, file: &str) -> Submission {
        Submission {
            student: student.to_owned(),
            files: vec![file.to_owned()],
            earlier_versions: Vec::new(),
        }
    }
}
