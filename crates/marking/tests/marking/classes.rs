//! Marks the files in `tests/classes`. Each is a question, and then answers under lines such as
//! `=== wrong: counts up`, which give the worst verdict that the answer deserves.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::exercise::exercise;
use crate::mutate::mutate;

pub(crate) fn classes() -> Vec<(String, String)> {
    let files = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/classes")).unwrap();
    let read = |file: fs::DirEntry| {
        (file.file_name().into_string().unwrap(), fs::read_to_string(file.path()).unwrap())
    };
    let mut classes: Vec<_> = files.map(Result::unwrap).map(read).collect();
    classes.sort();
    classes
}

pub(crate) fn worst_verdict(results: &[Value]) -> &str {
    let verdicts = results.iter().map(|result| result["verdict"].as_str().unwrap());
    verdicts.min_by_key(|&verdict| ["review", "pass"].iter().position(|&it| it == verdict)).unwrap()
}

#[test]
fn each_answer_gets_the_verdict_that_it_deserves() {
    let (mut faults, mut answers) = (Vec::new(), 0);
    for (name, text) in classes() {
        let mut parts = text.split("\n=== ");
        let scheme = match crate::scheme(parts.next().unwrap()) {
            Ok(scheme) => scheme,
            Err(refused) => {
                faults.push(format!("{name}: {refused:?}"));
                continue;
            }
        };
        for (heading, answer) in parts.map(|part| part.split_once('\n').unwrap()) {
            let marked = crate::marked(&scheme, answer);
            let results = marked["results"].as_array().unwrap();
            let worst = worst_verdict(results);
            if !heading.starts_with(worst) {
                let messages: Vec<_> =
                    results.iter().map(|result| result["message"].to_string()).collect();
                faults.push(format!("{name}: {heading}\n  got {worst}: {}", messages.join(" ")));
            }
            answers += 1;
        }
    }
    assert!(faults.is_empty() && answers > 0, "{}", faults.join("\n"));
}

/// `MUTANTS=1000` in the environment tries more.
#[test]
fn no_change_to_a_question_or_an_answer_stops_the_marking() {
    let mutants = std::env::var("MUTANTS").map_or(6, |number| number.parse().unwrap());
    let (mut rng, mut marked) = (fastrand::Rng::with_seed(1), 0);
    for (_, text) in classes() {
        let parts: Vec<&str> = text.split("\n=== ").collect();
        for _ in 0..mutants {
            let answer = parts[rng.usize(1..parts.len())].split_once('\n').unwrap().1;
            let question = if rng.u8(..4) == 0 {
                mutate(parts[0], &text, &mut rng)
            } else {
                parts[0].to_owned()
            };
            marked += exercise(&format!("{question}\n===\n{}", mutate(answer, &text, &mut rng)));
        }
    }
    assert!(marked > mutants, "only {marked} answers were marked");
}
