//! What a file is: by its content where that tells, and otherwise by its name.

use std::fmt;

use memchr::memmem;

use crate::package::Package;
use crate::refusal::{Cause, Refusal};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Docx,
    Odt,
    Rtf,
    Pdf,
    Markdown,
    Html,
}

impl Format {
    /// `None` for plain text, whatever it is called, and for whatever else is not a document.
    pub fn of(name: &str, bytes: &[u8]) -> Option<Format> {
        match Kind::of(name, bytes)? {
            Kind::Document(format) => Some(format),
            _ => None,
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Format::Docx => "a Word document",
            Format::Odt => "an OpenDocument text",
            Format::Rtf => "a Rich Text document",
            Format::Pdf => "a PDF document",
            Format::Markdown => "a Markdown document",
            Format::Html => "a web page",
        })
    }
}

/// Whether this is a zip of files, as opposed to a document that is stored as a zip.
pub fn is_archive(name: &str, bytes: &[u8]) -> bool {
    Kind::of(name, bytes) == Some(Kind::Archive)
}

/// Names a kind of file that people hand in, but that no program can be read from.
pub fn unsupported(name: &str, bytes: &[u8]) -> Option<Refusal> {
    match Kind::of(name, bytes)? {
        Kind::Unsupported(cause) => Some(cause.into()),
        _ => None,
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Document(Format),
    Archive,
    Unsupported(Cause),
}

use Kind::{Archive, Document, Unsupported};

const PICTURE: Kind = Unsupported(Cause::Picture);
const SPREADSHEET: Kind = Unsupported(Cause::Other("a spreadsheet"));
const SLIDES: Kind = Unsupported(Cause::Other("a set of slides"));

/// How Office's older files begin, and its newer ones when they are locked.
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

const SIGNATURES: &[(&[u8], Kind)] = &[
    (b"%PDF-", Document(Format::Pdf)),
    (b"{\\rtf", Document(Format::Rtf)),
    (b"\x89PNG", PICTURE),
    (b"\xFF\xD8\xFF", PICTURE),
    (b"GIF87a", PICTURE),
    (b"GIF89a", PICTURE),
    (b"Rar!\x1A", Unsupported(Cause::OtherArchive("a RAR archive"))),
    (b"7z\xBC\xAF", Unsupported(Cause::OtherArchive("a 7-Zip archive"))),
    (b"\x1F\x8B", Unsupported(Cause::OtherArchive("a gzip archive"))),
];

impl Kind {
    fn of(name: &str, bytes: &[u8]) -> Option<Kind> {
        let named = Kind::by_extension(&extension(name));
        if let Some(&(_, kind)) = SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)) {
            return Some(kind);
        }
        if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06") {
            return Some(Kind::of_zip(bytes, named));
        }
        if bytes.starts_with(COMPOUND_FILE) {
            return match named {
                Some(SPREADSHEET | SLIDES) => named,
                _ if is_locked_office_file(bytes) => Some(Document(Format::Docx)),
                _ if has_stream(bytes, "WordDocument") => Some(Unsupported(Cause::OldWord)),
                _ => named,
            };
        }
        if starts_as_html(bytes) {
            return Some(Document(Format::Html));
        }
        // Notepad will save plain text as `answer.docx`.
        let is_text = || !bytes.is_empty() && pseudo_source::decode(bytes).is_ok();
        match named? {
            Document(Format::Markdown | Format::Html) | Unsupported(Cause::Link) | Archive => named,
            Document(Format::Pdf) if memmem::find(bytes, b"%PDF-").is_some() => named,
            _ => named.filter(|_| !is_text()),
        }
    }

    fn by_extension(extension: &str) -> Option<Kind> {
        Some(match extension {
            "docx" | "docm" | "dotx" => Document(Format::Docx),
            "odt" | "ott" => Document(Format::Odt),
            "rtf" => Document(Format::Rtf),
            "pdf" => Document(Format::Pdf),
            "md" | "markdown" => Document(Format::Markdown),
            "html" | "htm" | "xhtml" => Document(Format::Html),
            "zip" => Archive,
            "jpg" | "jpeg" | "png" | "gif" | "heic" | "heif" | "avif" | "webp" | "bmp" | "tif"
            | "tiff" => PICTURE,
            "xlsx" | "xls" | "ods" | "numbers" => SPREADSHEET,
            "pptx" | "ppt" | "odp" | "key" => SLIDES,
            "gdoc" | "gsheet" | "gslides" | "url" | "webloc" => Unsupported(Cause::Link),
            "doc" => Unsupported(Cause::OldWord),
            "pages" => Unsupported(Cause::Pages),
            "one" => Unsupported(Cause::Other("a OneNote notebook")),
            "mp4" | "mov" => Unsupported(Cause::Other("a video")),
            "rar" | "7z" | "tar" => Unsupported(Cause::OtherArchive("an archive, but not a zip")),
            _ => return None,
        })
    }

    fn of_zip(bytes: &[u8], named: Option<Kind>) -> Kind {
        let Ok(package) = Package::open(bytes) else { return named.unwrap_or(Archive) };
        let media_type = package.part("mimetype").ok().flatten().unwrap_or_default();
        match media_type.trim().strip_prefix("application/vnd.oasis.opendocument.") {
            Some("text" | "text-template") => Document(Format::Odt),
            Some("spreadsheet") => SPREADSHEET,
            Some("presentation") => SLIDES,
            _ if package.word_part().is_some() => Document(Format::Docx),
            _ if package.has("xl/workbook.xml") => SPREADSHEET,
            _ if package.has("ppt/presentation.xml") => SLIDES,
            _ if package.has("[Content_Types].xml") => named.unwrap_or(Archive),
            _ => match named {
                Some(kind @ (SPREADSHEET | SLIDES | Unsupported(Cause::Pages))) => kind,
                _ if package.has("Index/Document.iwa") => Unsupported(Cause::Pages),
                _ => Archive,
            },
        }
    }
}

/// In lower case, and empty if there is none.
pub(crate) fn extension(name: &str) -> String {
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_ascii_lowercase()
}

pub(crate) fn is_locked_office_file(bytes: &[u8]) -> bool {
    bytes.starts_with(COMPOUND_FILE) && has_stream(bytes, "EncryptedPackage")
}

fn has_stream(compound_file: &[u8], name: &str) -> bool {
    let name: Vec<u8> = name.encode_utf16().flat_map(u16::to_le_bytes).collect();
    memmem::find(compound_file, &name).is_some()
}

fn starts_as_html(bytes: &[u8]) -> bool {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).trim_ascii_start();
    let starts = |tag: &[u8]| bytes.get(..tag.len()).is_some_and(|it| it.eq_ignore_ascii_case(tag));
    starts(b"<!doctype html") || starts(b"<html")
}
