//! Runs a student's answer on each case, and judges it.

use std::collections::HashSet;
use std::io;

use pseudo::internal::clipped;
use pseudo::internal::wording::list;
use pseudo::{Compiler, Diagnostic, Dialect, Limits, Outcome};
use pseudo_source::Span;
use rayon::prelude::*;

use crate::answer::{Answer, Build};
use crate::judge::phrases::Said;
use crate::judge::values::Values;
use crate::judge::{Shortfall, files, output};
use crate::marks::{CaseResult, excerpt};
use crate::provenance::{Depth, Transcript};
use crate::sandbox::{self, Ran};
use crate::scheme::contents;
use crate::{Case, Marked, Scheme, Verdict};

/// What marking needs from the world outside.
pub trait Environment: Sync {
    /// A compiler for one file, or why there is none.
    fn compiler(&self, _file: &str, dialect: Dialect) -> Result<Compiler, String> {
        Ok(Compiler::new(dialect))
    }

    /// A data file that a case may read, but does not itself hold.
    fn data_file(&self, _case: &Case, _path: &str) -> Option<io::Result<Vec<u8>>> {
        None
    }

    /// What went wrong in a run, with any advice to add.
    fn failure(&self, outcome: &Outcome) -> Option<Diagnostic> {
        outcome.diagnostic().cloned()
    }

    fn seed(&self) -> u64 {
        0
    }

    /// The year, month and day.
    fn today(&self) -> (i16, i8, i8) {
        (2000, 1, 1)
    }

    fn is_interrupted(&self) -> bool {
        false
    }
}

/// Cases run in parallel, on the caller's pool of threads.
pub struct Marker<'a> {
    pub scheme: &'a Scheme,
    pub limits: Limits,
    pub environment: &'a dyn Environment,
}

/// What one student handed in.
pub struct Submission {
    pub student: String,
    /// The files that may be the answer, the newest first.
    pub files: Vec<String>,
    pub earlier_versions: Vec<String>,
}

/// A run that finished.
pub(crate) struct Attempt {
    pub(crate) ran: Ran,
    pub(crate) transcript: Option<Transcript>,
}

