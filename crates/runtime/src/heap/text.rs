//! Texts. A text is the start of a buffer that only ever grows, so one that reaches its buffer's
//! end can be appended to in place, unseen by the shorter texts that share the buffer.

use std::cell::OnceCell;
use std::ops::{Deref, Range};

use super::arena::{BLOCK_OVERHEAD, Object};
use super::{Handle, Heap};
use crate::fault::{Fault, Outcome};
use crate::value::Value;

/// A buffer that is not ASCII records the byte offsets of characters at a fixed stride.
const STRIDE: usize = 16;

const MOST_SPARE_BYTES: usize = 1 << 12;

/// The allocator gives no less, and a text that has been joined is often appended to.
const LEAST_JOINED_BYTES: usize = 24;

/// The start of a text shares its buffer, unless that would keep more than this alive.
const MOST_SHARED_BYTES: usize = 64;

/// Every ASCII character in order, so that viewing one as a `str` needs no encoding.
const ASCII: &str = {
    const BYTES: [u8; 128] = {
        let (mut bytes, mut code) = ([0; 128], 0);
        while code < bytes.len() {
            bytes[code] = code as u8;
            code += 1;
        }
        bytes
    };
    match str::from_utf8(&BYTES) {
        Ok(text) => text,
        Err(_) => panic!("ASCII is UTF-8"),
    }
};

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct Text {
    pub(super) buffer: Handle<TextBuffer>,
    pub(super) bytes: u32,
}

#[derive(Default)]
pub(crate) struct TextBuffer {
    pub(super) text: String,
    pub(super) characters: u32,
    /// A constant's buffer does not grow, for it would keep all that was added alive.
    pub(super) is_frozen: bool,
    /// Made when a position is first asked for.
    char_index: OnceCell<Box<CharIndex>>,
}

struct CharIndex(Vec<u32>);

impl CharIndex {
    /// Indexes the text from a byte offset on, given the number of characters before it.
    fn extend(&mut self, text: &str, from: usize, characters: usize) {
        let starts = text[from..].char_indices().map(|(at, _)| (from + at) as u32);
        self.0
            .extend(starts.skip(characters.next_multiple_of(STRIDE) - characters).step_by(STRIDE));
    }
}

impl TextBuffer {
    #[inline(always)]
    pub(super) fn is_ascii(&self) -> bool {
        self.text.len() == self.characters as usize
    }

    fn char_index(&self) -> &[u32] {
        let all = || {
            let mut char_index = CharIndex(Vec::new());
            char_index.extend(&self.text, 0, 0);
            Box::new(char_index)
        };
        &self.char_index.get_or_init(all).0
    }

    /// Where a character starts; the buffer's length if there is no such character.
    fn offset_of(&self, character: usize) -> usize {
        if self.is_ascii() {
            return character.min(self.text.len());
        }
        let Some(&landmark) = self.char_index().get(character / STRIDE) else {
            return self.text.len();
        };
        let mut starts =
            self.text[landmark as usize..].char_indices().map(|(at, _)| landmark as usize + at);
        starts.nth(character % STRIDE).unwrap_or(self.text.len())
    }

    /// How many characters come before a byte offset.
    #[inline]
    fn characters_before(&self, offset: usize) -> usize {
        if self.is_ascii() {
            offset
        } else if offset == self.text.len() {
            self.characters as usize
        } else {
            let passed =
                self.char_index().partition_point(|&landmark| landmark as usize <= offset) - 1;
            passed * STRIDE + self.text[self.char_index()[passed] as usize..offset].chars().count()
        }
    }

    #[inline]
    fn push(&mut self, more: &str, characters: usize) {
        let from = self.text.len();
        self.text.push_str(more);
        if let Some(char_index) = self.char_index.get_mut() {
            char_index.extend(&self.text, from, self.characters as usize);
        }
        self.characters += characters as u32;
    }
}

impl Object for TextBuffer {
    fn vacant() -> TextBuffer {
        TextBuffer::default()
    }

    fn owned_bytes(&self) -> usize {
        let char_index =
            if self.is_ascii() { 0 } else { self.characters as usize / STRIDE * size_of::<u32>() };
        self.text.capacity() + char_index + BLOCK_OVERHEAD
    }
}

/// The characters of a `Char` or a `Text`.
#[derive(Clone, Copy)]
pub(crate) enum TextView<'a> {
    One { bytes: [u8; 4], length: u8 },
    Many(&'a str),
}

impl TextView<'_> {
    #[inline]
    fn of(character: char) -> Self {
        if let Some(text) = ASCII.get(character as usize..character as usize + 1) {
            return TextView::Many(text);
        }
        let mut bytes = [0; 4];
        let length = character.encode_utf8(&mut bytes).len() as u8;
        TextView::One { bytes, length }
    }
}

