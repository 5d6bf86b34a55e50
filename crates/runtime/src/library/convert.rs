//! From one kind of value to another, and asking which a value is.

use pseudo_ir::{Kind, Special};

use super::binding::{chosen, invalid, present};
use super::containers;
use crate::env::{Arguments, Env};
use crate::fault::Outcome;
use crate::heap::ListKind;
use crate::ops::numerals::{not_a_numeral, read_integer, read_number, read_real};
use crate::ops::{self, Form, Number, Printer, special, tables, vectors};
use crate::value::Value;

pub(super) fn represent(env: &mut Env<'_>, value: Value) -> Outcome<Value> {
    let mut printer = Printer::new(env);
    printer.value(env, value, Form::Quoted)?;
    printer.into_value(env)
}

pub(super) fn number_to_text(env: &mut Env<'_>, value: Value) -> Outcome<Value> {
    let mut printer = Printer::new(env);
    printer.value(env, value, Form::Plain)?;
    if matches!(value, Value::Real(_)) && printer.text.ends_with(".0") {
        printer.text.truncate(printer.text.len() - ".0".len());
    }
    printer.into_value(env)
}

pub(super) fn text_to_number(env: &mut Env<'_>, text: Value) -> Outcome<Value> {
    env.text(text)?;
    read_number(env, text)?.ok_or_else(|| not_a_numeral(env, text, "a number").into())
}

pub(super) fn is_numeral(env: &mut Env<'_>, text: Value) -> Outcome<Value> {
    env.text(text)?;
    Ok(Value::Bool(read_number(env, text)?.is_some()))
}

pub(super) fn to_int(env: &mut Env<'_>, value: Value, base: Value) -> Outcome<Value> {
    let value = present(value).unwrap_or(Value::Int(0));
    let Some(base) = present(base) else { return to_whole(env, value, f64::trunc) };
    env.text(value)?;
    match env.integer(base)? {
        base @ (0 | 2..=36) => read_integer(env, value, base as u32)?.ok_or_else(|| {
            not_a_numeral(env, value, &format!("{} in base {base}", env.a(Kind::Int))).into()
        }),
        base => invalid(format!("A base must be from 2 to 36, not {base}")).into(),
    }
}

/// An integer from a numeral, a Boolean, or a number that `round` makes whole.
pub(super) fn to_whole(env: &mut Env<'_>, value: Value, round: fn(f64) -> f64) -> Outcome<Value> {
    match value {
        Value::Bool(truth) => Ok(Value::Int(truth.into())),
        Value::Char(_) | Value::Text(_) => read_integer(env, value, 10)?
            .ok_or_else(|| not_a_numeral(env, value, &env.a(Kind::Int)).into()),
        _ => match env.number(value)? {
            Number::Real(real) => env.integer_from_real(round(real)),
            integer => Ok(integer.value()),
        },
    }
}

pub(super) fn exact_int(env: &mut Env<'_>, value: Value) -> Outcome<Value> {
    match env.number(value)? {
        Number::Real(real) if real.fract() != 0.0 => env.has_fraction(value).into(),
        Number::Real(real) => env.integer_from_real(real),
        integer => Ok(integer.value()),
    }
}

pub(super) fn to_real(env: &mut Env<'_>, value: Value) -> Outcome<Value> {
    Ok(Value::Real(match value {
        Value::Unset => 0.0,
        Value::Bool(truth) => u8::from(truth).into(),
        Value::Char(_) | Value::Text(_) => {
            read_real(env, value)?.ok_or_else(|| not_a_numeral(env, value, &env.a(Kind::Real)))?
        }
        Value::Null => {
            let wanted = format!("something to turn into {}", env.a(Kind::Real));
            return Err(env.expected(&wanted, value).into());
        }
        _ => env.real(value)?,
    }))
}

pub(super) fn to_list(env: &mut Env<'_>, source: Value, kind: ListKind) -> Outcome<Value> {
    let items = present(source).map_or(Ok(Vec::new()), |source| ops::collect(env, source))?;
    Ok(env.heap.add_list(kind, items))
}

pub(super) fn to_map(env: &mut Env<'_>, source: Value, arguments: Arguments<'_>) -> Outcome<Value> {
    let map = tables::fresh(env)?;
    containers::update(env, map, source, arguments)?;
    Ok(Value::Map(map))
}

pub(super) fn to_figures(env: &mut Env<'_>, number: Value, figures: Value) -> Outcome<Value> {
    match env.integer(figures)? {
        figures @ 1.. => ops::rounded(env, number, Some(figures.try_into().unwrap_or(u32::MAX))),
        figures => {
            invalid(format!("A number needs at least 1 significant figure, not {figures}")).into()
        }
    }
}

pub(super) fn to_vector(env: &mut Env<'_>, items: Value, kind: Value) -> Outcome<Value> {
    match chosen(kind) {
        None => vectors::new(env, items, None),
        Some(Value::Kind(kind)) => vectors::new(env, items, Some(kind)),
        Some(other) => env.expected_kind(Kind::Type, other).into(),
    }
}

pub(super) fn type_of(env: &Env<'_>, value: Value) -> Value {
    match value {
        Value::Instance(instance) => Value::Class(env.heap[instance].class),
        _ => Value::Kind(env.heap.kind(value)),
    }
}

pub(super) fn type_name(env: &mut Env<'_>, kind: Value) -> Outcome<Value> {
    let name = match kind {
        Value::Kind(kind) => env.conventions.type_name(kind),
        Value::Class(class) => &env.image.class(class).name,
        _ => return env.expected_kind(Kind::Type, kind).into(),
    };
    env.heap.add_text(name)
}

pub(super) fn is_callable(env: &Env<'_>, value: Value) -> bool {
    matches!(env.heap.kind(value), Kind::Function | Kind::Type)
        || special::has(env, value, Special::Call)
}

pub(super) fn is_instance(env: &mut Env<'_>, value: Value, mut candidate: Value) -> Outcome<bool> {
    let mut others = Vec::new();
    loop {
        let fits = match (candidate, value) {
            (Value::Kind(Kind::Int), Value::Bool(_)) => env.conventions.booleans_are_numbers,
            (Value::Kind(_), Value::View(..) | Value::Iterator(..)) => false,
            (Value::Kind(kind), _) => env.heap.kind(value) == kind,
            (Value::Class(class), Value::Instance(instance)) => {
                env.image.inherits(env.heap[instance].class, class)
            }
            (Value::Class(_), _) => false,
            (Value::List(tuple), _) if env.heap[tuple].kind == ListKind::Tuple => {
                others.extend(ops::collect(env, candidate)?.into_iter().rev());
                false
            }
            _ => return env.expected_kind(Kind::Type, candidate).into(),
        };
        match others.pop() {
            Some(next) if !fits => candidate = next,
            _ => return Ok(fits),
        }
    }
}
