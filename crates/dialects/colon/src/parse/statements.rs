//! One line: what it says, and what it does to the nesting.

use pseudo_frontend::blocks::{BlockKind, Role};
use pseudo_frontend::{Context, Word, all_built};
use pseudo_grammars::colon::Rule;
use pseudo_source::Span;

use super::Node;
use super::expressions::{Reader, gives};
use crate::ast::{
    Action, Block, Declaration, Expr, Function, Gives, Iterate, Parameter, Stmt, StmtKind,
};

static BRACES: BlockKind = BlockKind { opener: "{", closer: "}" };

/// What a line holds. The bodies are still to come.
pub(super) enum Piece {
    Statement(Stmt),
    Elif(Expr),
    Else,
    /// A `}` or a spare `;`.
    Punctuation,
}

pub(super) fn line(cx: &mut Context<'_>, line: Node<'_>) -> Option<(Role, Piece)> {
    let role = match line.last().map(|last| last.rule()) {
        Some(Rule::opener) => Role::Opens(&BRACES),
        Some(Rule::closer) => Role::Closes(&BRACES),
        _ => Role::Plain,
    };
    let piece = line.first().map_or(Some(Piece::Punctuation), |node| Reader::new(cx).piece(&node));
    Some((role, piece?))
}

impl Reader<'_, '_> {
    fn piece(&mut self, node: &Node<'_>) -> Option<Piece> {
        let kind = match node.rule() {
            Rule::closer => return Some(Piece::Punctuation),
            Rule::else_header => return Some(Piece::Else),
            Rule::elif_header => return Some(Piece::Elif(self.last_value(node)?)),
            Rule::if_header => {
                StmtKind::If { arms: vec![(self.last_value(node)?, Block::new())], otherwise: None }
            }
            Rule::while_header => StmtKind::While(self.last_value(node)?, Block::new()),
            Rule::iterate_header => StmtKind::Iterate(self.iterate(node)?.into()),
            Rule::function_header => StmtKind::Function(self.function(node)?.into()),
            Rule::log => StmtKind::Log(self.action(&node.last()?)?),
            Rule::return_statement => {
                StmtKind::Return(node.all(Rule::expression).map(|it| self.value(&it)).collect())
            }
            Rule::BREAK => StmtKind::Break,
            Rule::CONTINUE => StmtKind::Continue,
            _ => StmtKind::Act(self.action(node)?),
        };
        Some(Piece::Statement(Stmt { kind, span: tight_span(node) }))
    }

    fn action(&mut self, node: &Node<'_>) -> Option<Action> {
        let detail = self.part(node, Rule::detail);
        if node.rule() == Rule::action {
            return Some(Action::Evaluate { value: self.value(node), detail });
        }
        let (ty, name) = typed_name(node)?;
        let gives = node.child(Rule::store).map_or(Gives::Nothing, |symbol| gives(symbol.text()));
        let value = node.child(Rule::expression).map(|value| self.value(&value));
        Some(Action::Declare(Declaration { ty, name, gives, value, detail }.into()))
    }

    fn iterate(&mut self, node: &Node<'_>) -> Option<Iterate> {
        Some(Iterate {
            first: self.value(&node.child(Rule::conditional)?),
            end: self.part(node, Rule::range_end),
            step: self.part(node, Rule::stride),
            variable: node.child(Rule::name).map(|name| name.word()),
            body: Block::new(),
        })
    }

    fn function(&mut self, node: &Node<'_>) -> Option<Function> {
        let parameters = node.all(Rule::parameter).map(|parameter| {
            let (ty, name) = typed_name(&parameter)?;
            let default = parameter.child(Rule::conditional).map(|value| self.value(&value));
            Some(Parameter { ty, name, default })
        });
        Some(Function {
            parameters: all_built(parameters)?,
            results: node.all(Rule::type_name).map(|ty| ty.word()).collect(),
            name: node.child(Rule::name)?.word(),
            body: Block::new(),
            extent: node.span(),
        })
    }

    /// The value that ends an optional part, such as `step 2`.
    fn part(&mut self, node: &Node<'_>, rule: Rule) -> Option<Expr> {
        self.last_value(&node.child(rule)?)
    }
}

fn typed_name(node: &Node<'_>) -> Option<(Word, Word)> {
    Some((node.child(Rule::type_name)?.word(), node.child(Rule::name)?.word()))
}

/// Without the comment that pest passes over while it looks for an optional last part.
fn tight_span(node: &Node<'_>) -> Span {
    let last = std::iter::successors(Some(*node), Node::last).last();
    node.span().before().to(last.map_or(node.span(), |last| last.span()))
}