impl Default for TextView<'_> {
    fn default() -> Self {
        TextView::Many("")
    }
}

impl Deref for TextView<'_> {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            TextView::One { bytes, length } => {
                str::from_utf8(&bytes[..usize::from(*length)]).unwrap_or_default()
            }
            TextView::Many(text) => text,
        }
    }
}

fn only_character(text: &str) -> Option<char> {
    let mut characters = text.chars();
    characters.next().filter(|_| characters.next().is_none())
}

impl Heap {
    /// The characters of a value, if it is a text.
    #[inline]
    pub(crate) fn text(&self, value: Value) -> Option<TextView<'_>> {
        match value {
            Value::Char(character) => Some(TextView::of(character)),
            Value::Text(text) => Some(TextView::Many(self.str(text))),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn str(&self, text: Text) -> &str {
        &self[text.buffer].text[..text.bytes as usize]
    }

    pub(crate) fn add_text(&mut self, text: impl AsRef<str> + Into<String>) -> Outcome<Value> {
        if let Some(character) = only_character(text.as_ref()) {
            return Ok(Value::Char(character));
        }
        let characters = text.as_ref().chars().count();
        self.reserve_text(text.as_ref().len())?;
        let mut text: String = text.into();
        // One that was built up may have room for as much again, which would count as memory.
        if text.capacity() - text.len() > MOST_SPARE_BYTES {
            text.shrink_to_fit();
        }
        Ok(self.store_text(text, characters))
    }

    /// As [`Heap::add_text`], for a text that has one byte for each character.
    #[cfg(feature = "native")]
    #[inline]
    pub(crate) fn add_ascii(&mut self, text: &str) -> Outcome<Value> {
        if let &[only] = text.as_bytes() {
            return Ok(Value::Char(only.into()));
        }
        self.reserve_text(text.len())?;
        Ok(self.store_text(text.into(), text.len()))
    }

    /// A text of the program itself, which is within the source limit.
    pub(crate) fn add_constant_text(&mut self, text: &str) -> Value {
        let value = only_character(text)
            .map_or_else(|| self.store_text(text.into(), text.chars().count()), Value::Char);
        if let Value::Text(text) = value {
            self[text.buffer].is_frozen = true;
        }
        value
    }

    /// As [`Heap::reserve`], for the bytes of one text.
    #[inline]
    pub(crate) fn reserve_text(&self, bytes: usize) -> Outcome<()> {
        if u32::try_from(bytes).is_ok() {
            self.reserve(bytes)
        } else {
            Err(Fault::NeedsMemory.into())
        }
    }

    #[inline]
    fn store_text(&mut self, text: String, characters: usize) -> Value {
        let bytes = text.len() as u32;
        let buffer =
            self.add(TextBuffer { text, characters: characters as u32, ..TextBuffer::default() });
        Value::Text(Text { buffer, bytes })
    }

    /// The number of characters, if the value is a text. It does not depend on the length.
    #[inline]
    pub(crate) fn text_length(&self, value: Value) -> Option<usize> {
        match value {
            Value::Char(_) => Some(1),
            Value::Text(text) => Some(self[text.buffer].characters_before(text.bytes as usize)),
            _ => None,
        }
    }

    /// The character at a position from 0, if the value is a text that has one.
    #[inline(always)]
    pub(crate) fn character_at(&self, value: Value, position: usize) -> Option<char> {
        match value {
            Value::Text(text) if self[text.buffer].is_ascii() => {
                let byte = self[text.buffer].text.as_bytes().get(position)?;
                (position < text.bytes as usize).then_some(char::from(*byte))
            }
            Value::Text(text) => {
                self.str(text).get(self[text.buffer].offset_of(position)..)?.chars().next()
            }
            Value::Char(character) => (position == 0).then_some(character),
            _ => None,
        }
    }

    /// The characters at these positions from 0, which are clamped to the text.
    pub(crate) fn text_window(&self, value: Value, positions: Range<usize>) -> TextView<'_> {
        match value {
            Value::Char(character) if positions.contains(&0) => TextView::of(character),
            Value::Text(text) => {
                let offset = |at| self[text.buffer].offset_of(at).min(text.bytes as usize);
                let bytes = offset(positions.start)..offset(positions.end);
                TextView::Many(self.str(text).get(bytes).unwrap_or_default())
            }
            _ => TextView::default(),
        }
    }

