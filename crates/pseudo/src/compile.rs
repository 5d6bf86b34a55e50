//! From text or bytes to a checked program.

use std::error::Error;
use std::sync::Arc;
use std::{fmt, io};

use pseudo_frontend::harness::Harness;
use pseudo_frontend::{Elaborated, NoImports, Options, with_deep_stack};
use pseudo_source::wording::list;
use pseudo_source::{Decoded, Guess, MAX_SOURCE_BYTES, decode};

use crate::encoding::{source_text, warn_of_guess};
use crate::lints::add_lints;
use crate::{Diagnostic, Dialect, Limits, Program, Severity};

/// Checks programs of one dialect.
///
/// ```
/// use pseudo::{Compiler, Dialect};
///
/// let informal = "Total = 3\nOUTPUT Total";
/// let program = Compiler::new(Dialect::CIE).compile("total.cie", informal)?;
/// assert!(!program.warnings().is_empty());
///
/// let mut examiner = Compiler::new(Dialect::CIE).strict(true).syllabus("9618")?;
/// assert!(examiner.compile("total.cie", informal).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Compiler {
    pub(crate) dialect: Dialect,
    pub(crate) options: Options,
    pub(crate) harness: Harness,
    importer: Option<Box<dyn Importer>>,
}

impl Compiler {
    /// The most bytes of source in one program, imports included. Whoever reads a file for
    /// [`compile_bytes`](Compiler::compile_bytes) or an [`Import`] can stop one byte past this.
    pub const MAX_SOURCE_BYTES: usize = MAX_SOURCE_BYTES;

    /// A compiler that allows warnings, and no imports.
    pub fn new(dialect: Dialect) -> Compiler {
        let options = Options { most_memory: Some(Limits::default().memory), ..Options::default() };
        Compiler { dialect, options, harness: Harness::default(), importer: None }
    }

    #[doc(hidden)]
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// Turns warnings into errors, except lints and that of a guessed encoding.
    pub fn strict(mut self, strict: bool) -> Compiler {
        self.options.strict = strict;
        self
    }

    /// Warns of whatever one of the dialect's [syllabuses](Dialect::syllabuses) lacks.
    pub fn syllabus(mut self, syllabus: &str) -> Result<Compiler, UnknownSyllabus> {
        let known = self.dialect.syllabuses().iter().find(|known| **known == syllabus);
        self.options.edition = Some(known.ok_or(UnknownSyllabus(self.dialect))?);
        Ok(self)
    }

    /// Rejects a program at once if checking it may take more bytes than this, judging by its
    /// length. The default is that of [`Limits::memory`].
    ///
    /// ```
    /// use pseudo::{Compiler, Dialect};
    ///
    /// let mut thrifty = Compiler::new(Dialect::CIE).max_memory(1 << 20);
    /// assert!(thrifty.compile("short", &"OUTPUT 1\n".repeat(100)).is_ok());
    /// assert!(thrifty.compile("long", &"OUTPUT 1\n".repeat(10_000)).is_err());
    /// ```
    pub fn max_memory(mut self, bytes: usize) -> Compiler {
        self.options.most_memory = Some(bytes);
        self
    }

    /// Lets programs import the files that `importer` finds.
    pub fn importer(mut self, importer: impl Importer + 'static) -> Compiler {
        self.importer = Some(Box::new(importer));
        self
    }

    /// Checks a program. Diagnostics and the importer know its file as `name`.
    pub fn compile(&mut self, name: &str, text: &str) -> Result<Program, Rejected> {
        self.compile_decoded(name, text, None)
    }

    /// Checks a program as an editor saved it: in UTF-8, in UTF-16, or in an older code page,
    /// which is guessed with a warning.
    ///
    /// ```
    /// use pseudo::{Compiler, Dialect};
    ///
    /// let rejected = Compiler::new(Dialect::AVP).compile_bytes("essay", b"%PDF-1.7").unwrap_err();
    /// assert_eq!(rejected.diagnostics()[0].code(), "not-text");
    /// ```
    pub fn compile_bytes(&mut self, name: &str, bytes: &[u8]) -> Result<Program, Rejected> {
        let Decoded { text, guess } = source_text(name, bytes)?;
        self.compile_decoded(name, &text, guess)
    }

    pub(crate) fn compile_decoded(
        &mut self,
        name: &str,
        text: &str,
        guess: Option<Guess>,
    ) -> Result<Program, Rejected> {
        let mut elaborated = self.elaborate(name, text);
        add_lints(self, &mut elaborated);
        if let Some(guess) = guess {
            warn_of_guess(&mut elaborated, name, guess);
        }
        with_deep_stack(|| accept(self.dialect, elaborated))
            .map_err(|rejected| rejected.read_as(self.dialect, text))
    }

