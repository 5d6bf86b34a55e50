//! Loops that cannot end, cannot start, or never repeat.

use pseudo_analysis::Accesses;
use pseudo_analysis::constants::{self, without_casts};
use pseudo_analysis::control_flow::Completion;
use pseudo_analysis::ranges::{self, Induction};
use pseudo_ir::visit::{self, Part};
use pseudo_ir::{
    BinaryOp, Count, Direction, Expr, ExprKind, Intrinsic, LogicalOp, Stmt, StmtKind, VariableId,
};
use pseudo_source::wording::list;
use pseudo_source::{Code, Diagnostic, Span};

use crate::linter::Linter;
use crate::predicates::{Predicate, Subject, Value, mirrored};

/// How far back to look for the value that a variable has when a loop starts.
const LOOK_BACK: usize = 8;

pub(crate) struct Loop<'a> {
    /// The statements of its block that come before it.
    pub before: &'a [Stmt],
    pub statement: &'a Stmt,
    pub body: &'a [Stmt],
    /// What happens on each iteration.
    pub accesses: Accesses<'a>,
    /// That of the body.
    pub completion: Completion,
    pub induction: Option<Induction<'a>>,
}

impl<'a> Loop<'a> {
    pub(crate) fn new(
        cx: &Linter<'a>,
        before: &'a [Stmt],
        statement: &'a Stmt,
        body: &'a [Stmt],
    ) -> Loop<'a> {
        let mut accesses = Accesses::default();
        match statement.kind {
            StmtKind::Count(_) | StmtKind::ForEach(_) => accesses.add_block(body),
            _ => statement.each_part(|part: Part<'a>| accesses.add(part)),
        }
        // Other variables are often given their initial values between the counter's and the loop.
        let is_initial =
            |it: &&Stmt| ranges::assignment(it).is_some_and(|(_, it)| it.as_constant().is_some());
        let initial = before.iter().rev().take(LOOK_BACK).take_while(is_initial).map(Some);
        let mut starts = [before.last()].into_iter().chain(initial);
        let induction = starts.find_map(|start| Induction::of(cx.program, start, statement));
        Loop {
            before,
            statement,
            body,
            accesses,
            completion: Completion::of_block(body),
            induction,
        }
    }

    /// Its condition, and the truth of it that makes the loop go on.
    fn test(&self) -> Option<(&'a Expr, bool)> {
        match &self.statement.kind {
            StmtKind::While { condition, .. } => Some((condition, true)),
            StmtKind::Repeat { until, .. } => Some((until, false)),
            _ => None,
        }
    }

    /// What each iteration adds to a variable that it changes in no other way, and where.
    fn stride(&self, cx: &Linter<'_>, id: VariableId) -> Option<(i64, Span)> {
        let step = match &self.statement.kind {
            StmtKind::While { step, .. } => &step[..],
            _ => &[],
        };
        let tally = self.accesses.of(id)?;
        if tally.stores != 1 || tally.is_referenced || cx.may_assign_unseen(&self.accesses, id) {
            return None;
        }
        let mut statements = self.body.iter().chain(step);
        statements.find_map(|it| Some((ranges::increment(cx.program, it, id)?, it.span)))
    }

    /// The constant that a variable was given just before the loop, and where.
    fn initial_value(&self, cx: &Linter<'_>, id: VariableId) -> Option<(Value, Span)> {
        let mut since = Accesses::default();
        for statement in self.before.iter().rev().take(LOOK_BACK) {
            match (ranges::assignment(statement), &statement.kind) {
                (Some((target, value)), _) if target == id => {
                    let is_kept = !cx.may_assign(&since, id) && cx.is_authors(statement.span);
                    return Some((
                        Value::of(cx.program, value).filter(|_| is_kept)?,
                        statement.span,
                    ));
                }
                (_, StmtKind::Evaluate(expr)) => since.add(Part::Expr(expr)),
                _ => return None,
            }
        }
        None
    }
}

pub(crate) fn check(cx: &Linter<'_>, it: &Loop<'_>) {
    let lint = match (&it.statement.kind, it.test()) {
        (StmtKind::Count(count), _) => empty_count(cx, it, count),
        (_, Some((test, goes_on))) => fails_first_test(cx, it, test, goes_on)
            .or_else(|| (!it.completion.exits()).then(|| endless(cx, it, test, goes_on)).flatten()),
        _ => None,
    };
    lint.or_else(|| always_leaves(cx, it)).into_iter().for_each(|lint| cx.report(lint));
}

