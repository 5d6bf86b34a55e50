//! The marks as text, CSV, JSON and JUnit XML. `docs/cli.md` describes each.

use pseudo::internal::wording::count;
use pseudo::internal::{Sheet, diagnostic_json, printable};
use serde_json::{Value, json};

use super::marks::{Marked, Marks, Verdict};

impl Marks {
    /// Each failure, and then the table, which is left on the screen.
    pub(crate) fn to_text(&self, width: Option<usize>) -> String {
        let failures: String = self.submissions.iter().map(|one| self.failures(one)).collect();
        let total = self.cases.len();
        let sheet = self.sheet(["Passed"], |marked| [format!("{}/{total}", marked.passed())]);
        let perfect = self.submissions.iter().filter(|marked| marked.passed() == total).count();
        let all = count(self.submissions.len(), "submission");
        format!("{failures}{}\n{perfect} of {all} passed every case.\n", sheet.to_text(1, width))
    }

    /// Neighbouring cases that went wrong in the same way share one report.
    fn failures(&self, marked: &Marked) -> String {
        let failed = self.results(marked).filter(|(_, verdict)| !verdict.is_pass());
        let failed: Vec<_> = failed.map(|(case, verdict)| (case, verdict.details())).collect();
        let report = |alike: &[(&String, String)]| {
            let cases = match alike.len() {
                several if several > 1 && several == self.cases.len() => "every case".to_owned(),
                _ => Vec::from_iter(alike.iter().map(|(case, _)| case.as_str())).join(", "),
            };
            format!("== {}: {}\n{}", printable(&marked.name), printable(&cases), alike[0].1)
        };
        failed.chunk_by(|one, next| one.1 == next.1).map(report).collect()
    }

    pub(crate) fn to_csv(&self) -> String {
        let sheet = self.sheet(["Passed", "Total", "First problem"], |marked| {
            let problem = marked.verdicts.iter().find_map(Verdict::summary).unwrap_or_default();
            [marked.passed().to_string(), self.cases.len().to_string(), problem]
        });
        sheet.to_csv()
    }

    pub(crate) fn to_json(&self) -> String {
        let result = |(case, verdict): (&String, &Verdict)| {
            let diff = if let Verdict::Wrong(wrong) = verdict { Some(&wrong.diff) } else { None };
            json!({
                "case": case,
                "verdict": verdict.name(),
                "message": verdict.summary(),
                "diff": diff,
                "diagnostics": Value::from_iter(verdict.diagnostics().iter().map(diagnostic_json)),
            })
        };
        let submission = |marked: &Marked| {
            json!({
                "file": marked.name,
                "passed": marked.passed(),
                "total": self.cases.len(),
                "results": Value::from_iter(self.results(marked).map(result)),
            })
        };
        let submissions = Value::from_iter(self.submissions.iter().map(submission));
        format!("{}\n", json!({ "cases": self.cases, "submissions": submissions }))
    }

    pub(crate) fn to_junit(&self) -> String {
        let totals = totals(self.submissions.iter().flat_map(|marked| &marked.verdicts));
        let suites: String = self.submissions.iter().map(|one| self.test_suite(one)).collect();
        let declaration = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
        format!("{declaration}\n<testsuites {totals}>\n{suites}</testsuites>\n")
    }

    fn test_suite(&self, marked: &Marked) -> String {
        let name = xml(&marked.name);
        let test_case = |(case, verdict): (&String, &Verdict)| {
            let start = format!(r#"    <testcase classname="{name}" name="{}""#, xml(case));
            let Some(summary) = verdict.summary() else { return start + "/>\n" };
            let tag = if matches!(verdict, Verdict::Wrong(_)) { "failure" } else { "error" };
            let attributes = format!(r#"type="{}" message="{}""#, verdict.name(), xml(&summary));
            let details = xml(verdict.details().trim_end());
            format!("{start}>\n      <{tag} {attributes}>{details}</{tag}>\n    </testcase>\n")
        };
        let cases: String = self.results(marked).map(test_case).collect();
        let totals = totals(marked.verdicts.iter());
        format!("  <testsuite name=\"{name}\" {totals}>\n{cases}  </testsuite>\n")
    }

    fn results<'a>(&'a self, of: &'a Marked) -> impl Iterator<Item = (&'a String, &'a Verdict)> {
        self.cases.iter().zip(&of.verdicts)
    }

    /// Submissions by cases, and then some more columns.
    fn sheet<const N: usize>(
        &self,
        titles: [&str; N],
        more: impl Fn(&Marked) -> [String; N],
    ) -> Sheet {
        let cases = self.cases.iter().map(String::as_str);
        let header = ["Submission"].into_iter().chain(cases).chain(titles);
        let row = |marked: &Marked| {
            let verdicts = marked.verdicts.iter().map(|verdict| verdict.name().to_owned());
            [marked.name.clone()].into_iter().chain(verdicts).chain(more(marked)).collect()
        };
        let rows = self.submissions.iter().map(row).collect();
        Sheet { header: header.map(str::to_owned).collect(), rows }
    }
}

fn totals<'a>(verdicts: impl Iterator<Item = &'a Verdict>) -> String {
    let (mut tests, mut failures, mut errors) = (0, 0, 0);
    for verdict in verdicts {
        tests += 1;
        match verdict {
            Verdict::Pass => {}
            Verdict::Wrong(_) => failures += 1,
            _ => errors += 1,
        }
    }
    format!(r#"tests="{tests}" failures="{failures}" errors="{errors}""#)
}

/// Text for an attribute or an element, without the characters that XML cannot hold at all.
fn xml(text: &str) -> String {
    let lines: Vec<_> = text.split('\n').map(printable).collect();
    let text = lines.join("\n").replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
