//! One line: what it says, and what it does to the nesting. Each function gives `None` once it has
//! reported why.

use std::iter::Peekable;
use std::vec::IntoIter;

use pseudo_frontend::blocks::{BlockKind, Role};
use pseudo_frontend::{Context, Word, errors};
use pseudo_grammars::arrow::Rule;
use pseudo_ir::{Constant, Type};
use pseudo_source::{Code, Diagnostic, MAX_NESTING, Span};

use super::Node;
use super::expressions::{expression_in, expressions, operator, path, string, type_in};
use crate::ast::{
    Declaration, DeclarationKind, Expr, ExprKind, For, Import, Op, Parameter, Passing, Path,
    Purpose, Side, Signature, Stmt, StmtKind, TypeExpr,
};
use crate::types;

static IF: BlockKind = BlockKind { opener: "if", closer: "" };
/// No other block has further arms, so they need not be told apart.
static OTHER: BlockKind = BlockKind { opener: "block", closer: "" };

pub(super) struct Line {
    pub(super) kind: LineKind,
    /// Without a body that shares the line.
    pub(super) span: Span,
    pub(super) body: Option<Box<Line>>,
    /// The further arms of an `if` that is inside another header on its line.
    pub(super) arms: Vec<Line>,
}

pub(super) enum LineKind {
    Import(Import),
    Declaration(Declaration),
    Statement(Stmt),
    If(Expr),
    Else(Option<Expr>),
    While(Expr),
    For(Box<For>),
    Vars,
    Definition(Signature),
    Type { name: Word, base: Option<Path> },
}

impl LineKind {
    fn is_simple(&self) -> bool {
        matches!(self, LineKind::Import(_) | LineKind::Declaration(_) | LineKind::Statement(_))
    }
}

pub(super) fn line(cx: &mut Context<'_>, node: Node<'_>) -> Option<(Role, Line)> {
    let parts: Vec<Line> = node.children().map(|it| part(cx, &it)).collect::<Option<_>>()?;
    let is_whole = parts.last()?.kind.is_simple();
    let mut parts = parts.into_iter().peekable();
    let line = nest(cx, &mut parts, 0)?;
    if let Some(spare) = parts.next() {
        let error = errors::stray("else", spare.span, "if");
        cx.report_syntax(
            error.help("Give each `if` a line of its own, and line its `else` up with it."),
        );
        return None;
    }
    let (kind, continues) = match line.kind {
        _ if line.kind.is_simple() => {
            return Some((Role::Plain, line));
        }
        LineKind::If(_) => (&IF, false),
        LineKind::Else(_) => (&IF, true),
        _ => (&OTHER, false),
    };
    let role = match (is_whole, continues) {
        (true, _) => Role::Whole { kind, continues },
        (false, true) => Role::Continues(kind),
        (false, false) => Role::Opens(kind),
    };
    Some((role, line))
}

/// Gives each header what follows it on its line as its body, and each `else` to the nearest `if`.
fn nest(cx: &mut Context<'_>, parts: &mut Peekable<IntoIter<Line>>, depth: usize) -> Option<Line> {
    let mut line = parts.next()?;
    if depth > MAX_NESTING {
        cx.report_syntax(errors::too_deep("Blocks", line.span));
        return None;
    }
    if !line.kind.is_simple() && parts.peek().is_some() {
        line.body = Some(nest(cx, parts, depth + 1)?.into());
    }
    let mut takes_arm = matches!(line.kind, LineKind::If(_));
    while let Some(Line { kind: LineKind::Else(condition), .. }) =
        parts.peek().filter(|_| takes_arm)
    {
        takes_arm = condition.is_some();
        line.arms.push(nest(cx, parts, depth)?);
    }
    Some(line)
}

