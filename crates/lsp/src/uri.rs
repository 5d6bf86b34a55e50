//! Between `file:` URIs and paths.

use std::path::PathBuf;

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

pub(crate) fn to_path(uri: &Uri) -> Option<PathBuf> {
    let path = percent_decode_str(uri.as_str().strip_prefix("file://")?).decode_utf8().ok()?;
    match path.strip_prefix('/') {
        Some(from_drive) if cfg!(windows) => Some(from_drive.into()),
        Some(_) => Some(PathBuf::from(&*path)),
        None => cfg!(windows).then(|| format!("//{path}").into()),
    }
}

/// The path is a real one, as `canonicalize` gives it.
pub(crate) fn from_path(path: &str) -> Option<Uri> {
    let path = match (path.strip_prefix(r"\\?\UNC\"), path.strip_prefix(r"\\?\")) {
        (Some(from_host), _) => from_host.replace('\\', "/"),
        (_, Some(from_drive)) => format!("/{}", from_drive.replace('\\', "/")),
        _ => path.to_owned(),
    };
    format!("file://{}", utf8_percent_encode(&path, ESCAPED)).parse().ok()
}
