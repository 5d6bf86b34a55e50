//! Lines that only the rest of their file can explain: an assignment that has lost its arrow, the
//! tail of a comment, and a heading. The grammar gives their shapes; this decides when they apply.

mod breaks;
mod vocabulary;

use std::cell::OnceCell;

use pseudo_frontend::lines::{Reading, parse_start};
use pseudo_frontend::scan::{Token, TokenKind, is_space, scan};
use pseudo_frontend::{Context, ParseTree, listing};
use pseudo_grammars::cie::{Parser, Rule};
use pseudo_source::{Code, Diagnostic, SourceFile, Span};

pub(super) use self::breaks::check;
use self::vocabulary::Vocabulary;
use super::{Node, parts};
use crate::lexicon::{LEXICON, length_of};

pub(super) struct Reader<'a> {
    file: &'a SourceFile,
    /// The rule for an ordinary line.
    entry: Rule,
    has_assignment_sign: OnceCell<bool>,
    vocabulary: OnceCell<Vocabulary>,
    has_statement: bool,
    /// Where the last comment's tail ended.
    tail_end: Option<u32>,
    /// The space that each lost arrow has left.
    gaps: Vec<Span>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(file: &'a SourceFile, entry: Rule) -> Reader<'a> {
        Reader {
            file,
            entry,
            has_assignment_sign: OnceCell::new(),
            vocabulary: OnceCell::new(),
            has_statement: false,
            tail_end: None,
            gaps: Vec::new(),
        }
    }

    pub(super) fn choose(&mut self, cx: &mut Context<'_>, first: Token<'_>) -> Reading<Rule> {
        if cx.shows_values_at(first.span) {
            // The line above has already run, so `- 5` is a value and not the rest of that line.
            let line = self.parse(self.entry, first);
            let joint = line.as_ref().and_then(|line| {
                line.root().descendants().find(|it| it.rule() == Rule::pasted_operator_break)
            });
            return joint.map_or(Reading::Rule(self.entry), |it| {
                Reading::RuleBefore(self.entry, it.span())
            });
        }
        if let Some(tail) = self.comment_tail(cx, first) {
            self.tail_end = Some(tail.end);
            cx.report_syntax(breaks::comment_tail(tail));
            return Reading::Comment(tail);
        }
        let gap = self.lost_arrow(cx, first);
        if let Some(heading) = gap.is_none().then(|| self.heading(cx, first)).flatten() {
            let error = Diagnostic::error(Code::SyntaxError, heading, "This looks like a heading")
                .help("Make it a comment, by starting it with `//`.");
            return Reading::Rejected(error.fix(heading.before(), "// ").into());
        }
        self.has_statement = true;
        self.gaps.extend(gap);
        Reading::Rule(if gap.is_some() { Rule::pasted_line_without_arrow } else { self.entry })
    }

    /// Gives one warning for all the lost arrows.
    pub(super) fn finish(self, cx: &mut Context<'_>) {
        let Some(&first) = self.gaps.first() else { return };
        let message =
            "This program's arrows were lost in copying, so it runs as if they were there";
        let warning = Diagnostic::warning(Code::InformalAssignment, first, message)
            .help("Put `←` back in each assignment. You can type it as `<-`.");
        cx.report_syntax(self.gaps.into_iter().fold(warning, |it, gap| it.respell(gap, " ← ")));
    }

    fn parse(&self, rule: Rule, first: Token<'_>) -> Option<ParseTree<'a, Rule>> {
        let rest = self.file.slice(first.span.to(self.file.span().after()));
        parse_start::<Parser, _>(rule, rest, first.span.start as usize)
    }

    /// Whether the line can be read as it stands, and is then something that passes a test.
    fn reads_as(&self, first: Token<'_>, test: impl FnOnce(Node<'_>) -> bool) -> bool {
        self.parse(self.entry, first)
            .is_some_and(|line| parts(&line.root()).next().is_some_and(test))
    }

    fn vocabulary(&self, cx: &Context<'_>) -> &Vocabulary {
        self.vocabulary.get_or_init(|| Vocabulary::of(cx.sources.files()))
    }

    /// The target of a line that would be an assignment with an arrow, and the place for that.
    fn arrowless(&self, first: Token<'_>) -> Option<(&'a str, Span)> {
        let tree = self.parse(Rule::pasted_line_without_arrow, first)?;
        let line = tree.root();
        let statement = parts(&line).next()?;
        let name = statement.descendants().find(|part| part.rule() == Rule::name)?;
        let target = statement.child(Rule::target).unwrap_or(name);
        let gap = target.span().after().to(statement.child(Rule::lost_arrow)?.span());
        let may_have_number = self.entry == Rule::numbered_line || !line.has(Rule::line_number);
        (may_have_number && !gap.is_empty()).then_some((self.file.slice(name.span()), gap))
    }

    fn lost_arrow(&self, cx: &Context<'_>, first: Token<'_>) -> Option<Span> {
        if *self.has_assignment_sign.get_or_init(|| vocabulary::has_assignment_sign(self.file)) {
            return None;
        }
        let (target, gap) = self.arrowless(first)?;
        // `Top -1` reads as a subtraction, and `Mean (A + B) / 2` starts like a call.
        let is_statement = self.reads_as(first, |it| it.rule() != Rule::bare_expression);
        (!is_statement && self.vocabulary(cx).is_variable(target)).then_some(gap)
    }

    fn comment_tail(&self, cx: &Context<'_>, first: Token<'_>) -> Option<Span> {
        let before = self.file.slice(self.file.span().before().to(first.span.before()));
        let above = before.trim_end_matches(is_space).strip_suffix('\n')?;
        let row = &above[above.bytes().rposition(|byte| byte == b'\n').map_or(0, |at| at + 1)..];
        let follows_tail = self
            .tail_end
            .is_some_and(|end| end as usize > self.file.start + above.len() - row.len());
        let has_number =
            self.entry == Rule::numbered_line && !listing::number(first.text).is_empty();
        if has_number || !(follows_tail || ends_in_comment(row)) {
            return None;
        }
        self.prose(cx, Rule::pasted_tail, first)
    }

    fn heading(&self, cx: &Context<'_>, first: Token<'_>) -> Option<Span> {
        if self.has_statement {
            return None;
        }
        let heading = self.prose(cx, Rule::pasted_heading, first)?;
        // `import maths` and `var total` are better explained as habits from other languages.
        let is_like_code = first.text.starts_with(char::is_lowercase)
            && self.file.slice(heading).split_whitespace().count() < 4;
        (!is_like_code && self.vocabulary(cx).has_code()).then_some(heading)
    }

    /// The line, if it has this shape and its words are no statement, right or wrong.
    fn prose(&self, cx: &Context<'_>, shape: Rule, first: Token<'_>) -> Option<Span> {
        let row = first.span.to(self.file.line_span(self.file.line_of(first.span.start)).after());
        let words = self.file.slice(row);
        length_of(shape, words).filter(|&length| length == words.len())?;
        let vocabulary = self.vocabulary(cx);
        let is_statement = self.reads_as(first, |piece| match piece.rule() {
            Rule::bare_expression => piece.text().contains(['.', '(']) && first.text != "(",
            Rule::informal_field | Rule::label => false,
            // `next line` and `return value` parse, but could not run unless those are names.
            Rule::end_for | Rule::return_statement | Rule::function | Rule::procedure => {
                let mut names = piece.descendants().filter(|part| part.rule() == Rule::name);
                names.all(|name| vocabulary.has_in_any_case(name.text()))
            }
            Rule::input | Rule::output | Rule::informal_edge => {
                !["input", "output", "end"].contains(&piece.text())
            }
            _ => true,
        });
        let lacks_arrow = self.arrowless(first).is_some_and(|(name, _)| {
            let mut names = scan(&LEXICON, words, 0).filter(|it| it.kind == TokenKind::Word);
            vocabulary.has(name) || names.all(|it| vocabulary.has_in_any_case(it.text))
        });
        let is_heading = shape == Rule::pasted_heading;
        (!is_statement && !lacks_arrow && vocabulary.is_prose(words, is_heading))
            .then(|| Span { end: row.start + words.trim_end().len() as u32, ..row })
    }
}

/// Whether a row ends in a comment that runs to the end of its line.
fn ends_in_comment(row: &str) -> bool {
    row.bytes().any(|byte| byte == b'/' || byte == b'#')
        && scan(&LEXICON, row, 0).last().is_some_and(|last| {
            matches!(last.kind, TokenKind::Comment { .. })
                && ["//", "#"].iter().any(|symbol| last.text.starts_with(symbol))
        })
}
