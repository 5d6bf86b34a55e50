//! A KPCN program as it is written. Chains of operators and of suffixes stay flat.

use pseudo_frontend::Word;
use pseudo_frontend::operators::{Grouped, Operator};
use pseudo_ir::{BinaryOp, Constant, LogicalOp, UnaryOp};
use pseudo_source::Span;

pub(crate) type Block = Vec<Stmt>;

pub(crate) struct Stmt {
    pub(crate) kind: StmtKind,
    /// A simple statement whole, or the header of a compound one.
    pub(crate) span: Span,
}

pub(crate) enum StmtKind {
    /// `VAR`. Its target is a name, or a tuple of such targets.
    Declare {
        is_global: bool,
        target: Expr,
        value: Expr,
    },
    Assign {
        target: Expr,
        value: Expr,
    },
    Update {
        target: Expr,
        op: BinaryOp,
        value: Expr,
    },
    Evaluate(Expr),
    If(Vec<Arm>),
    While {
        condition: Expr,
        body: Block,
    },
    Count(Box<Count>),
    /// Its target is as a `Declare`'s.
    ForEach {
        target: Expr,
        source: Expr,
        body: Block,
    },
    Break,
    Continue,
    Pass,
    Return(Option<Expr>),
    Function(Function),
    Class(Class),
    Attribute(Attribute),
}

pub(crate) struct Arm {
    /// `None` for the last `ELSE`.
    pub(crate) condition: Option<Expr>,
    pub(crate) body: Block,
}

pub(crate) struct Count {
    pub(crate) counter: Word,
    pub(crate) from: Expr,
    pub(crate) to: Expr,
    pub(crate) step: Option<Expr>,
    pub(crate) body: Block,
}

pub(crate) struct Function {
    pub(crate) form: Form,
    /// For a constructor, the keyword.
    pub(crate) name: Word,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) body: Block,
    pub(crate) extent: Span,
}

/// The keywords that a function is defined with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Function,
    Method,
    StaticMethod,
    Constructor,
}

pub(crate) struct Parameter {
    pub(crate) name: Word,
    pub(crate) default: Option<Expr>,
}

pub(crate) struct Class {
    pub(crate) name: Word,
    pub(crate) bases: Vec<Word>,
    pub(crate) body: Block,
    pub(crate) extent: Span,
}

pub(crate) struct Attribute {
    pub(crate) is_static: bool,
    pub(crate) name: Word,
    pub(crate) start: Option<Expr>,
}

pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) span: Span,
}

pub(crate) enum ExprKind {
    Literal(Constant),
    Template(Vec<Piece>),
    Name(Word),
    This,
    Super,
    List(Vec<Expr>),
    Tuple(Vec<Expr>),
    Set(Vec<Expr>),
    Map(Vec<(Expr, Expr)>),
    /// In round brackets, which matters only to its span.
    Group(Box<Expr>),
    Prefix(Op, Box<Expr>),
    /// Operators of one level.
    Chain(Box<Expr>, Vec<(Operator<Op>, Expr)>),
    /// There is at least one suffix.
    Suffixed(Box<Expr>, Vec<Suffix>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Op {
    Unary(UnaryOp),
    Binary(BinaryOp),
    Logical(LogicalOp),
}

pub(crate) struct Suffix {
    pub(crate) kind: SuffixKind,
    pub(crate) span: Span,
}

pub(crate) enum SuffixKind {
    Index(Expr),
    /// The start, the stop and the step.
    Slice(Box<[Option<Expr>; 3]>),
    Attribute(Word),
    Call(Vec<Argument>),
    Method(Word, Vec<Argument>),
}

pub(crate) struct Argument {
    pub(crate) name: Option<Word>,
    pub(crate) value: Expr,
}

/// A part of an f-string.
pub(crate) enum Piece {
    Text(String),
    Field { value: Expr, conversion: Option<Conversion>, spec: Vec<Piece> },
}

#[derive(Clone, Copy)]
pub(crate) enum Conversion {
    Str,
    Repr,
}

impl Stmt {
    /// The blocks inside it that share its scope: not a function's body, nor a class's.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = &Block> {
        let (arms, body) = match &self.kind {
            StmtKind::If(arms) => (&arms[..], None),
            StmtKind::While { body, .. } | StmtKind::ForEach { body, .. } => (&[][..], Some(body)),
            StmtKind::Count(count) => (&[][..], Some(&count.body)),
            _ => (&[][..], None),
        };
        arms.iter().map(|arm| &arm.body).chain(body)
    }
}

impl Expr {
    /// Visits the names that storing in this target would set.
    pub(crate) fn each_bound_name<'a>(&'a self, visit: &mut impl FnMut(&'a Word)) {
        match &self.kind {
            ExprKind::Name(name) => visit(name),
            ExprKind::Group(inner) => inner.each_bound_name(visit),
            ExprKind::Tuple(items) | ExprKind::List(items) => {
                items.iter().for_each(|item| item.each_bound_name(visit))
            }
            _ => {}
        }
    }
}

impl ExprKind {
    pub(crate) fn at(self, span: Span) -> Expr {
        Expr { kind: self, span }
    }
}

impl Grouped<Op> for Expr {
    fn prefix(operator: Operator<Op>, operand: Expr) -> Expr {
        let span = operator.span.to(operand.span);
        ExprKind::Prefix(operator.op, operand.into()).at(span)
    }

    fn chain(first: Expr, rest: Vec<(Operator<Op>, Expr)>) -> Expr {
        let span = rest.last().map_or(first.span, |(_, last)| first.span.to(last.span));
        ExprKind::Chain(first.into(), rest).at(span)
    }
}
