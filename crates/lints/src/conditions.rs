//! Conditions that are always true or always false, and branches that an earlier one covers.

use std::cmp::Ordering;
use std::slice;

use pseudo_analysis::constants::{self, without_casts};
use pseudo_analysis::is_pure;
use pseudo_analysis::ranges;
use pseudo_frontend::scan::scan;
use pseudo_ir::{
    BinaryOp, Constant, Expr, ExprKind, IfOrigin, Intrinsic, LogicalOp, Stmt, StmtKind, Type,
};
use pseudo_source::{Code, Diagnostic, Span};

use crate::linter::{Linter, same};
use crate::predicates::{Predicate, Subject, Trial, Value, holds};

const MOST_ARMS: usize = 64;

/// Reports the smallest parts of an expression that can only go one way.
pub(crate) fn constant_parts(cx: &Linter<'_>, expr: &Expr) {
    check_part(cx, expr, false);
}

fn check_part(cx: &Linter<'_>, expr: &Expr, is_in_chain: bool) {
    expr.each_operand(|operand| {
        let is_link = matches!((&expr.kind, &operand.kind),
            (ExprKind::Logical { op, .. }, ExprKind::Logical { op: inner, .. }) if op == inner);
        check_part(cx, operand, is_link);
    });
    let lint = match &expr.kind {
        ExprKind::Binary { op, left, right } if op.is_comparison() => {
            wrong_case(cx, expr, *op, left, right)
                .or_else(|| wrong_case(cx, expr, *op, right, left))
                .or_else(|| compared_with_itself(cx, expr, *op, left, right))
                .or_else(|| text_and_number(expr, *op, left, right))
                .or_else(|| text_and_number(expr, *op, right, left))
        }
        ExprKind::Logical { .. } | ExprKind::Comparisons { .. }
            if !cx.has_reported(Code::ConstantCondition, expr.span) =>
        {
            bare_alternative(cx, expr).or_else(|| contradiction(cx, expr, is_in_chain))
        }
        _ => None,
    };
    lint.into_iter().for_each(|lint| cx.report(lint));
}

fn always(truth: bool, span: Span) -> Diagnostic {
    let message =
        if truth { "This condition is always true" } else { "This condition is never true" };
    Diagnostic::warning(Code::ConstantCondition, span, message)
}

/// The one truth that a predicate has, with the subject that settles it.
fn fixed_truth<'a>(cx: &Linter<'_>, predicate: &Predicate<'a>) -> Option<(Subject<'a>, bool)> {
    let trials = Trial::all(cx.program, slice::from_ref(predicate));
    trials.iter().find_map(|Trial { subject, values }| {
        let mut truths = values.iter().map(|value| predicate.truth_at(*subject, value));
        let first = truths.next()??;
        truths.all(|truth| truth == Some(first)).then_some((*subject, first))
    })
}

/// `A <> 1 OR A <> 2`, or `M < 0 AND M > 9`.
fn contradiction(cx: &Linter<'_>, expr: &Expr, is_in_chain: bool) -> Option<Diagnostic> {
    let (subject, truth) = fixed_truth(cx, &Predicate::of(cx.program, expr))?;
    if !is_pure(expr) {
        return None;
    }
    let subject = cx.quote(subject.expr.span);
    let lint = always(truth, expr.span).label(match truth {
        true => format!("every value of `{subject}` passes one of these tests"),
        false => format!("no value of `{subject}` passes all of these tests"),
    });
    let words = &cx.setting.lexicon.spellings;
    let (written, meant) = if truth { (words.or, words.and) } else { (words.and, words.or) };
    let ExprKind::Logical { left, right, .. } = &expr.kind else { return Some(lint) };
    let between = left.span.after().to(right.span.before());
    let text = cx.elaborated.sources.text(between);
    let mut tokens = scan(cx.setting.lexicon, text, between.start as usize);
    let Some(operator) = tokens.find(|token| token.text.eq_ignore_ascii_case(written)) else {
        return Some(lint.help("Check the values, and which way round they are."));
    };
    let parts = [left, right].map(|part| Predicate::of(cx.program, part));
    // In a longer chain the slip may lie elsewhere.
    let is_certain = !is_in_chain && parts.iter().all(|it| matches!(it, Predicate::Compare(..)));
    let other = if truth { LogicalOp::And } else { LogicalOp::Or };
    if fixed_truth(cx, &Predicate::Chain(other, parts.into())).is_some() {
        return Some(lint.help("Check the values, and the comparisons."));
    }
    let lint = lint.help(format!("Did you mean `{meant}` in place of `{written}`?"));
    Some(if is_certain { lint.fix(operator.span, meant) } else { lint })
}

