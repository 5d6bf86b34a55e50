//! A file as it is written, with everything in a place where it is allowed.

use pseudo_frontend::Word;
use pseudo_frontend::operators::{self, Grouped};
use pseudo_ir::{Constant, Name, Type};
use pseudo_source::Span;

#[derive(Default)]
pub(crate) struct File {
    pub(crate) imports: Vec<Import>,
    pub(crate) declarations: Vec<Declaration>,
    pub(crate) items: Vec<Item>,
}

pub(crate) struct Import {
    /// A library's name, or a file's path.
    pub(crate) source: Word,
    pub(crate) is_file: bool,
    pub(crate) name: Word,
}

pub(crate) enum Item {
    Function(Definition),
    Type(TypeDefinition),
    Statement(Stmt),
}

/// A line of a `VARS:` block.
pub(crate) struct Declaration {
    pub(crate) kind: DeclarationKind,
    pub(crate) ty: TypeExpr,
    pub(crate) span: Span,
}

pub(crate) enum DeclarationKind {
    Variables(Vec<Word>),
    Constant(Word, Expr),
    Alias(Word),
}

pub(crate) enum TypeExpr {
    Named(Path),
    Array {
        sizes: Vec<Size>,
        element: Box<TypeExpr>,
        span: Span,
    },
    Map {
        size: Size,
        key: Box<TypeExpr>,
        value: Box<TypeExpr>,
        span: Span,
    },
    /// One that a special method has without naming it.
    Implied(Type),
}

pub(crate) enum Size {
    Literal(Constant, Span),
    Named(Path),
}

pub(crate) struct Path {
    pub(crate) import: Option<Word>,
    pub(crate) name: Word,
}

pub(crate) struct TypeDefinition {
    pub(crate) name: Word,
    pub(crate) base: Option<Path>,
    pub(crate) declarations: Vec<Declaration>,
    pub(crate) methods: Vec<Definition>,
    /// Whether a line could not be read, so that a member may be missing.
    pub(crate) has_gap: bool,
    pub(crate) header: Span,
    pub(crate) extent: Span,
}

/// A function, a procedure or any kind of method.
pub(crate) struct Definition {
    pub(crate) signature: Signature,
    pub(crate) declarations: Vec<Declaration>,
    pub(crate) body: Vec<Stmt>,
    pub(crate) header: Span,
    pub(crate) extent: Span,
}

/// A special method's implicit parameters are listed here like any others.
pub(crate) struct Signature {
    pub(crate) name: Word,
    pub(crate) purpose: Purpose,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) result: Option<TypeExpr>,
}

/// What a definition is for. Those of one purpose are overloads of each other.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Purpose {
    Named(Name),
    Construct,
    Convert(Type),
    GetItem,
    SetItem,
    Operator(Op, Side),
}

/// Where `self` stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Side {
    Left,
    Right,
}

pub(crate) struct Parameter {
    pub(crate) name: Word,
    pub(crate) ty: TypeExpr,
    pub(crate) passing: Passing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Passing {
    Shared,
    Reference,
    Copy,
}

pub(crate) struct Stmt {
    pub(crate) kind: StmtKind,
    /// A simple statement whole, or the header of a compound one.
    pub(crate) span: Span,
}

pub(crate) enum StmtKind {
    Evaluate(Expr),
    Assign { target: Expr, value: Expr },
    Return(Option<Expr>),
    If { arms: Vec<(Expr, Vec<Stmt>)>, otherwise: Vec<Stmt> },
    While { condition: Expr, body: Vec<Stmt> },
    For { header: Box<For>, body: Vec<Stmt> },
}

pub(crate) struct For {
    pub(crate) counter: Word,
    pub(crate) start: Option<Expr>,
    /// A number to stay below, or a condition.
    pub(crate) limit: Expr,
    pub(crate) step: Option<Stmt>,
}

pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) span: Span,
}

pub(crate) enum ExprKind {
    Literal(Constant),
    Template(Vec<Piece>),
    Name(Word),
    Array(Vec<Expr>),
    Map(Vec<(Expr, Expr)>),
    /// In round brackets.
    Group(Box<Expr>),
    Prefix(Operator, Box<Expr>),
    /// Operators of one level. On the loosest, types decide how they group.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    /// There is at least one link.
    Postfix(Box<Expr>, Vec<Link>),
}

