//! What the command says on standard error.

use std::io::{self, IsTerminal, Write};

use anstream::adapter::strip_str;
use pseudo::internal::wording::count;
use pseudo::internal::{self, Code, printable};
use pseudo::{Diagnostic, Outcome, Program, Rejected, Style};

use crate::exit::{Error, Exit};
use crate::streams::Stream;

/// The most errors that a command shows, unless it is `check`.
const MOST_ERRORS: usize = 10;
const MOST_WARNINGS: usize = 3;

/// Colour codes are dropped unless standard error is a terminal that wants them.
pub(crate) fn text(text: &str) {
    // With standard error gone, there is nowhere left to complain.
    let _ = if is_plain() {
        Stream::new(io::stderr()).write_all(strip_str(text).to_string().as_bytes())
    } else {
        anstream::stderr().write_all(text.as_bytes())
    };
}

fn is_plain() -> bool {
    anstream::AutoStream::choice(&io::stderr()) == anstream::ColorChoice::Never
}

pub(crate) fn note(note: &str) {
    text(&format!("\x1b[1mnote:\x1b[0m {}\n", printable(note)));
}

pub(crate) fn error(message: &str) {
    text(&format!("\x1b[1;31merror:\x1b[0m {}\n", printable(message)));
}

pub(crate) fn diagnostic(diagnostic: &Diagnostic) {
    text(&diagnostic.render(if is_plain() { Style::Plain } else { Style::Ansi }));
}

/// Why a program cannot run. In the wrong dialect, errors past the first are only noise.
pub(crate) fn rejection(rejected: &Rejected) {
    let shown = if rejected.likely_dialect().is_some() { 1 } else { usize::MAX };
    rejected.diagnostics().iter().filter(|one| is_guess(one)).for_each(diagnostic);
    several(rejected.errors().take(shown));
    flag_to_try(rejected);
}

/// Suggests the flag that a rejected program may need, if there is one.
pub(crate) fn flag_to_try(rejected: &Rejected) {
    if let Some(dialect) = rejected.likely_dialect() {
        note(&format!("try `--dialect {dialect}`, or end the file's name with `.{dialect}`"));
    } else if rejected.errors().any(lacks_declaration) {
        note("if an exam question declares these, `pseudo given` drafts a file for `--given`");
    }
}

/// An unknown name with a fix is only misspelt.
fn lacks_declaration(error: &Diagnostic) -> bool {
    let error = internal::data(error);
    matches!(error.code, Code::UnknownName | Code::UnknownFunction | Code::UnknownType)
        && error.fix.is_none()
}

/// The first few of a rejected program's errors.
pub(crate) fn several<'a>(mut errors: impl Iterator<Item = &'a Diagnostic>) {
    errors.by_ref().take(MOST_ERRORS).for_each(diagnostic);
    point_to_check(errors.count(), "more error");
}

/// A few of a program's warnings, one of each kind. Lints matter most, so they come first.
pub(crate) fn some_warnings(warnings: &[Diagnostic]) {
    let mut shown = Vec::new();
    let (lints, others): (Vec<_>, Vec<_>) =
        warnings.iter().partition(|it| internal::data(it).code.is_lint());
    for warning in lints.into_iter().chain(others) {
        if is_guess(warning) || shown.len() < MOST_WARNINGS && !shown.contains(&warning.code()) {
            shown.push(warning.code());
            diagnostic(warning);
        }
    }
    point_to_check(warnings.len() - shown.len(), "more warning");
}

/// A guess at a file's encoding is always shown, since all the rest depends on it.
fn is_guess(diagnostic: &Diagnostic) -> bool {
    internal::data(diagnostic).code == Code::GuessedEncoding
}

/// Says why nothing will happen, if a program only defines routines.
pub(crate) fn uncalled_routines(program: &Program, has_calls: bool) {
    if let Some(call) = internal::example_call(program).filter(|_| !has_calls) {
        let quote = if call.contains('"') { '\'' } else { '"' };
        note(&format!(
            "this program only defines routines. To run one, add --call {quote}{call}{quote}"
        ));
    }
}

fn point_to_check(hidden: usize, what: &str) {
    if hidden > 0 {
        text(&format!("{}: `pseudo check` lists the rest.\n\n", count(hidden, what)));
    }
}

/// What went wrong in a run, with the flag that would have let it go further.
pub(crate) fn failure_of(outcome: &Outcome) -> Option<Diagnostic> {
    let mut diagnostic = outcome.diagnostic()?.clone();
    let advice = match internal::data(&diagnostic).code {
        Code::TimeLimit => "`--timeout SECONDS` sets this limit.",
        Code::StepLimit => "`--max-steps N` sets this limit.",
        Code::MemoryLimit => "`--max-memory MIB` sets this limit.",
        Code::DepthLimit => "`--max-depth N` sets this limit.",
        Code::OutputLimit => "`--max-output MIB` sets this limit.",
        Code::FileDenied => "`--allow-dir DIR` allows another folder.",
        _ => return Some(diagnostic),
    };
    internal::add_help(&mut diagnostic, advice);
    Some(diagnostic)
}

/// Reports how a run ended, if it ended badly.
pub(crate) fn ending(outcome: &Outcome, show: impl FnOnce(&Diagnostic)) -> Exit {
    if let Some(failure) = failure_of(outcome) {
        if internal::data(&failure).code == Code::Interrupted && io::stderr().is_terminal() {
            // The terminal has echoed `^C`.
            text("\n");
        }
        show(&failure);
    }
    match outcome {
        Outcome::Failed(_) => Exit::Failed,
        Outcome::Stopped(_) => Exit::Limit,
        _ => Exit::Done,
    }
}

/// Says why the command could not do its job.
pub(crate) fn giving_up(why: Error) -> Exit {
    match why {
        Error::Usage(message) => {
            error(&message);
            Exit::Usage
        }
        Error::Rejected(rejected) => {
            rejection(&rejected);
            Exit::Rejected
        }
        Error::Output(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Exit::Done,
        Error::Output(cause) if cause.kind() == io::ErrorKind::TimedOut => {
            error("the run was stopped while waiting for its output to be read");
            Exit::Limit
        }
        Error::Output(cause) => {
            error(&format!("cannot write the output: {cause}"));
            Exit::Failed
        }
    }
}
