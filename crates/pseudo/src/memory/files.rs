//! Files in memory.

use std::collections::BTreeMap;
use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::FileMode;

/// What all the files may hold. A write far past a file's end takes more than the output limit sees.
const CAPACITY: usize = 256 << 20;
/// What a file costs by existing, so that countless empty ones fill the disk too.
const ENTRY_BYTES: usize = 4096;

/// A clone is another handle on the same files.
#[derive(Clone, Debug, Default)]
pub(super) struct Disk(Arc<Mutex<Contents>>);

#[derive(Debug, Default)]
struct Contents {
    files: BTreeMap<String, Vec<u8>>,
    /// The paths, by their lower case. It is `None` where several differ only in case.
    spellings: BTreeMap<String, Option<String>>,
    used: usize,
}

impl Contents {
    fn insert(&mut self, path: String, bytes: Vec<u8>) {
        let only = self.spellings.entry(path.to_lowercase()).or_insert_with(|| Some(path.clone()));
        only.take_if(|only| *only != path);
        self.files.insert(path, bytes);
    }

    /// The path of the only file that matches in any case, or else the path as it is.
    fn correct(&self, path: String) -> String {
        self.spellings.get(&path.to_lowercase()).cloned().flatten().unwrap_or(path)
    }

    fn reserve(&mut self, bytes: usize) -> io::Result<()> {
        let used = self.used.checked_add(bytes).filter(|&used| used <= CAPACITY);
        self.used = used.ok_or(ErrorKind::StorageFull)?;
        Ok(())
    }

    fn bytes(&mut self, path: &str) -> io::Result<&mut Vec<u8>> {
        self.files.get_mut(path).ok_or(ErrorKind::NotFound.into())
    }
}

impl Disk {
    fn lock(&self) -> MutexGuard<'_, Contents> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn put(&self, path: &str, bytes: Vec<u8>) {
        self.lock().insert(normalise(path).unwrap_or_else(|| path.to_owned()), bytes);
    }

    pub(super) fn get(&self, path: &str) -> Option<Vec<u8>> {
        let contents = self.lock();
        let path = contents.correct(normalise(path).unwrap_or_else(|| path.to_owned()));
        contents.files.get(&path).cloned()
    }

    pub(super) fn paths(&self) -> Vec<String> {
        self.lock().files.keys().cloned().collect()
    }

    pub(super) fn open(&self, path: &str, mode: FileMode) -> io::Result<Handle> {
        let contents = &mut *self.lock();
        let path = contents.correct(normalise(path).ok_or(ErrorKind::PermissionDenied)?);
        match contents.files.get_mut(&path) {
            Some(bytes) if mode == FileMode::Write => {
                contents.used = contents.used.saturating_sub(std::mem::take(bytes).len());
            }
            Some(_) => {}
            None if mode == FileMode::Read || path.is_empty() => {
                return Err(ErrorKind::NotFound.into());
            }
            None => {
                contents.reserve(ENTRY_BYTES + path.len())?;
                contents.insert(path.clone(), Vec::new());
            }
        }
        Ok(Handle { disk: self.clone(), path, mode, position: 0 })
    }
}

/// One spelling for each path, unless it leads out of the top folder.
fn normalise(path: &str) -> Option<String> {
    if path.starts_with(['/', '\\']) || path.get(1..2) == Some(":") {
        return None;
    }
    let mut parts = Vec::new();
    for part in path.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            name => parts.push(name),
        }
    }
    Some(parts.join("/"))
}

pub(super) struct Handle {
    disk: Disk,
    path: String,
    mode: FileMode,
    position: u64,
}

impl Handle {
    fn with_cursor<T>(
        &mut self,
        action: impl FnOnce(&mut Cursor<&mut Vec<u8>>) -> io::Result<T>,
    ) -> io::Result<T> {
        let mut contents = self.disk.lock();
        let mut cursor = Cursor::new(contents.bytes(&self.path)?);
        cursor.set_position(self.position);
        let result = action(&mut cursor);
        self.position = cursor.position();
        result
    }
}

impl Read for Handle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.with_cursor(|cursor| cursor.read(buffer))
    }
}

impl Seek for Handle {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.with_cursor(|cursor| cursor.seek(to))
    }
}

impl Write for Handle {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = self.disk.lock().bytes(&self.path)?.len();
        match self.mode {
            FileMode::Read => return Err(ErrorKind::Unsupported.into()),
            FileMode::Append => self.position = length as u64,
            _ => {}
        }
        let end = usize::try_from(self.position).unwrap_or(usize::MAX).saturating_add(bytes.len());
        self.disk.lock().reserve(end.saturating_sub(length))?;
        self.with_cursor(|cursor| cursor.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_stay_inside_the_top_folder() {
        assert_eq!(normalise("./data\\old/../a.txt").as_deref(), Some("data/a.txt"));
        for outside in ["/a", "\\a", "C:a", "a/../../b"] {
            assert_eq!(normalise(outside), None, "{outside}");
        }
    }

    #[test]
    fn case_is_ignored_where_only_one_file_matches() {
        let disk = Disk::default();
        disk.put("Data/Élèves.txt", b"one".into());
        disk.open("data\\élèves.TXT", FileMode::Append).unwrap().write_all(b"!").unwrap();
        assert_eq!(disk.paths(), ["Data/Élèves.txt"]);
        disk.put("data/élèves.txt", b"two".into());
        assert_eq!(disk.get("Data/Élèves.txt").unwrap(), b"one!");
        assert_eq!(disk.get("data/élèves.txt").unwrap(), b"two");
        assert!(disk.open("DATA/élèves.txt", FileMode::Read).is_err());
    }

    #[test]
    fn a_write_far_past_the_end_is_refused() {
        let disk = Disk::default();
        let mut file = disk.open("sparse", FileMode::Update).unwrap();
        file.seek(SeekFrom::Start(1 << 40)).unwrap();
        assert_eq!(file.write(b"x").unwrap_err().kind(), ErrorKind::StorageFull);
        assert_eq!(disk.get("sparse").unwrap(), b"");
    }
}
