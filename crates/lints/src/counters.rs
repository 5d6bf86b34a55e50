//! A loop's counter that something else also steps.

use pseudo_analysis::ranges;
use pseudo_ir::visit;
use pseudo_ir::{Stmt, StmtKind, VariableId, WhileOrigin};
use pseudo_source::{Code, Diagnostic};

use crate::linter::Linter;
use crate::loops::Loop;

/// The counter of a `for` of any kind.
fn counter_of(cx: &Linter<'_>, statement: &Stmt) -> Option<VariableId> {
    match &statement.kind {
        StmtKind::Count(count) => ranges::variable(&count.counter),
        StmtKind::While { origin: WhileOrigin::For, step, .. } => {
            let [step @ Stmt { kind: StmtKind::Evaluate(store), .. }] = &step[..] else {
                return None;
            };
            let mut target = None;
            store.each_operand(|operand| target = target.or(ranges::variable(operand)));
            target.filter(|&id| ranges::increment(cx.program, step, id).is_some())
        }
        _ => None,
    }
}

pub(crate) fn check(cx: &Linter<'_>, it: &Loop<'_>) {
    let Some(counter) = counter_of(cx, it.statement) else { return };
    let follows = !matches!(&it.statement.kind, StmtKind::Count(it) if !it.rule.follows_counter);
    let name = cx.name(counter);
    let report = |span, message: String, help: &str| {
        let lint = Diagnostic::warning(Code::CounterChanged, span, message);
        cx.report(
            lint.also(it.statement.span, format!("this loop counts with `{name}`")).help(help),
        );
    };

    let is_stored = it.accesses.of(counter).is_some_and(|tally| tally.stores > 0);
    if is_stored && (follows || cx.uses(counter).reads > 0) {
        visit::statements(it.body, &mut |inner| {
            if counter_of(cx, inner) == Some(counter) {
                let message = format!("The loop around this one also counts with `{name}`");
                report(inner.span, message, "Give the inner loop a counter of its own.");
            }
        });
        // A store in a branch is how one skips an item, or leaves early.
        let is_step = |it: &&Stmt| ranges::increment(cx.program, it, counter).is_some();
        let steps_by_hand = it.body.iter().find(is_step).filter(|it| cx.is_authors(it.span));
        if let Some(step) = steps_by_hand.filter(|_| follows) {
            let message = format!("`{name}` is stepped twice on each pass");
            report(step.span, message, "The loop steps its counter by itself, so remove this.");
        }
    }
}
