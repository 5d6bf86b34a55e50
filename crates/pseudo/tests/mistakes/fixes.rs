//! Every fix that is offered for a case of the conformance suite must help.

use pseudo::{Compiler, Dialect, internal};
use pseudo_frontend::Elaborated;
use pseudo_source::Diagnostic;

use crate::corpus::for_each_dialect;

for_each_dialect!(every_fix_helps);

fn every_fix_helps(dialect: Dialect) {
    let elaborate = |text: &str| internal::elaborate(&mut Compiler::new(dialect), "program", text);
    let (mut tried, mut faults) = (0, Vec::new());
    for case in pseudo_cases::of_dialect(dialect.name()) {
        let before = elaborate(&case.source);
        for diagnostic in before.diagnostics.iter().filter(|it| it.fix.is_some()) {
            tried += 1;
            let after = elaborate(&with_fix(&before.sources.main().text, diagnostic));
            if let Some(fault) = fault(diagnostic, &before, &after) {
                faults.push(format!(
                    "{}: after the fix for \"{}\", {fault}",
                    case.name, diagnostic.message
                ));
            }
        }
    }
    println!("{dialect}: {tried} fixes");
    assert!(tried > 0);
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The text after a diagnostic's fix.
pub(crate) fn with_fix(text: &str, diagnostic: &Diagnostic) -> String {
    let mut edits: Vec<_> = diagnostic.fix.iter().flat_map(|fix| &fix.edits).collect();
    edits.sort_by_key(|(span, _)| span.start);
    let mut mended = text.to_owned();
    for (span, replacement) in edits.into_iter().rev() {
        mended.replace_range(span.range(), replacement);
    }
    mended
}

/// How a fix fails to help: its diagnostic stays, or a new error comes.
fn fault(fixed: &Diagnostic, before: &Elaborated, after: &Elaborated) -> Option<String> {
    let count = |elaborated: &Elaborated, like: &Diagnostic| {
        elaborated.diagnostics.iter().filter(|it| it.message == like.message).count()
    };
    if count(after, fixed) >= count(before, fixed) {
        return Some("it is still reported".into());
    }
    let mut errors = after.diagnostics.iter().filter(|it| it.is_error());
    let new = errors.find(|error| count(after, error) > count(before, error))?;
    Some(format!("there is a new error: \"{}\"", new.message))
}
