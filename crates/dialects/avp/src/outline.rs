//! What each top-level statement does, for joining an answer to a question.

use pseudo_frontend::harness::{self, Outline, TopLevel};
use pseudo_frontend::{Context, Word};
use pseudo_source::Span;

use crate::ast::{Action, Expr, ExprKind, LineKind, Statement};
use crate::{layout, parse};

/// The main file and its harness, as one.
pub(crate) fn program(cx: &mut Context<'_>) -> Vec<Statement> {
    let joined = harness::join(cx, |cx, file| {
        let statements = parse::file(cx, file);
        layout::check(cx, file, &statements);
        statements.into_iter().map(Top).collect()
    });
    joined.into_iter().map(|Top(statement)| statement).collect()
}

struct Top(Statement);

impl TopLevel for Top {
    const READERS: &[&str] = &["input"];

    fn extent(&self) -> Span {
        self.0.extent()
    }

    fn outline(&self) -> Outline {
        outline(&self.0)
    }
}

fn outline(statement: &Statement) -> Outline {
    let Some(line) = &statement.line.item else { return Outline::Fixed };
    match &line.kind {
        LineKind::Fun(fun) => Outline::Routine(fun.name.clone()),
        LineKind::Action(Action::Assign { target, op: None, value }) => match root(target) {
            Some(name) => {
                Outline::Store { variable: name.clone(), target: target.span, value: value.span }
            }
            None => Outline::Other,
        },
        LineKind::For(header) => Outline::Group {
            counter: Some(header.variable.clone()),
            header: line.span,
            body: statement.body.iter().map(outline).collect(),
        },
        _ => Outline::Other,
    }
}

fn root(target: &Expr) -> Option<&Word> {
    match &target.kind {
        ExprKind::Variable(name) | ExprKind::Arr(name, _) => Some(name),
        ExprKind::Indexed(array, _) => root(array),
        _ => None,
    }
}
