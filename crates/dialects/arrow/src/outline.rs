//! What each top-level statement does, for joining an answer to a question.

use pseudo_frontend::harness::{self, Outline, TopLevel};
use pseudo_frontend::{Context, Word};
use pseudo_source::Span;

use crate::ast::{
    Declaration, DeclarationKind, Expr, ExprKind, File, Import, Item, Stmt, StmtKind,
};
use crate::parse;

/// The main file and its harness, as one. Each has its own imports and `VARS:`.
pub(crate) fn main_file(cx: &mut Context<'_>) -> File {
    let joined = harness::join(cx, |cx, source| {
        let File { imports, declarations, items } = parse::file(cx, source);
        let imports = imports.into_iter().map(Top::Import);
        let declarations = declarations.into_iter().map(Top::Declaration);
        imports.chain(declarations).chain(items.into_iter().map(Top::Item)).collect()
    });
    let mut file = File::default();
    for top in joined {
        match top {
            Top::Import(import) => file.imports.push(import),
            Top::Declaration(declaration) => file.declarations.push(declaration),
            Top::Item(item) => file.items.push(item),
        }
    }
    file
}

enum Top {
    Import(Import),
    Declaration(Declaration),
    Item(Item),
}

impl TopLevel for Top {
    const READERS: &[&str] = &["read"];

    fn extent(&self) -> Span {
        match self {
            Top::Import(import) => import.source.span,
            Top::Declaration(declaration) => declaration.span,
            Top::Item(Item::Function(function)) => function.extent,
            Top::Item(Item::Type(definition)) => definition.extent,
            Top::Item(Item::Statement(statement)) => extent(statement),
        }
    }

    fn outline(&self) -> Outline {
        match self {
            Top::Import(import) => Outline::Type(import.name.clone()),
            Top::Declaration(Declaration { kind, span, .. }) => match kind {
                DeclarationKind::Variables(names) => {
                    let ty = names.last().map_or(*span, |last| last.span.after().to(span.after()));
                    Outline::Variables {
                        names: names.iter().map(|name| (name.clone(), ty)).collect(),
                        value: None,
                    }
                }
                DeclarationKind::Constant(name, value) => {
                    Outline::Constant { name: name.clone(), value: value.span }
                }
                DeclarationKind::Alias(name) => Outline::Type(name.clone()),
            },
            Top::Item(Item::Function(function)) => {
                Outline::Routine(function.signature.name.clone())
            }
            Top::Item(Item::Type(definition)) => Outline::Type(definition.name.clone()),
            Top::Item(Item::Statement(statement)) => outline(statement),
        }
    }

    fn undeclare(&mut self, name: &Word) {
        if let Top::Declaration(Declaration { kind: DeclarationKind::Variables(names), .. }) = self
        {
            names.retain(|declared| declared != name);
        }
    }
}

fn extent(statement: &Stmt) -> Span {
    let last = match &statement.kind {
        StmtKind::If { arms, otherwise } => otherwise.last().or_else(|| arms.last()?.1.last()),
        StmtKind::While { body, .. } | StmtKind::For { body, .. } => body.last(),
        _ => None,
    };
    last.map_or(statement.span, |last| statement.span.to(extent(last)))
}

fn outline(statement: &Stmt) -> Outline {
    match &statement.kind {
        StmtKind::Assign { target, value } => match root(target) {
            Some(name) => {
                Outline::Store { variable: name.clone(), target: target.span, value: value.span }
            }
            None => Outline::Other,
        },
        StmtKind::For { header, body } => Outline::Group {
            counter: Some(header.counter.clone()),
            header: statement.span,
            body: body.iter().map(outline).collect(),
        },
        _ => Outline::Other,
    }
}

fn root(target: &Expr) -> Option<&Word> {
    match &target.kind {
        ExprKind::Name(name) => Some(name),
        ExprKind::Postfix(holder, _) => root(holder),
        _ => None,
    }
}
