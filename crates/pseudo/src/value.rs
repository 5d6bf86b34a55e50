//! Values and variables, for people to look at.

use std::fmt;

use pseudo_ir::Kind;
use pseudo_runtime::Shown;

/// A picture of a value at one moment. A large one is cut short.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Value {
    /// As the dialect would print it inside a container.
    pub text: String,
    /// Its elements or fields, each with what follows a name to reach it, such as `[2]` or `.next`.
    pub parts: Vec<(String, Value)>,
    /// Whether it has more parts than are listed.
    pub is_cut: bool,
    pub(crate) kind: Kind,
}

impl Value {
    pub(crate) fn new(shown: Shown) -> Value {
        let parts = shown.parts.into_iter().map(|(path, part)| (path, Value::new(part))).collect();
        Value { text: shown.text, parts, is_cut: shown.is_cut, kind: shown.kind }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

/// A variable, and what it holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variable {
    /// As it is declared.
    pub name: String,
    /// Its value.
    pub value: Value,
}

impl Variable {
    pub(crate) fn list(variables: Vec<pseudo_runtime::Variable>) -> Vec<Variable> {
        let new = |inner: pseudo_runtime::Variable| Variable {
            name: inner.name.to_string(),
            value: Value::new(inner.value),
        };
        variables.into_iter().map(new).collect()
    }
}
