//! Expressions and types, from their parse. Each function gives `None` once it has reported why.

use pseudo_frontend::operators::{Item, group};
use pseudo_frontend::{Context, all_built, literals};
use pseudo_grammars::arrow::Rule;
use pseudo_ir::{Constant, Type};

use super::Node;
use crate::ast::{Expr, ExprKind, Link, Op, Operator, Path, Piece, Size, TypeExpr};

const ESCAPES: &[(char, char)] = &[('"', '"'), ('\\', '\\'), ('n', '\n'), ('t', '\t')];

pub(super) fn expression(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Expr> {
    let mut items = Vec::new();
    for child in node.children() {
        items.push(match child.rule() {
            Rule::prefix => Item::Prefix(operator(&child)?),
            Rule::infix => Item::Infix(operator(&child)?),
            _ => Item::Operand(term(cx, &child)?),
        });
    }
    group(items, node.span()).map_err(|error| cx.report_syntax(*error)).ok()
}

/// The expressions that are a node's children.
pub(super) fn expressions(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Vec<Expr>> {
    all_built(node.all(Rule::expression).map(|child| expression(cx, &child)))
}

/// The first expression among a node's children.
pub(super) fn expression_in(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Expr> {
    expression(cx, &node.child(Rule::expression)?)
}

pub(super) fn operator(node: &Node<'_>) -> Option<Operator> {
    Op::from_text(node.text()).map(|op| Operator { op, level: op.level(), span: node.span() })
}

fn term(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Expr> {
    let mut children = node.children().peekable();
    let first = primary(cx, &children.next()?)?;
    let mut links = Vec::new();
    while let Some(child) = children.next() {
        match child.rule() {
            Rule::arguments => links.push(Link::Call(expressions(cx, &child)?, child.span())),
            Rule::indexes => {
                let indexes = expressions(cx, &child)?;
                links.extend(indexes.into_iter().map(|index| Link::Index(index, child.span())));
            }
            _ => {
                let name = child.first()?.word();
                links.push(match children.next_if(|next| next.rule() == Rule::arguments) {
                    Some(call) => Link::Method(name, expressions(cx, &call)?, call.span()),
                    None => Link::Field(name),
                });
            }
        }
    }
    if links.is_empty() {
        return Some(first);
    }
    Some(Expr { kind: ExprKind::Postfix(first.into(), links), span: node.span() })
}

fn primary(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Expr> {
    let span = node.span();
    let kind = match node.rule() {
        Rule::integer => ExprKind::Literal(literals::integer(cx, node.text(), 10, span)),
        Rule::real => ExprKind::Literal(literals::real(cx, node.text(), span)),
        Rule::boolean => ExprKind::Literal(Constant::Bool(node.text() == "true")),
        Rule::void => ExprKind::Literal(Constant::Null),
        Rule::infinity => ExprKind::Literal(Constant::Real(f64::INFINITY)),
        Rule::string => string(cx, node)?,
        Rule::group => ExprKind::Group(expression_in(cx, node)?.into()),
        Rule::collection => collection(cx, node)?,
        _ => ExprKind::Name(node.word()),
    };
    Some(Expr { kind, span })
}

pub(super) fn string(cx: &mut Context<'_>, node: &Node<'_>) -> Option<ExprKind> {
    let mut pieces = Vec::new();
    for child in node.children() {
        pieces.push(match child.rule() {
            Rule::interpolation => Piece::Value(expression_in(cx, &child)?),
            _ => {
                let text = literals::unescape(cx, child.raw_text(), child.span().start, ESCAPES);
                Piece::Text(text.into())
            }
        });
    }
    Some(match &pieces[..] {
        [] => ExprKind::Literal(Constant::Text("".into())),
        [Piece::Text(text)] => ExprKind::Literal(Constant::Text(text.clone())),
        _ => ExprKind::Template(pieces),
    })
}

fn collection(cx: &mut Context<'_>, node: &Node<'_>) -> Option<ExprKind> {
    let (mut items, mut pairs) = (Vec::new(), Vec::new());
    for entry in node.children() {
        let mut parts = expressions(cx, &entry)?.into_iter();
        match (parts.next()?, parts.next()) {
            (key, Some(value)) => pairs.push((key, value)),
            (item, None) => items.push(item),
        }
    }
    match (items.first(), pairs.first()) {
        (Some(item), Some((key, value))) => {
            cx.report_syntax(literals::item_among_pairs(item.span, key.span.to(value.span), "⬅"));
            None
        }
        (None, Some(_)) => Some(ExprKind::Map(pairs)),
        _ => Some(ExprKind::Array(items)),
    }
}

pub(super) fn data_type(cx: &mut Context<'_>, node: &Node<'_>) -> Option<TypeExpr> {
    let form = node.first()?;
    let span = form.span();
    let mut inner = form.all(Rule::data_type);
    Some(match form.rule() {
        Rule::array_type => TypeExpr::Array {
            sizes: form.all(Rule::size).map(|it| size(cx, &it)).collect::<Option<_>>()?,
            element: data_type(cx, &inner.next()?)?.into(),
            span,
        },
        Rule::map_type => TypeExpr::Map {
            size: size(cx, &form.child(Rule::size)?)?,
            key: data_type(cx, &inner.next()?)?.into(),
            value: data_type(cx, &inner.next()?)?.into(),
            span,
        },
        _ => TypeExpr::Named(path(&form)?),
    })
}

/// The type among a node's children. Where a special method names none, any will do.
pub(super) fn type_in(cx: &mut Context<'_>, node: Option<&Node<'_>>) -> Option<TypeExpr> {
    match node.and_then(|node| node.child(Rule::data_type)) {
        Some(written) => data_type(cx, &written),
        None => Some(TypeExpr::Implied(Type::Any)),
    }
}

fn size(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Size> {
    let form = node.first()?;
    Some(match form.rule() {
        Rule::integer => {
            Size::Literal(literals::integer(cx, form.text(), 10, form.span()), form.span())
        }
        _ => Size::Named(path(&form)?),
    })
}

pub(super) fn path(node: &Node<'_>) -> Option<Path> {
    let (first, second) = (node.first()?.word(), node.children().nth(1));
    Some(match second {
        Some(name) => Path { name: name.word(), import: Some(first) },
        None => Path { name: first, import: None },
    })
}
