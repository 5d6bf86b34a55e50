//! Reads a file with its grammar, a line at a time, so that every bad line gets an error of its own.

use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;
use pest::{Parser, RuleType};
use pseudo_ir::Comment;
use pseudo_source::{Code, Diagnostic, SourceFile, Span};

use crate::nesting::BracketGuard;
use crate::recovery::Recovery;
use crate::role::Role;
use crate::scan::{Token, TokenKind, code_tokens, is_invisible, scan, skip_spaces};
use crate::{Context, Node, ParseTree};

pub struct Grammar<R: 'static> {
    /// Matches one statement, opener or closer from its first character, and checks that nothing
    /// wrong follows it. It may run on over several lines of text. Blank lines and comments
    /// between statements never reach it.
    pub line: R,
    /// Plain words for a rule that was expected, such as "a value". Most rules need none.
    pub describe: fn(R) -> Option<&'static str>,
}

/// A statement, an opener or a closer.
#[derive(Clone, Debug)]
pub struct Line<T> {
    pub span: Span,
    /// The spaces and tabs that start the line of text on which it starts.
    pub margin: Span,
    /// Their width, with a tab reaching the next multiple of 8.
    pub indent: usize,
    pub role: Role,
    /// `None` if it could not be read.
    pub item: Option<T>,
}

/// How to read the text at which a line would start, for a dialect in which context can decide.
pub enum Reading<R> {
    /// By the grammar's `line` rule, or another like it.
    Rule(R),
    /// By that rule, but no further than the start of this span.
    RuleBefore(R, Span),
    /// As a comment that has no opener.
    Comment(Span),
    /// Not at all: this error's place is skipped.
    Rejected(Box<Diagnostic>),
}

/// Parses a file, and collects its comments. `build` turns a line's parse into the dialect's AST;
/// it gives `None` for a line that it has reported and cannot use.
pub fn read<P: Parser<R>, R: RuleType, T>(
    cx: &mut Context<'_>,
    file: &SourceFile,
    grammar: &Grammar<R>,
    build: impl FnMut(&mut Context<'_>, Node<'_, R>) -> Option<(Role, T)>,
) -> Vec<Line<T>> {
    read_in_context::<P, R, T>(cx, file, grammar, |_, _| Reading::Rule(grammar.line), build)
}

/// As [`read`], but `choose` sees each line's first token and says how to read it.
pub fn read_in_context<P: Parser<R>, R: RuleType, T>(
    cx: &mut Context<'_>,
    file: &SourceFile,
    grammar: &Grammar<R>,
    mut choose: impl FnMut(&mut Context<'_>, Token<'_>) -> Reading<R>,
    mut build: impl FnMut(&mut Context<'_>, Node<'_, R>) -> Option<(Role, T)>,
) -> Vec<Line<T>> {
    let mut lines: Vec<Line<T>> = Vec::new();
    if !prescan(cx, file) {
        cx.suppress_semantic_errors();
        return lines;
    }
    let lexicon = cx.frontend.lexicon;
    let length_of_line = |text: &str| Some(parse::<P, R>(grammar.line, text).ok()?.as_str().len());
    let mut recovery = Recovery::new(cx, file, &length_of_line);
    let mut at = 0;
    while let Some(first) = code_tokens(lexicon, file, at).find(Token::is_code) {
        if cx.is_at_error_limit() || recovery.is_at_error_limit() {
            cx.suppress_semantic_errors();
            break;
        }
        let (rule, end) = match choose(cx, first) {
            Reading::Rule(rule) => (rule, file.span().after()),
            Reading::RuleBefore(rule, limit) => (rule, limit.before()),
            Reading::Comment(span) => {
                cx.parsed.push(span);
                cx.program.comments.push(Comment { span, text: format!(" {}", file.slice(span)) });
                at = span.end as usize - file.start;
                continue;
            }
            Reading::Rejected(error) => {
                at = error.primary.span.end as usize - file.start;
                cx.report_syntax(*error);
                continue;
            }
        };
        let start = first.span.start as usize;
        let rest = file.slice(first.span.before().to(end));
        let (span, built) = match parse::<P, R>(rule, rest) {
            Ok(pair) => {
                let tree = ParseTree::new(pair, start);
                let node = tree.root();
                cx.parsed.push(node.span());
                (node.span(), build(cx, node))
            }
            Err((stop, rules)) => {
                let expected = rules.into_iter().filter_map(grammar.describe).collect();
                (recovery.report(cx, first.span, start + stop, expected), None)
            }
        };
        if built.is_none() {
            cx.suppress_names_in(span);
        }
        let line_start = file.line_span(file.line_of(span.start)).start;
        let (margin, indent) = match lines.last() {
            Some(last) if last.margin.start == line_start => (last.margin, last.indent),
            _ => margin(file, Span { start: line_start, end: span.start }),
        };
        let (role, item) = built.map_or((Role::Unknown, None), |(role, item)| (role, Some(item)));
        lines.push(Line { span, margin, indent, role, item });
        at = if span.is_empty() { first.span.end } else { span.end } as usize - file.start;
    }
    lines
}

