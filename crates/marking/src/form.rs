//! A question as the fields of a form, and the file with a form's changes made.
//!
//! Only a key whose field has changed is written, so a file keeps its comments and its layout.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use toml_edit::{Array, ArrayOfTables, DocumentMut, InlineTable, Item, Table, Value};

use crate::question::{Difficulty, Question, VERSION, WrittenCase, items, text_of};
use crate::refused::Refused;

/// An empty field stands for a key that is left out.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Form {
    title: String,
    dialect: String,
    syllabus: String,
    topic: String,
    difficulty: Option<Difficulty>,
    text: String,
    given: String,
    starter: String,
    model: String,
    cases: Vec<CaseForm>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct CaseForm {
    /// Its position in the file that was opened, unless it is new.
    origin: Option<usize>,
    name: String,
    marks: Option<u16>,
    hidden: bool,
    given: String,
    call: String,
    /// A line each.
    input: String,
    files: Files,
    /// With commas between.
    values: Option<String>,
    /// A line each, with `|` between alternatives.
    says: String,
    never_says: String,
    output: Option<String>,
    writes: Option<Files>,
}

/// Names and contents.
type Files = Vec<(String, String)>;

/// Each key, and its value unless it is left out.
type Keys = Vec<(&'static str, Option<Value>)>;

impl Form {
    pub fn of_file(text: &str) -> Result<Form, Refused> {
        let question = Question::parse_draft(text)?;
        Ok(Form {
            cases: question.cases.iter().enumerate().map(CaseForm::of).collect(),
            title: question.title,
            dialect: question.dialect.name().to_owned(),
            syllabus: question.syllabus.unwrap_or_default(),
            topic: question.topic,
            difficulty: question.difficulty,
            text: question.text,
            given: question.given,
            starter: question.starter,
            model: question.model.unwrap_or_default(),
        })
    }

    /// `opened` is the file that the form was made of, and is empty for a new question.
    pub fn to_file(&self, opened: &str) -> Result<String, Refused> {
        let before = if opened.is_empty() { Form::default() } else { Form::of_file(opened)? };
        let mut file: DocumentMut =
            opened.parse().map_err(|error| Refused::new(format!("{error}")))?;
        file.entry("version").or_insert(VERSION.into());
        update(&mut file, before.keys(), self.keys());

        let tables = file.remove("case").and_then(|cases| cases.into_array_of_tables().ok());
        let mut cases = ArrayOfTables::new();
        for case in &self.cases {
            let origin =
                case.origin.and_then(|at| Some((tables.as_ref()?.get(at)?, before.cases.get(at)?)));
            let (mut table, before) = match origin {
                Some((table, before)) => (table.clone(), before.keys()?),
                None => (Table::new(), CaseForm::default().keys()?),
            };
            update(&mut table, before, case.keys()?);
            forget_position(&mut table);
            cases.push(table);
        }
        file.insert("case", cases.into());
        Ok(file.to_string())
    }

    fn keys(&self) -> Keys {
        let difficulty = self.difficulty.map(|it| format!("{it:?}").to_lowercase());
        vec![
            ("title", text(&self.title)),
            ("dialect", text(&self.dialect)),
            ("syllabus", text(&self.syllabus)),
            ("topic", text(&self.topic)),
            ("difficulty", difficulty.map(Value::from)),
            ("text", text(&self.text)),
            ("given", text(&self.given)),
            ("starter", text(&self.starter)),
            ("model", text(&self.model)),
        ]
    }
}

impl CaseForm {
    pub(crate) fn of((origin, case): (usize, &WrittenCase)) -> CaseForm {
        let texts = |value: &toml::Value| Vec::from_iter(items(value).into_iter().map(text_of));
        let lines = |value: &Option<toml::Value>| Vec::from_iter(value.iter().flat_map(texts));
        let files = |files: &BTreeMap<String, String>| files.clone().into_iter().collect();
        let says = match &case.says {
            Some(toml::Value::Array(all)) => all.iter().map(|any| texts(any).join(" | ")).collect(),
            single => lines(single),
        };
        let mut input = lines(&case.input);
        // An empty last line shows only if it is ended.
        input.extend(input.last().filter(|last| last.is_empty()).cloned());
        let spelt = |value: &toml::Value| match value {
            toml::Value::String(text) => serde_json::Value::from(text.as_str()).to_string(),
            other => other.to_string(),
        };
        let values = |values| Vec::from_iter(items(values).into_iter().map(spelt)).join(", ");
        CaseForm {
            origin: Some(origin),
            name: case.name.clone(),
            marks: case.marks,
            hidden: case.hidden,
            given: case.given.clone(),
            call: case.call.clone().unwrap_or_default(),
            input: input.join("\n"),
            files: files(&case.files),
            values: case.values.as_ref().map(values),
            says: says.join("\n"),
            never_says: lines(&case.never_says).join("\n"),
            output: case.output.clone(),
            writes: case.writes.as_ref().map(files),
        }
    }

    fn keys(&self) -> Result<Keys, Refused> {
        let alternatives = |line: &str| match line.contains('|') {
            true => Value::from_iter(line.split('|').map(str::trim)),
            false => Value::from(line),
        };
        Ok(vec![
            ("name", text(&self.name)),
            ("marks", self.marks.map(|marks| i64::from(marks).into())),
            ("hidden", self.hidden.then(|| true.into())),
            ("given", text(&self.given)),
            ("call", text(&self.call)),
            ("input", list(self.input.lines().map(Value::from))),
            ("files", Some(table(&self.files)?).filter(|it| !it.is_empty()).map(Value::from)),
            ("values", self.values.as_deref().map(values)),
            ("says", list(phrases(&self.says).map(alternatives))),
            ("never_says", list(phrases(&self.never_says).map(Value::from))),
            ("output", self.output.as_deref().map(Value::from)),
            ("writes", self.writes.as_ref().map(table).transpose()?.map(Value::from)),
        ])
    }
}

fn update(table: &mut Table, before: Keys, after: Keys) {
    let spelling = |value: &Option<Value>| value.as_ref().map(Value::to_string);
    for ((_, old), (key, new)) in before.into_iter().zip(after) {
        if spelling(&old) == spelling(&new) {
            continue;
        }
        match (table.get_mut(key).and_then(Item::as_value_mut), new) {
            // A comment may follow it on its line.
            (Some(written), Some(mut new)) => {
                *new.decor_mut() = written.decor().clone();
                *written = new;
            }
            (None, Some(new)) => drop(table.insert(key, new.into())),
            (_, None) => drop(table.remove(key)),
        }
    }
}

/// Otherwise a table is written where it was read, whatever the order of the cases.
fn forget_position(table: &mut Table) {
    table.set_position(None);
    for (_, item) in table.iter_mut() {
        match item {
            Item::Table(inner) => forget_position(inner),
            Item::ArrayOfTables(inner) => inner.iter_mut().for_each(forget_position),
            _ => {}
        }
    }
}

fn text(text: &str) -> Option<Value> {
    (!text.trim().is_empty()).then(|| text.into())
}

fn list(items: impl Iterator<Item = Value>) -> Option<Value> {
    Some(Array::from_iter(items)).filter(|list| !list.is_empty()).map(Value::from)
}

fn phrases(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

/// They are spelt as in the file, but text may go without its quotes.
fn values(text: &str) -> Value {
    let value = |item: &str| {
        let truth = item.to_lowercase().parse::<bool>().map(Value::from);
        item.parse().or(truth).unwrap_or_else(|_| item.into())
    };
    let items = text.split(',').map(str::trim).filter(|item| !item.is_empty());
    format!("[{text}]").parse().unwrap_or_else(|_| items.map(value).collect())
}

fn table(files: &Files) -> Result<InlineTable, Refused> {
    let mut table = InlineTable::new();
    for (name, contents) in files {
        if table.insert(name, contents.into()).is_some() {
            return Err(Refused::new(format!("a case has two files named `{name}`")));
        }
    }
    Ok(table)
}
