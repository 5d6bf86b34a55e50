//! The source's comments and blank lines, each tied to the code that it goes with, so that they
//! follow that code when it moves.

use std::collections::HashSet;

use pseudo_ir::visit::{self, Part};
use pseudo_ir::{Program, StmtKind, VariableRole};
use pseudo_source::sorting::sort_by_rank;
use pseudo_source::{Sources, Span};

use crate::facts::Declarations;
use crate::page::Page;
use crate::syntax::is_hidden;

pub(crate) struct Comments<'a> {
    sources: &'a Sources,
    /// Where each line of code starts, in order.
    code: Vec<u32>,
    /// What is still to be written for each of those lines, and then for the end of the source.
    waiting: Vec<Attached<'a>>,
    /// The lines whose surroundings have been written.
    visited: HashSet<u32>,
    heading: Vec<&'a str>,
}

#[derive(Clone, Default)]
struct Attached<'a> {
    /// Each with whether a blank line comes before it.
    above: Vec<(bool, &'a str)>,
    beside: Vec<&'a str>,
}

impl<'a> Comments<'a> {
    pub(crate) fn new(
        program: &'a Program,
        sources: &'a Sources,
        declarations: &Declarations,
    ) -> Comments<'a> {
        let mut code: Vec<u32> =
            anchors(program).into_iter().map(|span| line_start(sources, span)).collect();
        sort_by_rank(&mut code, |&offset| offset.into());
        code.dedup();
        let mut waiting = vec![Attached::default(); code.len() + 1];
        let (mut heading, mut heading_ends) = (Vec::new(), 0);
        let (mut last_end, mut follows_code) = (0, false);
        for comment in &program.comments {
            let line = line_start(sources, comment.span);
            let is_first_on_line = last_end <= line;
            let before = Span { start: line.max(last_end), end: comment.span.start };
            follows_code = follows_code && !is_first_on_line
                || sources.text(before).contains(char::is_alphabetic);
            last_end = comment.span.end;

            let next = code.partition_point(|&start| start <= line);
            if let Some(at) = next.checked_sub(1).filter(|&at| code[at] == line || follows_code) {
                waiting[at].beside.push(&comment.text);
            } else if line <= heading_ends {
                heading.push(&*comment.text);
                heading_ends = comment.span.end + 1;
            } else {
                let has_gap = is_first_on_line && follows_blank_line(sources, comment.span);
                waiting[next].above.push((has_gap, &comment.text));
            }
        }
        let mut comments = Comments { sources, code, waiting, visited: HashSet::new(), heading };
        program.each_root(|_, part| comments.follow_declarations(part, declarations));
        comments
    }

    /// Moves the comments on each declaration that has no line to the store that takes its place.
    /// One above the first of a group is about more than that variable, so it stays.
    fn follow_declarations(&mut self, part: Part, declarations: &Declarations) {
        let Part::Block(block) = part else { return };
        let mut group_starts = None;
        for statement in block {
            let line = line_start(self.sources, statement.span);
            let declares = matches!(statement.kind, StmtKind::Declare { .. });
            group_starts = group_starts.or(Some(line)).filter(|_| declares);
            let store =
                declarations.dropped_by(statement).and_then(|it| declarations.first_store(it));
            let line_of = |span| self.code.binary_search(&line_start(self.sources, span)).ok();
            if let Some((from, to)) =
                line_of(statement.span).zip(store.and_then(|it| line_of(it.statement)))
            {
                let from = &mut self.waiting[from];
                let moves_above =
                    group_starts != Some(line) && from.above.iter().all(|&(has_gap, _)| !has_gap);
                let above = if moves_above { std::mem::take(&mut from.above) } else { Vec::new() };
                let beside = std::mem::take(&mut from.beside);
                self.waiting[to].above.extend(above);
                self.waiting[to].beside.extend(beside);
            }
            statement.each_part(|part| self.follow_declarations(part, declarations));
        }
    }

    /// Writes the comments with which the file opens, and says whether a blank line follows them.
    pub(crate) fn write_heading(&self, page: &mut Page) -> bool {
        self.heading.iter().flat_map(|text| lines(text)).for_each(|line| page.comment(&line));
        let count = self.heading.iter().map(|text| text.split('\n').count()).sum::<usize>();
        let file = self.sources.main();
        file.slice(file.line_span(count + 1)).trim().is_empty()
    }

    /// Writes what stands above the line of this span, and holds what stands beside it for the
    /// next line of code.
    pub(crate) fn write_for(&mut self, span: Span, page: &mut Page) {
        let line = line_start(self.sources, span);
        if !self.visited.insert(line) {
            return;
        }
        let attached = self.take(line);
        attached.write_above(page);
        page.gap(follows_blank_line(self.sources, span).into());
        attached.write_beside(page);
    }

    /// The same for a line whose comments go with the code of another, without its blank lines.
    pub(crate) fn write_comments_of(&mut self, span: Span, page: &mut Page) {
        let attached = self.take(line_start(self.sources, span));
        attached.write_above(page);
        attached.write_beside(page);
    }

    /// Writes the comments that end a definition.
    pub(crate) fn write_closing(&mut self, extent: Span, page: &mut Page) {
        self.take(line_start(self.sources, last_character(extent))).write_whole(page);
    }

    pub(crate) fn write_rest(&mut self, page: &mut Page) {
        self.waiting.iter_mut().for_each(|attached| std::mem::take(attached).write_whole(page));
    }

    fn take(&mut self, line: u32) -> Attached<'a> {
        let at = self.code.binary_search(&line);
        at.map(|at| std::mem::take(&mut self.waiting[at])).unwrap_or_default()
    }
}

