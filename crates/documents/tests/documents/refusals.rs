//! Documents that are locked, damaged, huge or deep.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pseudo_documents::Format::{Docx, Html, Markdown, Odt, Pdf, Rtf};
use pseudo_documents::MAX_DOCUMENT_BYTES;

use crate::build::{docx, odt, pdf, pdf_of, stream, zip};
use crate::{fixture, refusal};

const DAMAGED: &str = "it is damaged or incomplete";
const TOO_DEEP: &str = "its contents are nested more than 256 deep";

fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn locked() {
    let stream = "EncryptedPackage".encode_utf16().flat_map(u16::to_le_bytes);
    let word: Vec<u8> = b"\xD0\xCF\x11\xE0".iter().copied().chain(stream).collect();
    let open_document = zip(&[("META-INF/manifest.xml", b"<manifest:encryption-data/>")]);
    for (format, bytes) in [(Docx, word), (Odt, open_document), (Pdf, fixture("locked.pdf"))] {
        assert_eq!(refusal(format, bytes), "it is locked with a password");
    }
}

#[test]
fn half_a_file_never_gives_half_a_program() {
    let files = [
        (Docx, "pandoc.docx"),
        (Odt, "pandoc.odt"),
        (Rtf, "pandoc.rtf"),
        (Pdf, "chromium-pre.pdf"),
    ];
    for (format, name) in files {
        let bytes = fixture(name);
        assert_eq!(refusal(format, &bytes[..bytes.len() * 9 / 10]), DAMAGED, "{name}");
        assert_eq!(refusal(format, b""), "it is empty");
    }
    assert_eq!(refusal(Docx, docx(b"<d><p><t>a</t></p>")), DAMAGED);
}

#[test]
fn a_pdf_with_a_broken_page_is_damaged() {
    let content = deflated(b"BT /C 10 Tf (a) Tj ET");
    let page = |content: &[u8]| pdf_of(&[stream("/Filter/FlateDecode", content)]);
    assert_eq!(crate::text(Pdf, page(&content)), "a\n");
    assert_eq!(refusal(Pdf, page(&content[..content.len() - 6])), DAMAGED);
    assert_eq!(refusal(Pdf, pdf_of(&[b"null".to_vec()])), DAMAGED);
    assert_eq!(refusal(Pdf, pdf_of(&[stream("", b"BT /C 10 Tf (a) Tj ) (b) Tj ET")])), DAMAGED);
    assert_eq!(refusal(Pdf, pdf(&[b"<</Pages<</Kids[<<>> 9 0 R]>>>>".to_vec()])), DAMAGED);
}

#[test]
fn pictures_of_text() {
    let with_guessed_text = stream("", b"/Picture Do BT 3 Tr /C 10 Tf (0UTPUT l) Tj ET");
    let scan = refusal(Pdf, pdf_of(&[with_guessed_text]));
    assert_eq!(scan, "it is a scan: its pages hold pictures and no text");
    assert_eq!(
        refusal(Docx, docx(b"<body><p><a:blip/></p></body>")),
        "it holds pictures and no text"
    );
}

#[test]
fn huge() {
    assert_eq!(refusal(Rtf, vec![0; MAX_DOCUMENT_BYTES + 1]), "it is larger than 64 MiB");
    let too_much = "it holds more than 4 MiB or 200000 lines of text";
    assert_eq!(refusal(Odt, odt(b"<d><body><p><s c='4000000000'/></p></body></d>")), too_much);
    assert_eq!(refusal(Markdown, "\n".repeat(200_001)), too_much);
    assert_eq!(refusal(Html, "</b>".repeat(500_001)), "it is too large and complex");
    let part = zip(&[("word/document.xml", &vec![b' '; 17 << 20])]);
    assert_eq!(refusal(Docx, part), "its contents unpack to more than 16 MiB");
}

#[test]
fn a_pdf_is_unpacked_within_limits() {
    let megabytes = |entries, count: usize| {
        stream(&format!("{entries}/Filter/FlateDecode"), &deflated(&vec![b' '; count << 20]))
    };
    let four = "its contents unpack to more than 4 MiB";
    assert_eq!(refusal(Pdf, pdf_of(&[megabytes("", 5)])), four);
    assert_eq!(refusal(Pdf, pdf_of(&vec![megabytes("/Type/ObjStm/N 0/First 0", 1); 5])), four);
    let numbers = pdf(&[format!("[{}]", "0 ".repeat(4_000_000)).into()]);
    assert_eq!(refusal(Pdf, numbers), "it is too large and complex");
    let circle = pdf(&[b"<</Pages 2 0 R>>".to_vec(), b"<</Kids[2 0 R 2 0 R]>>".to_vec()]);
    assert_eq!(refusal(Pdf, circle), "its contents unpack to more than 16 MiB");
}

#[test]
fn deep() {
    let deep = |text: &str| text.repeat(20_000).into_bytes();
    assert_eq!(refusal(Docx, docx(&deep("<tbl><tr><tc>"))), TOO_DEEP);
    assert_eq!(refusal(Odt, odt(&deep("<list>"))), TOO_DEEP);
    assert_eq!(refusal(Html, deep("<div>")), TOO_DEEP);
    assert_eq!(refusal(Rtf, deep("{\\rtf")), TOO_DEEP);
    assert_eq!(refusal(Rtf, b"{\\rtf\\itap2000000000 a}"), TOO_DEEP);
    assert_eq!(refusal(Pdf, pdf_of(&[stream("/Subtype/Form", b"/Form Do /Form Do")])), TOO_DEEP);
    assert_eq!(refusal(Pdf, pdf_of(&[stream("", &deep("["))])), DAMAGED);
    assert_eq!(refusal(Pdf, pdf(&[deep("<</A[")])), DAMAGED);
    assert_eq!(crate::text(Markdown, deep(">")).len(), 20_001);
}
