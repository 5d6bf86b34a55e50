//! What formatting must not change: a program's IR, and its errors.

use pseudo_frontend::Elaborated;
use pseudo_ir::visit::PartMut;
use pseudo_ir::{Expr, ExprKind, Home, Name, Program, Stmt, StmtKind};
use pseudo_source::Code;

use super::is_lasting_error;

#[derive(PartialEq, Eq)]
pub(super) struct Fingerprint {
    printed: String,
    errors: Vec<Code>,
}

impl Fingerprint {
    /// Normalises the IR first, since a respelling may lower to another form of the same thing.
    pub(super) fn of(elaborated: &mut Elaborated) -> Fingerprint {
        elaborated.program.each_root_mut(|_, part| normalise(part));
        unname_constructors(&mut elaborated.program);
        let errors = elaborated.diagnostics.iter().filter(|it| is_lasting_error(it));
        Fingerprint {
            printed: elaborated.program.to_string(),
            errors: errors.map(|it| it.code).collect(),
        }
    }
}

fn normalise(part: PartMut<'_>) {
    let PartMut::Block(block) = part else { return };
    let mut statements = std::mem::take(block).into_iter().peekable();
    while let Some(mut statement) = statements.next() {
        statement.each_part_mut(normalise);
        chain_conditions(&mut statement);
        if !statements.peek().is_some_and(|next| is_overwritten(&statement, next)) {
            block.push(statement);
        }
    }
}

/// Whether a statement only gives a variable an initial value that the next replaces unread.
fn is_overwritten(statement: &Stmt, next: &Stmt) -> bool {
    use ExprKind::*;
    let StmtKind::Declare { variable, initial_value: Expr { kind: Constant(_), .. } } =
        statement.kind
    else {
        return false;
    };
    let StmtKind::Evaluate(Expr { kind: Assign { target, value }, .. }) = &next.kind else {
        return false;
    };
    let is_it = |expr: &Expr| matches!(expr.kind, Variable(used) if used == variable);
    let mut may_read_it = |expr: &Expr| {
        is_it(expr)
            || matches!(
                expr.kind,
                Call { .. } | CallMethod { .. } | CallValue { .. } | New { .. } | Dereference(_)
            )
    };
    is_it(target) && !value.any(&mut may_read_it)
}

/// A constructor's name is a keyword, whose spelling may be corrected.
fn unname_constructors(program: &mut Program) {
    for id in program.functions.ids() {
        let Home::Constructor(class) = program.functions[id].home else { continue };
        program.functions[id].name = Name::default();
        let methods = program.classes[class].methods.iter_mut();
        methods.filter(|method| method.function == id).for_each(|it| it.name = Name::default());
    }
}

/// A condition that is alone in an `otherwise` is a further arm.
fn chain_conditions(statement: &mut Stmt) {
    if let StmtKind::If { arms, otherwise, .. } = &mut statement.kind
        && let [Stmt { kind: StmtKind::If { arms: further, otherwise: last, .. }, .. }] =
            &mut otherwise[..]
    {
        arms.append(further);
        *otherwise = std::mem::take(last);
    }
}
