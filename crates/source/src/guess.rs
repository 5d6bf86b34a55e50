//! The encoding of bytes that are not UTF-8, and that do not say what they are.

use std::borrow::Cow;
use std::fmt;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

/// The encoding that some text was taken to be in. It may be wrong, so the user should be told.
///
/// A guess of UTF-8 means that there are stray bytes in it, which are read as Windows-1252.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Guess(Candidate);

#[cfg(feature = "encodings")]
type Candidate = &'static Encoding;
/// Uninhabited without the feature, so the code that handles a guess is compiled out.
#[cfg(not(feature = "encodings"))]
type Candidate = std::convert::Infallible;

#[cfg(not(feature = "encodings"))]
impl Guess {
    pub fn of(_lines: &[u8]) -> Option<Guess> {
        None
    }

    fn encoding(self) -> &'static Encoding {
        match self.0 {}
    }
}

#[cfg(feature = "encodings")]
impl Guess {
    /// The likeliest encoding of some whole lines, unless they are UTF-8 and need no guess.
    pub fn of(lines: &[u8]) -> Option<Guess> {
        str::from_utf8(lines).err()?;
        Some(Guess(if is_mostly_utf8(lines) { UTF_8 } else { crate::code_page::of(lines) }))
    }

    fn encoding(self) -> &'static Encoding {
        self.0
    }
}

impl Guess {
    /// The guess for a long file, from its first bytes and its last. Each may be cut anywhere.
    pub fn from_ends(start: &[u8], end: &[u8]) -> Option<Guess> {
        let first_lines = &start[..start.iter().rposition(is_line_end).unwrap_or(0)];
        let last_lines = &end[end.iter().position(is_line_end).unwrap_or(end.len())..];
        Guess::of(first_lines).or_else(|| Guess::of(last_lines))
    }

    pub(crate) fn decode(self, bytes: &[u8]) -> String {
        let encoding = self.encoding();
        let mut text = String::with_capacity(bytes.len());
        for line in bytes.split_inclusive(is_line_end) {
            // A Windows-1252 file often has lines that another program added in UTF-8.
            if encoding == UTF_8 || encoding == WINDOWS_1252 && is_mostly_utf8(line) {
                for chunk in line.utf8_chunks() {
                    text += chunk.valid();
                    text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
                }
            } else {
                text += &encoding.decode_without_bom_handling(line).0;
            }
        }
        text
    }

    /// The bytes of a text, unless the encoding lacks one of its characters.
    pub fn encode(self, text: &str) -> Option<Cow<'_, [u8]>> {
        let (bytes, _, lacks_some) = self.encoding().encode(text);
        (!lacks_some).then_some(bytes)
    }
}

/// The encoding's name, such as `windows-1251`.
impl fmt::Display for Guess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let strays = if self.encoding() == UTF_8 { " with stray windows-1252 bytes" } else { "" };
        write!(f, "{}{strays}", self.encoding().name())
    }
}

pub(crate) fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Whether well-formed characters outweigh the stray bytes among them.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    // These are what `É”` and `ß“` in Windows-1252 happen to spell, and are seldom meant.
    let is_chance = |character| matches!(character, '\u{240}'..='\u{2bf}' | '\u{700}'..='\u{7ff}');
    let (mut characters, mut strays) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        characters += chunk.valid().chars().filter(|&c| !c.is_ascii() && !is_chance(c)).count();
        strays += usize::from(!chunk.invalid().is_empty());
    }
    characters > 0 && strays <= (characters / 2).max(1)
}
