//! `pseudo trace`.

use serde_json::json;

use crate::scratch::{Ran, Scratch};

const SUM: &str = "\
DECLARE Total, I : INTEGER
DECLARE Marks : ARRAY[1:2] OF INTEGER
Total ← 0
FOR I ← 1 TO 2
  INPUT Marks[I]
  Total ← Total + Marks[I]
NEXT I
OUTPUT \"Sum \", Total
";

const POWER: &str = "\
FUNCTION Power(N : INTEGER) RETURNS INTEGER
  IF N = 0 THEN
    RETURN 1
  ENDIF
  RETURN 2 * Power(N - 1)
ENDFUNCTION
DECLARE N : INTEGER
N ← Power(1)
";

fn trace(file: &str, text: &str, flags: &str) -> Ran {
    Scratch::with(&[(file, text)]).pseudo_with_input(&format!("trace {flags} {file}"), "5\n-7\n")
}

#[test]
fn a_row_shows_only_what_its_statement_stored_or_printed() {
    trace("a.cie", SUM, "--format csv").exits(0).is_quiet().prints(
        "\
Line,Total,I,Marks[1],Marks[2],OUTPUT
3,0,,,,
4,,1,,,
5,,,5,,
6,5,,,,
4,,2,,,
5,,,,-7,
6,-2,,,,
8,,,,,Sum -2
",
    );
}

#[test]
fn watch_picks_variables_and_elements() {
    let ran = trace("a.cie", SUM, "--format csv --watch total,Marks[2],Totl");
    ran.prints("Line,Total,Marks[2],OUTPUT\n3,0,,\n6,5,,\n5,,-7,\n6,-2,,\n8,,,Sum -2\n");
    ran.exits(0).says("`Totl`");
    trace("a.cie", SUM, "--format csv --watch Marks").shows("Line,Marks[1],Marks[2],OUTPUT\n");
}

#[test]
fn a_write_through_a_parameter_shows_under_the_callers_name() {
    let text =
        "fun put(cells):\n    cells[1] = 9\nend fun\nfun pass_on(given):\n    put(given)\nend fun
row = [4, 5]\npass_on(row)\nprint(0)\n";
    let ran = trace("a.avp", text, "--format csv --watch row");
    ran.exits(0).prints("Line,row[0],row[1],OUTPUT\n7,4,5,\n2,,9,\n9,,,0\n");
    trace("a.avp", text, "--format csv --watch given").shows("pass_on.given[1]");
    let columns = "Line,row[0],row[1],pass_on.given,put.cells,put.cells[1],OUTPUT\n";
    trace("a.avp", text, "--format csv").shows(columns).shows("\n2,,9,,,9,\n");
}

#[test]
fn a_write_through_a_second_name_shows_under_the_first() {
    let text = "VAR row = [4]\nVAR same = row\nVAR copy = row + []
same[0] = 6\nsame.append(7)\nsame += [8]\ncopy[0] = 0\nsame = [1]\nsame[0] = 2\n";
    let ran = trace("a.kpcn", text, "--format csv --watch row");
    ran.exits(0).prints("Line,row[0],row[1],row[2],OUTPUT\n1,4,,,\n4,6,,,\n5,,7,,\n6,,,8,\n");
}

#[test]
fn a_write_shows_in_every_container_that_holds_the_one_written() {
    let text = "FUNCTION main():\n    VAR grid = [[0]] * 2\n    FOR EACH line IN grid:\n        line[0] += 1\nmain()\n";
    let ran = trace("a.kpcn", text, "--format csv --watch grid");
    ran.exits(0).prints("Line,main.grid[0][0],main.grid[1][0],OUTPUT\n2,0,0,\n4,1,1,\n4,2,2,\n");
}

#[test]
fn an_array_that_is_passed_by_value_has_no_second_name() {
    let text = "PROCEDURE Put(BYVAL Cells : ARRAY[1:1] OF INTEGER)\nCells[1] <- 9\nENDPROCEDURE
DECLARE Row : ARRAY[1:1] OF INTEGER\nRow[1] <- 4\nCALL Put(Row)";
    trace("a.cie", text, "--format csv --watch Row").prints("Line,Row[1],OUTPUT\n5,4,\n");
}

#[test]
fn calls_are_notes_and_their_locals_are_told_apart() {
    trace("a.cie", POWER, "").exits(0).prints(
        "\
Line | Power.N | Power#2.N | N | OUTPUT | Notes
-----+---------+-----------+---+--------+------------------
8    | 1       |           |   |        | call Power(1)
5    |         | 0         |   |        | call Power#2(0)
3    |         |           |   |        | Power#2 returns 1
5    |         |           |   |        | Power returns 2
8    |         |           | 2 |        |
",
    );
    let csv = "Line,Power.N,Power#2.N,N,OUTPUT\n8,1,,,\n5,,0,,\n8,,,2,\n";
    trace("a.cie", POWER, "--format csv").prints(csv);
}

