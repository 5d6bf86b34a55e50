//! Between `file:` URIs and paths.

use std::collections::HashMap;
use std::path::PathBuf;

use lsp_types::Uri;
use percent_encoding::{
    AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode,
};
use serde_json::Value;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

/// With links followed, if the file exists.
pub(crate) fn to_real_path(uri: &Uri) -> Option<PathBuf> {
    to_path(uri).map(|path| path.canonicalize().unwrap_or(path))
}

fn to_path(uri: &Uri) -> Option<PathBuf> {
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

/// What editors leave raw in a URI, although it has no place there.
const FORBIDDEN: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b']')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// The editor's own spelling of each URI that had to be corrected, which replies must use.
#[derive(Default)]
pub(crate) struct Spellings(HashMap<String, String>);

impl Spellings {
    pub(crate) fn correct(&mut self, message: &mut Value) {
        each_uri(message, &mut |uri| {
            if uri.parse::<Uri>().is_err() {
                let correct = utf8_percent_encode(uri, FORBIDDEN).to_string();
                self.0.insert(correct.clone(), std::mem::replace(uri, correct));
            }
        });
    }

    pub(crate) fn restore(&self, message: &mut Value) {
        if !self.0.is_empty() {
            each_uri(message, &mut |uri| {
                self.0.get(uri).into_iter().for_each(|it| it.clone_into(uri))
            });
        }
    }
}

fn each_uri(value: &mut Value, visit: &mut dyn FnMut(&mut String)) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| each_uri(item, visit)),
        Value::Object(fields) => {
            for field in fields.iter_mut().map(|(key, value)| (key.as_str(), value)) {
                match field {
                    ("uri" | "rootUri", Value::String(uri)) => visit(uri),
                    ("changes", Value::Object(by_uri)) => {
                        for (mut uri, edits) in std::mem::take(by_uri) {
                            visit(&mut uri);
                            by_uri.insert(uri, edits);
                        }
                    }
                    (_, inner) => each_uri(inner, visit),
                }
            }
        }
        _ => {}
    }
}
