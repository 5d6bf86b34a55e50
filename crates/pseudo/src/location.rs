//! A place in a source file.

use std::fmt;
use std::sync::Arc;

use pseudo_source::{SourceFile, Sources, Span};
use serde_json::Value as Json;

use crate::printable::printable;

/// A stretch of a source file. It prints as `FILE:LINE:COLUMN`.
#[derive(Clone)]
pub struct Location {
    file: Arc<SourceFile>,
    span: Span,
}

impl Location {
    pub(crate) fn new(sources: &Sources, span: Span) -> Location {
        Location { file: Arc::clone(sources.file_of(span)), span }
    }

    /// The name that the file was compiled or imported under.
    pub fn file(&self) -> &str {
        &self.file.name
    }

    /// The line that it starts on, from 1.
    pub fn line(&self) -> usize {
        self.file.line_of(self.span.start)
    }

    /// The column that it starts at, in characters from 1.
    pub fn column(&self) -> usize {
        self.file.position(self.span.start).column
    }

    /// The source that it covers.
    pub fn text(&self) -> &str {
        self.file.slice(self.span)
    }

    pub(crate) fn span(&self) -> Span {
        self.span
    }

    /// A JSON object with the fields of this place added.
    pub(crate) fn added_to(&self, mut object: Json) -> Json {
        let end = self.file.position(self.span.end);
        object["file"] = self.file().into();
        object["line"] = self.line().into();
        object["column"] = self.column().into();
        object["end_line"] = end.line.into();
        object["end_column"] = end.column.into();
        object
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", printable(self.file()), self.line(), self.column())
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Location({self})")
    }
}
