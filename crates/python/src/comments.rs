//! The source's comments and blank lines, each tied to the code that it goes with, so that they
//! follow that code when it moves.

use std::collections::{BTreeMap, BTreeSet};

use pseudo_ir::visit::{self, Part};
use pseudo_ir::{Program, StmtKind, VariableRole};
use pseudo_source::{Sources, Span};

use crate::page::Page;
use crate::syntax::is_hidden;

pub(crate) struct Comments<'a> {
    sources: &'a Sources,
    /// By where the line of code starts.
    waiting: BTreeMap<u32, Attached<'a>>,
    /// The lines whose surroundings have been written.
    visited: BTreeSet<u32>,
    heading: Vec<&'a str>,
}

#[derive(Default)]
struct Attached<'a> {
    above: Vec<(Span, &'a str)>,
    beside: Vec<&'a str>,
}

impl<'a> Comments<'a> {
    pub(crate) fn new(program: &'a Program, sources: &'a Sources) -> Comments<'a> {
        let code: BTreeSet<u32> =
            anchors(program).into_iter().map(|span| line_start(sources, span)).collect();
        let mut waiting = BTreeMap::<u32, Attached>::new();
        let mut heading = Vec::new();
        let mut heading_ends = 0;
        for comment in &program.comments {
            let line = line_start(sources, comment.span);
            let before = Span { start: line, end: comment.span.start };
            let follows_code = sources.text(before).contains(char::is_alphabetic);
            let at_or_before = code.range(..=line).next_back().copied();
            if let Some(anchor) = at_or_before.filter(|&anchor| anchor == line || follows_code) {
                waiting.entry(anchor).or_default().beside.push(&comment.text);
            } else if line <= heading_ends {
                heading.push(&*comment.text);
                heading_ends = comment.span.end + 1;
            } else {
                let anchor = code.range(line..).next().copied().unwrap_or(u32::MAX);
                waiting.entry(anchor).or_default().above.push((comment.span, &comment.text));
            }
        }
        Comments { sources, waiting, visited: BTreeSet::new(), heading }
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
        let attached = self.waiting.remove(&line).unwrap_or_default();
        self.write_above(&attached, page);
        self.keep_gap(span, page);
        attached.beside.iter().flat_map(|text| lines(text)).for_each(|line| page.remark(&line));
    }

    /// Writes the comments that end a definition.
    pub(crate) fn write_closing(&mut self, extent: Span, page: &mut Page) {
        let line = line_start(self.sources, last_character(extent));
        if let Some(attached) = self.waiting.remove(&line) {
            self.write_whole(&attached, page);
        }
    }

    pub(crate) fn write_rest(&mut self, page: &mut Page) {
        for attached in std::mem::take(&mut self.waiting).values() {
            self.write_whole(attached, page);
        }
    }

    fn write_whole(&self, attached: &Attached, page: &mut Page) {
        self.write_above(attached, page);
        attached.beside.iter().flat_map(|text| lines(text)).for_each(|line| page.comment(&line));
    }

    fn write_above(&self, attached: &Attached, page: &mut Page) {
        for (span, text) in &attached.above {
            self.keep_gap(*span, page);
            lines(text).for_each(|line| page.comment(&line));
        }
    }

    fn keep_gap(&self, span: Span, page: &mut Page) {
        let file = self.sources.file_of(span);
        let line = file.line_of(span.start);
        if line > 1 && file.slice(file.line_span(line - 1)).trim().is_empty() {
            page.gap(1);
        }
    }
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
