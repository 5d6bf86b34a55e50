//! Expressions, and the precedence of their operators.

use pseudo_frontend::operators::{self, Item, Operator};
use pseudo_frontend::{Context, all_built, literals};
use pseudo_grammars::kpcn::Rule;
use pseudo_ir::{BinaryOp, Constant, LogicalOp, UnaryOp};

use super::{Node, text};
use crate::ast::{Argument, Conversion, Expr, ExprKind, Op, Piece, Suffix, SuffixKind};

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy)]
enum Level {
    Or,
    Xor,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Sign,
    Power,
}

/// The names of a `VAR` or a `FOR EACH`, as the target that they make.
pub(super) fn pattern(node: &Node<'_>) -> Option<Expr> {
    let bindings = node.children().filter_map(|child| match child.rule() {
        Rule::name => Some(ExprKind::Name(child.word()).at(child.span())),
        Rule::pattern => pattern(&child),
        _ => None,
    });
    one_or_tuple(node, bindings.collect())
}

pub(super) fn values(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Expr> {
    one_or_tuple(node, items(cx, node)?)
}

fn one_or_tuple(node: &Node<'_>, mut items: Vec<Expr>) -> Option<Expr> {
    if node.has(Rule::comma) { Some(ExprKind::Tuple(items).at(node.span())) } else { items.pop() }
}

fn items(cx: &mut Context<'_>, values: &Node<'_>) -> Option<Vec<Expr>> {
    all_built(values.all(Rule::expression).map(|item| expression(cx, &item)))
}

/// An `expression` or a `values` that may be absent.
pub(super) fn optional(cx: &mut Context<'_>, node: Option<Node<'_>>) -> Option<Option<Expr>> {
    match node {
        Some(node) if node.rule() == Rule::values => values(cx, &node).map(Some),
        Some(node) => expression(cx, &node).map(Some),
        None => Some(None),
    }
}

pub(super) fn expression(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Expr> {
    let mut items = Vec::new();
    for part in node.children() {
        items.push(match items.last() {
            _ if part.rule() == Rule::operand => Item::Operand(operand(cx, &part)?),
            Some(Item::Operand(_)) if part.rule() == Rule::power => Item::RightInfix(infix(&part)?),
            Some(Item::Operand(_)) => Item::Infix(infix(&part)?),
            _ => Item::Prefix(prefix(&part)),
        });
    }
    operators::group(items, node.span()).map_err(|error| cx.report_syntax(*error)).ok()
}

fn prefix(node: &Node<'_>) -> Operator<Op> {
    let (op, level) = match node.rule() {
        Rule::plus => (UnaryOp::Plus, Level::Sign),
        Rule::minus => (UnaryOp::Negate, Level::Sign),
        _ => (UnaryOp::Not, Level::Not),
    };
    Operator { op: Op::Unary(op), level: level as u8, span: node.span() }
}

fn infix(node: &Node<'_>) -> Option<Operator<Op>> {
    let comparison = |op| (Op::Binary(op), Level::Comparison);
    let (op, level) = match node.rule() {
        Rule::OR => (Op::Logical(LogicalOp::Or), Level::Or),
        Rule::XOR => (Op::Binary(BinaryOp::Xor), Level::Xor),
        Rule::AND => (Op::Logical(LogicalOp::And), Level::And),
        Rule::equal => comparison(BinaryOp::Equal),
        Rule::not_equal => comparison(BinaryOp::NotEqual),
        Rule::less => comparison(BinaryOp::Less),
        Rule::at_most => comparison(BinaryOp::LessOrEqual),
        Rule::greater => comparison(BinaryOp::Greater),
        Rule::at_least => comparison(BinaryOp::GreaterOrEqual),
        Rule::IN => comparison(BinaryOp::In),
        Rule::not_in => comparison(BinaryOp::NotIn),
        Rule::IS => comparison(BinaryOp::Is),
        Rule::is_not => comparison(BinaryOp::IsNot),
        Rule::plus => (Op::Binary(BinaryOp::Add), Level::Sum),
        Rule::minus => (Op::Binary(BinaryOp::Subtract), Level::Sum),
        Rule::times => (Op::Binary(BinaryOp::Multiply), Level::Product),
        Rule::divide => (Op::Binary(BinaryOp::Divide), Level::Product),
        Rule::remainder => (Op::Binary(BinaryOp::FloorRemainder), Level::Product),
        Rule::power => (Op::Binary(BinaryOp::Power), Level::Power),
        _ => return None,
    };
    Some(Operator { op, level: level as u8, span: node.span() })
}

fn operand(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Expr> {
    let mut parts = node.children().peekable();
    let head = atom(cx, &parts.next()?)?;
    let mut suffixes = Vec::new();
    while let Some(part) = parts.next() {
        let mut span = part.span();
        let kind = match part.rule() {
            Rule::arguments => SuffixKind::Call(arguments(cx, &part)?),
            Rule::subscript => subscript(cx, &part)?,
            _ => match parts.next_if(|next| next.rule() == Rule::arguments) {
                Some(call) => {
                    span = span.to(call.span());
                    SuffixKind::Method(part.first()?.word(), arguments(cx, &call)?)
                }
                None => SuffixKind::Attribute(part.first()?.word()),
            },
        };
        suffixes.push(Suffix { kind, span });
    }
    Some(match suffixes.last().map(|last| head.span.to(last.span)) {
        Some(span) => ExprKind::Suffixed(head.into(), suffixes).at(span),
        None => head,
    })
}

fn arguments(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Vec<Argument>> {
    let argument = |node: Node<'_>| {
        let value = expression(cx, &node.child(Rule::expression)?)?;
        Some(Argument { name: node.child(Rule::name).map(|name| name.word()), value })
    };
    all_built(node.all(Rule::argument).map(argument))
}

fn subscript(cx: &mut Context<'_>, node: &Node<'_>) -> Option<SuffixKind> {
    let (mut parts, mut colons) = ([None, None, None], 0);
    for child in node.children() {
        match child.rule() {
            Rule::colon => colons += 1,
            Rule::close_square => {}
            _ => *parts.get_mut(colons)? = optional(cx, Some(child))?,
        }
    }
    match parts {
        [Some(index), ..] if colons == 0 => Some(SuffixKind::Index(index)),
        _ => Some(SuffixKind::Slice(parts.into())),
    }
}

fn atom(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Expr> {
    let span = node.span();
    let kind = match node.rule() {
        Rule::name => ExprKind::Name(node.word()),
        Rule::integer => ExprKind::Literal(integer(cx, node)),
        Rule::float => ExprKind::Literal(literals::real(cx, node.text(), span)),
        Rule::string => ExprKind::Literal(Constant::Text(text::string(cx, node)?.into())),
        Rule::template => ExprKind::Template(pieces(cx, node)?),
        Rule::TRUE => ExprKind::Literal(Constant::Bool(true)),
        Rule::FALSE => ExprKind::Literal(Constant::Bool(false)),
        Rule::NULL => ExprKind::Literal(Constant::Null),
        Rule::THIS => ExprKind::This,
        Rule::SUPER => ExprKind::Super,
        Rule::braces => braces(cx, node)?,
        rule => {
            let inside = node.child(Rule::values);
            let mut items = inside.as_ref().map_or(Some(Vec::new()), |it| items(cx, it))?;
            match inside {
                _ if rule == Rule::list => ExprKind::List(items),
                Some(inside) if !inside.has(Rule::comma) => ExprKind::Group(items.pop()?.into()),
                _ => ExprKind::Tuple(items),
            }
        }
    };
    Some(kind.at(span))
}

fn integer(cx: &mut Context<'_>, node: &Node<'_>) -> Constant {
    let (radix, digits) = match node.text().split_at_checked(2) {
        Some(("0x" | "0X", digits)) => (16, digits),
        Some(("0o" | "0O", digits)) => (8, digits),
        Some(("0b" | "0B", digits)) => (2, digits),
        _ => (10, node.text()),
    };
    literals::integer(cx, digits, radix, node.span())
}

fn braces(cx: &mut Context<'_>, node: &Node<'_>) -> Option<ExprKind> {
    let (mut members, mut pairs) = (Vec::new(), Vec::new());
    for entry in node.all(Rule::entry) {
        let mut parts = entry.all(Rule::expression);
        let key = expression(cx, &parts.next()?)?;
        match optional(cx, parts.next())? {
            Some(value) => pairs.push((key, value)),
            None => members.push(key),
        }
    }
    match (members.first(), pairs.first()) {
        (None, _) => Some(ExprKind::Map(pairs)),
        (_, None) => Some(ExprKind::Set(members)),
        (Some(member), Some((key, value))) => {
            cx.report_syntax(literals::item_among_pairs(member.span, key.span.to(value.span), ":"));
            None
        }
    }
}

/// The parts of an f-string, or of a format spec inside one.
fn pieces(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Vec<Piece>> {
    let mut pieces = Vec::new();
    for part in node.children() {
        if part.rule() == Rule::field {
            field(cx, &part, &mut pieces)?;
        } else {
            let start = part.span().start as usize;
            pieces.push(Piece::Text(text::unescape(cx, part.raw_text(), start, true)));
        }
    }
    Some(pieces)
}

fn field(cx: &mut Context<'_>, node: &Node<'_>, into: &mut Vec<Piece>) -> Option<()> {
    let written = node.child(Rule::field_value)?;
    let value = values(cx, &written.first()?)?;
    let spec = node.child(Rule::spec).map_or(Some(Vec::new()), |spec| pieces(cx, &spec))?;
    let echo = node.child(Rule::echo);
    let conversion = match node.child(Rule::conversion).map(|conversion| conversion.text()) {
        Some("!s") => Some(Conversion::Str),
        Some(_) => Some(Conversion::Repr),
        None => (echo.is_some() && !node.has(Rule::spec)).then_some(Conversion::Repr),
    };
    into.extend(echo.map(|echo| Piece::Text([written.raw_text(), echo.raw_text()].concat())));
    into.push(Piece::Field { value, conversion, spec });
    Some(())
}
