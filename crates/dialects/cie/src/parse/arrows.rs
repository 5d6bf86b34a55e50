//! Decides whether the last dash of `X<--1` belongs to the arrow, or is a minus sign.
//!
//! The grammar reads a minus sign. It is part of the arrow if the file has an arrow as long that
//! cannot be read another way, or if the file has several assignments and all are written so.

use std::collections::BTreeSet;

use pseudo_frontend::Context;
use pseudo_frontend::operators::Item;
use pseudo_source::{Code, Diagnostic, SourceFile, Span};

use super::Line;
use crate::ast::{Expr, StatementKind};

/// What stands between a target and its value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sign {
    /// `<` and this many dashes, the last of which may be a minus sign.
    Tight(usize),
    /// `<` and this many dashes, all of them the arrow's.
    Typed(usize),
    Equals,
    /// `←`, in any of its forms.
    Drawn,
}

pub(super) fn settle(cx: &mut Context<'_>, file: &SourceFile, lines: &mut [Line]) {
    if !file.text.contains("<--") {
        return;
    }
    let statements = lines.iter_mut().filter_map(|line| line.item.as_mut());
    let values: Vec<(Sign, &mut Expr)> = statements
        .flat_map(|statement| {
            let is_constant = matches!(statement.kind, StatementKind::Constant(_));
            let values = stored_values(&mut statement.kind).into_iter();
            let signed = values.map(|value| (sign_before(file, value), value));
            signed.filter(move |(sign, _)| !(is_constant && *sign == Sign::Equals))
        })
        .collect();
    let signs: BTreeSet<Sign> = values.iter().map(|(sign, _)| *sign).collect();
    let is_uniform = values.len() > 1 && signs.len() == 1;
    for (sign, value) in values {
        let Sign::Tight(dashes) = sign else { continue };
        let has_shorter = signs.contains(&Sign::Typed(dashes - 1)) || signs.contains(&Sign::Drawn);
        if is_uniform || signs.contains(&Sign::Typed(dashes)) || is_negated_boolean(file, value) {
            drop_minus(value);
        } else if !has_shorter || signs.contains(&Sign::Equals) {
            cx.report_syntax(doubt(value.span.start, dashes));
        }
    }
}

fn stored_values(kind: &mut StatementKind) -> Vec<&mut Expr> {
    match kind {
        StatementKind::Assign(assignments) => {
            assignments.iter_mut().map(|assignment| &mut assignment.value).collect()
        }
        StatementKind::For(header) => vec![&mut header.from],
        StatementKind::Constant(constant) => vec![&mut constant.value],
        StatementKind::Declare(declaration) => declaration.value.iter_mut().collect(),
        _ => Vec::new(),
    }
}

fn sign_before(file: &SourceFile, value: &Expr) -> Sign {
    let before = file.slice(file.span().before().to(value.span.before()));
    let sign = before.trim_end();
    let head = sign.trim_end_matches('-');
    match sign.len() - head.len() {
        0 if head.ends_with('=') => Sign::Equals,
        0 => Sign::Drawn,
        dashes if sign.len() == before.len() && file.slice(value.span).starts_with('-') => {
            Sign::Tight(dashes + 1)
        }
        dashes => Sign::Typed(dashes),
    }
}

fn is_negated_boolean(file: &SourceFile, value: &Expr) -> bool {
    ["-TRUE", "-FALSE"].iter().any(|it| it.eq_ignore_ascii_case(file.slice(value.span)))
}

fn drop_minus(value: &mut Expr) {
    if let Some(Item::Prefix(sign)) = value.items.first() {
        value.span.start = sign.span.end;
        value.items.remove(0);
    }
}

/// `minus` is where the last of the dashes is.
fn doubt(minus: u32, dashes: usize) -> Diagnostic {
    let span = Span { start: minus - dashes as u32, end: minus + 1 };
    let message = "The last dash here is read as a minus sign";
    Diagnostic::warning(Code::InformalAssignment, span, message)
        .help("If it is part of the arrow, put a space after it. If not, put one before it.")
        .respell(Span { start: minus, end: minus }, " ")
}
