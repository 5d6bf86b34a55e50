//! One slip at a time in sound programs: where the errors point, and what they say.

use std::collections::BTreeSet;
use std::fs;

use fastrand::Rng;
use pseudo::{Compiler, Diagnostic, Dialect, Position, Style, internal};

use crate::corpus::{Rate, Sample, Slip, for_each_dialect, is_closer, rejection, samples};

for_each_dialect!(a_slip_is_found_and_explained);

/// Enough for a rate, and few enough to be quick.
const SLIPS_OF_EACH_KIND: usize = 150;

fn a_slip_is_found_and_explained(dialect: Dialect) {
    let [mut located, mut alone, mut mended, mut at_home] =
        std::array::from_fn(|_| Rate::default());
    let (mut samples, rules) = (samples(dialect), rule_names(dialect));
    let mut rng = Rng::with_seed(5);
    for slip in Slip::ALL {
        rng.shuffle(&mut samples);
        let trials =
            samples.iter().filter_map(|sample| Some((sample, sample.with(slip, &mut rng)?)));
        for (sample, slipped) in trials.take(SLIPS_OF_EACH_KIND) {
            let Some(rejected) = rejection(dialect, &slipped.text) else { continue };
            let errors: Vec<&Diagnostic> = rejected.errors().collect();
            let describe = || {
                let shown: String =
                    errors.iter().take(2).map(|error| error.render(Style::Plain)).collect();
                let was = sample.text.lines().nth(slipped.line - 1).unwrap_or_default().trim();
                format!("{:?} at {}:{}: {was}\n{shown}", slipped.slip, sample.name, slipped.line)
            };
            let lines = [Some(slipped.line), opener_of(sample, slipped.line)];
            let labels = errors[0].labels();
            let is_located =
                labels.iter().any(|label| lines.contains(&Some(label.location.line())));
            located.record(is_located, describe);
            alone.record(errors.len() == 1, describe);
            at_home.record(rejected.likely_dialect().is_none(), describe);
            if !errors[0].fix().is_empty() {
                mended.record(is_cleared_by_its_fix(dialect, &slipped.text, errors[0]), describe);
            }
            for error in &errors {
                let rule = words_of(error)
                    .find(|word| rules.contains(word) && !slipped.text.contains(word));
                assert_eq!(rule, None, "{}", describe());
            }
            if std::env::var_os("SHOW_MISSES").is_some() {
                println!("=== {dialect} {}", describe());
            }
        }
    }
    located.is_at_least(95, &format!("{dialect}: located"));
    alone.is_at_least(95, &format!("{dialect}: one error"));
    mended.is_at_least(100, &format!("{dialect}: cleared by the fix"));
    at_home.is_at_least(99, &format!("{dialect}: no other dialect blamed"));
}

/// The line that opens the block which a line closes or, failing that, lies in.
fn opener_of(sample: &Sample, line: usize) -> Option<usize> {
    let lowered = internal::lower(&mut Compiler::new(sample.dialect), "", &sample.text);
    let layout = lowered.layout.iter().map(|&pseudo_frontend::Placed { span, depth, .. }| {
        (lowered.sources.line(span), depth, lowered.sources.text(span).to_lowercase())
    });
    let mut upwards = layout.rev().skip_while(|(start, ..)| *start > line);
    let (_, own_depth, text) = upwards.next()?;
    let is_arm = |text: &str| {
        ["else", "elif", "then", "otherwise", "}"].iter().any(|arm| text.starts_with(arm))
    };
    let depth =
        if is_closer(&text) || is_arm(&text) { own_depth } else { own_depth.checked_sub(1)? };
    upwards.find(|(_, above, text)| *above <= depth && !is_arm(text)).map(|(line, ..)| line)
}

/// Whether the fix leaves no error of the same kind on that line.
fn is_cleared_by_its_fix(dialect: Dialect, text: &str, error: &Diagnostic) -> bool {
    let offset = |position: Position| {
        let start: usize = text.split_inclusive('\n').take(position.line - 1).map(str::len).sum();
        start + text[start..].chars().take(position.column - 1).map(char::len_utf8).sum::<usize>()
    };
    let (mut edits, mut mended) = (error.fix(), text.to_owned());
    edits.sort_by_key(|edit| edit.location.start());
    for edit in edits.iter().rev() {
        let range = offset(edit.location.start())..offset(edit.location.end());
        mended.replace_range(range, &edit.replacement);
    }
    let is_same = |other: &Diagnostic| {
        other.code() == error.code() && other.location().start() == error.location().start()
    };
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

fn words_of(error: &Diagnostic) -> impl Iterator<Item = String> {
    let labels: Vec<String> = error.labels().into_iter().map(|label| label.text).collect();
    let text =
        format!("{} {} {}", error.message(), error.help().unwrap_or_default(), labels.join(" "));
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_').map(str::to_owned);
    words.collect::<Vec<_>>().into_iter()
}
