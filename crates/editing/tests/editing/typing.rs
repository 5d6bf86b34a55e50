//! Programs typed a row at a time, with the editor doing the indenting.

use pseudo::{Compiler, Dialect};
use pseudo_editing::{Analysis, expects_arrow, margins};

/// What comes of typing each row without its margin, then Enter. `⌫` takes four spaces back.
fn typed(dialect: Dialect, text: &str) -> String {
    let (mut done, mut margin) = (String::new(), String::new());
    for row in text.lines() {
        margin.truncate(margin.len() - 4 * row.matches('⌫').count());
        let row = row.trim_start().trim_start_matches('⌫');
        let found = margins(&mut Compiler::new(dialect), &format!("{done}{margin}{row}"));
        done += format!("{}{row}", found.row.unwrap_or(margin)).trim_end();
        done.push('\n');
        margin = found.next;
    }
    done
}

#[track_caller]
fn assert_types_as_written(dialect: Dialect, text: &str) {
    assert_eq!(typed(dialect, text), text.replace('⌫', ""));
}

#[test]
fn cambridge_blocks_indent_and_outdent() {
    let text = "\
FUNCTION Fare(Age : INTEGER) RETURNS INTEGER
   // By age.
   CASE OF Age
      0 TO 4 : RETURN 0
      5 TO 15 :
         OUTPUT \"Child\"
         RETURN 1
      OTHERWISE : RETURN 2
   ENDCASE
ENDFUNCTION

REPEAT
   FOR Stop ← 1 TO 3
      IF Stop = 1 THEN
         OUTPUT \"First\"
      ELSE IF Stop = 2 THEN
         IF Late THEN OUTPUT \"Late\"
         NextStop ← 3
      ELSE
         OUTPUT \"Last\"
      ENDIF
   NEXT Stop
UNTIL Done
OUTPUT 1
";
    assert_types_as_written(Dialect::CIE, text);
}

#[test]
fn a_then_on_its_own_row_hangs() {
    let text = "\
IF Wet
  THEN
    IF Cold
      THEN
        OUTPUT 1
    ENDIF
  ELSE
    OUTPUT 2
ENDIF
OUTPUT 3
";
    assert_types_as_written(Dialect::CIE, text);
}

#[test]
fn the_other_dialects_indent_and_outdent() {
    let avp = "\
fun wait(n):
    do:
        if (n > 1):
            n = n - 2
        else:
            n = n - 1
        end if
    while (n > 0)
    while (n < 0):
        n = n + 1
    end while
end fun
";
    let colon = "\
void greet(int n) {
    if n > 1 {
        log 1
    } else {
        log 2
    }
}
log 3
";
    let kpcn = "\
FOR n FROM 1 TO 3:
    IF n == 1:
        IF n > 0:
            PRINT(0)
        ⌫PRINT(1)
    ELSE IF n == 2:
        IF n > 0:
            PRINT(2)
    ⌫⌫ELSE:
        PRINT(3)
";
    let arrow = "\
def sign(n: int) -> int:
    if n = 0: return 0
    if n > 0:
        return 1
    else:
        return -1
⌫⌫print(sign(2))
";
    assert_types_as_written(Dialect::AVP, avp);
    assert_types_as_written(Dialect::COLON, colon);
    assert_types_as_written(Dialect::KPCN, kpcn);
    assert_types_as_written(Dialect::ARROW, arrow);
}

fn placed(text: &str) -> (Option<String>, String) {
    let found = margins(&mut Compiler::new(Dialect::CIE), text);
    (found.row, found.next)
}

#[test]
fn the_writers_own_step_is_kept() {
    assert_eq!(placed("WHILE A\n\tIF B THEN"), (None, "\t\t".into()));
    assert_eq!(placed("  WHILE A\n      X ← 1\n      ENDWHILE"), (Some("  ".into()), "  ".into()));
}

#[test]
fn mistakes_above_do_not_misplace_a_closer() {
    assert_eq!(placed("IF A THEN\n   OUTPUT (1 +* 2)\n   ENDIF").0.as_deref(), Some(""));
    assert_eq!(
        placed("IF A THEN\n   IF B =* THEN\n      X ← 1\n      ENDIF").0.as_deref(),
        Some("   ")
    );
    assert_eq!(placed("REPEAT\n   X ← 1\n   UNTIL").0.as_deref(), Some(""));
    assert_eq!(placed("   X ← 1\n   ENDIF"), (None, "   ".into()));
}

#[test]
fn every_example_with_closers_types_as_it_is_written() {
    let examples = pseudo_cases::all().into_iter().filter(|case| case.name.contains("examples"));
    let mut count = 0;
    for case in examples.filter(|case| ["cie", "avp", "colon"].contains(&&*case.dialect)) {
        let dialect = Dialect::from_name(&case.dialect).unwrap();
        assert_eq!(typed(dialect, &case.source), case.source, "{}", case.name);
        count += 1;
    }
    assert!(count >= 10, "only {count} examples");
}

#[test]
fn an_arrow_is_expected_only_where_it_would_assign() {
    let expects = |text| expects_arrow(&mut Compiler::new(Dialect::CIE), text);
    for text in ["A[I + 1].B ", "FOR I ", "IF A THEN X ", "CONSTANT Max ", "CASE OF A\n1 : X"] {
        assert!(expects(text), "{text}");
    }
    for text in ["IF X", "UNTIL X ", "OUTPUT X", "Y ← X", "OUTPUT \"X ", "// X ", "WHILE (X", ""]
    {
        assert!(!expects(text), "{text}");
    }
}

#[test]
fn a_line_says_what_it_reads_into() {
    let asked = |dialect, text: &str| {
        let targets = Analysis::new(&mut Compiler::new(dialect), "", text).input_targets(2);
        Vec::from_iter(targets.into_iter().map(|it| format!("{} {:?}", it.name, it.type_name)))
    };
    let cie = "DECLARE Row : ARRAY[1:2] OF REAL\nINPUT Row[2], Name\nOUTPUT LENGTH(Name)";
    assert_eq!(asked(Dialect::CIE, cie), ["Row[2] Some(\"REAL\")", "Name Some(\"STRING\")"]);
    assert_eq!(asked(Dialect::COLON, "\nint n :: input() as int"), ["n Some(\"int\")"]);
    assert_eq!(asked(Dialect::AVP, "\nword = input()"), ["word Some(\"String\")"]);
    assert!(asked(Dialect::AVP, "\nsize = length(input())").is_empty());
}
