//! Errors and warnings, with their places resolved.

mod excerpt;
mod json;
mod render;

use std::fmt;
use std::sync::Arc;

use pseudo_source::{Sources, Span};

pub use json::diagnostic_json;
pub use render::Style;

use crate::Location;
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

    /// One next step.
    pub fn help(&self) -> Option<&str> {
        self.inner.help.as_deref()
    }

    /// A JSON object on one line, as `pseudo check --format json` prints it. It also has the
    /// related places, the edits that clear the diagnostic, and the calls that were in progress.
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
