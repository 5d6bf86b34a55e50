//! `pseudo test`.

use crate::scratch::{Ran, Scratch};

const DOUBLE: &str = "DECLARE N : INTEGER\nINPUT N\nOUTPUT N * 2";

fn class(submissions: &[(&str, &str)]) -> Scratch {
    let cases = [("cases/2.in", "2"), ("cases/2.out", "4 \r\n\r\n"), ("cases/10.in", "0\n")];
    Scratch::with(&[&cases, &[("cases/10.out", "0\n")][..], submissions].concat())
}

fn mixed_class(flags: &str) -> Ran {
    let scratch = class(&[
        ("class/right.cie", DOUBLE),
        ("class/Sub/right.kpcn", "VAR n = INPUT() // an integer\nPRINT(n + n)"),
        ("class/half-right.cie", "OUTPUT 4"),
        ("class/failing.cie", "DECLARE N : INTEGER\nINPUT N\nOUTPUT 8 DIV N"),
        ("class/endless.colon", "while true { }"),
        ("class/broken.cie", "OUTPUT ("),
        ("class/essay.pdf", "%PDF-1.7"),
        ("class/.hidden", ""),
    ]);
    scratch.pseudo(&format!("test class --cases cases --max-steps 1000 {flags}"))
}

#[test]
fn a_right_program_passes() {
    let ran = class(&[("a.cie", DOUBLE)]).pseudo("test a.cie --cases cases");
    ran.exits(0).is_quiet().shows("a.cie      | pass | pass | 2/2");
}

#[test]
fn the_table_has_every_verdict_and_the_reason_for_each() {
    let ran = mixed_class("");
    ran.exits(1).is_quiet().shows(
        "\
Submission           | 2        | 10       | Passed
---------------------+----------+----------+-------
class/broken.cie     | rejected | rejected | 0/2
class/endless.colon  | limit    | limit    | 0/2
class/essay.pdf      | rejected | rejected | 0/2
class/failing.cie    | pass     | error    | 1/2
class/half-right.cie | pass     | wrong    | 1/2
class/right.cie      | pass     | pass     | 2/2
class/Sub/right.kpcn | pass     | pass     | 2/2
",
    );
    ran.shows("half-right.cie: 10\n").shows("- 0\n+ 4\n").shows("error[division-by-zero]");
    ran.shows("essay.pdf: every case\n").shows("a PDF document").shows("--max-steps");
    assert_eq!(mixed_class("--jobs 1").stdout, mixed_class("--jobs 5").stdout);
}