/// `FOR I ← 10 TO 1`, and the same with a length or a variable at the high end.
fn empty_count(cx: &Linter<'_>, it: &Loop<'_>, count: &Count) -> Option<Diagnostic> {
    let induction = it.induction?;
    let (low, high) =
        if induction.step > 0 { (&count.to, &count.from) } else { (&count.from, &count.to) };
    let is_length = high.any(&mut |part| {
        matches!(part.kind, ExprKind::Intrinsic { intrinsic: Intrinsic::Length, .. })
    });
    let is_count = match &without_casts(high).kind {
        ExprKind::Binary { op: BinaryOp::Subtract, left, right } => {
            left.is_place() && right.as_constant().is_some()
        }
        _ => high.is_place(),
    };
    let is_backwards = count.rule.direction == Direction::OfStep
        && constants::value(cx.program, high).is_none()
        && match without_casts(low).as_constant().and(constants::integer(cx.program, low)) {
            Some(0) => is_length,
            Some(1) => is_length || is_count,
            _ => false,
        };
    let number = |bound| constants::whole_number(cx.program, bound);
    // `1 TO Size` with a constant size of zero is empty on purpose.
    let is_literal = |bound: &Expr| !bound.any(&mut |part| part.is_place());
    let is_plain = (is_literal(low) && is_literal(high))
        || number(low).zip(number(high)).is_some_and(|(low, high)| low.abs_diff(high) > 1);
    if count.rule.direction == Direction::OfBounds
        || !(is_backwards || (induction.is_empty(cx.program) && is_plain))
    {
        return None;
    }
    let (from, to) = (cx.quote(count.from.span), cx.quote(count.to.span));
    let message = match is_backwards {
        true => format!(
            "This loop does not run when `{}` is above {}",
            cx.quote(high.span),
            cx.quote(low.span)
        ),
        false => "This loop never runs".into(),
    };
    let way = if induction.step > 0 { "up" } else { "down" };
    let lint = Diagnostic::warning(Code::LoopNeverRuns, it.statement.span, message)
        .label(format!("it counts {way}, from `{from}` to `{to}`"));
    Some(match (cx.keyword("step"), &count.step) {
        _ if number(low) == number(high) => lint.help("The loop stops before it reaches its end."),
        (Some(step), None) => lint
            .help(format!("To count down, add `{step} -1`."))
            .fix(count.to.span.after(), format!(" {step} -1")),
        _ => lint.help("Change the sign of the step, or exchange the two ends."),
    })
}

/// A loop that its first test ends, given what was stored just before it.
fn fails_first_test(
    cx: &Linter<'_>,
    it: &Loop<'_>,
    test: &Expr,
    goes_on: bool,
) -> Option<Diagnostic> {
    let value_of = |expr: &Expr| {
        let id = ranges::variable(expr)?;
        let (value, _) = it.initial_value(cx, id)?;
        match value {
            _ if goes_on || !cx.may_assign(&it.accesses, id) => Some(value),
            Value::Number(first) if !it.completion.continues => {
                Some(Value::Number(first + it.stride(cx, id)?.0 as f64))
            }
            _ => None,
        }
    };
    // A limit that is in a variable is often test data, so only constants count as limits.
    let values = |subject: Subject<'_>| value_of(subject.expr).filter(|_| subject.minus.is_none());
    if Predicate::of(cx.program, test).truth(&values)? == goes_on {
        return None;
    }
    let lint = match goes_on {
        true => Diagnostic::warning(Code::LoopNeverRuns, test.span, "This loop never runs")
            .label("this is false from the start")
            .help("The condition says when to go on, not when to stop. Check it, and the first value."),
        false => Diagnostic::warning(Code::LoopNeverRepeats, test.span, "This loop never repeats")
            .label("this is true the first time")
            .help("The condition says when to stop, not when to go on. Check it, and the first value."),
    };
    let stores =
        variables_in(test).into_iter().filter_map(|id| Some((id, it.initial_value(cx, id)?.1)));
    Some(
        stores.take(1).fold(lint, |lint, (id, span)| {
            lint.also(span, format!("`{}` starts here", cx.name(id)))
        }),
    )
}

