//! Says in plain words why a line does not parse. The surest explanation is a repair: a small edit
//! after which it does. So most of these try edits and ask the grammar.

mod habits;
mod pattern;
mod punctuation;
mod statements;
mod words;

use std::cell::OnceCell;
use std::collections::HashMap;

use pseudo_source::wording::{brief, list};
use pseudo_source::{Code, Diagnostic, SourceFile, Span};

pub use punctuation::describe_character;
pub use words::reserved_word;

use crate::lexicon::Lexicon;
use crate::scan::{Token, TokenKind, scan};

/// Longer lines get no trial edits, each of which costs a parse.
const MOST_BYTES_TO_MEND: usize = 2000;

/// A slip is one kind of syntax error. This recognises it in a line that does not parse, and
/// explains it.
pub type Slip = fn(&BadLine<'_>) -> Option<Diagnostic>;

/// What is tried after a dialect's own slips, the surest first.
const SURE_SLIPS: &[Slip] = &[
    punctuation::bare_point,
    words::keywords_in_wrong_case,
    statements::misplaced_store,
    habits::repaired,
    punctuation::unclosed_string,
    habits::certain,
    words::misspelt_keyword,
    punctuation::unmatched_bracket,
    statements::comparison_without_subject,
    statements::second_statement,
    habits::likely,
    punctuation::stray_character,
    words::invalid_name,
    statements::else_with_condition,
    words::space_in_name,
];

/// What is tried last, for it fits many lines that have some other mistake.
const GUESSES: &[Slip] = &[
    punctuation::missing_punctuation,
    words::reserved_name,
    words::probable_keyword,
    punctuation::extra_punctuation,
];

pub struct BadLine<'a> {
    pub lexicon: &'a Lexicon,
    pub text: &'a str,
    /// Without the line's number, in a listing.
    pub span: Span,
    /// What stands before it on its first line of text, such as an "else".
    pub leading: &'a str,
    /// The rest of its last line of text: spaces, and perhaps a comment.
    pub trailing: &'a str,
    /// Without comments and newlines.
    pub tokens: Vec<Token<'a>>,
    /// The first token of the next line of code.
    pub following: Option<Token<'a>>,
    /// The index of the token at which the parser stopped; past the last if it ran out of line.
    pub stop: usize,
    /// What would have been right there, in plain words.
    expected: Vec<&'static str>,
    parses: &'a dyn Fn(&str) -> bool,
    words: &'a Words,
    file: &'a SourceFile,
}

/// The first and last places of each word of a file, in lower case. They are found when wanted.
pub(crate) type Words = OnceCell<HashMap<String, Span>>;

