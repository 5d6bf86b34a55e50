//! One case, and the expectation lines that `conformance/README.md` describes.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, Default)]
pub struct Case {
    /// Such as `cie::arrays::bounds`.
    pub name: String,
    pub dialect: String,
    /// The file that it was read from.
    pub path: PathBuf,
    /// The program, with its expectation lines.
    pub source: String,
    pub input: String,
    /// `None` for a program in the docs that shows no output.
    pub output: Option<String>,
    /// Texts that standard error must contain.
    pub logs: Vec<String>,
    pub diagnostics: BTreeSet<Expected>,
    /// The name and text of each file that lies beside the program.
    pub files: BTreeMap<String, String>,
    pub flags: Vec<String>,
    pub arguments: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Warning,
    Error,
    Failure,
    Limit,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Expected {
    pub kind: Kind,
    /// `None` is the program itself.
    pub file: Option<String>,
    pub line: usize,
    pub code: String,
}

/// As a case writes it.
impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = format!("{:?}", self.kind).to_lowercase();
        let file = self.file.as_ref().map_or(String::new(), |file| format!("{file}:"));
        write!(f, "{kind}: {} at {file}{}", self.code, self.line)
    }
}

impl Case {
    pub(crate) fn parse(name: String, dialect: &str, path: &Path, source: String) -> Case {
        let (dialect, path) = (dialect.to_owned(), path.to_owned());
        let mut case = Case { name, dialect, path, output: Some(String::new()), ..Case::default() };
        for line in source.split(['\n', '\r']) {
            let comment = line.strip_prefix("// ").or_else(|| line.strip_prefix("## "));
            if let Some((key, text)) = comment.and_then(|comment| comment.split_once(':'))
                && case.expect(key, text.strip_prefix(' ').unwrap_or(text)).is_none()
            {
                panic!("{}: malformed expectation: {line}", case.path.display());
            }
        }
        Case { source, ..case }
    }

    /// Takes in one expectation, unless it is malformed. Any other comment is passed over.
    fn expect(&mut self, key: &str, text: &str) -> Option<()> {
        let words = || text.split_whitespace().map(str::to_owned);
        match key {
            "input" => self.input.extend([text, "\n"]),
            "output" => self.output.as_mut()?.extend([text, "\n"]),
            "write" => self.output.as_mut()?.push_str(&serde_json::from_str::<String>(text).ok()?),
            "log" => self.logs.push(text.to_owned()),
            "warning" => self.expect_diagnostic(Kind::Warning, text)?,
            "error" => self.expect_diagnostic(Kind::Error, text)?,
            "failure" => self.expect_diagnostic(Kind::Failure, text)?,
            "limit" => self.expect_diagnostic(Kind::Limit, text)?,
            "flags" => self.flags.extend(words()),
            "args" => self.arguments.extend(words()),
            _ => {
                if let Some(name) = key.strip_prefix("file ").filter(|name| !name.contains(' ')) {
                    self.files.entry(name.to_owned()).or_default().extend([text, "\n"]);
                }
            }
        }
        Some(())
    }

    fn expect_diagnostic(&mut self, kind: Kind, text: &str) -> Option<()> {
        let (code, place) = text.trim().split_once(" at ")?;
        let (file, line) = match place.rsplit_once(':') {
            Some((file, line)) => (Some(file.to_owned()), line),
            None => (None, place),
        };
        self.diagnostics.insert(Expected {
            kind,
            file,
            line: line.parse().ok()?,
            code: code.into(),
        });
        Some(())
    }

    /// What the program's file is called when it runs.
    pub fn file_name(&self) -> String {
        format!("{}.{}", self.name.rsplit("::").next().unwrap_or_default(), self.dialect)
    }

    pub fn expects(&self, kind: Kind) -> bool {
        self.diagnostics.iter().any(|expected| expected.kind == kind)
    }

    pub fn exit_code(&self) -> i32 {
        let codes = [(Kind::Error, 3), (Kind::Failure, 1), (Kind::Limit, 4)];
        codes.into_iter().find(|&(kind, _)| self.expects(kind)).map_or(0, |(_, code)| code)
    }
}
