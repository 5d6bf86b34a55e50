//! The flags that several commands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use pseudo::internal::Engine;
use pseudo::{Compiler, Dialect, Limits};

use crate::exit::{Error, Result};
use crate::folders::Folders;

// How a program is read and checked.
#[derive(clap::Args)]
#[command(next_help_heading = "Checking")]
pub(crate) struct Checking {
    /// The dialect, where the file does not show it
    #[arg(short, long, ignore_case = true, value_parser = dialect_parser())]
    pub(crate) dialect: Option<Dialect>,
    /// Turn warnings into errors
    #[arg(long)]
    strict: bool,
    /// Warn of whatever one syllabus lacks (`pseudo dialects` lists them)
    #[arg(long)]
    pub(crate) syllabus: Option<String>,
    /// Let the program use files in this folder too (may be repeated)
    #[arg(long, value_name = "DIR")]
    pub(crate) allow_dir: Vec<PathBuf>,
    /// The most memory for a run, and for checking if over 512 [default: 1024; 256 when marking]
    #[arg(long, value_name = "MIB", value_parser = mebibytes)]
    max_memory: Option<u64>,
}

impl Checking {
    pub(crate) fn new(
        dialect: Option<Dialect>,
        syllabus: Option<String>,
        strict: bool,
    ) -> Checking {
        Checking { dialect, strict, syllabus, allow_dir: Vec::new(), max_memory: None }
    }

    /// A compiler that allows no imports.
    pub(crate) fn compiler(&self, dialect: Dialect) -> Result<Compiler> {
        pseudo_marking::compiler(dialect, self.strict, self.syllabus.as_deref(), self.memory())
            .map_err(Error::Usage)
    }

    fn memory(&self) -> usize {
        let given = self.max_memory.map(|bytes| usize::try_from(bytes).unwrap_or(usize::MAX));
        given.unwrap_or(Limits::default().memory)
    }

    /// The working folder, and those that the flags add.
    pub(crate) fn folders(&self) -> Result<Folders> {
        Ok(Folders::new(&self.allow_dir)?.and(".".into()))
    }
}

pub(crate) fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::all().map(|dialect| PossibleValue::new(dialect.name())))
        .try_map(|name| Dialect::from_name(&name).ok_or("there is no such dialect"))
}

// How a program runs.
#[derive(clap::Args)]
#[command(next_help_heading = "Running")]
pub(crate) struct Running {
    /// Give the same random numbers on every run
    #[arg(long, value_name = "N")]
    pub(crate) seed: Option<u64>,
    /// Stop after this long [default: none; 5 when marking]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) timeout: Option<Duration>,
    /// Stop after this many loop passes and calls
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// The most calls in progress [default: 200000]
    #[arg(long, value_name = "N")]
    max_depth: Option<usize>,
    /// The most output, files included [default: none; 8 when marking]
    #[arg(long, value_name = "MIB", value_parser = mebibytes)]
    max_output: Option<u64>,
    /// What runs the program. The results are the same with each
    #[arg(long, default_value = "auto", value_parser = engine_parser())]
    engine: Engine,
}

impl Running {
    /// Makes the limits those for unread programs, wherever no flag says otherwise.
    pub(crate) fn default_to_marking(&mut self, checking: &mut Checking) {
        let usual = pseudo_marking::usual_limits();
        self.timeout = self.timeout.or(usual.time);
        self.max_output = self.max_output.or(usual.output);
        checking.max_memory.get_or_insert(usual.memory as u64);
    }

    pub(crate) fn limits(&self, checking: &Checking) -> Limits {
        let mut limits = Limits::default();
        limits.time = self.timeout;
        limits.steps = self.max_steps;
        limits.memory = checking.memory();
        limits.depth = self.max_depth.unwrap_or(limits.depth);
        limits.output = self.max_output;
        limits.engine = self.engine;
        limits
    }
}

fn engine_parser() -> impl TypedValueParser<Value = Engine> {
    let engines = [
        PossibleValue::new("auto").help("Compile to machine code what is hot"),
        PossibleValue::new("vm").help("Never compile to machine code"),
        PossibleValue::new("native").help("Compile all that can be, at once (for tests)"),
    ];
    PossibleValuesParser::new(engines).map(|name| match &*name {
        "vm" => Engine::Vm,
        "native" => Engine::Native,
        _ => Engine::Auto,
    })
}

fn positive(text: &str) -> std::result::Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| *number > 0.0 && number.is_finite());
    number.ok_or("it must be a number above zero")
}

fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    const A_CENTURY: f64 = 3.2e9;
    Ok(Duration::from_secs_f64(positive(text)?.min(A_CENTURY)))
}

fn mebibytes(text: &str) -> std::result::Result<u64, &'static str> {
    Ok((positive(text)? * f64::from(1 << 20)) as u64)
}

/// The form of diagnostics.
#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum DiagnosticFormat {
    #[default]
    Text,
    Json,
}
