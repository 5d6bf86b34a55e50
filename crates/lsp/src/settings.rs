//! The user's settings, which are the editor's section `pseudo`.

use pseudo::internal::wording::list;
use pseudo::{Compiler, Dialect};
use serde_json::Value;

pub(crate) const SECTION: &str = "pseudo";

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Settings {
    /// For a file whose language and extension name none.
    pub(crate) dialect: Option<Dialect>,
    syllabus: Option<&'static str>,
    is_strict: bool,
    pub(crate) hides_lints: bool,
}

impl Settings {
    /// The settings, and a complaint about each invalid value, which is ignored.
    pub(crate) fn read(section: &Value) -> (Settings, Vec<String>) {
        let mut complaints = Vec::new();
        let mut choice = |key: &str, known: Vec<&'static str>| {
            let value = &section[key];
            let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            let found = known.iter().copied().find(|it| it.eq_ignore_ascii_case(&text));
            if found.is_none() && !value.is_null() && !text.is_empty() {
                complaints.push(format!("`{SECTION}.{key}` must be {}.", list(known, "or")));
            }
            found
        };
        let truths = || vec!["true", "false"];
        let settings = Settings {
            dialect: choice("dialect", Dialect::all().map(Dialect::name).collect())
                .and_then(Dialect::from_name),
            syllabus: choice(
                "syllabus",
                Dialect::all().flat_map(Dialect::syllabuses).copied().collect(),
            ),
            is_strict: choice("strict", truths()) == Some("true"),
            hides_lints: choice("lints", truths()) == Some("false"),
        };
        (settings, complaints)
    }

    /// The syllabus applies only to the dialect that has it.
    pub(crate) fn compiler(&self, dialect: Dialect) -> Compiler {
        let held = self.syllabus.and_then(|name| Compiler::new(dialect).syllabus(name).ok());
        held.unwrap_or_else(|| Compiler::new(dialect)).strict(self.is_strict)
    }
}
