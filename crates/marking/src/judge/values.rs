//! Matches the values that an answer printed with those expected.
//!
//! The unit is the *site*, an expression that prints. If one of a site's values is a result then
//! all of them are, so a loop that announces every number cannot pass by having the right one
//! among them.

use std::collections::{HashMap, HashSet};

use pseudo_source::Span;

use super::Shortfall;
use super::results::{self, Printed, Standing};
use super::wording::words;
use crate::expected::{Expected, Strictness, listed, shown};
use crate::provenance::{Role, Transcript};

/// The values of one run.
pub(crate) struct Values<'a> {
    transcript: &'a Transcript,
    printed: Vec<Printed>,
    expected: &'a [Expected],
}

/// For each site, whether its values are taken as results.
type Choice = HashMap<Span, bool>;

impl<'a> Values<'a> {
    pub(crate) fn new(transcript: &'a Transcript, expected: &'a [Expected]) -> Values<'a> {
        Values { transcript, printed: results::printed(transcript), expected }
    }

    /// On success, gives the sites that might have been echoes but were needed as results.
    /// `result_sites` are those that another case needed.
    pub(crate) fn judge(&self, result_sites: &HashSet<Span>) -> Result<HashSet<Span>, Shortfall> {
        let is_result = |value: &Printed| {
            value.standing == Standing::Result
                || (result_sites.contains(&value.site) && value.role != Role::Label)
        };
        // Where a call prints all that is expected, the answer's own echoes are only chatter.
        let returned = self.printed.iter().filter(|value| value.role == Role::Returned).count();
        let is_call_enough = returned > 0 && returned == self.expected.len();
        let counts = |value: &Printed| {
            is_result(value) || (value.standing == Standing::Selected && !is_call_enough)
        };
        if let Some(choice) = self.search(counts, Strictness::Exact) {
            return Ok(choice
                .into_iter()
                .filter_map(|(site, is_taken)| is_taken.then_some(site))
                .collect());
        }
        let results: Vec<&Printed> = self.printed.iter().filter(|value| counts(value)).collect();
        let all: Vec<&Printed> = self.printed.iter().collect();
        let expected = listed(self.expected.iter().map(Expected::to_string));
        // With too few results, what looks like an echo may have been meant as one.
        let got = self.listed(if results.len() < self.expected.len() { &all } else { &results });
        let doubtful = |reason: &str| {
            Shortfall::Doubtful(format!("{reason}: expected {expected}, and got {got}"))
        };
        let wrong = Shortfall::wrong(format!("Expected {expected}, but got {got}"));

        let is_certain = |value: &Printed| {
            value.role == Role::Returned
                || result_sites.contains(&value.site)
                || (is_result(value) && value.is_announced)
        };
        Err(if self.search(is_certain, Strictness::Exact).is_some() {
            doubtful("It prints more values than expected, which may be harmless")
        } else if self.search(counts, Strictness::Loose).is_some() {
            doubtful("Its values differ only in case or in rounding")
        } else {
            // What a call prints has no other order, and no other words.
            let is_called = |value: &Printed| matches!(value.role, Role::Returned | Role::Label);
            match self.unmatched(&results).filter(|_| !self.printed.iter().any(is_called)) {
                Some(missing) if missing.is_empty() => {
                    doubtful("It prints the right values in another order")
                }
                Some(missing) if missing.iter().all(|it| self.is_in_wording(it)) => {
                    doubtful("It may give a value in words of its own")
                }
                _ => wrong,
            }
        })
    }

    fn text(&self, value: &Printed) -> &str {
        self.transcript.of(&value.range)
    }

    fn listed(&self, values: &[&Printed]) -> String {
        listed(values.iter().map(|value| shown(self.text(value), value.is_text)))
    }

    /// Looks for sites whose values, with those that must count, are just the expected ones.
    fn search(
        &self,
        must_count: impl Fn(&Printed) -> bool,
        strictness: Strictness,
    ) -> Option<Choice> {
        /// An answer with countless sites cannot hold up the class.
        const MOST_STEPS: usize = 200_000;
        let mut choice = Choice::new();
        // Each site is first left out. These are the places to go back to, to take it in.
        let mut decisions: Vec<(usize, usize)> = Vec::new();
        let (mut at, mut matched) = (0, 0);
        for _ in 0..MOST_STEPS + 4 * self.printed.len() {
            let advance = match self.printed.get(at) {
                None if matched == self.expected.len() => return Some(choice),
                None => None,
                Some(value) if must_count(value) || choice.get(&value.site) == Some(&true) => {
                    self.advance(at, matched, strictness)
                }
                Some(value) => {
                    if choice.insert(value.site, false).is_none() {
                        decisions.push((at, matched));
                    }
                    Some((at + 1, matched))
                }
            };
            (at, matched) = match advance {
                Some(next) => next,
                None => loop {
                    let &(at, matched) = decisions.last()?;
                    let site = self.printed[at].site;
                    if choice.insert(site, true) == Some(false) {
                        break (at, matched);
                    }
                    choice.remove(&site);
                    decisions.pop();
                },
            };
        }
        None
    }

    /// Matches the next printed values with the next expected ones: one with one, or one with several.
    fn advance(&self, at: usize, matched: usize, strictness: Strictness) -> Option<(usize, usize)> {
        let (value, expected) = (&self.printed[at], self.expected.get(matched)?);
        if expected.is(self.text(value), strictness) {
            return Some((at + 1, matched + 1));
        } else if !expected.is_divisible() {
            return None;
        }
        let joined = self.pieces_of(expected, at).map(|pieces| (at + pieces, matched + 1));
        joined.or_else(|| Some((at + 1, matched + self.values_in(value, matched, strictness)?)))
    }

    /// How many printed values spell an expected text, with the wording between them.
    fn pieces_of(&self, expected: &Expected, at: usize) -> Option<usize> {
        let first = &self.printed[at];
        let start = first.range.start.checked_sub(expected.text.find(self.text(first))?)?;
        let end = start + expected.text.len();
        let pieces = self.printed[at..].iter().take_while(|value| value.range.start < end).count();
        let is_whole = self.printed.get(at + pieces.checked_sub(1)?)?.range.end <= end;
        let is_all_text =
            self.printed[at..at + pieces].iter().all(|value| value.is_text) || expected.is_text();
        let spells = self.transcript.text.get(start..end) == Some(&expected.text);
        (spells && is_whole && is_all_text && (pieces > 1 || expected.is_text())).then_some(pieces)
    }

    /// How many expected values one printed text holds, with nothing but separators between them.
    fn values_in(&self, value: &Printed, matched: usize, strictness: Strictness) -> Option<usize> {
        let mut rest = self.text(value);
        for (expected, count) in self.expected[matched..].iter().zip(1..) {
            rest = expected
                .strip_from(rest, strictness)?
                .trim_start_matches([' ', ',', ';', '|', '\t', '\n']);
            if rest.is_empty() {
                return (count > 1).then_some(count);
            }
        }
        None
    }

    /// The expected values that are not printed, in any order, unless some result is unexpected.
    fn unmatched(&self, results: &[&Printed]) -> Option<Vec<&'a Expected>> {
        const MOST_VALUES: usize = 2000;
        let mut missing: Vec<&Expected> = self.expected.iter().take(MOST_VALUES).collect();
        for value in results {
            missing.swap_remove(
                missing.iter().position(|it| it.is(self.text(value), Strictness::Exact))?,
            );
        }
        Some(missing)
    }

    /// Wording that is printed whatever happens is no result, but "none are heavy" may well be 0.
    fn is_in_wording(&self, expected: &Expected) -> bool {
        let mut said = results::chosen_wording(self.transcript).into_iter();
        said.any(|wording| {
            let numerals = wording
                .split(|c: char| !c.is_ascii_digit() && !".-".contains(c))
                .map(|it| it.trim_end_matches('.'));
            let is_zero = |word: &String| {
                ["no", "none", "nobody", "nothing", "zero"].contains(&word.as_str())
            };
            let (said, wanted) = (words(wording), words(&expected.text));
            numerals
                .chain(said.iter().any(is_zero).then_some("0"))
                .any(|it| expected.is(it, Strictness::Exact))
                || (expected.text.contains(char::is_alphabetic)
                    && said.windows(wanted.len()).any(|run| run == wanted))
        })
    }
}
