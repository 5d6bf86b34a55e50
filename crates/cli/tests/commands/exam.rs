//! `pseudo trace --exam` and `--calls`, on questions in the manner of exam papers.

use crate::scratch::{Ran, Scratch};

/// Traces the last of the files. The flags are separated by `;`, since some hold spaces.
fn trace(files: &[(&str, &str)], flags: &str) -> Ran {
    let scratch = Scratch::with(files);
    let mut command = scratch.command(&format!("trace {}", files[files.len() - 1].0));
    command.args(flags.split(';').map(str::trim)).output().unwrap().into()
}

fn cie(program: &str, flags: &str) -> Ran {
    trace(&[("a.cie", program)], flags)
}

impl Ran {
    /// The table's cells, however they are padded.
    #[track_caller]
    fn tabulates(&self, table: &str) -> &Ran {
        let cells = |text: &str| -> Vec<Vec<String>> {
            let rows = text.lines().filter(|line| line.contains('|'));
            rows.map(|row| row.split('|').map(|cell| cell.trim().to_owned()).collect()).collect()
        };
        let (got, errors) = (&self.stdout, &self.stderr);
        assert!(cells(got) == cells(table), "wanted:{table}\ngot:\n{got}\n{errors}");
        self
    }
}

const RAINFALL: &str = r#"
DECLARE Total, Rain : REAL
DECLARE Days : INTEGER
Total ← 0
Days ← 0
INPUT Rain
WHILE Rain <> -1 DO
   Total ← Total + Rain
   Days ← Days + 1
   INPUT Rain
ENDWHILE
OUTPUT "Gauge 2.0: ", Total, " over ", Days, ", mean ", Total / Days
"#;

#[test]
fn a_sentinel_loop_has_whole_reals_without_a_point() {
    cie(RAINFALL, "--exam; --input; 2.5, 3.5, 3, –1").exits(0).is_quiet().tabulates(
        "
        Total | Days | Rain | OUTPUT
        0     | 0    | 2.5  |
        2.5   | 1    | 3.5  |
        6     | 2    | 3    |
        9     | 3    | -1   | Gauge 2.0: 9 over 3, mean 3",
    );
}

const PARCELS: &str = r#"
DECLARE Heavy, Parcel, Mass : INTEGER
Heavy ← 0
FOR Parcel ← 1 TO 3
   INPUT "Mass? ", Mass
   IF Mass > 20 THEN
      Heavy ← Heavy + 1
   ENDIF
NEXT Parcel
OUTPUT Heavy
"#;

#[test]
fn the_columns_fall_in_the_order_of_an_iteration_and_a_prompt_is_no_output() {
    cie(PARCELS, "--exam; --input; 25, 25, 4").exits(0).tabulates(
        "
        Parcel | Mass | Heavy | OUTPUT
               |      | 0     |
        1      | 25   | 1     |
        2      | 25   | 2     |
        3      | 4    |       | 2",
    );
}

#[test]
fn a_row_may_start_with_each_iteration() {
    let flags = "--watch; heavy,PARCEL,Mass,OUTPUT; --input; 25, 3, 30";
    cie(PARCELS, &format!("--exam; {flags}")).tabulates(
        "
        Heavy | Parcel | Mass | OUTPUT
        0     | 1      | 25   |
        1     | 2      | 3    |
              | 3      | 30   |
        2     |        |      | 2",
    );
    cie(PARCELS, &format!("--by-iteration; {flags}")).tabulates(
        "
        Heavy | Parcel | Mass | OUTPUT
        0     |        |      |
              | 1      | 25   |
        1     |        |      |
              | 2      | 3    |
              | 3      | 30   |
        2     |        |      | 2",
    );
}

const SHELF: &str = "
DECLARE Shelf : ARRAY[1:4] OF INTEGER
DECLARE K : INTEGER
FOR K ← 1 TO 4
   Shelf[K] ← K * 10
NEXT K
Shelf[2] ← 5
";

const SORT: &str = "
DECLARE Swapped : BOOLEAN
DECLARE N, Spare : INTEGER
REPEAT
   Swapped ← FALSE
   FOR N ← 1 TO 3
      IF Shelf[N] > Shelf[N + 1] THEN
         Spare ← Shelf[N]
         Shelf[N] ← Shelf[N + 1]
         Shelf[N + 1] ← Spare
         Swapped ← TRUE
      ENDIF
   NEXT N
UNTIL NOT Swapped
";

fn sort(flags: &str) -> Ran {
    trace(&[("shelf.cie", SHELF), ("a.cie", SORT)], &format!("--given; shelf.cie; {flags}"))
}