impl Attached<'_> {
    fn write_whole(&self, page: &mut Page) {
        self.write_above(page);
        self.beside.iter().flat_map(|text| lines(text)).for_each(|line| page.comment(&line));
    }

    fn write_beside(&self, page: &mut Page) {
        self.beside.iter().flat_map(|text| lines(text)).for_each(|line| page.remark(&line));
    }

    fn write_above(&self, page: &mut Page) {
        for &(has_gap, text) in &self.above {
            page.gap(has_gap.into());
            lines(text).for_each(|line| page.comment(&line));
        }
    }
}

fn follows_blank_line(sources: &Sources, span: Span) -> bool {
    let file = sources.file_of(span);
    let line = file.line_of(span.start);
    line > 1 && file.slice(file.line_span(line - 1)).trim().is_empty()
}

fn line_start(sources: &Sources, span: Span) -> u32 {
    let file = sources.file_of(span);
    file.line_span(file.line_of(span.start)).start
}

fn last_character(extent: Span) -> Span {
    Span { start: extent.end.saturating_sub(1).max(extent.start), end: extent.end }
}

/// The places in the source that have a line of their own in the translation.
fn anchors(program: &Program) -> Vec<Span> {
    let mut spans = Vec::new();
    program.each_root(|_, part| {
        let Part::Block(block) = part else { return };
        visit::statements(block, &mut |statement| {
            spans.push(statement.span);
            if let StmtKind::If { arms, .. } = &statement.kind {
                spans.extend(arms.iter().skip(1).map(|arm| arm.condition.span));
            }
        });
    });
    for function in program.functions.values() {
        spans.extend([function.span, last_character(function.extent)]);
    }
    for class in program.classes.values() {
        spans.extend([class.span, last_character(class.extent)]);
        spans.extend(class.fields.iter().map(|field| field.span));
        spans.extend(class.statics.iter().map(|it| program.variables[it.variable].span));
    }
    spans.extend(program.enumerations.values().map(|enumeration| enumeration.span));
    let constants =
        program.variables.values().filter(|it| matches!(it.role, VariableRole::Constant(_)));
    spans.extend(constants.map(|constant| constant.span));
    spans
}

/// A comment's lines, with nothing left in them that could end a line.
fn lines(text: &str) -> impl Iterator<Item = String> {
    text.split('\n').map(|line| {
        let line = line.replace(is_hidden, " ");
        line.strip_prefix(' ').unwrap_or(&line).trim_end().to_owned()
    })
}
