//! From a file's bytes, however an editor saved them, to text.

use std::borrow::Cow;
use std::fmt;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::Guess;

/// Without this every text is taken as UTF-8, and the decoders' large tables are left out.
pub(crate) const KNOWS_ENCODINGS: bool = cfg!(feature = "encodings");

/// What a file is, when it is not plain text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binary(&'static str);

impl fmt::Display for Binary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

const SIGNATURES: &[(&[u8], &str)] = &[
    (b"%PDF-", "a PDF document"),
    (b"{\\rtf", "a Rich Text document"),
    (b"\xD0\xCF\x11\xE0", "a Word or other Office document"),
    (b"\x89PNG", "a PNG picture"),
    (b"\xFF\xD8\xFF", "a JPEG picture"),
    (b"GIF87a", "a GIF picture"),
    (b"GIF89a", "a GIF picture"),
    (b"\x1F\x8B", "a gzip archive"),
    (b"\x7FELF", "a compiled program"),
    (b"\xFF\xFE\0\0", "UTF-32 text"),
    (b"\0\0\xFE\xFF", "UTF-32 text"),
];

/// Formats that are zip archives, by a name inside them.
const ZIPPED: &[(&[u8], &str)] = &[
    (b"word/", "a Word document"),
    (b"xl/", "an Excel workbook"),
    (b"ppt/", "a PowerPoint presentation"),
    (b"opendocument", "an OpenDocument file"),
];

/// A file's text. Its line ends are as they were saved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    /// There is none for UTF-8 or UTF-16.
    pub guess: Option<Guess>,
}

/// Decodes a whole file.
pub fn decode(bytes: &[u8]) -> Result<Decoded, Binary> {
    if let Some(binary) = recognise(bytes) {
        return Err(binary);
    }
    let (encoding, mark) = sniff(bytes).filter(|_| KNOWS_ENCODINGS).unwrap_or((UTF_8, 0));
    let bytes = &bytes[mark..];
    let (text, guess) = if KNOWS_ENCODINGS && encoding != UTF_8 {
        (encoding.decode_without_bom_handling(bytes).0.into_owned(), None)
    } else {
        let guess = Guess::of(bytes);
        (decode_as(guess, bytes), guess)
    };
    if text.contains('\0') { Err(Binary("a binary file")) } else { Ok(Decoded { text, guess }) }
}

/// With no guess, the bytes are UTF-8.
pub(crate) fn decode_as(guess: Option<Guess>, bytes: &[u8]) -> String {
    guess.map_or_else(|| String::from_utf8_lossy(bytes).into_owned(), |guess| guess.decode(bytes))
}

/// Turns CRLF and CR into LF.
pub fn unify_line_ends(text: &str) -> Cow<'_, str> {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

fn recognise(bytes: &[u8]) -> Option<Binary> {
    if bytes.starts_with(b"PK\x03\x04") {
        let holds = |name: &[u8]| bytes.windows(name.len()).any(|window| window == name);
        let format = ZIPPED.iter().find(|(name, _)| holds(name));
        return Some(Binary(format.map_or("a zip archive", |&(_, what)| what)));
    }
    SIGNATURES
        .iter()
        .find(|(signature, _)| bytes.starts_with(signature))
        .map(|&(_, what)| Binary(what))
}

/// The encoding that the first bytes show, and the length of its byte-order mark.
pub(crate) fn sniff(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or(match *bytes {
        [b'\t'..=b'~', 0, ..] => Some((UTF_16LE, 0)),
        [0, b'\t'..=b'~', ..] => Some((UTF_16BE, 0)),
        _ => None,
    })
}

/// The byte order of a file in UTF-16.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Utf16 {
    LittleEndian,
    BigEndian,
}

impl Utf16 {
    /// The order that a file's first bytes show, if they are UTF-16.
    pub fn of(start: &[u8]) -> Option<Utf16> {
        let (encoding, _) = sniff(start).filter(|&(encoding, _)| encoding != UTF_8)?;
        Some(if encoding == UTF_16LE { Utf16::LittleEndian } else { Utf16::BigEndian })
    }
}

#[cfg(all(test, feature = "encodings"))]
mod tests {
    use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS};

    use super::*;

    #[test]
    fn every_common_encoding_gives_the_same_text() {
        let text = "a “é”";
        let units = || text.encode_utf16();
        let little: Vec<u8> = units().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = units().flat_map(u16::to_be_bytes).collect();
        let saved = [
            text.as_bytes().to_vec(),
            [b"\xEF\xBB\xBF", text.as_bytes()].concat(),
            [b"\xFF\xFE", &little[..]].concat(),
            [b"\xFE\xFF", &big[..]].concat(),
            little,
            big,
            b"a \x93\xE9\x94".to_vec(),
        ];
        for bytes in saved {
            assert_eq!(decode(&bytes).unwrap().text, text, "{bytes:?}");
        }
    }

    #[test]
    fn an_arrow_shows_an_east_asian_code_page() {
        for encoding in [GBK, BIG5, SHIFT_JIS, EUC_KR] {
            let text = "Size ← \"大\"";
            assert_eq!(decode(&encoding.encode(text).0).unwrap().text, text, "{encoding:?}");
        }
    }

    #[test]
    fn binaries_are_named() {
        assert_eq!(decode(b"%PDF-1.7"), Err(Binary("a PDF document")));
        assert_eq!(decode(b"PK\x03\x04..word/document.xml"), Err(Binary("a Word document")));
        assert_eq!(decode(b"\x01\x02\0\0\x03"), Err(Binary("a binary file")));
    }
}
