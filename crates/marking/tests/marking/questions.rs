//! The question file, and what is made of it.

use crate::{marked, marks, scheme};

const START: &str = "version = 1\ndialect = 'cie'\n";

fn refusal(rest: &str) -> String {
    scheme(&format!("{START}{rest}")).err().expect("it was accepted").reason
}

/// The fixture has every key of the format, and must never change.
#[test]
fn a_question_of_version_1_opens_whole() {
    let text = include_str!("../fixtures/version-1.toml");
    let question = pseudo_marking::Question::parse(text).unwrap();
    assert_eq!(
        (question.syllabus.as_deref(), question.starter.as_str()),
        (Some("9618"), "// Start here\n")
    );
    let scheme = scheme(text).unwrap();
    assert_eq!((scheme.title.as_str(), scheme.text.as_str()), ("Fines", "Work out each *fine*."));
    assert_eq!(
        scheme.cases.iter().map(|case| (case.marks, case.is_hidden)).collect::<Vec<_>>(),
        [(1, false), (2, true), (1, false)]
    );
    let expected = "\
What each case expects
  from the model (1 mark)
    Values: 6
    Fines.txt: 1 ↵ 6
  spelt out (2 marks)
    Values: 50
    Says: fine or penalty
    Never says: refund
    Fines.txt: 50
  exact (1 mark)
    Output: Fine: 0
    Fines.txt: 0

";
    assert_eq!(scheme.to_text(), expected);
}

#[test]
fn a_mistake_in_the_file_is_named() {
    assert_eq!(
        refusal("[[case]]\nmark = 2"),
        "line 4: there is no key `mark` here. Did you mean `marks`?"
    );
    assert!(refusal("title = 'a\n").starts_with("line 3: "));
    assert_eq!(refusal(""), "it has no `[[case]]`");
    assert!(
        refusal("[[case]]\nname = 'a'\n[[case]]\nname = 'a'").contains("two cases are named `a`")
    );
    assert!(refusal("[[case]]\nsays = ['!']").contains("no word"));
    let reason = |text| scheme(text).err().unwrap().reason;
    assert!(reason("version = 2\nnovelty = 1").contains("needs a newer"));
    assert!(reason("dialect = 'cie'").contains("version = 1"));
    assert!(reason("version = 1\ndialect = 'basic'").contains("avp, kpcn"));
}

#[test]
fn a_model_answer_must_pass_its_own_cases() {
    let reason = refusal("model = 'OUTPUT 2 + 2'\n[[case]]\nname = 'sum'\nvalues = [5]");
    assert!(
        reason.starts_with("the model answer fails case `sum`. Expected 5, but got 4"),
        "{reason}"
    );
    let refused = scheme(&format!("{START}model = 'OUTPUT 1 DIV X'\n[[case]]")).err().unwrap();
    assert_eq!(refused.diagnostics[0].location().file(), "model");
}

#[test]
fn a_case_must_expect_something() {
    assert!(refusal("[[case]]\ninput = [1]").contains("expects nothing"));
    // Only the wording tells the two arms apart, so the number is no result.
    let model = "INPUT N\nIF N > 0 THEN\nOUTPUT N, \" rises\"\nELSE\nOUTPUT N, \" falls\"\nENDIF";
    assert!(refusal(&format!("model = '''{model}'''\n[[case]]\ninput = [1]")).contains("`says`"));
}

#[test]
fn the_teacher_is_told_of_wording_that_goes_unchecked() {
    let model = "INPUT N\nOUTPUT N * 2\nIF N > 5 THEN\nOUTPUT \"Large\"\nENDIF";
    let scheme = scheme(&format!(
        "{START}model = '''{model}'''\n[[case]]\ninput = [1]\n[[case]]\ninput = [9]"
    ))
    .unwrap();
    assert!(
        matches!(&scheme.warnings[..], [only] if only.contains("`Large`")),
        "{:?}",
        scheme.warnings
    );
}

#[test]
fn data_that_the_model_answer_sets_is_part_of_the_task() {
    let task = "Level ← 0\nINPUT Rise\nOUTPUT Level + Rise * 2";
    let question =
        format!("{START}given = 'Level ← 99'\nmodel = '''{task}'''\n[[case]]\ninput = [4]");
    assert_eq!(marked(&scheme(&question).unwrap(), task)["marks"], 1);
}

#[test]
fn what_costs_no_marks_is_a_note() {
    let question = format!(
        "{START}given = 'Rate ← 3'\nmodel = '''PROCEDURE Charge()\nOUTPUT Rate * 2\nENDPROCEDURE'''\n[[case]]\ncall = 'CALL Charge()'"
    );
    let answer = "My answer\nRate ← 1\nPROCEDURE Charges()\nOPENFILE \"x\" FOR WRITE\nOUTPUT Rate + Rate\nENDPROCEDURE";
    let marked = marked(&scheme(&question).unwrap(), answer);
    let notes = [
        "Line 1 is not code, and was left out.",
        "`Charges` was called in place of `Charge`, the name that the question asks for.",
        "Its own test data for `Rate`, on line 2, was left out.",
        "It also writes `x`.",
        "It leaves `x` open.",
    ];
    assert_eq!((&marked["marks"], &marked["notes"]), (&1.into(), &notes.into()));
}

#[test]
fn feedback_keeps_text_as_text_and_hidden_cases_hidden() {
    let cases = "[[case]]\ninput = [11]\nvalues = [22]\n[[case]]\nhidden = true\ninput = [4321]\nvalues = [8642]";
    let scheme = scheme(&format!("{START}text = '<script>q</script> ![x](y)'\n{cases}")).unwrap();
    let files =
        marks(&scheme, "=<i>/../con", "INPUT N\nOUTPUT \"<script>\", N + 1").to_files().unwrap();
    let names: Vec<&str> = files.iter().map(|(name, _)| name.as_str()).collect();
    assert_eq!(names, ["marks.xlsx", "marks.csv", "report.html", "feedback/i-con.html"]);
    let [_, csv, report, feedback] = [0, 1, 2, 3].map(|at| String::from_utf8_lossy(&files[at].1));
    assert!(
        csv.starts_with("\u{feff}Student,") && csv.contains("\r\n'=<i>/../con,wrong,wrong,0,"),
        "{csv}"
    );
    for page in [&report, &feedback] {
        assert!(!["<script", "<i>", "<img"].iter().any(|tag| page.contains(tag)), "{page}");
    }
    assert!(feedback.contains("&lt;script&gt;12") && report.contains("8642"));
    assert!(!feedback.contains("432") && !feedback.contains("8642"), "{feedback}");
}

#[test]
fn a_value_that_cannot_be_followed_goes_to_review() {
    let scheme = scheme(&format!("{START}[[case]]\ninput = [4]\nvalues = [8]")).unwrap();
    let verdict = |depth: usize| {
        let function = |number, result| {
            format!(
                "FUNCTION F{number}(N : INTEGER) RETURNS STRING\nRETURN {result}\nENDFUNCTION\n"
            )
        };
        let chain: String =
            (0..depth).map(|it| function(it, format!("F{}(N) & \"!\"", it + 1))).collect();
        let answer = chain + &function(depth, "NUM_TO_STR(N * 2)".into()) + "INPUT N\nOUTPUT F0(N)";
        marked(&scheme, &answer)["results"][0]["verdict"].clone()
    };
    assert_eq!([verdict(20), verdict(100)], ["pass", "review"]);
}
