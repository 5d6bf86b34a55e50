//! Operands, whose type may depend on the expected type, and their conversion to it.

use std::rc::Rc;

use pseudo_frontend::{Word, errors};
use pseudo_ir::{Cast, ClassId, Constant, Expr, ExprKind, NewArray, Type};
use pseudo_source::wording::count;
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::routines::Routine;
use crate::ast;
use crate::types::{self, Fit};

/// An expression that has been checked as far as it can be without knowing its use. So overloads
/// can be weighed against it without elaborating it again for each.
pub(super) enum Operand {
    Value(Expr),
    /// A call that gives nothing.
    Procedure(Expr),
    Array(Literal<Operand>),
    Map(Literal<(Operand, Operand)>),
    /// A call of overloads that differ only in their results.
    Open(Box<OpenCall>),
}

pub(super) struct Literal<T> {
    entries: Vec<T>,
    /// Its type where none is expected.
    ty: Type,
    /// The error to report there, if its entries have no common type.
    clash: Option<Box<Diagnostic>>,
    span: Span,
}

impl Operand {
    /// Its type where none is wanted.
    pub(super) fn ty(&self) -> &Type {
        match self {
            Operand::Value(value) => &value.ty,
            Operand::Procedure(_) => &Type::Invalid,
            Operand::Array(Literal { ty, .. }) | Operand::Map(Literal { ty, .. }) => ty,
            Operand::Open(call) => call.only_result().unwrap_or(&Type::Invalid),
        }
    }

    pub(super) fn span(&self) -> Span {
        match self {
            Operand::Value(expr) | Operand::Procedure(expr) => expr.span,
            Operand::Array(Literal { span, .. }) | Operand::Map(Literal { span, .. }) => *span,
            Operand::Open(call) => call.call.span,
        }
    }

    pub(super) fn is_invalid(&self) -> bool {
        matches!(self, Operand::Value(value) if value.ty == Type::Invalid)
    }
}

pub(super) struct Call {
    pub(super) name: Word,
    pub(super) arguments: Vec<Operand>,
    pub(super) span: Span,
}

pub(super) enum Callee {
    Function,
    Method(Expr),
    Constructor(ClassId),
}

/// A call whose overload depends on the expected result type.
pub(super) struct OpenCall {
    pub(super) call: Call,
    pub(super) callee: Callee,
    pub(super) overloads: Vec<Rc<Routine>>,
}

impl OpenCall {
    pub(super) fn results(&self) -> impl Iterator<Item = &Type> {
        self.overloads.iter().filter_map(|routine| routine.result.as_ref())
    }

    /// The result, if all the other overloads are procedures.
    pub(super) fn only_result(&self) -> Option<&Type> {
        self.results().next().filter(|_| self.results().count() == 1)
    }
}

/// Why a value is expected to have a type, for the message if it does not.
#[derive(Clone, Copy)]
pub(super) enum Expectation {
    /// It is stored in this place, which may have a declaration to show.
    Store(Span, Option<Span>),
    /// With the parameter, unless it is built in.
    Argument(Option<Span>),
    /// `is_implied` if an operator method names no result type.
    Result {
        header: Span,
        is_implied: bool,
    },
    Condition,
    Index,
    Element,
    Key,
    MapValue,
}

/// An array whose other innermost elements are void. With no size, it is void itself.
pub(super) fn new_array(ty: &Type, items: Vec<Expr>, span: Span) -> Expr {
    let Type::Array(array) = ty else { return Constant::Null.at(span) };
    let Some(&Some(bounds)) = array.dimensions.first() else { return Constant::Null.at(span) };
    let is_full = items.len() as u64 == bounds.length();
    let fill = new_array(if is_full { &Type::Null } else { &array.element }, Vec::new(), span);
    let bounds = vec![(Constant::Int(bounds.low).at(span), Constant::Int(bounds.high).at(span))];
    ExprKind::Array(NewArray { bounds, may_be_empty: true, items, fill }.into())
        .at(ty.clone(), span)
}

/// Gives a value a type that it is known to fit.
pub(super) fn adapt(value: Expr, fit: Fit, wanted: &Type) -> Expr {
    match value.as_constant() {
        Some(&Constant::Int(whole)) if fit == Fit::Widened => {
            Constant::Real(whole as f64).at(value.span)
        }
        _ if fit.needs_cast() => value.cast(Cast::Fit, wanted.clone()),
        _ => value,
    }
}

impl Elaborator<'_, '_> {
    pub(super) fn array_literal(&mut self, items: &[ast::Expr], span: Span) -> Operand {
        let entries = self.operands(items);
        let mut clash = None;
        let element = self.common_type(entries.iter(), "elements of an array", &mut clash);
        let ty = types::array(entries.len() as u64, element);
        Operand::Array(Literal { entries, ty, clash, span })
    }

    pub(super) fn map_literal(&mut self, pairs: &[(ast::Expr, ast::Expr)], span: Span) -> Operand {
        let entries: Vec<_> =
            pairs.iter().map(|(key, value)| (self.operand(key), self.operand(value))).collect();
        let mut clash = None;
        let key = self.common_type(entries.iter().map(|it| &it.0), "keys of a map", &mut clash);
        let value = self.common_type(entries.iter().map(|it| &it.1), "values of a map", &mut clash);
        let ty = Type::map(key, value, Some(entries.len() as u64));
        Operand::Map(Literal { entries, ty, clash, span })
    }

