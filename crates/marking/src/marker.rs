//! Runs a student's answer on each case, and judges it.

use std::collections::HashSet;

use pseudo::internal::clipped;
use pseudo::internal::wording::list;
use pseudo::{Limits, Outcome};
use pseudo_source::Span;
use rayon::prelude::*;

use crate::answer::{Answer, Build};
use crate::environment::Environment;
use crate::handed_in::Submission;
use crate::judge::phrases::Said;
use crate::judge::values::Values;
use crate::judge::{Shortfall, files, output};
use crate::marks::{CaseResult, Marked, excerpt, listing};
use crate::provenance::{Depth, Transcript};
use crate::sandbox::{self, Ran};
use crate::scheme::{Case, Scheme, contents};
use crate::verdict::{Failure, Problem, Verdict};

/// Cases run in parallel, on the caller's pool of threads.
pub struct Marker<'a> {
    pub scheme: &'a Scheme,
    pub limits: Limits,
    pub environment: &'a dyn Environment,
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
        let marked = files.iter().take(MOST_FILES).map(|file| {
            self.mark_answer(
                student,
                Answer::of_file(self.scheme, self.environment, file, read(file)),
            )
        });
        // Passing a case shows that a file is meant for this question, but more passes do not make
        // it the one that counts. Of equals, the first is the newest.
        let fit =
            |marked: &Marked| marked.results.iter().map(|result| result.verdict.progress()).max();
        let best = marked.reduce(|best, next| if fit(&next) > fit(&best) { next } else { best });
        let mut marked = best.unwrap_or_else(|| self.unread(student, "", "Nothing was handed in"));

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

    /// A row that earns nothing, and says why.
    pub fn unread(&self, student: &str, file: &str, reason: &str) -> Marked {
        let failure = Failure::Unreadable(reason.to_owned());
        self.mark_answer(student, Answer::unread(self.scheme, file, &failure))
    }

    fn mark_answer(&self, student: &str, mut answer: Answer) -> Marked {
        const MOST_WARNINGS: usize = 10;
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
        let mut seen = HashSet::new();
        let first_of_each_kind = warnings.iter().filter(|warning| seen.insert(warning.message()));
        let warnings = first_of_each_kind.take(MOST_WARNINGS).map(Problem::of).collect();
        let listing = reading.as_ref().map(listing);
        Marked { student: student.to_owned(), file, listing, notes, warnings, results }
    }

    pub(crate) fn attempt(
        &self,
        answer: &Answer,
        case: &Case,
        needs_transcript: bool,
    ) -> Result<Attempt, Failure> {
        let build = answer.builds[case.setup].as_ref().map_err(Failure::clone)?;
        let ran = sandbox::run(&build.program, case, self.limits, self.environment);
        match (self.environment.failure(&ran.outcome), &ran.outcome) {
            (Some(failure), Outcome::Stopped(_)) => Err(Failure::Limit(failure)),
            (Some(failure), _) => Err(Failure::Failed(failure)),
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
    ///
    /// An open case's verdict must not depend on a hidden case, which a student's copy lacks. So a
    /// fault in an open case that only a hidden one brings to light counts against the hidden one.
    pub(crate) fn judge_all(
        &self,
        answer: &Answer,
        attempts: Vec<Result<Attempt, Failure>>,
    ) -> Vec<CaseResult> {
        let cases = &self.scheme.cases;
        let transcript = |at: usize| attempts[at].as_ref().ok()?.transcript.as_ref();
        let values: Vec<Option<Values<'_>>> = (0..cases.len())
            .map(|at| Some(Values::new(transcript(at)?, cases[at].expects.values.as_ref()?)))
            .collect();
        let own_bytes = answer.reading.as_ref().map_or(0, |reading| reading.code.len());
        let needed_by = |values: &Option<Values<'_>>| {
            let sites = values.as_ref().and_then(|values| values.judge(&HashSet::new()).ok());
            sites.into_iter().flatten().filter(|site| site.end as usize <= own_bytes).collect()
        };
        let needed: Vec<HashSet<Span>> = values.iter().map(needed_by).collect();
        let (hidden, open): (Vec<usize>, Vec<usize>) =
            (0..cases.len()).partition(|&at| cases[at].is_hidden);
        let open_sites: HashSet<Span> = open.iter().flat_map(|&at| &needed[at]).copied().collect();
        let all_sites: HashSet<Span> = needed.iter().flatten().copied().collect();
        let of_values = |at: usize, sites: &HashSet<Span>| values[at].as_ref()?.judge(sites).err();

        let result = |at: usize| {
            let sites = if cases[at].is_hidden { &all_sites } else { &open_sites };
            match &attempts[at] {
                Ok(attempt) => self.judge(answer, &cases[at], attempt, of_values(at, sites)),
                Err(failure) => CaseResult::of(failure.into()),
            }
        };
        let mut results: Vec<CaseResult> = (0..cases.len()).map(result).collect();

        let is_passed: Vec<bool> = results.iter().map(|result| result.verdict.is_pass()).collect();
        for own in hidden.into_iter().filter(|&at| is_passed[at]) {
            let sites = &open_sites | &needed[own];
            let in_values = open
                .iter()
                .filter(|_| sites.len() > open_sites.len())
                .filter_map(|&at| Some((at, of_values(at, &sites)?)));
            let in_words = cases[own].expects.contrary_in.iter().filter_map(|(at, contrary)| {
                Some((*at, Said::by(transcript(*at)?).judge(&[], &[], contrary)?))
            });
            let faults = in_values.chain(in_words).filter(|&(at, _)| is_passed[at]);
            results[own].verdict =
                Verdict::of(faults.map(|(at, fault)| fault.in_case(&cases[at].name)));
        }
        results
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
        result.verdict = Verdict::of(shortfalls);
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
