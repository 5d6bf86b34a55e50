//! The characters of a text: taking some, testing them, changing their case and padding them.

use std::collections::BTreeSet;
use std::iter::repeat_n;

use pseudo_source::Code;
use pseudo_source::wording::count;

use super::binding::{chosen, invalid, present};
use crate::env::Env;
use crate::fault::{Failure, Outcome};
use crate::ops::{self, BYTES_PER_WORK};
use crate::value::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ends {
    Start,
    End,
    Both,
}

/// Where padding goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Padding {
    Before,
    After,
    Around,
    AfterSign,
}

fn how_many(env: &Env<'_>, wanted: Value) -> Outcome<u64> {
    let wanted = env.integer(wanted)?;
    let negative =
        |_| invalid(format!("Cannot take {wanted} characters, for that is fewer than none")).into();
    wanted.try_into().map_err(negative)
}

#[cold]
fn outside(env: &Env<'_>, text: Value, length: usize, request: String) -> Failure {
    let (shown, length) = (env.brief(text), count(length, "character"));
    Failure::new(
        Code::IndexOutOfBounds,
        format!("Cannot take {request} of {shown}, which has {length}"),
    )
}

pub(super) fn part(env: &mut Env<'_>, text: Value, from: usize, length: usize) -> Outcome<Value> {
    env.work(length / BYTES_PER_WORK)?;
    env.heap.text_part(text, from..from + length)
}

pub(super) fn substring(
    env: &mut Env<'_>,
    text: Value,
    start: Value,
    wanted: Value,
) -> Outcome<Value> {
    let (length, start, wanted) =
        (env.characters_in(text)?, env.integer(start)?, how_many(env, wanted)?);
    if start < 1 || start as u64 - 1 + wanted > length as u64 {
        let request = format!("{} from position {start}", count(wanted as usize, "character"));
        let help = match length {
            0 => "Check that it is not empty first.".to_owned(),
            _ => format!("Its positions run from 1 to {length}."),
        };
        return outside(env, text, length, request).help(help).into();
    }
    part(env, text, start as usize - 1, wanted as usize)
}

pub(super) fn end_part(env: &mut Env<'_>, text: Value, wanted: Value, end: Ends) -> Outcome<Value> {
    let (length, wanted) = (env.characters_in(text)?, how_many(env, wanted)?);
    if wanted > length as u64 {
        let which = if end == Ends::Start { "first" } else { "last" };
        let request = format!("the {which} {}", count(wanted as usize, "character"));
        return outside(env, text, length, request).help("Check its length first.").into();
    }
    let wanted = wanted as usize;
    part(env, text, if end == Ends::Start { 0 } else { length - wanted }, wanted)
}

fn one_character(env: &Env<'_>, text: Value, code: Code) -> Outcome<char> {
    if let Value::Char(character) = text {
        return Ok(character);
    }
    let (length, shown) = (env.characters_in(text)?, env.brief(text));
    Failure::new(code, format!("This needs exactly one character, but {shown} has {length}")).into()
}

pub(super) fn with_character(
    env: &mut Env<'_>,
    text: Value,
    index: Value,
    new: Value,
) -> Outcome<Value> {
    let length = env.characters_in(text)?;
    let character = one_character(env, new, Code::InvalidValue)?;
    if env.integer(index)? == length as i64 {
        return ops::binary(env, pseudo_ir::BinaryOp::Join, text, new);
    }
    let position = ops::position_in(env, length as u64, index, "character")? as usize;
    let from = env.heap.text_window(text, 0..position).len();
    let to = from + env.heap.text_window(text, position..position + 1).len();
    env.heap.reserve(env.text(text)?.len())?;
    let whole = env.scan(text)?;
    let changed = [&whole[..from], character.encode_utf8(&mut [0; 4]), &whole[to..]].concat();
    env.heap.add_text(changed)
}

pub(super) fn code_of(env: &Env<'_>, text: Value) -> Outcome<Value> {
    Ok(Value::Int(u32::from(one_character(env, text, Code::InvalidConversion)?).into()))
}

pub(super) fn character_of(env: &Env<'_>, code: Value) -> Outcome<Value> {
    match env.integer(code)?.try_into().ok().and_then(char::from_u32) {
        Some(character) => Ok(Value::Char(character)),
        None => invalid(format!("No character has the code {}", env.brief(code)))
            .help("The letters A to Z are 65 to 90, and a to z are 97 to 122.")
            .into(),
    }
}

pub(super) fn recase(
    env: &mut Env<'_>,
    text: Value,
    change: fn(&str) -> String,
    change_ascii: fn(&char) -> char,
) -> Outcome<Value> {
    if let Value::Char(character @ ..='\x7f') = text {
        return Ok(Value::Char(change_ascii(&character)));
    }
    /// How many times longer a character can be in another case.
    const MOST_GROWTH: usize = 3;
    let bytes = env.text(text)?.len();
    let is_ascii = bytes == env.characters_in(text)?;
    env.heap.reserve(if is_ascii { bytes } else { bytes.saturating_mul(MOST_GROWTH) })?;
    let changed = change(&env.scan(text)?);
    env.heap.add_text(changed)
}

