//! Decides which IFs have an ENDIF of their own.
//!
//! Officially all do. Informally, an IF with its statement on the same line may end with that
//! line, and `ELSE IF` may share the ENDIF of the IF before it. The official reading is taken
//! wherever it closes every IF; elsewhere indentation decides. An IF cannot straddle another kind
//! of block, so the IFs directly inside each such block are settled apart from all others.

use pseudo_frontend::Context;
use pseudo_frontend::blocks::{BlockKind, Role, closers_add_up};
use pseudo_source::{Code, Diagnostic, MAX_NESTING, SourceFile, Span};

use super::Line;
use crate::ast::{IF, Statement, StatementKind};

/// Gives lines in which every IF has its closer, and a chain's `ELSE IF` is one arm.
pub(super) fn settle(cx: &mut Context<'_>, file: &SourceFile, lines: Vec<Line>) -> Vec<Line> {
    let starts_row = (0..lines.len())
        .map(|at| {
            let gap = |last: usize| Span { start: lines[last].span.end, end: lines[at].span.start };
            at.checked_sub(1)
                .is_none_or(|last| file.slice(gap(last)).bytes().any(|byte| byte == b'\n'))
        })
        .collect();
    let mut plan = Plan {
        cx,
        lines: &lines,
        starts_row,
        closers_after: vec![0; lines.len()],
        is_chained: vec![false; lines.len()],
    };
    for region in regions(&lines) {
        plan.region(&region);
    }
    let Plan { closers_after, is_chained, .. } = plan;
    if !is_chained.contains(&true) && closers_after.iter().all(|&closers| closers == 0) {
        return lines;
    }

    let mut settled: Vec<Line> = Vec::with_capacity(lines.len());
    for (at, mut line) in lines.into_iter().enumerate() {
        if is_chained[at]
            && let Some(arm) = settled.pop()
        {
            line = join_else_and_if(arm, line);
        }
        let (span, margin) = (line.span.after(), line.margin);
        settled.push(line);
        // An indent that matches no opener, so that these attach to the nearest IF.
        settled.extend((0..closers_after[at]).map(|_| {
            let item = Some(Statement { kind: StatementKind::Closer(None), span, head: span });
            Line { span, margin, indent: usize::MAX, role: Role::Closes(&IF), item }
        }));
    }
    settled
}

fn join_else_and_if(arm: Line, header: Line) -> Line {
    let item = arm.item.zip(header.item).and_then(|(first, second)| match second.kind {
        StatementKind::If(condition) => Some(Statement {
            kind: StatementKind::ElseIf(condition),
            span: first.span.to(second.span),
            head: first.head,
        }),
        _ => None,
    });
    Line { span: arm.span.to(header.span), item, ..arm }
}

/// For the file and for each block that is not an IF, the lines inside it but in no other such.
fn regions(lines: &[Line]) -> Vec<Vec<usize>> {
    let mut regions = vec![Vec::new()];
    let mut open: Vec<(&BlockKind, usize)> = Vec::new();
    for (at, line) in lines.iter().enumerate() {
        if let Role::Closes(kind) = line.role
            && let Some(depth) = open.iter().rposition(|(opened, _)| *opened == kind)
        {
            open.truncate(depth);
        }
        regions[open.last().map_or(0, |&(_, region)| region)].push(at);
        if let Role::Opens(kind) = line.role
            && *kind != IF
            && open.len() < MAX_NESTING
        {
            open.push((kind, regions.len()));
            regions.push(Vec::new());
        }
    }
    regions
}

struct Plan<'a, 'cx> {
    cx: &'a mut Context<'cx>,
    lines: &'a [Line],
    /// Whether each line is the first on its row of text.
    starts_row: Vec<bool>,
    closers_after: Vec<usize>,
    /// Whether each line is an IF that forms one arm with the ELSE before it.
    is_chained: Vec<bool>,
}

struct OpenIf {
    header: usize,
    /// Whether every arm so far has its statement on its own row, so that it may need no ENDIF.
    is_inline: bool,
    /// Whether a later row is known to continue it.
    is_continued: bool,
    has_else: bool,
    /// Its further arms. An IF that follows ELSE counts as an `ELSE IF` until it gets an ENDIF.
    arms: Vec<usize>,
}

