//! What `test` and `mark` share: files on disk, threads, a progress bar, and saving the results.

mod disk;
mod progress;
mod suite;

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{fs, thread};

use pseudo::internal::with_deep_stack;
use pseudo::internal::wording::count;
use pseudo::{Compiler, Diagnostic, Dialect, Limits, Outcome};
use pseudo_marking::{Class, Environment, Marker, Marks, Scheme};
use rayon::prelude::*;

pub(crate) use self::disk::Disk;
use self::progress::Progress;
pub(crate) use self::suite::Suite;
use crate::exit::{Error, Exit, Result};
use crate::folders::Folders;
use crate::options::{Checking, Running};
use crate::report;
use crate::source::Imports;
use crate::streams::interrupt;
use crate::system;

#[derive(clap::Args)]
pub(crate) struct Marking {
    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
    /// Write the sheets, a report and each student's feedback in this folder
    #[arg(long, value_name = "FOLDER")]
    pub(crate) out: Option<PathBuf>,
    /// How many runs to make at once [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    pub(crate) checking: Checking,
    #[command(flatten)]
    running: Running,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    #[default]
    Table,
    Csv,
    Json,
    Junit,
}

impl Marking {
    /// A fault in the flags is the teacher's, and must not be put down to each submission.
    pub(crate) fn prepare(&mut self) -> Result<()> {
        self.running.default_to_marking(&mut self.checking);
        self.checking.folders()?;
        self.checking.dialect.map(|dialect| self.checking.compiler(dialect)).transpose()?;
        interrupt::catch();
        Ok(())
    }

    pub(crate) fn limits(&self) -> Limits {
        self.running.limits(&self.checking)
    }

    pub(crate) fn machine<'a>(&'a self, suite: Option<&'a Suite>) -> Machine<'a> {
        Machine { marking: self, suite }
    }

    /// After Ctrl-C, those who were not marked in full are passed over.
    pub(crate) fn mark<'a>(
        &self,
        scheme: &'a Scheme,
        machine: &Machine<'_>,
        disk: &Disk,
        class: &Class,
    ) -> Result<Marks<'a>> {
        let submissions = &class.submissions;
        let jobs =
            self.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(jobs.min(submissions.len() * scheme.cases.len()).max(1))
            // One deep stack for each job is cheaper than one for each pass.
            .spawn_handler(|worker| {
                thread::Builder::new().spawn(|| with_deep_stack(|| worker.run())).map(drop)
            })
            .build()
            .map_err(|error| {
                Error::Usage(format!("cannot start {jobs} jobs: {error}. Try `--jobs 1`."))
            })?;
        let marker = Marker { scheme, limits: self.limits(), environment: machine };
        let progress = Mutex::new(Progress::new(submissions.len()));
        let mark = |submission| {
            let marked = (!interrupt::is_pending())
                .then(|| marker.mark(submission, |path| disk.files.read(path)));
            progress.lock().unwrap_or_else(PoisonError::into_inner).advance();
            marked.filter(|_| !interrupt::is_pending())
        };
        let marked = pool.install(|| submissions.par_iter().with_max_len(1).map(mark).collect());
        Ok(Marks::of(scheme, class, marked))
    }

    /// Saves and prints the marks. `table` and `csv` are the command's own forms of them.
    pub(crate) fn finish(
        &self,
        marks: &Marks<'_>,
        table: impl FnOnce() -> String,
        csv: impl FnOnce() -> String,
    ) -> Result {
        let was_stopped = interrupt::is_pending();
        let saved = self.out.as_ref().map(|folder| save(marks, folder)).transpose();
        let result = match self.format {
            Format::Table => table(),
            Format::Csv => csv(),
            Format::Json => marks.to_json(),
            Format::Junit => marks
                .to_junit(&jiff::ZonedDateTime::now().strftime("%Y-%m-%dT%H:%M:%S").to_string()),
        };
        // A script that reads only the start still relies on the exit code.
        let printed = io::stdout().write_all(result.as_bytes());
        printed.or_else(|error| {
            if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) }
        })?;
        saved?.inspect(|note| report::note(note));
        if was_stopped {
            report::error(&format!(
                "stopped after marking {}",
                count(marks.submissions.len(), "submission")
            ));
            return Ok(Exit::Limit);
        }
        Ok(if marks.all_passed() { Exit::Done } else { Exit::Failed })
    }
}

pub(crate) fn note_passed_over(marks: &Marks<'_>) {
    for (file, why) in &marks.passed_over {
        report::note(&format!("`{file}` was passed over: {why}"));
    }
}

/// Gives a note of where the files are. One that cannot be written does not keep back the rest.
fn save(marks: &Marks<'_>, folder: &Path) -> Result<String> {
    let write = |(name, bytes): (String, Vec<u8>)| {
        let path = folder.join(name);
        let written = fs::create_dir_all(path.parent().unwrap_or(folder))
            .and_then(|()| fs::write(&path, bytes));
        written
            .err()
            .map(|error| Error::Usage(format!("cannot write `{}`: {error}", path.display())))
    };
    let errors: Vec<Error> =
        marks.to_files().map_err(Error::Usage)?.into_iter().filter_map(write).collect();
    let note =
        format!("`{}` holds marks.xlsx, marks.csv, report.html and the feedback", folder.display());
    errors.into_iter().next().map_or(Ok(note), Err)
}

/// This computer, as marking sees it.
pub(crate) struct Machine<'a> {
    marking: &'a Marking,
    suite: Option<&'a Suite>,
}

impl Environment for Machine<'_> {
    fn compiler(&self, file: &str, dialect: Dialect) -> std::result::Result<Compiler, String> {
        let checking = &self.marking.checking;
        // Under a question, an answer may not import a classmate's from the working folder.
        let folders = if self.suite.is_some() {
            checking.folders()
        } else {
            Folders::new(&checking.allow_dir)
        };
        let compiler = folders.and_then(|folders| {
            Ok(checking.compiler(dialect)?.importer(Imports::new(file, Path::new(file), folders)))
        });
        compiler.map_err(|error| {
            if let Error::Usage(message) = error {
                message
            } else {
                "it cannot be checked".to_owned()
            }
        })
    }

    fn data_file(&self, case: &str, path: &str) -> Option<io::Result<Vec<u8>>> {
        let real = match self.suite {
            Some(suite) => suite.data_file(case, path),
            None => self
                .marking
                .checking
                .allow_dir
                .iter()
                .find_map(|folder| suite::file_in(folder, path)),
        };
        real.map(fs::read)
    }

    fn failure(&self, outcome: &Outcome) -> Option<Diagnostic> {
        report::failure_of(outcome)
    }

    fn seed(&self) -> u64 {
        self.marking.running.seed.unwrap_or_default()
    }

    fn today(&self) -> (i16, i8, i8) {
        system::today()
    }

    fn is_interrupted(&self) -> bool {
        interrupt::is_pending()
    }
}
