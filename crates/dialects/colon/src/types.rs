//! Colon's types, and which of them convert to which.

use pseudo_frontend::{Context, errors};
use pseudo_ir::{Expr, ExprKind, Kind, Type};
use pseudo_source::wording::with_article;
use pseudo_source::{Code, Diagnostic};

use crate::conventions::kind_name;

pub(crate) fn dict() -> Type {
    Type::map(Type::Any, Type::Any, None)
}

fn all() -> impl Iterator<Item = Type> {
    use Type::{Bool, Int, List, Real, Rounded, Text, Vector};
    [Int, Real, Rounded, Bool, Text, List, Vector].into_iter().chain(std::iter::once_with(dict))
}

pub(crate) fn named(word: &str) -> Option<Type> {
    all().find(|ty| name(ty) == word)
}

pub(crate) fn of_kind(kind: Kind) -> Type {
    all().find(|ty| ty.kind() == Some(kind)).unwrap_or(Type::Any)
}

pub(crate) fn name(ty: &Type) -> &'static str {
    ty.kind().map_or(if *ty == Type::Number { "number" } else { "value" }, kind_name)
}

/// `an int`, `a list`, `None`.
pub(crate) fn type_with_article(ty: &Type) -> String {
    match ty {
        Type::Null => "None".into(),
        Type::Rounded => "an sfloat".into(),
        _ => with_article(name(ty)),
    }
}

/// The type of a value that may be of either.
pub(crate) fn either(one: &Type, other: &Type) -> Type {
    use Type::{Int, Invalid, Number, Real};
    match (one, other) {
        _ if one == other => one.clone(),
        (Invalid, _) | (_, Invalid) => Invalid,
        (Int | Real | Number, Int | Real | Number) => Number,
        _ => Type::Any,
    }
}

pub(crate) fn may_be_int(ty: &Type) -> bool {
    ty.is_open() || matches!(ty, Type::Int | Type::Number)
}

pub(crate) fn may_be_number(ty: &Type) -> bool {
    ty.is_open() || ty.is_number()
}

pub(crate) fn is_sequence(ty: &Type) -> bool {
    matches!(ty, Type::List | Type::Vector | Type::Text)
}

/// Whether a store of the value may succeed.
pub(crate) fn converts(value: &Expr, to: &Type) -> bool {
    match (&value.ty, to) {
        (from, to) if from.is_open() || to.is_open() || from == to => true,
        (Type::Null, _) => false,
        (_, Type::Bool) | (Type::List, Type::Vector) | (Type::Vector, Type::List) => true,
        (Type::List, Type::Map(_)) => literal_items(value).is_none_or(<[Expr]>::is_empty),
        (from, to) => to.is_number() && (from.is_number() || *from == Type::Bool),
    }
}

/// Whether it is a conversion that `as` makes and a store does not.
pub(crate) fn converts_as_text(from: &Type, to: &Type) -> bool {
    match to {
        Type::Text => from.is_number() || matches!(from, Type::Bool | Type::Any),
        _ => to.is_number() && matches!(from, Type::Text | Type::Any),
    }
}

pub(crate) fn literal_items(value: &Expr) -> Option<&[Expr]> {
    match &value.kind {
        ExprKind::List(items) => Some(items),
        _ => None,
    }
}

/// A vector turns numbers of lower priority into its own type.
fn priority(ty: &Type) -> Option<u8> {
    match ty {
        Type::Int | Type::Number => Some(0),
        Type::Rounded => Some(1),
        Type::Real => Some(2),
        _ => None,
    }
}

/// Whether a vector of `items` may take a value of this type.
pub(crate) fn vector_takes(items: &Type, value: &Type) -> bool {
    match (priority(items), priority(value)) {
        (Some(items), Some(value)) => value <= items,
        _ => items.is_open() || value.is_open() || items == value,
    }
}

/// The item type of a vector of these values, or the first two that cannot share a vector.
pub(crate) fn item_type(items: &[Expr]) -> Result<Type, (&Expr, &Expr)> {
    let mut known = items.iter().filter(|item| !item.ty.is_open());
    let Some(mut highest) = known.next() else { return Ok(Type::Any) };
    for item in known {
        if vector_takes(&highest.ty, &item.ty) {
            continue;
        } else if !vector_takes(&item.ty, &highest.ty) {
            return Err((highest, item));
        }
        highest = item;
    }
    let is_certain = items.iter().all(|item| item.ty.kind().is_some());
    Ok(if is_certain { highest.ty.clone() } else { Type::Any })
}

/// A value of the wrong type. One that is None is explained by where the None comes from.
pub(crate) fn mismatch(cx: &Context<'_>, value: &Expr, message: String, help: &str) -> Diagnostic {
    let error = Diagnostic::error(Code::TypeMismatch, value.span, message)
        .label(format!("this is {}", type_with_article(&value.ty)));
    match (&value.ty, &value.kind) {
        (Type::Null, ExprKind::Call { function, .. }) => {
            let function = &cx.program.functions[*function];
            errors::no_value(&cx.quote(function.span), value.span)
                .also(function.span, "it is `void`")
                .help("Call it on a line of its own, or give it a result type and a `return`.")
        }
        (Type::Null, ExprKind::Intrinsic { .. } | ExprKind::CallMethod { .. }) => {
            errors::no_value(&cx.quote(value.span), value.span)
                .help("Call it on a line of its own.")
        }
        (Type::Null, _) => error
            .help("An assignment that ends in `:` gives None. For its new value, end it in `>`."),
        _ => error.help(help),
    }
}

/// How to get from one type to another that it does not convert to.
pub(crate) fn conversion_advice(from: &Type, to: &Type) -> String {
    match (from, to) {
        _ if converts_as_text(from, to) => format!("Convert it with `as {}`.", name(to)),
        (Type::Map(_), Type::List | Type::Vector) => "Use its `.keys()` or its `.values()`.".into(),
        (Type::List, Type::Map(_)) => "Give each item a key, as in `[\"pears\": 3]`.".into(),
        (_, Type::List | Type::Vector) => "For a single item, put it in `[ ]`.".into(),
        (Type::List | Type::Vector | Type::Map(_), _) => "Pick one of its items with `[ ]`.".into(),
        _ => format!("Use {} here, or declare another type.", type_with_article(to)),
    }
}
