//! Blocks that end with a closer. When the closers do not add up, indentation shows which is
//! missing.

use pseudo_source::{Code, Diagnostic, MAX_NESTING, Span};

use super::{BlockKind, Role, Tree, head, record_layout, report_bad_nesting, stray};
use crate::Context;
use crate::lines::Line;
use crate::nesting::too_deep;

/// How far back in a block to look for a line that could not be read.
const MOST_LINES_BACK: usize = 1000;

pub fn by_closers<T>(cx: &mut Context<'_>, lines: Vec<Line<T>>) -> Vec<Tree<T>> {
    let trusts_closers = closers_add_up(lines.iter().map(|line| line.role));
    let mut nester = Nester { cx, top: Vec::new(), open: Vec::new(), trusts_closers, stray: None };
    for line in lines {
        match line.role {
            Role::Opens(_) if nester.open.len() >= MAX_NESTING => {
                report_bad_nesting(nester.cx, too_deep("Blocks", head(nester.cx, &line)));
                return Vec::new();
            }
            Role::Opens(kind) => nester.open.push((kind, Tree::leaf(line))),
            Role::Continues(kind) | Role::Closes(kind) => nester.end_section(kind, line),
            Role::Plain | Role::Whole { .. } | Role::Unknown => {
                nester.body().push(Tree::leaf(line))
            }
        }
    }
    nester.abandon_above(0, None);
    let top = nester.top;
    record_layout(cx, &top, 0);
    top
}

/// Whether every block is closed by its own kind of closer, and every arm is inside its block.
pub fn closers_add_up(roles: impl IntoIterator<Item = Role>) -> bool {
    let mut open = Vec::new();
    let all_fit = roles.into_iter().all(|role| match role {
        Role::Opens(kind) => {
            open.push(kind);
            true
        }
        Role::Continues(kind) => open.last() == Some(&kind),
        Role::Closes(kind) => open.pop() == Some(kind),
        _ => true,
    });
    all_fit && open.is_empty()
}

struct Nester<'a, 'cx, T> {
    cx: &'a mut Context<'cx>,
    top: Vec<Tree<T>>,
    open: Vec<(&'static BlockKind, Tree<T>)>,
    trusts_closers: bool,
    /// The kind of the last arm that had no block, whose closer will then have none either.
    stray: Option<&'static BlockKind>,
}

impl<T> Nester<'_, '_, T> {
    fn body(&mut self) -> &mut Vec<Tree<T>> {
        match self.open.last_mut() {
            Some((_, tree)) => tree.last_body(),
            None => &mut self.top,
        }
    }

    /// Takes a closer or a further arm.
    fn end_section(&mut self, kind: &'static BlockKind, line: Line<T>) {
        let is_closer = line.role == Role::Closes(kind);
        let owner = match self.owner(kind, &line) {
            Some(owner) => owner,
            None if self.follows_unread_line() => {
                self.cx.suppress_semantic_errors();
                return self.leave_out(line);
            }
            None if self.stray == Some(kind) => {
                self.stray = self.stray.filter(|_| !is_closer);
                return self.leave_out(line);
            }
            None if is_closer
                && self.open.last().is_some_and(|(_, tree)| tree.line.indent == line.indent) =>
            {
                self.wrong_closer(&line);
                self.open.len() - 1
            }
            None => {
                let BlockKind { opener, closer } = kind;
                let above = self.body().last().and_then(|tree| Some(tree.closer.as_ref()?.span));
                let follows_closer =
                    above.is_some_and(|above| self.cx.sources.text(above).ends_with(closer));
                let help = if !is_closer && follows_closer {
                    format!(
                        "The `{closer}` above ends the block too soon. It belongs after the last branch."
                    )
                } else {
                    format!(
                        "Remove it, or look above for a missing `{opener}` or a spare `{closer}`."
                    )
                };
                self.stray = Some(kind).filter(|_| !is_closer);
                report_bad_nesting(self.cx, stray(self.cx, &line, kind).help(help));
                return self.leave_out(line);
            }
        };
        self.abandon_above(owner + 1, Some(line.span));
        if !is_closer {
            self.open[owner].1.arms.push(Tree::leaf(line));
        } else if let Some((_, mut tree)) = self.open.pop() {
            tree.closer = Some(line.into());
            tree.shrink();
            self.body().push(tree);
        }
    }

    /// A line that belongs to no block is still in the layout, for an editor to place.
    fn leave_out(&mut self, line: Line<T>) {
        record_layout(self.cx, &[Tree::leaf(line)], self.open.len().saturating_sub(1));
    }

