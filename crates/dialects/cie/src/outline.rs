//! What each top-level statement does, for joining an answer to a question.

use pseudo_frontend::harness::{self, Outline, TopLevel};
use pseudo_frontend::{Context, Word};
use pseudo_source::Span;

use crate::ast::{Assignment, Atom, Statement, StatementKind, Tree};
use crate::parse;

/// The main file and its harness, as one.
pub(crate) fn program(cx: &mut Context<'_>) -> Vec<Tree> {
    let joined = harness::join(cx, |cx, file| parse::file(cx, file).into_iter().map(Top).collect());
    joined.into_iter().map(|Top(tree)| tree).collect()
}

struct Top(Tree);

impl TopLevel for Top {
    const READERS: &[&str] = &[];

    fn extent(&self) -> Span {
        self.0.extent()
    }

    fn outline(&self) -> Outline {
        outline(&self.0)
    }

    fn undeclare(&mut self, name: &Word) {
        if let Some(Statement { kind: StatementKind::Declare(declaration), .. }) =
            &mut self.0.line.item
        {
            declaration.names.retain(|declared| declared.name != *name);
        }
    }
}

fn outline(tree: &Tree) -> Outline {
    use StatementKind::*;
    let Some(Statement { kind, span, .. }) = &tree.line.item else { return Outline::Fixed };
    match kind {
        Routine(header) => Outline::Routine(header.name.clone()),
        Record(name) | Class { name, .. } | Enumeration { name, .. } | TypeAlias { name, .. } => {
            Outline::Type(name.clone())
        }
        Constant(constant) => {
            Outline::Constant { name: constant.name.clone(), value: constant.value.span }
        }
        Define { name, .. } => {
            Outline::Constant { name: name.clone(), value: name.span.after().to(span.after()) }
        }
        Declare(declaration) => {
            let ty = declaration.ty.span;
            let names = declaration.names.iter().map(|declared| {
                let bounds = declared.dimensions.iter().flatten().next();
                (declared.name.clone(), bounds.map_or(ty, |(low, _)| low.span.to(ty)))
            });
            Outline::Variables {
                names: names.collect(),
                value: declaration.value.as_ref().map(|it| it.span),
            }
        }
        Assign(assignments) => match &assignments[..] {
            [only] => store(only),
            _ => Outline::Group {
                counter: None,
                header: span.before(),
                body: assignments.iter().map(store).collect(),
            },
        },
        For(header) => Outline::Group {
            counter: Some(header.counter.clone()),
            header: *span,
            body: tree.body.iter().map(outline).collect(),
        },
        _ => Outline::Other,
    }
}

fn store(Assignment { target, op, value, .. }: &Assignment) -> Outline {
    match &target.atom {
        Atom::Name(name) if op.is_none() => {
            Outline::Store { variable: name.clone(), target: target.span, value: value.span }
        }
        _ => Outline::Other,
    }
}
