//! A declaration and its first store are one line, unless something may read the initial value.

use pseudo::Dialect;

use crate::corners::{check, python};

/// A variable among a run of blank declarations, if a store that follows them wipes it out unread.
pub(crate) fn dead_initial_value(python: &str) -> Option<String> {
    let mut blank = Vec::new();
    for line in python.lines().filter(|line| !line.is_empty()) {
        let (target, value) = line.split_once(" = ").unwrap_or_default();
        match target.split_once(": ") {
            Some((name, _)) if ["0", "0.0", "\"\"", "\" \"", "False", "None"].contains(&value) => {
                blank.push(name)
            }
            _ if blank.contains(&target)
                && !value.contains(target.trim())
                && !value.contains('(') =>
            {
                return Some(format!("`{line}` follows a dead initial value"));
            }
            _ => blank.clear(),
        }
    }
    None
}

#[test]
fn a_store_straight_after_a_declaration_is_a_fault() {
    assert!(dead_initial_value("Total: int = 0\nDay: int = 0\nTotal = 0").is_some());
}

#[test]
fn the_first_store_declares_and_takes_the_comments() {
    let source = "\
DECLARE Day : INTEGER
DECLARE Sum : INTEGER // in pence
// how it went
DECLARE Verdict : STRING
OUTPUT \"Savings\"
Sum ← 0
FOR Day ← 1 TO 3
   Sum ← Sum + Day
NEXT Day
IF Sum > 5 THEN
   Verdict ← \"well\"
ELSE
   Verdict ← \"badly\"
ENDIF
OUTPUT Verdict";
    let expected = "\
print(\"Savings\")
Sum: int = 0  # in pence
for Day in range(1, 4):
    Sum += Day
if Sum > 5:
    # how it went
    Verdict: str = \"well\"
else:
    Verdict = \"badly\"
print(Verdict)
";
    assert_eq!(python(Dialect::CIE, source), expected);
    let input = python(Dialect::CIE, "DECLARE Age : INTEGER\nINPUT Age\nOUTPUT Age");
    assert!(input.starts_with("def main() -> None:\n    Age: int = int(input())\n"), "{input}");
}

#[test]
fn an_initial_value_stays_if_any_path_reads_it() {
    let programs = [
        ("IF 1 > 2 THEN\nN ← 5\nENDIF\nOUTPUT N", "0\n"),
        ("WHILE 1 > 2\nN ← 5\nENDWHILE\nOUTPUT N", "0\n"),
        ("FOR K ← 1 TO 0\nN ← 5\nNEXT K\nOUTPUT N", "0\n"),
        ("FOR N ← 3 TO 0\nOUTPUT N\nNEXT N\nOUTPUT N", "3\n"),
        ("FOR K ← 1 TO 2\nOUTPUT N\nN ← 5\nNEXT K", "0\n5\n"),
        ("REPEAT\nIF 2 > 1 THEN\nBREAK\nENDIF\nN ← 5\nUNTIL TRUE\nOUTPUT N", "0\n"),
        ("REPEAT\nIF 2 > 1 THEN\nCONTINUE\nENDIF\nN ← 5\nUNTIL N = 0\nOUTPUT 1", "1\n"),
        ("FUNCTION Old() RETURNS INTEGER\nRETURN N\nENDFUNCTION\nN ← Old() + 1\nOUTPUT N", "1\n"),
        ("PROCEDURE Up(BYREF M : INTEGER)\nM ← M + 1\nENDPROCEDURE\nCALL Up(N)\nOUTPUT N", "1\n"),
    ];
    let programs = programs.map(|(rest, output)| (format!("DECLARE N : INTEGER\n{rest}"), output));
    check(&programs.each_ref().map(|(source, output)| (Dialect::CIE, &**source, *output)));
}

#[test]
fn a_variable_that_is_never_used_has_no_value() {
    let source = "DECLARE Spare : INTEGER\nOUTPUT 1";
    assert_eq!(python(Dialect::CIE, source), "Spare: int\nprint(1)\n");
}

#[test]
fn only_the_first_store_has_the_hint() {
    let source = "VARS:\n    n: int\nfor n to 2: n ⬅ n + 1\nprint(n)";
    assert_eq!(python(Dialect::ARROW, source).matches("n: int").count(), 1);
}

#[test]
fn a_variable_in_a_box_is_declared_by_its_first_store_too() {
    let source =
        "TYPE Link = ^INTEGER\nDECLARE N : INTEGER\nDECLARE P : Link\nN ← 4\nP ← ^N\nOUTPUT P^";
    assert!(python(Dialect::CIE, source).starts_with("def main() -> None:\n    N = Ref(4)\n"));
    check(&[(Dialect::CIE, source, "4\n")]);
}

#[test]
fn a_constructor_declares_the_fields_that_it_sets() {
    let source = "CLASS Pet\nPRIVATE Name : STRING // as called\nPRIVATE Age : INTEGER\n\
        PUBLIC PROCEDURE NEW(Given : STRING)\nName ← Given\nENDPROCEDURE\nENDCLASS";
    let expected = "\
class Pet:
    Age: int = 0

    def __init__(self, Given: str) -> None:
        self.Name: str = Given  # as called
";
    assert_eq!(python(Dialect::CIE, source), expected);
}
