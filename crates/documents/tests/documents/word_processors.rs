//! The forms of Word, OpenDocument and Rich Text that the fixtures do not show.

use pseudo_documents::Format;

use crate::{build, text};

fn word(body: &str, styles: &str, lists: &str) -> String {
    let parts = format!("<document>{body}</document>\0<styles>{styles}</styles>\0<n>{lists}</n>");
    text(Format::Docx, build::docx(parts.as_bytes()))
}

fn paragraph(properties: &str, text: &str) -> String {
    format!("<w:p><w:pPr>{properties}</w:pPr><w:r><w:t>{text}</w:t></w:r></w:p>")
}

fn table(rows: &[&[&str]]) -> String {
    let cell = |it: &&str| {
        format!("<tc>{}</tc>", it.split('\n').map(|it| paragraph("", it)).collect::<String>())
    };
    let row = |it: &&[&str]| format!("<tr>{}</tr>", it.iter().map(cell).collect::<String>());
    word(&format!("<tbl>{}</tbl>", rows.iter().map(row).collect::<String>()), "", "")
}

#[test]
fn tables() {
    assert_eq!(table(&[&["a\n  b"]]), "a\n  b\n");
    assert_eq!(table(&[&["1\n2", "a\n  b"]]), "a\n  b\n");
    assert_eq!(
        table(&[&["Line", "Code"], &["01", "a"], &["02", ""], &["03.", "b"]]),
        "Line\tCode\na\n\nb\n"
    );
    assert_eq!(table(&[&["a", ""], &["", "b"]]), "a\n    b\n");
    assert_eq!(table(&[&["Answer", "a\nb"]]), "Answer\na\nb\n");
    assert_eq!(table(&[&["5", "x"], &["2", "y"]]), "5\tx\n2\ty\n");
}

#[test]
fn a_typed_tab_and_an_indent_are_one_level() {
    let body = [
        paragraph("<w:tabs><w:tab w:pos='99'/></w:tabs>", "a"),
        paragraph("<w:ind w:firstLine='720'/>", "b"),
        "<w:p><w:r><w:tab/><w:t>c</w:t></w:r></w:p>".into(),
        paragraph("<w:ind w:left='720' w:firstLine='720'/>", "d"),
    ];
    assert_eq!(word(&body.concat(), "", ""), "a\n    b\n    c\n        d\n");
}

#[test]
fn small_indents_stay_apart() {
    let body = [0, 60, 120, 61].map(|left| paragraph(&format!("<w:ind w:left='{left}'/>"), "x"));
    assert_eq!(word(&body.concat(), "", ""), "x\n x\n  x\n x\n");
}

#[test]
fn styles_and_list_levels_indent() {
    let styles = "<style styleId='A'><pPr><ind left='720'/></pPr></style>\
        <style styleId='B'><basedOn val='A'/></style><style styleId='C'><basedOn val='C'/></style>";
    let lists = "<abstractNum abstractNumId='7'><lvl ilvl='1'><pPr><ind left='1440' hanging='360'/>\
        </pPr></lvl></abstractNum><num numId='2'><abstractNumId val='7'/></num>";
    let body = [
        paragraph("<pStyle val='C'/>", "a"),
        paragraph("<pStyle val='B'/>", "b"),
        paragraph("<numPr><ilvl val='1'/><numId val='2'/></numPr>", "c"),
    ];
    assert_eq!(word(&body.concat(), styles, lists), "a\n    b\n        c\n");
}

#[test]
fn changes_are_accepted() {
    let body = [
        paragraph("<rPr><del/></rPr>", "a"),
        paragraph("<pPrChange><pPr><ind left='720'/></pPr></pPrChange>", "b"),
        "<p><moveFrom><r><t>x</t></r></moveFrom><moveTo><r><t>c</t></r></moveTo></p>".into(),
        format!("<tbl><tr><trPr><del/></trPr><tc>{}</tc></tr></tbl>", paragraph("", "x")),
    ];
    assert_eq!(word(&body.concat(), "", ""), "ab\nc\n");
}

