//! The suite's sound programs, and the slips that can be made in them.

use std::fmt;
use std::ops::Range;

use fastrand::Rng;
use pseudo::{Compiler, Dialect, Rejected, internal};
use pseudo_cases::Kind;
use pseudo_frontend::scan::{Token, TokenKind, scan};

/// A program that passes its checks.
pub(crate) struct Sample {
    pub(crate) name: String,
    pub(crate) dialect: Dialect,
    /// Without the comments that stand on lines of their own, which hold the expectations.
    pub(crate) text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slip {
    DropCloser,
    DropBracket,
    DropQuote,
    DropColon,
    DropThen,
    MisspellKeyword,
    MisspellName,
}

/// A program with one slip in it.
pub(crate) struct Slipped {
    pub(crate) slip: Slip,
    pub(crate) text: String,
    /// From 1.
    pub(crate) line: usize,
}

/// How many programs of each dialect to try. The whole suite takes many minutes.
fn most_programs() -> usize {
    std::env::var("PSEUDO_PROGRAMS").map_or(40, |count| count.parse().unwrap())
}

/// The first few in an order that adding a case hardly changes.
pub(crate) fn samples(dialect: Dialect) -> Vec<Sample> {
    let is_code = |line: &&str| !line.starts_with("// ") && !line.starts_with("## ");
    let mut cases = pseudo_cases::of_dialect(dialect.name());
    cases.sort_by_cached_key(|case| seeded_by(&case.name).u64(..));
    let samples = cases.into_iter().filter(|case| !case.expects(Kind::Error)).map(|case| {
        let source = internal::unify_line_ends(case.source.trim_start_matches('\u{feff}'));
        let text = source.split_inclusive('\n').filter(is_code).collect();
        Sample { name: case.name, dialect, text }
    });
    // This leaves out those that import a file.
    let sound = samples.filter(|sample| rejection(dialect, &sample.text).is_none());
    sound.take(most_programs()).collect()
}

fn seeded_by(name: &str) -> Rng {
    Rng::with_seed(name.bytes().fold(0, |seed: u64, byte| seed.rotate_left(5) ^ u64::from(byte)))
}

pub(crate) fn rejection(dialect: Dialect, text: &str) -> Option<Rejected> {
    Compiler::new(dialect).compile("program", text).err()
}

impl Slip {
    const ALL: [Slip; 7] = [
        Slip::DropCloser,
        Slip::DropBracket,
        Slip::DropQuote,
        Slip::DropColon,
        Slip::DropThen,
        Slip::MisspellKeyword,
        Slip::MisspellName,
    ];
}

impl Sample {
    /// The program with each kind of slip that it has a place for, in random order and places.
    pub(crate) fn slips(&self) -> impl Iterator<Item = Slipped> {
        let (mut rng, mut slips) = (seeded_by(&self.name), Slip::ALL);
        rng.shuffle(&mut slips);
        slips.into_iter().filter_map(move |slip| self.with(slip, &mut rng))
    }

    fn with(&self, slip: Slip, rng: &mut Rng) -> Option<Slipped> {
        let tokens = scan(internal::frontend(self.dialect).lexicon, &self.text, 0);
        let places: Vec<Token<'_>> = tokens.filter(|token| self.suits(slip, token)).collect();
        let token = rng.choice(places)?;
        let Range { start, end } = token.span.range();
        let (range, replacement) = match slip {
            Slip::DropCloser if token.text != "}" => (self.line_at(start), String::new()),
            Slip::DropQuote if rng.bool() => (start..start + 1, String::new()),
            Slip::DropQuote => (end - 1..end, String::new()),
            Slip::MisspellKeyword | Slip::MisspellName => (start..end, misspelt(token.text, rng)),
            _ => (start..end, String::new()),
        };
        let mut text = self.text.clone();
        text.replace_range(range, &replacement);
        Some(Slipped { slip, text, line: self.text[..start].matches('\n').count() + 1 })
    }

    fn suits(&self, slip: Slip, token: &Token<'_>) -> bool {
        let lexicon = internal::frontend(self.dialect).lexicon;
        let text = token.text;
        let is_word = token.kind == TokenKind::Word && text.is_ascii() && text.len() > 1;
        let is_bracket = lexicon.closer_of(text).or(lexicon.opener_of(text)).is_some();
        match slip {
            Slip::DropCloser if text == "}" => !is_bracket,
            Slip::DropCloser => {
                let line = self.line_at(token.span.start as usize);
                let is_first = self.text[line.start..token.span.start as usize].trim().is_empty();
                is_first && lexicon.is_keyword(text) && is_closer(text)
            }
            Slip::DropBracket => is_bracket,
            Slip::DropQuote => text.len() > 1 && text.starts_with(['"', '\'']) && text.is_ascii(),
            Slip::DropColon => text == ":",
            Slip::DropThen => text == "THEN",
            Slip::MisspellKeyword => is_word && lexicon.is_keyword(text),
            Slip::MisspellName => is_word && !lexicon.is_keyword(text),
        }
    }

    fn line_at(&self, offset: usize) -> Range<usize> {
        let start = self.text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
        start..self.text[offset..].find('\n').map_or(self.text.len(), |length| offset + length)
    }
}

fn is_closer(keyword: &str) -> bool {
    let keyword = keyword.to_lowercase();
    keyword.starts_with("end") || keyword == "next" || keyword == "until"
}

/// The word with a letter dropped, doubled, or swapped with the next.
fn misspelt(word: &str, rng: &mut Rng) -> String {
    let mut letters: Vec<char> = word.chars().collect();
    let at = rng.usize(..letters.len() - 1);
    match rng.u8(..3) {
        0 => drop(letters.remove(at + 1)),
        1 if letters[at] != letters[at + 1] => letters.swap(at, at + 1),
        _ => letters.insert(at, letters[at]),
    }
    letters.into_iter().collect()
}

/// How many of some trials went well, and what went wrong in the others.
#[derive(Default)]
pub(crate) struct Rate {
    trials: usize,
    misses: Vec<String>,
}

impl Rate {
    pub(crate) fn record(&mut self, went_well: bool, describe: impl FnOnce() -> String) {
        self.trials += 1;
        self.misses.extend((!went_well).then(describe));
    }

    #[track_caller]
    pub(crate) fn is_at_least(&self, percent: usize, what: &str) {
        println!("{what}: {self}");
        self.misses.iter().for_each(|miss| println!("--- {what}: {miss}"));
        let hits = self.trials - self.misses.len();
        assert!(self.trials >= 25, "{what}: only {} trials", self.trials);
        assert!(hits * 100 >= self.trials * percent, "{what}: {self}");
    }
}

impl fmt::Display for Rate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hits = self.trials - self.misses.len();
        write!(f, "{hits} of {} ({:.1}%)", self.trials, 100.0 * hits as f64 / self.trials as f64)
    }
}

/// A test for each dialect, so that they run side by side.
macro_rules! for_each_dialect {
    ($test:ident) => {
        crate::corpus::for_each_dialect!($test: avp AVP, kpcn KPCN, arrow ARROW, colon COLON, cie CIE);
    };
    ($test:ident: $($name:ident $dialect:ident),*) => {
        mod $test {
            $(#[test]
            fn $name() {
                super::$test(pseudo::Dialect::$dialect);
            })*
        }
    };
}
pub(crate) use for_each_dialect;
