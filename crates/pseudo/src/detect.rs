//! Tells a text's dialect, by having every front end check its start and comparing the results.

use std::cmp::Reverse;

use pseudo_frontend::lexicon::Lexicon;
use pseudo_frontend::scan::{Token, TokenKind, scan};
use pseudo_frontend::{Elaborated, NoImports, Options};
use pseudo_source::{Code, Span, suggest};

use crate::compile::accept;
use crate::{Compiler, Dialect, Limits, MemoryHost, Outcome, Rejected};

/// How much of a text is looked at.
const MOST_BYTES: usize = 32 << 10;
/// Enough to check any such sample, unless it repeats long code for many names.
const MOST_MEMORY: usize = 32 << 20;

pub(crate) fn dialect_of(text: &str) -> Option<Dialect> {
    best_fit(text).map(|fit| fit.dialect)
}

fn best_fit(text: &str) -> Option<Fit> {
    let sample = start_of(text);
    let mut fits: Vec<Fit> = Dialect::all().map(|dialect| Fit::new(dialect, sample)).collect();
    let top = fits.iter().map(Fit::rank).min()?;
    fits.retain(|fit| fit.rank() == top && fit.is_program);
    if let [first, others @ ..] = &fits[..]
        && !others.is_empty()
    {
        (sample.len() == text.len()).then_some(())?;
        let expected = behaviour(first.dialect, sample)?;
        let agrees = |fit: &Fit| behaviour(fit.dialect, sample).as_ref() == Some(&expected);
        others.iter().all(agrees).then_some(())?;
    }
    fits.into_iter().next()
}

impl Rejected {
    /// Has the first error name the text's own dialect, if that is plainly another.
    pub(crate) fn read_as(mut self, dialect: Dialect, text: &str) -> Rejected {
        self.likely_dialect = likely_dialect(dialect, text);
        let first = self.diagnostics.iter_mut().find(|diagnostic| diagnostic.inner.is_error());
        if let (Some(likely), Some(first)) = (self.likely_dialect, first) {
            first.add_help(&format!("This program looks like `{likely}`, not `{dialect}`."));
        }
        self
    }
}

/// The dialect of a text that `dialect` rejected, if it is plainly another. One typo can make a
/// short program fit another dialect a little better, and that is not enough.
pub fn likely_dialect(dialect: Dialect, text: &str) -> Option<Dialect> {
    let own = Fit::new(dialect, start_of(text));
    // Nearly all the lines are sound, so the other front ends need not be tried.
    if own.cost * 4 <= own.lines {
        return None;
    }
    let best = best_fit(text).filter(|best| best.dialect != dialect)?;
    (best.cost == 0 || own.cost >= best.cost + Verdict::Foreign.cost()).then_some(best.dialect)
}

/// Whole lines, unless the first is vast.
fn start_of(text: &str) -> &str {
    if text.len() <= MOST_BYTES {
        return text;
    }
    let start = &text[..text.floor_char_boundary(MOST_BYTES)];
    start.rsplit_once(['\n', '\r']).map_or(start, |(lines, _)| lines)
}

/// The observable behaviour of a short program.
#[derive(PartialEq)]
enum Behaviour {
    Rejected(Code, Span),
    Prints(String),
}

/// It gives `None` for a program that takes input, uses files, fails, or is long to check or run.
fn behaviour(dialect: Dialect, text: &str) -> Option<Behaviour> {
    let program =
        match accept(dialect, Compiler::new(dialect).max_memory(MOST_MEMORY).elaborate("", text)) {
            Ok(program) => program,
            Err(rejected) => {
                let first = &rejected.errors().next()?.inner;
                let is_known = first.code != Code::SourceTooLarge;
                return is_known.then_some(Behaviour::Rejected(first.code, first.primary.span));
            }
        };
    let mut limits = Limits::default();
    (limits.steps, limits.memory, limits.output) = (Some(1000), 1 << 20, Some(1 << 16));
    let mut host = MemoryHost::new().waiting_for_input();
    let has_finished = matches!(program.run(&mut host, limits), Outcome::Finished);
    (has_finished && host.files().is_empty()).then(|| Behaviour::Prints(host.take_output()))
}

/// What a front end made of one line of text, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    /// Blank, or a comment.
    Empty,
    Clean,
    Warned,
    /// It has an error, but parses, or at least starts with one of the dialect's words.
    Wrong,
    Foreign,
}

impl Verdict {
    fn cost(self) -> usize {
        match self {
            Verdict::Empty | Verdict::Clean => 0,
            Verdict::Warned => 1,
            Verdict::Wrong => 2,
            Verdict::Foreign => 4,
        }
    }
}

