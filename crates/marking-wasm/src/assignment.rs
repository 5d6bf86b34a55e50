//! A question that is ready for answers.

use std::sync::OnceLock;

use pseudo_marking::{Environment, Marker, Marks, Question, Scheme, Submission, usual_limits};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::browser::Browser;
use crate::refusal::Result;

#[wasm_bindgen]
pub struct Assignment {
    question: Question,
    pub(crate) scheme: Scheme,
    browser: Browser,
}

#[wasm_bindgen]
impl Assignment {
    /// Runs the model answer.
    #[wasm_bindgen(constructor)]
    pub fn new(question: &str, is_strict: bool) -> Result<Assignment> {
        let question = Question::parse(question)?;
        let browser = Browser { syllabus: question.syllabus.clone(), is_strict, timed_out: None };
        // An unknown syllabus is the question's fault, and must not be put down to each answer.
        browser.compiler("", question.dialect)?;
        let scheme = Scheme::of_question(&question, usual_limits(), &browser)?;
        Ok(Assignment { question, scheme, browser })
    }

    pub fn scheme(&self) -> String {
        self.scheme.to_outline().to_string()
    }

    #[wasm_bindgen(js_name = studentCopy)]
    pub fn student_copy(&self) -> Result<String> {
        Ok(self.question.student_copy(&self.scheme)?)
    }

    /// The marks of a class of one.
    pub fn check(&self, file: &str, answer: &str) -> String {
        let environment = &Browser { timed_out: Some(OnceLock::new()), ..self.browser.clone() };
        let marked = Marker { environment, ..self.marker() }
            .mark(&Submission::of_file("", file), |_| Ok(answer.into()));
        let marks =
            Marks { scheme: &self.scheme, submissions: vec![marked], passed_over: Vec::new() };
        marks.to_outline().to_string()
    }

    pub(crate) fn marker(&self) -> Marker<'_> {
        Marker { scheme: &self.scheme, limits: usual_limits(), environment: &self.browser }
    }
}
