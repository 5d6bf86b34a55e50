//! What the conformance cases cannot see from outside: types, fixes and the shape of the IR.

use std::fs;
use std::path::Path;

use pseudo_avp::FRONTEND;
use pseudo_frontend::{Elaborated, NoImports, Options};
use pseudo_ir::{ExprKind, Intrinsic, StmtKind, Type, validate};
use pseudo_source::Code;

fn elaborate_with(text: &str, options: Options) -> Elaborated {
    pseudo_frontend::elaborate(&FRONTEND, "test.avp", text, options, &mut NoImports)
}

fn elaborate(text: &str) -> Elaborated {
    elaborate_with(text, Options::default())
}

fn type_of(name: &str, text: &str) -> Type {
    let Elaborated { program, diagnostics, .. } = elaborate(text);
    assert_eq!(diagnostics, []);
    program.variables.values().find(|variable| &*variable.name == name).unwrap().ty.clone()
}

#[test]
fn every_accepted_case_gives_valid_ir() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../conformance/avp");
    let entries = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    for case in entries(&cases).flat_map(|topic| entries(&topic)) {
        let text = fs::read_to_string(&case).unwrap();
        if !text.contains("\n// error: ") {
            assert_eq!(validate(&elaborate(&text).program), Ok(()), "{}", case.display());
        }
    }
}

#[test]
fn types_flow_through_calls_and_results() {
    let text = "fun twice(n):\n    return n + n\nend fun\nfour = twice(twice(1))";
    assert_eq!(type_of("n", text), Type::Real);
    assert_eq!(type_of("four", text), Type::Real);
    assert_eq!(type_of("best", "best = Null\nbest = \"ash\""), Type::Text);
    assert_eq!(type_of("letter", "word = \"ash\"\nletter = word[0]"), Type::Text);
}

#[test]
fn any_other_store_opens_a_type() {
    for store in [
        "x = \"one\"",
        "x = [1][0]",
        "y = True\nswap(x, y)",
        "y = [\"one\"]\nswap(y[0], x)",
        "fun change(value):\n    x = value\nend fun\nchange(2)\nchange([2])",
        "for letter in \"ab\":\n    x = letter\nend for",
    ] {
        assert_eq!(type_of("copy", &format!("x = 1\ncopy = x\n{store}")), Type::Any, "{store}");
    }
}

#[test]
fn only_what_may_be_a_shared_array_is_copied() {
    let program = elaborate("n = 1\nrow = [n, [n], {2}]\ngrid = [row, row[0], n]").program;
    let mut copies = 0;
    for statement in &program.main {
        let StmtKind::Evaluate(effect) = &statement.kind else { continue };
        effect.walk(&mut |expr| {
            let kind = &expr.kind;
            copies += u32::from(matches!(
                kind,
                ExprKind::Intrinsic { intrinsic: Intrinsic::DeepCopy, .. }
            ));
        });
    }
    assert_eq!(copies, 2);
}

#[test]
fn a_session_shows_values_and_lists_nothing() {
    let elaborated =
        elaborate_with("n = 1\nn + 1", Options { interactive: true, ..Options::default() });
    assert_eq!(elaborated.diagnostics, []);
    let [_, last] = &elaborated.program.main[..] else { panic!("two statements") };
    let StmtKind::Evaluate(shown) = &last.kind else { panic!("an expression") };
    assert!(matches!(shown.kind, ExprKind::Intrinsic { intrinsic: Intrinsic::Show, .. }));
}

#[test]
fn a_slip_gets_one_error_whose_fix_mends_it() {
    for (slip, mended) in [
        ("if True:\n  n = 1\n  n = 2\nend if", "if True:\n    n = 1\n    n = 2\nend if"),
        ("if True:\n\tn = 1\nend if", "if True:\n    n = 1\nend if"),
        ("if True:\n    n = 1\nendif", "if True:\n    n = 1\nend if"),
        ("if 1 = 2:\nend if", "if 1 == 2:\nend if"),
        ("while False\n    n = 1\nend while", "while False:\n    n = 1\nend while"),
        ("do:\n    n = 1\nwhile (n > 1):", "do:\n    n = 1\nwhile (n > 1)"),
        ("while True:\n    braek\nend while", "while True:\n    break\nend while"),
        ("def one():\n    return 1\nend fun", "fun one():\n    return 1\nend fun"),
        ("n <- 1\nprint(n)", "n = 1\nprint(n)"),
        ("n ← 1\nprint(n)", "n = 1\nprint(n)"),
        ("n = 1\nn++", "n = 1\nn += 1"),
        ("n = 1\nn == 2", "n = 1\nn = 2"),
        ("fun f():\n    retrun -1\nend fun", "fun f():\n    return -1\nend fun"),
        ("if True:\nEnd If", "if True:\nend if"),
        ("if True:\nelse 1 < 2:\nend if", "if True:\nelse if 1 < 2:\nend if"),
        ("for n in 1 to 3:\nend for", "for n in [1 to 3]:\nend for"),
        ("n = .5", "n = 0.5"),
        ("n = TRUE", "n = True"),
        ("print('a')", "print(\"a\")"),
        ("print \"a\", 2", "print(\"a\", 2)"),
        ("n = lenght([])", "n = length([])"),
    ] {
        let diagnostics = elaborate(slip).diagnostics;
        let [error] = &diagnostics[..] else { panic!("{slip}: {diagnostics:#?}") };
        let mut text = slip.to_owned();
        for (span, replacement) in error.fix.iter().flat_map(|fix| &fix.edits).rev() {
            text.replace_range(span.range(), replacement);
        }
        assert_eq!(text, mended);
        assert_eq!(elaborate(&text).diagnostics, []);
    }
}

#[test]
fn operators_inside_brackets_count_towards_the_depth() {
    let codes = |signs: usize| -> Vec<Code> {
        let level = format!("{}(", "-".repeat(signs));
        let text = format!("n = {}1{}", level.repeat(20), ")".repeat(20));
        elaborate(&text).diagnostics.iter().map(|error| error.code).collect()
    };
    assert_eq!(codes(2), []);
    assert_eq!(codes(150), [Code::TooDeep]);
}
