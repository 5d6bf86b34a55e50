//! A folder in which to run the command.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// The command runs in a folder one below the top, so that `..` is still the test's own.
pub(crate) struct Scratch(TempDir);

impl Scratch {
    pub(crate) fn with(files: &[(&str, &str)]) -> Scratch {
        let scratch = Scratch(tempfile::tempdir().unwrap());
        fs::create_dir(scratch.0.path().join("work")).unwrap();
        files.iter().for_each(|(name, text)| scratch.write(name, text));
        scratch
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("work").join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The command with these arguments, and a pipe for each stream.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pseudo"));
        command.args(arguments.split_whitespace()).current_dir(self.path(""));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command.env_remove("CLICOLOR_FORCE");
        command
    }

    pub(crate) fn pseudo(&self, arguments: &str) -> Ran {
        self.pseudo_with_input(arguments, "")
    }

    pub(crate) fn pseudo_with_input(&self, arguments: &str, input: impl AsRef<[u8]>) -> Ran {
        self.write("../input", input);
        let input = fs::File::open(self.path("../input")).unwrap();
        self.command(arguments).stdin(input).output().unwrap().into()
    }
}

#[derive(Debug)]
pub(crate) struct Ran {
    pub(crate) exit: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Ran {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { exit: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Ran {
    #[track_caller]
    pub(crate) fn exits(&self, code: i32) -> &Ran {
        assert_eq!(self.exit, Some(code), "{self:#?}");
        self
    }

    /// All of standard output.
    #[track_caller]
    pub(crate) fn prints(&self, text: &str) -> &Ran {
        assert!(self.stdout == text, "wanted:\n{text}\ngot:\n{}\n{}", self.stdout, self.stderr);
        self
    }

    /// Part of standard output.
    #[track_caller]
    pub(crate) fn shows(&self, text: &str) -> &Ran {
        assert!(self.stdout.contains(text), "no `{text}` in:\n{}\n{}", self.stdout, self.stderr);
        self
    }

    /// Part of standard error.
    #[track_caller]
    pub(crate) fn says(&self, text: &str) -> &Ran {
        assert!(self.stderr.contains(text), "no `{text}` in:\n{}", self.stderr);
        self
    }

    #[track_caller]
    pub(crate) fn is_quiet(&self) -> &Ran {
        assert!(self.stderr.is_empty(), "{}", self.stderr);
        self
    }

    pub(crate) fn json_lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}
