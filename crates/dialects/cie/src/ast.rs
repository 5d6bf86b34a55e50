//! A Cambridge program as written. Spellings of one thing share a node.

use pseudo_frontend::Word;
use pseudo_frontend::blocks::{self, BlockKind};
use pseudo_frontend::operators::Item;
use pseudo_ir::{Constant, Intrinsic};
use pseudo_source::Span;

pub(crate) type Tree = blocks::Tree<Statement>;

pub(crate) static IF: BlockKind = BlockKind { opener: "IF", closer: "ENDIF" };
pub(crate) static CASE: BlockKind = BlockKind { opener: "CASE", closer: "ENDCASE" };
pub(crate) static FOR: BlockKind = BlockKind { opener: "FOR", closer: "NEXT" };
pub(crate) static WHILE: BlockKind = BlockKind { opener: "WHILE", closer: "ENDWHILE" };
pub(crate) static REPEAT: BlockKind = BlockKind { opener: "REPEAT", closer: "UNTIL" };
pub(crate) static PROCEDURE: BlockKind = BlockKind { opener: "PROCEDURE", closer: "ENDPROCEDURE" };
pub(crate) static FUNCTION: BlockKind = BlockKind { opener: "FUNCTION", closer: "ENDFUNCTION" };
pub(crate) static TYPE: BlockKind = BlockKind { opener: "TYPE", closer: "ENDTYPE" };
pub(crate) static CLASS: BlockKind = BlockKind { opener: "CLASS", closer: "ENDCLASS" };

#[derive(Debug)]
pub(crate) struct Statement {
    pub(crate) kind: StatementKind,
    /// Without a listing's line number.
    pub(crate) span: Span,
    /// Its first keyword, or else its first part.
    pub(crate) head: Span,
}

#[derive(Debug)]
pub(crate) enum StatementKind {
    /// A line number and nothing else.
    Blank,
    Declare(Box<Declaration>),
    Constant(Box<NamedConstant>),
    Enumeration {
        name: Word,
        members: Vec<Word>,
    },
    TypeAlias {
        name: Word,
        ty: Box<DataType>,
    },
    Define {
        name: Word,
        members: Vec<Expr>,
        ty: Box<DataType>,
    },
    Record(Word),
    Class {
        name: Word,
        parent: Option<Word>,
    },
    Routine(Box<Header>),

    Assign(Vec<Assignment>),
    Output(Vec<Expr>),
    Input(Vec<Expr>),
    Call(Box<Operand>),
    Expression(Expr),
    Return(Option<Expr>),
    Open {
        file: Expr,
        mode: Intrinsic,
    },
    Close(Expr),
    /// The operands are the file and the value.
    Transfer {
        how: Transfer,
        operands: Box<[Expr; 2]>,
    },
    /// Leaves the nearest loop, of this kind if one is named.
    Exit(Option<&'static BlockKind>),
    Continue,
    Begin,
    End,

    If(Expr),
    ElseIf(Expr),
    Else,
    Case(Expr),
    Label(Vec<Test>),
    Otherwise,
    For(Box<ForHeader>),
    While(Expr),
    Repeat,
    Until(Expr),
    /// Any other closer. It may name a FOR's counter, or a routine.
    Closer(Option<Word>),
}

#[derive(Debug)]
pub(crate) struct Declaration {
    pub(crate) intro: Intro,
    pub(crate) names: Vec<Declared>,
    pub(crate) ty: DataType,
    pub(crate) value: Option<Expr>,
}

#[derive(Debug)]
pub(crate) struct NamedConstant {
    pub(crate) name: Word,
    /// Officially there is none.
    pub(crate) ty: Option<Word>,
    pub(crate) value: Expr,
}

/// What a declaration or a routine's header starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Intro {
    Nothing,
    Keyword,
    Public,
    Private,
}

/// A name, with the bounds that exam papers put straight after it.
#[derive(Debug)]
pub(crate) struct Declared {
    pub(crate) name: Word,
    pub(crate) dimensions: Option<Dimensions>,
}

/// Empty if the bounds are left open.
pub(crate) type Dimensions = Vec<(Expr, Expr)>;

