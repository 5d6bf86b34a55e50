//! Blocks that go by indentation alone.

use std::iter::Peekable;
use std::vec::IntoIter;

use pseudo_source::{Code, Diagnostic, MAX_NESTING, Span};

use super::{Role, Tree, head, record_layout, report_bad_nesting, stray};
use crate::Context;
use crate::lines::Line;
use crate::nesting::too_deep;

/// Each block's lines must start with the same spaces and tabs, and with more than its opener.
pub fn by_indentation<T>(cx: &mut Context<'_>, lines: Vec<Line<T>>) -> Vec<Tree<T>> {
    let mut nester = Nester { cx, lines: lines.into_iter().peekable() };
    let top = nester.block(None, 0);
    record_layout(cx, &top, 0);
    top
}

struct Nester<'a, 'cx, T> {
    cx: &'a mut Context<'cx>,
    lines: Peekable<IntoIter<Line<T>>>,
}

impl<T> Nester<'_, '_, T> {
    /// The lines that are indented further than their opener, or else the whole file.
    fn block(&mut self, opener_indent: Option<usize>, depth: usize) -> Vec<Tree<T>> {
        let mut block: Vec<Tree<T>> = Vec::new();
        let mut first: Option<(Span, Span)> = None;
        let mut last_wrong_indent = None;
        while let Some(line) =
            self.lines.next_if(|line| opener_indent.is_none_or(|indent| line.indent > indent))
        {
            if depth > MAX_NESTING {
                report_bad_nesting(self.cx, too_deep("Blocks", head(self.cx, &line)));
                self.lines.by_ref().for_each(drop);
                // Its opener would otherwise be reported as having no body.
                block.push(Tree::leaf(Line { role: Role::Unknown, item: None, ..line }));
                break;
            }
            let top_margin = opener_indent.map_or(line.margin.before(), |_| line.margin);
            let (margin, model) = *first.get_or_insert((top_margin, head(self.cx, &line)));
            // Lines with the same wrong indentation get one error between them.
            if self.cx.sources.text(margin) == self.cx.sources.text(line.margin) {
                last_wrong_indent = None;
            } else if last_wrong_indent.replace(line.indent) != Some(line.indent) {
                self.misaligned(&line, margin, model);
            }
            let tree = self.tree(line, depth);
            self.attach(&mut block, tree, depth);
        }
        block.iter_mut().for_each(Tree::shrink);
        block
    }

    fn tree(&mut self, line: Line<T>, depth: usize) -> Tree<T> {
        let mut tree = Tree::leaf(line);
        if matches!(tree.line.role, Role::Plain | Role::Whole { .. } | Role::Closes(_)) {
            return tree;
        }
        tree.body = self.block(Some(tree.line.indent), depth + 1);
        if tree.line.role == Role::Unknown {
            self.cx.suppress_names_in(tree.extent());
        } else if tree.body.is_empty() {
            let opener = head(self.cx, &tree.line);
            let error = Diagnostic::error(
                Code::EmptyBlock,
                opener,
                format!("This `{}` has nothing inside it", self.cx.quote(opener)),
            );
            let error = error
                .help("Indent the lines that belong to it. A comment does not count as a line.");
            let next = self.lines.peek().map(|next| next.span);
            report_bad_nesting(
                self.cx,
                next.into_iter().fold(error, |error, next| {
                    error.also(next, "this line is not indented under it")
                }),
            );
        }
        tree
    }

    /// Adds a tree to a block, or to the tree before it if it is a further arm of that.
    fn attach(&mut self, block: &mut Vec<Tree<T>>, tree: Tree<T>, depth: usize) {
        let (Role::Continues(kind) | Role::Whole { kind, continues: true }) = tree.line.role else {
            return block.push(tree);
        };
        let takes_arm = |role| {
            role == Role::Unknown
                || role == Role::Opens(kind)
                || role == Role::Whole { kind, continues: false }
        };
        match block.last_mut() {
            Some(owner) if takes_arm(owner.line.role) => owner.arms.push(tree),
            _ => {
                let help = format!(
                    "Line it up with its `{}`, with only that block's own lines in between.",
                    kind.opener
                );
                report_bad_nesting(self.cx, stray(self.cx, &tree.line, kind).help(help));
                record_layout(self.cx, &[tree], depth.saturating_sub(1));
            }
        }
    }

    fn misaligned(&mut self, line: &Line<T>, margin: Span, model: Span) {
        let (wanted, found) = (self.cx.sources.text(margin), self.cx.sources.text(line.margin));
        let (message, help) = if found.starts_with(wanted) {
            (
                "This line is indented, but the line above does not open a block",
                "Line it up with the line above.",
            )
        } else if wanted.starts_with(found) {
            (
                "This line does not line up with any block above it",
                "Indent it exactly as far as the other lines of its block.",
            )
        } else {
            (
                "This line mixes tabs and spaces differently from the lines above",
                "Indent with spaces alone, or with tabs alone.",
            )
        };
        let span = head(self.cx, line);
        let error = Diagnostic::error(Code::BadIndentation, span, message).help(help);
        report_bad_nesting(
            self.cx,
            if model == span || wanted.is_empty() {
                error
            } else {
                error.also(model, "the block starts here")
            },
        );
    }
}