#[test]
fn a_field_shows_its_result() {
    let field = |code: &str, result: &str| {
        let mark = |kind| format!("<fldChar fldCharType='{kind}'/>");
        let result = if result.is_empty() { String::new() } else { mark("separate") + result };
        format!(
            "<p><r>{}<instrText>{code}</instrText>{result}{}</r></p>",
            mark("begin"),
            mark("end")
        )
    };
    let body =
        field("HYPERLINK x", "<t>a.txt</t>") + &field(" SYMBOL 172 \\f \"Symbol\" \\s 9", "");
    assert_eq!(word(&body, "", ""), "a.txt\n←\n");
}

#[test]
fn characters_are_those_that_are_seen() {
    let runs = "<p><r><rPr><rFonts ascii='Symbol'/></rPr><t>¬ ¹ £</t></r><r><t>¬&#xF0DF;&lt;2</t></r>\
        <r><rPr><vertAlign val='superscript'/></rPr><t>3</t></r>\
        <r><sym font='Wingdings' char='F021'/><noBreakHyphen/></r></p>";
    assert_eq!(word(runs, "", ""), "← ≠ ≤¬←<2³\u{FFFD}-\n");
}

#[test]
fn an_equation_keeps_its_brackets() {
    let run = |text| format!("<m:r><m:t>{text}</m:t></m:r>");
    let (sum, two) = (run("a+b"), run("2"));
    let floor = "<m:dPr><m:begChr m:val='⌊'/><m:endChr m:val='⌋'/></m:dPr>";
    let body = format!(
        "<p><m:d>{floor}<m:e><m:f><m:num>{sum}</m:num><m:den>{two}</m:den></m:f></m:e></m:d></p>"
    );
    assert_eq!(word(&body, "", ""), "⌊(a+b)/(2)⌋\n");
}

#[test]
fn opendocument_spaces_notes_and_lists() {
    let content = "<d><body>\n<p>\n a\n <span> b</span><s c='2'/>c<annotation><p>x</p></annotation></p>\n\
        <list><list-item><p>d</p><list><list-item><p>e<note><p>x</p></note></p></list-item></list>\
        </list-item></list></body></d>";
    assert_eq!(text(Format::Odt, build::odt(content.as_bytes())), "a b  c\n    d\n        e\n");
}

fn rich(body: &str) -> String {
    let fonts = r"{\fonttbl{\f0 Arial;}{\f1\fcharset2{\*\panose 05}Wingdings;}\f2\fcharset134 SimSun;\f3\fcharset2 Symbol;}";
    text(Format::Rtf, format!(r"{{\rtf1\ansi\ansicpg1251{fonts}{body}}}"))
}

#[test]
fn rich_text_characters() {
    assert_eq!(rich(r"\'e4{\f2\'a1\'fb}{\f1\'df}{\f3\'ac}\{\\"), "д←←←{\\\n");
    assert_eq!(rich(r"\u8592?a\uc2\u8592\'a1\'fbb\uc0\u-10179\u-8704 c"), "←a←b😀c\n");
    assert_eq!(
        rich(r#"a{\field{\*\fldinst SYMBOL 223 \\f "Wingdings" \\s 11}{\fldrslt\f1}}b"#),
        "a←b\n"
    );
    assert_eq!(
        rich(r"a{\*\unknown x}{\footer x\par}{\pict\bin2 }}}b\line c\tab\ldblquote"),
        "ab\nc\t“\n"
    );
}

#[test]
fn rich_text_paragraphs_and_tables() {
    assert_eq!(rich("a\\\nb\\\n"), "a\nb\n");
    assert_eq!(rich(r"a\par{\pntext 1.\tab}{\*\pn\pndec}\fi-360\li720 b\par"), "a\n    b\n");
    let inner =
        r"\pard\intbl\itap2 1\nestcell a\nestcell{\*\nesttableprops\nestrow}{\nonesttables\par}";
    assert_eq!(rich(&format!(r"{inner}\pard\intbl b\cell\row\pard c")), "a\nb\nc\n");
}
