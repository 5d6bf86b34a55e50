//! What each top-level statement does, for joining an answer to a question.

use pseudo_frontend::Word;
use pseudo_frontend::harness::{Outline, TopLevel};
use pseudo_source::Span;

use crate::ast::{Expr, ExprKind, Stmt, StmtKind, SuffixKind};

impl TopLevel for Stmt {
    const READERS: &[&str] = &["INPUT", "input"];

    fn extent(&self) -> Span {
        match &self.kind {
            StmtKind::Function(function) => function.extent,
            StmtKind::Class(class) => class.extent,
            _ => {
                self.blocks().flatten().last().map_or(self.span, |last| self.span.to(last.extent()))
            }
        }
    }

    fn outline(&self) -> Outline {
        let group = |counter: Option<&Word>, body: &[Stmt]| Outline::Group {
            counter: counter.cloned(),
            header: self.span,
            body: body.iter().map(Stmt::outline).collect(),
        };
        match &self.kind {
            StmtKind::Function(function) => Outline::Routine(function.name.clone()),
            StmtKind::Class(class) => Outline::Type(class.name.clone()),
            StmtKind::Declare { target, value, .. } => {
                let mut names = Vec::new();
                target.each_bound_name(&mut |name| names.push((name.clone(), Span::default())));
                Outline::Variables { names, value: Some(value.span) }
            }
            StmtKind::Assign { target, value } => store(target, value.span),
            StmtKind::Evaluate(call) if is_append(call) => store(call, call.span.after()),
            StmtKind::Count(count) => group(Some(&count.counter), &count.body),
            StmtKind::ForEach { target, body, .. } => group(root(target), body),
            _ => Outline::Other,
        }
    }
}

fn store(target: &Expr, value: Span) -> Outline {
    let store = |name: &Word| Outline::Store { variable: name.clone(), target: target.span, value };
    root(target).map_or(Outline::Other, store)
}

fn root(target: &Expr) -> Option<&Word> {
    match &target.kind {
        ExprKind::Name(name) => Some(name),
        ExprKind::Suffixed(holder, _) => root(holder),
        _ => None,
    }
}

fn is_append(call: &Expr) -> bool {
    let ExprKind::Suffixed(_, suffixes) = &call.kind else { return false };
    matches!(&suffixes[..], [only] if matches!(&only.kind, SuffixKind::Method(name, _) if name.text.eq_ignore_ascii_case("append")))
}
