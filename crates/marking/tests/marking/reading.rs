//! Telling code from the prose round it.

use std::fs;
use std::path::Path;

use pseudo::Dialect;
use pseudo_marking::reading::{Prose, Reading, Unread};

/// Reads a text in which `|` starts each line of prose, and checks that just those are left out.
fn check(name: &str, marked: &str) {
    let text = marked.replace("\n|", "\n");
    let Ok(reading) =
        Reading::of(name, text.trim_start_matches('|').as_bytes(), None, Prose::Anywhere)
    else {
        panic!("{marked}")
    };
    let prose: Vec<usize> = marked
        .lines()
        .zip(1..)
        .filter(|(line, _)| line.starts_with('|'))
        .map(|(_, number)| number)
        .collect();
    assert_eq!(Vec::from_iter(reading.prose.iter().map(|(number, _)| *number)), prose, "{marked}");
}

#[test]
fn headings_and_remarks_go() {
    check(
        "a.cie",
        "|Name: Jo\n|Date: 12/03/2031\n|Q3(a)\n|1. Write a function that returns\n|TRUE if the name is known.\nOUTPUT Name\n|-----\n|Done!",
    );
    check(
        "a.kpcn",
        "|Jo Li 10B\n|If I have time I will add more\nVAR n = 2\nPRINT(n)\n|Total marks: 4",
    );
    check("a.colon", "|Task 2\nif true {\n    log 1\n}\n|The end.");
    check("a.arrow", "|My homework\nVARS:\n    n: int\nprint(n)\n|thanks");
}

#[test]
fn code_stays_even_if_it_is_wrong() {
    check("a.cie", "Total : INTEGER\nOUTPUT Total\nOutput \"a\" \"b\" Total");
    check("a.cie", "Total 0\nadd up all the numbers\nTotal Total + 1");
    check("a.cie", "INPUT the number of people\nOUTPUT 1,\n   2 +\n   3");
    check("a.cie", "FUNCTON Half(N : REAL) RETURNS REAL\nRETURN N / 2\nENDFUNCTON");
    check("a.cie", "PROCEDURE Go()\nOUTPUT 1\nthis bit is not finished\nENDPROCEDURE\nGo");
    check("a.avp", "if 1 < 2\n    print(1)\nend if");
}

#[test]
fn an_informal_print_is_code_at_either_end() {
    check("a.cie", "PRINT \"Sides?\"\nINPUT a\nINPUT b\nPRINT 2*(a+b)");
    check("a.cie", "INPUT a\nprint (a+a)*2\n|Print this page for me");
    check("a.cie", "INPUT a\nprint \"p = \", a");
}

#[test]
fn a_heading_may_stand_between_definitions() {
    check(
        "a.cie",
        "PROCEDURE A()\nENDPROCEDURE\n\n|Part (b) is below\nPROCEDURE B()\nENDPROCEDURE\n|My main program:\nCALL B()",
    );
}

#[test]
fn markdown_is_read_by_its_fences_and_its_dialect_found() {
    check(
        "a.md",
        "|# Title\n|Use `OUTPUT X` here\n|```\nDECLARE X : INTEGER\nOUTPUT X\n|```\n|It prints:\n|```\n|0\n|```",
    );
    check("a.md", "FOR I ← 1 TO 2\n\n    OUTPUT I\nNEXT I");
}

#[test]
fn a_document_with_no_code_is_rejected() {
    let Err(Unread::Rejected(rejected)) =
        Reading::of("a.md", b"Sorry, I forgot to do it.", None, Prose::InDocuments)
    else {
        panic!()
    };
    assert_eq!(rejected.diagnostics()[0].message(), "This document has no code");
}

#[test]
fn every_producers_document_gives_the_same_code() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../documents/tests/fixtures");
    let program = fs::read_to_string(fixtures.join("program.txt")).unwrap();
    let names =
        fixtures.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let names: Vec<String> = names
        .filter(|name| ![".gitattributes", "make.py", "locked.pdf"].contains(&name.as_str()))
        .collect();
    assert!(names.len() > 30);
    for name in names {
        let bytes = fs::read(fixtures.join(&name)).unwrap();
        let Ok(reading) = Reading::of(&name, &bytes, Some(Dialect::CIE), Prose::Anywhere) else {
            panic!("{name}")
        };
        assert!(
            reading.code.split_whitespace().eq(program.split_whitespace()),
            "{name}:\n{}",
            reading.code
        );
        assert!(reading.code.trim_start_matches('\n').starts_with("total"), "{name} is set in");
    }
}