impl<'a> BadLine<'a> {
    pub(crate) fn new(
        lexicon: &'a Lexicon,
        file: &'a SourceFile,
        span: Span,
        stop_offset: usize,
        expected: Vec<&'static str>,
        parses: &'a dyn Fn(&str) -> bool,
        words: &'a Words,
    ) -> BadLine<'a> {
        let text = file.slice(span);
        let leading =
            file.slice(Span { end: span.start, ..file.line_span(file.line_of(span.start)) });
        let trailing =
            file.slice(Span { start: span.end, ..file.line_span(file.line_of(span.end)) });
        let rest = file.slice(Span { start: span.end, ..file.span() });
        let following = scan(lexicon, rest, span.end as usize).find(Token::is_code);
        let tokens: Vec<Token<'a>> =
            scan(lexicon, text, span.start as usize).filter(Token::is_code).collect();
        let stop = tokens.partition_point(|token| token.span.end as usize <= stop_offset);
        BadLine {
            lexicon,
            text,
            span,
            leading,
            trailing,
            tokens,
            following,
            stop,
            expected,
            parses,
            words,
            file,
        }
    }

    /// Whether another line has this word too, so that it is likely to be one of the program's
    /// names.
    pub fn is_used_elsewhere(&self, word: &str) -> bool {
        let words = self.words.get_or_init(|| {
            let mut words = HashMap::<String, Span>::new();
            let tokens = scan(self.lexicon, &self.file.text, self.file.start);
            for token in tokens.filter(|token| token.kind == TokenKind::Word) {
                let places = words.entry(token.text.to_lowercase()).or_insert(token.span);
                *places = places.to(token.span);
            }
            words
        });
        words.get(&word.to_lowercase()).is_some_and(|places| !self.span.contains(*places))
    }

    /// What the slips that all dialects share make of it. A dialect may add guesses of its own,
    /// which come after the sure slips.
    pub fn shared_slip(&self, guesses: &[Slip]) -> Option<Diagnostic> {
        SURE_SLIPS.iter().chain(guesses).chain(GUESSES).find_map(|slip| slip(self))
    }

    /// The error of last resort, which says where the parser stopped.
    pub fn unexpected(&self) -> Diagnostic {
        unexpected(self)
    }

    /// Whether the line parses once this part of it is replaced.
    pub fn is_repaired_by(&self, span: Span, replacement: &str) -> bool {
        self.is_repaired_by_all(&[(span, replacement)])
    }

    /// Whether the line parses after these edits, which are in source order.
    pub fn is_repaired_by_all(&self, edits: &[(Span, &str)]) -> bool {
        if self.text.len() > MOST_BYTES_TO_MEND {
            return false;
        }
        let (mut repaired, mut from) = (String::new(), self.span.start);
        for &(span, replacement) in edits {
            repaired.extend([self.slice(Span { start: from, end: span.start }), replacement]);
            from = span.end;
        }
        repaired.push_str(self.slice(Span { start: from, end: self.span.end }));
        (self.parses)(&repaired)
    }

    pub fn slice(&self, span: Span) -> &'a str {
        let local = |offset: u32| offset.saturating_sub(self.span.start) as usize;
        self.text.get(local(span.start)..local(span.end)).unwrap_or_default()
    }

    /// The part of the line that matches a pattern, written as in [`habits`](crate::habits).
    pub fn find(&self, pattern: &str) -> Option<Span> {
        pattern::alternatives(pattern).find_map(|one| pattern::places(self, one).first().copied())
    }

    /// The first few parts of the line that match a pattern with no alternatives.
    pub fn places(&self, pattern: &str) -> Vec<Span> {
        pattern::places(self, pattern)
    }

    pub fn starts_with(&self, words: &[&str]) -> bool {
        self.tokens.first().is_some_and(|first| words.contains(&first.text))
    }

    /// Whether any token has this text.
    pub fn has(&self, text: &str) -> bool {
        self.count(text) > 0
    }

    pub fn count(&self, text: &str) -> usize {
        self.tokens.iter().filter(|token| token.text == text).count()
    }

    /// The token at which the parser stopped, unless it ran out of line.
    pub fn at_stop(&self) -> Option<&Token<'a>> {
        self.tokens.get(self.stop)
    }

    /// The last token that the parser got past.
    pub fn before_stop(&self) -> Option<&Token<'a>> {
        self.tokens.get(self.stop.checked_sub(1)?)
    }

    /// The two tokens on each side of where the parser stopped.
    pub fn around_stop(&self) -> &[Token<'a>] {
        let end = self.tokens.len().min(self.stop + 2);
        self.tokens.get(self.stop.saturating_sub(2)..end).unwrap_or_default()
    }

    /// The index of the innermost bracket that is open where the parser stopped.
    pub fn open_bracket(&self) -> Option<usize> {
        let mut open = Vec::new();
        for (index, token) in self.tokens.iter().enumerate().take(self.stop) {
            if self.lexicon.closer_of(token.text).is_some() {
                open.push(index);
            } else if self.lexicon.opener_of(token.text).is_some() {
                open.pop();
            }
        }
        open.pop()
    }

    /// The few tokens that are near the parser's stop, the nearest first.
    fn near_stop(&self) -> Vec<&Token<'a>> {
        const REACH: usize = 24;
        let pairs = (0..REACH).map(|gap| [Some(self.stop + gap), self.stop.checked_sub(gap + 1)]);
        pairs.flatten().filter_map(|index| self.tokens.get(index?)).collect()
    }
}

pub(crate) fn explain(line: &BadLine<'_>) -> Diagnostic {
    habits::comment(line)
        .or_else(|| line.lexicon.slips.iter().find_map(|slip| slip(line)))
        .or_else(|| line.shared_slip(&[]))
        .unwrap_or_else(|| unexpected(line))
}

pub(crate) fn unexpected(line: &BadLine<'_>) -> Diagnostic {
    let mut expected: Vec<&str> = Vec::new();
    for words in &line.expected {
        expected.extend((!expected.contains(words)).then_some(words));
    }
    let wanted = (1..=3).contains(&expected.len()).then(|| list(&expected, "or"));
    let error = |span, message: String| Diagnostic::error(Code::SyntaxError, span, message);
    let is_numeral = |text: &str| text.parse::<f64>().is_ok();
    let error = match (line.at_stop(), line.tokens.last()) {
        (Some(token), _) if line.stop == 0 => {
            let message = format!("A statement cannot start with `{}`", brief(token.text));
            return error(token.span, message).help("If this line is a remark, make it a comment.");
        }
        (Some(token), _) if token.kind == TokenKind::Number && !is_numeral(token.text) => {
            let message = format!("`{}` is neither a number nor a name", brief(token.text));
            return error(token.span, message).help("Look for a mark that is missing inside it.");
        }
        (Some(token), _) => error(token.span, format!("`{}` does not fit here", brief(token.text))),
        (None, Some(last)) => {
            error(last.span, format!("This line ends too soon, after `{}`", brief(last.text)))
        }
        (None, None) => error(line.span, "This line is not a statement".into()),
    };
    match wanted {
        Some(wanted) => error.help(format!("Try {wanted} here.")),
        None => error.help("Look for a word or a mark that is missing, or one too many."),
    }
}
