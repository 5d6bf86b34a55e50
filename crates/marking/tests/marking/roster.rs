//! Finding the students in a download.

use pseudo_marking::roster::{Entry, Roster};

/// Each student with the names of their latest files, and then what was passed over. A path that
/// ends in `/` is a folder, and later paths are newer.
fn found(named: &[&str], paths: &[&str]) -> Vec<String> {
    let entry = |(path, time): (&&str, i64)| Entry {
        path: path.trim_end_matches('/').into(),
        is_folder: path.ends_with('/'),
        modified: Some(time),
    };
    let entries: Vec<Entry> = paths.iter().zip(0..).map(entry).collect();
    let roster = Roster::of(&entries, &Vec::from_iter(named.iter().map(|it| it.to_string())));
    let names = |files: &[usize]| {
        Vec::from_iter(files.iter().map(|&it| paths[it].rsplit('/').next().unwrap())).join(" ")
    };
    let students = roster.students.iter().map(|it| format!("{}: {}", it.name, names(&it.files)));
    students
        .chain(
            (!roster.passed_over.is_empty()).then(|| format!("- {}", names(&roster.passed_over))),
        )
        .collect()
}

#[test]
fn moodle_has_folders_or_prefixes_and_namesakes() {
    let paths = [
        "d.zip/Course/Jo Li_71_assignsubmission_file/a.docx",
        "d.zip/Course/Jo Li_71_assignsubmission_onlinetext/onlinetext.html",
        "d.zip/Course/Jo Li_72_assignsubmission_file_/b.txt",
        "d.zip/Course/Al_Bo_9_assignsubmission_file_c.pdf",
        "d.zip/Course/Cy_10_assignsubmission_file/",
        "d.zip/Course/grades.csv",
    ];
    let students = [
        "Al_Bo: Al_Bo_9_assignsubmission_file_c.pdf",
        "Cy: ",
        "Jo Li (71): onlinetext.html a.docx",
        "Jo Li (72): b.txt",
        "- grades.csv",
    ];
    assert_eq!(found(&[], &paths), students);
    assert_eq!(found(&[], &paths[..1]), ["Jo Li: a.docx"]);
}

#[test]
fn teams_has_versions_and_working_files() {
    let paths = [
        "t/Submitted files/Al/Sorting/Version 10/new.txt",
        "t/Submitted files/Al/Sorting/Version 9/old.txt",
        "t/Submitted files/Bo/Sorting/Version 1/b.txt",
        "t/Working files/Cy/Sorting/c.txt",
    ];
    assert_eq!(found(&[], &paths), ["Al: new.txt", "Bo: b.txt", "- c.txt"]);
    assert_eq!(found(&[], &paths[..2]), ["Al: new.txt"]);
}

#[test]
fn canvas_puts_numbers_after_each_name() {
    let paths = [
        "z/lijo_4411_98765_hw.txt",
        "z/boal_LATE_4412_98766_work.zip/hw.txt",
        "z/lijo_4411_98799_hw-1.txt",
    ];
    assert_eq!(
        found(&[], &paths),
        ["boal: hw.txt", "lijo: lijo_4411_98799_hw-1.txt lijo_4411_98765_hw.txt"]
    );
}

#[test]
fn classroom_has_the_name_on_either_side_of_the_title() {
    let paths = [
        "c/Al Bo - Tides(1).txt",
        "c/Al Bo - Tides.txt",
        "c/Tides - Cy.pdf",
        "c/Di - Tides.txt",
        "c/Homework 2 - Ed.txt",
    ];
    assert_eq!(
        found(&[], &paths),
        [
            "Al Bo: Al Bo - Tides(1).txt",
            "Cy: Tides - Cy.pdf",
            "Di: Di - Tides.txt",
            "Ed: Homework 2 - Ed.txt"
        ]
    );
}

#[test]
fn numbered_copies_of_a_common_name_are_different_people() {
    let paths = [
        "c/answer.txt",
        "c/answer (1).txt",
        "c/al v2.txt",
        "c/al.txt",
        "c/pupil1.txt",
        "c/pupil2.txt",
    ];
    let students = [
        "al: al v2.txt",
        "answer: answer.txt",
        "answer (1): answer (1).txt",
        "pupil1: pupil1.txt",
        "pupil2: pupil2.txt",
    ];
    assert_eq!(found(&[], &paths), students);
}

#[test]
fn several_arguments_may_be_students_or_classes() {
    let students = ["c/al/", "c/al/q1.cie", "c/al/q2.cie", "c/bo/", "c/bo/answer.cie"];
    assert_eq!(found(&["c/al", "c/bo"], &students), ["al: q2.cie q1.cie", "bo: answer.cie"]);
    let classes = [
        "9A/",
        "9A/al.cie",
        "9A/bo.cie",
        "9A/cy.cie",
        "9B/",
        "9B/di.cie",
        "9B/ed.cie",
        "9B/flo.cie",
    ];
    assert_eq!(found(&["9A", "9B"], &classes).len(), 6);
    assert_eq!(found(&[], &["c/al/answer.cie"]), ["al: answer.cie"]);
}
