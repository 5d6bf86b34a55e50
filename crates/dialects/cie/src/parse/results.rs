//! Decides what a FUNCTION gives when its header has no RETURNS.

use pseudo_frontend::Context;
use pseudo_frontend::blocks::Role;
use pseudo_source::{Code, Diagnostic};

use crate::ast::{BaseType, DataType, FUNCTION, Statement, StatementKind, Tree, kind_of};

/// Such a function gives a value of any type or, if no RETURN in it has a value, is a procedure.
pub(super) fn settle(cx: &mut Context<'_>, trees: &mut [Tree]) {
    for tree in trees {
        match &mut tree.line.item {
            Some(Statement { kind: StatementKind::Class { .. }, .. }) => settle(cx, &mut tree.body),
            Some(Statement { kind: StatementKind::Routine(header), span, .. })
                if tree.line.role == Role::Opens(&FUNCTION) && header.result.is_none() =>
            {
                let help = if may_give_value(&tree.body) {
                    let (base, span) = (BaseType::Anything, span.after());
                    header.result = Some(DataType { arrays: Vec::new(), base, span });
                    "Add `RETURNS` and a type, as in `RETURNS INTEGER`."
                } else {
                    "It gives no value, so make it a `PROCEDURE`."
                };
                let message = "This function does not say what type it returns";
                let warning = Diagnostic::warning(Code::InformalDeclaration, *span, message);
                cx.report_syntax(warning.help(help));
            }
            _ => {}
        }
    }
}

/// A line that could not be read may be a RETURN.
fn may_give_value(trees: &[Tree]) -> bool {
    trees.iter().any(|tree| {
        matches!(kind_of(tree), None | Some(StatementKind::Return(Some(_))))
            || may_give_value(&tree.body)
            || may_give_value(&tree.arms)
    })
}
