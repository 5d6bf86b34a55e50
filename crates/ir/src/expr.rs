//! Expressions. Operands are evaluated from left to right, except where noted.

use std::sync::Arc;

use num_bigint::BigInt;
use pseudo_source::Span;

use crate::{
    BinaryOp, ClassId, Date, EnumId, ExprId, FunctionId, Intrinsic, Kind, LogicalOp, Name, Stmt,
    StmtKind, Type, UnaryOp, VariableId,
};

#[derive(Clone, Debug)]
pub struct Expr {
    pub id: ExprId,
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// Stands where there was an error, so that the rest can still be checked. It keeps whatever
    /// parts were understood, for an editor.
    Invalid(Vec<Expr>),
    Constant(Constant),

    // Places: what can be assigned to, swapped and referred to.
    Variable(VariableId),
    /// An element of an array (one index for each dimension), list, tuple, map or text. A store
    /// into a container whose static type is open is checked against what that container holds.
    Index {
        target: Box<Expr>,
        indexes: Vec<Expr>,
    },
    /// On an object, failing a field, a static or a bound method; on a class, those two alone.
    /// Assigning a field that an object lacks adds it.
    Field {
        target: Box<Expr>,
        name: Name,
    },
    /// The place that a reference refers to.
    Dereference(Box<Expr>),

    /// A reference to a place. It keeps that place alive.
    Reference(Box<Expr>),
    /// Stores the value, which is shared and not converted, and gives it. The value is evaluated
    /// first. The target is a place, or a `Tuple` of targets into which the value is unpacked.
    Assign {
        target: Box<Expr>,
        value: Box<Expr>,
    },
    /// Copies an array or a record into the one that the place holds, part by part, so that
    /// references into it see the new contents. Lengths must match. The value is evaluated first.
    Overwrite {
        target: Box<Expr>,
        value: Box<Expr>,
    },
    /// `target op= value`, finding the place once.
    Update {
        target: Box<Expr>,
        op: BinaryOp,
        value: Box<Expr>,
        gives_old: bool,
    },
    /// Exchanges the contents of two places.
    Swap(Box<Expr>, Box<Expr>),
    /// The variable's value, after storing this one in it if it had none.
    Once {
        variable: VariableId,
        value: Box<Expr>,
    },