pub(crate) enum Piece {
    Text(Name),
    Value(Expr),
}

/// Each span runs to the end of the link's brackets.
pub(crate) enum Link {
    Call(Vec<Expr>, Span),
    Index(Expr, Span),
    Field(Word),
    Method(Word, Vec<Expr>, Span),
}

pub(crate) type Operator = operators::Operator<Op>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Power,
    Times,
    Divide,
    Mod,
    Plus,
    Minus,
    Equal,
    NotEqual,
    Less,
    Greater,
    AtMost,
    AtLeast,
    And,
    Or,
    Not,
}

impl Op {
    /// The level of comparisons and logic, which is the loosest.
    pub(crate) const LOGIC: u8 = 1;

    pub(crate) fn from_text(text: &str) -> Option<Op> {
        Some(match text {
            "^" => Op::Power,
            "*" => Op::Times,
            "/" => Op::Divide,
            "mod" => Op::Mod,
            "+" => Op::Plus,
            "-" => Op::Minus,
            "=" => Op::Equal,
            "≠" | "!=" => Op::NotEqual,
            "<" => Op::Less,
            ">" => Op::Greater,
            "<=" => Op::AtMost,
            ">=" => Op::AtLeast,
            "and" => Op::And,
            "or" => Op::Or,
            "not" => Op::Not,
            _ => return None,
        })
    }

    /// A higher level binds tighter.
    pub(crate) fn level(self) -> u8 {
        match self {
            Op::Power => 4,
            Op::Times | Op::Divide | Op::Mod => 3,
            Op::Plus | Op::Minus => 2,
            _ => Op::LOGIC,
        }
    }

    /// A word for it, to name a method by.
    pub(crate) fn word(self) -> &'static str {
        match self {
            Op::Power => "power",
            Op::Times => "times",
            Op::Divide => "divide",
            Op::Mod => "modulo",
            Op::Plus => "plus",
            Op::Minus => "minus",
            Op::Equal | Op::NotEqual => "equals",
            Op::Less => "less",
            Op::Greater => "greater",
            Op::AtMost => "at_most",
            Op::AtLeast => "at_least",
            Op::And => "logical_and",
            Op::Or => "logical_or",
            Op::Not => "logical_not",
        }
    }

    pub(crate) fn is_equality(self) -> bool {
        matches!(self, Op::Equal | Op::NotEqual)
    }

    pub(crate) fn is_ordering(self) -> bool {
        matches!(self, Op::Less | Op::Greater | Op::AtMost | Op::AtLeast)
    }

    pub(crate) fn is_logical(self) -> bool {
        matches!(self, Op::And | Op::Or | Op::Not)
    }
}

impl Grouped<Op> for Expr {
    fn prefix(operator: Operator, operand: Expr) -> Expr {
        let span = operator.span.to(operand.span);
        Expr { kind: ExprKind::Prefix(operator, operand.into()), span }
    }

    fn chain(first: Expr, rest: Vec<(Operator, Expr)>) -> Expr {
        let span = rest.last().map_or(first.span, |(_, last)| first.span.to(last.span));
        Expr { kind: ExprKind::Chain(first.into(), rest), span }
    }
}

impl Piece {
    pub(crate) fn value(&self) -> Option<&Expr> {
        match self {
            Piece::Text(_) => None,
            Piece::Value(value) => Some(value),
        }
    }
}

impl Link {
    pub(crate) fn operands(&self) -> &[Expr] {
        match self {
            Link::Call(arguments, _) | Link::Method(_, arguments, _) => arguments,
            Link::Index(index, _) => std::slice::from_ref(index),
            Link::Field(_) => &[],
        }
    }
}

impl Path {
    pub(crate) fn span(&self) -> Span {
        self.import.as_ref().unwrap_or(&self.name).span.to(self.name.span)
    }
}

impl File {
    pub(crate) fn functions(&self) -> impl Iterator<Item = &Definition> {
        self.items.iter().filter_map(|item| match item {
            Item::Function(function) => Some(function),
            _ => None,
        })
    }

    pub(crate) fn types(&self) -> impl Iterator<Item = &TypeDefinition> {
        self.items.iter().filter_map(|item| match item {
            Item::Type(definition) => Some(definition),
            _ => None,
        })
    }
}
