//! Reading, writing and referring to the elements of containers.

use pseudo_ir::{Bounds, Indexes, Kind, Special};
use pseudo_source::Code;
use pseudo_source::wording::count;

use super::cast::fit_part;
use super::walk::{range_item, range_length};
use super::{Number, special, tables, vectors};
use crate::env::Env;
use crate::fault::{Failure, Outcome};
use crate::heap::{Array, Handle, Heap, List, ListKind};
use crate::value::Value;

pub(crate) fn get_index(env: &mut Env<'_>, target: Value, indexes: &[Value]) -> Outcome<Value> {
    let element = match (target, indexes) {
        (Value::Map(map), &[key]) => {
            let value = tables::look_up(env, map, key)?;
            return value.ok_or_else(|| tables::missing_key(env, map, key).into());
        }
        (Value::Array(array), _) => env.heap[array].elements.get(offset_in(env, array, indexes)?),
        (Value::List(list), &[index]) => {
            env.heap[list].items.get(position_in_list(env, list, index)?).copied()
        }
        (Value::Range(range), &[index]) => {
            let range = env.heap[range];
            Some(range_item(
                range,
                position_in(env, range_length(range), index, env.conventions.words.item)?,
            ))
        }
        (Value::Instance(_), &[index]) => special::call(env, Special::GetItem, &[target, index])?,
        (_, &[index]) if let Some(length) = env.heap.text_length(target) => {
            let position = position_in(env, length as u64, index, "character")?;
            env.heap.character_at(target, position as usize).map(Value::Char)
        }
        _ => None,
    };
    element.ok_or_else(|| not_indexed(env, target, indexes).into())
}

pub(crate) fn set_index(
    env: &mut Env<'_>,
    target: Value,
    indexes: &[Value],
    value: Value,
) -> Outcome<()> {
    refuse_constant(env, target)?;
    match (target, indexes) {
        (Value::Map(map), &[key]) => tables::insert(env, map, key, value),
        (_, &[index]) if special::has(env, target, Special::SetItem) => {
            special::call(env, Special::SetItem, &[target, index, value]).map(drop)
        }
        (Value::Array(array), _) => set_element(env, array, offset_in(env, array, indexes)?, value),
        (Value::List(list), &[index]) if can_change(env.heap, list) => {
            let position = position_in_list(env, list, index)?;
            env.heap[list].items[position] = vectors::admit(env, list, value)?;
            Ok(())
        }
        _ => not_changeable(env, target, indexes).into(),
    }
}

/// Stores at an offset that is in range, if the element type takes the value.
pub(crate) fn set_element(
    env: &mut Env<'_>,
    array: Handle<Array>,
    offset: usize,
    value: Value,
) -> Outcome<()> {
    let value = fit_part(env, env.heap[array].element_type(), value)?;
    env.heap.set_element(array, offset, value)
}

pub(crate) fn index_reference(
    env: &mut Env<'_>,
    target: Value,
    indexes: &[Value],
) -> Outcome<Value> {
    refuse_constant(env, target)?;
    match (target, indexes) {
        (Value::Map(map), &[key]) => match tables::find(env, map, key)? {
            Some(position) => Ok(Value::Entry(map, position as u32)),
            None => tables::missing_key(env, map, key).into(),
        },
        (Value::Array(array), _) => {
            Ok(Value::Element(array, offset_in(env, array, indexes)? as u32))
        }
        (Value::List(list), &[index]) if can_change(env.heap, list) => {
            Ok(Value::Item(list, position_in_list(env, list, index)? as u32))
        }
        _ => not_changeable(env, target, indexes).into(),
    }
}

/// Fails if the first operand, which is about to be changed, belongs to a constant.
#[inline]
pub(crate) fn refuse_constant(env: &Env<'_>, container: Value) -> Outcome<()> {
    match container {
        Value::Array(array) if env.heap[array].is_constant() => {}
        Value::Map(map) if env.heap[map].is_constant => {}
        _ => return Ok(()),
    }
    let predicate =
        format!("is a constant's {}, so it cannot be changed", env.kind_name(container));
    Failure::about(Code::AssignToConstant, 0, predicate)
        .help("Assigning or passing it does not copy it. Make a copy, and change that.")
        .into()
}

fn can_change(heap: &Heap, list: Handle<List>) -> bool {
    heap[list].kind != ListKind::Tuple
}

