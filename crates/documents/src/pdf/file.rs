//! A PDF's objects, with a limit on all that is unpacked from it.

use std::cell::Cell;
use std::io;

use flate2::read::ZlibDecoder;
use lopdf::{DecompressError, Dictionary, Document, Error, LoadOptions, Object, ObjectId, Stream};

use crate::limits::{MAX_CONTENT_BYTES, MAX_NESTING, MAX_PDF_OBJECTS, MAX_PDF_STREAM_BYTES};
use crate::refusal::{Cause, Refusal, Result};

pub(super) struct File {
    document: Document,
    /// How many more bytes may be unpacked. A stream counts each time that it is used.
    budget: Cell<usize>,
}

thread_local! {
    /// `lopdf` unpacks every stream of objects as it loads, and limits each but not their sum. Its
    /// filter is a plain function, so the count has to be here. `None` once it has run out.
    static OBJECT_BUDGET: Cell<Option<usize>> = const { Cell::new(None) };
}

fn count_object_stream(id: ObjectId, object: &mut Object) -> Option<(ObjectId, Object)> {
    match object {
        Object::Stream(stream) if stream.dict.has_type(b"ObjStm") => {
            let budget = OBJECT_BUDGET.take()?;
            let size = match stream.get_plain_content_with_limit(budget) {
                Err(error) if is_over_limit(&error) => return None,
                content => content.map_or(0, |it| it.len()),
            };
            OBJECT_BUDGET.set(budget.checked_sub(size));
            Some((id, Object::Null))
        }
        // What is returned is kept only for the objects inside a stream, which are never streams.
        Object::Stream(_) => Some((id, Object::Null)),
        _ => Some((id, object.clone())),
    }
}

/// Whether a deflated stream breaks off or fails its checksum. `lopdf` gives what it can of one.
fn is_broken(stream: &Stream) -> bool {
    let filters = stream.filters().unwrap_or_default();
    let [outer @ .., b"FlateDecode"] = filters.as_slice() else { return false };
    let outer: Vec<Object> = outer.iter().map(|&name| Object::Name(name.into())).collect();
    let outer =
        Stream::new(Dictionary::from_iter([("Filter", outer.into())]), stream.content.clone());
    outer.get_plain_content_with_limit(MAX_PDF_STREAM_BYTES).is_ok_and(|deflated| {
        let mut inflated = io::Read::take(ZlibDecoder::new(&*deflated), MAX_CONTENT_BYTES as u64);
        !deflated.is_empty() && io::copy(&mut inflated, &mut io::sink()).is_err()
    })
}

/// Counts the bytes that could start an object, since `lopdf` keeps a hundred bytes for each. The
/// `u` is that of `true` and `null`, and the `f` that of `false`.
fn most_objects_in(bytes: &[u8]) -> usize {
    let starts = bytes.windows(2).filter(|pair| match pair {
        [before, b'0'..=b'9'] => !before.is_ascii_digit(),
        _ => matches!(pair[1], b'/' | b'(' | b'[' | b'<' | b'u' | b'f'),
    });
    starts.count()
}

fn is_over_limit(error: &Error) -> bool {
    matches!(error, Error::Decompress(DecompressError::MemoryLimitExceeded { .. }))
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        match error {
            Error::InvalidPassword | Error::Decryption(_) => Cause::Locked.into(),
            _ if is_over_limit(&error) => Cause::TooMuchContent(MAX_PDF_STREAM_BYTES).into(),
            _ => Cause::Damaged.into(),
        }
    }
}

impl File {
    pub(super) fn open(bytes: &[u8]) -> Result<File> {
        // What could be recovered from a download that broke off might be half a program.
        if memchr::memmem::rfind(bytes, b"%%EOF").is_none() {
            return Err(Cause::Damaged.into());
        }
        if most_objects_in(bytes) > MAX_PDF_OBJECTS {
            return Err(Cause::TooComplex.into());
        }
        let options = LoadOptions {
            filter: Some(count_object_stream),
            max_decompressed_size: Some(MAX_PDF_STREAM_BYTES),
            ..LoadOptions::default()
        };
        OBJECT_BUDGET.set(Some(MAX_PDF_STREAM_BYTES));
        let document = Document::load_mem_with_options(bytes, options);
        OBJECT_BUDGET.get().ok_or(Cause::TooMuchContent(MAX_PDF_STREAM_BYTES))?;
        let document = document?;
        if document.is_encrypted() {
            return Err(Cause::Locked.into());
        }
        Ok(File { document, budget: Cell::new(MAX_CONTENT_BYTES) })
    }

