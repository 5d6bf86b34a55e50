//! Questions and marks as the playground shows them. `playground/src/marking/types.ts` has the types.

use serde_json::{Value, json};

use crate::form::CaseForm;
use crate::marks::{CaseResult, Marked, Marks, excerpt};
use crate::question::Question;
use crate::scheme::{Case, Scheme};
use crate::verdict::{Problem, Verdict};

impl Question {
    /// All that can be shown without running the model answer.
    pub fn to_outline(&self) -> Value {
        let cases = self.cases.iter().enumerate().map(CaseForm::of);
        json!({
            "title": self.title,
            "dialect": self.dialect.name(),
            "syllabus": self.syllabus,
            "topic": self.topic,
            "difficulty": self.difficulty,
            "text": self.text,
            "given": self.given,
            "starter": self.starter,
            "model": self.model,
            "hiddenCases": self.hidden_cases,
            "cases": Vec::from_iter(cases),
        })
    }
}

impl Scheme {
    /// What each case starts with and expects, hidden or not.
    pub fn to_outline(&self) -> Value {
        let excerpts = |parts: Vec<(String, String)>| {
            Vec::from_iter(parts.into_iter().map(|(label, text)| (label, excerpt(&text))))
        };
        let case = |case: &Case| {
            json!({
                "name": case.name,
                "marks": case.marks,
                "isHidden": case.is_hidden,
                "setting": excerpts(case.setting()),
                "expected": excerpts(case.expected()),
            })
        };
        let cases = Value::from_iter(self.cases.iter().map(case));
        let dialect = self.dialect.map(|it| it.name());
        json!({ "dialect": dialect, "total": self.total(), "cases": cases, "warnings": self.warnings })
    }
}

impl Marks<'_> {
    /// The class's mistakes, and each student's results in full.
    pub fn to_outline(&self) -> Value {
        let mistakes = self.mistakes().into_iter().map(|mistake| {
            let students = Vec::from_iter(mistake.students.iter().map(|it| &it.student));
            json!({ "students": students, "cases": mistake.cases, "example": mistake.example })
        });
        let students = self.submissions.iter().zip(self.page_names());
        json!({
            "tally": self.tally(),
            "mistakes": Value::from_iter(mistakes),
            "students": Value::from_iter(students.map(|(marked, page)| self.student(marked, &page))),
            "passedOver": self.passed_over,
        })
    }

    fn student(&self, marked: &Marked, page: &str) -> Value {
        let diagnostics = |all: &[Problem]| Value::from_iter(all.iter().map(|it| it.json.clone()));
        let verdict = |verdict: &Verdict| {
            json!({
                "name": verdict.name(),
                "summary": marked.problem(verdict),
                "diff": verdict.diff(),
                "diagnostics": diagnostics(verdict.diagnostics()),
            })
        };
        let result =
            |it: &CaseResult| json!({ "verdict": verdict(&it.verdict), "actual": it.actual });
        json!({
            "student": marked.student,
            "file": marked.file,
            "page": page,
            "earned": self.earned(marked),
            "pending": self.pending(marked),
            "listing": marked.listing,
            "notes": marked.notes,
            "warnings": diagnostics(&marked.warnings),
            "ownErrors": marked.own_errors().map(verdict),
            "results": Value::from_iter(marked.results.iter().map(result)),
        })
    }
}