    /// The open block that a closer or an arm belongs to.
    fn owner(&mut self, kind: &BlockKind, line: &Line<T>) -> Option<usize> {
        let nearest = self.open.iter().rposition(|(open, _)| *open == kind);
        if self.trusts_closers {
            return nearest;
        }
        let in_line = |tree: &Tree<T>| tree.line.indent == line.indent;
        if let Some(aligned) =
            self.open.iter().rposition(|(open, tree)| *open == kind && in_line(tree))
        {
            return Some(aligned);
        }
        let lines_up_with_innermost = self.open.last().is_some_and(|(_, tree)| in_line(tree));
        let lines_up_with_unread = self
            .body()
            .iter()
            .rev()
            .take(MOST_LINES_BACK)
            .any(|tree| tree.line.role == Role::Unknown && in_line(tree));
        nearest.filter(|_| !lines_up_with_innermost && !lines_up_with_unread)
    }

    /// Whether the block's opener may be a line that has been reported already.
    fn follows_unread_line(&mut self) -> bool {
        self.body().iter().rev().take(MOST_LINES_BACK).any(|tree| tree.line.role == Role::Unknown)
    }

    fn wrong_closer(&mut self, line: &Line<T>) {
        let Some((kind, tree)) = self.open.last() else { return };
        let BlockKind { opener, closer } = kind;
        let written = Span { start: head(self.cx, line).start, ..line.span };
        let message =
            format!("This `{opener}` ends with `{closer}`, not `{}`", self.cx.quote(written));
        let error = Diagnostic::error(Code::WrongCloser, written, message)
            .also(head(self.cx, &tree.line), format!("the `{opener}` starts here"))
            .help(format!("Try {} here.", kind.ending()));
        report_bad_nesting(self.cx, error);
    }

    /// Ends the open blocks past the first `keep`, none of which has a closer.
    fn abandon_above(&mut self, keep: usize, outer_closer: Option<Span>) {
        while self.open.len() > keep {
            let Some((kind, mut tree)) = self.open.pop() else { return };
            let (indent, first) = (tree.line.indent, tree.line.span);
            let last_arm = tree.arms.last().map_or(first, |arm| arm.line.span);
            let body = tree.last_body();
            let is_indented = body.first().is_some_and(|inner| inner.line.indent > indent);
            let inside = body
                .iter()
                .position(|inner| is_indented && inner.line.indent <= indent)
                .unwrap_or(body.len());
            let closer_may_be_unread = body
                .iter()
                .any(|inner| inner.line.role == Role::Unknown && inner.line.indent <= indent);
            let after = body.split_off(inside);
            let end = body.last().map_or(last_arm, Tree::extent);
            let ends_outer = self.open[keep..].last_mut().is_some_and(|(outer_kind, outer)| {
                let is_body = |inner: &Tree<T>| inner.line.indent > indent;
                outer_kind.ends_with_condition()
                    && outer.line.indent == indent
                    && outer.last_body().last().is_some_and(is_body)
            });
            if ends_outer && !is_indented {
                // A header with no body, in line with a loop that has no end: `REPEAT` ... `WHILE`.
                self.wrong_closer(&tree.line);
                let outer = self.open.pop().map(|(_, outer)| outer);
                self.body().extend(outer.into_iter().chain(tree.body));
                continue;
            }
            if closer_may_be_unread {
                self.cx.suppress_semantic_errors();
            } else {
                let next = after.first().map(|tree| tree.line.span).or(outer_closer);
                report_bad_nesting(self.cx, unclosed(self.cx, kind, &tree.line, end, next));
            }
            self.body().extend([tree].into_iter().chain(after));
        }
    }
}

/// `last` is what seems to be the block's last line, and `next` the line after it.
fn unclosed<T>(
    cx: &Context<'_>,
    kind: &BlockKind,
    opener: &Line<T>,
    last: Span,
    next: Option<Span>,
) -> Diagnostic {
    let BlockKind { opener: start, closer } = kind;
    let file = cx.sources.file_of(last);
    let last_line = file.line_of(last.end);
    // A brace opens its block from the end of the header.
    let place = if *start == "{" && cx.sources.text(opener.span).ends_with(start) {
        Span { start: opener.span.end - start.len() as u32, ..opener.span }
    } else {
        head(cx, opener)
    };
    let mut error =
        Diagnostic::error(Code::UnclosedBlock, place, format!("This `{start}` has no `{closer}`"))
            .label(format!("the `{start}` starts here"))
            .help(format!("Try adding {} after line {last_line}.", kind.ending()));
    if !kind.ends_with_condition() {
        let line = format!("\n{}{closer}", file.slice(opener.margin));
        error = error.fix(file.line_span(last_line).after(), line);
    }
    match next {
        Some(next) => error.also(next, "it should have ended before this line"),
        None if last == opener.span => error,
        None => {
            error.also(file.line_span(last_line).after(), "it is still open when the file ends")
        }
    }
}
