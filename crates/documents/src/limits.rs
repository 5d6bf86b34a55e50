//! How much a document or an archive may hold. `docs/documents.md` states the same figures.

pub(crate) const MIB: usize = 1 << 20;

/// The largest document, and the largest file that is read from an archive.
pub const MAX_DOCUMENT_BYTES: usize = 64 * MIB;

/// One document's markup or drawing instructions, once unpacked. Pictures are never unpacked.
pub(crate) const MAX_CONTENT_BYTES: usize = 16 * MIB;
/// One page's instructions, or all the packed objects. Parsed, they take up to a hundred times as much.
pub(crate) const MAX_PDF_STREAM_BYTES: usize = 4 * MIB;
pub(crate) const MAX_PDF_OBJECTS: usize = 4_000_000;
/// Of an XML attribute. A longer one is passed over, for a name is copied wherever it is used.
pub(crate) const MAX_ATTRIBUTE_BYTES: usize = 1024;
pub(crate) const MAX_PDF_GLYPHS: usize = 1_000_000;
/// An end tag is looked for among all the open elements.
pub(crate) const MAX_HTML_TAGS: usize = 500_000;
pub(crate) const MAX_TEXT_BYTES: usize = 4 * MIB;
pub(crate) const MAX_LINES: usize = 200_000;
/// Of elements, groups, or styles that are based on one another.
pub(crate) const MAX_NESTING: usize = 256;

pub(crate) const MAX_ARCHIVE_FILES: usize = 100_000;
pub(crate) const MAX_ARCHIVE_BYTES: u64 = 2048 * MIB as u64;
/// Zips inside an archive stay in memory.
pub(crate) const MAX_INNER_ZIP_BYTES: u64 = 512 * MIB as u64;
/// The outermost zip counts as one.
pub(crate) const MAX_ARCHIVE_DEPTH: usize = 4;
/// An inner zip's path is repeated for each file in it.
pub(crate) const MAX_INNER_ZIP_PATH: usize = 1024;
