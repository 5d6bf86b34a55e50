//! A program as it is written, before any name is looked up.

use pseudo_frontend::Word;
use pseudo_frontend::blocks::Tree;
use pseudo_frontend::operators::{Grouped, Operator};
use pseudo_ir::{BinaryOp, Constant, LogicalOp};
use pseudo_source::Span;

/// A line together with the body, arms and closer that it opens, if any.
pub(crate) type Statement = Tree<Line>;

pub(crate) struct Line {
    pub directives: Vec<Directive>,
    pub kind: LineKind,
    /// Without the directives.
    pub span: Span,
}

pub(crate) enum LineKind {
    /// The directives stand alone.
    Empty,
    Action(Action),
    Return(Option<Expr>),
    Break,
    Continue,
    If(Expr),
    ElseIf(Expr),
    Else,
    While(Expr),
    Do,
    /// The `while` that closes a `do`.
    DoWhile(Expr),
    For(Box<For>),
    Fun(Box<Fun>),
    End,
}

pub(crate) enum Action {
    /// `op` is that of a compound assignment.
    Assign {
        target: Expr,
        op: Option<BinaryOp>,
        value: Expr,
    },
    Evaluate(Expr),
}

impl Action {
    pub(crate) fn span(&self) -> Span {
        match self {
            Action::Assign { target, value, .. } => target.span.to(value.span),
            Action::Evaluate(value) => value.span,
        }
    }
}

pub(crate) struct For {
    /// Those after the word `for`.
    pub directives: Vec<Directive>,
    pub variable: Word,
    pub iteration: Iteration,
}

pub(crate) enum Iteration {
    EachOf(Expr),
    ThreeParts { start: Expr, condition: Expr, step: Box<Action> },
}

pub(crate) struct Fun {
    pub name: Word,
    pub parameters: Vec<Word>,
    /// Those before any of the parameters.
    pub directives: Vec<Directive>,
}

pub(crate) struct Directive {
    pub name: Word,
    /// As written, with any quotes.
    pub arguments: Vec<Word>,
    pub span: Span,
}

pub(crate) struct Expr {
    pub kind: ExprKind,
    /// With any brackets around it.
    pub span: Span,
}

pub(crate) enum ExprKind {
    Literal(Constant),
    Variable(Word),
    Call(Word, Vec<Expr>),
    /// `[a, b]`
    Array(Vec<Expr>),
    /// `[from to last]`
    Range(Box<Expr>, Box<Expr>),
    /// `{size}` or `{size, fill}`
    Sized(Box<Expr>, Option<Box<Expr>>),
    /// `arr[x]`: an element if a variable of that name is visible, else an array of one item.
    Arr(Word, Box<Expr>),
    /// Each index comes with the span of its brackets.
    Indexed(Box<Expr>, Vec<(Expr, Span)>),
    Negate(Box<Expr>),
    /// Operators of one level, applied from left to right.
    Chain(Box<Expr>, Vec<(Operator<Op>, Expr)>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Op {
    Binary(BinaryOp),
    Logical(LogicalOp),
}

impl Grouped<Op> for Expr {
    /// The only prefix is the minus sign.
    fn prefix(minus: Operator<Op>, operand: Expr) -> Expr {
        Expr { span: minus.span.to(operand.span), kind: ExprKind::Negate(operand.into()) }
    }

    fn chain(first: Expr, rest: Vec<(Operator<Op>, Expr)>) -> Expr {
        let span = rest.last().map_or(first.span, |(_, last)| first.span.to(last.span));
        Expr { kind: ExprKind::Chain(first.into(), rest), span }
    }
}