    /// As [`Heap::text_window`], as a value.
    pub(crate) fn text_part(&mut self, value: Value, positions: Range<usize>) -> Outcome<Value> {
        let part = self.text_window(value, positions.clone());
        if let Some(character) = only_character(&part) {
            return Ok(Value::Char(character));
        }
        let (bytes, characters) = match value {
            Value::Text(text) if self.can_share(text, positions.start) => {
                return Ok(Value::Text(Text { bytes: part.len() as u32, ..text }));
            }
            Value::Text(text) if self[text.buffer].is_ascii() => (part.len(), part.len()),
            _ => (part.len(), part.chars().count()),
        };
        self.reserve(bytes)?;
        Ok(self.store_text(String::from(&*part), characters))
    }

    /// Whether a part that starts here is to share the text's buffer.
    #[inline]
    fn can_share(&self, text: Text, start: usize) -> bool {
        start == 0 && self[text.buffer].text.capacity() <= MOST_SHARED_BYTES
    }

    /// As [`Heap::text_part`], if the buffer is ASCII, the text has those characters, and there is room.
    #[cfg(feature = "native")]
    #[inline]
    pub(crate) fn ascii_part(&mut self, text: Text, start: usize, count: usize) -> Option<Value> {
        let part = self.str(text).get(start..)?.get(..count);
        match part.filter(|_| self[text.buffer].is_ascii())? {
            part if count == 1 => part.chars().next().map(Value::Char),
            _ if self.can_share(text, start) => {
                Some(Value::Text(Text { bytes: count as u32, ..text }))
            }
            part => self
                .reserve(count)
                .is_ok()
                .then(|| part.into())
                .map(|it| self.store_text(it, count)),
        }
    }

    /// Two texts as one, or `None` if either value is not a text.
    #[inline]
    pub(crate) fn join_texts(&mut self, left: Value, right: Value) -> Option<Outcome<Value>> {
        let lengths = (self.text_length(left)?, self.text_length(right)?);
        if lengths.0 == 0 || lengths.1 == 0 {
            return Some(Ok(if lengths.0 == 0 { right } else { left }));
        }
        if let Value::Text(text) = left
            && let Some(joined) = self.append_in_place(text, right, lengths.1)
        {
            return Some(joined);
        }
        let (left, right) = (self.text(left)?, self.text(right)?);
        let bytes = left.len() + right.len();
        if let Err(refusal) = self.reserve_text(bytes) {
            return Some(Err(refusal));
        }
        let mut joined = String::with_capacity(bytes.max(LEAST_JOINED_BYTES));
        joined.push_str(&left);
        joined.push_str(&right);
        Some(Ok(self.store_text(joined, lengths.0 + lengths.1)))
    }

    #[inline]
    fn append_in_place(
        &mut self,
        text: Text,
        more: Value,
        characters: usize,
    ) -> Option<Outcome<Value>> {
        let buffer = &self[text.buffer];
        let (length, capacity) = (buffer.text.len(), buffer.text.capacity());
        let shares_buffer = matches!(more, Value::Text(more) if more.buffer == text.buffer);
        if buffer.is_frozen || length != text.bytes as usize || shares_buffer {
            return None;
        }
        let added = self.text(more)?.len();
        let bytes = u32::try_from(length + added).ok()?;
        if added > capacity - length {
            match self.growth(length, capacity, added, 1) {
                Ok(extra) => self[text.buffer].text.reserve_exact(extra),
                Err(refusal) => return Some(Err(refusal)),
            }
        }
        match more {
            Value::Text(more) => {
                let [target, source] = self.texts.pair_mut(text.buffer, more.buffer)?;
                target.push(&source.text[..added], characters);
            }
            Value::Char(character) => self[text.buffer].push(character.encode_utf8(&mut [0; 4]), 1),
            _ => return None,
        }
        Some(Ok(Value::Text(Text { bytes, ..text })))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_text_that_shares_a_buffer_keeps_its_own_characters() {
        let mut heap = Heap::new(1 << 20);
        let characters: Vec<char> = "ab←c😀é".chars().cycle().take(100).collect();
        let mut texts = vec![heap.add_text("").unwrap()];
        for &character in &characters {
            let longer =
                heap.join_texts(*texts.last().unwrap(), Value::Char(character)).unwrap().unwrap();
            assert_eq!(heap.character_at(longer, texts.len() - 1), Some(character));
            texts.push(longer);
        }
        for (length, &text) in texts.iter().enumerate() {
            assert_eq!(heap.text_length(text), Some(length));
            assert_eq!(heap.character_at(text, length), None);
            let branch = heap.join_texts(text, Value::Char('!')).unwrap().unwrap();
            let part = heap.text_part(branch, length / 2..length + 5).unwrap();
            let expected: String = characters[length / 2..length].iter().chain(&['!']).collect();
            assert_eq!(&*heap.text(part).unwrap(), expected);
        }
    }
}
