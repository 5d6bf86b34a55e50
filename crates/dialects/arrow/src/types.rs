//! The names of types, and which fits which.

use pseudo_ir::{Bounds, Program, Type};

use crate::conventions;

/// How a value comes to have the type that is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    Exact,
    /// It is of a type below the wanted one, by so many steps.
    Below(u32),
    /// An `int` becomes a `real`.
    Widened,
    AsObject,
    /// Only the run can tell.
    Checked,
}

impl Fit {
    /// The overload with the least total cost wins.
    pub(crate) fn cost(self) -> u64 {
        match self {
            Fit::Exact => 0,
            Fit::Below(steps) => steps.into(),
            Fit::Widened => 1000,
            Fit::AsObject => 2000,
            Fit::Checked => 3000,
        }
    }

    pub(crate) fn needs_cast(self) -> bool {
        matches!(self, Fit::Widened | Fit::Checked)
    }
}

pub(crate) fn fit(program: &Program, found: &Type, wanted: &Type) -> Option<Fit> {
    Some(match (found, wanted) {
        (Type::Invalid, _) | (_, Type::Invalid) => Fit::Exact,
        _ if found == wanted => Fit::Exact,
        (_, Type::Null) => return None,
        (Type::Null, _) | (Type::Int | Type::Real, Type::Number) => Fit::Below(1),
        (_, Type::Any) => Fit::AsObject,
        (Type::Int, Type::Real) => Fit::Widened,
        (Type::Any, _) | (Type::Number, Type::Int | Type::Real) => Fit::Checked,
        (Type::Instance(class), Type::Instance(base)) => {
            Fit::Below(program.lineage(*class).position(|above| above == *base)? as u32)
        }
        (Type::Array(_), Type::Array(_)) | (Type::Map(_), Type::Map(_)) if is_plain(wanted) => {
            Fit::Below(1)
        }
        (Type::Array(_), Type::Array(_)) | (Type::Map(_), Type::Map(_)) if is_plain(found) => {
            Fit::Checked
        }
        // The program's arguments, whose number is known only at run time.
        (Type::Array(one), Type::Array(other))
            if size(found).is_none() && one.element == other.element =>
        {
            Fit::Checked
        }
        _ => return None,
    })
}

/// Whether a value of one type is one of the other, as it stands.
pub(crate) fn is_subtype(program: &Program, found: &Type, wanted: &Type) -> bool {
    fit(program, found, wanted).is_some_and(|fit| !fit.needs_cast())
}

/// The type of a literal's elements, given those of two of them.
pub(crate) fn common(program: &Program, one: &Type, other: &Type) -> Option<Type> {
    Some(match (one, other) {
        (Type::Invalid, _) | (_, Type::Invalid) => Type::Invalid,
        _ if is_subtype(program, other, one) => one.clone(),
        _ if is_subtype(program, one, other) => other.clone(),
        (Type::Int, Type::Real) | (Type::Real, Type::Int) => Type::Real,
        (Type::Instance(one), Type::Instance(other)) => {
            let shared = program.lineage(*one).rev().zip(program.lineage(*other).rev());
            Type::Instance(shared.take_while(|(one, other)| one == other).last()?.0)
        }
        (Type::Array(first), Type::Array(second)) => {
            let element = common(program, &first.element, &second.element)?;
            array(size(one).max(size(other))?, element)
        }
        (Type::Map(one), Type::Map(other)) => Type::map(
            common(program, &one.key, &other.key)?,
            common(program, &one.value, &other.value)?,
            one.capacity.max(other.capacity),
        ),
        _ => return None,
    })
}

pub(crate) fn array(size: u64, element: Type) -> Type {
    let high = i64::try_from(size).unwrap_or(i64::MAX) - 1;
    Type::array(element, vec![Some(Bounds { low: 0, high })])
}

pub(crate) fn plain_array() -> Type {
    Type::array(Type::Any, vec![None])
}

pub(crate) fn plain_map() -> Type {
    Type::map(Type::Any, Type::Any, None)
}

/// The declared size of an array or a map.
pub(crate) fn size(ty: &Type) -> Option<u64> {
    match ty {
        Type::Array(array) => array.dimensions.first().copied().flatten().map(Bounds::length),
        Type::Map(map) => map.capacity,
        _ => None,
    }
}

/// Whether it is `array` or `map` with nothing after it.
pub(crate) fn is_plain(ty: &Type) -> bool {
    match ty {
        Type::Array(array) => array.element == Type::Any && size(ty).is_none(),
        Type::Map(map) => map.capacity.is_none(),
        _ => false,
    }
}

/// How many types it is made of.
pub(crate) fn parts(ty: &Type) -> usize {
    match ty {
        Type::Array(array) => 1 + parts(&array.element),
        Type::Map(map) => 1 + parts(&map.key) + parts(&map.value),
        _ => 1,
    }
}

pub(crate) fn built_in(name: &str) -> Option<Type> {
    Some(match name {
        "int" => Type::Int,
        "real" | "float" => Type::Real,
        "bool" => Type::Bool,
        "str" => Type::Text,
        "basenumber" => Type::Number,
        "object" => Type::Any,
        "array" => plain_array(),
        "map" => plain_map(),
        _ => return None,
    })
}

pub(crate) fn name(program: &Program, ty: &Type) -> String {
    match (ty, size(ty)) {
        (Type::Number, _) => "basenumber".into(),
        (Type::Instance(class), _) => program.classes[*class].name.to_string(),
        (Type::Array(_), Some(_)) => {
            let (mut sizes, mut inner) = (String::new(), ty);
            while let (Type::Array(array), Some(size)) = (inner, size(inner)) {
                sizes += &format!("{size}, ");
                inner = &array.element;
            }
            format!("array[{sizes}{}]", name(program, inner))
        }
        (Type::Map(map), Some(size)) => {
            format!("map[{size}: {} ⬅ {}]", name(program, &map.key), name(program, &map.value))
        }
        _ => ty.kind().map_or("object", conventions::kind).into(),
    }
}