fn part(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Line> {
    let kind = match node.rule() {
        Rule::evaluation | Rule::return_statement => LineKind::Statement(action(cx, node)?),
        Rule::import => LineKind::Import(import(cx, node)?),
        Rule::variables | Rule::constant | Rule::alias => {
            LineKind::Declaration(declaration(cx, node)?)
        }
        Rule::if_header => LineKind::If(expression_in(cx, node)?),
        Rule::else_header => LineKind::Else(match node.child(Rule::if_header) {
            Some(chained) => Some(expression_in(cx, &chained)?),
            None => None,
        }),
        Rule::while_header => LineKind::While(expression_in(cx, node)?),
        Rule::for_header => LineKind::For(for_header(cx, node)?.into()),
        Rule::vars_header => LineKind::Vars,
        Rule::type_header => LineKind::Type {
            name: name_in(node)?,
            base: node.child(Rule::path).and_then(|base| path(&base)),
        },
        Rule::operator_header => LineKind::Definition(operator_method(cx, node)?),
        _ => LineKind::Definition(signature(cx, node)?),
    };
    Some(Line { kind, span: node.span(), body: None, arms: Vec::new() })
}

fn name_in(node: &Node<'_>) -> Option<Word> {
    node.child(Rule::name).map(|name| name.word())
}

fn action(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Stmt> {
    let mut values = expressions(cx, node)?.into_iter();
    let kind = match (node.rule(), values.next(), values.next()) {
        (Rule::return_statement, value, _) => StmtKind::Return(value),
        (_, target, Some(value)) => StmtKind::Assign { target: target?, value },
        (_, value, None) => StmtKind::Evaluate(value?),
    };
    Some(Stmt { kind, span: node.span() })
}

fn for_header(cx: &mut Context<'_>, node: &Node<'_>) -> Option<For> {
    let start = match node.child(Rule::for_start) {
        Some(start) => Some(expression_in(cx, &start)?),
        None => None,
    };
    let step = match node.child(Rule::for_step) {
        Some(step) => Some(action(cx, &step.last()?)?),
        None => None,
    };
    Some(For { counter: name_in(node)?, start, limit: expression_in(cx, node)?, step })
}

fn import(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Import> {
    let binding = node.child(Rule::binding).and_then(|binding| name_in(&binding));
    let Some(file) = node.child(Rule::string) else {
        let source = name_in(node)?;
        return Some(Import { name: binding.unwrap_or(source.clone()), source, is_file: false });
    };
    let ExprKind::Literal(Constant::Text(text)) = string(cx, &file)? else {
        let error =
            Diagnostic::error(Code::NotConstant, file.span(), "A path cannot be worked out");
        cx.report_syntax(error.help("Write it in full, with no `\\v{...}`."));
        return None;
    };
    Some(Import { source: Word { text, span: file.span() }, is_file: true, name: binding? })
}

fn declaration(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Declaration> {
    let kind = match node.rule() {
        Rule::constant => DeclarationKind::Constant(name_in(node)?, expression_in(cx, node)?),
        Rule::alias => DeclarationKind::Alias(name_in(node)?),
        _ => DeclarationKind::Variables(node.all(Rule::name).map(|name| name.word()).collect()),
    };
    Some(Declaration { kind, ty: type_in(cx, Some(node))?, span: node.span() })
}

/// A special method goes by its header, without the colon.
fn special_name(node: &Node<'_>, text: &str) -> Word {
    let header = node.span();
    Word { text: text.into(), span: Span { end: header.end - 1, ..header } }
}

fn implicit(name: &str, ty: TypeExpr, header: &Node<'_>) -> Parameter {
    Parameter { name: special_name(header, name), ty, passing: Passing::Shared }
}

fn signature(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Signature> {
    let mut parameters = Vec::with_capacity(1);
    for parameter in node.all(Rule::parameters).flat_map(|list| list.children()) {
        let passing = match parameter.last()?.rule() {
            Rule::by_reference => Passing::Reference,
            Rule::by_value => Passing::Copy,
            _ => Passing::Shared,
        };
        let (name, ty) = (name_in(&parameter)?, type_in(cx, Some(&parameter))?);
        parameters.push(Parameter { name, ty, passing });
    }
    let mut result = match node.child(Rule::result) {
        Some(result) => Some(type_in(cx, Some(&result))?),
        None => None,
    };
    let (name, purpose) = match node.rule() {
        Rule::construct_header => (special_name(node, "@construct"), Purpose::Construct),
        Rule::conversion_header => {
            let word = node.child(Rule::conversion)?.text();
            let ty = types::built_in(word)?;
            result = Some(TypeExpr::Implied(ty.clone()));
            (special_name(node, &format!("@{word}")), Purpose::Convert(ty))
        }
        Rule::itemget_header => {
            parameters.push(implicit("item", type_in(cx, Some(node))?, node));
            (special_name(node, "@itemget"), Purpose::GetItem)
        }
        Rule::itemset_header => {
            let stored = node.child(Rule::stored);
            parameters.push(implicit("item", type_in(cx, Some(node))?, node));
            parameters.push(implicit("value", type_in(cx, stored.as_ref())?, node));
            (special_name(node, "@itemset"), Purpose::SetItem)
        }
        _ => {
            let name = name_in(node)?;
            (name.clone(), Purpose::Named(name.text))
        }
    };
    Some(Signature { name, purpose, parameters, result })
}

fn operator_method(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Signature> {
    let (form, side) = match node.child(Rule::self_first) {
        Some(form) => (form, Side::Left),
        None => (node.child(Rule::other_first)?, Side::Right),
    };
    let operator = operator(&form.first()?)?;
    if operator.op == Op::NotEqual {
        let message = "`≠` cannot have a method of its own";
        let error = Diagnostic::error(Code::SyntaxError, operator.span, message);
        cx.report_syntax(error.help("Define `=`, and `≠` will be its opposite."));
        return None;
    }
    let other = match node.child(Rule::operand_type) {
        Some(operand) if operand.has(Rule::void) => TypeExpr::Implied(Type::Null),
        operand => type_in(cx, operand.as_ref())?,
    };
    let result = if node.has(Rule::data_type) { Some(type_in(cx, Some(node))?) } else { None };
    // The name is the same however the header is spaced.
    let symbol = form.first()?.text();
    let space = if symbol.starts_with(char::is_alphabetic) { " " } else { "" };
    let name = match side {
        Side::Left => format!("@{symbol}{space}other"),
        Side::Right => format!("@other{space}{symbol}"),
    };
    Some(Signature {
        name: special_name(node, &name),
        purpose: Purpose::Operator(operator.op, side),
        parameters: vec![implicit("other", other, node)],
        result,
    })
}
