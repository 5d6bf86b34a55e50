//! Builds the JSON that the page is given.

use pseudo::Outcome;
use pseudo::internal::diagnostic_json;
use serde_json::Value as Json;

/// As `json!`, in far less machine code.
pub(crate) fn object<const N: usize>(mut fields: [(&str, Json); N]) -> Json {
    fn from_slice(fields: &mut [(&str, Json)]) -> Json {
        let mut object = Json::Null;
        fields.iter_mut().for_each(|(name, value)| object[*name] = value.take());
        object
    }
    from_slice(&mut fields)
}

pub(crate) fn pair(first: impl Into<Json>, second: impl Into<Json>) -> Json {
    Json::Array(vec![first.into(), second.into()])
}

/// How a run has ended.
pub(crate) fn outcome_json(outcome: &Outcome) -> Json {
    match outcome.diagnostic() {
        Some(why) => object([("kind", "failed".into()), ("diagnostic", diagnostic_json(why))]),
        None => object([("kind", "finished".into())]),
    }
}
