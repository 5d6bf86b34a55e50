//! How types are written, and which go with which.

use pseudo_ir::{ArrayType, BinaryOp, Bounds, Expr, ExprKind, Intrinsic, Program, Type};

pub(crate) fn name(program: &Program, ty: &Type) -> String {
    match ty {
        Type::Bool => "BOOLEAN".into(),
        Type::Int => "INTEGER".into(),
        Type::Real => "REAL".into(),
        Type::Number => "number".into(),
        Type::Char => "CHAR".into(),
        Type::Text => "STRING".into(),
        Type::Date => "DATE".into(),
        Type::Subrange(Bounds { low, high }) => format!("{low} .. {high}"),
        Type::Enum(id) => program.enumerations[*id].name.to_string(),
        Type::Instance(id) => program.classes[*id].name.to_string(),
        Type::Set(member) => format!("SET OF {}", name(program, member)),
        Type::Reference(target) => format!("^{}", name(program, target)),
        Type::Array(array) => {
            let bounds = array.dimensions.iter().map(|bounds| match bounds {
                Some(Bounds { low, high }) => format!("{low}:{high}"),
                None => String::new(),
            });
            let bounds = bounds.collect::<Vec<_>>().join(", ");
            match &array.element {
                Type::Any => format!("ARRAY[{bounds}]"),
                element => format!("ARRAY[{bounds}] OF {}", name(program, element)),
            }
        }
        _ => "value".into(),
    }
}

pub(crate) fn basic(name: &str) -> Option<Type> {
    Some(match name.to_ascii_uppercase().as_str() {
        "INTEGER" => Type::Int,
        "REAL" => Type::Real,
        "CHAR" => Type::Char,
        "STRING" => Type::Text,
        "BOOLEAN" => Type::Bool,
        "DATE" => Type::Date,
        _ => return None,
    })
}

/// How many arrays, sets and pointers lie round the innermost type.
pub(crate) fn depth(ty: &Type) -> usize {
    match ty {
        Type::Array(array) => 1 + depth(&array.element),
        Type::Set(inner) | Type::Reference(inner) => 1 + depth(inner),
        _ => 0,
    }
}

/// The type of an array's innermost elements, or else the type itself.
pub(crate) fn innermost(ty: &Type) -> &Type {
    match ty {
        Type::Array(array) => innermost(&array.element),
        _ => ty,
    }
}

/// Whether assignment copies it.
pub(crate) fn is_copied(program: &Program, ty: &Type) -> bool {
    match ty {
        Type::Array(_) => true,
        Type::Instance(class) => program.classes[*class].is_record,
        _ => false,
    }
}

/// Whether a value of the type may also be one of a wider type, and so does not show which it is.
pub(crate) fn is_narrow(program: &Program, ty: &Type) -> bool {
    matches!(ty, Type::Char | Type::Subrange(_) | Type::Reference(_) | Type::Instance(_))
        && !is_copied(program, ty)
}

/// Whether an array's bounds are all known at compile time. Other types have none to know.
pub(crate) fn has_known_bounds(ty: &Type) -> bool {
    let Type::Array(array) = ty else { return true };
    !array.dimensions.is_empty()
        && array.dimensions.iter().all(Option::is_some)
        && has_known_bounds(&array.element)
}

/// An array type with its bounds forgotten, or else the type itself.
pub(crate) fn without_bounds(ty: &Type) -> Type {
    match ty {
        Type::Array(array) => {
            Type::array(array.element.clone(), vec![None; array.dimensions.len()])
        }
        _ => ty.clone(),
    }
}

/// Whether nothing that is known at compile time tells two types apart.
pub(crate) fn is_same(one: &Type, other: &Type) -> bool {
    match (one, other) {
        (Type::Invalid, _) | (_, Type::Invalid) => true,
        (Type::Array(one), Type::Array(other)) => {
            has_like_elements(one, other) && every_dimension(one, other, |one, other| one == other)
        }
        (Type::Reference(one), Type::Reference(other)) | (Type::Set(one), Type::Set(other)) => {
            is_same(one, other)
        }
        _ => one == other,
    }
}

pub(crate) fn has_like_elements(one: &ArrayType, other: &ArrayType) -> bool {
    one.element.is_open() || other.element.is_open() || is_same(&one.element, &other.element)
}

pub(crate) fn has_like_lengths(one: &ArrayType, other: &ArrayType) -> bool {
    every_dimension(one, other, |one, other| one.length() == other.length())
}

fn every_dimension(one: &ArrayType, other: &ArrayType, test: fn(Bounds, Bounds) -> bool) -> bool {
    let (one, other) = (&one.dimensions, &other.dimensions);
    let agree = |(one, other): (&Option<Bounds>, &Option<Bounds>)| {
        one.zip(*other).is_none_or(|(one, other)| test(one, other))
    };
    one.is_empty()
        || other.is_empty()
        || (one.len() == other.len() && one.iter().zip(other).all(agree))
}

pub(crate) fn can_compare(program: &Program, left: &Type, right: &Type, orders: bool) -> bool {
    match (left, right) {
        _ if left.is_number() => right.is_number(),
        _ if left.is_text() => right.is_text(),
        (Type::Date | Type::Enum(_), _) => left == right,
        _ if orders || is_copied(program, left) => false,
        (Type::Bool | Type::Reference(_), _) => is_same(left, right),
        (Type::Instance(left), Type::Instance(right)) => {
            program.inherits(*left, *right) || program.inherits(*right, *left)
        }
        _ => false,
    }
}

/// The type of a sum, a difference, a product or a remainder.
pub(crate) fn arithmetic(left: &Type, right: &Type) -> Type {
    // A type that is still to be inferred counts as the narrowest, and may widen later.
    let is_whole = |ty: &Type| ty.is_integer() || *ty == Type::Invalid;
    match (left, right) {
        (Type::Real, _) | (_, Type::Real) => Type::Real,
        _ if is_whole(left) && is_whole(right) => Type::Int,
        _ => Type::Number,
    }
}

/// Whether a REAL comes from `/` or `^`, or from arithmetic on one that does.
pub(crate) fn is_quotient(value: &Expr) -> bool {
    match &value.kind {
        _ if value.ty.is_integer() => false,
        ExprKind::Binary { op: BinaryOp::Divide | BinaryOp::Power, .. } => true,
        ExprKind::Binary { left, right, .. } => is_quotient(left) || is_quotient(right),
        ExprKind::Unary { operand, .. } => is_quotient(operand),
        ExprKind::Stages(stages) => stages.iter().any(is_quotient),
        _ => false,
    }
}

/// Whether it is a call of `STRING_TO_NUM`, whose REAL is often whole.
pub(crate) fn is_parsed_real(value: &Expr) -> bool {
    let ExprKind::Cast { value: inner, .. } = &value.kind else { return false };
    matches!(inner.kind, ExprKind::Intrinsic { intrinsic: Intrinsic::TextToNumber, .. })
}
