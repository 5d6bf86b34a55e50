//! The text of a document, and the files of a zip. Bytes come in and text goes out: nothing here
//! knows a dialect, or touches a disk. `docs/documents.md` says what is read.

mod archive;
mod docx;
mod flow;
mod format;
mod html;
mod limits;
mod markdown;
mod odt;
mod package;
mod pdf;
mod refusal;
mod rtf;
mod symbols;
mod xml;

use std::ops::Range;

pub use archive::{Archive, Entry};
pub use format::{Format, is_archive, unsupported};
pub use limits::MAX_DOCUMENT_BYTES;
pub use refusal::Refusal;

use refusal::{Cause, Result};

/// All that a document says, prose included.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Extracted {
    /// A line for each paragraph or soft break, ended by `\n`.
    pub text: String,
    /// The lines that the document itself marks as code, counted from 0.
    pub code_blocks: Vec<Range<usize>>,
}

pub fn extract(format: Format, bytes: &[u8]) -> Result<Extracted> {
    if bytes.len() > MAX_DOCUMENT_BYTES {
        return Err(Cause::TooLarge.into());
    }
    if bytes.is_empty() {
        return Err(Cause::Empty.into());
    }
    match format {
        Format::Docx => docx::extract(bytes),
        Format::Odt => odt::extract(bytes),
        Format::Rtf => rtf::extract(bytes),
        Format::Pdf => pdf::extract(bytes),
        Format::Markdown => markdown::extract(&decode(bytes)?),
        Format::Html => html::extract(&decode(bytes)?),
    }
}

/// The characters of a format that is written as text.
fn decode(bytes: &[u8]) -> Result<String> {
    Ok(pseudo_source::decode(bytes).map_err(|_| Cause::Damaged)?.text)
}
