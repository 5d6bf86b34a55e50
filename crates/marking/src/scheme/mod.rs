//! A mark scheme: the cases, and what each expects.

mod names;

use std::collections::BTreeMap;

use pseudo::Dialect;
use pseudo_frontend::harness::Harness;

pub(crate) use self::names::{Names, given_data};
use crate::expected::{Expected, listed};

#[derive(Default)]
pub struct Scheme {
    pub title: String,
    /// The question, in Markdown.
    pub text: String,
    /// With none, each answer's own file tells.
    pub dialect: Option<Dialect>,
    pub cases: Vec<Case>,
    /// What the teacher should know of the cases before trusting the marks.
    pub warnings: Vec<String>,
    /// Whether an expected output leaves out the line before each input.
    pub ignores_prompts: bool,
    /// Each different way to set an answer up. Cases that share one share a compilation.
    pub(crate) setups: Vec<Setup>,
}

#[derive(Default)]
pub(crate) struct Setup {
    pub(crate) harness: Harness,
    pub(crate) names: Names,
}

#[derive(Default)]
pub struct Case {
    pub name: String,
    pub marks: u32,
    /// A student sees its verdict alone.
    pub is_hidden: bool,
    /// Its position among the scheme's setups.
    pub(crate) setup: usize,
    /// The statements of its own, given and called, as the student is shown them.
    pub(crate) statements: String,
    pub(crate) input: Vec<u8>,
    pub(crate) files: BTreeMap<String, String>,
    pub(crate) expects: Expectations,
}

/// Any one of these will do.
pub(crate) type Alternatives = Vec<String>;

#[derive(Default)]
pub(crate) struct Expectations {
    pub(crate) values: Option<Vec<Expected>>,
    pub(crate) says: Vec<Alternatives>,
    pub(crate) never_says: Vec<String>,
    /// What other cases must say, and the model answer does not say in this one.
    pub(crate) contrary: Vec<String>,
    /// Of a hidden case: each open case's position, with the phrases of this one that are contrary there.
    pub(crate) contrary_in: Vec<(usize, Vec<String>)>,
    pub(crate) output: Option<String>,
    /// With none, files are not looked at.
    pub(crate) writes: Option<BTreeMap<String, Vec<u8>>>,
}

impl Scheme {
    /// A scheme of whole programs, each case of which is an input and an output.
    pub fn of_outputs(cases: Vec<Case>) -> Scheme {
        Scheme { cases, setups: vec![Setup::default()], ..Scheme::default() }
    }

    pub fn total(&self) -> u32 {
        self.cases.iter().map(|case| case.marks).sum()
    }
}

impl Case {
    pub fn of_output(name: String, input: Vec<u8>, output: String) -> Case {
        let expects = Expectations { output: Some(output), ..Expectations::default() };
        Case { name, marks: 1, input, expects, ..Case::default() }
    }

    /// What it starts with: a label and a text for each thing.
    pub(crate) fn setting(&self) -> Vec<(String, String)> {
        let own = [
            ("Statements", self.statements.clone()),
            ("Input", String::from_utf8_lossy(&self.input).into_owned()),
        ];
        let own = own
            .into_iter()
            .filter(|(_, text)| !text.is_empty())
            .map(|(label, text)| (label.to_owned(), text));
        own.chain(self.files.clone()).collect()
    }

    /// What it expects: a label and a text for each thing.
    pub fn expected(&self) -> Vec<(String, String)> {
        let Expectations { values, says, never_says, output, writes, .. } = &self.expects;
        let values = values
            .iter()
            .map(|values| ("Values".to_owned(), listed(values.iter().map(Expected::to_string))));
        let says = says.iter().map(|any| ("Says".to_owned(), any.join(" or ")));
        let never_says = never_says.iter().map(|phrase| ("Never says".to_owned(), phrase.clone()));
        let output = output.iter().map(|output| ("Output".to_owned(), output.clone()));
        let writes = writes.iter().flatten().map(|(name, bytes)| (name.clone(), contents(bytes)));
        values.chain(says).chain(never_says).chain(output).chain(writes).collect()
    }
}

/// What a file holds, to be shown.
pub(crate) fn contents(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) if !text.contains('\0') => text.to_owned(),
        _ => format!("({} bytes of records)", bytes.len()),
    }
}

impl Expectations {
    pub(crate) fn needs_transcript(&self) -> bool {
        self.values.is_some() || self.has_phrases()
    }

    pub(crate) fn has_phrases(&self) -> bool {
        !(self.says.is_empty() && self.never_says.is_empty() && self.contrary.is_empty())
    }
}
