//! Says which loop a silent run is in, and what its condition sees.

use std::sync::Arc;
use std::time::Duration;

use pseudo_frontend::with_deep_stack;
use pseudo_ir::visit::{self, Part};
use pseudo_ir::{ExprKind, Intrinsic, Name, Stmt, StmtKind};
use pseudo_runtime::Frame;
use pseudo_source::wording::{brief, list};
use pseudo_source::{Sources, Span};

use crate::{Program, Variable};

const SECONDS: u64 = 3;

/// Watches for a run that goes on for some time with no input or output.
pub struct Silence {
    /// The loops that have a condition, each before those inside it. The others are sure to end.
    loops: Vec<Loop>,
    sources: Arc<Sources>,
    /// When the run was first seen to be silent.
    since: Option<Duration>,
}

struct Loop {
    extent: Span,
    condition: Span,
    variables: Vec<Name>,
    reads_input: bool,
}

impl Silence {
    /// A watch on a run of this program.
    pub fn of(program: &Program) -> Silence {
        let mut loops = Vec::new();
        with_deep_stack(|| {
            program.ir.each_root(|_, part| {
                if let Part::Block(block) = part {
                    visit::statements(block, &mut |it| loops.extend(Loop::of(&program.ir, it)));
                }
            })
        });
        Silence { loops, sources: Arc::clone(&program.sources), since: None }
    }

    /// Starts the wait again.
    pub fn end(&mut self) {
        self.since = None;
    }

    /// Whether it is time for a note. `now` is the time since any fixed moment.
    pub fn is_long(&mut self, now: Duration) -> bool {
        now.saturating_sub(*self.since.get_or_insert(now)).as_secs() >= SECONDS
    }

    /// A note on the outermost loop in progress that takes no input, or else on the innermost.
    pub fn describe(&self, frames: &[Frame]) -> Option<String> {
        let around = frames.iter().rev().flat_map(|frame| {
            self.loops.iter().filter(|it| it.extent.contains(frame.span)).map(move |it| (it, frame))
        });
        let (it, frame) = around.clone().find(|(it, _)| !it.reads_input).or(around.last())?;
        let visible = frame.variables.iter().chain(&frames.last()?.variables);
        let visible = Variable::list(visible.cloned().collect());
        let values = it.variables.iter().filter_map(|name| {
            let variable = visible.iter().find(|variable| *variable.name == **name)?;
            Some(format!("`{name}` is {}", brief(&variable.value.text)))
        });
        let values = list(values, "and");
        Some(format!(
            "{}:{}: there has been no input or output for {SECONDS} seconds, in the loop that \
             tests `{}`{}{values}",
            self.sources.file_of(it.condition).name,
            self.sources.line(it.condition),
            brief(self.sources.text(it.condition)),
            if values.is_empty() { "" } else { ", where " },
        ))
    }
}

impl Loop {
    fn of(program: &pseudo_ir::Program, statement: &Stmt) -> Option<Loop> {
        let (StmtKind::While { condition, body, .. } | StmtKind::Repeat { until: condition, body }) =
            &statement.kind
        else {
            return None;
        };
        let (mut extent, mut reads_input) = (statement.span.to(condition.span), false);
        visit::statements(body, &mut |inner| extent = extent.to(inner.span));
        visit::expressions(body, &mut |expr| {
            reads_input |=
                matches!(expr.kind, ExprKind::Intrinsic { intrinsic: Intrinsic::Input, .. })
        });
        let mut variables = Vec::new();
        condition.walk(&mut |part| {
            if let ExprKind::Variable(id) = part.kind
                && variables.len() < 5
                && !variables.contains(&program.variables[id].name)
            {
                variables.push(program.variables[id].name.clone());
            }
        });
        Some(Loop { extent, condition: condition.span, variables, reads_input })
    }
}
