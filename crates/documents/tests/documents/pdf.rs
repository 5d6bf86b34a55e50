//! How the glyphs of a PDF become lines.

use pseudo_documents::Format;

use crate::build::{pdf_of, stream};

/// Each page starts near its top in 10-point Courier, whose glyphs are 6 points wide.
fn text(pages: &[&str]) -> String {
    let page = |it| stream("", format!("BT /C 10 Tf 12 TL 60 700 Td {it} ET").as_bytes());
    crate::text(Format::Pdf, pdf_of(&pages.iter().map(page).collect::<Vec<_>>()))
}

#[test]
fn places_become_spaces_in_whatever_order_they_are_drawn() {
    assert_eq!(
        text(&["24 -12 Td [(\"a) -1800 (b) 20 (\")] TJ -24 12 Td (c) Tj"]),
        "c\n    \"a   b\"\n"
    );
}

#[test]
fn a_turned_page_reads_the_same() {
    assert_eq!(text(&["0 1 -1 0 300 100 Tm (a b) Tj (  c) '"]), "a b\n  c\n");
}

#[test]
fn no_glyph_is_lost() {
    assert_eq!(
        text(&["/N 10 Tf (ABCDE) Tj /U 10 Tf <00010002> Tj"]),
        "←fi≠\u{FFFD}E\u{FFFD}\u{FFFD}\n"
    );
    assert_eq!(
        text(&["/Span <</ActualText (<=)>> BDC (xyz) Tj EMC (2) Tj /C 6 Tf 4 Ts (3) Tj"]),
        "<=2³\n"
    );
}

#[test]
fn headers_and_page_numbers_go() {
    let page = |number, line| {
        format!("(Ada, page {number}) Tj T* ({line}) ' (end) ' 0 -600 Td (- {number} -) Tj")
    };
    assert_eq!(text(&[&page(1, "a"), &page(2, "b")]), "a\nend\nb\nend\n");
    assert_eq!(text(&["/Artifact <</Type/Pagination>> BDC (Ada) Tj EMC (a) '"]), "a\n");
}

#[test]
fn code_that_looks_like_them_stays() {
    assert_eq!(text(&["(a) Tj (end) '", "(b) Tj (end) '"]), "a\nend\nb\nend\n");
    assert_eq!(text(&["(a) Tj (b) ' (c) ' T* (7) '"]), "a\nb\nc\n\n7\n");
    assert_eq!(text(&["[(1) -600 (: a)] TJ T* [(2) -600 (: b)] TJ"]), "1 : a\n2 : b\n");
}

#[test]
fn a_wrapped_line_is_rejoined_where_every_line_ends_in_a_space() {
    let long = "x".repeat(74);
    let wrapped = format!("(if ) Tj (  {long} ) ' (then ) ' (  b ) '");
    assert_eq!(text(&[&wrapped]), format!("if\n  {long} then\n  b\n"));
    let whole = format!("(if ) Tj (  {long} ) ' (  b ) ' (  {long} ) ' (endif ) '");
    assert_eq!(text(&[&whole]), format!("if\n  {long}\n  b\n  {long}\nendif\n"));
}

#[test]
fn a_form_is_drawn_where_it_is_placed() {
    let form = stream("/Subtype/Form", b"BT /C 10 Tf 60 700 Td (a) Tj ET");
    let page = stream("", b"q 1 0 0 1 12 -12 cm /Form Do Q BT /C 10 Tf 60 700 Td (b) Tj ET");
    assert_eq!(crate::text(Format::Pdf, pdf_of(&[form, page])), "a\nb\n  a\n");
}