impl Plan<'_, '_> {
    fn is_else(&self, at: usize) -> bool {
        matches!(self.lines[at].item, Some(Statement { kind: StatementKind::Else, .. }))
    }

    fn span(&self, at: usize) -> Span {
        let line = &self.lines[at];
        line.item.as_ref().map_or(line.span, |statement| statement.span)
    }

    fn head(&self, at: usize) -> Span {
        let line = &self.lines[at];
        line.item.as_ref().map_or(line.span, |statement| statement.head)
    }

    fn ends_row(&self, at: usize) -> bool {
        self.starts_row.get(at + 1).is_none_or(|&starts| starts)
    }

    /// Whether a whole statement, or another IF, follows on the same row.
    fn has_inline_body(&self, at: usize) -> bool {
        !self.ends_row(at) && !matches!(self.lines[at + 1].role, Role::Opens(kind) if *kind != IF)
    }

    fn follows_else(&self, at: usize) -> bool {
        !self.starts_row[at] && self.is_else(at - 1)
    }

    fn may_lack_closer(&self, header: usize) -> bool {
        self.has_inline_body(header) || self.follows_else(header)
    }

    fn continues_or_closes(&self, at: usize) -> bool {
        [Role::Continues(&IF), Role::Closes(&IF)].contains(&self.lines[at].role)
    }

    fn region(&mut self, region: &[usize]) {
        let lines = self.lines;
        let opens = |at: usize| lines[at].role == Role::Opens(&IF);
        let parts = region.iter().copied().filter(|&at| opens(at) || self.continues_or_closes(at));
        let is_official = closers_add_up(parts.clone().map(|at| lines[at].role));
        let needed = parts.clone().filter(|&at| opens(at) && !self.may_lack_closer(at)).count();
        let closers = parts.filter(|&at| lines[at].role == Role::Closes(&IF)).count();
        // The spare ENDIFs, which IFs whose ENDIF is optional may take.
        let mut spare = closers.saturating_sub(needed);

        let mut open: Vec<OpenIf> = Vec::new();
        for (position, &at) in region.iter().enumerate() {
            let (is_inline, role) = (self.has_inline_body(at), lines[at].role);
            let is_arm = role == Role::Continues(&IF)
                || (opens(at) && !is_official && self.follows_else(at));
            if let Some(top) = open.last_mut().filter(|_| is_arm) {
                (top.is_inline, top.is_continued) = (top.is_inline && is_inline, false);
                top.has_else = self.is_else(at);
                top.arms.push(at);
            } else if opens(at) {
                let arms = Vec::new();
                open.push(OpenIf {
                    header: at,
                    is_inline,
                    is_continued: false,
                    has_else: false,
                    arms,
                });
            } else if role == Role::Closes(&IF) {
                self.end_if(&mut open, at, &mut spare);
            }
            if is_official || !self.ends_row(at) {
                continue;
            }
            while let Some(mut top) = open.pop_if(|top| top.is_inline && !top.is_continued) {
                top.is_continued =
                    self.is_continued(&top, open.last(), &region[position + 1..], spare);
                if top.is_continued {
                    open.push(top);
                } else {
                    self.closers_after[at] += 1;
                    self.finish(&top, at, false);
                }
            }
        }
        // These lack an ENDIF, which is one mistake however many arms they have.
        for unclosed in open {
            self.chain(&unclosed);
        }
    }

    /// Gives an ENDIF to the innermost IF, or to the last `ELSE IF` in it if that is a nested IF.
    fn end_if(&mut self, open: &mut Vec<OpenIf>, at: usize, spare: &mut usize) {
        let Some(mut top) = open.pop() else { return };
        let indent = self.lines[top.header].indent;
        let is_followed = (self.lines.get(at + 1))
            .is_some_and(|next| next.role == Role::Closes(&IF) && next.indent >= indent);
        let nested = top.arms.iter().rposition(|&arm| self.lines[arm].role == Role::Opens(&IF));
        match nested.filter(|_| *spare > 0 && (self.lines[at].indent > indent || is_followed)) {
            Some(nested) => {
                *spare -= 1;
                let arms = top.arms.split_off(nested + 1);
                let header = top.arms.remove(nested);
                self.finish(&OpenIf { header, arms, ..top }, at, true);
                (top.has_else, top.is_continued) = (true, false);
                open.push(top);
            }
            None => {
                *spare = spare.saturating_sub(self.may_lack_closer(top.header).into());
                self.finish(&top, at, true);
            }
        }
    }

