//! Gives each header its body, and joins `elif` and `else` to their `if`.

use pseudo_frontend::blocks::Tree;
use pseudo_frontend::{Context, errors};
use pseudo_source::{Code, Diagnostic, Span};

use super::statements::Piece;
use crate::ast::{Block, Stmt, StmtKind};

pub(super) fn assemble(cx: &mut Context<'_>, trees: Vec<Tree<Piece>>) -> Block {
    let mut block = Block::with_capacity(trees.len());
    // The `if` that an `else` lacks may be on a line that has been reported already.
    let mut has_unread_line = false;
    let mut last_else = None;
    for tree in trees {
        let (extent, header) = (tree.extent(), tree.line.span);
        let body = assemble(cx, tree.body);
        let (keyword, test) = match tree.line.item {
            Some(Piece::Statement(statement)) => {
                block.push(with_body(statement, body, extent));
                continue;
            }
            Some(Piece::Elif(test)) => ("elif", Some(test)),
            Some(Piece::Else) => ("else", None),
            other => {
                has_unread_line |= other.is_none();
                continue;
            }
        };
        let earlier_else = if test.is_none() { last_else.replace(header) } else { last_else };
        match (block.last_mut().map(|last| &mut last.kind), test) {
            (Some(StmtKind::If { arms, otherwise: None }), Some(test)) => arms.push((test, body)),
            (Some(StmtKind::If { otherwise: otherwise @ None, .. }), None) => {
                *otherwise = Some(body);
            }
            (_, test) => {
                if !has_unread_line {
                    cx.report_syntax(stray_arm(keyword, header, &block, earlier_else));
                }
                let (arms, otherwise) = match test {
                    Some(test) => (vec![(test, body)], None),
                    None => (Vec::new(), Some(body)),
                };
                block.push(Stmt { kind: StmtKind::If { arms, otherwise }, span: header });
            }
        }
    }
    block
}

fn with_body(mut statement: Stmt, body: Block, extent: Span) -> Stmt {
    match &mut statement.kind {
        StmtKind::If { arms, .. } => {
            if let Some((_, first)) = arms.first_mut() {
                *first = body;
            }
        }
        StmtKind::While(_, block) => *block = body,
        StmtKind::Iterate(iterate) => iterate.body = body,
        StmtKind::Function(function) => (function.body, function.extent) = (body, extent),
        _ => {}
    }
    statement
}

fn stray_arm(keyword: &str, header: Span, before: &[Stmt], last_else: Option<Span>) -> Diagnostic {
    let span = Span { end: header.start + keyword.len() as u32, ..header };
    let error = errors::stray(keyword, span, "if");
    match before {
        [.., Stmt { kind: StmtKind::If { .. }, .. }] if let Some(last_else) = last_else => {
            errors::branch_after_last(Code::StrayCloser, span, "else", last_else)
        }
        [.., Stmt { kind: StmtKind::If { .. }, .. }, between] => error
            .also(between.span, "this stands between it and the `if` above")
            .help("Move that statement inside the braces of the `if`."),
        _ => error.help(format!("`{keyword}` goes straight after the `}}` that ends an `if`.")),
    }
}