#[test]
fn given_data_is_one_first_row_and_an_array_has_a_column_for_each_element() {
    sort("--by-iteration; --watch; Swapped,N,Spare,Shelf").exits(0).tabulates(
        "
        Swapped | N | Spare | Shelf[1] | Shelf[2] | Shelf[3] | Shelf[4] | OUTPUT
                |   |       | 10       | 5        | 30       | 40       |
        FALSE   | 1 | 10    | 5        | 10       |          |          |
        TRUE    | 2 |       |          |          |          |          |
                | 3 |       |          |          |          |          |
        FALSE   | 1 |       |          |          |          |          |
                | 2 |       |          |          |          |          |
                | 3 |       |          |          |          |          |",
    );
    assert!(!sort("--exam").stdout.contains('K'));
}

#[test]
fn an_element_with_a_variable_index_is_filled_when_it_is_read_or_stored() {
    sort("--exam; --watch; N,shelf[n],Shelf[N+1]; --max-rows; 5").exits(4).tabulates(
        "
        N | shelf[n] | Shelf[N+1] | OUTPUT
        1 | 10       | 5          |
          | 5        | 10         |
        2 | 10       | 30         |
        3 | 30       | 40         |
        1 | 5        | 10         |",
    );
}

const SEARCH: &str = "
FUNCTION Find(Wanted : INTEGER) RETURNS INTEGER
   DECLARE Low, High, Middle : INTEGER
   DECLARE Found : BOOLEAN
   Low ← 2
   High ← 4
   Found ← FALSE
   WHILE (Low <= High) AND (NOT Found)
      Middle ← (Low + High) DIV 2
      IF Shelf[Middle] = Wanted THEN
         Found ← TRUE
      ELSE
         IF Shelf[Middle] < Wanted THEN
            Low ← Middle + 1
         ELSE
            High ← Middle - 1
         ENDIF
      ENDIF
   ENDWHILE
   RETURN Middle
ENDFUNCTION
";

fn search(flags: &str) -> Ran {
    let flags = format!("--given; shelf.cie; --call; Find(35); {flags}");
    trace(&[("shelf.cie", SHELF), ("a.cie", SEARCH)], &flags)
}

#[test]
fn a_condition_or_one_side_of_it_is_a_column() {
    search("--exam; --watch; low≤high,Middle,Shelf[Middle],Low,High").exits(0).tabulates(
        "
        low≤high | Middle | Shelf[Middle] | Low | High | OUTPUT
                 |        |               | 2   | 4    |
        TRUE     | 3      | 30            | 4   |      |
        TRUE     | 4      | 40            |     | 3    |
        FALSE    |        |               |     |      | 4",
    );
    search("--by-iteration; --watch; Low,(Low <= High) AND (NOT Found),not found").tabulates(
        "
        Low | (Low <= High) AND (NOT Found) | not found | OUTPUT
        2   |                               |           |
            | TRUE                          | TRUE      |
        4   |                               |           |
            | TRUE                          | TRUE      |
            | FALSE                         |           | 4",
    );
}

#[test]
fn a_heading_that_is_not_in_the_program_is_an_error() {
    let watching = |heading: &str| search(&format!("--exam; --watch; {heading}"));
    watching("Midle").exits(2).prints("").says("no `Midle` to watch. Did you mean `Middle`?");
    watching("Low < High").exits(2).says("Did you mean `Low <= High`?");
    watching("Wanted > 100").exits(2).says("`Low <= High`, `NOT Found`");
    watching("Shelf[Low]").exits(2).says("`Shelf[Middle]`");
    watching("Shelf[5]").exits(2).says("`Shelf` has no such element");
    watching("Find.Shelf").exits(2);
}

#[test]
fn strings_and_characters_keep_their_own_quotes() {
    let program = r#"
DECLARE Word, Kept : STRING
DECLARE Letter : CHAR
DECLARE Place : INTEGER
Word ← "a b"
Kept ← ""
FOR Place ← 1 TO LENGTH(Word)
   Letter ← MID(Word, Place, 1)
   IF Letter <> ' ' THEN
      Kept ← Letter & Kept
   ENDIF
NEXT Place
OUTPUT Kept
"#;
    cie(program, "--exam; --watch; Place,Letter,Letter <> ' ',Kept").exits(0).tabulates(
        r#"
        Place | Letter | Letter <> ' ' | Kept | OUTPUT
              |        |               | ""   |
        1     | 'a'    | TRUE          | "a"  |
        2     | ' '    | FALSE         |      |
        3     | 'b'    | TRUE          | "ba" | ba"#,
    );
}

#[test]
fn a_counter_past_the_end_is_shown_only_if_it_is_read() {
    let program = "DECLARE I : INTEGER\nFOR I ← 1 TO 2\n   OUTPUT I\nNEXT I\nOUTPUT I * 10";
    cie(program, "--exam").tabulates("I | OUTPUT\n1 | 1\n2 | 2\n3 | 30");
}