    /// Whether the next ELSE or ENDIF belongs to an inline IF, rather than to the one round it.
    fn is_continued(
        &self,
        top: &OpenIf,
        outer: Option<&OpenIf>,
        rest: &[usize],
        spare: usize,
    ) -> bool {
        const MOST_LINES: usize = 200;
        let indent = self.lines[top.header].indent;
        let next = rest.first().copied().filter(|&at| self.continues_or_closes(at)).or_else(|| {
            rest.iter().copied().take(MOST_LINES).find(|&at| self.lines[at].indent <= indent)
        });
        let Some(next) = next.filter(|&at| self.continues_or_closes(at)) else { return false };
        let is_closer = self.lines[next].role == Role::Closes(&IF);
        if top.has_else && !is_closer {
            return false;
        }
        let Some(outer) = outer else { return true };
        let (outer_indent, next_indent) =
            (self.lines[outer.header].indent, self.lines[next].indent);
        match (outer_indent < indent, is_closer) {
            (true, true) => next_indent >= indent || (next_indent > outer_indent && spare > 0),
            (true, false) => next_indent >= indent || outer.has_else,
            (false, true) => spare > 0,
            (false, false) => outer.has_else || outer.is_inline || !self.ends_row(next),
        }
    }

    fn chain(&mut self, block: &OpenIf) {
        for &arm in &block.arms {
            self.is_chained[arm] = self.lines[arm].role == Role::Opens(&IF);
        }
    }

    /// Warns of what is informal in an IF whose last line is `last`.
    fn finish(&mut self, block: &OpenIf, last: usize, has_closer: bool) {
        self.chain(block);
        let end = self.span(last).after();
        let links: Vec<usize> =
            block.arms.iter().copied().filter(|&arm| !self.is_else(arm)).collect();
        // Each link becomes a level of nesting.
        let can_nest = has_closer && links.len() <= MAX_NESTING / 4;
        for link in links {
            let head = self.head(link);
            let (written, edit) = if self.is_chained[link] {
                (self.head(link - 1).to(head), (head.before(), "\n"))
            } else {
                (head, (head, "ELSE\nIF"))
            };
            let message =
                format!("There is no `{}`: each IF has its own ENDIF", self.cx.quote(written));
            let warning = Diagnostic::warning(Code::InformalBlock, written, message)
                .help("Put the `IF` on the line after `ELSE`, and add an `ENDIF` for it.");
            self.cx.report_syntax(if can_nest {
                warning.respell(edit.0, edit.1).respell(end, "\nENDIF")
            } else {
                warning
            });
        }

        let mut breaks = block.arms.clone();
        breaks.retain(|&arm| !self.is_chained[arm]);
        breaks.extend(has_closer.then_some(last));
        if has_closer && breaks.iter().all(|&part| self.starts_row[part]) {
            return;
        }
        let headers = [block.header].into_iter().chain(block.arms.iter().copied());
        breaks.extend(headers.filter(|&header| !self.ends_row(header)).map(|header| header + 1));
        breaks.retain(|&part| !self.starts_row[part] && !self.is_chained[part]);
        breaks.sort_unstable();
        breaks.dedup();
        let message = "An IF takes several lines, and ends with `ENDIF` on a line of its own";
        let warning = Diagnostic::warning(Code::InformalBlock, self.head(block.header), message)
            .help("Start a new line after `THEN`, and put `ENDIF` under the `IF`.");
        let warning = breaks
            .into_iter()
            .fold(warning, |warning, part| warning.respell(self.span(part).before(), "\n"));
        self.cx.report_syntax(if has_closer { warning } else { warning.respell(end, "\nENDIF") });
    }
}