    Unary {
        op: UnaryOp,
        operand: Box<Expr>,
    },
    Binary {
        op: BinaryOp,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// Short-circuits, and gives the last operand that it evaluated.
    Logical {
        op: LogicalOp,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// `a < b <= c`: each operand is evaluated at most once.
    Comparisons {
        first: Box<Expr>,
        rest: Vec<(BinaryOp, Expr)>,
    },
    Conditional {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    /// Changes or checks the value, to give it this expression's type.
    Cast {
        how: Cast,
        value: Box<Expr>,
    },
    /// Evaluates each stage in turn, and gives the last. This also keeps a long chain flat:
    /// `(a + b) + c` may be `Stages[a + b, Previous + c]`.
    Stages(Vec<Expr>),
    /// The value of the stage before this one, in the nearest `Stages` that has such a stage.
    Previous,

    /// A text made of the printed forms of its pieces.
    Template(Vec<Piece>),
    List(Vec<Expr>),
    Tuple(Vec<Expr>),
    Set(Vec<Expr>),
    /// It remembers this expression's type, capacity included.
    Map(Vec<(Expr, Expr)>),
    /// It remembers the element type of this expression's type.
    Array(Box<NewArray>),

    /// A top-level function or a method, with no dispatch. A method's receiver comes first.
    Call {
        function: FunctionId,
        arguments: Arguments,
    },
    /// Dispatches on the receiver: an object, a class, or a value with built-in methods.
    CallMethod {
        receiver: Box<Expr>,
        name: Name,
        arguments: Arguments,
    },
    /// A function, class or kind that is found during the run.
    CallValue {
        callee: Box<Expr>,
        arguments: Arguments,
    },
    Intrinsic {
        intrinsic: Intrinsic,
        arguments: Arguments,
    },
    /// Makes an instance, initialises its fields, and runs the constructor on it and the arguments.
    New {
        class: ClassId,
        constructor: Option<FunctionId>,
        arguments: Arguments,
    },
    /// A function as a value. Each of `bound` is a variable of that function, which begins every
    /// call with the value evaluated here.
    Closure {
        function: FunctionId,
        bound: Vec<(VariableId, Expr)>,
    },
    /// A class as a value.
    Class(ClassId),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Null,
    Bool(bool),
    Int(i64),
    /// Beyond 64 bits.
    BigInt(Arc<BigInt>),
    Real(f64),
    Text(Name),
    Date(Date),
    /// A member, by its position from 0.
    Enum(EnumId, u32),
    /// A kind as a value. Calling it converts to that kind.
    Kind(Kind),
    /// An intrinsic as a function value.
    Intrinsic(Intrinsic),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cast {
    /// An integer as a real. It stands only as an operand of arithmetic whose other operand is a
    /// real, and that operation reports any failure, showing the integer as it was.
    Widen,
    /// Widens an integer to a real. Otherwise it fails unless the value is already of the type:
    /// one character, within the subrange, of the class, of the same elements and lengths. Null is
    /// of every type that the conventions let be null.
    Fit,
    /// As `Fit`, but an integer is not a real.
    Exact,
    /// Fails on a text that was surely meant as a number, such as `1,000`.
    NotLikeNumber,
    /// Reads a line of input as the type; Booleans and enumerations in any case. For `Any` the
    /// line decides: an integer, a real, else a text.
    Parse,
    /// Any number or Boolean to a number (to an integer by rounding, halves away from zero; to a
    /// rounded real with the figures that it has or needs); anything to its truth; a list to a
    /// vector or back, as a copy; an empty list to a map. Anything else must be of the type.
    Convert,
    /// As `Convert`, and also a numeral to a number, and a number or a Boolean to its printed form.
    ConvertText,
}

#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "a template has few pieces, and half are values")]
pub enum Piece {
    Text(Name),
    /// With a text that says how to lay it out, as [`Intrinsic::Format`] takes.
    Value {
        value: Expr,
        layout: Option<Expr>,
    },
}

#[derive(Clone, Debug)]
pub struct NewArray {
    /// The lowest and highest index of each dimension. Whether that may leave it empty is `may_be_empty`.
    pub bounds: Vec<(Expr, Expr)>,
    pub may_be_empty: bool,
    /// The first elements, row by row.
    pub items: Vec<Expr>,
    /// Evaluated once; every other element is a `CopyValue` of it.
    pub fill: Expr,
}

/// Arguments that do not fit the parameters fail during the run.
#[derive(Clone, Debug, Default)]
pub struct Arguments {
    pub positional: Vec<Expr>,
    pub named: Vec<(Name, Expr)>,
}

impl Arguments {
    pub fn values(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        self.positional.iter().chain(self.named.iter().map(|(_, value)| value))
    }
}

impl From<Vec<Expr>> for Arguments {
    fn from(positional: Vec<Expr>) -> Arguments {
        Arguments { positional, named: Vec::new() }
    }
}

impl Constant {
    pub fn ty(&self) -> Type {
        match self {
            Constant::Null => Type::Null,
            Constant::Bool(_) => Type::Bool,
            Constant::Int(_) | Constant::BigInt(_) => Type::Int,
            Constant::Real(_) => Type::Real,
            Constant::Text(_) => Type::Text,
            Constant::Date(_) => Type::Date,
            Constant::Enum(enumeration, _) => Type::Enum(*enumeration),
            Constant::Kind(_) | Constant::Intrinsic(_) => Type::Any,
        }
    }

    pub fn at(self, span: Span) -> Expr {
        let ty = self.ty();
        ExprKind::Constant(self).at(ty, span)
    }
}

impl ExprKind {
    pub fn at(self, ty: Type, span: Span) -> Expr {
        Expr { id: ExprId::UNASSIGNED, kind: self, ty, span }
    }
}

impl Intrinsic {
    /// A call, with the [result type](Intrinsic::result_type) that the table gives.
    pub fn call(self, arguments: Vec<Expr>, span: Span) -> Expr {
        self.call_as(arguments, self.result_type(), span)
    }

    /// A call whose arguments make its result's type narrower than the table's.
    pub fn call_as(self, arguments: Vec<Expr>, ty: Type, span: Span) -> Expr {
        ExprKind::Intrinsic { intrinsic: self, arguments: arguments.into() }.at(ty, span)
    }
}

impl Expr {
    pub fn invalid(span: Span) -> Expr {
        ExprKind::Invalid(Vec::new()).at(Type::Invalid, span)
    }

    pub fn unary(op: UnaryOp, operand: Expr, ty: Type, span: Span) -> Expr {
        ExprKind::Unary { op, operand: operand.into() }.at(ty, span)
    }

    pub fn binary(op: BinaryOp, left: Expr, right: Expr, ty: Type) -> Expr {
        let span = left.span.to(right.span);
        ExprKind::Binary { op, left: left.into(), right: right.into() }.at(ty, span)
    }

    pub fn logical(op: LogicalOp, left: Expr, right: Expr, ty: Type) -> Expr {
        let span = left.span.to(right.span);
        ExprKind::Logical { op, left: left.into(), right: right.into() }.at(ty, span)
    }

    pub fn assign(target: Expr, value: Expr) -> Expr {
        let (ty, span) = (value.ty.clone(), target.span.to(value.span));
        ExprKind::Assign { target: target.into(), value: value.into() }.at(ty, span)
    }

    pub fn cast(self, how: Cast, ty: Type) -> Expr {
        let span = self.span;
        ExprKind::Cast { how, value: self.into() }.at(ty, span)
    }

    pub fn into_statement(self, span: Span) -> Stmt {
        StmtKind::Evaluate(self).at(span)
    }

    pub fn is_place(&self) -> bool {
        use ExprKind::*;
        matches!(self.kind, Variable(_) | Index { .. } | Field { .. } | Dereference(_))
    }

    /// The container, record or object that an element or a field is part of.
    pub fn holder(&self) -> Option<&Expr> {
        match &self.kind {
            ExprKind::Index { target, .. } | ExprKind::Field { target, .. } => Some(target),
            _ => None,
        }
    }

    /// This expression, its holder, and so on to the root of the place. It goes through casts.
    pub fn path(&self) -> impl Iterator<Item = &Expr> {
        std::iter::successors(Some(self), |step| match &step.kind {
            ExprKind::Cast { value, .. } => Some(value),
            _ => step.holder(),
        })
    }

    /// The variable at the root of [`Expr::path`], if there is one.
    pub fn root_variable(&self) -> Option<VariableId> {
        match self.path().last()?.kind {
            ExprKind::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    pub fn as_constant(&self) -> Option<&Constant> {
        match &self.kind {
            ExprKind::Constant(constant) => Some(constant),
            _ => None,
        }
    }
}
