//! A student's copy of a question: what it leaves out, and that it judges alike.

use pseudo_marking::{Question, Scheme};
use serde_json::Value;

use crate::classes::{classes, worst_verdict};
use crate::{marked, scheme};

fn copy_of(question: &str) -> String {
    Question::parse(question).unwrap().student_copy(&scheme(question).unwrap()).unwrap()
}

fn results(scheme: &Scheme, answer: &str) -> Vec<Value> {
    serde_json::from_value(marked(scheme, answer)["results"].take()).unwrap()
}

/// The question with every other case hidden, starting from the first or the second.
fn hiding(question: &str, first: usize) -> String {
    let mut table: toml::Table = question.parse().unwrap();
    for (at, case) in table["case"].as_array_mut().unwrap().iter_mut().enumerate() {
        case.as_table_mut().unwrap().insert("hidden".into(), (at % 2 == first).into());
    }
    table.to_string()
}

#[test]
fn open_cases_are_judged_as_in_the_teachers_copy() {
    let mut compared = 0;
    for ((name, text), first) in classes().iter().flat_map(|class| [(class, 0), (class, 1)]) {
        let mut parts = text.split("\n=== ");
        let question = hiding(parts.next().unwrap(), first);
        let teachers = scheme(&question).unwrap();
        if teachers.cases.iter().all(|case| case.is_hidden) {
            continue;
        }
        let students = scheme(&copy_of(&question)).unwrap();
        for (heading, answer) in parts.map(|part| part.split_once('\n').unwrap()) {
            let all = results(&teachers, answer);
            // Hiding a case lets no fault through.
            assert!(heading.starts_with(worst_verdict(&all)), "{name}: {heading}: {all:?}");
            let open = Vec::from_iter(all.into_iter().skip(1 - first).step_by(2));
            assert_eq!(results(&students, answer), open, "{name}: {heading}");
            compared += 1;
        }
    }
    assert!(compared > 100, "only {compared} answers were compared");
}

/// All that a student must not see has `secret` in it.
const SECRETS: &str = r#"
# A secret in a comment.
version = 1
dialect = "cie"
given = "DECLARE Limit : INTEGER"
model = """
PROCEDURE SecretHelper()
   OUTPUT "a secret word"
ENDPROCEDURE
PROCEDURE Judge(N : INTEGER)
   IF N > Limit THEN
      CALL SecretHelper()
   ELSE
      OUTPUT "within"
   ENDIF
ENDPROCEDURE
"""

[[case]]
given = "Limit ← 5"
call = "CALL Judge(2)" # another secret
says = ["within"]

[[case]]
name = "secret name"
hidden = true
given = "DECLARE SecretData : INTEGER\nSecretData ← 9"
call = "CALL Judge(SecretData)"
input = ["secret input"]
files = { "secret.txt" = "secret contents" }
says = ["secret word"]
"#;

#[test]
fn nothing_of_the_model_or_of_a_hidden_case_is_in_it() {
    let copy = copy_of(SECRETS);
    assert!(!copy.to_lowercase().contains("secret") && copy.contains("Judge(2)"), "{copy}");
    let warnings = scheme(&copy).unwrap().warnings;
    assert_eq!(
        warnings,
        ["This is a student's copy, which lacks 1 hidden case. Mark with the teacher's."]
    );
}

#[test]
fn a_fault_that_only_a_hidden_case_shows_counts_against_that_case() {
    let says_both = "PROCEDURE Judge(N : INTEGER)\nIF N <= Limit THEN\nOUTPUT \"within\"\nENDIF\n\
                     OUTPUT \"secret word\"\nENDPROCEDURE\n";
    let results = results(&scheme(SECRETS).unwrap(), says_both);
    assert_eq!([&results[0]["verdict"], &results[1]["verdict"]], ["pass", "review"]);
    assert!(results[1]["message"].as_str().unwrap().ends_with("in “case 1”"));
}

/// The fixture must never change.
#[test]
fn a_copy_of_version_1_opens_whole() {
    let scheme = scheme(include_str!("../fixtures/version-1-student.toml")).unwrap();
    let expected = "\
What each case expects
  every kind (2 marks)
    Values: 2.5, TRUE, \"Ely\", \"ab\"
    Log.txt: done
    Seats.dat: (2 bytes of records)

";
    assert_eq!(scheme.to_text(), expected);
}
