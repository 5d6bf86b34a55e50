//! Finding parts of a text, and splitting, joining and replacing at them.

use pseudo_ir::Kind;

use super::binding::{chosen, invalid, present};
use super::slices::window;
use super::text::is_space;
use crate::env::Env;
use crate::fault::Outcome;
use crate::heap::ListKind;
use crate::ops::{self, BYTES_PER_WORK, Form, Printer, Walk};
use crate::value::Value;

#[derive(Clone, Copy)]
pub(super) enum Occurrence {
    First,
    Last,
}

/// The position of a part between two limits, or -1.
pub(super) fn find(
    env: &mut Env<'_>,
    text: Value,
    part: Value,
    limits: [Value; 2],
    wanted: Occurrence,
) -> Outcome<i64> {
    let (length, part) = (env.characters_in(text)?, env.text(part)?);
    let Some(positions) = window(env, length, limits)? else { return Ok(-1) };
    let searched = env.heap.text_window(text, positions.clone());
    let (offset, bytes_passed) = match wanted {
        Occurrence::First => {
            let offset = searched.find(&*part);
            (offset, offset.unwrap_or(searched.len()))
        }
        // What the search does not pass from the end is counted from the start.
        Occurrence::Last => (searched.rfind(&*part), searched.len()),
    };
    let found = offset.map(|at| positions.start + searched[..at].chars().count());
    env.work((bytes_passed + part.len()) / BYTES_PER_WORK)?;
    Ok(found.map_or(-1, |position| position as i64))
}

pub(super) fn count(
    env: &mut Env<'_>,
    text: Value,
    part: Value,
    limits: [Value; 2],
) -> Outcome<usize> {
    env.scan(text)?;
    env.scan(part)?;
    let Some(positions) = window(env, env.characters_in(text)?, limits)? else { return Ok(0) };
    let (searched, part) =
        (env.heap.text_window(text, positions), env.heap.text(part).unwrap_or_default());
    let mut count = 0;
    for _ in searched.match_indices(&*part) {
        env.meter.work(1, env.host)?;
        count += 1;
    }
    Ok(count)
}

/// `parts` is a text, or a tuple of texts of which any will do.
pub(super) fn has_end(
    env: &mut Env<'_>,
    text: Value,
    parts: Value,
    limits: [Value; 2],
    test: fn(&str, &str) -> bool,
) -> Outcome<Value> {
    let positions = window(env, env.characters_in(text)?, limits)?;
    let parts = match env.heap.kind(parts) {
        Kind::Tuple => &ops::collect(env, parts)?,
        _ => std::slice::from_ref(&parts),
    };
    for &part in parts {
        env.scan(part)?;
        let (searched, part) =
            (positions.clone().map(|at| env.heap.text_window(text, at)), env.text(part)?);
        if searched.is_some_and(|searched| test(&searched, &part)) {
            return Ok(Value::Bool(true));
        }
    }
    Ok(Value::Bool(false))
}

fn list_of<'a>(env: &mut Env<'_>, pieces: impl Iterator<Item = &'a str>) -> Outcome<Value> {
    let mut items = Vec::new();
    for piece in pieces {
        env.heap.reserve_each::<Value>(items.len() + 1)?;
        env.work(1)?;
        items.push(env.heap.add_text(piece)?);
    }
    Ok(env.heap.add_list(ListKind::Plain, items))
}

/// A count of which any negative one means no limit.
fn most(env: &Env<'_>, count: Value) -> Outcome<usize> {
    Ok(env.integer_or(count, -1)?.try_into().unwrap_or(usize::MAX))
}

pub(super) fn split(
    env: &mut Env<'_>,
    text: Value,
    separator: Value,
    splits: Value,
) -> Outcome<Value> {
    let (text, mut splits) = (env.owned_text(text)?, most(env, splits)?);
    if let Some(separator) = chosen(separator) {
        let separator = env.owned_text(separator)?;
        if separator.is_empty() {
            let help = format!("To get the characters, turn it into {}.", env.a(Kind::List));
            return invalid("Cannot split at an empty separator").help(help).into();
        }
        return list_of(env, text.splitn(splits.saturating_add(1), &separator));
    }
    let mut rest = text.as_str();
    let next_word = || {
        let trimmed = rest.trim_start_matches(is_space);
        let end = trimmed.find(is_space).filter(|_| splits > 0).unwrap_or(trimmed.len());
        (rest, splits) = (&trimmed[end..], splits.saturating_sub(1));
        Some(&trimmed[..end]).filter(|word| !word.is_empty())
    };
    list_of(env, std::iter::from_fn(next_word))
}

pub(super) fn split_lines(env: &mut Env<'_>, text: Value, keeps_ends: Value) -> Outcome<Value> {
    let is_break =
        |c| matches!(c, '\n'..='\r' | '\x1c'..='\x1e' | '\u{85}' | '\u{2028}' | '\u{2029}');
    let keeps_ends = present(keeps_ends).map_or(Ok(false), |flag| ops::truth(env, flag))?;
    let text = env.owned_text(text)?;
    let mut rest = text.as_str();
    let next_line = || {
        let (at, mark) = rest.match_indices(is_break).next().unwrap_or((rest.len(), ""));
        let end = at + if rest[at..].starts_with("\r\n") { 2 } else { mark.len() };
        let line = &rest[..if keeps_ends { end } else { at }];
        rest = &rest[end..];
        (end > 0).then_some(line)
    };
    list_of(env, std::iter::from_fn(next_line))
}

pub(super) fn join(env: &mut Env<'_>, separator: Value, items: Value) -> Outcome<Value> {
    env.text(separator)?;
    let (mut walk, mut printer, mut is_first) = (Walk::over(env, items)?, Printer::new(env), true);
    while let Some(item) = walk.next(env)? {
        if env.heap.text(item).is_none() {
            let (text, found) = (env.a(Kind::Text), env.describe(item));
            let failure = env
                .mismatch(&[item], format!("Each item to join must be {text}, but one is {found}"));
            return failure.help(format!("Turn each item into {text} first.")).into();
        }
        if !std::mem::take(&mut is_first) {
            printer.value(env, separator, Form::Plain)?;
        }
        printer.value(env, item, Form::Plain)?;
    }
    printer.into_value(env)
}

pub(super) fn replace(
    env: &mut Env<'_>,
    text: Value,
    old: Value,
    new: Value,
    times: Value,
) -> Outcome<Value> {
    env.scan(text)?;
    env.scan(old)?;
    env.text(new)?;
    let times = most(env, times)?;
    let [text, old, new] = [text, old, new].map(|value| env.heap.text(value).unwrap_or_default());
    let (mut replaced, mut from) = (String::new(), 0);
    for (at, _) in text.match_indices(&*old).take(times) {
        env.heap
            .reserve_text(replaced.len().saturating_add(at - from).saturating_add(new.len()))?;
        env.meter.work(1 + new.len() / BYTES_PER_WORK, env.host)?;
        replaced.extend([&text[from..at], &new]);
        from = at + old.len();
    }
    env.heap.reserve_text(replaced.len().saturating_add(text.len() - from))?;
    replaced.push_str(&text[from..]);
    env.heap.add_text(replaced)
}
