//! Marks a class's programs against a suite of cases, in parallel.

mod compare;
mod formats;
mod marks;
mod progress;
mod sandbox;
mod submissions;
mod suite;

use std::sync::{Arc, Mutex, OnceLock, mpsc};
use std::thread;

use pseudo::internal::with_deep_stack;
use pseudo::{Limits, Outcome, Program};

use self::marks::{Marked, Marks, Verdict};
use self::progress::Progress;
use self::sandbox::Sandbox;
use self::submissions::Submission;
pub(crate) use self::submissions::find_submissions;
use self::suite::Case;
pub(crate) use self::suite::Suite;
use crate::exit::{Error, Result};
use crate::options::Checking;
use crate::{report, source};

pub(crate) struct Marker<'a> {
    pub(crate) suite: &'a Suite,
    pub(crate) checking: &'a Checking,
    pub(crate) limits: Limits,
    pub(crate) seed: u64,
    pub(crate) ignores_prompts: bool,
}

/// A submission is compiled for its first case, and freed after its last.
type Compiled = OnceLock<std::result::Result<Program, Verdict>>;

impl Marker<'_> {
    pub(crate) fn mark_all(&self, submissions: &[Submission], jobs: usize) -> Result<Marks> {
        let cases = &self.suite.cases;
        let total = submissions.len() * cases.len();
        let runs = submissions.iter().flat_map(|submission| {
            let compiled = Arc::new(Compiled::new());
            cases.iter().map(move |case| (submission, Arc::clone(&compiled), case))
        });
        let runs = Mutex::new(runs.enumerate());
        let next_run = || runs.lock().ok()?.next();

        let (sender, receiver) = mpsc::channel();
        let mut verdicts = thread::scope(|scope| {
            for _ in 0..jobs.min(total) {
                let sender = sender.clone();
                let work = move || {
                    while let Some((number, (submission, compiled, case))) = next_run() {
                        let verdict = match compiled.get_or_init(|| self.compile(submission)) {
                            Ok(program) => self.judge(program, case),
                            Err(verdict) => verdict.clone(),
                        };
                        let _ = sender.send((number, verdict));
                    }
                };
                // One deep stack for each job is cheaper than one for each pass.
                let work = move || with_deep_stack(work);
                thread::Builder::new().spawn_scoped(scope, work).map_err(|error| {
                    Error::Usage(format!("cannot start {jobs} jobs: {error}. Try `--jobs 1`."))
                })?;
            }
            drop(sender);
            let mut progress = Progress::new(total);
            Ok::<Vec<_>, Error>(receiver.iter().inspect(|_| progress.advance()).collect())
        })?;

        verdicts.sort_by_key(|&(number, _)| number);
        let mut verdicts = verdicts.into_iter().map(|(_, verdict)| verdict);
        let marked = submissions.iter().map(|submission| Marked {
            name: submission.name.clone(),
            verdicts: verdicts.by_ref().take(cases.len()).collect(),
        });
        let submissions = marked.collect();
        Ok(Marks { cases: cases.iter().map(|case| case.name.clone()).collect(), submissions })
    }

    fn compile(&self, submission: &Submission) -> std::result::Result<Program, Verdict> {
        if !submission.is_file {
            return Err(Verdict::Unreadable("it is not an ordinary file".to_owned()));
        }
        source::compile(&submission.path, self.checking, |_| Ok(Default::default())).map_err(
            |error| match error {
                Error::Rejected(rejected) => Verdict::rejected(&rejected),
                Error::Usage(message) => Verdict::Unreadable(message),
                Error::Output(error) => Verdict::Unreadable(error.to_string()),
            },
        )
    }

    fn judge(&self, program: &Program, case: &Case) -> Verdict {
        let mut sandbox = Sandbox::new(self.suite, case, self.seed);
        let outcome = program.run(&mut sandbox, self.limits);
        match (report::failure_of(&outcome), outcome) {
            (Some(failure), Outcome::Stopped(_)) => Verdict::Limit(failure),
            (Some(failure), _) => Verdict::Failed(failure),
            (None, _) => {
                let reads = if self.ignores_prompts { sandbox.reads() } else { &[] };
                compare::difference(&case.expected, sandbox.output(), reads)
                    .map_or(Verdict::Pass, Verdict::Wrong)
            }
        }
    }
}