/// Collects the comments. It gives false if the file is not fit to parse.
fn prescan(cx: &mut Context<'_>, file: &SourceFile) -> bool {
    let lexicon = cx.frontend.lexicon;
    let mut guard = BracketGuard::default();
    for token in scan(lexicon, &file.text, file.start) {
        if let Err(refusal) = cx.budget.admit(token).and_then(|()| guard.admit(lexicon, token)) {
            cx.report_syntax(*refusal);
            return false;
        }
        let TokenKind::Comment { closed } = token.kind else { continue };
        let Some(style) = lexicon.comments.iter().find(|style| token.text.starts_with(style.open))
        else {
            continue;
        };
        let close = style.close.unwrap_or_default();
        if !closed {
            let opener = Span { end: token.span.start + style.open.len() as u32, ..token.span };
            let unclosed =
                Diagnostic::error(Code::UnclosedComment, opener, "This comment never ends");
            cx.report_syntax(unclosed.help(format!("Add `{close}` where it should end.")));
            return false;
        }
        let inside = &token.text[style.open.len()..];
        let text = inside.strip_suffix(close).unwrap_or(inside).trim_end().to_owned();
        cx.program.comments.push(Comment { span: token.span, text });
    }
    true
}

/// What a rule matches at the start of a text, whose first byte is at `offset`. This is for
/// trials, so it sees only a few lines' worth: pest's error for a failure costs the text's length.
pub fn parse_start<P: Parser<R>, R: RuleType>(
    rule: R,
    text: &str,
    offset: usize,
) -> Option<ParseTree<'_, R>> {
    const MOST_BYTES: usize = 1000;
    let start = &text[..text.floor_char_boundary(MOST_BYTES)];
    Some(ParseTree::new(parse::<P, R>(rule, start).ok()?, offset))
}

/// The parse, or how far it got and the rules that it wanted there.
fn parse<P: Parser<R>, R: RuleType>(rule: R, text: &str) -> Result<Pair<'_, R>, (usize, Vec<R>)> {
    let error = match P::parse(rule, text) {
        Ok(mut pairs) => return pairs.next().ok_or((0, Vec::new())),
        Err(error) => error,
    };
    let (InputLocation::Pos(stop) | InputLocation::Span((stop, _))) = error.location;
    match error.variant {
        ErrorVariant::ParsingError { positives, .. } => Err((stop, positives)),
        ErrorVariant::CustomError { .. } => Err((stop, Vec::new())),
    }
}

/// The blank start of a stretch of text, and its width.
pub fn margin(file: &SourceFile, within: Span) -> (Span, usize) {
    let text = file.slice(within);
    let blank = &text[..text.len() - skip_spaces(text).len()];
    let end = within.start + blank.len() as u32;
    if blank.bytes().all(|byte| byte == b' ') {
        return (Span { end, ..within }, blank.len());
    }
    let visible = blank.chars().filter(|&c| !is_invisible(c));
    let width = visible.fold(0, |width, c| if c == '\t' { width / 8 * 8 + 8 } else { width + 1 });
    (Span { start: end - blank.trim_start_matches(is_invisible).len() as u32, end }, width)
}
