//! What each top-level statement does, for joining an answer to a question.

use pseudo_frontend::Word;
use pseudo_frontend::harness::{Outline, TopLevel};
use pseudo_source::Span;

use crate::ast::{Action, Change, Expr, ExprKind, Stmt, StmtKind, SuffixKind};

impl TopLevel for Stmt {
    const READERS: &[&str] = &["input"];

    fn extent(&self) -> Span {
        match &self.kind {
            StmtKind::Function(function) => function.extent,
            _ => self
                .blocks()
                .into_iter()
                .flatten()
                .last()
                .map_or(self.span, |last| self.span.to(last.extent())),
        }
    }

    fn outline(&self) -> Outline {
        match &self.kind {
            StmtKind::Function(function) => Outline::Routine(function.name.clone()),
            StmtKind::Act(Action::Declare(declaration)) => Outline::Variables {
                names: vec![(declaration.name.clone(), declaration.ty.span)],
                value: declaration.value.as_ref().map(|value| value.span),
            },
            StmtKind::Act(Action::Evaluate { value, .. }) => store(value).unwrap_or(Outline::Other),
            StmtKind::Iterate(iterate) => Outline::Group {
                counter: iterate.variable.clone(),
                header: self.span,
                body: iterate.body.iter().map(Stmt::outline).collect(),
            },
            _ => Outline::Other,
        }
    }
}

/// An assignment, or an item appended to a list.
fn store(action: &Expr) -> Option<Outline> {
    let (target, value) = match &action.kind {
        ExprKind::Assign(assignment) => match &assignment.change {
            Change::Store(value) => (&assignment.target, value.span),
            _ => return None,
        },
        ExprKind::Suffixed(_, suffixes) => match &suffixes.last()?.kind {
            SuffixKind::Method(call) if &*call.name.text == "append" => {
                (action, action.span.after())
            }
            _ => return None,
        },
        _ => return None,
    };
    Some(Outline::Store { variable: root(target)?.clone(), target: target.span, value })
}

fn root(target: &Expr) -> Option<&Word> {
    match &target.kind {
        ExprKind::Suffixed(holder, _) => root(holder),
        _ => target.as_name(),
    }
}