    fn common_type<'o>(
        &self,
        operands: impl Iterator<Item = &'o Operand>,
        what: &str,
        clash: &mut Option<Box<Diagnostic>>,
    ) -> Type {
        let mut so_far = Type::Null;
        for operand in operands {
            let Some(common) = types::common(&self.cx.program, &so_far, operand.ty()) else {
                let message = format!("The {what} must all be of one type");
                let error = Diagnostic::error(Code::TypeMismatch, operand.span(), message)
                    .label(format!("this is {}", self.describe(operand.ty())))
                    .help(format!("Make it {}, like those before it.", self.describe(&so_far)));
                *clash = Some(error.into());
                return Type::Invalid;
            };
            so_far = common;
        }
        if so_far == Type::Null { Type::Any } else { so_far }
    }

    /// The cost of converting it to the wanted type, if it fits at all.
    pub(super) fn cost(&self, operand: &Operand, wanted: &Type) -> Option<u64> {
        let worst = |costs: &mut dyn Iterator<Item = Option<u64>>, entries: usize| {
            let spare = types::size(wanted)?.checked_sub(entries as u64)?;
            let mut costs = costs;
            Iterator::try_fold(&mut costs, spare.min(1), |worst, cost| Some(worst.max(cost?)))
        };
        match (operand, wanted) {
            (Operand::Array(literal), Type::Array(array)) if !types::is_plain(wanted) => {
                let mut costs = literal.entries.iter().map(|item| self.cost(item, &array.element));
                worst(&mut costs, literal.entries.len())
            }
            (Operand::Array(literal), Type::Map(_)) if literal.entries.is_empty() => Some(2),
            (Operand::Map(literal), Type::Map(map)) if !types::is_plain(wanted) => {
                let mut costs = literal.entries.iter().flat_map(|(key, value)| {
                    [self.cost(key, &map.key), self.cost(value, &map.value)]
                });
                worst(&mut costs, literal.entries.len())
            }
            (Operand::Open(call), _) => {
                call.results().filter_map(|result| self.distance(result, wanted)).min()
            }
            _ => self.distance(operand.ty(), wanted),
        }
    }

    pub(super) fn distance(&self, found: &Type, wanted: &Type) -> Option<u64> {
        types::fit(&self.cx.program, found, wanted).map(Fit::cost)
    }

    /// Its value where no type is wanted.
    pub(super) fn value_in_own_type(&mut self, operand: Operand) -> Expr {
        match operand {
            Operand::Value(value) => value,
            Operand::Procedure(call) => {
                let error = errors::no_value(&self.cx.quote(call.span), call.span);
                let help =
                    "Call it on a line of its own. To give a value, a `def` needs `->` and a type.";
                self.fail(error.help(help), vec![call])
            }
            Operand::Array(Literal { clash: Some(error), .. })
            | Operand::Map(Literal { clash: Some(error), .. }) => self.cx.invalid(*error),
            Operand::Array(_) | Operand::Map(_) => {
                let ty = operand.ty().clone();
                self.convert(operand, &ty, Expectation::Element)
            }
            Operand::Open(call) => self.close_call(*call, &Type::Any),
        }
    }

    /// Its value as the wanted type. If it does not fit, that is reported.
    pub(super) fn convert(
        &mut self,
        operand: Operand,
        wanted: &Type,
        expectation: Expectation,
    ) -> Expr {
        let value = match (operand, wanted) {
            (Operand::Array(literal), Type::Array(array)) if !types::is_plain(wanted) => {
                self.check_room(&literal, wanted, "element");
                let items = literal.entries.into_iter();
                let items =
                    items.map(|item| self.convert(item, &array.element, Expectation::Element));
                return new_array(wanted, items.collect(), literal.span);
            }
            (Operand::Array(literal), Type::Map(_)) if literal.entries.is_empty() => {
                return ExprKind::Map(Vec::new()).at(wanted.clone(), literal.span);
            }
            (Operand::Map(literal), Type::Map(map)) => {
                self.check_room(&literal, wanted, "key");
                let entries = literal.entries.into_iter().map(|(key, value)| {
                    let key = self.convert(key, &map.key, Expectation::Key);
                    (key, self.convert(value, &map.value, Expectation::MapValue))
                });
                return ExprKind::Map(entries.collect()).at(wanted.clone(), literal.span);
            }
            (Operand::Open(call), _) => self.close_call(*call, wanted),
            (operand, _) => self.value_in_own_type(operand),
        };
        match types::fit(&self.cx.program, &value.ty, wanted) {
            Some(fit) => adapt(value, fit, wanted),
            None => {
                let error = self.mismatch(&value, wanted, expectation);
                self.fail(error, vec![value])
            }
        }
    }

    fn check_room<T>(&mut self, literal: &Literal<T>, wanted: &Type, noun: &str) {
        let given = literal.entries.len();
        if let Some(room) = types::size(wanted).filter(|&room| room < given as u64) {
            let (holder, given) = (self.describe(wanted), count(given, noun));
            let message = format!("This has {given}, but {holder} has room for {room}");
            let error = Diagnostic::error(Code::InvalidSize, literal.span, message);
            self.report(error.help("Remove some, or declare a larger size."));
        }
    }
}