#[test]
fn a_record_has_a_column_for_each_field() {
    let program = r#"
TYPE Seat
   DECLARE Row : CHAR
   DECLARE Price : REAL
ENDTYPE
DECLARE Mine, Yours : Seat
Mine.Row ← 'F'
Mine.Price ← 12
Yours ← Mine
Yours.Price ← Yours.Price / 8
"#;
    cie(program, "--exam").exits(0).tabulates(
        "
        Mine.Row | Mine.Price | Yours.Row | Yours.Price | OUTPUT
        'F'      | 12         | 'F'       | 12          |
                 |            |           | 1.5         |",
    );
    cie(program, "--exam; --watch; Mine.Prize").exits(2).says("Did you mean `Mine.Price`?");
}

const SHARE: &str = "
DECLARE Pot : INTEGER
FUNCTION Half(Amount : INTEGER) RETURNS INTEGER
   RETURN Amount DIV 2
ENDFUNCTION
PROCEDURE Take(BYREF Purse : INTEGER, BYVAL Amount : INTEGER)
   Purse ← Purse - Half(Amount)
ENDPROCEDURE
Pot ← 20
CALL Take(Pot, 6)
OUTPUT Pot
";

#[test]
fn only_a_name_that_two_routines_share_is_qualified() {
    cie(SHARE, "--exam; --watch; Pot,Amount").exits(0).tabulates(
        "
        Pot | Take.Amount | Half.Amount | OUTPUT
        20  | 6           | 6           |
        17  |             |             | 17",
    );
    cie(SHARE, "--exam; --watch; Half.Amount").tabulates("Amount | OUTPUT\n6 | 17");
}

#[test]
fn a_reference_parameter_has_a_column_only_if_it_is_watched() {
    assert!(!cie(SHARE, "--exam").exits(0).stdout.contains("Purse"));
    cie(SHARE, "--exam; --watch; Purse,Pot").tabulates(
        "
        Purse | Pot | OUTPUT
              | 20  |
        20    |     |
        17    | 17  | 17",
    );
}

const STAIRS: &str = "
FUNCTION Ways(Steps : INTEGER) RETURNS INTEGER
   IF Steps <= 1 THEN
      RETURN 1
   ENDIF
   RETURN Ways(Steps - 1) + Ways(Steps - 2)
ENDFUNCTION
";

#[test]
fn calls_wind_and_unwind_even_two_in_a_line() {
    cie(STAIRS, "--calls; --call; Ways(3)").exits(0).is_quiet().tabulates(
        "
        Call | Routine | Steps | OUTPUT | Result
        1    | Ways(3) | 3     |        |
        2    | Ways(2) | 2     |        |
        3    | Ways(1) | 1     |        |
        3    |         |       |        | 1
        4    | Ways(0) | 0     |        |
        4    |         |       |        | 1
        2    |         |       |        | 2
        5    | Ways(1) | 1     |        |
        5    |         |       |        | 1
        1    |         |       |        | 3
             |         |       | 3      |",
    );
}

#[test]
fn a_procedure_prints_as_it_unwinds() {
    let program = "
PROCEDURE Bits(N : INTEGER)
   IF N > 1 THEN
      CALL Bits(N DIV 2)
   ENDIF
   OUTPUT N MOD 2
ENDPROCEDURE
CALL Bits(6)
";
    cie(program, "--calls; --watch; N > 1").exits(0).tabulates(
        "
        Call | Routine | N > 1 | OUTPUT | Result
        1    | Bits(6) | TRUE  |        |
        2    | Bits(3) | TRUE  |        |
        3    | Bits(1) | FALSE | 1      |
        3    |         |       |        | (ends)
        2    |         |       | 1      | (ends)
        1    |         |       | 0      | (ends)",
    );
}

#[test]
fn every_dialect_gives_the_same_table() {
    let programs = [
        (
            "a.avp",
            "s = 0\nfor n in [1 to 2]:\n    if (n > 1):\n        s += n\n    end if\nend for\nprint(s)",
        ),
        ("a.kpcn", "s = 0\nFOR n FROM 1 TO 3:\n    IF n > 1:\n        s += n\nPRINT(s / 1)"),
        ("a.colon", "int s :: 0\niterate [1, 2] :: n {\n  if n > 1 {\n    s += n\n  }\n}\nlog s"),
        (
            "a.arrow",
            "VARS:\n    s, n: int\ns ⬅ 0\nwhile n < 2:\n    n ⬅ n + 1\n    if n > 1: s ⬅ s + n\nprint(s)",
        ),
    ];
    for program in programs {
        let mut ran = trace(&[program], "--exam; --watch; n,n>1,s");
        ran.stdout = ran.stdout.to_lowercase();
        ran.exits(0).tabulates("n | n>1 | s | output\n | | 0 |\n1 | false | |\n2 | true | 2 | 2");
    }
}

