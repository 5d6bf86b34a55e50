//! A record as bytes: each part in order, led by its type.

use pseudo_ir::Date;
use pseudo_source::Code;

use super::is_same_name;
use crate::env::Env;
use crate::fault::{Failure, Outcome};
use crate::heap::Heap;
use crate::ops::{self, BYTES_PER_WORK};
use crate::value::Value;

const NULL: u8 = 0;
const BOOL: u8 = 1;
const INT: u8 = 2;
const REAL: u8 = 3;
const TEXT: u8 = 4;
const DATE: u8 = 5;
const ENUM: u8 = 6;
const ARRAY: u8 = 7;
const RECORD: u8 = 8;

/// Goes through a value and the parts of its arrays and records, each before its own parts.
struct Parts {
    /// Each array or record that has been begun, and how many of its parts have.
    open: Vec<(Value, usize)>,
}

impl Parts {
    /// The part after this one.
    fn after(&mut self, heap: &Heap, part: Value) -> Option<Value> {
        if matches!(part, Value::Array(_) | Value::Instance(_)) {
            self.open.push((part, 0));
        }
        loop {
            let (whole, begun) = self.open.last_mut()?;
            let next = match *whole {
                Value::Array(array) => heap[array].elements.get(*begun),
                Value::Instance(record) => heap.fields(record).get(*begun).copied(),
                _ => None,
            };
            *begun += 1;
            if next.is_some() {
                return next;
            }
            self.open.pop();
        }
    }
}

fn write_count(out: &mut Vec<u8>, count: usize) {
    out.extend((count as u32).to_le_bytes());
}

fn write_text(out: &mut Vec<u8>, text: &str) {
    write_count(out, text.len());
    out.extend_from_slice(text.as_bytes());
}

pub(super) fn encode(env: &mut Env<'_>, record: Value) -> Outcome<Vec<u8>> {
    let (mut out, mut parts, mut next) = (Vec::new(), Parts { open: Vec::new() }, Some(record));
    while let Some(part) = next {
        let bytes = env.heap.text(part).map_or(0, |text| text.len());
        env.heap.reserve_text(out.len() + bytes + size_of_val(&parts.open[..]))?;
        env.work(1 + bytes / BYTES_PER_WORK)?;
        write_part(env, &mut out, part)?;
        next = parts.after(env.heap, part);
    }
    Ok(out)
}

fn write_part(env: &Env<'_>, out: &mut Vec<u8>, part: Value) -> Outcome<()> {
    match part {
        Value::Null => out.push(NULL),
        Value::Bool(truth) => out.extend([BOOL, truth.into()]),
        Value::Int(number) => out.extend([INT].into_iter().chain(number.to_le_bytes())),
        Value::Real(number) => out.extend([REAL].into_iter().chain(number.to_le_bytes())),
        Value::Char(_) | Value::Text(_) => {
            out.push(TEXT);
            write_text(out, &env.text(part)?);
        }
        Value::Date(date) => {
            out.extend([DATE, date.day() as u8, date.month() as u8]);
            out.extend((date.year() as u16).to_le_bytes());
        }
        Value::Enum(enumeration, member) => {
            let enumeration = env.image.enumeration(enumeration);
            out.push(ENUM);
            write_text(out, &enumeration.name);
            write_text(out, &enumeration.members[member as usize]);
        }
        Value::Array(array) => {
            out.push(ARRAY);
            write_count(out, env.heap[array].bounds().len());
            env.heap[array]
                .bounds()
                .iter()
                .for_each(|bounds| write_count(out, bounds.length() as usize));
        }
        Value::Instance(record) if env.image.class(env.heap[record].class).is_record => {
            let class = env.image.class(env.heap[record].class);
            out.push(RECORD);
            write_text(out, &class.name);
            write_count(out, class.fields.len());
            class.fields.iter().for_each(|&field| write_text(out, env.image.name(field)));
        }
        _ => {
            return Failure::new(
                Code::TypeMismatch,
                format!("Cannot store {} in a file", env.describe(part)),
            )
            .help("A file can hold single values, and arrays and records of them.")
            .into();
        }
    }
    Ok(())
}

/// The bytes that have yet to be read. Each method gives `None` if they are not as it expects.
#[derive(Clone, Copy)]
struct Stored<'a>(&'a [u8]);

