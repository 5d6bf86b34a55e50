//! Diagnostics and their fixes, as an editor shows them.

use pseudo::internal::accept;
use pseudo::{Compiler, Program, Severity};
use pseudo_source::wording::brief;
use pseudo_source::{Diagnostic, Fix, Span};

use super::{Analysis, Place, Range};

#[derive(Clone, Debug)]
pub struct Problem {
    pub range: Range,
    pub severity: Severity,
    pub code: &'static str,
    pub is_lint: bool,
    pub message: String,
    pub help: Option<String>,
    pub related: Vec<(Place, String)>,
    pub fix: Option<QuickFix>,
}

#[derive(Clone, Debug)]
pub struct QuickFix {
    pub title: String,
    /// Ranges of the main file, in order, each with its replacement. Lines end in `\n`.
    pub edits: Vec<(Range, String)>,
}

impl Analysis {
    /// The main file's errors and warnings, and the errors of those that it imports, which are
    /// shown at its start.
    pub fn problems(&self) -> Vec<Problem> {
        let diagnostics = self.elaborated.diagnostics.iter();
        let wanted = diagnostics.filter(|it| it.is_error() || self.is_in_main(it.primary.span));
        wanted.map(|diagnostic| self.problem(diagnostic)).collect()
    }

    /// The program, unless some problem is an error. `compiler` is the one that analysed it.
    pub fn into_program(self, compiler: &Compiler) -> Option<Program> {
        accept(compiler, self.elaborated).ok()
    }

    fn problem(&self, diagnostic: &Diagnostic) -> Problem {
        let place = self.place(diagnostic.primary.span);
        let labels = diagnostic.related.iter();
        let mut related: Vec<_> = labels.map(|it| (self.place(it.span), it.text.clone())).collect();
        let (range, message) = match &place.import {
            None => (place.range, diagnostic.message.clone()),
            Some(name) => {
                related.insert(0, (place.clone(), diagnostic.message.clone()));
                let first_line = self.place(self.elaborated.sources.main().line_span(1)).range;
                let line = place.range.start.line + 1;
                (first_line, format!("In {name}, line {line}: {}", diagnostic.message))
            }
        };
        Problem {
            range,
            severity: if diagnostic.is_error() { Severity::Error } else { Severity::Warning },
            code: diagnostic.code.name(),
            is_lint: diagnostic.code.is_lint(),
            message,
            help: diagnostic.help.clone(),
            related,
            fix: self.draft_fix(diagnostic).or_else(|| self.quick_fix(diagnostic.fix.as_ref()?)),
        }
    }

    fn quick_fix(&self, fix: &Fix) -> Option<QuickFix> {
        let in_editor = |(span, text): &(Span, String)| {
            self.is_in_main(*span).then(|| (self.main_ruler().range(*span), text.clone()))
        };
        let edits = fix.edits_in_order().into_iter().map(in_editor).collect::<Option<_>>()?;
        let title = match &fix.edits[..] {
            [(span, new)] => title(self.elaborated.sources.text(*span), new),
            _ => "Rewrite it as suggested".into(),
        };
        Some(QuickFix { title, edits })
    }
}

fn title(old: &str, new: &str) -> String {
    match (brief(old.trim()), brief(new.trim())) {
        (old, new) if old == new => "Correct the spacing".into(),
        (old, new) if old.is_empty() => format!("Add `{new}`"),
        (old, new) if new.is_empty() => format!("Remove `{old}`"),
        (old, new) => format!("Change `{old}` to `{new}`"),
    }
}
