//! `If` and `While` remember what the user wrote, which flowcharts and lints rely on.

use pseudo::{Compiler, Dialect, internal};
use pseudo_ir::StmtKind;

/// The line and the origin of each `If` and `While`, in order of line.
fn origins(dialect: Dialect, source: &str) -> Vec<String> {
    let program = Compiler::new(dialect).compile("origins", source).unwrap();
    let (ir, sources) = internal::ir(&program);
    let mut found = Vec::new();
    ir.each_statement(|_, statement| {
        let origin = match &statement.kind {
            StmtKind::If { origin, .. } => format!("{origin:?}"),
            StmtKind::While { origin, .. } => format!("{origin:?}"),
            _ => return,
        };
        found.push((sources.line(statement.span), origin));
    });
    found.sort();
    found.into_iter().map(|(line, origin)| format!("{line} {origin}")).collect()
}

#[test]
fn cambridge() {
    let source = "\
INPUT N
IF N > 1 THEN
   OUTPUT 1
ENDIF
CASE OF N
   1 : OUTPUT 2
   OTHERWISE : OUTPUT 3
ENDCASE
FOR I ← 1 TO 3
   WHILE N > 0
      EXIT FOR
   ENDWHILE
NEXT I
REPEAT
   N ← N - 1
UNTIL N < 0
";
    let expected = ["2 If", "5 Case", "10 Synthetic", "10 While"];
    assert_eq!(origins(Dialect::CIE, source), expected);
}

#[test]
fn avp() {
    let source = "\
n = 2
if (n > 1):
    n = 1
end if
while (n > 0):
    n -= 1
end while
for k = 0, k < n, k += 1:
    print(k)
end for
";
    assert_eq!(origins(Dialect::AVP, source), ["2 If", "5 While", "8 For"]);
}

#[test]
fn kpcn() {
    let source = "\
VAR n = 2
IF n > 1:
    n = 1
WHILE n > 0:
    n -= 1
FOR k FROM 0 TO 3:
    PRINT(k)
";
    assert_eq!(origins(Dialect::KPCN, source), ["2 If", "4 While"]);
}

#[test]
fn arrow() {
    let source = "\
VARS:
    n, k: int
if n > 1: n ⬅ 1
else if n < 0: n ⬅ 0
while n > 0: n ⬅ n - 1
for k to 3: print(k)
";
    assert_eq!(origins(Dialect::ARROW, source), ["3 If", "5 While", "6 For"]);
}

#[test]
fn colon() {
    let source = "\
list limits :: [4]
if limits[0] > 1 { log 1 } elif limits[0] > 0 { log 2 }
while limits.length() > 1 { limits.pop() }
iterate limits[0] step 2 :: k { log k }
";
    // Only the run can tell whether the last loop is over a range or over a sequence.
    assert_eq!(origins(Dialect::COLON, source), ["2 If", "3 While", "4 Synthetic"]);
}
