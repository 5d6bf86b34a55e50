//! What the debugger knows of a program before it runs: where it can stop, and what is in scope.

use std::collections::BTreeMap;

use pseudo_ir::visit::Part;
use pseudo_ir::{Expr, ExprKind, Name, Program, Stmt, StmtKind, VariableId, VariableRole};
use pseudo_runtime::Point;
use pseudo_source::sorting::sort_by_rank;
use pseudo_source::{Sources, Span};

#[derive(Default)]
pub(crate) struct Outline {
    /// The last line of each function, by where its name starts.
    ends: BTreeMap<u32, Span>,
    /// Each directive by its start, with the variable or parameter that it is written before.
    directives: BTreeMap<u32, Option<Name>>,
    /// Each block and compound statement, with all that is inside it.
    extents: Vec<Span>,
    /// The files whose code runs without a stop.
    pub(crate) passed_over: Vec<Span>,
    /// Where the run can stop, in source order.
    stops: Vec<(Span, Point)>,
}

impl Outline {
    pub(crate) fn new(program: &Program, sources: &Sources, points: Vec<Point>) -> Outline {
        let mut outline = Outline::default();
        program.each_root(|_, part| {
            if let Part::Block(block) = part {
                outline.block(program, block);
            }
        });
        for function in program.functions.values().filter(|it| !it.is_made_up()) {
            let file = sources.file_of(function.extent);
            let last = file.line_span(file.line_of(function.extent.end.saturating_sub(1)));
            outline.ends.insert(function.span.start, last);
            let mut start = function.span.end;
            for parameter in function.parameters.iter().map(|it| &program.variables[it.variable]) {
                let before = outline.directives.range_mut(start..start.max(parameter.span.start));
                before.for_each(|(_, subject)| *subject = Some(parameter.name.clone()));
                start = start.max(parameter.span.end);
            }
        }
        outline.stops = points.iter().filter_map(|&it| Some((outline.stop(it)?, it))).collect();
        sort_by_rank(&mut outline.stops, |(span, _)| span.rank());
        outline
    }

    fn block(&mut self, program: &Program, block: &[Stmt]) -> Option<Span> {
        let (mut whole, mut subject) = (None, None);
        for statement in block.iter().rev() {
            match &statement.kind {
                StmtKind::Note(_) => {
                    _ = self.directives.insert(statement.span.start, subject.clone())
                }
                StmtKind::Evaluate(Expr { kind: ExprKind::Assign { target, .. }, .. }) => {
                    subject = target.root_variable().map(|it| program.variables[it].name.clone());
                }
                _ => subject = None,
            }
            let (mut extent, mut is_compound) = (statement.span, false);
            statement.each_part(|part| match part {
                Part::Block(inner) => {
                    extent = hull(self.block(program, inner), extent);
                    is_compound = true;
                }
                Part::Expr(expr) if !expr.span.is_empty() => extent = extent.to(expr.span),
                Part::Expr(_) => {}
            });
            if let StmtKind::Repeat { body, .. } = &statement.kind
                && let Some(inner) = self.extents.last_mut().filter(|_| !body.is_empty())
            {
                // Its condition sees its body's variables.
                *inner = extent;
            }
            self.extents.extend(is_compound.then_some(extent));
            if !extent.is_empty() {
                whole = Some(hull(whole, extent));
            }
        }
        self.extents.extend(whole);
        whole
    }

    /// The span to highlight at a point, or `None` if the run does not stop there.
    pub(crate) fn stop(&self, point: Point) -> Option<Span> {
        if point.is_hidden
            || point.span.is_empty()
            || self.directives.contains_key(&point.span.start)
            || self.passed_over.iter().any(|file| file.contains(point.span))
        {
            return None;
        }
        let end = self.ends.get(&point.span.start).filter(|_| point.is_return);
        Some(end.copied().unwrap_or(point.span))
    }

    pub(crate) fn subject_of(&self, directive: Span) -> Option<&Name> {
        self.directives.get(&directive.start)?.as_ref()
    }

    /// The first line from this one on where the run can stop or, failing that, the last before
    /// it. With the line comes the stop that stands for it.
    pub(crate) fn breakpoint(
        &self,
        sources: &Sources,
        file: &str,
        line: usize,
    ) -> Option<(usize, Breakpoint)> {
        let file = sources.files().iter().find(|it| it.name == file)?;
        let stops = || {
            let stops = self.stops.iter().filter(|(span, _)| file.span().contains(*span));
            stops.map(|(span, point)| (file.line_of(span.start), point.is_return))
        };
        let (line, _) = stops().find(|stop| stop.0 >= line).or_else(|| stops().next_back())?;
        let is_return = stops().filter(|stop| stop.0 == line).all(|stop| stop.1);
        Some((line, Breakpoint { line: file.line_span(line), is_return }))
    }

    pub(crate) fn is_in_scope(&self, program: &Program, variable: VariableId, at: Span) -> bool {
        let variable = &program.variables[variable];
        let around = || self.extents.iter().filter(|extent| extent.contains(variable.span));
        variable.role != VariableRole::Scoped
            || around().min_by_key(|it| it.end - it.start).is_none_or(|it| it.contains(at))
    }
}

pub(crate) struct Breakpoint {
    pub(crate) line: Span,
    /// Whether it is on a line with no statement, where a call returns.
    pub(crate) is_return: bool,
}

fn hull(one: Option<Span>, other: Span) -> Span {
    one.map_or(other, |one| one.to(other))
}
