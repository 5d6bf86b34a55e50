//! Gives each header its body, and an `IF` its further arms.

use pseudo_frontend::blocks::{Header, Tree, attach};
use pseudo_frontend::{Context, errors};
use pseudo_source::{Code, Span};

use crate::ast::{Arm, Block, Class, Function, Stmt, StmtKind};

pub(super) fn block(cx: &mut Context<'_>, trees: Vec<Tree<StmtKind>>) -> Block {
    attach(trees, &mut |header| with_body(cx, header))
}

fn with_body(cx: &mut Context<'_>, header: Header<StmtKind, Stmt>) -> Option<Stmt> {
    let Header { item, span, extent: whole, body: inside, arms: further, .. } = header;
    let Some(mut kind) = item else {
        cx.suppress_names_in(whole);
        return None;
    };
    match &mut kind {
        StmtKind::If(arms) => {
            arms.first_mut()?.body = inside;
            add_arms(cx, arms, further);
        }
        StmtKind::While { body, .. } | StmtKind::ForEach { body, .. } => *body = inside,
        StmtKind::Count(count) => count.body = inside,
        StmtKind::Function(Function { body, extent, .. })
        | StmtKind::Class(Class { body, extent, .. }) => (*body, *extent) = (inside, whole),
        _ => {}
    }
    Some(Stmt { kind, span })
}

fn add_arms(cx: &mut Context<'_>, arms: &mut Vec<Arm>, headers: Block) {
    let mut last_else: Option<Span> = None;
    for Stmt { kind, span } in headers {
        let StmtKind::If(further) = kind else { continue };
        if let Some(last_else) = last_else {
            cx.report_syntax(errors::branch_after_last(Code::StrayCloser, span, "ELSE", last_else));
        } else if further.iter().any(|arm| arm.condition.is_none()) {
            last_else = Some(span);
        }
        arms.extend(further);
    }
}
