//! From the grammar's nodes to the AST: statements and blocks.
//!
//! A function here gives `None` for a line that it has reported and cannot use.

mod expr;
mod text;

use pseudo_frontend::Context;
use pseudo_frontend::blocks::{self, BlockKind, Role, Tree};
use pseudo_frontend::lines::{self, Grammar};
use pseudo_grammars::kpcn::{Parser, Rule};
use pseudo_ir::BinaryOp;
use pseudo_source::{Code, Diagnostic, Span};

use self::expr::{expression, optional, pattern, values};
use crate::ast::{Arm, Attribute, Block, Class, Count, Form, Function, Parameter, Stmt, StmtKind};
use crate::lexicon;

type Node<'a> = pseudo_frontend::Node<'a, Rule>;

static GRAMMAR: Grammar<Rule> = Grammar { line: Rule::line, describe, explain: lexicon::explain };

static IF: BlockKind = BlockKind { opener: "IF", closer: "" };
/// Only an `IF` has further arms, so the other blocks need not be told apart.
static BLOCK: BlockKind = BlockKind { opener: "block", closer: "" };

pub(crate) fn file(cx: &mut Context<'_>) -> Block {
    let file = cx.sources.main().clone();
    let lines = lines::read::<Parser, _, _>(cx, &file, &GRAMMAR, |cx, line| {
        let node = line.first()?;
        let role = match node.rule() {
            Rule::if_header => Role::Opens(&IF),
            Rule::else_header => Role::Continues(&IF),
            _ if line.has(Rule::colon) => Role::Opens(&BLOCK),
            _ => Role::Plain,
        };
        Some((role, statement(cx, &node)?))
    });
    let trees = blocks::by_indentation(cx, lines);
    block(cx, trees)
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::expression | Rule::operand | Rule::values | Rule::argument | Rule::entry => "a value",
        Rule::name | Rule::word | Rule::pattern | Rule::parameter => "a name",
        Rule::parameters => "`(`",
        Rule::plus => "an operator",
        Rule::equals => "`=`",
        Rule::comma => "a comma",
        Rule::colon => "`:`",
        Rule::kw_from => "`FROM`",
        Rule::kw_to => "`TO`",
        Rule::kw_var => "`VAR`",
        Rule::kw_attr => "`ATTR`",
        Rule::kw_method => "`METHOD`",
        _ => return None,
    })
}

/// A line's statement, with any body still empty.
fn statement(cx: &mut Context<'_>, node: &Node<'_>) -> Option<StmtKind> {
    let body = Block::new();
    let name = || Some(node.child(Rule::name)?.word());
    Some(match node.rule() {
        Rule::declaration => StmtKind::Declare {
            is_global: node.has(Rule::kw_global),
            target: pattern(&node.child(Rule::pattern)?)?,
            value: values(cx, &node.child(Rule::values)?)?,
        },
        Rule::action => action(cx, node)?,
        Rule::return_value => StmtKind::Return(optional(cx, node.child(Rule::values))?),
        Rule::kw_break => StmtKind::Break,
        Rule::kw_continue => StmtKind::Continue,
        Rule::kw_pass => StmtKind::Pass,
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
            is_static: node.has(Rule::kw_static),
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
        Rule::method if node.has(Rule::kw_static) => Form::StaticMethod,
        Rule::method => Form::Method,
        _ => Form::Function,
    };
    let name = node.child(Rule::name).or_else(|| node.first())?.word();
    let mut parameters = Vec::new();
    for parameter in node.child(Rule::parameters)?.all(Rule::parameter) {
        let default = optional(cx, parameter.child(Rule::expression))?;
        parameters.push(Parameter { name: parameter.first()?.word(), default });
    }
    Some(Function { form, name, parameters, body: Block::new(), extent: node.span() })
}

/// What is under a line that could not be read is left out, for its scope is unknown.
fn block(cx: &mut Context<'_>, trees: Vec<Tree<StmtKind>>) -> Block {
    trees.into_iter().filter_map(|tree| with_body(cx, tree)).collect()
}

fn with_body(cx: &mut Context<'_>, tree: Tree<StmtKind>) -> Option<Stmt> {
    let (span, whole) = (tree.line.span, tree.extent());
    let Some(mut kind) = tree.line.item else {
        cx.doubt_names_in(whole);
        return None;
    };
    let inside = block(cx, tree.body);
    match &mut kind {
        StmtKind::If(arms) => {
            arms.first_mut()?.body = inside;
            add_arms(cx, arms, tree.arms);
        }
        StmtKind::While { body, .. } | StmtKind::ForEach { body, .. } => *body = inside,
        StmtKind::Count(count) => count.body = inside,
        StmtKind::Function(Function { body, extent, .. })
        | StmtKind::Class(Class { body, extent, .. }) => (*body, *extent) = (inside, whole),
        _ => {}
    }
    Some(Stmt { kind, span })
}

fn add_arms(cx: &mut Context<'_>, arms: &mut Vec<Arm>, trees: Vec<Tree<StmtKind>>) {
    let mut last_else: Option<Span> = None;
    for Stmt { kind, span } in block(cx, trees) {
        let StmtKind::If(further) = kind else { continue };
        if let Some(last_else) = last_else {
            let message = "This branch comes after the `ELSE`, so it could never run";
            let error = Diagnostic::error(Code::StrayCloser, span, message)
                .also(last_else, "this already takes every other case");
            cx.report_syntax(error.help("Put each `ELSE IF` first, and one `ELSE` last."));
        } else if further.iter().any(|arm| arm.condition.is_none()) {
            last_else = Some(span);
        }
        arms.extend(further);
    }
}
