//! Marks the files in `tests/classes`. Each is a question, and then answers under lines such as
//! `=== wrong: counts up`, which give the worst verdict that the answer deserves.

use std::fs;
use std::path::Path;

#[test]
fn each_answer_gets_the_verdict_that_it_deserves() {
    let (mut faults, mut answers) = (Vec::new(), 0);
    for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/classes")).unwrap() {
        let file = file.unwrap();
        let (name, text) = (file.file_name(), fs::read_to_string(file.path()).unwrap());
        let mut parts = text.split("\n=== ");
        let scheme = match crate::scheme(parts.next().unwrap()) {
            Ok(scheme) => scheme,
            Err(refused) => {
                faults.push(format!("{name:?}: {refused:?}"));
                continue;
            }
        };
        for (heading, answer) in parts.map(|part| part.split_once('\n').unwrap()) {
            let marked = crate::marked(&scheme, answer);
            let results = marked["results"].as_array().unwrap();
            let verdicts = results.iter().map(|result| result["verdict"].as_str().unwrap());
            let worst = verdicts
                .min_by_key(|&verdict| ["review", "pass"].iter().position(|&it| it == verdict))
                .unwrap();
            if !heading.starts_with(worst) {
                let messages: Vec<_> =
                    results.iter().map(|result| result["message"].to_string()).collect();
                faults.push(format!("{name:?}: {heading}\n  got {worst}: {}", messages.join(" ")));
            }
            answers += 1;
        }
    }
    assert!(faults.is_empty() && answers > 0, "{}", faults.join("\n"));
}