pub(super) fn capitalize(text: &str) -> String {
    let mut changed = String::with_capacity(text.len());
    push_capitalized(&mut changed, text);
    changed
}

pub(super) fn title(text: &str) -> String {
    let is_uncased = |character: char| !character.is_lowercase() && !character.is_uppercase();
    let mut changed = String::with_capacity(text.len());
    text.split_inclusive(is_uncased).for_each(|word| push_capitalized(&mut changed, word));
    changed
}

fn push_capitalized(out: &mut String, word: &str) {
    if word.is_ascii() {
        let (start, second) = (out.len(), out.len() + word.len().min(1));
        out.push_str(word);
        out[start..second].make_ascii_uppercase();
        return out[second..].make_ascii_lowercase();
    }
    let Some(first) = word.chars().next() else { return };
    let mut capital = first.to_uppercase();
    out.extend(capital.next().into_iter().chain(capital.flat_map(char::to_lowercase)));
    // The whole is lowered together, for a final sigma depends on what comes before it.
    let lowered_first: usize = first.to_lowercase().map(char::len_utf8).sum();
    out.push_str(word.to_lowercase().get(lowered_first..).unwrap_or_default());
}

pub(super) fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\x1c'..='\x1f')
}

/// Fractions and Roman numerals are numbers, but not digits.
pub(super) fn is_digit(character: char) -> bool {
    character.is_numeric()
        && !character.is_alphabetic()
        && !matches!(character, '¼'..='¾' | '⅐'..='⅟')
}

/// A digit of some script's ordinary numerals, so neither raised, lowered nor circled.
pub(super) fn is_decimal(character: char) -> bool {
    is_digit(character)
        && !matches!(character, '²' | '³' | '¹' | '\u{2070}'..='\u{33ff}' | '\u{1f100}'..='\u{1f1ff}')
}

/// Chinese numerals are letters that have a value.
pub(super) fn is_numeric(character: char) -> bool {
    character.is_numeric() || "零一二三四五六七八九十百千万萬亿億兆".contains(character)
}

pub(super) fn is_all(env: &mut Env<'_>, text: Value, test: fn(char) -> bool) -> Outcome<Value> {
    let text = env.scan(text)?;
    Ok(Value::Bool(!text.is_empty() && text.chars().all(test)))
}

pub(super) fn is_in_case(
    env: &mut Env<'_>,
    text: Value,
    is_this: fn(char) -> bool,
    is_other: fn(char) -> bool,
) -> Outcome<Value> {
    let text = env.scan(text)?;
    Ok(Value::Bool(text.contains(is_this) && !text.contains(is_other)))
}

pub(super) fn strip(env: &mut Env<'_>, text: Value, unwanted: Value, ends: Ends) -> Outcome<Value> {
    let unwanted: Option<BTreeSet<char>> = match chosen(unwanted) {
        Some(unwanted) => {
            Some(env.scan(unwanted)?.chars().fold(BTreeSet::new(), |mut set, character| {
                set.insert(character);
                set
            }))
        }
        None => None,
    };
    let is_unwanted =
        |c: &char| unwanted.as_ref().map_or(is_space(*c), |unwanted| unwanted.contains(c));
    let length = env.characters_in(text)?;
    let whole = env.scan(text)?;
    let before = if ends == Ends::End { 0 } else { whole.chars().take_while(is_unwanted).count() };
    let after =
        if ends == Ends::Start { 0 } else { whole.chars().rev().take_while(is_unwanted).count() };
    if before + after == 0 {
        Ok(text)
    } else {
        part(env, text, before, length.saturating_sub(before + after))
    }
}

pub(super) fn pad(
    env: &mut Env<'_>,
    text: Value,
    width: Value,
    fill: Value,
    padding: Padding,
) -> Outcome<Value> {
    let (length, width) = (env.characters_in(text)?, env.integer(width)?);
    let fill =
        present(fill).map_or(Ok(' '), |fill| one_character(env, fill, Code::InvalidValue))?;
    let width = usize::try_from(width.max(0)).unwrap_or(usize::MAX);
    let extra = width.saturating_sub(length);
    let bytes = extra.saturating_mul(fill.len_utf8()).saturating_add(env.text(text)?.len());
    env.heap.reserve_text(bytes)?;
    env.work(bytes / BYTES_PER_WORK)?;
    let before = match padding {
        Padding::Before | Padding::AfterSign => extra,
        Padding::After => 0,
        Padding::Around => extra / 2 + (extra & width & 1),
    };
    let text = env.text(text)?;
    let has_sign = padding == Padding::AfterSign && text.starts_with(['+', '-']);
    let (sign, body) = text.split_at(has_sign.into());
    let mut padded = String::with_capacity(bytes);
    padded.push_str(sign);
    padded.extend(repeat_n(fill, before));
    padded.push_str(body);
    padded.extend(repeat_n(fill, extra - before));
    env.heap.add_text(padded)
}
