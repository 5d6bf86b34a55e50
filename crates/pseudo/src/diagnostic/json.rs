//! A diagnostic as JSON. `docs/cli.md` describes the fields.

use serde_json::{Value, json};

use super::{Diagnostic, Style};

/// [`Diagnostic::to_json`], to be set inside a larger value.
pub fn diagnostic_json(diagnostic: &Diagnostic) -> Value {
    let inner = &*diagnostic.inner;
    let located = |span, fields| diagnostic.locate(span).added_to(fields);
    let labels = inner.labels().map(|label| located(label.span, json!({ "text": label.text })));
    let edits = inner.fix.iter().flat_map(|fix| &fix.edits);
    let fix = edits.map(|(span, text)| located(*span, json!({ "replacement": text })));
    let calls = inner.calls.iter().map(|call| {
        located(call.span, json!({ "function": call.function, "folded": call.folded }))
    });
    let fields = json!({
        "severity": diagnostic.severity().to_string(),
        "code": diagnostic.code(),
        "lint": inner.code.is_lint(),
        "message": diagnostic.message(),
        "help": diagnostic.help(),
        "labels": Value::from_iter(labels),
        "fix": Value::from_iter(fix),
        "calls": Value::from_iter(calls),
        "rendered": diagnostic.render(Style::Plain),
    });
    located(inner.primary.span, fields)
}