impl<'a> Stored<'a> {
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.0.split_off(..N)?.try_into().ok()
    }

    fn count(&mut self) -> Option<usize> {
        self.take().map(|bytes| u32::from_le_bytes(bytes) as usize)
    }

    fn text(&mut self) -> Option<&'a str> {
        let length = self.count()?;
        str::from_utf8(self.0.split_off(..length)?).ok()
    }

    fn expect_count(&mut self, count: usize) -> Option<()> {
        (self.count()? == count).then_some(())
    }

    fn expect_name(&mut self, name: &str) -> Option<()> {
        is_same_name(self.text()?, name).then_some(())
    }

    /// Reads a part of the same type as `model`. An array or a record gives the model itself.
    fn part_like(&mut self, env: &mut Env<'_>, model: Value) -> Option<Outcome<Value>> {
        let [tag] = self.take()?;
        Some(Ok(match (tag, model) {
            (NULL, Value::Null) => Value::Null,
            (BOOL, Value::Bool(_)) => Value::Bool(self.take()? != [0]),
            (INT, Value::Int(_)) => Value::Int(i64::from_le_bytes(self.take()?)),
            (REAL, Value::Real(_)) => {
                return Some(env.real_result(f64::from_le_bytes(self.take()?)));
            }
            (TEXT, Value::Text(_)) => return Some(env.heap.add_text(self.text()?)),
            (TEXT, Value::Char(_)) => Value::Char(self.text()?.parse().ok()?),
            (DATE, Value::Date(_)) => {
                let ([day, month], year) = (self.take()?, u16::from_le_bytes(self.take()?));
                Value::Date(Date::new(day.into(), month.into(), year.into())?)
            }
            (ENUM, Value::Enum(id, _)) => {
                let enumeration = env.image.enumeration(id);
                self.expect_name(&enumeration.name)?;
                let name = self.text()?;
                Value::Enum(
                    id,
                    enumeration.members.iter().position(|member| is_same_name(member, name))?
                        as u32,
                )
            }
            (ARRAY, Value::Array(array)) => {
                let bounds = env.heap[array].bounds();
                self.expect_count(bounds.len())?;
                bounds.iter().try_for_each(|bounds| self.expect_count(bounds.length() as usize))?;
                model
            }
            (RECORD, Value::Instance(record)) => {
                let class = Some(env.image.class(env.heap[record].class))
                    .filter(|class| class.is_record)?;
                self.expect_name(&class.name)?;
                self.expect_count(class.fields.len())?;
                class
                    .fields
                    .iter()
                    .try_for_each(|&field| self.expect_name(env.image.name(field)))?;
                model
            }
            _ => return None,
        }))
    }

    /// The name of the next part's type.
    fn type_name(mut self, env: &Env<'_>) -> Option<&'a str> {
        use pseudo_ir::Kind;
        Some((env.conventions.words.kind)(match self.take()? {
            [ENUM | RECORD] => return self.text(),
            [BOOL] => Kind::Bool,
            [INT] => Kind::Int,
            [REAL] => Kind::Real,
            [TEXT] => Kind::Text,
            [DATE] => Kind::Date,
            [ARRAY] => Kind::Array,
            _ => return None,
        }))
    }
}

/// Reads a record, which must have the type of `blank`.
pub(super) fn decode(
    env: &mut Env<'_>,
    bytes: &[u8],
    blank: Value,
    address: u64,
) -> Outcome<Value> {
    env.work(bytes.len() / BYTES_PER_WORK)?;
    let mut record = ops::copy_value(env, blank)?;
    let (mut stored, mut parts, mut next) =
        (Stored(bytes), Parts { open: Vec::new() }, Some(record));
    while let Some(model) = next {
        let part = stored
            .part_like(env, model)
            .ok_or_else(|| other_type(env, bytes, blank, address))??;
        match parts.open.last() {
            Some(&(Value::Array(array), begun)) => ops::set_element(env, array, begun - 1, part)?,
            Some(&(Value::Instance(whole), begun)) => env.heap.fields_mut(whole)[begun - 1] = part,
            _ => record = part,
        }
        next = parts.after(env.heap, part);
    }
    if stored.0.is_empty() { Ok(record) } else { other_type(env, bytes, blank, address).into() }
}

#[cold]
fn other_type(env: &Env<'_>, bytes: &[u8], blank: Value, address: u64) -> Failure {
    use pseudo_source::wording::{brief, with_article};
    let wanted = match blank {
        Value::Char(_) => env.conventions.words.character.to_owned(),
        _ => env.kind_name(blank),
    };
    let found = Stored(bytes).type_name(env).unwrap_or("value of another type");
    let difference = if is_same_name(found, &wanted) {
        "that was declared differently".to_owned()
    } else {
        format!("and not {}", with_article(&wanted))
    };
    let message =
        format!("The record at address {address} is {} {difference}", with_article(&brief(found)));
    Failure::new(Code::WrongRecordType, message)
        .help("Read it into a variable of the type that wrote it.")
}
