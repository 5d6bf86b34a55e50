//! Nests a file's lines into blocks, by their closers or by their indentation.

mod closed;
mod indented;

pub use closed::{by_closers, closers_add_up};
pub use indented::by_indentation;
use pseudo_source::{Diagnostic, Span};

use crate::lines::Line;
pub use crate::role::{BlockKind, Role};
use crate::scan::{TokenKind, scan};
use crate::{Context, Placed, errors, listing};

/// A line, with whatever it holds.
#[derive(Clone, Debug)]
pub struct Tree<T> {
    pub line: Line<T>,
    pub body: Vec<Tree<T>>,
    /// The further arms, each with its own body.
    pub arms: Vec<Tree<T>>,
    pub closer: Option<Box<Line<T>>>,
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

    /// Gives back the spare room of a block that has ended. Most hold a line or two.
    fn shrink(&mut self) {
        self.body.shrink_to_fit();
        self.arms.shrink_to_fit();
        self.arms.iter_mut().for_each(|arm| arm.body.shrink_to_fit());
    }

    /// The body that the next line would join.
    fn last_body(&mut self) -> &mut Vec<Tree<T>> {
        match self.arms.last_mut() {
            Some(arm) => &mut arm.body,
            None => &mut self.body,
        }
    }
}

/// A line that was read, with its body and its further arms already built as `S`.
pub struct Header<T, S> {
    /// `None` if the line could not be read. What is under it is then left out: its scope is
    /// unknown.
    pub item: Option<T>,
    pub span: Span,
    /// From the line to the end of its block.
    pub extent: Span,
    pub body: Vec<S>,
    pub arms: Vec<S>,
    /// Whether a line of the body could not be read.
    pub has_gap: bool,
}

/// Builds a dialect's statements from the innermost outwards, so that `build` has each line's body.
pub fn attach<T, S>(
    trees: Vec<Tree<T>>,
    build: &mut impl FnMut(Header<T, S>) -> Option<S>,
) -> Vec<S> {
    let mut built = Vec::with_capacity(trees.len());
    built.extend(trees.into_iter().filter_map(|tree| {
        let (span, extent) = (tree.line.span, tree.extent());
        let has_gap = tree.body.iter().any(|inner| inner.line.item.is_none());
        let (body, arms) = match tree.line.item {
            Some(_) => (attach(tree.body, build), attach(tree.arms, build)),
            None => (Vec::new(), Vec::new()),
        };
        build(Header { item: tree.line.item, span, extent, body, arms, has_gap })
    }));
    built
}

/// Notes how deep each line is, for the formatter. The two ways to nest do this themselves.
fn record_layout<T>(cx: &mut Context<'_>, trees: &[Tree<T>], depth: usize) {
    for tree in trees {
        cx.layout.extend(
            [&tree.line].into_iter().chain(tree.closer.as_deref()).map(|line| Placed {
                span: line.span,
                depth,
                role: line.role,
            }),
        );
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
    errors::stray(&cx.quote(span), span, kind.opener)
}

/// Reports lines that do not nest, after which any statement may be in the wrong block.
fn report_bad_nesting(cx: &mut Context<'_>, diagnostic: Diagnostic) {
    cx.report_syntax(diagnostic);
    cx.suppress_semantic_errors();
}
