//! Errors and warnings as data. The front doors render them.

use crate::sorting::sort_by_rank;
use crate::{Code, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    /// May be empty.
    pub text: String,
}

/// Edits that clear a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// Spans that do not overlap, each with its replacement.
    pub edits: Vec<(Span, String)>,
    /// Whether the program is sure to mean the same afterwards, so that the formatter may apply it.
    pub keeps_meaning: bool,
}

impl Fix {
    pub fn edits_in_order(&self) -> Vec<&(Span, String)> {
        let mut edits: Vec<_> = self.edits.iter().collect();
        sort_by_rank(&mut edits, |(span, _)| span.rank());
        edits
    }
}

/// One link in the chain of calls that led to a failure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub function: String,
    /// Where it was called from.
    pub span: Span,
    /// How many further calls, between this one and the next in the chain, are not listed.
    pub folded: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    /// What happened: one sentence, with no full stop.
    pub message: String,
    /// Where it happened.
    pub primary: Label,
    /// Causes and other places worth a look.
    pub related: Vec<Label>,
    /// One next step, as a whole sentence.
    pub help: Option<String>,
    pub fix: Option<Fix>,
    /// The calls in progress, innermost first.
    pub calls: Vec<Call>,
}

impl Diagnostic {
    pub fn error(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            code,
            severity: Severity::Error,
            message: message.into(),
            primary: Label { span, text: String::new() },
            related: Vec::new(),
            help: None,
            fix: None,
            calls: Vec::new(),
        }
    }

    pub fn warning(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(code, span, message) }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The primary label, and then the related ones.
    pub fn labels(&self) -> impl Iterator<Item = &Label> {
        [&self.primary].into_iter().chain(&self.related)
    }

    /// Sets the label under the primary span.
    pub fn label(mut self, text: impl Into<String>) -> Diagnostic {
        self.primary.text = text.into();
        self
    }

    pub fn also(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.related.push(Label { span, text: text.into() });
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Diagnostic {
        self.help = Some(text.into());
        self
    }

    /// Adds an edit that is very likely what was meant.
    pub fn fix(self, span: Span, replacement: impl Into<String>) -> Diagnostic {
        self.edit(span, replacement.into(), false)
    }

    /// Adds an edit that only changes the spelling, which the formatter may make unasked.
    pub fn respell(self, span: Span, replacement: impl Into<String>) -> Diagnostic {
        self.edit(span, replacement.into(), true)
    }

    fn edit(mut self, span: Span, replacement: String, keeps_meaning: bool) -> Diagnostic {
        let fix = self.fix.get_or_insert(Fix { edits: Vec::new(), keeps_meaning });
        fix.keeps_meaning &= keeps_meaning;
        fix.edits.push((span, replacement));
        self
    }
}
