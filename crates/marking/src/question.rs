//! The question file. It is a stored format, which `docs/questions.md` describes.

use std::collections::{BTreeMap, HashSet};

use pseudo::Dialect;
use pseudo::internal::suggest;
use pseudo::internal::wording::list;
use serde::{Deserialize, Serialize};
use toml::Value;

use crate::refused::Refused;

pub(crate) const VERSION: i64 = 1;

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Question {
    pub(crate) version: i64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub title: String,
    #[serde(deserialize_with = "dialect", serialize_with = "dialect_name")]
    pub dialect: Dialect,
    #[serde(default, deserialize_with = "syllabus")]
    pub syllabus: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub topic: String,
    pub difficulty: Option<Difficulty>,
    /// Markdown.
    #[serde(default, skip_serializing_if = "is_default")]
    pub text: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub given: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub starter: String,
    pub model: Option<String>,
    /// In a student's copy: how many cases were left out.
    #[serde(default, skip_serializing_if = "is_default")]
    pub hidden_cases: usize,
    #[serde(default, rename = "case")]
    pub(crate) cases: Vec<WrittenCase>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Difficulty {
    Easy,
    Medium,
    Hard,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WrittenCase {
    #[serde(default)]
    pub(crate) name: String,
    pub(crate) marks: Option<u16>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) hidden: bool,
    pub(crate) call: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) given: String,
    pub(crate) input: Option<Value>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) files: BTreeMap<String, String>,
    pub(crate) values: Option<Value>,
    pub(crate) says: Option<Value>,
    pub(crate) never_says: Option<Value>,
    pub(crate) output: Option<String>,
    pub(crate) writes: Option<BTreeMap<String, String>>,
    pub(crate) from_model: Option<FromModel>,
}

/// What a student's copy keeps of the model answer: all that marking learns from it about a case.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct FromModel {
    pub(crate) values: Option<Vec<Taken>>,
    pub(crate) writes: Option<BTreeMap<String, Contents>>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) contrary: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) called: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) private: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) protected: Vec<String>,
}

/// A value as the model answer printed it, and how it is compared.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Taken {
    Number(String),
    Truth(String),
    Text(String),
    Returned(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Contents {
    Text(String),
    Bytes(Vec<u8>),
}

impl Question {
    /// Reads the keys, though they may not yet make a question.
    pub(crate) fn parse_draft(text: &str) -> Result<Question, Refused> {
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
        toml::from_str(text).map_err(|error| malformed(text, &error))
    }

    pub fn parse(text: &str) -> Result<Question, Refused> {
        let mut question = Question::parse_draft(text)?;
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

fn dialect_name<S: serde::Serializer>(dialect: &Dialect, to: S) -> Result<S::Ok, S::Error> {
    to.serialize_str(dialect.name())
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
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
