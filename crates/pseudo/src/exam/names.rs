//! What a worksheet needs to know of a program's variables.

use pseudo_ir::visit::{Part, statements};
use pseudo_ir::{ExprKind, StmtKind, VariableRole};

use crate::Program;

/// The names that may head a column, each once, in order of declaration.
pub fn variable_names(program: &Program) -> Vec<String> {
    use VariableRole::{Alias, Plain, Scoped};
    let mut seen = std::collections::BTreeSet::new();
    let variables = program.ir.variables.values();
    let shown =
        variables.filter(|it| matches!(it.role, Plain | Scoped | Alias) && !it.span.is_empty());
    shown.map(|it| it.name.to_string()).filter(|name| seen.insert(name.clone())).collect()
}

/// The counters that a loop leaves past its end, each with its step, where that is a numeral.
/// A table leaves that value out, and a student may write it.
pub fn counters(program: &Program) -> Vec<(String, i64)> {
    let mut counters = Vec::new();
    program.ir.each_root(|_, part| {
        let Part::Block(block) = part else { return };
        statements(block, &mut |statement| {
            if let StmtKind::Count(count) = &statement.kind
                && let (true, ExprKind::Variable(id)) =
                    (count.rule.follows_counter, &count.counter.kind)
                && let step = count.step.as_ref().map_or("1", |it| program.sources.text(it.span))
                && let Ok(step) = step.replace(' ', "").parse()
            {
                counters.push((program.ir.variables[*id].name.to_string(), step));
            }
        });
    });
    counters
}
