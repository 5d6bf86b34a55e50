//! Code that parses, but cannot do what it was surely meant to do.

use std::collections::HashMap;

use pseudo_frontend::{Context, errors};
use pseudo_ir::{self as ir, BinaryOp, Constant, Intrinsic, Special, UnaryOp};
use pseudo_source::{Code, Diagnostic, Span};

use crate::ast::{Argument, Expr, ExprKind, Form, Function, Op, SuffixKind};

/// An expression that stands as a statement. `count <- 1` reads as `count < -1`.
pub(crate) fn arrow_assignment(cx: &Context<'_>, statement: &Expr) -> Option<Diagnostic> {
    let ExprKind::Chain(_, rest) = &statement.kind else { return None };
    let error = errors::arrow_read_as_comparison(cx, Diagnostic::error, rest.first()?.0.span)?;
    Some(error.help("Use `=`, after `VAR` for a new variable."))
}

/// An expression that stands as a statement, but only gives a value.
pub(crate) fn unused_value(statement: &Expr) -> Option<Diagnostic> {
    let warning = |span, message| Diagnostic::warning(Code::UnusedValue, span, message);
    match &statement.kind {
        ExprKind::Chain(first, rest) => match rest.first()?.0 {
            operator if operator.op == Op::Binary(BinaryOp::Equal) && !is_target(first) => Some(
                warning(operator.span, "The result of this comparison is not used")
                    .help("Test it with `IF`, or show it with `PRINT(...)`."),
            ),
            operator if operator.op == Op::Binary(BinaryOp::Equal) => Some(
                errors::comparison_stores_nothing(
                    Diagnostic::warning,
                    Code::UnusedValue,
                    operator.span,
                    "==",
                )
                .help("To store a value, use one `=`.")
                .fix(operator.span, "="),
            ),
            _ => None,
        },
        ExprKind::Prefix(Op::Unary(UnaryOp::Plus | UnaryOp::Negate), _) => Some(
            warning(statement.span, "This gives a value, but changes nothing")
                .help("To count up or down, use `+= 1` or `-= 1`."),
        ),
        _ => None,
    }
}

fn is_target(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Name(_) => true,
        ExprKind::Suffixed(_, suffixes) => suffixes
            .last()
            .is_some_and(|last| !matches!(last.kind, SuffixKind::Call(_) | SuffixKind::Method(..))),
        _ => false,
    }
}

/// `(low + high) // 2` and `n = n // 10` end in a comment, and divide nothing.
pub(crate) fn floor_division(cx: &Context<'_>, target: &Expr, value: &Expr) -> Option<Diagnostic> {
    let is_pointless_alone = matches!(value.kind, ExprKind::Group(_))
        || cx.sources.text(target.span) == cx.sources.text(value.span);
    let comments = &cx.program.comments;
    let next = comments.get(comments.partition_point(|it| it.span.start < value.span.end))?;
    let is_meant_to_divide = is_pointless_alone
        && cx.sources.line(next.span) == cx.sources.line(value.span.after())
        && next.text.trim().parse::<u64>().is_ok();
    is_meant_to_divide.then(|| slashes_do_not_divide(next.span, Diagnostic::warning))
}

pub(crate) fn slashes_do_not_divide(
    comment: Span,
    severity: fn(Code, Span, &'static str) -> Diagnostic,
) -> Diagnostic {
    severity(Code::ForeignSyntax, comment, "`//` starts a comment, and does not divide")
        .label("this is ignored")
        .help("To divide and round down, use `DIVMOD(a, b)[0]`.")
}

/// Whether a loop's bounds are those of a count upwards: from a small start or from just past
/// something, or to a length. An end that is written as a number or a negation is always meant.
pub(crate) fn is_meant_to_rise(from: &ir::Expr, to: &ir::Expr) -> bool {
    let has_length = |bound: &ir::Expr| {
        bound.any(&mut |it| {
            matches!(it.kind, ir::ExprKind::Intrinsic { intrinsic: Intrinsic::Length, .. })
        })
    };
    let starts_low = match &from.kind {
        ir::ExprKind::Constant(Constant::Int(0..=2)) => true,
        ir::ExprKind::Binary { op: BinaryOp::Add, right, .. } => right.as_constant().is_some(),
        _ => false,
    };
    let is_plain = matches!(to.kind, ir::ExprKind::Constant(_) | ir::ExprKind::Unary { .. });
    !is_plain && !has_length(from) && (starts_low || has_length(to))
}

pub(crate) fn uncalled(span: Span) -> Diagnostic {
    Diagnostic::warning(Code::UnusedValue, span, "This names a function, but does not call it")
        .help("To call it, add brackets.")
        .fix(span.after(), "()")
}

pub(crate) fn arguments(cx: &mut Context<'_>, arguments: &[Argument]) {
    let mut named: HashMap<&str, Span> = HashMap::new();
    for Argument { name, value } in arguments {
        let error = match name {
            Some(name) => named
                .insert(&name.text, name.span)
                .map(|first| errors::argument_given_twice(&name.text, first, name.span)),
            None => (!named.is_empty()).then(|| errors::unnamed_after_named(value.span)),
        };
        error.into_iter().for_each(|error| cx.report(error));
    }
}

pub(crate) fn header(cx: &mut Context<'_>, function: &Function) {
    let mut seen: HashMap<&str, Span> = HashMap::new();
    let mut last_default = None;
    for parameter in &function.parameters {
        let name = &parameter.name;
        if let Some(first) = seen.insert(&name.text, name.span) {
            cx.report(errors::duplicate(name, first));
        }
        match (&parameter.default, last_default) {
            (Some(default), _) => last_default = Some(name.span.to(default.span)),
            (None, Some(earlier)) => {
                let message = format!("`{}` needs a default too", cx.quote(name.span));
                let error = Diagnostic::error(Code::SyntaxError, name.span, message)
                    .also(earlier, "it comes after this, which has one");
                cx.report(error.help("Put the parameters that have defaults last."));
            }
            (None, None) => {}
        }
    }
    if matches!(function.form, Form::Method | Form::Constructor) {
        python_method(function).into_iter().for_each(|diagnostic| cx.report(diagnostic));
    }
}

fn python_method(method: &Function) -> Option<Diagnostic> {
    let name = &method.name;
    if &*name.text == "__init__" {
        let message = "An object is set up by its `CONSTRUCTOR`";
        let error = Diagnostic::error(Code::ForeignSyntax, name.span, message);
        return Some(error.help("Write `CONSTRUCTOR(...):` in place of `METHOD __init__(...):`."));
    }
    if let Some(first) = method.parameters.first().filter(|first| &*first.name.text == "self") {
        let message = "`self` is an ordinary parameter here, and not the object";
        let warning = Diagnostic::warning(Code::ForeignSyntax, first.name.span, message);
        return Some(warning.help("Remove it, and use `this` inside the method."));
    }
    let special = name.text.strip_prefix("__")?.strip_suffix("__")?;
    (!matches!(special, "str" | "repr") && Special::named(&name.text).is_none()).then(|| {
        let message = "This method runs only when it is called by its name";
        Diagnostic::warning(Code::ForeignSyntax, name.span, message)
            .help("KPCN has Python's special methods for printing, operators, indexes, loops and calls, but not this one.")
    })
}
