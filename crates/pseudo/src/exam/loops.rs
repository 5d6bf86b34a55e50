//! Follows which loops a run is inside, through its calls.

use std::collections::BTreeMap;

use pseudo_ir::visit::Part;
use pseudo_ir::{Program, StmtKind, WhileOrigin};
use pseudo_source::Span;

/// Where a statement stands in its routine.
#[derive(Clone, Copy)]
struct Site {
    /// How many loops are round it. A header is outside its own loop.
    depth: usize,
    /// The loop that it starts, steps or tests.
    header: Option<Span>,
}

#[derive(Default)]
struct Frame {
    /// How many of the running loops are its callers'.
    base: usize,
    /// The header that is running, and the first entry that it made or will make.
    header: Option<(Span, usize)>,
}

pub(super) struct Loops {
    sites: BTreeMap<Span, Site>,
    /// Outermost first.
    running: Vec<Span>,
    frame: Frame,
    callers: Vec<Frame>,
}

pub(super) struct Iteration {
    pub(super) is_first: bool,
    pub(super) is_outer: bool,
    /// The step and the test that lead to an iteration belong to it.
    pub(super) first_entry: usize,
}

impl Loops {
    pub(super) fn of(program: &Program) -> Loops {
        let mut sites = BTreeMap::new();
        program.each_root(|_, part| add_sites(part, 0, &mut sites));
        Loops { sites, running: Vec::new(), frame: Frame::default(), callers: Vec::new() }
    }

    pub(super) fn is_in_loop(&self) -> bool {
        !self.running.is_empty()
    }

    pub(super) fn is_in_header(&self) -> bool {
        self.frame.header.is_some()
    }

    pub(super) fn begin_statement(&mut self, span: Span, entries: usize) {
        // An UNTIL or an ELSE IF has no site, and is in the loops that were running.
        let Some(&Site { depth, header }) = self.sites.get(&span) else {
            self.frame.header = None;
            return;
        };
        let outside = self.frame.base + depth;
        let goes_on = header.is_some() && self.running.get(outside) == header.as_ref();
        self.running.truncate(outside + usize::from(goes_on));
        if self.frame.header.map(|(running, _)| running) != header {
            self.frame.header = header.map(|header| (header, entries));
        }
    }

    pub(super) fn begin_iteration(&mut self, header: Span, entries: usize) -> Iteration {
        let outside = self.frame.base + self.sites.get(&header).map_or(0, |site| site.depth);
        let is_first = self.running.get(outside) != Some(&header);
        self.running.truncate(outside);
        self.running.push(header);
        let led_here = self.frame.header.filter(|&(running, _)| running == header);
        self.frame.header = Some((header, entries));
        let first_entry = led_here.map_or(entries, |(_, first)| first);
        Iteration { is_first, is_outer: outside == 0, first_entry }
    }

    pub(super) fn enter_call(&mut self) {
        let frame = Frame { base: self.running.len(), header: None };
        self.callers.push(std::mem::replace(&mut self.frame, frame));
    }

    pub(super) fn leave_call(&mut self) {
        self.running.truncate(self.frame.base);
        self.frame = self.callers.pop().unwrap_or_default();
    }
}

fn add_sites(part: Part<'_>, depth: usize, sites: &mut BTreeMap<Span, Site>) {
    let Part::Block(block) = part else { return };
    for (position, statement) in block.iter().enumerate() {
        use StmtKind::*;
        let is_loop =
            matches!(statement.kind, While { .. } | Repeat { .. } | Count(_) | ForEach(_));
        statement.each_part(|part| add_sites(part, depth + usize::from(is_loop), sites));
        let site = Site { depth, header: is_loop.then_some(statement.span) };
        sites.insert(statement.span, site);
        if let While { step, origin: WhileOrigin::For, .. } = &statement.kind {
            let start = block[..position].last();
            sites.extend(step.iter().chain(start).map(|it| (it.span, site)));
        }
    }
}