/// `reply == "y" OR "Y"`, where any text that is not empty counts as true.
fn bare_alternative(cx: &Linter<'_>, expr: &Expr) -> Option<Diagnostic> {
    let ExprKind::Logical { op: LogicalOp::Or, left, right } = &expr.kind else { return None };
    let ExprKind::Binary { op: BinaryOp::Equal, left: subject, right: first } =
        &without_casts(left).kind
    else {
        return None;
    };
    let is_true = match (without_casts(first).as_constant()?, without_casts(right).as_constant()?) {
        (Constant::Text(_), Constant::Text(text)) => !text.is_empty(),
        (Constant::Int(_), Constant::Int(number)) => *number > 0,
        _ => false,
    };
    let (subject, equal) = (cx.quote(subject.span), cx.setting.lexicon.spellings.equal);
    is_true.then(|| {
        always(true, expr.span)
            .also(right.span, "this is not compared with anything, and counts as true")
            .help(format!("Write each test in full: `{subject} {equal} {}`.", cx.quote(right.span)))
    })
}

/// `guess == secret`, where one was read as text and the other as a number.
fn text_and_number(whole: &Expr, op: BinaryOp, text: &Expr, number: &Expr) -> Option<Diagnostic> {
    let is_mismatch = matches!(op, BinaryOp::Equal | BinaryOp::NotEqual)
        && text.ty == Type::Text
        && number.ty.is_number();
    let is_demonstration = text.as_constant().is_some() && number.as_constant().is_some();
    (is_mismatch && !is_demonstration).then(|| {
        always(op == BinaryOp::NotEqual, whole.span)
            .also(text.span, "this is text")
            .also(number.span, "this is a number")
            .help("Text never equals a number, even with the same digits. Convert one of them.")
    })
}

/// `TO_UPPER(A) = "yes"`.
fn wrong_case(
    cx: &Linter<'_>,
    whole: &Expr,
    op: BinaryOp,
    subject: &Expr,
    literal: &Expr,
) -> Option<Diagnostic> {
    let Value::Text(text) = Value::of(cx.program, literal)? else { return None };
    let last_value = |id| {
        let uses = cx.uses(id);
        let value = match (uses.stores, uses.updates) {
            (1, _) => uses.own.first_value,
            // As in `INPUT A`, and then `A ← TO_UPPER(A)`.
            (2, 1) => uses.own.second_value,
            _ => None,
        };
        value.filter(|it| it.span.end <= subject.span.start && !uses.is_parameter)
    };
    let converted = ranges::variable(subject).and_then(last_value).unwrap_or(subject);
    let (case, convert): (_, fn(&str) -> String) = match without_casts(converted).kind {
        ExprKind::Intrinsic { intrinsic: Intrinsic::Upper, .. } => {
            ("upper", str::to_ascii_uppercase)
        }
        ExprKind::Intrinsic { intrinsic: Intrinsic::Lower, .. } => {
            ("lower", str::to_ascii_lowercase)
        }
        _ => return None,
    };
    if !matches!(op, BinaryOp::Equal | BinaryOp::NotEqual) || convert(&text) == *text {
        return None;
    }
    let span = if whole.span.contains(converted.span) { whole.span } else { literal.span };
    let lint = always(op == BinaryOp::NotEqual, span)
        .also(converted.span, format!("this is always in {case} case"))
        .help(format!("Compare it with text in {case} case."));
    let written = cx.elaborated.sources.text(literal.span);
    let is_plain = without_casts(literal).as_constant().is_some() && !written.contains('\\');
    Some(if is_plain { lint.fix(literal.span, convert(written)) } else { lint })
}

