//! Giving a value a type: by checking it, reading it or converting it.

use pseudo_ir::{ArrayType, Cast, Date, FailureCause, Kind, Type};
use pseudo_source::{Code, wording};

use super::describe::size_in_words;
use super::rounded::{rounded, to_integer};
use super::{
    Number, collect, length_of, new_map, numerals, round_to_fifteen, template, truth_by, vectors,
};
use crate::env::Env;
use crate::fault::{Failure, Outcome};
use crate::heap::{Array, ListKind};
use crate::value::Value;

pub(crate) fn cast(env: &mut Env<'_>, how: Cast, ty: &Type, value: Value) -> Outcome<Value> {
    match how {
        Cast::Fit | Cast::Widen => fit(env, ty, value),
        Cast::Exact if *ty == Type::Real && !matches!(value, Value::Real(_)) => {
            env.expected_kind(Kind::Real, value).into()
        }
        Cast::Exact => fit(env, ty, value),
        Cast::NotLikeNumber => numerals::refuse_lookalike(env, value),
        Cast::Parse => parse(env, ty, value),
        Cast::Convert => convert(env, ty, value),
        Cast::ConvertText => match (ty, env.heap.kind(value)) {
            (_, Kind::Text) if ty.is_number() => {
                let number = numerals::read_number(env, value)?
                    .ok_or_else(|| numerals::not_a_numeral(env, value, "a number"))?;
                convert(env, ty, number)
            }
            (Type::Text, Kind::Bool | Kind::Int | Kind::Real | Kind::Rounded) => {
                template(env, &[value])
            }
            _ => convert(env, ty, value),
        },
    }
}

fn fit(env: &Env<'_>, ty: &Type, value: Value) -> Outcome<Value> {
    match (ty, value) {
        (Type::Char, Value::Text(_)) => {
            let length = wording::count(env.heap.text_length(value).unwrap_or(0), "character");
            let (shown, wanted) = (env.brief(value), env.describe_type(ty));
            let message = format!("{shown} has {length}, but {wanted} is exactly one");
            Failure::new(Code::InvalidConversion, message).into()
        }
        (Type::Int | Type::Subrange(_), Value::Real(real)) if real.fract() != 0.0 => {
            env.has_fraction(value).into()
        }
        _ => fit_part(env, ty, value),
    }
}

/// Fits a value to the type of the one that it is to replace.
pub(crate) fn fit_like(env: &Env<'_>, value: Value, model: Value) -> Outcome<Value> {
    let is_shared = |value| match value {
        Value::Instance(instance) => !env.image.class(env.heap[instance].class).is_record,
        _ => matches!(env.heap.kind(value), Kind::Null | Kind::Reference),
    };
    let ty = match model {
        // An object does not show which class above it its place was declared with.
        _ if is_shared(model) && is_shared(value) => Type::Any,
        Value::Int(_) => Type::Int,
        Value::Real(_) => Type::Real,
        Value::Enum(enumeration, _) => Type::Enum(enumeration),
        Value::Instance(instance) => Type::Instance(env.heap[instance].class),
        Value::Array(array) => {
            let array = &env.heap[array];
            let dimensions = array.bounds().iter().copied().map(Some).collect();
            Type::array(array.element_type().clone(), dimensions)
        }
        _ if env.heap.kind(value) == env.heap.kind(model) => Type::Any,
        Value::Null => return env.expected("an object or a pointer", value).into(),
        _ => return env.expected_kind(env.heap.kind(model), value).into(),
    };
    fit(env, &ty, value)
}

/// A value as a container of this type of part will hold it.
#[inline]
pub(super) fn fit_part(env: &Env<'_>, ty: &Type, value: Value) -> Outcome<Value> {
    let fits = match (ty, value) {
        (Type::Any | Type::Invalid, _) => true,
        (_, Value::Null) => {
            env.conventions.null_fits_any_type
                || matches!(ty, Type::Reference(_))
                || matches!(ty, Type::Instance(class) if !env.image.class(*class).is_record)
        }
        (Type::Real, Value::Int(_) | Value::Big(_)) => return env.real(value).map(Value::Real),
        (Type::Number, _) => matches!(env.heap.kind(value), Kind::Int | Kind::Real),
        (Type::Char, _) => matches!(value, Value::Char(_)),
        (Type::Subrange(bounds), Value::Int(number)) if !bounds.contains(number) => {
            let (low, high) = (bounds.low, bounds.high);
            let message = format!("{number} is outside the range {low} to {high}");
            return Failure::new(Code::OutOfRange, message).into();
        }
        (Type::Enum(wanted), Value::Enum(found, _)) => *wanted == found,
        (Type::Instance(class), Value::Instance(instance)) => {
            env.image.inherits(env.heap[instance].class, *class)
        }
        (Type::Array(wanted), Value::Array(array)) => {
            return fit_array(env, wanted, &env.heap[array]).map(|()| value);
        }
        (Type::Map(wanted), Value::Map(map)) => env.heap[map].ty.as_ref().is_none_or(|found| {
            includes(env, &wanted.key, &found.key) && includes(env, &wanted.value, &found.value)
        }),
        _ => ty.kind() == Some(env.heap.kind(value)),
    };
    if fits { Ok(value) } else { env.expected(&env.describe_type(ty), value).into() }
}

