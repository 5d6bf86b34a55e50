//! Seeded changes to good files, which must be read or refused. `MUTANTS` sets how many.

use fastrand::Rng;
use pseudo_documents::{Archive, Format};

use crate::{build, exercise, fixture};

const NUMBERS: &[&str] = &["0", "-1", "65536", "2147483647", "99999999999999999999", "1e38", "NaN"];

fn mutate(seed: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = seed.to_vec();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..bytes.len());
        let span = at..(at + rng.usize(1..40)).min(bytes.len());
        let digit = bytes[at..].iter().position(u8::is_ascii_digit).map_or(at, |it| at + it);
        match rng.u8(..4) {
            0 => bytes[at] = rng.u8(..),
            1 => drop(bytes.drain(span)),
            2 => drop(bytes.splice(at..at, bytes[span].repeat(rng.usize(1..5)))),
            _ => drop(bytes.splice(digit..=digit, rng.choice(NUMBERS).unwrap().bytes())),
        }
    }
    bytes
}

fn try_mutants(seeds: &[Vec<u8>], is_read: impl Fn(&[u8]) -> bool) {
    let count = std::env::var("MUTANTS").map_or(100, |it| it.parse().unwrap());
    let mut rng = Rng::with_seed(1);
    for seed in seeds {
        assert!(is_read(seed));
        let read = (0..count).filter(|_| is_read(&mutate(seed, &mut rng))).count();
        assert!(read > 0, "no mutant got as far as being read");
    }
}

/// The parts of a fixture, as `build::docx` and `build::odt` take them.
fn parts(name: &str, paths: &[&str]) -> Vec<u8> {
    let archive = Archive::open(fixture(name)).unwrap();
    let index = |path| archive.entries().iter().position(|entry| entry.path == path).unwrap();
    paths.iter().map(|&path| archive.read(index(path)).unwrap()).collect::<Vec<_>>().join(&0)
}

#[test]
fn docx() {
    let paths = ["word/document.xml", "word/styles.xml", "word/numbering.xml"];
    let seeds =
        ["python-docx-numbered.docx", "libreoffice-text-box.docx"].map(|it| parts(it, &paths));
    try_mutants(&seeds, |bytes| exercise::document(Format::Docx, bytes));
}

#[test]
fn odt() {
    let seeds =
        ["libreoffice-table.odt", "libreoffice-numbered.odt"].map(|it| parts(it, &["content.xml"]));
    try_mutants(&seeds, |bytes| exercise::document(Format::Odt, bytes));
}

#[test]
fn rtf() {
    let seeds = ["libreoffice-table.rtf", "libreoffice-text-box.rtf", "pandoc.rtf"].map(fixture);
    try_mutants(&seeds, |bytes| exercise::document(Format::Rtf, bytes));
}

#[test]
fn pdf() {
    let page =
        b"q 1 0 0 1 5 5 cm BT /C 10 Tf 12 TL 60 700 Td [(1) -900 (a )] TJ 1 2 (2 b) \" 90 Tz \
        /S <</ActualText (x)>> BDC /N 8 Tf 3 Ts (ABCD) ' EMC /U 9 Tf 0 1 1 0 9 9 Tm <0001> Tj ET Q";
    let files =
        ["reportlab-words.pdf", "qpdf-packed.pdf", "qpdf-read-only.pdf", "chromium-pre.pdf"];
    let seeds = [&files.map(fixture)[..], &[page.to_vec()]].concat();
    try_mutants(&seeds, |bytes| exercise::document(Format::Pdf, bytes));
}

#[test]
fn markdown() {
    try_mutants(&[fixture("fenced.md")], |bytes| exercise::document(Format::Markdown, bytes));
}

#[test]
fn html() {
    let seeds = ["pandoc.html", "libreoffice-indents.html"].map(fixture);
    try_mutants(&seeds, |bytes| exercise::document(Format::Html, bytes));
}

#[test]
fn zip() {
    let inner = build::zip(&[("a.txt", b"1")]);
    try_mutants(&[build::zip(&[("d/w.zip", &inner), ("b.txt", b"2")])], exercise::archive);
}
