//! The questions that the playground ships, in `examples/questions`, whose README gives the rules.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use pseudo::{Compiler, Dialect, Limits};
use pseudo_marking::{Environment, Marker, Marks, Question, Scheme, Submission};
use serde_json::Value;

/// Adds a syllabus's warnings, as the playground does.
struct Syllabus(Option<String>);

impl Environment for Syllabus {
    fn compiler(&self, _file: &str, dialect: Dialect) -> Result<Compiler, String> {
        let compiler = Compiler::new(dialect);
        match &self.0 {
            Some(name) => compiler.syllabus(name).map_err(|error| error.to_string()),
            None => Ok(compiler),
        }
    }
}

fn paths_in(folder: &Path) -> Vec<PathBuf> {
    let mut paths = Vec::from_iter(fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()));
    paths.sort();
    paths
}

/// What is amiss with one question, or with the answers beside it.
fn faults(path: &Path) -> Result<Vec<String>, String> {
    let question =
        Question::parse(&fs::read_to_string(path).unwrap()).map_err(|it| it.to_string())?;
    let environment = &Syllabus(question.syllabus.clone());
    let mut limits = Limits::default();
    limits.steps = Some(1_000_000);
    let scheme =
        &Scheme::of_question(&question, limits, environment).map_err(|it| format!("{it:?}"))?;
    let mark_by = |scheme: &Scheme, answer: &str| {
        let marked = Marker { scheme, limits, environment }
            .mark(&Submission::of_file("", "answer"), |_| Ok(answer.into()));
        let marks = Marks { scheme, submissions: vec![marked], passed_over: Vec::new() };
        marks.to_outline()["students"][0].take()
    };
    let copy = question.student_copy(scheme).and_then(|copy| Question::parse(&copy));
    let copy = copy.and_then(|copy| Scheme::of_question(&copy, limits, environment));
    let copy = copy.map_err(|it| format!("its student's copy is refused: {it}"))?;
    let mark = |answer: &str| {
        let marked = mark_by(scheme, answer);
        let results = marked["results"].as_array().unwrap().iter().zip(&scheme.cases);
        let open = results.filter(|(_, case)| !case.is_hidden).map(|(result, _)| result.clone());
        assert_eq!(mark_by(&copy, answer)["results"], Value::from_iter(open), "{}", path.display());
        marked
    };
    let is_perfect = |marked: &Value| marked["earned"] == scheme.total();

    let mut faults = scheme.warnings.clone();
    let mut require = |holds: bool, rule: String| faults.extend((!holds).then_some(rule));
    let texts = [&question.title, &question.topic, &question.text];
    require(
        texts.iter().all(|text| !text.is_empty()) && question.difficulty.is_some(),
        "it needs a title, a topic, a difficulty and a text".into(),
    );
    require(
        path.parent().unwrap().ends_with(question.dialect.name()),
        "it is in another dialect's folder".into(),
    );
    require(!is_perfect(&mark(&question.starter)), "its starter has full marks".into());
    let model = mark(question.model.as_deref().ok_or("it has no model answer")?);
    require(is_perfect(&model), format!("its model answer loses marks: {}", model["results"]));
    for remarks in [&model["warnings"], &model["notes"]] {
        require(remarks[0].is_null(), format!("its model answer is told {remarks}"));
    }

    let stem = format!("{}.", path.file_stem().unwrap().display());
    let mut has_wrong_answer = false;
    for answer in paths_in(path.parent().unwrap()).iter().filter(|other| *other != path) {
        let name = answer.file_name().unwrap().to_str().unwrap();
        let Some(kind) = name.strip_prefix(&stem) else { continue };
        let marked = mark(&fs::read_to_string(answer).unwrap());
        let results = &marked["results"];
        if kind.starts_with("wrong") {
            has_wrong_answer = true;
            let mut verdicts = results.as_array().unwrap().iter().map(|it| &it["verdict"]["name"]);
            let is_caught = verdicts.any(|name| name == "wrong" || name == "error");
            require(is_caught, format!("{name} must run, and be wrong or fail: {results}"));
        } else {
            require(is_perfect(&marked), format!("{name} loses marks: {results}"));
        }
    }
    require(has_wrong_answer, "it has no wrong answer beside it".into());
    Ok(faults)
}

#[test]
fn each_shipped_question_tells_right_answers_from_wrong_ones() {
    let bank = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/questions");
    let folders = paths_in(&bank).into_iter().filter(|path| path.is_dir());
    let files = folders.flat_map(|folder| paths_in(&folder));
    let (mut found, mut names) = (Vec::new(), HashSet::new());
    for path in files.filter(|path| path.extension().is_some_and(|it| it == "toml")) {
        let (folder, file) = (path.parent().unwrap(), path.file_name().unwrap().to_str().unwrap());
        let name = file.split_once('-').filter(|(order, _)| order.parse::<u16>().is_ok());
        let name = name.unwrap_or_else(|| panic!("{file} must start with a number and `-`")).1;
        assert!(names.insert(folder.join(name)), "two questions are named {name}");
        let faults = faults(&path).unwrap_or_else(|refusal| vec![refusal]);
        found.extend(faults.iter().map(|fault| format!("{file}: {fault}")));
    }
    assert!(found.is_empty() && !names.is_empty(), "{}", found.join("\n"));
}
