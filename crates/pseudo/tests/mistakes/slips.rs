//! One slip at a time in sound programs: where the errors point, and what they say.

use std::collections::BTreeSet;
use std::fs;

use pseudo::{Compiler, Diagnostic, Dialect, Style, internal};
use pseudo_frontend::Placed;
use pseudo_frontend::blocks::Role;
use pseudo_source::Sources;

use crate::corpus::{Rate, Sample, Slipped, for_each_dialect, rejection, samples};
use crate::fixes::with_fix;

for_each_dialect!(a_slip_is_found_and_explained);

fn a_slip_is_found_and_explained(dialect: Dialect) {
    let [mut located, mut alone, mut mended, mut at_home] =
        std::array::from_fn(|_| Rate::default());
    let rules = rule_names(dialect);
    for sample in samples(dialect) {
        for Slipped { slip, text, line } in sample.slips() {
            let Some(rejected) = rejection(dialect, &text) else { continue };
            let errors: Vec<&Diagnostic> = rejected.errors().collect();
            let describe = || {
                let shown: String = errors.iter().map(|error| error.render(Style::Plain)).collect();
                let was = sample.text.lines().nth(line - 1).unwrap_or_default().trim();
                format!("{slip:?} at {}:{line}: {was}\n{shown}", sample.name)
            };
            let sources = Sources::new("", &text);
            let marks = |line| {
                internal::data(errors[0]).labels().any(|label| sources.line(label.span) == line)
            };
            located.record(marks(line) || opener_of(&sample, line).is_some_and(marks), describe);
            alone.record(errors.len() == 1, describe);
            at_home.record(rejected.likely_dialect().is_none(), describe);
            if internal::data(errors[0]).fix.is_some() {
                mended.record(is_cleared_by_its_fix(dialect, &text, errors[0]), describe);
            }
            let mut words = errors.iter().flat_map(|error| words_of(error));
            let rule = words.find(|word| rules.contains(word) && !text.contains(word));
            assert_eq!(rule, None, "{}", describe());
        }
    }
    located.is_at_least(95, &format!("{dialect}: located"));
    alone.is_at_least(93, &format!("{dialect}: one error"));
    mended.is_at_least(100, &format!("{dialect}: cleared by the fix"));
    at_home.is_at_least(97, &format!("{dialect}: no other dialect blamed"));
}

/// The line that opens the block which a line continues or closes or, failing that, lies in.
fn opener_of(sample: &Sample, line: usize) -> Option<usize> {
    let elaborated = internal::elaborate(&mut Compiler::new(sample.dialect), "", &sample.text);
    let line_of = |placed: &Placed| elaborated.sources.line(placed.span);
    let mut upwards = elaborated.layout.iter().rev().skip_while(|placed| line_of(placed) > line);
    let own = upwards.next()?;
    let depth = match own.role {
        Role::Continues(_) | Role::Closes(_) => own.depth,
        _ => own.depth.checked_sub(1)?,
    };
    upwards.find(|above| above.depth <= depth && matches!(above.role, Role::Opens(_))).map(line_of)
}

/// Whether the fix leaves no error of the same kind on that line.
fn is_cleared_by_its_fix(dialect: Dialect, text: &str, error: &Diagnostic) -> bool {
    let mended = with_fix(&Sources::new("", text).main().text, internal::data(error));
    let place = |error: &Diagnostic| (error.location().line(), error.location().column());
    let is_same = |other: &Diagnostic| other.code() == error.code() && place(other) == place(error);
    rejection(dialect, &mended).is_none_or(|rejected| !rejected.errors().any(is_same))
}

/// The grammar's rules and pest's own, less those that are named with one plain English word.
fn rule_names(dialect: Dialect) -> BTreeSet<String> {
    let grammar = fs::read_to_string(pseudo_cases::root().join(format!("grammars/{dialect}.pest")));
    let grammar = grammar.unwrap();
    let rules = grammar.lines().filter_map(|line| Some(line.split_once(" = ")?.0.trim_end()));
    let rules = rules.filter(|rule| rule.contains('_') && !rule.contains(' '));
    let names: BTreeSet<String> =
        rules.chain(["EOI", "WHITESPACE", "expr", "ident", "token"]).map(str::to_owned).collect();
    assert!(names.len() > 10, "{names:?}");
    names
}

fn words_of(error: &Diagnostic) -> Vec<String> {
    let labels: Vec<&str> =
        internal::data(error).labels().map(|label| label.text.as_str()).collect();
    let text =
        format!("{} {} {}", error.message(), error.help().unwrap_or_default(), labels.join(" "));
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_').map(str::to_owned);
    words.collect()
}
