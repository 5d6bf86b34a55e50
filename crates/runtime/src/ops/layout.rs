//! The printed form of a value, a step at a time, so that whoever asks for it can stop.

use std::fmt::Write;
use std::iter::repeat_n;

use pseudo_ir::{Kind, Quoting, RealStyle};

use super::compare::{Identities, Identity};
use super::{length_of, write_real};
use crate::heap::{Array, Heap, ListKind, Range};
use crate::image::Image;
use crate::value::{Value, View};

/// Writes the brackets and commas of a value, and hands back the leaves between them.
pub(super) struct Layout {
    next: Option<Value>,
    open: Vec<Open>,
    /// The identities of those in `open`, apart from the outermost.
    inside: Identities<Identity>,
}

/// A container that has been begun.
struct Open {
    container: Value,
    position: usize,
    /// How many of its parts have been begun. A key and its value are two.
    parts: usize,
}

pub(super) enum Step {
    /// The caller writes this.
    Leaf(Value),
    Punctuation,
    Done,
}

/// What opens a container, and what closes it. A record's name goes first.
pub(super) fn brackets(heap: &Heap, image: &Image, value: Value) -> Option<[&'static str; 2]> {
    let [open_map, close_map, _] = image.conventions.style.map;
    Some(match value {
        Value::List(list) if heap[list].kind == ListKind::Tuple => ["(", ")"],
        Value::List(_) | Value::Array(_) => ["[", "]"],
        Value::Map(_) => [open_map, close_map],
        Value::Set(_) => ["{", "}"],
        Value::View(_, View::Keys) => ["dict_keys([", "])"],
        Value::View(_, View::Values) => ["dict_values([", "])"],
        Value::View(_, View::Items) => ["dict_items([", "])"],
        Value::Instance(record) if image.class(heap[record].class).is_record => ["(", ")"],
        _ => return None,
    })
}

impl Layout {
    pub(super) fn of(value: Value) -> Layout {
        Layout { next: Some(value), open: Vec::new(), inside: Identities::default() }
    }

    /// The memory that it holds.
    pub(super) fn bytes(&self) -> usize {
        self.open.len() * 2 * (size_of::<Open>() + size_of::<Identity>())
    }

    pub(super) fn step(&mut self, heap: &Heap, image: &Image, out: &mut String) -> Step {
        if let Some(value) = self.next.take() {
            return self.begin(heap, image, value, out);
        }
        let Some(open) = self.open.last_mut() else { return Step::Done };
        self.next = open.next_part(heap, image, out);
        if self.next.is_none() {
            open.close(heap, image, out);
            self.inside.remove(&Identity::of(open.container));
            self.open.pop();
        }
        Step::Punctuation
    }

    fn begin(&mut self, heap: &Heap, image: &Image, value: Value, out: &mut String) -> Step {
        let Some([opener, closer]) = brackets(heap, image, value) else { return Step::Leaf(value) };
        if let Value::Instance(record) = value {
            out.push_str(&image.class(heap[record].class).name);
        }
        let identity = Identity::of(value);
        let is_inside_itself = |outermost: &Open| {
            Identity::of(outermost.container) == identity || !self.inside.insert(identity)
        };
        match (value, length_of(heap, value)) {
            (Value::Map(_), Some(0)) => out.push_str(image.conventions.style.map[2]),
            (Value::Set(_), Some(0)) => out.push_str("set()"),
            (_, Some(0)) => out.extend([opener, closer]),
            _ if self.open.first().is_some_and(is_inside_itself) => {
                out.extend([opener, "...", closer])
            }
            _ => {
                out.push_str(opener);
                self.open.push(Open { container: value, position: 0, parts: 0 });
            }
        }
        Step::Punctuation
    }
}

impl Open {
    /// Writes what goes before the next part, and gives that part.
    fn next_part(&mut self, heap: &Heap, image: &Image, out: &mut String) -> Option<Value> {
        let comma = if self.parts == 0 { "" } else { ", " };
        let part = match self.container {
            Value::List(list) => {
                heap[list].items.get(self.parts).copied().inspect(|_| out.push_str(comma))?
            }
            Value::Array(array) => {
                let element = heap[array].elements.get(self.parts)?;
                let rows = rows_starting_at(&heap[array], self.parts);
                out.extend(repeat_n(']', if self.parts == 0 { 0 } else { rows }));
                out.push_str(comma);
                out.extend(repeat_n('[', rows));
                element
            }
            Value::Instance(record) => {
                let &field = heap.fields(record).get(self.parts)?;
                let &name = image.class(heap[record].class).fields.get_index(self.parts)?;
                out.extend([comma, image.name(name), ": "]);
                field
            }
            Value::Map(table) | Value::Set(table) | Value::View(table, _) => {
                let (found, entry) = heap[table].next_from(self.position)?;
                let is_key = self.parts.is_multiple_of(2);
                let (before, part, ends_entry) = match self.container {
                    Value::Map(_) if is_key => (comma, entry.key, false),
                    Value::Map(_) => (": ", entry.value, true),
                    Value::View(_, View::Items) if self.parts == 0 => ("(", entry.key, false),
                    Value::View(_, View::Items) if is_key => ("), (", entry.key, false),
                    Value::View(_, View::Items | View::Values) => (comma, entry.value, true),
                    _ => (comma, entry.key, true),
                };
                out.push_str(before);
                self.position = found + usize::from(ends_entry);
                part
            }
            _ => return None,
        };
        self.parts += 1;
        Some(part)
    }