fn fit_array(env: &Env<'_>, wanted: &ArrayType, array: &Array) -> Outcome<()> {
    if !includes(env, &wanted.element, array.element_type()) {
        let name = |element: &Type| env.describe_type(&Type::array(element.clone(), Vec::new()));
        let (wanted, found) = (name(&wanted.element), name(array.element_type()));
        return Failure::new(Code::TypeMismatch, format!("This needs {wanted}, but got {found}"))
            .into();
    }
    let (rank, bounds) = (wanted.dimensions.len(), array.bounds());
    if rank != 0 && rank != bounds.len() {
        let (array, rank) = (env.a(Kind::Array), wording::count(rank, "dimension"));
        let message = format!("This needs {array} of {rank}, but got one of {}", bounds.len());
        return Failure::new(Code::TypeMismatch, message).into();
    }
    let settled =
        || wanted.dimensions.iter().zip(bounds).map(|(wanted, &found)| wanted.unwrap_or(found));
    if settled().zip(bounds).any(|(wanted, found)| wanted.length() != found.length()) {
        let (wanted, found) =
            (size_in_words(&settled().collect::<Vec<_>>()), size_in_words(bounds));
        let message =
            format!("This needs {} of {wanted}, but got one of {found}", env.a(Kind::Array));
        return Failure::new(Code::InvalidSize, message).into();
    }
    Ok(())
}

/// Whether a container whose parts have one type may stand for a container of another.
fn includes(env: &Env<'_>, wanted: &Type, found: &Type) -> bool {
    match (wanted, found) {
        _ if wanted.is_open() || found.is_open() => true,
        (Type::Number, _) => found.is_number(),
        (Type::Instance(wanted), Type::Instance(found)) => env.image.inherits(*found, *wanted),
        (Type::Array(wanted), Type::Array(found)) => includes(env, &wanted.element, &found.element),
        (Type::Map(wanted), Type::Map(found)) => {
            includes(env, &wanted.key, &found.key) && includes(env, &wanted.value, &found.value)
        }
        _ => wanted == found,
    }
}

fn parse(env: &mut Env<'_>, ty: &Type, line: Value) -> Outcome<Value> {
    let Some(text) = env.heap.text(line) else { return fit(env, ty, line) };
    let word = text.trim();
    let style = &env.conventions.style;
    let parsed = match ty {
        Type::Any => Some(numerals::read_typed_number(env, line)?.unwrap_or(line)),
        Type::Text => Some(line),
        Type::Char => {
            let mut characters = text.chars();
            characters.next().filter(|_| characters.all(char::is_whitespace)).map(Value::Char)
        }
        Type::Int => numerals::read_integer(env, line, 10)?,
        Type::Subrange(bounds) => numerals::read_integer(env, line, 10)?
            .filter(|number| matches!(number, Value::Int(number) if bounds.contains(*number))),
        Type::Real => numerals::read_typed_real(env, line)?.map(Value::Real),
        Type::Number => numerals::read_typed_number(env, line)?,
        Type::Bool => [(style.true_word, true), (style.false_word, false)].into_iter().find_map(
            |(name, truth)| name.eq_ignore_ascii_case(word).then_some(Value::Bool(truth)),
        ),
        Type::Date => Date::parse(word).map(Value::Date),
        Type::Enum(enumeration) => {
            let (members, word) =
                (&env.image.enumeration(*enumeration).members, word.to_lowercase());
            let position = members.iter().position(|member| member.to_lowercase() == word);
            position.map(|position| Value::Enum(*enumeration, position as u32))
        }
        _ => None,
    };
    parsed.ok_or_else(|| bad_input(env, ty, line).into())
}

