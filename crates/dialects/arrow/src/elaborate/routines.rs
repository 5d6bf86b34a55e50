//! What a call needs to know of a function, a procedure or a method.

use pseudo_ir::{Expr, ExprKind, FunctionId, Name, Type};
use pseudo_source::Span;

use crate::ast::{Passing, Purpose};

pub(super) struct Routine {
    pub(super) function: FunctionId,
    pub(super) purpose: Purpose,
    /// A method's name at run time. Overloads differ in it, and overrides share it.
    pub(super) selector: Name,
    /// Without the receiver.
    pub(super) parameters: Vec<Parameter>,
    /// A procedure has none.
    pub(super) result: Option<Type>,
    /// Whether it is an operator method that names no result type.
    pub(super) returns_self: bool,
    pub(super) span: Span,
}

pub(super) struct Parameter {
    pub(super) ty: Type,
    pub(super) passing: Passing,
    pub(super) span: Span,
}

impl Routine {
    pub(super) fn parameter_types(&self) -> impl Iterator<Item = &Type> {
        self.parameters.iter().map(|parameter| &parameter.ty)
    }

    pub(super) fn has_parameters_of(&self, other: &Routine) -> bool {
        self.parameter_types().eq(other.parameter_types())
    }

    pub(super) fn is_unary(&self) -> bool {
        self.parameter_types().eq([&Type::Null])
    }

    /// Whether it is a special method that serves where no other matches.
    pub(super) fn is_catch_all(&self) -> bool {
        self.parameter_types().next() == Some(&Type::Any)
    }

    /// The type of a call.
    pub(super) fn gives(&self) -> Type {
        self.result.clone().unwrap_or(Type::Null)
    }
}

pub(super) fn method_call(
    receiver: Expr,
    method: &Routine,
    arguments: Vec<Expr>,
    span: Span,
) -> Expr {
    let (name, arguments) = (method.selector.clone(), arguments.into());
    ExprKind::CallMethod { receiver: receiver.into(), name, arguments }.at(method.gives(), span)
}
