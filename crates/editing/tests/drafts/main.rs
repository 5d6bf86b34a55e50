//! Drafts of what an answer leaves undeclared. The answers beside this file are written in the
//! manner of mark schemes, each below a line that starts with `===`.

use pseudo::internal::{Fragment, Harness, with_harness};
use pseudo::{Compiler, Dialect, Limits, MemoryHost, Program};
use pseudo_editing::{Analysis, Point, draft};

const ANSWERS: [(Dialect, &str); 5] = [
    (Dialect::CIE, include_str!("answers.cie")),
    (Dialect::AVP, include_str!("answers.avp")),
    (Dialect::KPCN, include_str!("answers.kpcn")),
    (Dialect::ARROW, include_str!("answers.arrow")),
    (Dialect::COLON, include_str!("answers.colon")),
];

/// Each one's title and text.
fn each(answers: &str) -> impl Iterator<Item = (&str, &str)> {
    answers.split("=== ").filter_map(|answer| answer.split_once('\n'))
}

fn draft_of(dialect: Dialect, text: &str) -> String {
    draft(&mut Compiler::new(dialect), "answer", text).text
}

/// An answer, checked with its draft as what is given.
fn with_its_draft(dialect: Dialect, text: &str) -> Program {
    let given = vec![Fragment { name: "draft".into(), text: draft_of(dialect, text) }];
    let mut compiler =
        with_harness(Compiler::new(dialect), Harness { given, ..Harness::default() });
    compiler.compile("answer", text).unwrap_or_else(|rejected| panic!("{rejected}\n{text}"))
}

/// The text after an editor has applied the fix that declares everything.
fn fixed(dialect: Dialect, text: &str) -> String {
    let problems = Analysis::new(&mut Compiler::new(dialect), "answer", text).problems();
    let mut fixes = problems.into_iter().filter_map(|problem| problem.fix);
    let fix = fixes.find(|fix| fix.title.starts_with("Declare everything"));
    let offset = |Point { line, column }| {
        let start: usize = text.split_inclusive('\n').take(line as usize).map(str::len).sum();
        start + text[start..].chars().take(column as usize).map(char::len_utf8).sum::<usize>()
    };
    let mut fixed = text.to_owned();
    for (range, new) in fix.unwrap_or_else(|| panic!("no fix for {text}")).edits.iter().rev() {
        fixed.replace_range(offset(range.start)..offset(range.end), new);
    }
    fixed
}

#[test]
fn each_answer_has_its_draft() {
    for (dialect, answers) in ANSWERS {
        let entry = |(title, text)| format!("=== {title}\n{}", draft_of(dialect, text));
        insta::assert_snapshot!(dialect.name(), each(answers).map(entry).collect::<String>());
    }
}

#[test]
fn each_answer_checks_with_its_draft() {
    for (dialect, answers) in ANSWERS {
        each(answers).for_each(|(_, text)| drop(with_its_draft(dialect, text)));
    }
}

#[test]
fn the_fix_leaves_each_answer_with_no_error_and_nothing_to_draft() {
    for (dialect, answers) in ANSWERS {
        for (title, text) in each(answers) {
            let fixed = fixed(dialect, text);
            if let Err(rejected) = Compiler::new(dialect).compile("answer", &fixed) {
                panic!("{title}: {rejected}\n{fixed}");
            }
            assert_eq!(draft_of(dialect, &fixed), "", "{title}");
        }
    }
}

#[test]
fn a_drafted_routine_fails_when_it_is_called() {
    let calls = [
        (Dialect::CIE, "OUTPUT 1\nCALL Ring(2)"),
        (Dialect::CIE, "OUTPUT 1\nOUTPUT Ring(2) + 1"),
        (Dialect::CIE, "OUTPUT 1\nBell ← NEW Tower()\nBell.Ring()"),
        (Dialect::AVP, "print(1)\nx = Ring(2)"),
        (Dialect::KPCN, "PRINT(1)\nPRINT(Ring(2) + 1)"),
        (Dialect::KPCN, "PRINT(1)\nbell.Ring()"),
        (Dialect::ARROW, "print(1)\nRing(2)"),
        (Dialect::ARROW, "print(1)\nprint(Ring(2) + 1)"),
        (Dialect::COLON, "log 1\nRing(2)"),
        (Dialect::COLON, "log 1\nlog Ring(2) - 1"),
    ];
    for (dialect, text) in calls {
        let program = with_its_draft(dialect, text);
        let mut host = MemoryHost::default();
        let outcome = program.run(&mut host, Limits::default());
        let failure = outcome.diagnostic().unwrap_or_else(|| panic!("{text} ran"));
        assert_eq!((failure.code(), host.output()), ("missing-body", "1\n"), "{text}");
        assert!(failure.message().contains("Ring"), "{text}");
        assert!(program.to_python().unwrap().contains("is missing"), "{text}");
    }
}

#[test]
fn a_body_that_has_been_written_runs_despite_the_comment() {
    let text = "PROCEDURE Ring()\n   // body missing\n   OUTPUT 3\nENDPROCEDURE\nCALL Ring()";
    let program = Compiler::new(Dialect::CIE).compile("answer", text).unwrap();
    let mut host = MemoryHost::default();
    assert!(program.run(&mut host, Limits::default()).diagnostic().is_none());
    assert_eq!(host.output(), "3\n");
}

#[test]
fn mistakes_are_not_drafted() {
    let mistakes = [
        (Dialect::CIE, "DECLARE Total : INTEGER\nOUTPUT Totl"),
        (Dialect::CIE, "DECLARE Scores : ARRAY[1:3] OF REAL\nOUTPUT Score[1], Scores(2)"),
        (Dialect::CIE, "OUTPUT LENGHT(\"ab\"), Ture, MID(\"ab\")"),
        (Dialect::CIE, "DECLARE Size : INTERGER\nDECLARE Mass : NUMBER"),
        (Dialect::CIE, "PROCEDURE Greet()\nENDPROCEDURE\nCALL Gret()\nCALL Greet(1)"),
        (
            Dialect::CIE,
            "CLASS Pet\nPRIVATE Weight : REAL\nPUBLIC PROCEDURE Show()\nOUTPUT Wieght\nENDPROCEDURE\nENDCLASS",
        ),
        (Dialect::CIE, "DECLARE Name, Average : STRING\nOUTPUT Nane"),
        (Dialect::CIE, "DECLARE Average : REAL\nOUTPUT Avrge"),
        (Dialect::AVP, "total = 1\npritn(Total)"),
        (Dialect::KPCN, "VAR total = 1\nPRINT(totl)"),
        (Dialect::ARROW, "VARS:\n    total: int\nprint(totl)"),
        (Dialect::COLON, "int total\nlog totl"),
    ];
    for (dialect, text) in mistakes {
        assert!(Compiler::new(dialect).compile("answer", text).is_err(), "{text}");
        assert_eq!(draft_of(dialect, text), "", "{text}");
    }
}

#[test]
fn of_two_undeclared_spellings_the_commoner_is_drafted() {
    let drafted = draft_of(Dialect::CIE, "OUTPUT Totl\nIF Total = 0.5 THEN\nOUTPUT Total\nENDIF");
    assert_eq!(drafted, "DECLARE Total : REAL\n");
}

#[test]
fn types_that_hold_themselves_come_to_an_end() {
    for text in [
        "Box[1] ← Box",
        "P^ ← P",
        "CALL F(G(F))\nA.B.C ← A\nA[1] ← A(A)",
        "DECLARE X : T\nX[1] ← X",
    ] {
        assert!((1..2000).contains(&draft_of(Dialect::CIE, text).len()), "{text}");
    }
}
