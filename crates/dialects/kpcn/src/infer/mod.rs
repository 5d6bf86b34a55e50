//! What is inferred from the whole program once it is elaborated.

mod holders;
mod inputs;
mod known;
mod numeric_uses;
mod types;

pub(crate) use inputs::inputs;
use pseudo_ir::{Expr, ExprKind};
pub(crate) use types::types;

/// Visits each target of an assignment with the expression that it is given, where that is plain:
/// unpacking anything but a tuple of the right length gives `None`.
fn each_store<'a>(
    target: &'a Expr,
    value: Option<&'a Expr>,
    visit: &mut impl FnMut(&'a Expr, Option<&'a Expr>),
) {
    let ExprKind::Tuple(targets) = &target.kind else { return visit(target, value) };
    let values = match value.map(|value| &value.kind) {
        Some(ExprKind::Tuple(values)) if values.len() == targets.len() => &values[..],
        _ => &[],
    };
    for (position, target) in targets.iter().enumerate() {
        each_store(target, values.get(position), visit);
    }
}
