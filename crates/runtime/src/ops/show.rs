//! Values cut down for people to look at: in messages, traces and the debugger.

use pseudo_ir::Quoting;

use super::layout::{Layout, Step, write_quoted, write_small, write_visibly};
use crate::Shown;
use crate::heap::{Array, Heap};
use crate::image::Image;
use crate::value::Value;

const MOST_PARTS: usize = 200;
const MOST_DEPTH: usize = 5;

/// The most characters of a value in a message, of a value that is shown, and of each of its parts.
const BRIEF_LENGTH: usize = 48;
const WHOLE_LENGTH: usize = 1000;
const PART_LENGTH: usize = 200;

/// An integer beyond this would be slow to spell out.
const MOST_BITS: u64 = 1 << 14;

/// A short form on one line, with texts in quotes.
pub(crate) fn brief(heap: &Heap, image: &Image, value: Value) -> String {
    one_line(heap, image, value, BRIEF_LENGTH)
}

/// As [`brief`], cut after `most` characters.
pub(crate) fn one_line(heap: &Heap, image: &Image, value: Value, most: usize) -> String {
    let quoting = match image.conventions.style.quoting {
        Quoting::Bare => Quoting::Double,
        quoting => quoting,
    };
    let mut line = String::new();
    let cut = cut_form(heap, image, value, quoting, most);
    cut.chars().for_each(|character| write_visibly(&mut line, character));
    line
}

fn cut_form(heap: &Heap, image: &Image, value: Value, quoting: Quoting, most: usize) -> String {
    let (mut layout, mut text) = (Layout::of(value), String::new());
    let (mut counted_bytes, mut characters) = (0, 0);
    while characters <= most {
        match layout.step(heap, image, &mut text) {
            Step::Leaf(leaf @ (Value::Char(_) | Value::Text(_))) => {
                write_quoted(&mut text, &heap.text_window(leaf, 0..most + 1), quoting);
            }
            Step::Leaf(Value::Big(big)) => text.push_str(&match heap[big].bits() {
                ..=MOST_BITS => heap[big].to_string(),
                bits => format!("<about {:.0} digits>", bits as f64 * std::f64::consts::LOG10_2),
            }),
            Step::Leaf(leaf) => write_small(heap, image, leaf, &mut text),
            Step::Punctuation => {}
            Step::Done => return text,
        }
        characters += text[counted_bytes..].chars().count();
        counted_bytes = text.len();
    }
    text.chars().take(most).chain("...".chars()).collect()
}

/// A value with its first parts, and theirs. It calls no text method.
pub(crate) fn show(heap: &Heap, image: &Image, value: Value) -> Shown {
    Preview { heap, image, parts_left: MOST_PARTS }.show(value, 0)
}

pub(crate) fn is_container(value: Value) -> bool {
    use Value::*;
    matches!(value, Array(_) | List(_) | Map(_) | Set(_) | Instance(_))
}

/// The containers among the parts that [`show`] would give, each with its index or field.
pub(crate) fn inner_containers(heap: &Heap, image: &Image, value: Value) -> Vec<(String, Value)> {
    Preview { heap, image, parts_left: 0 }.first_parts(value, MOST_PARTS, is_container)
}

struct Preview<'a> {
    heap: &'a Heap,
    image: &'a Image,
    parts_left: usize,
}

impl Preview<'_> {
    /// A value's own parts are served before any of theirs.
    fn show(&mut self, value: Value, depth: usize) -> Shown {
        let length = if depth == 0 { WHOLE_LENGTH } else { PART_LENGTH };
        let quoting = self.image.conventions.style.quoting;
        let text = cut_form(self.heap, self.image, value, quoting, length);
        let allowed = if depth < MOST_DEPTH { self.parts_left } else { 0 };
        let mut parts = self.first_parts(value, allowed + 1, |_| true);
        let is_cut = parts.len() > allowed;
        parts.truncate(allowed);
        self.parts_left -= parts.len();
        let parts = parts.into_iter().map(|(path, part)| (path, self.show(part, depth + 1)));
        Shown { text, parts: parts.collect(), is_cut, kind: self.heap.kind(value) }
    }

    /// Of the first `most` parts, those that are `wanted`.
    fn first_parts(
        &self,
        value: Value,
        most: usize,
        wanted: fn(Value) -> bool,
    ) -> Vec<(String, Value)> {
        let Preview { heap, image, .. } = *self;
        match value {
            Value::Array(array) => {
                let elements = heap[array].elements.iter().take(most).enumerate();
                elements
                    .filter(|&(_, element)| wanted(element))
                    .map(|(offset, element)| {
                        (format!("[{}]", indexes_at(&heap[array], offset)), element)
                    })
                    .collect()
            }
            Value::List(list) => {
                let items = heap[list].items.iter().take(most).enumerate();
                items
                    .filter(|&(_, &item)| wanted(item))
                    .map(|(position, &item)| (format!("[{position}]"), item))
                    .collect()
            }
            Value::Map(map) => {
                let entries = heap[map].iter().take(most);
                entries
                    .filter(|entry| wanted(entry.value))
                    .map(|entry| (format!("[{}]", brief(heap, image, entry.key)), entry.value))
                    .collect()
            }
            Value::Instance(instance) => {
                let names = image.class(heap[instance].class).fields.iter();
                names
                    .zip(heap.fields(instance))
                    .filter(|&(_, &field)| !matches!(field, Value::Unset) && wanted(field))
                    .take(most)
                    .map(|(&name, &field)| (format!(".{}", image.name(name)), field))
                    .collect()
            }
            _ => Vec::new(),
        }
    }
}

/// `2, 3`, for an offset that is within the array.
pub(crate) fn indexes_at(array: &Array, offset: usize) -> String {
    let mut rest = offset as u64;
    let mut indexes = Vec::new();
    for bounds in array.bounds().iter().rev() {
        indexes.push(bounds.low.wrapping_add_unsigned(rest % bounds.length()).to_string());
        rest /= bounds.length();
    }
    indexes.reverse();
    indexes.join(", ")
}