/// A loop that only its condition can end, and whose body cannot make that happen.
fn endless(cx: &Linter<'_>, it: &Loop<'_>, test: &Expr, goes_on: bool) -> Option<Diagnostic> {
    let lint = |message: &str| Diagnostic::warning(Code::EndlessLoop, test.span, message);
    // Whoever writes `WHILE TRUE` knows that it does not end.
    if constants::value(cx.program, test).is_some() {
        return None;
    }
    if !cx.is_invariant(test, &it.accesses) {
        return moves_away(cx, it, test, goes_on).or_else(|| stuck_index(cx, it, test, goes_on));
    }
    let lint = lint(match goes_on {
        true => "Once this loop starts, it never ends",
        false => "If this loop repeats once, it never ends",
    });
    let reads_file = test.any(&mut |part| {
        matches!(part.kind, ExprKind::Intrinsic { intrinsic: Intrinsic::AtEndOfFile, .. })
    });
    if reads_file {
        return Some(
            lint.label("nothing in the loop reads the file").help("Read a line on each pass."),
        );
    }
    let is_variable = |id: &VariableId| {
        !matches!(cx.program.variables[*id].role, pseudo_ir::VariableRole::Constant(_))
    };
    let names =
        variables_in(test).into_iter().filter(is_variable).map(|id| format!("`{}`", cx.name(id)));
    let names = Some(list(names, "or")).filter(|names| !names.is_empty())?;
    Some(
        lint.label(format!("nothing in the loop changes {names}"))
            .help(format!("Give {names} a new value inside the loop.")),
    )
}

/// `WHILE I <= 10`, with `I ← I - 1` in its body.
fn moves_away(cx: &Linter<'_>, it: &Loop<'_>, test: &Expr, goes_on: bool) -> Option<Diagnostic> {
    let ExprKind::Binary { op, left, right } = &without_casts(test).kind else { return None };
    let sides = [(left, *op, right), (right, mirrored(*op), left)];
    sides.into_iter().find_map(|(counter, op, limit)| {
        let id = ranges::variable(counter).filter(|_| op.is_ordering())?;
        let (stride, span) = it.stride(cx, id)?;
        let must_rise = matches!(op, BinaryOp::Less | BinaryOp::LessOrEqual) == goes_on;
        (stride != 0 && (stride > 0) != must_rise && cx.is_invariant(limit, &it.accesses)).then(
            || {
                let (name, way) = (cx.name(id), if must_rise { "rise" } else { "fall" });
                Diagnostic::warning(
                    Code::EndlessLoop,
                    test.span,
                    "This loop moves away from its end",
                )
                .label(format!("`{name}` must {way} for the loop to end"))
                .also(span, "this moves it the other way")
                .help("Check the direction of the step, and of the comparison.")
            },
        )
    })
}

/// A search such as `WHILE I <= 9 AND NOT Found`, in which `I` is never moved on.
fn stuck_index(cx: &Linter<'_>, it: &Loop<'_>, test: &Expr, goes_on: bool) -> Option<Diagnostic> {
    match &without_casts(test).kind {
        ExprKind::Logical { op, left, right } if (*op == LogicalOp::And) == goes_on => {
            stuck_index(cx, it, left, goes_on).or_else(|| stuck_index(cx, it, right, goes_on))
        }
        ExprKind::Binary { op, left, .. } if op.is_ordering() => {
            let id = ranges::variable(left)?;
            let (_, start) = it.initial_value(cx, id)?;
            (it.accesses.of(id)?.is_index && cx.is_invariant(test, &it.accesses)).then(|| {
                let name = cx.name(id);
                Diagnostic::warning(
                    Code::EndlessLoop,
                    test.span,
                    "This test can never end the loop",
                )
                .label(format!("nothing in the loop changes `{name}`"))
                .also(start, "it keeps this value")
                .help(format!("Move `{name}` on to the next position inside the loop."))
            })
        }
        _ => None,
    }
}

/// A search that returns from both arms of its test.
fn always_leaves(cx: &Linter<'_>, it: &Loop<'_>) -> Option<Diagnostic> {
    let takes_first_item = matches!(it.statement.kind, StmtKind::ForEach(_))
        && !it.body.iter().any(|statement| matches!(statement.kind, StmtKind::If { .. }));
    let is_only_a_block = it.test().is_some_and(|(test, _)| test.as_constant().is_some());
    if it.completion.iterates() || it.completion.fails || takes_first_item || is_only_a_block {
        return None;
    }
    let mut last = None;
    visit::statements(it.body, &mut |statement| {
        if matches!(statement.kind, StmtKind::Return(_) | StmtKind::Break) {
            last = Some(statement.span);
        }
    });
    let lint =
        Diagnostic::warning(Code::LoopNeverRepeats, it.statement.span, "This loop never repeats")
            .label("every way through its body leaves it")
            .also(last?, "this ends the first pass, if nothing before it has");
    Some(lint.help(match it.completion.returns {
        true => format!("Put the `{}` that needs every pass after the loop.", cx.return_word()),
        false => "Leave the loop only when its work is done.".into(),
    }))
}

/// The first few different variables in an expression.
fn variables_in(expr: &Expr) -> Vec<VariableId> {
    let mut found = Vec::new();
    expr.walk(&mut |part| match part.kind {
        ExprKind::Variable(id) if found.len() < 4 && !found.contains(&id) => found.push(id),
        _ => {}
    });
    found
}
