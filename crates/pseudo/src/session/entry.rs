//! Tells whether what has been typed is a whole entry.

use pseudo_frontend::scan::{TokenKind, scan};
use pseudo_frontend::{Frontend, Lowered, NoImports, Options};
use pseudo_source::{Code, Diagnostic};

/// What a front end makes of an entry with nothing before it. Its names may be unknown there, but
/// its shape is the same.
pub(super) fn alone(frontend: &'static Frontend, entry: &str) -> Lowered {
    let options = Options { interactive: true, ..Options::default() };
    pseudo_frontend::lower(frontend, "", entry, options, &mut NoImports)
}

pub(super) fn is_complete(frontend: &'static Frontend, entry: &str) -> bool {
    let Lowered { diagnostics, layout, .. } = alone(frontend, entry);
    let errors = || diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
    if errors().any(|error| matches!(error.code, Code::UnclosedBlock | Code::UnclosedComment)) {
        return false;
    }
    if entry.lines().last().is_none_or(|line| line.trim().is_empty()) {
        return true;
    }
    let Some(&(last_line, depth)) = layout.last() else { return true };
    let awaits_body = |error: &Diagnostic| {
        error.code == Code::EmptyBlock && last_line.contains(error.primary.span)
    };
    // With every closer in place, only a block that goes by indentation can still be open.
    depth == 0
        && !errors().any(awaits_body)
        && !(errors().any(|_| true) && runs_on(frontend, entry))
}

/// Whether the text ends inside brackets, or after a comma.
fn runs_on(frontend: &Frontend, entry: &str) -> bool {
    let lexicon = frontend.lexicon;
    let (mut open, mut last) = (Vec::new(), "");
    for token in scan(lexicon, entry, 0) {
        match token.kind {
            TokenKind::Newline | TokenKind::Comment { .. } => continue,
            TokenKind::Text { closed: false, .. } => return false,
            _ => last = token.text,
        }
        open.extend(lexicon.closer_of(last));
        if lexicon.opener_of(last).is_some() && open.pop() != last.chars().next() {
            return false;
        }
    }
    !open.is_empty() || last == ","
}