#[cold]
fn bad_input(env: &Env<'_>, ty: &Type, line: Value) -> Failure {
    const MOST_LISTED: usize = 12;
    let wanted = env.describe_type(ty);
    let message = match env.heap.text_length(line) {
        Some(0) => format!("The input was an empty line, but {wanted} was needed"),
        _ => format!("The input {} is not {wanted}", env.brief(line)),
    };
    let style = &env.conventions.style;
    let example = match ty {
        _ if ty.is_number() && numerals::is_list(env, line) => {
            "each number on a line of its own".to_owned()
        }
        Type::Int if numerals::is_too_long(env, line) => {
            format!("a whole number from {} to {}", i64::MIN, i64::MAX)
        }
        Type::Int => "a whole number, such as 42".to_owned(),
        Type::Real | Type::Number => "a number, such as 42 or 3.5".to_owned(),
        Type::Char => "exactly one character".to_owned(),
        Type::Bool => format!("{} or {}", style.true_word, style.false_word),
        Type::Date => "a real date as day/month/year, such as 25/03/2024".to_owned(),
        Type::Enum(id) if env.image.enumeration(*id).members.len() <= MOST_LISTED => {
            wording::list(&env.image.enumeration(*id).members, "or")
        }
        _ => return Failure::new(Code::InvalidInput, message),
    };
    Failure::new(Code::InvalidInput, message).help(format!("Enter {example}."))
}

fn convert(env: &mut Env<'_>, ty: &Type, value: Value) -> Outcome<Value> {
    let number = match value {
        Value::Bool(truth) => Some(Number::Int(truth.into())),
        _ => env.as_number(value),
    };
    match (ty, env.heap.kind(value), number) {
        (Type::Any | Type::Invalid, ..) | (Type::Null, Kind::Null, _) => Ok(value),
        (Type::Bool, ..) => Ok(Value::Bool(truth_by(env, env.conventions.truth, value))),
        (Type::Int, ..) if let Value::Rounded(number) = value => to_integer(env, number),
        (Type::Int, _, Some(Number::Real(real))) => {
            // What prints as a half rounds as one.
            let is_near_half = (real.fract().abs() - 0.5).abs() < 0.1 && real.abs() < 1e14;
            env.integer_from_real(if is_near_half { round_to_fifteen(real) } else { real }.round())
        }
        (Type::Int | Type::Number, _, Some(number)) => Ok(number.value()),
        (Type::Real, _, Some(number)) => env.widen(number).map(Value::Real),
        (Type::Rounded, Kind::Rounded, _) => Ok(value),
        (Type::Rounded, _, Some(number)) => rounded(env, number.value(), None),
        (Type::Vector, Kind::List, _) => vectors::new(env, value, None),
        (Type::List, Kind::Vector, _) => {
            let items = collect(env, value)?;
            Ok(env.heap.add_list(ListKind::Plain, items))
        }
        (Type::Map(_), Kind::List, _) if length_of(env.heap, value) == Some(0) => {
            new_map(env, ty, &[])
        }
        (_, Kind::Null, _) => env.expected(&env.describe_type(ty), value).into(),
        _ => fit_part(env, ty, value),
    }
}

/// Converts a value to the kind of another, with its figures or its kind of item.
pub(crate) fn convert_like(env: &mut Env<'_>, value: Value, model: Value) -> Outcome<Value> {
    let ty = match model {
        Value::Rounded(model) => {
            convert(env, &Type::Real, value)?;
            return rounded(env, value, Some(env.heap[model].figures));
        }
        Value::List(model) => match env.heap[model].kind {
            ListKind::Vector(kind) if needs_new_vector(env, value, kind) => {
                return vectors::new(env, value, kind);
            }
            ListKind::Vector(_) => Type::Vector,
            ListKind::Tuple => Type::Tuple,
            ListKind::Plain => Type::List,
        },
        Value::Bool(_) => Type::Bool,
        Value::Int(_) | Value::Big(_) => Type::Int,
        Value::Real(_) => Type::Real,
        Value::Map(_) => Type::map(Type::Any, Type::Any, None),
        Value::Null => Type::Any,
        _ if env.heap.kind(value) == env.heap.kind(model) => Type::Any,
        _ => return env.expected_kind(env.heap.kind(model), value).into(),
    };
    convert(env, &ty, value)
}

/// Whether the value is a list, or a vector of other items than those wanted.
fn needs_new_vector(env: &Env<'_>, value: Value, wanted: Option<Kind>) -> bool {
    match value {
        Value::List(list) if let ListKind::Vector(own) = env.heap[list].kind => {
            wanted.is_some() && own != wanted
        }
        _ => env.heap.kind(value) == Kind::List,
    }
}

impl Env<'_> {
    #[cold]
    pub(crate) fn has_fraction(&self, number: Value) -> Failure {
        // All the digits, where fifteen would hide the fraction.
        let shown = match number {
            Value::Real(real) if round_to_fifteen(real).fract() == 0.0 => real.to_string(),
            _ => self.brief(number),
        };
        let message =
            format!("{shown} is not a whole number, so it cannot be {}", self.a(Kind::Int));
        self.advise(Failure::new(Code::InvalidConversion, message), FailureCause::FractionInInteger)
    }
}
