//! Renaming, on programs that tempt it to go wrong.

use pseudo::{Compiler, Dialect};
use pseudo_editing::{Point, Project, Reference};

pub(crate) fn apply(text: &str, words: &[Reference], new: &str) -> String {
    let mut lines: Vec<Vec<u16>> = text.split('\n').map(|it| it.encode_utf16().collect()).collect();
    for Reference { range, .. } in words.iter().rev() {
        let columns = range.start.column as usize..range.end.column as usize;
        lines[range.start.line as usize].splice(columns, new.encode_utf16());
    }
    Vec::from_iter(lines.iter().map(|it| String::from_utf16(it).unwrap())).join("\n")
}

/// Renames the word after the `‸`.
fn rename(dialect: Dialect, marked: &str, new: &str) -> Result<String, String> {
    let before = &marked[..marked.find('‸').unwrap()];
    let column = before.rsplit('\n').next().unwrap().len() as u32;
    let point = Point { line: before.matches('\n').count() as u32, column };
    let files = [("main".to_owned(), marked.replace('‸', ""))];
    let project = Project { files: &files, compiler: &|_| Compiler::new(dialect) };
    Ok(apply(&files[0].1, &project.rename(point, new)?, new))
}

/// Each `§` is `old` before and `Other` after, and nothing else changes.
#[track_caller]
fn renames(dialect: Dialect, template: &str, old: &str) {
    let marked = template.replacen('§', "‸§", 1).replace('§', old);
    assert_eq!(rename(dialect, &marked, "Other"), Ok(template.replace('§', "Other")));
}

#[track_caller]
fn refuses(dialect: Dialect, marked: &str, new: &str, reason: &str) {
    let refusal = rename(dialect, marked, new).unwrap_err();
    assert!(refusal.contains(reason), "{refusal}");
}

#[test]
fn a_counter_is_renamed_in_any_case_and_after_next() {
    let text = "DECLARE ‸Row : INTEGER\nFOR ROW <- 1 TO 2\n   OUTPUT \"Row\", row // Row\nNEXT Row";
    let wanted = "DECLARE Y : INTEGER\nFOR Y <- 1 TO 2\n   OUTPUT \"Row\", Y // Row\nNEXT Y";
    assert_eq!(rename(Dialect::CIE, text, "Y").unwrap(), wanted);
}

#[test]
fn namesakes_are_left_alone() {
    let records =
        "TYPE Cat\n   DECLARE § : INTEGER\nENDTYPE\nTYPE Dog\n   DECLARE Age : INTEGER\nENDTYPE
DECLARE C : Cat\nDECLARE D : Dog\nDECLARE Age : INTEGER\nAge <- 1\nC.§ <- Age\nD.Age <- C.§";
    renames(Dialect::CIE, records, "Age");
    renames(Dialect::AVP, "fun f(§):\n    return § + 1\nend fun\nn = 2\nprint(f(n))", "n");
}

#[test]
fn an_override_is_renamed_with_its_method() {
    let text = "CLASS Pet\n   PUBLIC PROCEDURE §()\n      OUTPUT 1\n   ENDPROCEDURE\nENDCLASS
CLASS Cat INHERITS Pet\n   PUBLIC PROCEDURE §()\n      SUPER.§()\n   ENDPROCEDURE\nENDCLASS
DECLARE P : Pet\nP <- NEW Cat()\nP.§()";
    renames(Dialect::CIE, text, "Speak");
}

#[test]
fn keywords_clashes_and_captures_are_refused() {
    let text = "DECLARE Total : INTEGER\nDECLARE Spare : INTEGER\nPROCEDURE Add(‸N : INTEGER)
   Total <- Total + N\nENDPROCEDURE\nCALL Add(1)";
    refuses(Dialect::CIE, text, "while", "keyword");
    refuses(Dialect::CIE, text, "a b", "cannot be a name");
    refuses(Dialect::CIE, text, "total", "already means something else");
    refuses(Dialect::CIE, &text.replace('‸', "").replacen("Total", "‸Total", 1), "Spare", "error");
    refuses(Dialect::CIE, &format!("{text}\nOUTPUT N +"), "M", "line 7");
    refuses(Dialect::AVP, "‸a = 1\nb = 2\nprint(a)", "b", "already means something else");
    refuses(Dialect::CIE, "OUTPUT ‸LENGTH(\"a\")", "Size", "no name here that can be renamed");
}
