//! The marks as JSON. `docs/cli.md` lists the fields.

use serde_json::{Value, json};

use crate::marks::{CaseResult, Marked, Marks};
use crate::scheme::Case;

impl Marks<'_> {
    pub fn to_json(&self) -> String {
        let result = |(case, CaseResult { verdict, .. }): (&Case, &CaseResult)| {
            json!({
                "case": case.name,
                "verdict": verdict.name(),
                "marks": if verdict.is_pass() { case.marks } else { 0 },
                "message": verdict.summary(),
                "diff": verdict.diff(),
                "diagnostics": Value::from_iter(verdict.diagnostics().iter().map(|it| it.json.clone())),
            })
        };
        let submission = |marked: &Marked| {
            json!({
                "student": marked.student,
                "file": marked.file,
                "marks": self.earned(marked),
                "passed": marked.passed(),
                "total": self.scheme.total(),
                "notes": marked.notes,
                "results": Value::from_iter(self.results(marked).map(result)),
            })
        };
        let passed_over =
            self.passed_over.iter().map(|(file, reason)| json!({ "file": file, "reason": reason }));
        let marks = json!({
            "cases": Value::from_iter(self.scheme.cases.iter().map(|case| case.name.as_str())),
            "submissions": Value::from_iter(self.submissions.iter().map(submission)),
            "passed_over": Value::from_iter(passed_over),
        });
        format!("{marks}\n")
    }
}
