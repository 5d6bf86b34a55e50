//! A program as it is written. Chains of operators, suffixes and branches are flat.

use pseudo_frontend::Word;
use pseudo_frontend::operators::Operator;
use pseudo_ir::{BinaryOp, Constant, LogicalOp, UnaryOp};
use pseudo_source::Span;

pub(crate) type Block = Vec<Stmt>;

pub(crate) struct Stmt {
    pub kind: StmtKind,
    /// A simple statement whole, or the header of a compound one.
    pub span: Span,
}

pub(crate) enum StmtKind {
    Act(Action),
    Log(Action),
    Return(Vec<Expr>),
    Break,
    Continue,
    If { arms: Vec<(Expr, Block)>, otherwise: Option<Block> },
    While(Expr, Block),
    Iterate(Box<Iterate>),
    Function(Box<Function>),
}

/// What may stand alone or after `log`. A `detail` is the count or item type after a comma.
pub(crate) enum Action {
    Declare(Box<Declaration>),
    Evaluate { value: Expr, detail: Option<Expr> },
}

pub(crate) struct Declaration {
    pub ty: Word,
    pub name: Word,
    pub gives: Gives,
    pub value: Option<Expr>,
    pub detail: Option<Expr>,
}

pub(crate) struct Iterate {
    /// The start if there is an `end`. Otherwise it is the end, or a sequence.
    pub first: Expr,
    pub end: Option<Expr>,
    pub step: Option<Expr>,
    pub variable: Option<Word>,
    pub body: Block,
}

pub(crate) struct Function {
    pub results: Vec<Word>,
    pub name: Word,
    pub parameters: Vec<Parameter>,
    pub body: Block,
    pub extent: Span,
}

pub(crate) struct Parameter {
    pub ty: Word,
    pub name: Word,
    pub default: Option<Expr>,
}

pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub(crate) enum ExprKind {
    /// Its mistake has been reported.
    Invalid,
    Constant(Constant),
    Name(Word),
    List(Vec<Expr>),
    Dict(Vec<(Expr, Expr)>),
    Group(Box<Expr>),
    Call(Call),
    Suffixed(Box<Expr>, Vec<Suffix>),
    Prefix(UnaryOp, Box<Expr>),
    /// Applied from left to right.
    Chain(Box<Expr>, Vec<(Operator<Infix>, Expr)>),
    /// Each branch in turn, and the value for when no test is true.
    Conditional(Vec<Branch>, Box<Expr>),
    Assign(Box<Assignment>),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Infix {
    Binary(BinaryOp),
    Logical(LogicalOp),
    /// Its right operand is a `Name`, that of a type.
    As,
}

pub(crate) struct Branch {
    pub test: Expr,
    pub value: Expr,
    pub detail: Option<Expr>,
}

pub(crate) struct Assignment {
    pub target: Expr,
    pub change: Change,
    pub gives: Gives,
}

pub(crate) enum Change {
    Store(Expr),
    Update(BinaryOp, Expr),
    /// `++` or `--`, and where it stands.
    Step(BinaryOp, Span),
}

/// The value of an assignment.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Gives {
    Nothing,
    New,
    Old,
}

pub(crate) struct Call {
    pub name: Word,
    pub arguments: Vec<Argument>,
}

pub(crate) struct Argument {
    pub name: Option<Word>,
    pub value: Expr,
}

pub(crate) struct Suffix {
    pub kind: SuffixKind,
    pub span: Span,
}

pub(crate) enum SuffixKind {
    Index(Expr),
    Slice(Option<Expr>, Option<Expr>),
    Method(Call),
}

impl Stmt {
    pub(crate) fn action(&self) -> Option<&Action> {
        match &self.kind {
            StmtKind::Act(action) | StmtKind::Log(action) => Some(action),
            _ => None,
        }
    }

    /// The blocks that run as part of it, which a function's body does not.
    pub(crate) fn blocks(&self) -> Vec<&Block> {
        match &self.kind {
            StmtKind::If { arms, otherwise } => {
                arms.iter().map(|(_, body)| body).chain(otherwise).collect()
            }
            StmtKind::While(_, body) => vec![body],
            StmtKind::Iterate(iterate) => vec![&iterate.body],
            _ => Vec::new(),
        }
    }
}

impl ExprKind {
    pub(crate) fn at(self, span: Span) -> Expr {
        Expr { kind: self, span }
    }
}

impl Expr {
    pub(crate) fn as_name(&self) -> Option<&Word> {
        match &self.kind {
            ExprKind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// Whether it is a conditional with a count or an item type in one of its branches.
    pub(crate) fn has_branch_detail(&self) -> bool {
        let has_detail =
            |branch: &Branch| branch.detail.is_some() || branch.value.has_branch_detail();
        matches!(&self.kind, ExprKind::Conditional(branches, _) if branches.iter().any(has_detail))
    }
}