    /// Every page in order. `lopdf`'s own list passes over a missing page in silence.
    pub(super) fn pages(&self) -> Result<Vec<&Dictionary>> {
        let mut pages = Vec::new();
        let mut pending = vec![self.document.catalog()?.get(b"Pages")?];
        while let Some(node) = pending.pop() {
            let node = self.resolve(node).as_dict()?;
            match self.get(node, "Kids").as_array() {
                Ok(kids) => {
                    // This also ends a tree that holds itself.
                    self.spend(kids.len().saturating_mul(COST_OF_A_STEP))?;
                    pending.extend(kids.iter().rev());
                }
                Err(_) => pages.push(node),
            }
        }
        if pages.is_empty() { Err(Cause::Damaged.into()) } else { Ok(pages) }
    }

    /// Follows references. One that leads nowhere is null.
    pub(super) fn resolve<'a>(&'a self, object: &'a Object) -> &'a Object {
        self.document.dereference(object).map_or(&Object::Null, |(_, object)| object)
    }

    pub(super) fn get<'a>(&'a self, dictionary: &'a Dictionary, key: &str) -> &'a Object {
        dictionary.get(key.as_bytes()).map_or(&Object::Null, |object| self.resolve(object))
    }

    /// Empty if the entry is not an array.
    pub(super) fn array<'a>(&'a self, dictionary: &'a Dictionary, key: &str) -> &'a [Object] {
        self.get(dictionary, key).as_array().map_or(&[], Vec::as_slice)
    }

    pub(super) fn number(&self, object: &Object) -> Option<f32> {
        self.resolve(object).as_float().ok()
    }

    /// An entry of a page, or else of the nearest node above it.
    pub(super) fn inherited<'a>(&'a self, page: &'a Dictionary, key: &str) -> &'a Object {
        let nodes = std::iter::successors(Some(page), |it| self.get(it, "Parent").as_dict().ok());
        let mut entries = nodes.take(MAX_NESTING).map(|node| self.get(node, key));
        entries.find(|entry| !entry.is_null()).unwrap_or(&Object::Null)
    }

    /// `None` if the page is shown turned, for then its lines may run either way.
    pub(super) fn width_of(&self, page: &Dictionary) -> Option<f32> {
        let edges = self.inherited(page, "MediaBox").as_array().ok()?;
        let is_upright = self.number(self.inherited(page, "Rotate")).is_none_or(|it| it == 0.0);
        self.number(edges.get(2)?).filter(|_| is_upright)
    }

    pub(super) fn unpack(&self, stream: &Stream) -> Result<Vec<u8>> {
        let content = stream.get_plain_content_with_limit(MAX_PDF_STREAM_BYTES)?;
        self.spend(content.len().max(stream.content.len()) + COST_OF_A_STEP)?;
        if is_broken(stream) { Err(Cause::Damaged.into()) } else { Ok(content) }
    }

    pub(super) fn spend(&self, bytes: usize) -> Result<()> {
        let left = self.budget.get().checked_sub(bytes);
        self.budget.set(left.ok_or(Cause::TooMuchContent(MAX_CONTENT_BYTES))?);
        Ok(())
    }

    /// The text that `lopdf`'s tables give for one code under an `/Encoding` entry.
    pub(super) fn decode(&self, encoding: Object, code: u8) -> Option<String> {
        let font = Dictionary::from_iter([("Type", "Font".into()), ("Encoding", encoding)]);
        let text = font.get_font_encoding(&self.document).ok()?.bytes_to_string(&[code]).ok()?;
        Some(text).filter(|it| !it.is_empty())
    }
}

/// In bytes of the budget: what a page or a stream costs even if it is empty.
pub(super) const COST_OF_A_STEP: usize = 256;
