//! Says in plain words why a line does not parse. The surest explanation is a small edit after
//! which it does, so most of these try edits and ask the grammar.

mod common;
mod habits;
mod marks;
mod words;

use pseudo_source::wording::{brief, list};
use pseudo_source::{Code, Diagnostic, SourceFile, Span};

pub use marks::describe_character;

use crate::lexicon::Lexicon;
use crate::scan::{Token, TokenKind, scan};

/// Longer lines get no trial edits, each of which costs a parse.
const MOST_BYTES_TO_MEND: usize = 2000;

pub struct BadLine<'a> {
    pub lexicon: &'a Lexicon,
    pub text: &'a str,
    pub span: Span,
    /// The rest of its last line of text: spaces, and perhaps a comment.
    pub trailing: &'a str,
    /// Without comments and newlines.
    pub tokens: Vec<Token<'a>>,
    /// The index of the token at which the parser stopped; past the last if it ran out of line.
    pub stop: usize,
    /// What would have been right there, in plain words.
    pub expected: Vec<&'static str>,
    parses: &'a dyn Fn(&str) -> bool,
}

impl<'a> BadLine<'a> {
    pub(crate) fn new(
        lexicon: &'a Lexicon,
        file: &'a SourceFile,
        span: Span,
        stop_offset: usize,
        expected: Vec<&'static str>,
        parses: &'a dyn Fn(&str) -> bool,
    ) -> BadLine<'a> {
        let text = file.slice(span);
        let trailing =
            file.slice(Span { start: span.end, ..file.line_span(file.line_of(span.end)) });
        let is_code = |token: &Token<'_>| {
            !matches!(token.kind, TokenKind::Newline | TokenKind::Comment { .. })
        };
        let tokens: Vec<Token<'a>> =
            scan(lexicon, text, span.start as usize).filter(is_code).collect();
        let stop = tokens.partition_point(|token| token.span.end as usize <= stop_offset);
        BadLine { lexicon, text, span, trailing, tokens, stop, expected, parses }
    }

    /// Whether the line parses once this part of it is replaced.
    pub fn is_mended_by(&self, span: Span, replacement: &str) -> bool {
        self.is_mended_by_all(&[(span, replacement)])
    }

    /// Whether the line parses after these edits, which are in source order.
    pub fn is_mended_by_all(&self, edits: &[(Span, &str)]) -> bool {
        if self.text.len() > MOST_BYTES_TO_MEND {
            return false;
        }
        let (mut mended, mut from) = (String::new(), self.span.start);
        for &(span, replacement) in edits {
            mended.extend([self.slice(Span { start: from, end: span.start }), replacement]);
            from = span.end;
        }
        mended.push_str(self.slice(Span { start: from, end: self.span.end }));
        (self.parses)(&mended)
    }

    pub fn slice(&self, span: Span) -> &'a str {
        let local = |offset: u32| offset.saturating_sub(self.span.start) as usize;
        self.text.get(local(span.start)..local(span.end)).unwrap_or_default()
    }

    /// The part of the line that matches a pattern, written as a [`Habit`](crate::lexicon::Habit)'s is.
    pub fn find(&self, pattern: &str) -> Option<Span> {
        habits::matches(self, pattern).next()
    }

    pub fn starts_with(&self, words: &[&str]) -> bool {
        self.tokens.first().is_some_and(|first| words.contains(&first.text))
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

    /// The indexes from 0 to `count`, nearest the parser's stop first, and only the nearest few.
    fn near_stop(&self, count: usize) -> Vec<usize> {
        const REACH: usize = 24;
        let mut indexes: Vec<usize> =
            (self.stop.saturating_sub(REACH)..count.min(self.stop + REACH)).collect();
        indexes.sort_by_key(|index| index.abs_diff(self.stop));
        indexes
    }
}

pub(crate) fn explain(line: &BadLine<'_>) -> Diagnostic {
    let explanations = [
        habits::mended,
        marks::unclosed_string,
        habits::certain,
        words::misspelt_keyword,
        marks::unmatched_bracket,
        habits::likely,
        marks::stray_character,
        words::invalid_name,
        marks::missing_mark,
        words::reserved_word,
        words::doubtful_keyword,
        marks::extra_mark,
    ];
    explanations
        .iter()
        .find_map(|explanation| explanation(line))
        .unwrap_or_else(|| unexpected(line))
}

pub(crate) fn unexpected(line: &BadLine<'_>) -> Diagnostic {
    let wanted = (1..=3).contains(&line.expected.len()).then(|| list(&line.expected, "or"));
    let error = |span, message: String| Diagnostic::error(Code::SyntaxError, span, message);
    let is_numeral = |text: &str| text.parse::<f64>().is_ok();
    let error = match (line.tokens.get(line.stop), line.tokens.last()) {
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