impl Marker<'_> {
    /// `read` gives a file's bytes, or why it cannot.
    pub fn mark(
        &self,
        submission: &Submission,
        read: impl Fn(&str) -> Result<Vec<u8>, String>,
    ) -> Marked {
        /// A student who hands in a whole folder of work cannot hold up the class.
        const MOST_FILES: usize = 20;
        let Submission { student, files, earlier_versions } = submission;
        let marked = files
            .iter()
            .take(MOST_FILES)
            .map(|file| self.mark_answer(student, Answer::of_file(self, file, read(file))));
        // Passing a case shows that a file is meant for this question, but more passes do not make
        // it the one that counts. Of equals, the first is the newest.
        let fit =
            |marked: &Marked| marked.results.iter().map(|result| result.verdict.progress()).max();
        let best = marked.reduce(|best, next| if fit(&next) > fit(&best) { next } else { best });
        let nothing =
            || Answer::unread(self, "", &Verdict::Unreadable("Nothing was handed in".to_owned()));
        let mut marked = best.unwrap_or_else(|| self.mark_answer(student, nothing()));

        let others: Vec<&String> =
            files.iter().chain(earlier_versions).filter(|file| **file != marked.file).collect();
        if !others.is_empty() {
            let why =
                if files.len() > 1 { "fits the question best" } else { "is the latest version" };
            let shared = others
                .iter()
                .fold(marked.file.as_str(), |shared, other| common_folder(shared, other))
                .len();
            let others = others.iter().map(|other| format!("`{}`", &other[shared..]));
            marked.notes.insert(
                0,
                format!(
                    "`{}` {why}, so it was marked and not {}.",
                    &marked.file[shared..],
                    list(others, "or")
                ),
            );
        }
        marked
    }

    fn mark_answer(&self, student: &str, mut answer: Answer) -> Marked {
        let attempt = |case| self.attempt(&answer, case, case.expects.needs_transcript());
        let attempts = self.scheme.cases.par_iter().map(attempt).collect();
        let mut results = self.judge_all(&answer, attempts);
        for (case, result) in self.scheme.cases.iter().zip(&mut results) {
            // A file's name could give a hidden case away.
            std::mem::take(&mut result.notes)
                .into_iter()
                .filter(|_| !case.is_hidden)
                .for_each(|note| answer.note(note));
        }
        let Answer { file, reading, notes, warnings, .. } = answer;
        Marked { student: student.to_owned(), file, reading, notes, warnings, results }
    }

    pub(crate) fn attempt(
        &self,
        answer: &Answer,
        case: &Case,
        needs_transcript: bool,
    ) -> Result<Attempt, Verdict> {
        let build = answer.builds[case.setup].as_ref().map_err(Verdict::clone)?;
        let ran = sandbox::run(&build.program, case, self.limits, self.environment);
        match (self.environment.failure(&ran.outcome), &ran.outcome) {
            (Some(failure), Outcome::Stopped(_)) => Err(Verdict::Limit(failure)),
            (Some(failure), _) => Err(Verdict::Failed(failure)),
            (None, _) => Ok(Attempt {
                transcript: needs_transcript.then(|| self.transcript(build, case, &ran)).flatten(),
                ran,
            }),
        }
    }

    /// Runs the case again with tags, which take time, memory and output of their own.
    fn transcript(&self, build: &Build, case: &Case, plain: &Ran) -> Option<Transcript> {
        /// Far more than any answer to a question prints, and its pieces would take much memory.
        const MOST_OUTPUT: usize = 1 << 20;
        let mut limits = self.limits;
        limits.time = limits.time.map(|time| time * 2);
        limits.output = limits.output.map(|bytes| bytes.saturating_mul(4));
        [Depth::Stored, Depth::Printed]
            .into_iter()
            .filter(|_| plain.output.len() <= MOST_OUTPUT)
            .find_map(|depth| {
                let tagged = build.tagged(depth)?;
                let ran = sandbox::run(&tagged.program, case, limits, self.environment);
                let is_alike = matches!(ran.outcome, Outcome::Finished)
                    && ran.reads.len() == plain.reads.len();
                Transcript::new(tagged, &ran.output, &ran.reads)
                    .filter(|it| is_alike && it.agrees_with(&plain.output))
            })
    }

    /// A site that gives a result in one case gives results in all of them.
    pub(crate) fn judge_all(
        &self,
        answer: &Answer,
        attempts: Vec<Result<Attempt, Verdict>>,
    ) -> Vec<CaseResult> {
        let cases = || self.scheme.cases.iter().zip(&attempts);
        let values: Vec<Option<Values<'_>>> = cases()
            .map(|(case, attempt)| {
                Some(Values::new(
                    attempt.as_ref().ok()?.transcript.as_ref()?,
                    case.expects.values.as_ref()?,
                ))
            })
            .collect();
        let needed = values
            .iter()
            .flatten()
            .filter_map(|values| values.judge(&HashSet::new()).ok())
            .flatten();
        let own_bytes = answer.reading.as_ref().map_or(0, |reading| reading.code.len());
        let result_sites: HashSet<Span> =
            needed.filter(|site| site.end as usize <= own_bytes).collect();
        let result = |((case, attempt), values): (
            (&Case, &Result<Attempt, Verdict>),
            &Option<Values<'_>>,
        )| match attempt {
            Ok(attempt) => self.judge(
                answer,
                case,
                attempt,
                values.as_ref().and_then(|values| values.judge(&result_sites).err()),
            ),
            Err(verdict) => CaseResult::of(verdict.clone()),
        };
        cases().zip(&values).map(result).collect()
    }

    fn judge(
        &self,
        answer: &Answer,
        case: &Case,
        attempt: &Attempt,
        of_values: Option<Shortfall>,
    ) -> CaseResult {
        let (Attempt { ran, transcript }, expects) = (attempt, &case.expects);
        let mut result = CaseResult { time: ran.time, ..CaseResult::of(Verdict::Pass) };
        result.actual.push(("Output".to_owned(), excerpt(&ran.output)));
        let mut shortfalls = Vec::from_iter(of_values);
        match transcript {
            Some(transcript) if expects.has_phrases() => {
                shortfalls.extend(Said::by(transcript).judge(
                    &expects.says,
                    &expects.never_says,
                    &expects.contrary,
                ));
            }
            None if expects.needs_transcript() => shortfalls.push(Shortfall::Doubtful(
                "Its values could not be told from its wording".to_owned(),
            )),
            _ => {}
        }
        if let Some(expected) = &expects.output {
            shortfalls.extend(self.judge_output(answer, case, expected, ran, &mut result.notes));
        }
        if let Some(writes) = &expects.writes {
            shortfalls.extend(files::judge(writes, ran));
            result.notes.extend(files::notes(case, writes, ran));
            let left = writes.keys().filter_map(|name| {
                Some((name.clone(), excerpt(&contents(files::left_in(ran, name)?))))
            });
            result.actual.extend(left);
        }
        result.verdict =
            match shortfalls.into_iter().min_by_key(|it| matches!(it, Shortfall::Doubtful(_))) {
                Some(Shortfall::Wrong(difference)) => Verdict::Wrong(difference),
                Some(Shortfall::Doubtful(reason)) => Verdict::Review(reason),
                None => Verdict::Pass,
            };
        result
    }

    fn judge_output(
        &self,
        answer: &Answer,
        case: &Case,
        expected: &str,
        ran: &Ran,
        notes: &mut Vec<String>,
    ) -> Option<Shortfall> {
        let compare =
            |actual: &str| output::difference("the output", expected, actual).map(Shortfall::Wrong);
        let whole = compare(&ran.output)?;
        if !self.scheme.ignores_prompts {
            return Some(whole);
        }
        let mut kept = output::without_prompts(expected, &ran.output, &ran.reads, &HashSet::new());
        let build = answer.builds[case.setup].as_ref().ok().filter(|_| !kept.doubtful.is_empty());
        if let Some(transcript) = build.and_then(|build| self.transcript(build, case, ran)) {
            let after_results = output::reads_after_results(&transcript, &kept.doubtful);
            kept = output::without_prompts(expected, &ran.output, &ran.reads, &after_results);
        }
        let shortfall = compare(&kept.text);
        if let (None, Some((_, line))) = (&shortfall, kept.doubtful.first()) {
            notes.push(format!(
                "`{}` asks nothing, but was passed over as a prompt.",
                clipped(line, 60)
            ));
        }
        shortfall
    }
}

/// The folders that two paths both start with, up to and including a `/`.
fn common_folder<'a>(one: &'a str, other: &str) -> &'a str {
    let ends = one.match_indices('/').map(|(at, _)| &one[..=at]);
    ends.rev().find(|folder| other.starts_with(folder)).unwrap_or_default()
}
