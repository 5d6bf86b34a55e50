//! Expressions, and the precedence of their operators.

use pseudo_frontend::operators::{self, Item, Operator};
use pseudo_frontend::{Context, all_built, errors, literals};
use pseudo_grammars::avp::Rule;
use pseudo_ir::{BinaryOp, Constant, LogicalOp};

use super::Node;
use crate::ast::{Expr, ExprKind, Op};

/// Loosest first.
#[derive(Clone, Copy)]
enum Level {
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Sign,
    Power,
}

pub(super) fn expression(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Expr> {
    let mut items = Vec::new();
    let mut is_comparing = false;
    for part in node.children() {
        if part.rule() == Rule::operand {
            items.push(Item::Operand(operand(cx, &part)?));
            continue;
        }
        let (op, level) = operator(&part)?;
        let operator = Operator { op, level: level as u8, span: part.span() };
        match level {
            Level::Or | Level::And => is_comparing = false,
            Level::Comparison if is_comparing => {
                cx.report_syntax(errors::chained_comparison(part.span(), "and"));
            }
            Level::Comparison => is_comparing = true,
            _ => {}
        }
        items.push(match level {
            Level::Sign => Item::Prefix(operator),
            Level::Power => Item::RightInfix(operator),
            _ => Item::Infix(operator),
        });
    }
    operators::group(items, node.span()).map_err(|too_deep| cx.report_syntax(*too_deep)).ok()
}

fn operator(node: &Node<'_>) -> Option<(Op, Level)> {
    use BinaryOp::*;
    Some(match node.text() {
        "or" => (Op::Logical(LogicalOp::Or), Level::Or),
        "and" => (Op::Logical(LogicalOp::And), Level::And),
        "==" => (Op::Binary(Equal), Level::Comparison),
        "!=" => (Op::Binary(NotEqual), Level::Comparison),
        "<" => (Op::Binary(Less), Level::Comparison),
        "<=" => (Op::Binary(LessOrEqual), Level::Comparison),
        ">" => (Op::Binary(Greater), Level::Comparison),
        ">=" => (Op::Binary(GreaterOrEqual), Level::Comparison),
        "+" => (Op::Binary(Add), Level::Sum),
        "-" if node.rule() == Rule::negate => (Op::Binary(Subtract), Level::Sign),
        "-" => (Op::Binary(Subtract), Level::Sum),
        "*" => (Op::Binary(Multiply), Level::Product),
        "/" => (Op::Binary(Divide), Level::Product),
        "%" => (Op::Binary(TruncateRemainder), Level::Product),
        "**" => (Op::Binary(Power), Level::Power),
        _ => return None,
    })
}

fn operand(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Expr> {
    let mut parts = node.children();
    let first = parts.next()?;
    let first = Expr { kind: primary(cx, &first)?, span: first.span() };
    let indexes: Vec<_> = parts
        .map(|index| Some((expression(cx, &index.first()?)?, index.span())))
        .collect::<Option<_>>()?;
    if indexes.is_empty() {
        return Some(first);
    }
    Some(Expr { kind: ExprKind::Indexed(first.into(), indexes), span: node.span() })
}

fn primary(cx: &mut Context<'_>, node: &Node<'_>) -> Option<ExprKind> {
    Some(match node.rule() {
        Rule::number => ExprKind::Literal(literals::real(cx, node.text(), node.span())),
        Rule::string => ExprKind::Literal(Constant::Text(node.text().trim_matches('"').into())),
        Rule::TRUE => ExprKind::Literal(Constant::Bool(true)),
        Rule::FALSE => ExprKind::Literal(Constant::Bool(false)),
        Rule::NULL => ExprKind::Literal(Constant::Null),
        Rule::group => expression(cx, &node.first()?)?.kind,
        Rule::array => array(cx, node)?,
        Rule::sized_array => {
            let mut parts = expressions(cx, node)?.into_iter().map(Box::new);
            ExprKind::Sized(parts.next()?, parts.next())
        }
        Rule::arr_array => match array(cx, &node.child(Rule::array)?)? {
            ExprKind::Array(mut items) if items.len() == 1 => {
                ExprKind::Arr(node.first()?.word(), items.pop()?.into())
            }
            array => array,
        },
        _ => {
            let name = node.first()?.word();
            match node.child(Rule::arguments) {
                Some(arguments) => ExprKind::Call(name, expressions(cx, &arguments)?),
                None => ExprKind::Variable(name),
            }
        }
    })
}

fn array(cx: &mut Context<'_>, node: &Node<'_>) -> Option<ExprKind> {
    let items = expressions(cx, node)?;
    if !node.has(Rule::TO) {
        return Some(ExprKind::Array(items));
    }
    let mut ends = items.into_iter().map(Box::new);
    Some(ExprKind::Range(ends.next()?, ends.next()?))
}

/// The expressions among a node's children.
fn expressions(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Vec<Expr>> {
    all_built(node.all(Rule::expression).map(|item| expression(cx, &item)))
}