#[test]
fn a_loop_that_tests_last_shows_the_condition_as_it_is_written() {
    let program = "n = 0\ndo:\n    n += 1\nwhile (n < 2)\nprint(n)";
    trace(&[("a.avp", program)], "--exam; --watch; n,n < 2")
        .tabulates("n | n < 2 | OUTPUT\n0 | |\n1 | True |\n2 | False | 2");
}

#[test]
fn a_shared_list_shows_once_and_a_removed_item_is_struck_out() {
    let program =
        "FUNCTION drop(items):\n    items[0] = 9\n    items.pop()\npile = [1, 2]\ndrop(pile)";
    trace(&[("a.kpcn", program)], "--exam")
        .tabulates("pile[0] | pile[1] | OUTPUT\n1 | 2 |\n9 | — |");
}

#[test]
fn a_parameter_named_after_its_argument_does_not_repeat_it() {
    let program = "FUNCTION bump(pile):\n    pile[1] += 5\npile = [1, 2]\nbump(pile)\nbump([7, 8])";
    trace(&[("a.kpcn", &program.replace("\nbump([7, 8])", ""))], "--exam; --watch; pile")
        .tabulates("pile[0] | pile[1] | OUTPUT\n1 | 2 |\n | 7 |");
    trace(&[("a.kpcn", program)], "--exam; --watch; bump.pile[1]")
        .tabulates("pile[1] | OUTPUT\n2 |\n7 |\n8 |\n13 |");
}

#[test]
fn input_that_runs_out_or_is_left_over_is_pointed_out() {
    cie(RAINFALL, "--exam; --input; -2")
        .exits(1)
        .says("`--input` has 1 value, and the program asked for another")
        .tabulates("Total | Days | Rain | OUTPUT\n0 | 0 | -2 |\n-2 | 1 | |");
    let scratch = Scratch::with(&[("a.cie", RAINFALL)]);
    let ran = scratch.pseudo_with_input("run a.cie --input -4,−1,7,8", "5\n-1\n");
    ran.exits(0).shows("-4.0 over 1").says("left 2 values of `--input` unread: 7, 8");
    scratch.pseudo("run a.cie --input \"1").exits(2).says("needs a closing quote");
}

#[test]
fn an_endless_loop_and_an_unused_column_are_pointed_out() {
    let program = "DECLARE N, M : INTEGER\nWHILE N >= 0\n   N ← N + 1\nENDWHILE\nOUTPUT N * M";
    cie(program, "--exam; --max-rows; 2; --watch; N,M,N * M")
        .exits(4)
        .says("the trace stopped at 2 rows")
        .says("nothing was stored in `M`")
        .says("`N * M` was never evaluated")
        .tabulates("N | M | N * M | OUTPUT\n1 | | |\n2 | | |");
}

#[test]
fn text_stays_text_in_every_format() {
    let program = "DECLARE S : STRING\nINPUT S\nOUTPUT S // </code><hr>";
    let printed = |format| cie(program, &format!("--exam; --input; =<b>|&; --format; {format}"));
    printed("csv").prints("S,OUTPUT\n\"\"\"=<b>|&\"\"\",'=<b>|&\n");
    printed("markdown").shows(r"| =&lt;b>\|&amp; |");
    let page = printed("html");
    page.shows("<td>=&lt;b&gt;|&amp;</td>");
    assert!(!page.stdout.contains("<b>") && !page.stdout.contains("<hr>"));
    printed("json").exits(2).says("`--format csv`");
}

#[test]
fn a_worksheet_keeps_the_given_data_and_nothing_that_depends_on_the_answers() {
    sort("--exam; --blank; --watch; Spare,Shelf[2]; --format; csv")
        .prints("Spare,Shelf[2],OUTPUT\n,5,\n,,\n");
    let scratch =
        Scratch::with(&[("a.cie", "DECLARE N : INTEGER\nN ← INT(RAND(9999999))\nOUTPUT N")]);
    for table in ["--exam", "--calls", ""] {
        let page =
            |flags| scratch.pseudo(&format!("trace a.cie --format html {table} {flags}")).stdout;
        assert_ne!(page("--seed 1"), page("--seed 2"));
        assert_eq!(page("--seed 1 --blank"), page("--seed 2 --blank"));
    }
}

#[test]
fn a_page_says_how_the_run_failed_but_a_worksheet_does_not() {
    let page = |flags| cie(RAINFALL, &format!("--exam; --input; -1; --format; html{flags}"));
    page("").exits(1).shows("The run stopped at line 12");
    assert!(!page("; --blank").exits(1).stdout.contains("stopped"));
}
