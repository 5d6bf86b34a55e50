//! `--given` and `--call`.

use crate::scratch::{Ran, Scratch};

fn run(dialect: &str, given: &str, answer: &str, calls: &[&str]) -> Ran {
    let scratch = Scratch::with(&[("given", given), ("answer", answer)]);
    let mut command = scratch.command(&format!("run --dialect {dialect} --given given answer"));
    command.args(calls.iter().flat_map(|call| ["--call", call])).output().unwrap().into()
}

#[test]
fn in_every_dialect_a_call_takes_the_place_of_the_answers_own_tests() {
    let answers = [
        (
            "cie",
            "Rate ← 3",
            "Fee ← 1\nFUNCTION Cost(N : INTEGER) RETURNS INTEGER\nRETURN N * Rate + Fee\nENDFUNCTION\nINPUT Rate\nFee ← 9\nOUTPUT Cost(1)",
        ),
        (
            "avp",
            "rate = 3",
            "fee = 1\nfun Cost(n):\n    return n * rate + fee\nend fun\nline = input()\nfee = 9\nprint(Cost(1))",
        ),
        (
            "kpcn",
            "VAR rate = 3",
            "VAR fee = 1\nFUNCTION Cost(n):\n    RETURN n * rate + fee\nVAR line = INPUT()\nrate = 0\nVAR own = Cost(line)",
        ),
        (
            "arrow",
            "VARS:\n    rate: int\nrate ⬅ 3",
            "VARS:\n    rate, fee: int\ndef Cost(n: int) -> int:\n    return n * rate + fee\nfee ⬅ 1\nfee ⬅ int(read())",
        ),
        (
            "colon",
            "int rate :: 3",
            "int rate :: 3\nint fee :: 1\nint Cost(int n) { return n * rate + fee }\nstring line :: input()\nlog Cost(1)",
        ),
    ];
    for (dialect, given, answer) in answers {
        run(dialect, given, answer, &["Cost(2)", "\"text\""])
            .exits(0)
            .prints("7\ntext\n")
            .is_quiet();
    }
}

#[test]
fn a_table_that_the_answer_fills_for_itself_stays() {
    let answer = "DECLARE Days : ARRAY[1:3] OF INTEGER\nFOR I ← 1 TO 3\nDays[I] ← 31\nNEXT I\nDays[2] ← 28\nOUTPUT 0\nDays[2] ← 0";
    run("cie", "", answer, &["OUTPUT Days[1] + Days[2]"]).prints("59\n");
}

#[test]
fn a_call_that_gives_nothing_prints_nothing() {
    run("kpcn", "", "FUNCTION f():\n    PRINT(1)", &["f()", "-2"]).prints("1\n-2\n");
}

#[test]
fn a_repeat_is_one_thing_and_the_given_one_holds() {
    let given = "CONSTANT Size = 2\nDECLARE Bay : ARRAY[1:Size] OF INTEGER\nBay[2] ← 7\nPROCEDURE Beep()\nOUTPUT \"given\"\nENDPROCEDURE";
    run("cie", given, "DECLARE bay[1:2] : INTEGER\nOUTPUT Bay[2]", &[]).prints("7\n").is_quiet();
    let ran = run(
        "cie",
        given,
        "DECLARE Own, Bay : REAL\nPROCEDURE Beep()\nENDPROCEDURE\nOwn ← Bay[2]\nOUTPUT Own\nCALL Beep()",
        &[],
    );
    ran.prints("7.0\ngiven\n")
        .says("warning[differs-from-given]")
        .says("answer:1:14")
        .says("given:2:9");
}

#[test]
fn each_part_keeps_its_own_lines() {
    let answer = "FUNCTION Share(N : INTEGER) RETURNS INTEGER\nRETURN Pot DIV N\nENDFUNCTION";
    run("cie", "\n\nPot ← 6", answer, &["Share(0)"]).exits(1).says("answer:2:");
    run("cie", "\n\nPot ← (", answer, &["Share(1)"]).exits(3).says("given:3:");
    run("cie", "Pot ← 6", answer, &["Share(1)", "Shore(1)"]).exits(3).says("--call 2:1:1");
}

#[test]
fn the_other_commands_take_what_is_given() {
    let scratch = Scratch::with(&[
        ("g.cie", "Pot ← 6"),
        ("a.cie", "PROCEDURE Take(N : INTEGER)\nPot ← Pot - N\nENDPROCEDURE"),
    ]);
    scratch.pseudo("check --given g.cie a.cie").exits(0).is_quiet();
    scratch.pseudo("translate --given g.cie a.cie").exits(0).shows("Pot: int = 6");
    scratch
        .pseudo("trace --given g.cie --call Take(2) --watch Pot --format csv a.cie")
        .shows("\n2,4");
    scratch.pseudo("run --given g.cie a.cie").exits(0).prints("").says("--call \"CALL Take(3)\"");
}
