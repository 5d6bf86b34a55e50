//! The marks as JUnit XML: a suite for each submission, with the parts that Ant's schema requires.

use std::time::Duration;

use pseudo::internal::printable;

use crate::marks::{CaseResult, Marked, Marks};
use crate::scheme::Case;
use crate::verdict::Verdict;

impl Marks<'_> {
    /// `timestamp` is when marking began, such as `2031-05-17T09:30:00`.
    pub fn to_junit(&self, timestamp: &str) -> String {
        let totals = totals(self.submissions.iter().flat_map(|marked| &marked.results));
        let suites = self
            .submissions
            .iter()
            .enumerate()
            .map(|(id, marked)| self.test_suite(marked, id, timestamp));
        let declaration = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
        format!(
            "{declaration}\n<testsuites {totals}>\n{}</testsuites>\n",
            String::from_iter(suites)
        )
    }

    fn test_suite(&self, marked: &Marked, id: usize, timestamp: &str) -> String {
        let name = xml(&marked.student);
        let test_case = |(case, CaseResult { verdict, time, .. }): (&Case, &CaseResult)| {
            let start = format!(
                r#"    <testcase classname="{name}" name="{}" time="{:.3}""#,
                xml(&case.name),
                time.as_secs_f64()
            );
            let Some(summary) = verdict.summary() else { return start + "/>\n" };
            let tag = if is_failure(verdict) { "failure" } else { "error" };
            let attributes = format!(r#"type="{}" message="{}""#, verdict.name(), xml(&summary));
            let details = xml(verdict.details().trim_end());
            format!("{start}>\n      <{tag} {attributes}>{details}</{tag}>\n    </testcase>\n")
        };
        let cases: String = self.results(marked).map(test_case).collect();
        let (totals, notes) = (totals(marked.results.iter()), xml(&marked.notes.join("\n")));
        let time = marked.results.iter().map(|result| result.time).sum::<Duration>().as_secs_f64();
        let place =
            format!(r#"package="pseudo" id="{id}" hostname="localhost" timestamp="{timestamp}""#);
        format!(
            "  <testsuite name=\"{name}\" {totals} time=\"{time:.3}\" {place}>\n    <properties/>\n{cases}    \
             <system-out>{notes}</system-out>\n    <system-err/>\n  </testsuite>\n"
        )
    }
}

fn is_failure(verdict: &Verdict) -> bool {
    matches!(verdict, Verdict::Wrong(_) | Verdict::Review(_))
}

fn totals<'a>(results: impl Iterator<Item = &'a CaseResult>) -> String {
    let (mut tests, mut failures, mut errors) = (0, 0, 0);
    for CaseResult { verdict, .. } in results {
        tests += 1;
        failures += usize::from(is_failure(verdict));
        errors += usize::from(!is_failure(verdict) && !verdict.is_pass());
    }
    format!(r#"tests="{tests}" failures="{failures}" errors="{errors}""#)
}

/// Text for an attribute or an element, without the characters that XML cannot hold at all.
fn xml(text: &str) -> String {
    let lines: Vec<_> = text.split('\n').map(printable).collect();
    let text = lines.join("\n").replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
