//! Lines of text from bytes that arrive a piece at a time: typed input, and data files.

use encoding_rs::{Decoder, UTF_8};

use crate::decode::{KNOWS_ENCODINGS, decode_as, sniff};
use crate::guess::{Guess, is_line_end};

const LONG_LINE_BYTES: usize = 1 << 16;

/// Takes the encodings of [`decode`](crate::decode), and any line end.
#[derive(Default)]
pub struct LineDecoder {
    /// What has arrived; UTF-16 is held as UTF-8.
    buffer: Vec<u8>,
    /// How much of the buffer has been given out as lines.
    taken: usize,
    /// How much of the buffer is known to hold no further line end.
    searched: usize,
    encoding_known: bool,
    utf16: Option<Decoder>,
    /// Made when the first line that is not UTF-8 arrives, and never revised.
    guess: Option<Guess>,
    /// Whether the whole lines in the buffer have been looked at for a guess.
    inspected: bool,
    /// The last line ended in CR, so an LF that comes next is part of that line end.
    after_return: bool,
    ended: bool,
}

impl LineDecoder {
    /// Adds the next bytes. No bytes at all mean that there will be no more.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.ended = bytes.is_empty();
        self.inspected = false;
        self.buffer.drain(..self.taken);
        self.searched -= self.taken;
        self.taken = 0;
        self.append(bytes);
        let enough =
            self.buffer.len() >= 3 || self.ended || matches!(self.buffer[..], [.., b'\n' | b'\r']);
        if !self.encoding_known && enough {
            self.encoding_known = true;
            if let Some((encoding, mark)) = sniff(&self.buffer) {
                let start = std::mem::take(&mut self.buffer);
                self.utf16 = (KNOWS_ENCODINGS && encoding != UTF_8)
                    .then(|| encoding.new_decoder_without_bom_handling());
                self.append(&start[mark..]);
            }
        }
    }

    fn append(&mut self, bytes: &[u8]) {
        match &mut self.utf16 {
            Some(decoder) if KNOWS_ENCODINGS => {
                let mut text = String::with_capacity(bytes.len() * 2 + 8);
                let _ = decoder.decode_to_string(bytes, &mut text, false);
                self.buffer.extend(text.as_bytes());
            }
            _ => self.buffer.extend(bytes),
        }
    }

    /// The next whole line, without its line end, if it has arrived.
    pub fn next_line(&mut self) -> Option<String> {
        if !self.encoding_known {
            return None;
        }
        if self.after_return && self.taken < self.buffer.len() {
            self.after_return = false;
            self.taken += usize::from(self.buffer[self.taken] == b'\n');
            self.searched = self.taken;
        }
        let found = self.buffer[self.searched..].iter().position(is_line_end);
        let end = found.map_or(self.buffer.len(), |distance| self.searched + distance);
        self.searched = end;
        if found.is_none() && !(self.ended && self.taken < end) {
            return None;
        }
        self.after_return = self.buffer.get(end) == Some(&b'\r');
        self.inspect();
        let line = self.take_until(end);
        self.taken = self.buffer.len().min(self.taken + 1);
        self.searched = self.taken;
        Some(line)
    }

    fn inspect(&mut self) {
        if !std::mem::replace(&mut self.inspected, true) && self.guess.is_none() {
            let rest = &self.buffer[self.taken..];
            let last_end = rest.iter().rposition(is_line_end).filter(|_| !self.ended);
            self.guess = Guess::of(&rest[..last_end.unwrap_or(rest.len())]);
        }
    }

    fn take_until(&mut self, end: usize) -> String {
        let start = std::mem::replace(&mut self.taken, end);
        if end - start < LONG_LINE_BYTES.max(self.buffer.len() - end) {
            return decode_as(self.guess, &self.buffer[start..end]);
        }
        // A long line takes the buffer with it, which avoids a copy and frees the memory.
        let rest = self.buffer.split_off(end);
        let mut line = std::mem::replace(&mut self.buffer, rest);
        line.drain(..start);
        self.taken = 0;
        match self.guess {
            Some(guess) if !line.is_ascii() => guess.decode(&line),
            _ => String::from_utf8(line).unwrap_or_else(|other| decode_as(None, other.as_bytes())),
        }
    }

    /// The guess at the encoding, once one has been needed.
    pub fn guess(&self) -> Option<Guess> {
        self.guess
    }

    /// Whether the last bytes have been fed.
    pub fn has_ended(&self) -> bool {
        self.ended
    }

    /// The bytes held for lines not yet given out.
    pub fn pending(&self) -> usize {
        self.buffer.len() - self.taken
    }
}

#[cfg(all(test, feature = "encodings"))]
mod tests {
    use super::*;

    fn lines_of(bytes: &[u8], piece: usize) -> Vec<String> {
        let mut decoder = LineDecoder::default();
        let mut lines = Vec::new();
        for piece in bytes.chunks(piece).chain([&[][..]]) {
            decoder.feed(piece);
            lines.extend(std::iter::from_fn(|| decoder.next_line()));
        }
        lines
    }

    #[test]
    fn long_lines_are_whole_among_short_ones() {
        let (long, accented) = ("x".repeat(2 * LONG_LINE_BYTES), "é".repeat(LONG_LINE_BYTES));
        let bytes = [b"a\n", long.as_bytes(), b"\r\nb\n", &[0xE9; LONG_LINE_BYTES]].concat();
        for piece in [1, 1000, bytes.len()] {
            assert!(lines_of(&bytes, piece) == ["a", &long, "b", &accented], "{piece}");
        }
    }

    #[test]
    fn pieces_of_any_size_give_the_same_lines() {
        let text = "é\r\n\r\nb\rc\nlast";
        let utf16: Vec<u8> =
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let marked = format!("\u{feff}{text}\r\n");
        for bytes in [text.as_bytes(), marked.as_bytes(), &utf16, b"\xE9\n\nb\nc\nlast\n"] {
            for piece in 1..8 {
                assert_eq!(lines_of(bytes, piece), ["é", "", "b", "c", "last"]);
            }
        }
    }
}
