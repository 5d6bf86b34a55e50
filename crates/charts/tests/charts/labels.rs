//! What the boxes of a flowchart say.

use pseudo::Dialect;
use pseudo_editing::ChartFormat;

use crate::graph;
use crate::picture::Picture;
use crate::programs::{compiled, flowchart};

/// The words in each box but START and STOP.
#[track_caller]
fn says(dialect: Dialect, text: &str, expected: &[&str]) {
    let picture = Picture::read(&flowchart(&compiled(dialect, text), ChartFormat::Svg));
    let boxes = picture.nodes.iter().filter(|it| it.kind != "connector");
    let mut words = Vec::from_iter(boxes.map(|it| it.words().join(" | ")));
    words.retain(|it| it != "START" && it != "STOP");
    assert_eq!(words, expected);
}

#[test]
fn each_statement_has_its_symbol_and_declarations_have_none() {
    let text = "CONSTANT Most = 9\nDECLARE A, B : INTEGER\nPROCEDURE Rest()\nENDPROCEDURE\n\
        INPUT A, B\nA ← (A) + 1 // more\nB   ← Most\nCALL Rest()\nIF (A > B) THEN\nOUTPUT A\nENDIF";
    let svg = flowchart(&compiled(Dialect::CIE, text), ChartFormat::Svg);
    let expected = [
        "terminator START [1]",
        "input-output INPUT A, B [2]",
        "process A ← (A) + 1 | B ← Most [3]",
        "call CALL Rest() [4]",
        "decision A > B? [5, 6]",
        "input-output OUTPUT A [6]",
        "terminator STOP []",
        "terminator Rest() [8]",
        "terminator RETURN []",
    ];
    assert_eq!(graph::listing(&graph::of_svg(&svg)), expected);
    assert!(
        svg.contains(r#"data-line="8" data-column="1" data-end-line="8" data-end-column="12""#)
    );
}

#[test]
fn a_for_is_set_test_and_step_in_every_dialect() {
    says(Dialect::CIE, "FOR N ← 9 TO 1 STEP -2\nNEXT N", &["N ← 9", "N >= 1?", "N ← N - 2"]);
    says(Dialect::KPCN, "FOR n FROM 9 TO 0 STEP 3:\n    PASS", &["n = 9", "n > 0?", "n = n - 3"]);
    says(Dialect::COLON, "iterate 4 :: n { }", &["n :: 0", "n <= 4?", "n :: n + 1"]);
    says(Dialect::AVP, "for n = 1, n < 4, n += 2:\nend for", &["n = 1", "n < 4?", "n += 2"]);
    let arrow = |header: &str| format!("VARS:\n    n: int\nfor n {header}: print(n)");
    says(Dialect::ARROW, &arrow("to 4"), &["n ⬅ 0", "n < 4?", "print(n)", "n ⬅ n + 1"]);
    let down = ["n ⬅ 4", "n > 0?", "print(n)", "n ⬅ n - 2"];
    says(Dialect::ARROW, &arrow("from 4 to n > 0 step -2"), &down);
}

#[test]
fn a_for_says_what_only_the_run_decides() {
    let either = "(S > 0 AND N <= 5) OR (S < 0 AND N >= 5)?";
    let text = "DECLARE S : INTEGER\nINPUT S\nFOR N ← 1 TO 5 STEP S\nNEXT N";
    says(Dialect::CIE, text, &["INPUT S", "N ← 1", either, "N ← N + S"]);
    let text = "VAR n = INT(INPUT())\nFOR i FROM 0 TO n:\n    n -= 1";
    let (set, test) = ("i = 0 | (counts down if n < 0)", "i < n? | (n as at the start)");
    says(Dialect::KPCN, text, &["VAR n = INT(INPUT())", set, test, "n -= 1", "i = i + 1"]);
}

#[test]
fn an_end_is_noted_only_if_the_loop_may_change_it() {
    let is_noted = |body: &str| {
        let text = format!(
            "VAR xs = [1]\nVAR ys = []\nFUNCTION grow():\n    xs.append(1)\n\
            FOR i FROM 0 TO LEN(xs):\n    {body}"
        );
        flowchart(&compiled(Dialect::KPCN, &text), ChartFormat::Svg).contains("class=\"note\"")
    };
    assert_eq!(["xs.append(1)", "grow()", "xs = ys"].map(is_noted), [true; 3]);
    assert_eq!(["ys.append(1)", "xs[i] = 0", "PRINT(xs)"].map(is_noted), [false; 3]);
}

#[test]
fn a_new_key_changes_the_size_of_a_map() {
    let text = "VAR d = {9: 0}\nFOR i FROM 0 TO LEN(d):\n    d[i] = 0";
    let test = "i < LEN(d)? | (LEN(d) as at the start)";
    says(Dialect::KPCN, text, &["VAR d = {9: 0}", "i = 0", test, "d[i] = 0", "i = i + 1"]);
}

#[test]
fn an_arrow_that_was_lost_in_pasting_is_put_back() {
    says(Dialect::CIE, "DECLARE Sum : INTEGER\nSum  0\nSum  1", &["Sum ← 0 | Sum ← 1"]);
    says(Dialect::CIE, "Sum \u{f0df} 1", &["Sum ← 1"]);
}

#[test]
fn a_declaration_that_resets_its_variable_is_drawn() {
    says(
        Dialect::COLON,
        "int a\nwhile a < 2 {\n    int b\n    a ++\n}",
        &["a < 2?", "int b | a ++"],
    );
}

#[test]
fn a_loop_that_keeps_its_own_place_takes_the_next_value() {
    let (test, take) = ("Another value in 0 TO 3?", "i = the next value");
    says(Dialect::KPCN, "FOR i FROM 0 TO 3:\n    i += 5", &[test, take, "i += 5"]);
    says(Dialect::KPCN, "FOR i FROM 0 TO 3:\n    PASS\nPRINT(i)", &[test, take, "PRINT(i)"]);
    let text = "FOR EACH a, b IN [(1, 2)]:\n    PASS";
    says(Dialect::KPCN, text, &["Another item in [(1, 2)]?", "a, b = the next item"]);
    says(Dialect::COLON, "iterate 3 { log 1 }", &["Another value in 0 to 3?", "log 1"]);
}

#[test]
fn a_do_while_goes_round_on_yes() {
    let program = compiled(Dialect::AVP, "n = 0\ndo:\n    n += 1\nwhile (n < 3)");
    let listing = graph::listing(&graph::of_svg(&flowchart(&program, ChartFormat::Svg)));
    assert_eq!(
        listing[2..],
        ["process n += 1 [3]", "decision n < 3? [2, 4]", "terminator STOP []"]
    );
}

#[test]
fn a_case_evaluates_its_subject_once() {
    let text = "CASE OF INT(RAND(6))\n1, 2 : OUTPUT 1\n3 TO 4 : OUTPUT 2\nENDCASE";
    let (few, range) =
        ("that value = 1 OR that value = 2?", "that value >= 3 AND that value <= 4?");
    says(Dialect::CIE, text, &["Work out INT(RAND(6))", few, "OUTPUT 1", range, "OUTPUT 2"]);
}

#[test]
fn methods_and_nested_functions_have_charts_of_their_own() {
    let text = "CLASS Jar:\n    METHOD fill(n):\n        FUNCTION half():\n            RETURN n / 2\n        \
        PRINT(half())";
    let expected = ["Jar.fill(n)", "PRINT(half())", "RETURN", "Jar.fill.half()", "RETURN n / 2"];
    says(Dialect::KPCN, text, &expected);
}

#[test]
fn a_label_leaves_out_comments_and_the_numbers_of_a_listing() {
    let text = "01 N ← 1\n02 IF N > 0 AND // small\n03    N < 9 THEN\n04 ENDIF";
    says(Dialect::CIE, text, &["N ← 1", "N > 0 AND N < 9?"]);
}

#[test]
fn the_users_text_stays_text() {
    let text = "OUTPUT \"</text>&amp; #1; `a`  *b* \u{1}\u{ffff}\"";
    says(Dialect::CIE, text, &["OUTPUT \"</text>&amp; #1; `a`  *b* ␁\u{fffd}\""]);
    let mermaid = flowchart(&compiled(Dialect::CIE, text), ChartFormat::Mermaid);
    let label = "#quot;#lt;/text#gt;#38;amp#59; #35;1#59; #96;a#96; #160;#42;b#42; ␁";
    assert!(mermaid.contains(label), "{mermaid}");
}
