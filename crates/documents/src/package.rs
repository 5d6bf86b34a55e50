//! The zip that a Word or OpenDocument file is, and unpacking within a limit.

use std::io::{Cursor, Read};

use zip::read::ZipFileEntry;
use zip::result::ZipError;
use zip::{ZipArchive, ZipReadOptions};

use crate::limits::MAX_CONTENT_BYTES;
use crate::refusal::{Cause, Refusal, Result};

pub(crate) struct Package<'a> {
    bytes: &'a [u8],
    zip: ZipArchive<Cursor<&'a [u8]>>,
}

impl<'a> Package<'a> {
    pub(crate) fn open(bytes: &'a [u8]) -> Result<Package<'a>> {
        Ok(Package { bytes, zip: ZipArchive::new(Cursor::new(bytes))? })
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.zip.index_for_name(name).is_some()
    }

    /// The name of a Word document's body. Word on the web numbers it.
    pub(crate) fn word_part(&self) -> Option<String> {
        let names = self.zip.file_names_raw().filter_map(|name| str::from_utf8(name).ok());
        let bodies = names.filter(|it| it.starts_with("word/document") && it.ends_with(".xml"));
        bodies.min().map(str::to_owned)
    }

    /// The text of one part, if there is such a part.
    pub(crate) fn part(&self, name: &str) -> Result<Option<String>> {
        let Some(index) = self.zip.index_for_name(name) else { return Ok(None) };
        let file = self.zip.by_index_data(index)?;
        if file.size() > MAX_CONTENT_BYTES as u64 {
            return Err(Cause::TooMuchContent(MAX_CONTENT_BYTES).into());
        }
        match String::from_utf8(unpack(self.bytes, file)?) {
            Ok(text) => Ok(Some(text)),
            Err(error) => Ok(Some(crate::decode(error.as_bytes())?)),
        }
    }
}

/// Unpacks no more than the size that the directory gives, so a limit on that size is enough.
pub(crate) fn unpack(zip: &[u8], file: ZipFileEntry) -> Result<Vec<u8>> {
    if file.encrypted() {
        return Err(Cause::Locked.into());
    }
    let mut zip = Cursor::new(zip);
    let file = file.with_reader(&mut zip, ZipReadOptions::new())?;
    let size = file.size();
    let mut bytes = Vec::with_capacity(size.min(MAX_CONTENT_BYTES as u64) as usize);
    match file.take(size.saturating_add(1)).read_to_end(&mut bytes) {
        Ok(read) if read as u64 == size => Ok(bytes),
        _ => Err(Cause::Damaged.into()),
    }
}

impl From<ZipError> for Refusal {
    fn from(error: ZipError) -> Refusal {
        match error {
            ZipError::CompressionMethodNotSupported(_) => Cause::Compression.into(),
            _ => Cause::Damaged.into(),
        }
    }
}
