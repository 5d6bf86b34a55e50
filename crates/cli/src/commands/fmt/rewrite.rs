//! Replaces a file's text all at once, in the encoding that it has.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

/// Every way of saving that `decode` reads without a guess.
const ENCODINGS: &[fn(&str) -> Vec<u8>] = &[
    |text| text.into(),
    |text| marked(text).into(),
    |text| utf16(text, u16::to_le_bytes),
    |text| utf16(text, u16::to_be_bytes),
    |text| utf16(&marked(text), u16::to_le_bytes),
    |text| utf16(&marked(text), u16::to_be_bytes),
];

fn marked(text: &str) -> String {
    format!("\u{feff}{text}")
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// Writes `new` in place of `old`, to wherever the path's links lead.
pub(super) fn replace(path: &Path, old: &str, new: &str) -> io::Result<()> {
    let path = path.canonicalize()?;
    let metadata = fs::metadata(&path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let saved = fs::read(&path)?;
    let encode = ENCODINGS.iter().find(|encode| encode(old) == saved).ok_or_else(|| {
        io::Error::other("it has bytes that are not text, or has just been changed")
    })?;

    let mut file = NamedTempFile::with_prefix_in(".pseudo-fmt-", path.parent().unwrap_or(&path))?;
    file.as_file_mut().write_all(&encode(new))?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only an administrator may give a file to someone else.
        let _ = fchown(file.as_file(), Some(metadata.uid()), Some(metadata.gid()));
    }
    file.as_file().set_permissions(metadata.permissions())?;
    file.as_file().sync_all()?;
    file.persist(&path)?;
    Ok(())
}
