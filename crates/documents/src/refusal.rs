//! Why a file cannot be read, and what to do about it.

use std::{error, fmt};

use crate::limits::{
    MAX_ARCHIVE_BYTES, MAX_ARCHIVE_DEPTH, MAX_ARCHIVE_FILES, MAX_DOCUMENT_BYTES, MAX_LINES,
    MAX_NESTING, MAX_PDF_GLYPHS, MAX_TEXT_BYTES, MIB,
};

pub(crate) type Result<T> = std::result::Result<T, Refusal>;

/// Displays as a clause that can follow "cannot be read because".
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal(Cause);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Empty,
    Damaged,
    Locked,
    Scan,
    OnlyPictures,
    Picture,
    Link,
    OldWord,
    Pages,
    OtherArchive(&'static str),
    Other(&'static str),
    Compression,
    TooLarge,
    TooMuchContent(usize),
    TooManyGlyphs,
    TooComplex,
    TooMuchText,
    TooDeep,
    TooManyFiles,
    ArchiveTooLarge,
    ArchiveTooDeep,
    InnerZipTooLarge,
}

impl From<Cause> for Refusal {
    fn from(cause: Cause) -> Refusal {
        Refusal(cause)
    }
}

impl Refusal {
    /// One next step.
    pub fn help(&self) -> Option<&'static str> {
        use Cause::*;
        Some(match self.0 {
            Empty | Damaged => "Save or download it again.",
            Locked => "Save a copy without the password.",
            Scan | OnlyPictures | Picture => "Type the program, or paste it as text.",
            Link => "In Google Docs, choose File > Download > Microsoft Word.",
            OldWord => "Open it, and save it as .docx.",
            Pages => "In Pages, choose File > Export To > Word.",
            OtherArchive(_) | Compression => "Unpack it, and use the files inside.",
            Other(_) | TooLarge | TooMuchContent(_) | TooManyGlyphs | TooComplex | TooMuchText
            | TooDeep => "Copy the program into a text file or a new document.",
            TooManyFiles | ArchiveTooLarge | ArchiveTooDeep | InnerZipTooLarge => {
                "Make a zip of just the programs."
            }
        })
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Cause::*;
        match self.0 {
            Empty => f.write_str("it is empty"),
            Damaged => f.write_str("it is damaged or incomplete"),
            Locked => f.write_str("it is locked with a password"),
            Scan => f.write_str("it is a scan: its pages hold pictures and no text"),
            OnlyPictures => f.write_str("it holds pictures and no text"),
            Picture => f.write_str("it is a photograph or a picture"),
            Link => f.write_str("it is only a link to a document that is kept online"),
            OldWord => f.write_str("it is in Word's old .doc format"),
            Pages => f.write_str("it is an Apple Pages document"),
            OtherArchive(what) | Other(what) => write!(f, "it is {what}"),
            Compression => f.write_str("it is compressed by an unusual method"),
            TooLarge => write!(f, "it is larger than {} MiB", MAX_DOCUMENT_BYTES / MIB),
            TooMuchContent(limit) => {
                write!(f, "its contents unpack to more than {} MiB", limit / MIB)
            }
            TooManyGlyphs => write!(f, "it holds more than {MAX_PDF_GLYPHS} characters"),
            TooComplex => f.write_str("it is too large and complex"),
            TooMuchText => {
                let size = MAX_TEXT_BYTES / MIB;
                write!(f, "it holds more than {size} MiB or {MAX_LINES} lines of text")
            }
            TooDeep => write!(f, "its contents are nested more than {MAX_NESTING} deep"),
            TooManyFiles => write!(f, "it holds more than {MAX_ARCHIVE_FILES} files"),
            ArchiveTooLarge => write!(f, "it unpacks to more than {} GiB", MAX_ARCHIVE_BYTES >> 30),
            ArchiveTooDeep => write!(f, "it is a zip inside {MAX_ARCHIVE_DEPTH} other zips"),
            InnerZipTooLarge => {
                f.write_str("it holds too many files, or too large ones, for a zip inside a zip")
            }
        }
    }
}

impl error::Error for Refusal {}
