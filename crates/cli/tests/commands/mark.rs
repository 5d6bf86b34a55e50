//! `pseudo mark`.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use crate::scratch::Scratch;

const QUESTION: &str = "version = 1\ndialect = 'cie'\nmodel = '''\nINPUT N\nOUTPUT N * 3\n'''
[[case]]\nname = 'two'\ninput = [2]\n[[case]]\nname = 'five'\nmarks = 2\ninput = [5]";
const RIGHT: &[u8] = b"INPUT N\nOUTPUT \"Treble: \", N + N + N";
const HALF_RIGHT: &[u8] = b"INPUT N\nOUTPUT N + 4";

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn download() -> Scratch {
    let scratch = Scratch::with(&[("q.toml", QUESTION)]);
    let download = zip(&[
        ("hw/al/work.zip", &zip(&[("answer.txt", RIGHT)])),
        ("hw/bo/Version 1/answer.txt", RIGHT),
        ("hw/bo/Version 2/answer.txt", HALF_RIGHT),
        ("hw/cy/answer.txt", HALF_RIGHT),
        ("hw/cy/notes.txt", b"I ran out of time."),
        ("hw/di/photo.jpg", b"\xff\xd8\xff\xe0\0\x10JFIF\0"),
        ("hw/ed/work.zip", b"PK\x03\x04 and no more"),
        ("hw/flo/answer.txt", b"INPUT N\nOUTPUT N * 3\nOUTPUT N * 4"),
        ("hw/flo/~$answer.docx", b"x"),
        ("hw/grades.csv", b"x"),
    ]);
    scratch.write("download.zip", download);
    scratch
}

#[test]
fn everyone_has_one_row_whatever_they_handed_in() {
    let json =
        &download().pseudo("mark q.toml download.zip --format json").exits(1).json_lines()[0];
    let row = |it: &serde_json::Value| {
        format!("{} {}/{} {}", it["student"], it["marks"], it["total"], it["results"][1]["verdict"])
            .replace('"', "")
    };
    let rows: Vec<String> = json["submissions"].as_array().unwrap().iter().map(row).collect();
    assert_eq!(
        rows,
        [
            "al 3/3 pass",
            "bo 1/3 wrong",
            "cy 1/3 wrong",
            "di 0/3 rejected",
            "ed 0/3 unreadable",
            "flo 0/3 review"
        ]
    );
    assert_eq!(
        json["submissions"][1]["notes"][0],
        "`Version 2/answer.txt` is the latest version, so it was marked and not `Version 1/answer.txt`."
    );
    assert_eq!(json["passed_over"][0]["file"], "download.zip/hw/grades.csv");
}

#[test]
fn the_screen_groups_mistakes_and_ends_with_the_table() {
    let ran = download().pseudo("mark q.toml download.zip --verbose");
    ran.shows("five (2 marks)\n    Values: 15\n")
        .shows("  bo and cy fail “five”\n    Expected 15, but got 9\n");
    ran.shows("To review\n  flo: In “two”").shows("flo     | 0/3 (+3?) |").shows("photograph");
    assert!(
        ran.stdout.ends_with("\n1 of 6 students has full marks, and 1 needs review.\n"),
        "{}",
        ran.stdout
    );
}

#[test]
fn the_results_are_saved_and_are_not_marked_the_next_time() {
    let scratch = Scratch::with(&[("q.toml", QUESTION)]);
    scratch.write("al.cie", RIGHT);
    for _ in 0..2 {
        scratch.pseudo("mark q.toml . --out marks").exits(0).shows("1 of 1 student");
    }
    assert!(scratch.read("marks/report.html").contains(r#"href="feedback/al.html""#));
    assert!(scratch.read("marks/feedback/al.html").contains("Treble: 15"));
    assert!(scratch.path("marks/marks.xlsx").is_file());
}

#[test]
fn the_teachers_mistakes_mark_nobody() {
    let scratch = download();
    scratch.write("wrong.toml", format!("{QUESTION}\nvalues = [16]"));
    scratch.write("cut.zip", b"PK\x03\x04 and no more");
    scratch.pseudo("mark wrong.toml download.zip").exits(2).prints("").says("fails case `five`");
    scratch.pseudo("mark download.zip q.toml").exits(2).says("not a question file");
    scratch.pseudo("mark q.toml cut.zip").exits(2).says("damaged");
    scratch.pseudo("mark q.toml download.zip --dialect avp").exits(2).says("dialect is cie");
}

#[test]
fn every_example_question_is_sound() {
    let folder = pseudo_cases::root().join("examples/marking");
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let questions: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|it| it == "toml")).collect();
    assert!(questions.len() > 1);
    for question in questions {
        let text = std::fs::read_to_string(question).unwrap();
        let model = text.split("model = '''\n").nth(1).unwrap().split("'''").next().unwrap();
        let scratch = Scratch::with(&[("q.toml", &text), ("model.txt", model)]);
        scratch.pseudo("mark q.toml model.txt").exits(0).is_quiet();
    }
}
