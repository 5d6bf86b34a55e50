//! Applies the fixes that only change a program's spelling.

use std::collections::BTreeMap;

use pseudo_frontend::listing;
use pseudo_source::{Code, Fix, Span};

use super::{Formatter, Revision};

/// The text with some more of its spelling corrected, if any more can be.
///
/// All the fixes are tried together, and then each kind alone, so that one kind that the IR cannot
/// confirm does not hold back the rest.
pub(super) fn round(formatter: &mut Formatter<'_>, revision: &Revision) -> Option<Revision> {
    let main = revision.elaborated.sources.main();
    // A new line in a listing would have no number.
    let keeps_lines = listing::is_numbered(formatter.lexicon, &main.text);
    let mut kinds: BTreeMap<Kind<'_>, Vec<&Fix>> = BTreeMap::new();
    for diagnostic in &revision.elaborated.diagnostics {
        let Some(fix) = diagnostic.fix.as_ref().filter(|fix| fix.keeps_meaning) else { continue };
        let adds_lines = fix.edits.iter().any(|(_, text)| text.contains('\n'));
        if fix.edits.iter().all(|(span, _)| main.span().contains(*span))
            && !(adds_lines && keeps_lines)
        {
            let kind = Kind { adds_lines, code: diagnostic.code, help: diagnostic.help.as_deref() };
            kinds.entry(kind).or_default().push(fix);
        }
    }
    // Fixes that add lines may depend on each other, so those that could collide with them go first.
    let together = [false, true].map(|adds_lines| {
        let kinds = kinds.iter().filter(|(kind, _)| kind.adds_lines == adds_lines);
        kinds.flat_map(|(_, fixes)| fixes.iter().copied()).collect::<Vec<_>>()
    });
    together.iter().chain(kinds.values().take(MOST_KINDS)).find_map(|fixes| {
        let text = Some(apply(&main.text, fixes)?).filter(|text| *text != main.text)?;
        formatter.revise(revision, &text)
    })
}

/// A limit, since each kind costs an elaboration and there may be one for each name.
const MOST_KINDS: usize = 64;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Kind<'a> {
    adds_lines: bool,
    code: Code,
    help: Option<&'a str>,
}

/// Makes each fix whole, unless it overlaps an earlier one. It then waits for the next round.
fn apply(text: &str, fixes: &[&Fix]) -> Option<String> {
    let mut edits: BTreeMap<Span, String> = BTreeMap::new();
    for fix in fixes {
        let is_clear = |(span, new): &(Span, String)| {
            let before = edits.range(..*span).next_back();
            before.is_none_or(|(other, _)| other.end <= span.start)
                && edits.range(*span..).next().is_none_or(|(other, earlier)| {
                    // At one point, the order of insertions matters unless they are alike.
                    span.end <= other.start && (other != span || earlier.ends_with(new))
                })
        };
        if fix.edits.iter().all(is_clear) {
            fix.edits.iter().for_each(|(span, new)| edits.entry(*span).or_default().push_str(new));
        }
    }
    let (mut result, mut copied) = (String::with_capacity(text.len()), 0);
    for (span, new) in &edits {
        result.extend([text.get(copied..span.start as usize)?, new]);
        copied = span.end as usize;
    }
    Some(result + text.get(copied..)?)
}