#[inline]
fn as_index(env: &Env<'_>, index: Value, operand: usize) -> Outcome<i64> {
    let floors = env.conventions.indexes == Indexes::Floored;
    match env.as_number(index) {
        Some(Number::Real(real)) if floors && !real.is_nan() => Ok(real.floor() as i64),
        Some(number) if !number.is_real() => Ok(number.clamped(env.heap)),
        _ => {
            let wanted = if floors { env.a_number() } else { env.a(Kind::Int) };
            let message = format!("An index must be {wanted}, not {}", env.describe(index));
            env.mismatch(&[index], message).value(operand, env.brief(index)).into()
        }
    }
}

fn position_in_list(env: &Env<'_>, list: Handle<List>, index: Value) -> Outcome<usize> {
    Ok(position_in(env, env.heap[list].items.len() as u64, index, env.conventions.words.item)?
        as usize)
}

/// The position that an index (operand 1) selects in a sequence (operand 0) of `noun`s.
#[inline]
pub(crate) fn position_in(env: &Env<'_>, length: u64, index: Value, noun: &str) -> Outcome<u64> {
    let number = as_index(env, index, 1)?;
    let position = match env.conventions.indexes {
        Indexes::FromEitherEnd if number < 0 => length.checked_add_signed(number),
        _ => number.try_into().ok(),
    };
    position.filter(|&position| position < length).ok_or_else(|| {
        let shown = env.brief(index);
        let help = match length {
            0 => "It is empty.".to_owned(),
            1 => format!("It has 1 {noun}, at index 0."),
            _ => format!("It has {length} {noun}s, so its indexes run from 0 to {}.", length - 1),
        };
        let predicate = format!("has no {noun} at index {shown}");
        Failure::about(Code::IndexOutOfBounds, 0, predicate).value(1, shown).help(help).into()
    })
}

fn offset_in(env: &Env<'_>, array: Handle<Array>, indexes: &[Value]) -> Outcome<usize> {
    let dimensions = env.heap[array].bounds();
    if dimensions.len() != indexes.len() {
        let (rank, given) = (count(dimensions.len(), "dimension"), indexes.len());
        let predicate = format!("has {rank}, but is indexed here as if it had {given}");
        return Failure::about(Code::TypeMismatch, 0, predicate).into();
    }
    let mut offset = 0u64;
    for (dimension, (&bounds, &index)) in dimensions.iter().zip(indexes).enumerate() {
        let number = as_index(env, index, dimension + 1)?;
        if !bounds.contains(number) {
            return outside(env, indexes, dimension, bounds).into();
        }
        // Only an array with no elements can wrap, and a later index is then outside it.
        offset = offset.wrapping_mul(bounds.length()).wrapping_add(number.abs_diff(bounds.low));
    }
    Ok(offset as usize)
}

#[cold]
fn outside(env: &Env<'_>, indexes: &[Value], dimension: usize, bounds: Bounds) -> Failure {
    let shown: Vec<String> = indexes.iter().map(|&index| env.brief(index)).collect();
    let element = if shown.len() == 1 { shown.concat() } else { format!("[{}]", shown.join(", ")) };
    let which = match (shown.len(), dimension) {
        (1, _) => "indexes run".to_owned(),
        (_, 0) => "first index runs".to_owned(),
        (_, 1) => "second index runs".to_owned(),
        _ => format!("index number {} runs", dimension + 1),
    };
    let failure = Failure::about(Code::IndexOutOfBounds, 0, format!("has no element {element}"))
        .value(dimension + 1, &shown[dimension]);
    if bounds.length() == 0 {
        return failure.help("It is empty.");
    }
    let (low, high) = (bounds.low, bounds.high);
    failure
        .at_declaration(format!("its {which} from {low} to {high}"))
        .help(format!("Keep the index between {low} and {high}."))
}

#[cold]
fn not_indexed(env: &Env<'_>, target: Value, indexes: &[Value]) -> Failure {
    let how = if indexes.len() > 1 { " in more than one dimension" } else { "" };
    let predicate = format!("is {}, which cannot be indexed{how}", env.describe(target));
    Failure { subject: Some(0), ..env.mismatch(&[target], predicate) }
}

#[cold]
fn not_changeable(env: &Env<'_>, target: Value, indexes: &[Value]) -> Failure {
    if !matches!(env.heap.kind(target), Kind::Text | Kind::Tuple | Kind::Range) {
        return not_indexed(env, target, indexes);
    }
    let predicate = format!("is {}, whose parts cannot be changed", env.a(env.heap.kind(target)));
    Failure::about(Code::TypeMismatch, 0, predicate).help("Build a new one, and assign that.")
}