#[derive(Debug)]
pub(crate) struct DataType {
    /// The arrays round the base type, the outermost first.
    pub(crate) arrays: Vec<Dimensions>,
    pub(crate) base: BaseType,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum BaseType {
    /// The elements of a bare `ARRAY`, or the result of a function with no RETURNS.
    Anything,
    Named(Word),
    Pointer(Word),
    Set(Word),
    Subrange(Expr, Expr),
}

#[derive(Debug)]
pub(crate) struct Header {
    pub(crate) intro: Intro,
    pub(crate) name: Word,
    pub(crate) parameters: Vec<Parameter>,
    /// A procedure has none.
    pub(crate) result: Option<DataType>,
}

#[derive(Debug)]
pub(crate) struct Parameter {
    pub(crate) declared: Declared,
    pub(crate) by_reference: bool,
    /// With none, it has the type of the next parameter that has one.
    pub(crate) ty: Option<DataType>,
}

#[derive(Debug)]
pub(crate) struct Assignment {
    pub(crate) target: Operand,
    /// The operator of a compound sign, such as `+=`.
    pub(crate) op: Option<(Op, Span)>,
    pub(crate) value: Expr,
    /// Whether it follows DECLARE, which makes the target this routine's own.
    pub(crate) declares: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Transfer {
    ReadLine,
    WriteLine,
    Seek,
    GetRecord,
    PutRecord,
}

/// One part of a CASE label.
#[derive(Debug)]
pub(crate) enum Test {
    Compare(Op, Expr),
    Range(Expr, Expr),
}

#[derive(Debug)]
pub(crate) struct ForHeader {
    pub(crate) counter: Word,
    pub(crate) from: Expr,
    pub(crate) to: Expr,
    pub(crate) step: Option<Expr>,
}

/// Operands and operators in source order. Types decide how they group.
#[derive(Debug)]
pub(crate) struct Expr {
    pub(crate) items: Vec<Item<Operand, Op>>,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) struct Operand {
    pub(crate) atom: Atom,
    pub(crate) suffixes: Vec<Suffix>,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum Atom {
    Literal(Constant, Span),
    /// `None` for `''`.
    Character(Option<char>, Span),
    Name(Word),
    Call(Word, Arguments),
    New(Word, Arguments),
    Group(Expr, Span),
    List(Vec<Expr>, Span),
}

#[derive(Debug)]
pub(crate) struct Arguments {
    pub(crate) values: Vec<Expr>,
    /// The whole call, from its name.
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum Suffix {
    Index(Vec<Expr>, Span),
    Member(Word, Option<Arguments>),
    Dereference(Span),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    Or,
    And,
    Not,
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    Join,
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    Negate,
    AddressOf,
    Power,
}

impl Op {
    /// A higher level binds tighter.
    pub(crate) fn level(self) -> u8 {
        use Op::*;
        match self {
            Or => 1,
            And => 2,
            Not => 3,
            Equal | NotEqual | Less | AtMost | Greater | AtLeast | In => 4,
            Join => 5,
            Add | Subtract => 6,
            Multiply | Divide | Div | Mod => 7,
            Negate | AddressOf => 8,
            Power => 9,
        }
    }

    pub(crate) fn compares(self) -> bool {
        self.level() == Op::Equal.level()
    }
}

/// What a tree's first line says, if it could be read.
pub(crate) fn kind_of(tree: &Tree) -> Option<&StatementKind> {
    tree.line.item.as_ref().map(|statement| &statement.kind)
}

impl Expr {
    pub(crate) fn of_operand(operand: Operand) -> Expr {
        Expr { span: operand.span, items: vec![Item::Operand(operand)] }
    }

    pub(crate) fn of_atom(atom: Atom, span: Span) -> Expr {
        Expr::of_operand(Operand { atom, suffixes: Vec::new(), span })
    }

    /// The operand, if there are no operators.
    pub(crate) fn as_operand(&self) -> Option<&Operand> {
        match &self.items[..] {
            [Item::Operand(operand)] => Some(operand),
            _ => None,
        }
    }

    /// The atom, if there is nothing else.
    pub(crate) fn as_atom(&self) -> Option<&Atom> {
        self.as_operand().filter(|operand| operand.suffixes.is_empty()).map(|only| &only.atom)
    }
}

impl Operand {
    pub(crate) fn as_name(&self) -> Option<&Word> {
        match &self.atom {
            Atom::Name(name) if self.suffixes.is_empty() => Some(name),
            _ => None,
        }
    }
}
