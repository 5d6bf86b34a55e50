//! The shape of one entry: whether it is whole, and whether it stands by itself.

use pseudo_frontend::lexicon::Lexicon;
use pseudo_frontend::scan::{Token, TokenKind, scan};
use pseudo_frontend::{Elaborated, NoImports, Options, Placed};
use pseudo_source::{Code, Diagnostic, Span};

use super::excerpt::blank;
use crate::Compiler;

/// What a front end makes of an entry with nothing before it. Its names may be unknown there, but
/// its shape is the same.
pub(super) fn alone(compiler: &Compiler, entry: &str) -> Elaborated {
    let options = Options { strict: false, edition: None, ..compiler.options };
    pseudo_frontend::elaborate(compiler.dialect.0, "", entry, options, &mut NoImports)
}

pub(super) fn is_complete(compiler: &Compiler, before: &str, entry: &str) -> bool {
    let mut elaborated = alone(compiler, entry);
    if elaborated.diagnostics.iter().any(|diagnostic| diagnostic.code == Code::StrayCloser) {
        // It may be an "else" for the entry before.
        elaborated = alone(compiler, &format!("{before}{entry}"));
    }
    let Elaborated { diagnostics, layout, .. } = elaborated;
    let errors = || diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
    if errors().any(|error| matches!(error.code, Code::UnclosedBlock | Code::UnclosedComment)) {
        return false;
    }
    if entry.lines().last().is_none_or(|line| line.trim().is_empty()) {
        return true;
    }
    let Some(&Placed { span: last_line, depth, .. }) = layout.last() else { return true };
    let awaits_body = |error: &Diagnostic| {
        error.code == Code::EmptyBlock && last_line.contains(error.primary.span)
    };
    // With every closer in place, only a block that goes by indentation can still be open.
    if depth > 0 || errors().any(awaits_body) {
        return false;
    }
    let Some(last_error) = errors().next_back() else { return true };
    !runs_on(compiler.dialect.0.lexicon, entry)
        && !next_line_may_complete(compiler, entry, last_error)
}

/// Whether all that is missing is a word at the end, which the dialect allows on the next line.
fn next_line_may_complete(compiler: &Compiler, entry: &str, error: &Diagnostic) -> bool {
    let Some([(at, word)]) = error.fix.as_ref().map(|fix| &fix.edits[..]) else { return false };
    let is_same = |other: &Diagnostic| other.is_error() && other.code == error.code;
    error.code == Code::SyntaxError
        && at.is_empty()
        && !alone(compiler, &format!("{}\n{word}", entry.trim_end()))
            .diagnostics
            .iter()
            .any(is_same)
}

/// The error in an entry that fits the text before it only by joining a block that has already run.
pub(super) fn joins_ended_block(
    compiler: &Compiler,
    text: &str,
    entry: Span,
    takes_arm: bool,
) -> Option<Diagnostic> {
    let (before, own) = text.split_at_checked(entry.start as usize)?;
    let diagnostics = alone(compiler, &(blank(before) + own)).diagnostics;
    let error = diagnostics.into_iter().find(|error| {
        error.code == Code::BadIndentation || (error.code == Code::StrayCloser && !takes_arm)
    })?;
    let message = "The block that this belongs to has already ended";
    let help = "Type the whole block again, with no blank line inside it.";
    Some(Diagnostic::error(error.code, error.primary.span, message).help(help))
}

/// Whether the text ends inside brackets, or after a comma.
fn runs_on(lexicon: &Lexicon, entry: &str) -> bool {
    let (mut open, mut last) = (Vec::new(), "");
    for token in scan(lexicon, entry, 0).filter(Token::is_code) {
        if matches!(token.kind, TokenKind::Text { closed: false, .. }) {
            return false;
        }
        last = token.text;
        open.extend(lexicon.closer_of(last));
        if lexicon.opener_of(last).is_some() && open.pop() != last.chars().next() {
            return false;
        }
    }
    !open.is_empty() || last == ","
}
