//! A diagnostic as JSON. `docs/cli.md` describes the fields.

use serde_json::{Value, json};

use super::{Diagnostic, Location, Style};

/// [`Diagnostic::to_json`], to be set inside a larger value.
pub fn diagnostic_json(diagnostic: &Diagnostic) -> Value {
    let labels = diagnostic.labels().into_iter();
    let labels = labels.map(|label| located(&label.location, json!({ "text": label.text })));
    let fix = diagnostic.fix().into_iter();
    let fix = fix.map(|edit| located(&edit.location, json!({ "replacement": edit.replacement })));
    let calls = diagnostic.calls().into_iter().map(|call| {
        located(&call.location, json!({ "function": call.function, "folded": call.folded }))
    });
    let fields = json!({
        "severity": diagnostic.severity().to_string(),
        "code": diagnostic.code(),
        "message": diagnostic.message(),
        "help": diagnostic.help(),
        "labels": Value::from_iter(labels),
        "fix": Value::from_iter(fix),
        "calls": Value::from_iter(calls),
        "rendered": diagnostic.render(Style::Plain),
    });
    located(&diagnostic.location(), fields)
}

/// Adds the fields of a location to an object.
pub(crate) fn located(location: &Location, mut object: Value) -> Value {
    let (start, end) = (location.start(), location.end());
    object["file"] = location.file().into();
    object["line"] = start.line.into();
    object["column"] = start.column.into();
    object["end_line"] = end.line.into();
    object["end_column"] = end.column.into();
    object
}
