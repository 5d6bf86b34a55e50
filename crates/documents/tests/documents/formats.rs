//! Telling what a file is.

use pseudo_documents::{Format, is_archive, unsupported};

use crate::build::zip;
use crate::fixture;

/// At most one of the three questions has an answer.
fn kind(name: &str, bytes: &[u8]) -> String {
    let format = Format::of(name, bytes).map(|it| it.to_string());
    let archive = is_archive(name, bytes).then(|| "an archive".to_owned());
    [format, archive, unsupported(name, bytes).map(|it| it.to_string())]
        .into_iter()
        .flatten()
        .collect()
}

#[test]
fn content_counts_before_the_name() {
    assert_eq!(kind("a.txt", &fixture("pandoc.docx")), "a Word document");
    assert_eq!(kind("a.zip", &fixture("pandoc.odt")), "an OpenDocument text");
    assert_eq!(kind("a.doc", &fixture("pandoc.rtf")), "a Rich Text document");
    assert_eq!(kind("a", &fixture("pandoc.html")), "a web page");
    assert_eq!(kind("a.docx", &zip(&[("a.txt", b"")])), "an archive");
    assert_eq!(kind("a.docx", b"OUTPUT 1"), "");
    assert_eq!(kind("A.MD", b"OUTPUT 1"), "a Markdown document");
    assert_eq!(kind("a.docx", b"\0\0\0\0"), "a Word document");
}

#[test]
fn other_files_are_named() {
    assert_eq!(kind("a.txt", b"\xFF\xD8\xFF\xE0"), "it is a photograph or a picture");
    assert_eq!(kind("a.HEIC", b"\0\0\0\x18ftypheic"), "it is a photograph or a picture");
    assert_eq!(kind("a.doc", b"\xD0\xCF\x11\xE0"), "it is in Word's old .doc format");
    assert_eq!(kind("a.pages", &zip(&[("a", b"")])), "it is an Apple Pages document");
    assert_eq!(kind("a.gdoc", b"{}"), "it is only a link to a document that is kept online");
    assert_eq!(kind("a", &zip(&[("xl/workbook.xml", b"")])), "it is a spreadsheet");
    assert_eq!(kind("a.zip", b"Rar!\x1A\x07"), "it is a RAR archive");
    assert_eq!(kind("Thumbs.db", b"\xD0\xCF\x11\xE0"), "");
}