    fn close(&self, heap: &Heap, image: &Image, out: &mut String) {
        match self.container {
            Value::List(list) if heap[list].kind == ListKind::Tuple && self.parts == 1 => {
                out.push(',')
            }
            Value::Array(array) => out.extend(repeat_n(']', rows_starting_at(&heap[array], 0))),
            Value::View(_, View::Items) => out.push(')'),
            _ => {}
        }
        out.extend(brackets(heap, image, self.container).map(|[_, closer]| closer));
    }
}

/// How many of the inner dimensions of an array that has elements restart at an offset.
fn rows_starting_at(array: &Array, offset: usize) -> usize {
    let row_sizes = array.bounds().iter().skip(1).rev().scan(1, |size, bounds| {
        *size *= bounds.length();
        Some(*size)
    });
    row_sizes.take_while(|&size| (offset as u64).is_multiple_of(size)).count()
}

/// Writes a leaf that is not a text or a big integer, without calling any text method.
pub(super) fn write_small(heap: &Heap, image: &Image, value: Value, out: &mut String) {
    let (style, word) = (&image.conventions.style, image.conventions.words.kind);
    match value {
        Value::Unset | Value::Null => out.push_str(style.null_word),
        Value::Bool(truth) => out.push_str(if truth { style.true_word } else { style.false_word }),
        Value::Int(number) => out.push_str(itoa::Buffer::new().format(number)),
        Value::Real(real) => write_real(out, real, style.reals),
        Value::Rounded(rounded) => {
            let exponent = !matches!(style.reals, RealStyle::Fifteen { exponent: false, .. });
            let digits = heap[rounded].digits;
            digits.write(out, exponent && !(-5..15).contains(&digits.exponent()), false);
        }
        Value::Date(date) => out.push_str(&date.to_string()),
        Value::Enum(enumeration, member) => {
            out.extend(
                image.enumeration(enumeration).members.get(member as usize).map(|name| &**name),
            );
        }
        Value::Range(range) => out.push_str(&match heap[range] {
            Range { start, stop, step: 1 } => format!("range({start}, {stop})"),
            Range { start, stop, step } => format!("range({start}, {stop}, {step})"),
        }),
        Value::Iterator(_, maker) => out.extend(["<", maker.name(), " object>"]),
        Value::Instance(object) => {
            let numbered = style.object.replace("{id}", &(object.index() + 1).to_string());
            out.push_str(&numbered.replace("{class}", &image.class(heap[object].class).name));
        }
        Value::Kind(kind) => {
            out.push_str(&style.type_value.replace("{name}", image.conventions.type_name(kind)));
        }
        Value::Class(class) => {
            out.push_str(&style.type_value.replace("{name}", &image.class(class).name))
        }
        Value::Closure(closure) => write_function(image, heap[closure].callee, out),
        Value::Routine(_) | Value::Intrinsic(_) => write_function(image, value, out),
        _ => out.extend(["<", word(heap.kind(value)), ">"]),
    }
}

fn write_function(image: &Image, callee: Value, out: &mut String) {
    match callee {
        Value::Routine(routine) => out.extend(["<function ", &image.routines[routine].name, ">"]),
        Value::Intrinsic(intrinsic) => out.extend(["<built-in function ", intrinsic.name(), ">"]),
        _ => out.extend(["<", (image.conventions.words.kind)(Kind::Function), ">"]),
    }
}

pub(super) fn write_quoted(out: &mut String, text: &str, quoting: Quoting) {
    match quoting {
        Quoting::Bare => out.push_str(text),
        Quoting::Double => out.extend(["\"", text, "\""]),
        Quoting::Escaped => {
            let quote = if text.contains('\'') && !text.contains('"') { '"' } else { '\'' };
            out.push(quote);
            for character in text.chars() {
                out.extend((character == quote || character == '\\').then_some('\\'));
                write_visibly(out, character);
            }
            out.push(quote);
        }
    }
}

/// Writes a character, or an escape for it if it cannot be seen.
pub(super) fn write_visibly(out: &mut String, character: char) {
    let is_invisible = character.is_control()
        || (character.is_whitespace() && character != ' ')
        || matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        || matches!(character, '\u{2060}'..='\u{206f}' | '\u{e000}'..='\u{f8ff}' | '\u{feff}')
        || matches!(character, '\u{fffe}' | '\u{ffff}' | '\u{f0000}'..);
    let _ = match (character, u32::from(character)) {
        _ if !is_invisible => out.write_char(character),
        ('\n', _) => out.write_str("\\n"),
        ('\r', _) => out.write_str("\\r"),
        ('\t', _) => out.write_str("\\t"),
        (_, code @ ..0x100) => write!(out, "\\x{code:02x}"),
        (_, code @ ..0x1_0000) => write!(out, "\\u{code:04x}"),
        (_, code) => write!(out, "\\U{code:08x}"),
    };
}