/// `A[I] > A[I]`. Equality is left alone, as it is how one tests for "not a number".
fn compared_with_itself(
    cx: &Linter<'_>,
    whole: &Expr,
    op: BinaryOp,
    left: &Expr,
    right: &Expr,
) -> Option<Diagnostic> {
    let is_written_twice = left.span != right.span && without_casts(left).is_place();
    (op.is_ordering() && is_written_twice && same(left, right)).then(|| {
        always(holds(op, Ordering::Equal), whole.span)
            .label(format!("it compares `{}` with itself", cx.quote(left.span)))
            .help("Change one side to the other value that you meant.")
    })
}

/// Reports each arm whose every case is taken by the arms before it.
pub(crate) fn covered_branch(cx: &Linter<'_>, statement: &Stmt) {
    let (mut conditions, mut rest) = (Vec::new(), slice::from_ref(statement));
    while let [Stmt { kind: StmtKind::If { arms, otherwise, origin }, .. }] = rest
        && *origin != IfOrigin::Synthetic
        && conditions.len() < MOST_ARMS
    {
        conditions.extend(arms.iter().map(|arm| &arm.condition).take(MOST_ARMS));
        rest = otherwise;
    }
    conditions.truncate(conditions.iter().take_while(|it| is_pure(it)).count());
    if conditions.len() < 2 {
        return;
    }
    let report = |covered: &Expr, by: &Expr| {
        let message = "This branch can never be chosen";
        let lint = Diagnostic::warning(Code::CoveredBranch, covered.span, message)
            .also(by.span, "this is tested first, and is true then too")
            .help("The first test that is true wins, so put the narrowest test first.");
        cx.report(lint);
    };
    let predicates: Vec<_> = conditions.iter().map(|it| Predicate::of(cx.program, it)).collect();
    for Trial { subject, values } in Trial::all(cx.program, &predicates) {
        let mut is_reached = vec![false; predicates.len()];
        let mut covered_by = vec![None; predicates.len()];
        for value in &values {
            let mut chosen = None;
            for (arm, predicate) in predicates.iter().enumerate() {
                let truth = predicate.truth_at(subject, value);
                if truth != Some(false) {
                    is_reached[arm] |= chosen.is_none();
                    covered_by[arm] = covered_by[arm].or(chosen);
                }
                chosen = chosen.or((truth == Some(true)).then_some(arm));
            }
        }
        for (arm, by) in covered_by.into_iter().enumerate() {
            by.filter(|_| !is_reached[arm])
                .into_iter()
                .for_each(|by| report(conditions[arm], conditions[by]));
        }
    }
    let tests: Vec<_> =
        conditions.iter().filter_map(|it| Some((*it, divisibility(cx, it)?))).collect();
    for (position, &(later, (number, divisor))) in tests.iter().enumerate() {
        let covers = |(_, (other, factor)): &&(_, (&Expr, i64))| {
            divisor % factor == 0 && same(number, other)
        };
        tests[..position].iter().find(covers).into_iter().for_each(|(by, _)| report(later, by));
    }
}

/// The number and the divisor of `N MOD 15 = 0`.
fn divisibility<'a>(cx: &Linter<'_>, condition: &'a Expr) -> Option<(&'a Expr, i64)> {
    use BinaryOp::{Equal, FloorRemainder, TruncateRemainder};
    let whole = |expr| constants::whole_number(cx.program, expr);
    let ExprKind::Binary { op: Equal, left, right: zero } = &condition.kind else { return None };
    match &without_casts(left).kind {
        ExprKind::Binary { op: FloorRemainder | TruncateRemainder, left, right } => {
            Some((left, whole(right).filter(|&divisor| divisor > 0 && whole(zero) == Some(0))?))
        }
        _ => None,
    }
}
