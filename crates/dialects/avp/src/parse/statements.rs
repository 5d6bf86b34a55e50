//! One line: what it says, and what it does to the nesting.

use pseudo_frontend::Context;
use pseudo_frontend::blocks::Role;
use pseudo_grammars::avp::Rule;
use pseudo_ir::BinaryOp;

use super::expressions::expression;
use super::{DO, FOR, FUN, IF, Node, WHILE, lookalikes};
use crate::ast::{Action, Directive, Expr, For, Fun, Iteration, Line, LineKind};

pub(super) fn line(cx: &mut Context<'_>, node: Node<'_>) -> Option<(Role, Line)> {
    let directives = directives(&node);
    let Some(statement) = node.children().find(|child| child.rule() != Rule::directive) else {
        return Some((Role::Plain, Line { directives, kind: LineKind::Empty, span: node.span() }));
    };
    let (role, kind) = self::statement(cx, &statement)?;
    Some((role, Line { directives, kind, span: statement.span() }))
}

fn statement(cx: &mut Context<'_>, node: &Node<'_>) -> Option<(Role, LineKind)> {
    Some(match node.rule() {
        Rule::if_opener => (Role::Opens(&IF), LineKind::If(value(cx, node)?)),
        Rule::else_if_arm => (Role::Continues(&IF), LineKind::ElseIf(value(cx, node)?)),
        Rule::else_arm => (Role::Continues(&IF), LineKind::Else),
        Rule::while_line if node.has(Rule::colon) => {
            (Role::Opens(&WHILE), LineKind::While(value(cx, node)?))
        }
        Rule::while_line => (Role::Closes(&DO), LineKind::DoWhile(value(cx, node)?)),
        Rule::do_opener => (Role::Opens(&DO), LineKind::Do),
        Rule::for_opener => (Role::Opens(&FOR), LineKind::For(for_header(cx, node)?.into())),
        Rule::fun_opener => (Role::Opens(&FUN), LineKind::Fun(fun_header(node)?.into())),
        Rule::closer => {
            let block = match node.last()?.rule() {
                Rule::IF => &IF,
                Rule::WHILE => &WHILE,
                Rule::FOR => &FOR,
                _ => &FUN,
            };
            (Role::Closes(block), LineKind::End)
        }
        Rule::return_statement => (Role::Plain, LineKind::Return(value(cx, node))),
        Rule::BREAK => (Role::Plain, LineKind::Break),
        Rule::CONTINUE => (Role::Plain, LineKind::Continue),
        _ => (Role::Plain, LineKind::Action(action(cx, node)?)),
    })
}

/// The first expression among a node's children.
fn value(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Expr> {
    expression(cx, &node.child(Rule::expression)?)
}

fn action(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Action> {
    let mut parts = node.children();
    let first = expression(cx, &parts.next()?)?;
    let action = match parts.next() {
        None => Action::Evaluate(first),
        Some(sign) => {
            let op = match sign.text() {
                "+=" => Some(BinaryOp::Add),
                "-=" => Some(BinaryOp::Subtract),
                "*=" => Some(BinaryOp::Multiply),
                "/=" => Some(BinaryOp::Divide),
                _ => None,
            };
            Action::Assign { target: first, op, value: expression(cx, &parts.next()?)? }
        }
    };
    match lookalikes::explain(cx, &action) {
        Some(error) => {
            cx.report_syntax(error);
            None
        }
        None => Some(action),
    }
}

fn for_header(cx: &mut Context<'_>, node: &Node<'_>) -> Option<For> {
    let iteration = match node.child(Rule::three_parts) {
        Some(parts) => {
            let mut values = parts.all(Rule::expression);
            Iteration::ThreeParts {
                start: expression(cx, &values.next()?)?,
                condition: expression(cx, &values.next()?)?,
                step: action(cx, &parts.child(Rule::action)?)?.into(),
            }
        }
        None => Iteration::EachOf(value(cx, &node.child(Rule::each_of)?)?),
    };
    Some(For { directives: directives(node), variable: node.child(Rule::name)?.word(), iteration })
}

fn fun_header(node: &Node<'_>) -> Option<Fun> {
    let parameters = node.child(Rule::parameters)?;
    Some(Fun {
        name: node.child(Rule::name)?.word(),
        parameters: parameters.all(Rule::name).map(|name| name.word()).collect(),
        directives: directives(&parameters),
    })
}

/// The directives among a node's children.
fn directives(node: &Node<'_>) -> Vec<Directive> {
    let directive = |node: Node<'_>| {
        Some(Directive {
            name: node.first()?.first()?.word(),
            arguments: node.all(Rule::directive_argument).map(|it| it.word()).collect(),
            span: node.span(),
        })
    };
    node.all(Rule::directive).filter_map(directive).collect()
}
