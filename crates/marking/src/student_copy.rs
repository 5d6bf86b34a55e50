//! A student's copy of a question, which has no model answer and no hidden case.
//!
//! It is written afresh, so no comment comes with it. Each open case keeps what was learnt from the
//! model answer, and so is judged as in the teacher's copy.

use pseudo::internal::wording::count;
use pseudo_ir::Name;

use crate::expected::Expected;
use crate::question::{Contents, FromModel, Question, VERSION, WrittenCase};
use crate::refused::Refused;
use crate::scheme::{Case, Scheme, Setup};

impl Question {
    /// The text of the file. `scheme` is this question's.
    pub fn student_copy(&self, scheme: &Scheme) -> Result<String, Refused> {
        let open = self.cases.iter().zip(&scheme.cases).filter(|(written, _)| !written.hidden);
        let cases = Vec::from_iter(open.map(|(written, case)| WrittenCase {
            from_model: Some(from_model(written, case, &scheme.setups[case.setup])),
            ..written.clone()
        }));
        if cases.is_empty() {
            return Err(Refused::new("every case is hidden, so a student has nothing to check"));
        }
        // Each key is named, so that a new one is not given to students unawares.
        let copy = Question {
            version: VERSION,
            title: self.title.clone(),
            dialect: self.dialect,
            syllabus: self.syllabus.clone(),
            topic: self.topic.clone(),
            difficulty: self.difficulty,
            text: self.text.clone(),
            given: self.given.clone(),
            starter: self.starter.clone(),
            model: None,
            hidden_cases: self.hidden_cases.saturating_add(self.cases.len() - cases.len()),
            cases,
        };
        toml::to_string(&copy).map_err(|error| Refused::new(error.to_string()))
    }
}

fn from_model(written: &WrittenCase, case: &Case, setup: &Setup) -> FromModel {
    let texts = |names: &[Name]| names.iter().map(Name::to_string).collect();
    let file = |(name, bytes): (String, Vec<u8>)| {
        let contents = String::from_utf8(bytes)
            .map_or_else(|binary| Contents::Bytes(binary.into_bytes()), Contents::Text);
        (name, contents)
    };
    let values = case.expects.values.as_ref().filter(|_| written.values.is_none());
    let writes = case.expects.writes.clone().filter(|_| written.writes.is_none());
    FromModel {
        values: values.map(|values| values.iter().map(Expected::to_taken).collect()),
        writes: writes.map(|files| files.into_iter().map(file).collect()),
        contrary: case.expects.contrary.clone(),
        called: texts(&setup.names.called),
        private: texts(&setup.names.private),
        protected: texts(&setup.harness.protected),
    }
}

impl Scheme {
    /// Takes from a student's copy what the model answer would have shown.
    pub(crate) fn recall(&mut self, question: &Question) {
        let names = |texts: &[String]| texts.iter().map(|text| Name::from(text.as_str())).collect();
        let file = |(name, contents)| match contents {
            Contents::Text(text) => (name, text.into_bytes()),
            Contents::Bytes(bytes) => (name, bytes),
        };
        for (case, written) in self.cases.iter_mut().zip(&question.cases) {
            let Some(from_model) = written.from_model.clone() else { continue };
            let FromModel { values, writes, contrary, called, private, protected } = from_model;
            let (expects, setup) = (&mut case.expects, &mut self.setups[case.setup]);
            let values = values.map(|values| values.iter().map(Expected::taken).collect());
            let writes = writes.map(|files| files.into_iter().map(file).collect());
            expects.values = expects.values.take().or(values);
            expects.writes = expects.writes.take().or(writes);
            expects.contrary = contrary;
            setup.names.called = names(&called);
            setup.names.private = names(&private);
            setup.harness.protected = names(&protected);
        }
        if question.hidden_cases > 0 {
            self.warnings.push(format!(
                "This is a student's copy, which lacks {}. Mark with the teacher's.",
                count(question.hidden_cases, "hidden case")
            ));
        }
    }
}
