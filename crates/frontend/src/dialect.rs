//! What a dialect tells the rest of the system, and what it is told.

use pseudo_ir::{Conventions, Kind, Program, TranslationHints, Type};

use crate::Context;
use crate::draft::Drafting;
use crate::lexicon::Lexicon;

pub struct Frontend {
    /// As on the command line.
    pub name: &'static str,
    pub title: &'static str,
    pub extensions: &'static [&'static str],
    /// The editions that a program can be held to, if there are several.
    pub editions: &'static [&'static str],
    pub lexicon: &'static Lexicon,
    pub conventions: &'static Conventions,
    pub hints: &'static TranslationHints,
    /// The built-in functions, for help and completion.
    pub builtins: fn() -> Vec<Builtin>,
    /// A type, as the dialect writes it.
    pub type_name: fn(&Program, &Type) -> String,
    /// How to declare what a program only uses.
    pub drafting: &'static Drafting,
    /// Checks the main file, and builds the program.
    pub elaborate: fn(&mut Context<'_>),
}

#[derive(Clone, Copy, Debug)]
pub struct Builtin {
    pub name: &'static str,
    /// How a call is written, with named parameters. Before a dot stands a library's name, or
    /// `text`, `table` or `container` for a value.
    pub signature: &'static str,
    /// One sentence.
    pub summary: &'static str,
}

/// What a built-in is a member of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Qualifier {
    Library(&'static str),
    /// A value of any of these kinds.
    Value(&'static [Kind]),
}

impl Builtin {
    pub fn qualifier(&self) -> Option<Qualifier> {
        Some(match self.signature.split('(').next()?.split_once('.')?.0 {
            "text" => Qualifier::Value(&[Kind::Text]),
            "table" => Qualifier::Value(&[Kind::Map]),
            "container" => Qualifier::Value(&[Kind::Text, Kind::Map, Kind::Array]),
            library => Qualifier::Library(library),
        })
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Warnings become errors. No dialect need look at this.
    pub strict: bool,
    /// One of [`Frontend::editions`]. What it lacks gets a warning.
    pub edition: Option<&'static str>,
    /// The text is a session so far. An expression may stand as a statement of the main program,
    /// and is shown with `Intrinsic::Show` unless it is an assignment or a procedure's call.
    pub interactive: bool,
    /// No one will read the diagnostics, so no time is spent on explaining a bad line.
    pub terse: bool,
    /// The bytes that checking may take.
    pub most_memory: Option<usize>,
}

/// Finds the files that a program imports.
pub trait Importer {
    /// The file at `path`, taken from the file named `from`: a name that is the same by whatever
    /// path it is reached, and its text. An error says why not, as a clause.
    fn import(&mut self, from: &str, path: &str) -> Result<(String, String), String>;
}

pub struct NoImports;

impl Importer for NoImports {
    fn import(&mut self, _from: &str, _path: &str) -> Result<(String, String), String> {
        Err("files cannot be imported here".into())
    }
}