#[test]
fn csv_json_and_junit_tell_the_same_story() {
    let csv = mixed_class("--format csv");
    csv.exits(1).shows("Submission,2,10,Passed,Total,First problem\n");
    csv.shows("\nclass/right.cie,pass,pass,2,2,\n").shows("class/failing.cie,pass,error,1,2,");

    let json = &mixed_class("--format json").json_lines()[0];
    let failing = &json["submissions"][3];
    assert_eq!((&failing["passed"], &failing["total"]), (&1.into(), &2.into()));
    assert_eq!(failing["results"][1]["diagnostics"][0]["line"], 3);
    assert_eq!(json["submissions"][4]["results"][1]["diff"], "- 0\n+ 4\n");

    mixed_class("--format junit").shows(r#"<testsuites tests="14" failures="1" errors="7">"#);
}

#[test]
fn a_students_text_stays_text() {
    let scratch = class(&[("=1+1.cie", "OUTPUT \"</failure>&\", CHR(27)")]);
    scratch.pseudo("test =1+1.cie --cases cases --format csv").shows("\n'=1+1.cie,wrong");
    scratch.pseudo("test =1+1.cie --cases cases --format junit").shows("+ &lt;/failure&gt;&amp;␛<");
    scratch.pseudo("test =1+1.cie --cases cases").shows("+ </failure>&␛\n");
}

#[test]
fn prompts_are_ignored_only_when_asked() {
    let scratch = class(&[
        ("line.cie", &format!("OUTPUT \"Number?\"\n{DOUBLE}")),
        ("inline.kpcn", "VAR n = INPUT(\"Number: \") // an integer\nPRINT(n * 2)"),
    ]);
    scratch.pseudo("test line.cie inline.kpcn --cases cases").exits(1).shows("0 of 2");
    scratch.pseudo("test line.cie inline.kpcn --cases cases --ignore-prompts").exits(0);
}

#[test]
fn each_run_has_private_copies_of_its_files() {
    let text = "\
DECLARE Line : STRING
OPENFILE \"data.txt\" FOR APPEND
WRITEFILE \"data.txt\", \"added\"
CLOSEFILE \"data.txt\"
OPENFILE \"made.txt\" FOR WRITE
OPENFILE \"data.txt\" FOR READ
WHILE NOT EOF(\"data.txt\")
  READFILE \"data.txt\", Line
  OUTPUT Line
ENDWHILE";
    let scratch = Scratch::with(&[
        ("a.cie", text),
        ("cases/data.txt", "shared\n"),
        ("cases/own.files/data.txt", "own\n"),
        ("cases/own.out", "own\nadded\n"),
        ("cases/plain.out", "shared\nadded\n"),
    ]);
    scratch.pseudo("test a.cie a.cie --cases cases").exits(0);
    assert_eq!(scratch.read("cases/data.txt"), "shared\n");
    assert!(!scratch.path("made.txt").exists());
}

#[test]
fn a_program_cannot_read_the_answers_or_the_disk() {
    for path in ["2.out", "cases/2.out", "../a.cie", "2.files/../2.out"] {
        let scratch = class(&[("a.cie", &format!("OPENFILE \"{path}\" FOR READ"))]);
        scratch.pseudo("test a.cie --cases cases --allow-dir .").shows("| error | error |");
    }
}

#[test]
fn a_run_has_limits_by_default() {
    let text = "string s :: \"x\"\niterate 1 to 16 { s :: s + s }\nwhile true { log s }";
    let big = "DECLARE A : ARRAY[1:50000000] OF STRING";
    let ran =
        class(&[("a.colon", text), ("b.cie", big)]).pseudo("test a.colon b.cie --cases cases");
    ran.exits(1).shows("8 MiB of output").shows("256 MiB");
}

#[test]
fn the_teachers_mistakes_are_wrong_usage() {
    let scratch = class(&[("a.cie", DOUBLE), ("empty/.keep", ""), ("lone/a.in", "")]);
    scratch.pseudo("test a.cie --cases empty").exits(2).says("no cases");
    scratch.pseudo("test a.cie --cases lone").exits(2).says("a.out");
    scratch.pseudo("test empty --cases cases").exits(2).says("no programs");
    scratch.pseudo("test none.cie --cases cases").exits(2).says("none.cie");
}

#[cfg(unix)]
#[test]
fn a_link_among_the_submissions_is_not_followed() {
    let scratch = class(&[("class/a.cie", DOUBLE), ("../model.cie", DOUBLE)]);
    std::os::unix::fs::symlink("../../model.cie", scratch.path("class/b.cie")).unwrap();
    scratch.pseudo("test class --cases cases").exits(1).shows("| unreadable | unreadable |");
}

#[test]
fn a_result_is_not_passed_over_as_a_prompt() {
    let each = |line| format!("INPUT N\nWHILE N <> -1\n{line}\nINPUT N\nENDWHILE");
    let scratch = Scratch::with(&[
        ("cases/a.in", "7\n10\n-1\n"),
        ("cases/a.out", "10 is round\n"),
        ("every.cie", &each("OUTPUT N, \" is round\"")),
        ("right.cie", &each("IF N MOD 10 = 0 THEN OUTPUT N, \" is round\"\nOUTPUT \"After \", N")),
    ]);
    scratch.pseudo("test every.cie --cases cases --ignore-prompts").exits(1).shows("+ 7 is round");
    scratch
        .pseudo("test right.cie --cases cases --ignore-prompts")
        .exits(0)
        .says("`After 7` asks nothing");
}

#[test]
fn no_student_vanishes_and_litter_gets_no_row() {
    let scratch = class(&[
        ("class/a.md", &format!("# Mine\n```\n{DOUBLE}\n```")),
        ("class/notes.md", "Mark these by Friday."),
        ("class/late/.keep", ""),
        ("class/~$work.docx", "x"),
        ("class/Thumbs.db", "x"),
    ]);
    let ran = scratch.pseudo("test class --cases cases --format csv");
    ran.exits(1)
        .says("`class/notes.md` was passed over")
        .shows("\nclass/a.md,pass,pass,2,2,\nclass/late,unreadable,");
    assert_eq!(ran.stdout.lines().count(), 3);
}

#[test]
fn cases_and_data_files_are_found_as_windows_names_them() {
    let text = "INPUT Name\nOPENFILE Name FOR READ\nREADFILE Name, Line\nOUTPUT Line";
    let scratch = Scratch::with(&[
        ("a.cie", text),
        ("cases/Data.txt", "first\n\n"),
        ("cases/one.IN", "data.TXT"),
        ("cases/one.out", "first"),
        ("cases/two.in.txt", "Data.txt"),
        ("cases/two.out.txt", "first"),
    ]);
    let ran = scratch.pseudo("test a.cie --cases cases --out sheets");
    ran.exits(0).shows("| pass | pass | 2/2").says("Data.txt` ends with a blank line");
    assert!(scratch.read("sheets/marks.csv").starts_with("\u{feff}Student,one,two,"));
}
