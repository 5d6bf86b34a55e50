//! A comment that was meant as Python's floor division.

use foldhash::HashSet;
use pseudo_analysis::constants::without_casts;
use pseudo_frontend::scan::{Token, TokenKind, scan};
use pseudo_ir::visit;
use pseudo_ir::{Expr, ExprKind, Intrinsic, Owner, Stmt, StmtKind, Type};
use pseudo_source::{Code, Diagnostic, Span};

use crate::linter::Linter;

pub(crate) fn division(cx: &Linter<'_>) {
    if !cx.setting.resembles_python || cx.program.comments.is_empty() {
        return;
    }
    let variables = cx.program.variables.values();
    let names = variables.map(|it| (it.owner, &*it.name, it.ty.is_number() || it.ty == Type::Any));
    let names: HashSet<_> = names.collect();
    cx.program.each_root(|owner, part| {
        let visit::Part::Block(block) = part else { return };
        let is_known = |name: &str, is_number: bool| {
            [owner, Owner::Main].iter().any(|&owner| names.contains(&(owner, name, is_number)))
        };
        visit::statements(block, &mut |statement| {
            if let Some(comment) = trailing_comment(cx, statement.span)
                && reads_as_division(cx, statement, comment, &is_known)
            {
                let message = "`//` starts a comment, so nothing is divided here";
                let lint = Diagnostic::warning(Code::CommentAsDivision, comment, message);
                cx.report(lint.help("To divide and round down, write `DIVMOD(a, b)[0]`."));
            }
        });
    });
}

fn trailing_comment(cx: &Linter<'_>, statement: Span) -> Option<Span> {
    let comments = &cx.program.comments;
    let next = comments.get(comments.partition_point(|it| it.span.start < statement.end))?.span;
    let gap = cx.elaborated.sources.text(statement.after().to(next.before()));
    // A comment after a wide gap, as in a column of comments, is a real one.
    (next.start - statement.end <= 1 && gap != "\n").then_some(next)
}

fn reads_as_division(
    cx: &Linter<'_>,
    statement: &Stmt,
    comment: Span,
    is_known: &dyn Fn(&str, bool) -> bool,
) -> bool {
    let Some(text) = cx.elaborated.sources.text(comment).strip_prefix("//") else { return false };
    let tokens: Vec<_> = scan(cx.setting.lexicon, text, 0).filter(Token::is_code).collect();
    let (target, value) = match &statement.kind {
        StmtKind::Evaluate(place) if text.starts_with('=') => {
            return place.is_place()
                && is_arithmetic(tokens.get(1..).unwrap_or_default(), is_known);
        }
        StmtKind::Evaluate(Expr { kind: ExprKind::Assign { target, value }, .. }) => {
            (Some(target), &**value)
        }
        StmtKind::Return(Some(value)) => (None, value),
        _ => return false,
    };
    // A comment may also give the result, or the name of what is being computed.
    let is_label = match &tokens[..] {
        [only] if only.kind == TokenKind::Word => {
            let is_named = |it: &Expr| cx.quote(it.span) == only.text;
            target.is_some_and(|it| is_named(it)) || value.any(&mut |part| is_named(part))
        }
        [only] => matches!(only.text, "0" | "1") || only.text.contains('.'),
        _ => false,
    };
    !is_label && may_be_dividend(cx, statement, value) && is_arithmetic(&tokens, is_known)
}

fn may_be_dividend(cx: &Linter<'_>, statement: &Stmt, value: &Expr) -> bool {
    let value = without_casts(value);
    let is_number = value.ty.is_number() || value.ty == Type::Any;
    is_number
        && match &value.kind {
            ExprKind::Intrinsic { intrinsic, .. } => {
                matches!(intrinsic, Intrinsic::Length | Intrinsic::Sum)
            }
            ExprKind::Binary { right, .. } => {
                cx.elaborated.sources.text(statement.span).ends_with(')')
                    && right.span.end < statement.span.end
                    || may_be_dividend(cx, statement, right)
            }
            _ => value.is_place(),
        }
}

/// Whether tokens make an expression of numbers, numeric variables and lengths.
fn is_arithmetic(tokens: &[Token<'_>], is_known: &dyn Fn(&str, bool) -> bool) -> bool {
    let (mut wants_operand, mut rest) = (true, tokens);
    while let Some(token) = rest.first() {
        let texts: Vec<_> = rest.iter().take(4).map(|token| token.text).collect();
        let (length, is_operand) = match (wants_operand, &texts[..]) {
            (true, ["LEN", "(", name, ")"]) if is_known(name, true) || is_known(name, false) => {
                (4, true)
            }
            (true, [name, ..]) if is_known(name, true) => (1, true),
            (true, _) if token.text.parse::<f64>().is_ok() && token.kind == TokenKind::Number => {
                (1, true)
            }
            (true, ["(", ..]) | (false, ["+" | "-" | "*" | "/" | "%" | "^", ..]) => (1, false),
            (false, [")", ..]) => (1, true),
            _ => return false,
        };
        (wants_operand, rest) = (!is_operand, &rest[length..]);
    }
    !wants_operand
}
