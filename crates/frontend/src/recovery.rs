//! Reports a line that does not parse and finds where it ends, in bounded time.

use std::cell::{Cell, OnceCell};

use pseudo_source::{SourceFile, Span};

use crate::bad_line::{self, BadLine, Words};
use crate::lexicon::Lexicon;
use crate::scan::{Token, TokenKind, code_tokens, scan};
use crate::{Context, listing};

/// The most text that one file's trial edits may parse. An ordinary line takes a few kilobytes.
const MOST_TRIAL_BYTES: usize = 512 << 10;

/// How much text the parser may read past the ends of bad lines, besides the file's own length.
const MOST_OVERRUN_BYTES: usize = 64 << 10;

pub(crate) struct Recovery<'a> {
    lexicon: &'a Lexicon,
    file: &'a SourceFile,
    is_interactive: bool,
    is_numbered: OnceCell<bool>,
    /// The length of the line that a text starts with, if the grammar can read one.
    length_of_line: &'a dyn Fn(&str) -> Option<usize>,
    trial_bytes: Cell<usize>,
    words: Words,
    /// An open bracket leads the parser on through later lines, which are then read again.
    overrun_bytes: usize,
}

impl<'a> Recovery<'a> {
    pub(crate) fn new(
        cx: &Context<'_>,
        file: &'a SourceFile,
        length_of_line: &'a dyn Fn(&str) -> Option<usize>,
    ) -> Recovery<'a> {
        let lexicon = cx.frontend.lexicon;
        let (trial_bytes, words) = (Cell::new(0), Words::new());
        Recovery {
            lexicon,
            file,
            is_interactive: cx.options.interactive,
            is_numbered: OnceCell::new(),
            length_of_line,
            trial_bytes,
            words,
            overrun_bytes: 0,
        }
    }

    fn is_numbered(&self) -> bool {
        let is_listing = || listing::is_numbered(self.lexicon, &self.file.text);
        !self.is_interactive && *self.is_numbered.get_or_init(is_listing)
    }

    pub(crate) fn is_at_error_limit(&self) -> bool {
        self.overrun_bytes > self.file.text.len() + MOST_OVERRUN_BYTES
    }

    /// Explains the line whose first token is at `first`, and gives its extent. The parser got as
    /// far as `stop`, where it wanted one of `expected`.
    pub(crate) fn report(
        &mut self,
        cx: &mut Context<'_>,
        first: Span,
        stop: usize,
        expected: Vec<&'static str>,
    ) -> Span {
        let stop = self.before_number(first, stop);
        let extent =
            self.with_hanging_word(extent_of_bad_line(self.lexicon, self.file, first, stop));
        self.overrun_bytes += stop.saturating_sub(extent.end as usize);
        let parses = |text: &str| self.parses(text);
        let span = self.without_number(extent);
        let line =
            BadLine::new(self.lexicon, self.file, span, stop, expected, &parses, &self.words);
        let explain = if cx.options.terse { bad_line::unexpected } else { bad_line::explain };
        cx.report_syntax(explain(&line));
        extent
    }

    /// A parser that looked into a later line of a listing, and read only its number, read none of
    /// it.
    fn before_number(&self, first: Span, stop: usize) -> usize {
        let start = self.file.line_span(self.file.line_of(stop as u32)).start;
        let read = self.file.slice(Span { start, end: stop as u32 }).trim();
        let is_number = self.is_numbered() && start > first.start && listing::number(read) == read;
        if is_number { start as usize } else { stop }
    }

    /// A header's last word may start the next line, where it would seem to be a second mistake.
    fn with_hanging_word(&self, line: Span) -> Span {
        let Some(hanging) = self.lexicon.style.hanging else { return line };
        let mut rest = code_tokens(self.lexicon, self.file, line.end as usize - self.file.start)
            .filter(Token::is_code)
            .take(2)
            .skip_while(|token| self.is_numbered() && token.kind == TokenKind::Number);
        let word = rest.next().filter(|word| self.lexicon.same_word(word.text, hanging));
        word.map_or(line, |word| line.to(word.span))
    }

    fn without_number(&self, line: Span) -> Span {
        let text = self.file.slice(line);
        let code = text[listing::number(text).len()..].trim_start();
        if self.is_numbered() && !code.is_empty() {
            Span { start: line.end - code.len() as u32, ..line }
        } else {
            line
        }
    }

    /// Whether the grammar reads all of a repaired line. Once the allowance is spent, none is
    /// tried.
    fn parses(&self, mut text: &str) -> bool {
        self.trial_bytes.set(self.trial_bytes.get().saturating_add(text.len()));
        if self.trial_bytes.get() > MOST_TRIAL_BYTES {
            return false;
        }
        while let Some(first) = scan(self.lexicon, text, 0).find(Token::is_code) {
            text = &text[first.span.start as usize..];
            match (self.length_of_line)(text) {
                Some(length) if length > 0 => text = &text[length..],
                _ => return false,
            }
        }
        true
    }
}

/// The rest of the line of text, and those that it runs on to: inside brackets that do close, or
/// as far as the parser understood.
fn extent_of_bad_line(lexicon: &Lexicon, file: &SourceFile, first: Span, stop: usize) -> Span {
    const MOST_LINES: usize = 500;
    let (mut so_far, mut understood) = (first, None);
    let (mut depth, mut lines, mut line_is_new) = (0usize, 0, false);
    let (mut parser_got_further, mut last_was_comma, mut follows_comma) = (false, false, false);
    for token in code_tokens(lexicon, file, first.start as usize - file.start) {
        if token.kind == TokenKind::Newline {
            let runs_on = depth > 0 && lines < MOST_LINES;
            let is_last_item = follows_comma && so_far.end as usize <= stop;
            if understood.is_none() || parser_got_further || is_last_item {
                understood = Some(so_far);
            }
            if !runs_on && token.span.start as usize >= stop {
                break;
            }
            (lines, line_is_new, parser_got_further) = (lines + 1, true, false);
            follows_comma = last_was_comma;
            continue;
        }
        if std::mem::take(&mut line_is_new) && depth == 0 && token.span.start as usize >= stop {
            break;
        }
        // One name at the start of the next statement can look like the rest of this one.
        last_was_comma = token.text == ",";
        parser_got_further |= (token.span.end as usize) < stop && last_was_comma;
        so_far = so_far.to(token.span);
        if lexicon.closer_of(token.text).is_some() {
            depth += 1;
        } else if lexicon.opener_of(token.text).is_some() {
            depth = depth.saturating_sub(1);
        }
    }
    if depth == 0 { so_far } else { understood.unwrap_or(so_far) }
}
