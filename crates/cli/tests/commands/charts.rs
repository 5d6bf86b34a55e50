//! `pseudo flowchart` and `pseudo structure-chart`.

use std::fs;

use crate::scratch::Scratch;

const DOUBLE: &str = "FUNCTION Double(N : INTEGER) RETURNS INTEGER\n   RETURN N * 2\nENDFUNCTION\n";

#[test]
fn a_chart_goes_to_standard_output_or_to_a_file_and_nothing_runs() {
    let scratch = Scratch::with(&[("a.txt", "OUTPUT 6 * 7")]);
    for command in ["flowchart", "structure-chart"] {
        let ran = scratch.pseudo(&format!("{command} --dialect cie a.txt"));
        ran.exits(0).shows("<svg ").shows("of a.txt</title>").is_quiet();
        scratch.pseudo(&format!("{command} --dialect cie a.txt -o a.svg")).exits(0).prints("");
        assert_eq!(scratch.read("a.svg"), ran.stdout);
    }
}

#[test]
fn one_routine_can_be_chosen() {
    let scratch = Scratch::with(&[("a.cie", &format!("{DOUBLE}OUTPUT Double(4)"))]);
    scratch.pseudo("flowchart a.cie --format mermaid --routine double").exits(0).prints(
        "flowchart TD\n    accTitle: Flowchart of Double\n    n1([\"Double(N)\"])\n    \
        n2([\"RETURN N * 2\"])\n    n1 --> n2\n",
    );
    let main = scratch.pseudo("flowchart a.cie --routine main");
    assert!(!main.exits(0).shows("START").stdout.contains("RETURN"));
    scratch.pseudo("flowchart a.cie --routine Treble").exits(2).prints("").says("main, Double");
}

#[test]
fn a_routine_alone_has_no_main_program() {
    let ran = Scratch::with(&[("a.cie", DOUBLE)]).pseudo("flowchart a.cie");
    assert!(!ran.exits(0).shows("RETURN N * 2").stdout.contains("START"));
}

#[test]
fn given_code_is_drawn_only_where_it_is_called_or_asked_for() {
    let given = format!("{DOUBLE}DECLARE Seed : INTEGER\nSeed ← 3");
    let scratch = Scratch::with(&[("a.cie", "OUTPUT Double(Seed)"), ("g.cie", &given)]);
    scratch.pseudo("flowchart a.cie").exits(3).prints("");
    let ran = scratch.pseudo("flowchart --given g.cie a.cie");
    assert!(!ran.exits(0).shows("OUTPUT Double(Seed)").stdout.contains("data-file"));
    scratch.pseudo("flowchart --given g.cie a.cie --routine Double").shows("data-file=\"g.cie\"");
    scratch.pseudo("structure-chart --given g.cie a.cie").exits(0).shows(">Double<");
}

#[test]
fn a_chart_never_takes_the_place_of_a_program() {
    let scratch = Scratch::with(&[("a.txt", "OUTPUT 1"), ("b.cie", "OUTPUT 2")]);
    for name in ["a.txt", "b.cie", "missing/a.svg"] {
        scratch.pseudo(&format!("flowchart -d cie a.txt -o {name}")).exits(2).says("cannot write");
    }
    assert_eq!([scratch.read("a.txt"), scratch.read("b.cie")], ["OUTPUT 1", "OUTPUT 2"]);
}

#[test]
fn the_pictures_in_the_docs_are_what_the_commands_draw() {
    let read = |path: &str| fs::read_to_string(pseudo_cases::root().join(path)).unwrap();
    for (command, name) in [("flowchart", "guess.cie"), ("structure-chart", "tree-sort.cie")] {
        let scratch = Scratch::with(&[(name, &read(&format!("examples/cie/{name}")))]);
        let picture = format!("docs/images/{command}.svg");
        assert!(
            scratch.pseudo(&format!("{command} {name}")).exits(0).stdout == read(&picture),
            "run `pseudo {command} examples/cie/{name} -o {picture}`"
        );
    }
}
