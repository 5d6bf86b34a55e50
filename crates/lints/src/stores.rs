//! Stores that are lost to a neighbouring one.

use pseudo_analysis::constants::{self, without_casts};
use pseudo_analysis::ranges;
use pseudo_ir::{Expr, ExprKind, Stmt, StmtKind, VariableId, visit};
use pseudo_source::{Code, Diagnostic, Span};

use crate::linter::{Linter, mention, same};
use crate::loops::Loop;

/// Keeps the work on one loop bounded.
const MOST_RESETS: usize = 16;

fn copy(statement: &Stmt) -> Option<(&Expr, &Expr)> {
    let StmtKind::Evaluate(expr) = &statement.kind else { return None };
    match &expr.kind {
        ExprKind::Assign { target, value } | ExprKind::Overwrite { target, value } => {
            Some((&**target, without_casts(value))).filter(|(_, value)| value.is_place())
        }
        _ => None,
    }
}

/// `A ← B`, and then `B ← A`.
pub(crate) fn swap_with_no_temporary(cx: &Linter<'_>, block: &[Stmt]) {
    for (first, second) in block.iter().zip(block.iter().skip(1)) {
        let Some(((one, other), (target, value))) = copy(first).zip(copy(second)) else { continue };
        // After `P ← Next[P]`, the expression `Next[P]` is another place.
        let moves = other.any(&mut |part| same(part, one));
        if same(one, value) && same(other, target) && !moves && first.span != second.span {
            let (one, other) = (cx.quote(one.span), cx.quote(other.span));
            let message = format!("This does not swap `{one}` and `{other}`");
            let lint = Diagnostic::warning(Code::BrokenSwap, second.span, message)
                .label(format!("`{other}` gets its own value back"))
                .also(first.span, format!("the old value of `{one}` is overwritten here"))
                .help(format!(
                    "Keep `{one}` in a third variable first, and store that in `{other}`."
                ));
            cx.report(lint);
        }
    }
}

/// A total or a maximum that starts again on each iteration, and is used only after the loop.
pub(crate) fn reset_in_loop(cx: &Linter<'_>, it: &Loop<'_>) {
    if it.completion.exits() {
        return;
    }
    let is_initial = |value: &Expr| match &without_casts(value).kind {
        ExprKind::List(items) => items.is_empty(),
        _ => constants::value(cx.program, without_casts(value)).is_some(),
    };
    let resets = it.body.iter().filter_map(|statement| {
        let (id, _) = ranges::assignment(statement).filter(|(_, value)| is_initial(value))?;
        Some((id, statement.span))
    });
    for (id, span) in resets.take(MOST_RESETS) {
        let (Some(tally), uses) = (it.accesses.of(id), cx.uses(id)) else { continue };
        let is_first = tally.first_store.is_some_and(|store| span.contains(store));
        let may_be_read_unseen = uses.is_shared && (it.accesses.calls || it.accesses.calls_methods);
        if !is_first
            || tally.first_read.is_some()
            || may_be_read_unseen
            || uses.reads == tally.reads
        {
            continue;
        }
        let record_tests = record_tests(it.body, id);
        let is_built_up = tally.updates + record_tests > 0;
        if is_built_up && tally.reads == tally.reads_in_updates + record_tests {
            cx.report(reset(cx, id, span, it.statement.span));
        }
    }
}

/// How many statements have the shape `IF N > Most THEN Most ← N`.
fn record_tests(body: &[Stmt], id: VariableId) -> usize {
    let mut count = 0;
    visit::statements(body, &mut |statement| {
        if let StmtKind::If { arms, .. } = &statement.kind {
            let sets_record = |it: &Stmt| {
                ranges::assignment(it)
                    .is_some_and(|(to, value)| to == id && value.as_constant().is_none())
            };
            let tests = arms.iter().filter(|arm| mention(&arm.condition, id).is_some());
            count += tests.filter(|arm| arm.body.iter().any(sets_record)).count();
        }
    });
    count
}

fn reset(cx: &Linter<'_>, id: VariableId, store: Span, header: Span) -> Diagnostic {
    let message = format!("`{}` starts again on every pass", cx.name(id));
    Diagnostic::warning(Code::ResetInLoop, store, message)
        .also(header, "after this loop, it holds only what the last pass gave it")
        .help("Move this line to before the loop.")
}
