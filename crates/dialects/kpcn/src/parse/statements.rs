//! One line: what it says, and what it does to the nesting.

use pseudo_frontend::Context;
use pseudo_frontend::blocks::{BlockKind, Role};
use pseudo_grammars::kpcn::Rule;
use pseudo_ir::BinaryOp;

use super::Node;
use super::expressions::{expression, optional, pattern, values};
use crate::ast::{Arm, Attribute, Block, Class, Count, Form, Function, Parameter, StmtKind};

static IF: BlockKind = BlockKind { opener: "IF", closer: "" };
/// Only an `IF` has further arms, so the other blocks need not be told apart.
static OTHER: BlockKind = BlockKind { opener: "block", closer: "" };

pub(super) fn line(cx: &mut Context<'_>, line: Node<'_>) -> Option<(Role, StmtKind)> {
    let node = line.first()?;
    let role = match node.rule() {
        Rule::if_header => Role::Opens(&IF),
        Rule::else_header => Role::Continues(&IF),
        _ if line.has(Rule::colon) => Role::Opens(&OTHER),
        _ => Role::Plain,
    };
    Some((role, statement(cx, &node)?))
}

/// A line's statement, with any body still empty.
fn statement(cx: &mut Context<'_>, node: &Node<'_>) -> Option<StmtKind> {
    let body = Block::new();
    let name = || Some(node.child(Rule::name)?.word());
    Some(match node.rule() {
        Rule::declaration => StmtKind::Declare {
            is_global: node.has(Rule::GLOBAL),
            target: pattern(&node.child(Rule::pattern)?)?,
            value: values(cx, &node.child(Rule::values)?)?,
        },
        Rule::action => action(cx, node)?,
        Rule::return_value => StmtKind::Return(optional(cx, node.child(Rule::values))?),
        Rule::BREAK => StmtKind::Break,
        Rule::CONTINUE => StmtKind::Continue,
        Rule::PASS => StmtKind::Pass,
        Rule::if_header | Rule::else_header => {
            StmtKind::If(vec![Arm { condition: optional(cx, node.child(Rule::expression))?, body }])
        }
        Rule::while_header => {
            StmtKind::While { condition: expression(cx, &node.child(Rule::expression)?)?, body }
        }
        Rule::for_each => StmtKind::ForEach {
            target: pattern(&node.child(Rule::pattern)?)?,
            source: values(cx, &node.child(Rule::values)?)?,
            body,
        },
        Rule::for_count => {
            let mut bounds = node.all(Rule::expression);
            StmtKind::Count(Box::new(Count {
                counter: name()?,
                from: expression(cx, &bounds.next()?)?,
                to: expression(cx, &bounds.next()?)?,
                step: optional(cx, bounds.next())?,
                body,
            }))
        }
        Rule::class => StmtKind::Class(Class {
            name: name()?,
            bases: node.all(Rule::name).skip(1).map(|base| base.word()).collect(),
            body,
            extent: node.span(),
        }),
        Rule::attribute => StmtKind::Attribute(Attribute {
            is_static: node.has(Rule::STATIC),
            name: name()?,
            start: optional(cx, node.child(Rule::values))?,
        }),
        _ => StmtKind::Function(function(cx, node)?),
    })
}

fn action(cx: &mut Context<'_>, node: &Node<'_>) -> Option<StmtKind> {
    let mut parts = node.children();
    let target = values(cx, &parts.next()?)?;
    let Some(sign) = parts.next() else { return Some(StmtKind::Evaluate(target)) };
    let value = values(cx, &parts.next()?)?;
    let op = match sign.text() {
        "+=" => BinaryOp::Add,
        "-=" => BinaryOp::Subtract,
        "*=" => BinaryOp::Multiply,
        "/=" => BinaryOp::Divide,
        "%=" => BinaryOp::FloorRemainder,
        "^=" => BinaryOp::Power,
        _ => return Some(StmtKind::Assign { target, value }),
    };
    Some(StmtKind::Update { target, op, value })
}

fn function(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Function> {
    let form = match node.rule() {
        Rule::constructor => Form::Constructor,
        Rule::method if node.has(Rule::STATIC) => Form::StaticMethod,
        Rule::method => Form::Method,
        _ => Form::Function,
    };
    let name = node.child(Rule::name).or_else(|| node.first())?.word();
    let mut parameters = Vec::with_capacity(1);
    for parameter in node.child(Rule::parameters)?.all(Rule::parameter) {
        let default = optional(cx, parameter.child(Rule::expression))?;
        parameters.push(Parameter { name: parameter.first()?.word(), default });
    }
    Some(Function { form, name, parameters, body: Block::new(), extent: node.span() })
}
