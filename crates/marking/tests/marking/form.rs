//! A question as a form, and the file that the form saves.

use pseudo_marking::Form;
use serde_json::{Value, json};

use crate::classes::classes;
use crate::scheme;

/// The file that is saved after some changes to the form of one that was opened.
fn edited(opened: &str, edit: impl FnOnce(&mut Value)) -> String {
    let mut form = serde_json::to_value(Form::of_file(opened).unwrap()).unwrap();
    edit(&mut form);
    serde_json::from_value::<Form>(form).unwrap().to_file(opened).unwrap()
}

fn questions() -> Vec<String> {
    let classes = classes().into_iter();
    let questions = classes.map(|(_, text)| format!("{}\n", text.split("\n=== ").next().unwrap()));
    questions.chain([include_str!("../fixtures/version-1.toml").to_owned()]).collect()
}

#[test]
fn a_file_that_is_opened_and_saved_is_unchanged() {
    let copy = include_str!("../fixtures/version-1-student.toml").to_owned();
    for question in questions().into_iter().chain([copy]) {
        assert_eq!(edited(&question, |_| {}), question);
    }
}

#[test]
fn the_fields_alone_make_the_same_question() {
    for question in questions() {
        let typed = Form::of_file(&question).unwrap().to_file("").unwrap();
        let outline = |text| scheme(text).unwrap().to_outline();
        assert_eq!(outline(&typed), outline(&question), "{typed}");
    }
}

#[test]
fn comments_stay_with_their_keys_and_cases() {
    let opened = "# Week 3\nversion = 1\ndialect = 'cie'\ntitle = 'Old' # shown in reports\n\n\
        # The easy one\n[[case]]\ninput = [1]\n[case.files]\n'a.txt' = 'x'\n\n\
        # The trap\n[[case]]\ninput = [2] # on the boundary\nhidden = true\n";
    let saved = edited(opened, |form| {
        form["title"] = json!("New");
        form["cases"][1]["hidden"] = json!(false);
        form["cases"].as_array_mut().unwrap().reverse();
    });
    let expected = "# Week 3\nversion = 1\ndialect = 'cie'\ntitle = \"New\" # shown in reports\n\n\
        # The trap\n[[case]]\ninput = [2] # on the boundary\n\n\
        # The easy one\n[[case]]\ninput = [1]\n[case.files]\n'a.txt' = 'x'\n";
    assert_eq!(saved, expected);
}

#[test]
fn what_is_typed_stays_text_and_values_need_no_quotes() {
    let title = "\"\"\" ''' \\ \u{0}\r\nmodel = 'x'";
    let saved = edited("version = 1\ndialect = 'cie'\n", |form| {
        form["title"] = json!(title);
        form["cases"] =
            json!([{ "values": "7, 2.5, TRUE, New York", "says": "a | b\n\nc", "input": "\n" }]);
    });
    let mut expected = toml::toml! {
        version = 1
        dialect = "cie"
        [[case]]
        input = [""]
        values = [7, 2.5, true, "New York"]
        says = [["a", "b"], "c"]
    };
    expected.insert("title".into(), title.into());
    assert_eq!(saved.parse::<toml::Table>().unwrap(), expected);
}
