//! Why a question cannot be used.

use std::fmt;

use pseudo::Diagnostic;

#[derive(Debug)]
pub struct Refused {
    /// A clause.
    pub reason: String,
    pub diagnostics: Vec<Diagnostic>,
}

impl Refused {
    pub(crate) fn new(reason: impl Into<String>) -> Refused {
        Refused { reason: reason.into(), diagnostics: Vec::new() }
    }
}

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reason)
    }
}
