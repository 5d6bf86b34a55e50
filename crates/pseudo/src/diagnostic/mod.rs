//! Errors and warnings, with their places resolved.

mod excerpt;
mod json;
mod render;

use std::fmt;
use std::sync::Arc;

use pseudo_source::{SourceFile, Sources, Span};

pub use json::diagnostic_json;
pub(crate) use json::located;
pub use render::Style;

use crate::printable::printable;

/// An error or a warning about a program, found before its run or during it.
///
/// ```
/// use pseudo::{Compiler, Dialect, Style};
///
/// let text = "DECLARE Total : INTEGER\nTotal <- 1\nOUTPUT Totl";
/// let rejected = Compiler::new(Dialect::CIE).compile("sum.cie", text).unwrap_err();
/// let error = rejected.errors().next().unwrap();
///
/// assert_eq!(error.code(), "unknown-name");
/// assert_eq!(error.location().to_string(), "sum.cie:3:8");
/// assert_eq!(error.fix()[0].replacement, "Total");
/// assert!(error.render(Style::Plain).contains("3 | OUTPUT Totl"));
/// ```
#[derive(Clone)]
pub struct Diagnostic {
    pub(crate) inner: Box<pseudo_source::Diagnostic>,
    sources: Arc<Sources>,
}

impl Diagnostic {
    pub(crate) fn new(inner: pseudo_source::Diagnostic, sources: &Arc<Sources>) -> Diagnostic {
        Diagnostic { inner: Box::new(inner), sources: Arc::clone(sources) }
    }

    /// The kind of mistake, such as `unknown-name`. A released code never changes.
    pub fn code(&self) -> &'static str {
        self.inner.code.name()
    }

    /// Whether it stops the program.
    pub fn severity(&self) -> Severity {
        if self.inner.is_error() { Severity::Error } else { Severity::Warning }
    }

    /// What happened, as one sentence. The wording may change in any version.
    pub fn message(&self) -> &str {
        &self.inner.message
    }

    /// Where it happened.
    pub fn location(&self) -> Location {
        self.locate(self.inner.primary.span)
    }

    /// The place itself, and then its causes and other places worth a look.
    pub fn labels(&self) -> Vec<Label> {
        let labels = [&self.inner.primary].into_iter().chain(&self.inner.related);
        labels
            .map(|label| Label { location: self.locate(label.span), text: label.text.clone() })
            .collect()
    }

    /// One next step.
    pub fn help(&self) -> Option<&str> {
        self.inner.help.as_deref()
    }

    /// Edits that together clear the diagnostic, if any are known. They do not overlap.
    pub fn fix(&self) -> Vec<Edit> {
        let edits = self.inner.fix.iter().flat_map(|fix| &fix.edits);
        edits
            .map(|(span, text)| Edit { location: self.locate(*span), replacement: text.clone() })
            .collect()
    }

    /// The calls that were in progress, innermost first.
    pub fn calls(&self) -> Vec<Call> {
        let resolve = |call: &pseudo_source::Call| Call {
            function: call.function.clone(),
            location: self.locate(call.span),
            folded: call.folded,
        };
        self.inner.calls.iter().map(resolve).collect()
    }

    /// A JSON object on one line, as `pseudo check --format json` prints it.
    pub fn to_json(&self) -> String {
        diagnostic_json(self).to_string()
    }

    pub(crate) fn add_help(&mut self, sentence: &str) {
        let help = self.inner.help.take();
        self.inner.help =
            Some(help.map_or_else(|| sentence.to_owned(), |help| format!("{help} {sentence}")));
    }

    fn locate(&self, span: Span) -> Location {
        Location::new(&self.sources, span)
    }
}

/// One line: the place, the severity, the code and the message.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let message = printable(self.message());
        write!(f, "{}: {}[{}]: {message}", self.location(), self.severity(), self.code())
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Diagnostic({self})")
    }
}

impl std::error::Error for Diagnostic {}

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The program cannot run, or cannot go on.
    Error,
    /// The program runs all the same.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        })
    }
}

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

    /// Its first character.
    pub fn start(&self) -> Position {
        self.position(self.span.start)
    }

    /// Just after its last character.
    pub fn end(&self) -> Position {
        self.position(self.span.end)
    }

    /// The source that it covers.
    pub fn text(&self) -> &str {
        self.file.slice(self.span)
    }

    fn position(&self, offset: u32) -> Position {
        let pseudo_source::Position { line, column } = self.file.position(offset);
        Position { line, column }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column } = self.start();
        write!(f, "{}:{line}:{column}", printable(self.file()))
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Location({self})")
    }
}

/// A point in a source file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Position {
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
}

/// A place that a diagnostic points at.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Label {
    /// The place.
    pub location: Location,
    /// What to say of it, which may be nothing.
    pub text: String,
}

/// One change to a source file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edit {
    /// What to remove, which is empty for an insertion.
    pub location: Location,
    /// What to put there.
    pub replacement: String,
}

/// One link in the chain of calls that led to a failure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Call {
    /// What was called.
    pub function: String,
    /// Where it was called from.
    pub location: Location,
    /// How many calls between this one and the next in the chain are left out.
    pub folded: usize,
}