    pub(crate) fn elaborate(&mut self, name: &str, text: &str) -> Elaborated {
        let elaborate = |importer: &mut dyn pseudo_frontend::Importer| {
            pseudo_frontend::elaborate_in(
                &self.harness,
                self.dialect.0,
                name,
                text,
                self.options,
                importer,
            )
        };
        let Some(importer) = &mut self.importer else { return elaborate(&mut NoImports) };
        let mut imports = Decoding { importer: &mut **importer, guesses: Vec::new() };
        let mut elaborated = elaborate(&mut imports);
        for (name, guess) in imports.guesses {
            warn_of_guess(&mut elaborated, &name, guess);
        }
        elaborated
    }
}

impl fmt::Debug for Compiler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compiler").field("dialect", &self.dialect).finish_non_exhaustive()
    }
}

/// The program that was elaborated, unless it has errors.
pub(crate) fn accept(dialect: Dialect, elaborated: Elaborated) -> Result<Program, Rejected> {
    let sources = Arc::new(elaborated.sources);
    let is_rejected = elaborated.diagnostics.iter().any(|diagnostic| diagnostic.is_error());
    let diagnostics =
        elaborated.diagnostics.into_iter().map(|inner| Diagnostic::new(inner, &sources)).collect();
    if is_rejected {
        return Err(Rejected::new(diagnostics));
    }
    if cfg!(debug_assertions)
        && let Err(invalid) = with_deep_stack(|| pseudo_ir::validate(&elaborated.program))
    {
        let (line, text) = (sources.line(invalid.span), sources.text(invalid.span));
        panic!("line {line}, `{text}`: {invalid}");
    }
    Ok(Program::new(dialect, elaborated.program, sources, diagnostics, elaborated.harness))
}

/// Why a program cannot run, or be translated.
#[derive(Clone, Debug)]
pub struct Rejected {
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) likely_dialect: Option<Dialect>,
}

impl Rejected {
    pub(crate) fn new(diagnostics: Vec<Diagnostic>) -> Rejected {
        Rejected { diagnostics, likely_dialect: None }
    }

    /// The dialect that the program seems to be in, if it was checked as another.
    #[doc(hidden)]
    pub fn likely_dialect(&self) -> Option<Dialect> {
        self.likely_dialect
    }

    /// The errors and warnings, in source order. At least one is an error.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The errors alone.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity() == Severity::Error)
    }
}

/// The first error, on one line.
impl fmt::Display for Rejected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.errors().take(1).try_for_each(|first| first.fmt(f))
    }
}

impl Error for Rejected {}

/// A dialect was asked for a syllabus that it does not have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownSyllabus(Dialect);

impl fmt::Display for UnknownSyllabus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.syllabuses() {
            [] => write!(f, "the {} dialect has no syllabuses", self.0),
            known => write!(f, "the syllabus must be {}", list(known, "or")),
        }
    }
}

impl Error for UnknownSyllabus {}

/// Finds the files that programs import.
pub trait Importer {
    /// The file that `path` means in the file named `from`.
    fn import(&mut self, from: &str, path: &str) -> io::Result<Import>;
}

/// A file that an [`Importer`] found.
#[derive(Clone, Debug)]
pub struct Import {
    name: String,
    bytes: Vec<u8>,
}

impl Import {
    /// A file must have the same `name` by whatever path it is reached, the main file too.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Import {
        Import { name: name.into(), bytes: bytes.into() }
    }
}

/// Gives the front ends text, or a reason in plain words.
struct Decoding<'a> {
    importer: &'a mut dyn Importer,
    /// Each file whose encoding was guessed.
    guesses: Vec<(String, Guess)>,
}

impl pseudo_frontend::Importer for Decoding<'_> {
    fn import(&mut self, from: &str, path: &str) -> Result<(String, String), String> {
        let Import { name, bytes } =
            self.importer.import(from, path).map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => "there is no such file".to_owned(),
                _ => error.to_string(),
            })?;
        match decode(&bytes) {
            Ok(Decoded { text, guess }) if bytes.len() <= MAX_SOURCE_BYTES => {
                self.guesses.extend(guess.map(|guess| (name.clone(), guess)));
                Ok((name, text))
            }
            Ok(_) => Err(format!("it is larger than the limit of {} MiB", MAX_SOURCE_BYTES >> 20)),
            Err(binary) => Err(format!("it is {binary}")),
        }
    }
}
