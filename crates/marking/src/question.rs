//! The question file. It is a stored format, which `docs/questions.md` describes.

use std::collections::{BTreeMap, HashSet};

use pseudo::Dialect;
use pseudo::internal::suggest;
use pseudo::internal::wording::list;
use serde::Deserialize;
use toml::Value;

use crate::Refused;

const VERSION: i64 = 1;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Question {
    #[serde(rename = "version")]
    _version: i64,
    #[serde(default)]
    pub title: String,
    #[serde(deserialize_with = "dialect")]
    pub dialect: Dialect,
    #[serde(default, deserialize_with = "syllabus")]
    pub syllabus: Option<String>,
    /// Markdown.
    #[serde(default)]
    pub text: String,
    #[serde(default)]
    pub given: String,
    #[serde(default)]
    pub starter: String,
    pub model: Option<String>,
    #[serde(default, rename = "case")]
    pub(crate) cases: Vec<WrittenCase>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WrittenCase {
    #[serde(default)]
    pub(crate) name: String,
    pub(crate) marks: Option<u16>,
    #[serde(default)]
    pub(crate) hidden: bool,
    pub(crate) call: Option<String>,
    #[serde(default)]
    pub(crate) given: String,
    pub(crate) input: Option<Value>,
    #[serde(default)]
    pub(crate) files: BTreeMap<String, String>,
    pub(crate) values: Option<Value>,
    pub(crate) says: Option<Value>,
    pub(crate) never_says: Option<Value>,
    pub(crate) output: Option<String>,
    pub(crate) writes: Option<BTreeMap<String, String>>,
}

impl Question {
    pub fn parse(text: &str) -> Result<Question, Refused> {
        // A later version may have other keys, so its number is read first.
        let table: toml::Table = toml::from_str(text).map_err(|error| malformed(text, &error))?;
        match table.get("version").and_then(Value::as_integer) {
            Some(VERSION) => {}
            Some(later) if later > VERSION => {
                return Err(Refused::new(format!(
                    "it is of version {later}, which needs a newer `pseudo`"
                )));
            }
            _ => return Err(Refused::new(format!("it must start with `version = {VERSION}`"))),
        }
        let mut question: Question =
            toml::from_str(text).map_err(|error| malformed(text, &error))?;
        if question.cases.is_empty() {
            return Err(Refused::new("it has no `[[case]]`"));
        }
        let mut names = HashSet::new();
        for (case, number) in question.cases.iter_mut().zip(1..) {
            if case.name.trim().is_empty() {
                case.name = format!("case {number}");
            }
            if !names.insert(case.name.clone()) {
                return Err(Refused::new(format!("two cases are named `{}`", case.name)));
            }
        }
        Ok(question)
    }
}

/// The single values in a value, through lists at any depth.
pub(crate) fn items(value: &Value) -> Vec<&Value> {
    match value {
        Value::Array(inner) => inner.iter().flat_map(items).collect(),
        single => vec![single],
    }
}

/// A single value as it would be typed, without quotes.
pub(crate) fn text_of(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Integer(number) => number.to_string(),
        Value::Float(number) => format!("{number:?}"),
        Value::Boolean(truth) => truth.to_string().to_uppercase(),
        Value::Datetime(date) => date.to_string(),
        Value::Array(inner) => Vec::from_iter(inner.iter().map(text_of)).join(" "),
        Value::Table(table) => Vec::from_iter(table.values().map(text_of)).join(" "),
    }
}

fn dialect<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Dialect, D::Error> {
    let known = || format!("the dialect must be {}", list(Dialect::all(), "or"));
    Dialect::from_name(&String::deserialize(from)?).ok_or_else(|| serde::de::Error::custom(known()))
}

/// A syllabus is a name, but is easily written as a number.
fn syllabus<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Option<String>, D::Error> {
    Ok(Some(text_of(&Value::deserialize(from)?)))
}

fn malformed(text: &str, error: &toml::de::Error) -> Refused {
    let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
    let line = before.matches('\n').count() + 1;
    // serde quotes the unknown key, and then those that it knows.
    let quoted: Vec<&str> = error.message().split('`').skip(1).step_by(2).collect();
    Refused::new(match (error.message(), &quoted[..]) {
        (message, [key, known @ ..]) if message.starts_with("unknown field") => {
            let alike = suggest::ranked(key, known.iter().copied(), suggest::Reach::Far);
            let advice = match alike.first() {
                Some(meant) => format!("Did you mean `{meant}`?"),
                None => format!("The keys here are {}.", list(known, "and")),
            };
            format!("line {line}: there is no key `{key}` here. {advice}")
        }
        (message, [key]) if message.starts_with("missing field") => format!("it has no `{key}`"),
        (message, _) => format!("line {line}: {}", message.trim_end()),
    })
}
