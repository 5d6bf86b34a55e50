//! One file's code, compiled for each of a scheme's setups.

use std::sync::OnceLock;

use pseudo::internal::wording::list;
use pseudo::internal::{self, compile_decoded, elaborate, frontend, with_harness};
use pseudo::{Diagnostic, Dialect, Program};

use crate::environment::Environment;
use crate::provenance::{Depth, Tagged};
use crate::reading::{Prose, Reading, Unread};
use crate::scheme::{Scheme, Setup};
use crate::verdict::Failure;

pub(crate) struct Answer {
    pub(crate) file: String,
    pub(crate) reading: Option<Reading>,
    /// One for each setup.
    pub(crate) builds: Vec<Result<Build, Failure>>,
    pub(crate) notes: Vec<String>,
    /// Those about its own lines.
    pub(crate) warnings: Vec<Diagnostic>,
}

pub(crate) struct Build {
    pub(crate) program: Program,
    tagged: [OnceLock<Option<Tagged>>; 2],
}

impl Build {
    pub(crate) fn tagged(&self, depth: Depth) -> Option<&Tagged> {
        self.tagged[depth as usize].get_or_init(|| Tagged::new(&self.program, depth)).as_ref()
    }
}

impl Answer {
    /// `bytes` are the file's, or why they cannot be had.
    pub(crate) fn of_file(
        scheme: &Scheme,
        environment: &dyn Environment,
        file: &str,
        bytes: Result<Vec<u8>, String>,
    ) -> Answer {
        let reading = bytes.map_err(Failure::Unreadable).and_then(|bytes| {
            Reading::of(file, &bytes, scheme.dialect, Prose::Anywhere).map_err(
                |unread| match unread {
                    Unread::Rejected(rejected) => Failure::rejected(&rejected),
                    Unread::UnknownDialect => Failure::Unreadable(Unread::advice(file)),
                },
            )
        });
        match reading {
            Ok(reading) => Answer::of_reading(scheme, environment, file, reading),
            Err(failure) => Answer::unread(scheme, file, &failure),
        }
    }

    pub(crate) fn of_text(
        scheme: &Scheme,
        environment: &dyn Environment,
        file: &str,
        code: &str,
        dialect: Dialect,
    ) -> Answer {
        Answer::of_reading(
            scheme,
            environment,
            file,
            Reading {
                code: code.to_owned(),
                dialect,
                guess: None,
                format: None,
                prose: Vec::new(),
            },
        )
    }

    pub(crate) fn unread(scheme: &Scheme, file: &str, failure: &Failure) -> Answer {
        let builds = scheme.setups.iter().map(|_| Err(failure.clone())).collect();
        Answer {
            file: file.to_owned(),
            reading: None,
            builds,
            notes: Vec::new(),
            warnings: Vec::new(),
        }
    }

    fn of_reading(
        scheme: &Scheme,
        environment: &dyn Environment,
        file: &str,
        reading: Reading,
    ) -> Answer {
        let guess =
            reading.guess.map(|guess| format!("It is not in UTF-8, and was read as {guess}."));
        let notes = reading.note().into_iter().chain(guess).collect();
        let mut answer = Answer {
            file: file.to_owned(),
            reading: None,
            builds: Vec::new(),
            notes,
            warnings: Vec::new(),
        };
        answer.builds =
            scheme.setups.iter().map(|setup| answer.build(environment, &reading, setup)).collect();
        Answer { reading: Some(reading), ..answer }
    }

    fn build(
        &mut self,
        environment: &dyn Environment,
        reading: &Reading,
        setup: &Setup,
    ) -> Result<Build, Failure> {
        let Reading { code, dialect, guess, .. } = reading;
        let mut compiler =
            environment.compiler(&self.file, *dialect).map_err(Failure::Unreadable)?;
        let (harness, notes) =
            setup.names.fit(&setup.harness, frontend(*dialect).lexicon, code, || {
                elaborate(&mut compiler, &self.file, code)
            });
        notes.into_iter().for_each(|note| self.note(note));
        let compiled =
            compile_decoded(&mut with_harness(compiler, harness), &self.file, code, *guess);
        let program = compiled.map_err(|rejected| Failure::rejected(&rejected))?;

        let sources = internal::ir(&program).1;
        let test_data = internal::test_data(&program);
        if let (Some(first), Some(last)) = (test_data.first(), test_data.last()) {
            let mut names: Vec<String> =
                test_data.iter().map(|it| format!("`{}`", it.text)).collect();
            names.sort();
            names.dedup();
            let (first, last) = (sources.line(first.span), sources.line(last.span.after()));
            let lines = if first == last {
                format!("line {first}")
            } else {
                format!("lines {first} to {last}")
            };
            self.note(format!(
                "Its own test data for {}, on {lines}, was left out.",
                list(names, "and")
            ));
        }
        if self.warnings.is_empty() {
            let is_own = |warning: &&Diagnostic| {
                sources.main().span().contains(internal::data(warning).primary.span)
            };
            self.warnings = program.warnings().iter().filter(is_own).cloned().collect();
            // A mistake in logic must not be crowded out by spelling.
            self.warnings.sort_by_key(|warning| !internal::data(warning).code.is_lint());
        }
        Ok(Build { program, tagged: Default::default() })
    }

    pub(crate) fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}
