//! What every dialect makes of other languages' lines, and of a flood of bad ones.

use pseudo::{Diagnostic, Dialect, internal};

use crate::corpus::{for_each_dialect, rejection};

for_each_dialect!(foreign_operators_get_the_dialects_own);
for_each_dialect!(foreign_comments_get_the_dialects_own);

fn first_error(dialect: Dialect, text: &str) -> Option<Diagnostic> {
    rejection(dialect, text)?.errors().next().cloned()
}

/// What the fix puts in, if the text is rejected for being written as in another language.
fn replacement(dialect: Dialect, text: &str) -> Option<String> {
    let error = first_error(dialect, text).filter(|error| error.code() == "foreign-syntax")?;
    Some(internal::data(&error).fix.as_ref()?.edits.first()?.1.trim().to_owned())
}

fn foreign_operators_get_the_dialects_own(dialect: Dialect) {
    let lexicon = internal::frontend(dialect).lexicon;
    let own = &lexicon.spellings;
    for (marks, meant) in [
        (&["===", "=="][..], own.equal),
        (&["!==", "!=", "<>", "≠"], own.not_equal),
        (&["=<", "≤"], "<="),
        (&["&&"], own.and),
        (&["||"], own.or),
        (&["%"], own.remainder),
        (&["**", "^"], own.power),
    ] {
        for mark in marks.iter().filter(|mark| !lexicon.symbols.contains(mark)) {
            // A dialect that allows only ASCII says that instead.
            let text = format!("show(7 {mark} 2)");
            let code = first_error(dialect, &text).map(|error| error.code());
            if mark.is_ascii() || code != Some("invalid-character") {
                assert_eq!(replacement(dialect, &text).as_deref(), Some(meant), "{text}");
            }
        }
    }
}

fn foreign_comments_get_the_dialects_own(dialect: Dialect) {
    let comments = internal::frontend(dialect).lexicon.comments;
    for mark in ["#", "//", "--", "REM"] {
        if comments.iter().all(|own| own.open != mark) {
            let text = format!("{mark} it's the (first) of two");
            assert_eq!(replacement(dialect, &text).as_deref(), Some(comments[0].open), "{text}");
        }
    }
}

#[test]
fn trial_edits_run_out_but_every_bad_line_is_still_reported() {
    let line = format!("print({}1 2)\n", "abcdefghij + ".repeat(140));
    let rejected = rejection(Dialect::AVP, &line.repeat(90)).unwrap();
    let has_fix: Vec<bool> =
        rejected.errors().map(|error| internal::data(error).fix.is_some()).collect();
    assert_eq!((has_fix.len(), has_fix[0], has_fix[89]), (90, true, false));
}
