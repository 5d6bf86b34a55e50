//! Nests a file's lines into blocks, by their closers or by their indentation.

mod closed;
mod indented;

pub use closed::{by_closers, closers_add_up};
pub use indented::by_indentation;
use pseudo_source::{Code, Diagnostic, Span};

use crate::lines::Line;
use crate::scan::{TokenKind, scan};
use crate::{Context, Placed, listing};

/// A kind of block, in the dialect's words.
#[derive(Debug, PartialEq, Eq)]
pub struct BlockKind {
    pub opener: &'static str,
    /// Empty where indentation ends a block.
    pub closer: &'static str,
}

impl BlockKind {
    fn ends_with_condition(&self) -> bool {
        self.closer.eq_ignore_ascii_case("until") || self.closer.contains("...")
    }

    /// What ends it, for a message.
    fn ending(&self) -> String {
        let rest = if self.closer.eq_ignore_ascii_case("until") {
            " and the condition for stopping"
        } else {
            ""
        };
        format!("`{}`{rest}", self.closer)
    }
}

/// What a line does to the nesting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    Opens(&'static BlockKind),
    /// Starts another arm of a block, as an "else" does.
    Continues(&'static BlockKind),
    Closes(&'static BlockKind),
    /// An opener or an arm, in a dialect that goes by indentation, whose body is on its own line.
    Whole {
        kind: &'static BlockKind,
        continues: bool,
    },
    /// It could not be read, so it may have been meant as any of these.
    Unknown,
}

/// A line, with whatever it holds.
#[derive(Clone, Debug)]
pub struct Tree<T> {
    pub line: Line<T>,
    pub body: Vec<Tree<T>>,
    /// The further arms, each with its own body.
    pub arms: Vec<Tree<T>>,
    pub closer: Option<Line<T>>,
}

impl<T> Tree<T> {
    pub fn leaf(line: Line<T>) -> Tree<T> {
        Tree { line, body: Vec::new(), arms: Vec::new(), closer: None }
    }

    /// From its first line to its last.
    pub fn extent(&self) -> Span {
        let last = self.closer.as_ref().map(|closer| closer.span);
        let last = last.or_else(|| self.arms.last().or(self.body.last()).map(Tree::extent));
        last.map_or(self.line.span, |last| self.line.span.to(last))
    }

    /// The body that the next line would join.
    fn last_body(&mut self) -> &mut Vec<Tree<T>> {
        match self.arms.last_mut() {
            Some(arm) => &mut arm.body,
            None => &mut self.body,
        }
    }
}

/// Notes how deep each line is, for the formatter. The two ways to nest do this themselves.
fn record_layout<T>(cx: &mut Context<'_>, trees: &[Tree<T>], depth: usize) {
    for tree in trees {
        cx.layout.extend([&tree.line].into_iter().chain(&tree.closer).map(|line| Placed {
            span: line.span,
            depth,
            role: line.role,
        }));
        record_layout(cx, &tree.body, depth + 1);
        record_layout(cx, &tree.arms, depth);
    }
}

/// The word that a message about a line's block points at. A line number or a directive may come
/// before the block's keyword.
fn head<T>(cx: &Context<'_>, line: &Line<T>) -> Span {
    const MOST_TOKENS: usize = 100;
    let lexicon = cx.frontend.lexicon;
    let text = cx.sources.text(line.span);
    let skipped = listing::number(text).len();
    let tokens = scan(lexicon, &text[skipped..], line.span.start as usize + skipped);
    let mut tokens = tokens.take(MOST_TOKENS);
    let Some(first) = tokens.next() else { return line.span };
    let keyword = match line.role {
        Role::Opens(kind) if first.kind == TokenKind::Symbol => {
            tokens.find(|token| token.kind == TokenKind::Word && token.text == kind.opener)
        }
        _ => None,
    };
    keyword.unwrap_or(first).span
}

fn stray<T>(cx: &Context<'_>, line: &Line<T>, kind: &BlockKind) -> Diagnostic {
    let span = head(cx, line);
    let message = format!("This `{}` has no `{}` to belong to", cx.quote(span), kind.opener);
    Diagnostic::error(Code::StrayCloser, span, message)
}

/// Reports lines that do not nest, after which any statement may be in the wrong block.
fn complain(cx: &mut Context<'_>, diagnostic: Diagnostic) {
    cx.report_syntax(diagnostic);
    cx.doubt_blocks();
}

/// For an arm that follows the one with no condition, whose keyword is `last`.
pub fn arm_after_last(arm: Span, last: &str, last_arm: Span) -> Diagnostic {
    let message = format!("This branch comes after the `{last}`, so it could never run");
    Diagnostic::error(Code::StrayCloser, arm, message)
        .also(last_arm, "this already takes every other case")
        .help(format!("Put the branches with a condition first, and one `{last}` last."))
}
