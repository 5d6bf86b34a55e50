//! Lets an "else" be typed after its "if" has already run.
//!
//! A hidden global remembers whether the last entry ended in an "if" that took none of its arms.
//!
//! ```text
//! first entry:    if c: A     =>   flag = false; if c: A, else: flag = true
//! second entry:   else: B     =>   if not flag: nothing, else: flag = false; B
//! ```

use pseudo_ir::{
    Arm, Constant, Expr, ExprKind, Owner, Program, StmtKind, Type, UnaryOp, Variable, VariableRole,
};
use pseudo_source::Span;

/// Whether the entry adds an arm to an "if" of an earlier entry, which starts at `from` or later.
pub(super) fn are_continued(program: &Program, entry: Span, from: u32) -> bool {
    let earlier = program.main.iter().rfind(|statement| statement.span.start < entry.start);
    let earlier = earlier.filter(|statement| statement.span.start >= from);
    let Some(StmtKind::If { arms, otherwise, .. }) = earlier.map(|it| &it.kind) else {
        return false;
    };
    let last_arm = arms.last().map(|arm| arm.condition.span);
    let last_start = otherwise.first().map(|statement| statement.span).or(last_arm);
    last_start.is_some_and(|start| entry.contains(start))
}

/// Makes the entry keep the hidden global, and run any arms that it adds when that says so.
pub(super) fn link(program: &mut Program, entry: Span, is_continued: bool) {
    let flag = program.variables.add(Variable {
        name: "no arm taken".into(),
        span: Span::default(),
        ty: Type::Bool,
        owner: Owner::Main,
        role: VariableRole::Temporary,
    });
    let span = entry.before();
    let flag = ExprKind::Variable(flag).at(Type::Bool, span);
    let set = |to| Expr::assign(flag.clone(), Constant::Bool(to).at(span)).into_statement(span);

    let main = &mut program.main;
    if let Some(last) = main.iter_mut().rfind(|statement| statement.span.start < entry.end)
        && let StmtKind::If { otherwise, .. } = &mut last.kind
        && otherwise.is_empty()
    {
        otherwise.push(set(true));
    }
    let earlier = main.iter_mut().rfind(|statement| statement.span.start < entry.start);
    match earlier.map(|statement| (&mut statement.kind, &mut statement.span)) {
        Some((StmtKind::If { arms, otherwise, .. }, header)) if is_continued => {
            arms.retain(|arm| entry.contains(arm.condition.span));
            // If an earlier arm was taken, this empty one is taken in its place.
            let was_taken = Expr::unary(UnaryOp::Not, flag.clone(), Type::Bool, span);
            let bodies = arms.iter_mut().map(|arm| &mut arm.body).chain([otherwise]);
            bodies.for_each(|body| body.insert(0, set(false)));
            arms.insert(0, Arm { condition: was_taken, body: Vec::new() });
            *header = span;
        }
        _ => main.insert(0, set(false)),
    }
    program.number_expressions();
}
