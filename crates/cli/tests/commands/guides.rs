//! Each `console` block in the docs is a command, and all that it prints.

use std::fs;

use crate::scratch::{Ran, Scratch};

fn check(page: &str, folder: &str) {
    let text = fs::read_to_string(pseudo_cases::root().join(page)).unwrap();
    let blocks: Vec<&str> = text.split("```console\n$ pseudo ").skip(1).collect();
    assert!(!blocks.is_empty());
    let (scratch, folder) = (Scratch::with(&[]), pseudo_cases::root().join(folder));
    for block in blocks {
        let (line, shown) = block.split_once("```").unwrap().0.split_once('\n').unwrap();
        let (arguments, input) = line.split_once(" < ").map_or((line, None), |(a, b)| (a, Some(b)));
        let mut command = scratch.command("");
        for (position, part) in arguments.split('"').enumerate() {
            let is_quoted = position % 2 == 1;
            if is_quoted {
                command.arg(part)
            } else {
                command.args(part.split_whitespace())
            };
        }
        if let Some(input) = input {
            command.stdin(fs::File::open(folder.join(input)).unwrap());
        }
        Ran::from(command.current_dir(&folder).output().unwrap()).prints(shown);
    }
}

#[test]
fn the_teaching_guide_shows_what_happens() {
    check("docs/teaching.md", "examples/marking");
}

#[test]
fn the_readme_shows_what_happens() {
    check("README.md", ".");
}
