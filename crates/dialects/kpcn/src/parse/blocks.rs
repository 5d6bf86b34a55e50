//! Gives each header its body, and an `IF` its further arms.

use pseudo_frontend::Context;
use pseudo_frontend::blocks::{Tree, arm_after_last};
use pseudo_source::Span;

use crate::ast::{Arm, Block, Class, Function, Stmt, StmtKind};

/// What is under a line that could not be read is left out, for its scope is unknown.
pub(super) fn block(cx: &mut Context<'_>, trees: Vec<Tree<StmtKind>>) -> Block {
    trees.into_iter().filter_map(|tree| with_body(cx, tree)).collect()
}

fn with_body(cx: &mut Context<'_>, tree: Tree<StmtKind>) -> Option<Stmt> {
    let (span, whole) = (tree.line.span, tree.extent());
    let Some(mut kind) = tree.line.item else {
        cx.doubt_names_in(whole);
        return None;
    };
    let inside = block(cx, tree.body);
    match &mut kind {
        StmtKind::If(arms) => {
            arms.first_mut()?.body = inside;
            add_arms(cx, arms, tree.arms);
        }
        StmtKind::While { body, .. } | StmtKind::ForEach { body, .. } => *body = inside,
        StmtKind::Count(count) => count.body = inside,
        StmtKind::Function(Function { body, extent, .. })
        | StmtKind::Class(Class { body, extent, .. }) => (*body, *extent) = (inside, whole),
        _ => {}
    }
    Some(Stmt { kind, span })
}

fn add_arms(cx: &mut Context<'_>, arms: &mut Vec<Arm>, trees: Vec<Tree<StmtKind>>) {
    let mut last_else: Option<Span> = None;
    for Stmt { kind, span } in block(cx, trees) {
        let StmtKind::If(further) = kind else { continue };
        if let Some(last_else) = last_else {
            cx.report_syntax(arm_after_last(span, "ELSE", last_else));
        } else if further.iter().any(|arm| arm.condition.is_none()) {
            last_else = Some(span);
        }
        arms.extend(further);
    }
}