/// How well a text fits a dialect.
struct Fit {
    dialect: Dialect,
    is_rejected: bool,
    cost: usize,
    /// Those that are not blank, or comments.
    lines: usize,
    /// How many of the text's words are the dialect's own, if it rejects the text.
    familiar_words: usize,
    /// Whether it is more like a program than prose or data.
    is_program: bool,
}

impl Fit {
    fn new(dialect: Dialect, text: &str) -> Fit {
        let options = Options { terse: true, most_memory: Some(MOST_MEMORY), ..Options::default() };
        let elaborated = pseudo_frontend::elaborate(dialect.0, "", text, options, &mut NoImports);
        let (file, lexicon) = (elaborated.sources.main(), dialect.0.lexicon);
        let builtins = (dialect.0.builtins)().into_iter().map(|builtin| builtin.name);
        let vocabulary: Vec<&str> =
            lexicon.keywords.iter().chain(lexicon.types).copied().chain(builtins).collect();
        let verdicts = verdicts(lexicon, &vocabulary, &elaborated);

        let count = |wanted| verdicts.iter().filter(|&&verdict| verdict == wanted).count();
        let is_evidence = |&(index, verdict): &(usize, &Verdict)| {
            !matches!(verdict, Verdict::Empty | Verdict::Foreign)
                && is_like_code(lexicon, &vocabulary, file.slice(file.line_span(index + 1)))
        };
        let evidence = verdicts.iter().enumerate().filter(is_evidence).count();
        let lines = verdicts.len() - count(Verdict::Empty);
        let is_rejected = verdicts.iter().any(|&verdict| verdict >= Verdict::Wrong);
        let words = scan(lexicon, &file.text, 0).filter(|token| vocabulary.contains(&token.text));
        Fit {
            dialect,
            is_rejected,
            cost: verdicts.iter().map(|verdict| verdict.cost()).sum(),
            lines,
            familiar_words: if is_rejected { words.count() } else { 0 },
            is_program: lines == 0 || evidence >= count(Verdict::Foreign).max(1),
        }
    }

    /// The least is the best.
    fn rank(&self) -> (bool, usize, Reverse<usize>) {
        (self.is_rejected, self.cost, Reverse(self.familiar_words))
    }
}

/// A verdict on each line of text.
fn verdicts(lexicon: &Lexicon, vocabulary: &[&str], elaborated: &Elaborated) -> Vec<Verdict> {
    let file = elaborated.sources.main();
    let index = |offset| file.line_of(offset) - 1;
    let mut verdicts = vec![Verdict::Empty; file.line_count()];
    for &Span { start, end } in &elaborated.parsed {
        verdicts[index(start)..=index(end)].fill(Verdict::Clean);
    }
    for token in scan(lexicon, &file.text, file.start) {
        let verdict = &mut verdicts[index(token.span.start)];
        let is_code =
            !matches!(token.kind, TokenKind::Newline | TokenKind::Comment { closed: true });
        if is_code && *verdict == Verdict::Empty {
            let is_own = is_nearly_one_of(token.text, vocabulary);
            *verdict = if is_own { Verdict::Wrong } else { Verdict::Foreign };
        }
    }
    for diagnostic in &elaborated.diagnostics {
        let verdict = &mut verdicts[index(diagnostic.primary.span.start)];
        *verdict = (*verdict).max(match diagnostic.code {
            // Nothing is imported here.
            Code::ImportFailed => Verdict::Clean,
            _ if diagnostic.is_error() => Verdict::Wrong,
            _ => Verdict::Warned,
        });
    }
    verdicts
}

/// A typo is allowed, but other capitals are a sign of another language.
fn is_nearly_one_of(word: &str, vocabulary: &[&str]) -> bool {
    let is_shouted = |word: &str| !word.contains(char::is_lowercase);
    let alike = vocabulary.iter().copied().filter(|own| is_shouted(own) == is_shouted(word));
    vocabulary.contains(&word)
        || suggest::closest(word, alike).is_some_and(|own| !own.eq_ignore_ascii_case(word))
}

/// Whether a line is more than words, numbers and punctuation, with no run of words as in prose.
fn is_like_code(lexicon: &Lexicon, vocabulary: &[&str], line: &str) -> bool {
    let tokens: Vec<Token<'_>> = scan(lexicon, line, 0).collect();
    let is_word = |token: &Token<'_>| token.kind == TokenKind::Word;
    let is_own =
        |token: &Token<'_>| lexicon.is_keyword(token.text) || vocabulary.contains(&token.text);
    let is_operator =
        |token: &Token<'_>| token.kind == TokenKind::Symbol && !",.;!?".contains(token.text);
    tokens.iter().any(is_word)
        && tokens.iter().any(|token| is_own(token) || is_operator(token))
        && !tokens.windows(3).any(|run| run.iter().all(|token| is_word(token) && !is_own(token)))
}
