//! What the conformance cases cannot see from outside: types, respellings and the layout.

use std::fs;
use std::path::Path;

use pseudo_cie::FRONTEND;
use pseudo_frontend::{Elaborated, NoImports, Options};
use pseudo_ir::{Type, validate};

fn elaborate(text: &str) -> Elaborated {
    pseudo_frontend::elaborate(&FRONTEND, "test.cie", text, Options::default(), &mut NoImports)
}

fn type_of(name: &str, text: &str) -> Type {
    let Elaborated { program, diagnostics, .. } = elaborate(text);
    assert!(!diagnostics.iter().any(|it| it.is_error()), "{diagnostics:?}");
    program.variables.values().find(|variable| &*variable.name == name).unwrap().ty.clone()
}

/// Applies the respellings one at a time, as an editor would, until none is left.
fn respelled(text: &str) -> String {
    let mut text = text.to_owned();
    for _ in 0..500 {
        let diagnostics = elaborate(&text).diagnostics;
        assert!(!diagnostics.iter().any(|it| it.is_error()), "{text}\n{diagnostics:?}");
        let mut fixes = diagnostics.into_iter().filter_map(|diagnostic| diagnostic.fix);
        let Some(mut fix) = fixes.find(|fix| fix.keeps_meaning) else { return text };
        fix.edits.sort_by_key(|(span, _)| *span);
        for (span, replacement) in fix.edits.iter().rev() {
            text.replace_range(span.range(), replacement);
        }
    }
    panic!("respelling never ends:\n{text}");
}

fn words(text: &str) -> Vec<Vec<&str>> {
    let lines = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    lines.filter(|line| !line.is_empty()).collect()
}

#[test]
fn informal_forms_become_official() {
    for (informal, official) in [
        ("a = 1, b := 2", "a ← 1\nb ← 2"),
        ("a ← 9\na -= 1 + 2", "a ← 9\na ← a - (1 + 2)"),
        ("dim a as character <- ''", "DECLARE a : CHAR\na ← ' '"),
        ("for i = 1 to 2 do\nprint i\nend for", "FOR i ← 1 TO 2\nOUTPUT i\nNEXT"),
        ("IF 1 == 2 THEN OUTPUT 1 ELSE OUTPUT 2", "IF 1 = 2 THEN\nOUTPUT 1\nELSE\nOUTPUT 2\nENDIF"),
        (
            "IF TRUE THEN\nELSEIF FALSE THEN\nELSE IF TRUE THEN\nENDIF",
            "IF TRUE THEN\nELSE\nIF FALSE THEN\nELSE\nIF TRUE THEN\nENDIF\nENDIF\nENDIF",
        ),
        ("OUTPUT \"a\" + \"b\" & 1 + 2", "OUTPUT \"a\" & \"b\" & NUM_TO_STR(1 + 2)"),
        (
            "DECLARE t : ARRAY[0:1] OF REAL\nt ← [4, 5]",
            "DECLARE t : ARRAY[0:1] OF REAL\nt[0] ← 4\nt[1] ← 5",
        ),
        ("PROCEDURE Go()\nEND PROCEDURE\nGo()", "PROCEDURE Go()\nENDPROCEDURE\nCALL Go()"),
        ("START\nCONST n : INTEGER = 2;\nPRINT\nSTOP", "CONSTANT n = 2\nOUTPUT \"\""),
        ("DECLARE t OF ARRAY[1..2][0..3] OF CHAR", "DECLARE t : ARRAY[1:2, 0:3] OF CHAR"),
        (
            "FOR i FROM 3 DOWNTO 1:\nOUTPUT \"no\" i%2\nNEXT",
            "FOR i ← 3 TO 1 STEP -1\nOUTPUT \"no\", i MOD 2\nNEXT",
        ),
        (
            "n <– 1\nn ← INPUT\nCASE OF n\n1-3: n ← 0\nENDCASE",
            "n ← 1\nINPUT n\nCASE OF n\n1 TO 3: n ← 0\nENDCASE",
        ),
        ("n –1 // to start\nwith\nOUTPUT n", "n ← –1 // to start\n// with\nOUTPUT n"),
        ("OUTPUT \"a\n b\" # one\n& ''", "OUTPUT \"a b\" & // one\n\"\""),
        ("IF #TRUE# (THEN)\nOUTPUT 7 MODULUS 2\nENDIF", "IF TRUE THEN\nOUTPUT 7 MOD 2\nENDIF"),
        ("sum ← 0\nsum ← sum + 0.5", "sum ← 0.0\nsum ← sum + 0.5"),
        ("BEGIN\nOUTPUT LEN(\"a\") /* one */\nEND", "OUTPUT LENGTH(\"a\") // one"),
    ] {
        let mended = respelled(informal);
        assert_eq!(words(&mended), words(official));
        assert_eq!(elaborate(&mended).diagnostics, []);
    }
}

#[test]
fn every_informal_case_is_still_valid_once_respelled() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../conformance/cie");
    for topic in ["informal", "classroom", "pasted"] {
        for case in fs::read_dir(cases.join(topic)).unwrap() {
            let text = fs::read_to_string(case.unwrap().path()).unwrap();
            if !text.contains("\n// error: ") {
                assert_eq!(validate(&elaborate(&respelled(&text)).program), Ok(()), "{text}");
            }
        }
    }
}

#[test]
fn widening_reaches_back_along_a_chain_of_copies() {
    let links: String =
        (0..50).map(|link| format!("V{link} ← 0\nV{link} ← V{}\n", link + 1)).collect();
    assert_eq!(type_of("V0", &format!("{links}V50 ← 0.5")), Type::Real);
    assert_eq!(type_of("V0", &format!("{links}V50 ← 5")), Type::Int);
}

#[test]
fn the_strongest_constraint_settles_an_input() {
    for (uses, ty) in [
        ("OUTPUT X", Type::Any),
        ("OUTPUT \"a\" & X", Type::Text),
        ("OUTPUT \"a\" & X, X * 2", Type::Number),
        ("OUTPUT X * 2, LEFT(\"ab\", X)", Type::Int),
        ("INPUT Y\nOUTPUT X = Y, Y = 'y'", Type::Text),
    ] {
        assert_eq!(type_of("X", &format!("INPUT X\n{uses}")), ty, "{uses}");
    }
}

#[test]
fn labels_stand_inside_their_case() {
    let layout = elaborate("CASE OF 1\n1 :\nOUTPUT 1\nOTHERWISE\nOUTPUT 2\nENDCASE").layout;
    let depths: Vec<usize> = layout.into_iter().map(|line| line.depth).collect();
    assert_eq!(depths, [0, 1, 2, 1, 2, 0]);
}