#[test]
fn a_list_shows_the_elements_that_changed() {
    let ran = trace("a.kpcn", "VAR a = [4, 5]\na.append(6)\na[0] = 9\na.pop()", "--format csv");
    ran.prints("Line,a[0],a[1],a[2],a,OUTPUT\n1,4,5,,,\n2,,,6,,\n3,9,,,,\n4,,,,\"[9, 5]\",\n");
}

#[test]
fn every_dialect_can_be_traced() {
    for (file, text) in [
        ("a.avp", "\n\nn = 2\nn = n * 3\nprint(n)"),
        ("a.kpcn", "\n\nVAR n = 2\nn = n * 3\nPRINT(n)"),
        ("a.arrow", "VARS:\n    n: int\nn <- 2\nn <- n * 3\nprint(n)"),
        ("a.colon", "\n\nint n :: 2\nn *= 3\nlog n"),
        ("a.cie", "\nDECLARE n : INTEGER\nn ← 2\nn ← n * 3\nOUTPUT n"),
    ] {
        trace(file, text, "--format csv").exits(0).prints("Line,n,OUTPUT\n3,2,\n4,6,\n5,,6\n");
    }
}

#[test]
fn a_directive_is_a_note() {
    let ran = trace("a.avp", "n = 2\n@update<n> n = 3\nprint(n)", "--format markdown");
    ran.exits(0).shows("| Line | n | OUTPUT | Notes |\n| --- |").shows("| @update n = ");
}

#[test]
fn the_rows_up_to_a_failure_are_shown() {
    let ran = trace("a.colon", "int n :: 0\nlog 4 // n", "--format csv");
    ran.exits(1).prints("Line,n,OUTPUT\n1,0,\n").says("division-by-zero");
}

#[test]
fn an_endless_run_stops_at_the_row_limit() {
    let text = "int n :: 0\nwhile true { n++ }";
    let ran = trace("a.colon", text, "--format csv --max-rows 2");
    ran.exits(4).prints("Line,n,OUTPUT\n1,0,\n2,1,\n").says("2 rows").says("--max-rows");
    assert_eq!(trace("a.colon", text, "--format csv").stdout.lines().count(), 1001);
    assert_eq!(
        trace("a.colon", text, "--format json").json_lines().pop().unwrap()["outcome"],
        "cut"
    );
    trace("a.colon", "log 1\nlog 2", "--max-rows 2").exits(0).is_quiet();
}

#[test]
fn output_never_becomes_a_formula() {
    trace("a.colon", "log \"=1+1\"", "--format csv").prints("Line,OUTPUT\n1,'=1+1\n");
}

#[test]
fn json_is_a_stream_of_events() {
    let text = "int twice(int n) {\n  return n * 2\n}\nstring s :: input()\nlog twice(4)";
    let mut events = trace("a.colon", text, "--format json").exits(0).json_lines();
    for event in events.iter_mut().filter(|event| event["event"] == "line") {
        *event = event["line"].clone();
    }
    let argument = json!({ "name": "n", "value": { "text": "4" } });
    let text = json!({ "text": "\"5\"" });
    let expected = [
        json!(4),
        json!({ "event": "input", "text": "5" }),
        json!({ "event": "store", "place": "s", "function": null, "depth": 0, "value": text }),
        json!(5),
        json!({ "event": "call", "function": "twice", "arguments": [argument] }),
        json!(2),
        json!({ "event": "return", "function": "twice", "value": { "text": "8" } }),
        json!({ "event": "output", "text": "8\n" }),
        json!({ "event": "end", "outcome": "finished", "diagnostic": null }),
    ];
    assert_eq!(events, expected);
}

#[test]
fn a_trace_that_is_cut_leaves_what_was_written_to_files() {
    let text = "OPENFILE \"f\" FOR WRITE\nWRITEFILE \"f\", \"kept\"\nOUTPUT 1\nOUTPUT 2";
    let scratch = Scratch::with(&[("a.cie", text)]);
    scratch.pseudo("trace --max-rows 1 a.cie").exits(4);
    assert_eq!(scratch.read("f"), "kept\n");
}

#[test]
fn a_table_too_wide_to_lay_out_is_cut() {
    let name = "N".repeat(200_000);
    let text = format!("DECLARE {name} : INTEGER\n{name} <- 1\nWHILE TRUE\nOUTPUT 1\nENDWHILE");
    let scratch = Scratch::with(&[("a.cie", &text)]);
    // 128 MiB holds 671 rows of that width.
    scratch.pseudo("trace --format csv a.cie").exits(4).says("at 671 rows").says("--watch");
    scratch.pseudo("trace --format csv --watch N a.cie").exits(4).says("--max-rows");
}
