//! Python's own limits and quirks, and the places where plain Python would behave otherwise.

use pseudo::{Compiler, Dialect, Limits, MemoryHost, Outcome};

use crate::cpython::{self, Job};

pub(crate) fn python(dialect: Dialect, source: &str) -> String {
    Compiler::new(dialect).compile("corner", source).unwrap().to_python().unwrap()
}

/// Each is a dialect, a program and what it prints.
pub(crate) fn check(cases: &[(Dialect, &str, &str)]) {
    let job = |&(dialect, source, output): &(Dialect, &str, &str)| Job {
        name: source.chars().take(300).collect(),
        code: python(dialect, source),
        output: Some(output.into()),
        ..Job::default()
    };
    cpython::check(&cases.iter().map(job).collect::<Vec<_>>());
}

/// A job that expects what the virtual machine prints.
fn as_in_a_run(dialect: Dialect, source: &str) -> Job {
    let program = Compiler::new(dialect).compile("corner", source).unwrap();
    let mut host = MemoryHost::new();
    assert!(matches!(program.run(&mut host, Limits::default()), Outcome::Finished), "{source}");
    let (code, output) = (program.to_python().unwrap(), Some(host.take_output()));
    Job { name: source.into(), code, output, ..Job::default() }
}

#[test]
fn comments_and_strings_stay_text() {
    check(&[
        (Dialect::CIE, "// coding: rot13\nOUTPUT \"é\"", "é\n"),
        (Dialect::CIE, "OUTPUT \"é\" // vim: fileencoding=latin-1", "é\n"),
        (
            Dialect::CIE,
            "/* one\nprint(1) */ OUTPUT 2 // \\\nOUTPUT 3 // \u{1c}\u{85}print(4)",
            "2\n3\n",
        ),
        (
            Dialect::CIE,
            "N ← 1\nOUTPUT \"{N} \\n '\", '\"', N, MID(\"\\'#\", N, 3)",
            "{N} \\n '\"1\\'#\n",
        ),
        (
            Dialect::KPCN,
            "PRINT(f\"{{{ {1: 2} }}}\", \"\\\"\\\"\\\" + 1\")",
            "{{1: 2}} \"\"\" + 1\n",
        ),
    ]);
}

#[test]
fn names_that_python_has_are_changed() {
    let cambridge = "TYPE Mood = (None, pass, name)\nTYPE R\nDECLARE Mood : Mood\nDECLARE Other : Mood\n\
        DECLARE int : INTEGER\nDECLARE __x : INTEGER\nENDTYPE\nDECLARE self : R\n\
        print_ ← 1\nlambda ← 2.5\nshow_real ← 3\nlen ← LENGTH(\"ab\")\nself.__x ← 4\n\
        OUTPUT print_, lambda, show_real, len, self.Other, self.Mood + 1, self.__x";
    let shadowed =
        "fun size2(size2):\n    return size2 * 2\nend fun\nsize2 = size2(2)\n2nd = size2(size2)";
    let keywords =
        "FUNCTION f(from, max=1):\n    RETURN MAX(from, max)\nVAR g = f\nPRINT(g(max=3, from=2))";
    check(&[
        (Dialect::CIE, cambridge, "12.532Nonepass4\n"),
        (Dialect::AVP, shadowed, "size2 = 4\n2nd = 8\n"),
        (Dialect::KPCN, keywords, "3\n"),
    ]);
}

#[test]
fn long_programs_stay_within_pythons_limits() {
    let sum = format!("x ← 1\nOUTPUT x{}", " + x".repeat(9_999));
    let remainders = format!("x ← -5\nOUTPUT x{}", " MOD 7".repeat(1_000));
    let tests = format!("x ← 1\nOUTPUT x = 0{} OR x = 1", " OR x = 0".repeat(5_000));
    let joins = format!("x ← \"a\"\nOUTPUT LENGTH(x{})", " & x".repeat(4_999));
    let arms: String = (1..4_000).map(|n| format!("ELSE IF x == {n}:\n    PRINT({n})\n")).collect();
    let chain = format!("VAR x = 3210\nIF x == 0:\n    PASS\n{arms}ELSE:\n    PRINT(-1)");
    let numeral = format!("PRINT(LEN(STR({})))", "7".repeat(5_000));
    let factorial = "VAR f = 1\nFOR n FROM 1 TO 2001:\n    f *= n\nPRINT(LEN(STR(f)))";
    let copy = "type Link:\n    VARS:\n        rest: Link\n    @construct(after: Link): rest ⬅ after\n\
        def take(chain: Link@val): print(chain.rest = void)\n";
    let copy = format!(
        "VARS:\n    top: Link\n    n: int\n{copy}for n to 3000: top ⬅ Link(top)\ntake(top)"
    );
    let recursion = "FUNCTION down(n):\n    RETURN n AND 1 + down(n - 1)\nPRINT(down(50000))";
    check(&[
        (Dialect::CIE, &sum, "10000\n"),
        (Dialect::CIE, &remainders, "-5\n"),
        (Dialect::CIE, &tests, "TRUE\n"),
        (Dialect::CIE, &joins, "5000\n"),
        (Dialect::KPCN, &chain, "3210\n"),
        (Dialect::KPCN, &numeral, "5000\n"),
        (Dialect::KPCN, factorial, "5736\n"),
        (Dialect::KPCN, recursion, "50000\n"),
        (Dialect::ARROW, &copy, "false\n"),
    ]);
}

fn nested(opener: &str, closer: &str, depth: usize) -> String {
    format!("{}OUTPUT 1\n{}", opener.repeat(depth), closer.repeat(depth))
}

#[test]
fn nesting_is_translated_as_far_as_python_compiles_it() {
    let loops = |depth| nested("REPEAT\n", "UNTIL TRUE\n", depth);
    let branches = |depth| nested("IF TRUE THEN\n", "ENDIF\n", depth);
    check(&[(Dialect::CIE, &loops(20), "1\n"), (Dialect::CIE, &branches(99), "1\n")]);

    for (source, line) in [(loops(21), 21), (branches(100), 101)] {
        let program = Compiler::new(Dialect::CIE).compile("deep", &source).unwrap();
        let rejected = program.to_python().unwrap_err();
        assert_eq!(rejected.diagnostics()[0].code(), "too-deep");
        assert!(rejected.to_string().contains(&format!("deep:{line}:")), "{rejected}");
    }
}

#[test]
fn a_program_that_needs_no_helper_gets_none() {
    let cases = [
        ("N ← -3\nOUTPUT N MOD 2 = 0", "N: int = -3\nprint(str(N % 2 == 0).upper())\n"),
        ("OUTPUT TRUE\nOUTPUT 2.50", "print(\"TRUE\")\nprint(2.5)\n"),
        (
            "S ← \"ab\"\nN ← 1\nOUTPUT MID(S, N + 1, N) & RIGHT(S, N)",
            "S: str = \"ab\"\nN: int = 1\nprint(f\"{S[N:N + N]}{S[len(S) - N:]}\")\n",
        ),
    ];
    for (source, expected) in cases {
        assert_eq!(python(Dialect::CIE, source), expected);
    }
}

#[test]
fn reals_of_every_size_print_as_in_a_run() {
    let values = ["1.0", "-1.5", "2.0 / 3.0", "-9.999999999999999", "9.99999999999999", "-0.0"];
    let programs = [
        (
            Dialect::CIE,
            "X ← START\nFOR K ← 1 TO 30\nX ← X BY 10\nOUTPUT X, \" \", NUM_TO_STR(X)\nNEXT",
        ),
        (
            Dialect::ARROW,
            "VARS:\n    x: real\n    k: int\nx ⬅ START\nfor k to 30:\n    x ⬅ x BY 10\n    print(x)",
        ),
        (
            Dialect::AVP,
            "x = START\nfor k in [0 to 30]:\n    x = x BY 10.0000000000001\n    print(x)\nend for",
        ),
        (
            Dialect::COLON,
            "float x :: START\niterate 1 to 30 :: k {\n    x :: x BY 10\n    log x\n}",
        ),
    ];
    let mut jobs = Vec::new();
    for (dialect, program) in programs {
        for (start, by) in values.iter().flat_map(|it| [(it, "*"), (it, "/")]) {
            jobs.push(as_in_a_run(dialect, &program.replace("START", start).replace("BY", by)));
        }
    }
    cpython::check(&jobs);
}

#[test]
fn a_definition_works_out_its_values_where_and_when_the_source_does() {
    let in_a_loop = "FOR i FROM 4 TO 6:\n    FUNCTION f(k=i):\n        RETURN k\n    PRINT(f())";
    let in_a_branch =
        "IF TRUE:\n    VAR n = 2\n    CLASS C:\n        STATIC ATTR a = n\nPRINT(C.a)";
    let hidden = "VAR size = 3\nCLASS C:\n    METHOD size():\n        PASS\n    \
        METHOD m(n=size):\n        RETURN n\nPRINT(C().m())";
    let renamed = "CLASS list:\n    PASS\nFUNCTION sum():\n    PASS\nPRINT(list(), sum, LEN)";
    check(&[
        (Dialect::KPCN, in_a_loop, "4\n4\n"),
        (Dialect::KPCN, in_a_branch, "2\n"),
        (Dialect::KPCN, hidden, "3\n"),
        (Dialect::KPCN, renamed, "<list object> <function sum> <built-in function len>\n"),
    ]);
}

#[test]
fn places_are_found_and_told_apart_as_in_a_run() {
    let boxed_global = "DECLARE G : INTEGER\nCALL Both(G)\nOUTPUT G\n\
        PROCEDURE Both(BYREF N : INTEGER)\nG ← G + 1\nN ← N * 5\nENDPROCEDURE";
    let late_target = "TYPE R\nDECLARE V : INTEGER\nENDTYPE\nDECLARE G : R\nDECLARE A : ARRAY[1:1] OF R\n\
        FUNCTION One() RETURNS INTEGER\nG.V ← 7\nRETURN 1\nENDFUNCTION\nA[One()] ← G\nOUTPUT A[1].V";
    let array_keys = "VARS:\n    m: map[3: array[1, int] ⬅ int]\n    a, b: array[1, int]\n\
        m[a] ⬅ 4\na[0] ⬅ 1\nm[a] ⬅ 5\nprint(m[b] + m.length)";
    let thirds = "iterate 0 to 1 step 1 / 3 :: i {\n    if i > 1 { i :: 2 }\n    log i == 1\n}";
    check(&[
        (Dialect::CIE, boxed_global, "5\n"),
        (Dialect::CIE, late_target, "7\n"),
        (Dialect::ARROW, array_keys, "6\n"),
        (Dialect::COLON, thirds, "false\nfalse\nfalse\ntrue\n"),
    ]);
}

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|number| line(number) + "\n").collect()
}

#[test]
fn values_are_followed_through_a_chain_of_any_length() {
    let calls = numbered(100, |n| format!("FUNCTION f{n}(x):\n    RETURN f{}(x)", n + 1));
    let calls = format!("{calls}FUNCTION f100(x):\n    RETURN x\nPRINT(f0(7))");
    let code = python(Dialect::KPCN, &calls);
    assert!(code.starts_with("def f0(x):") && code.ends_with("print(f0(7))\n"), "{code}");

    // The sign travels against the order of the statements, and decides how `DIV` is written.
    let declarations = numbered(101, |n| format!("DECLARE V{n} : INTEGER"));
    let copies = numbered(100, |n| format!("V{n} ← V{}", n + 1));
    let shift = |last: i32| {
        format!("{declarations}FOR P ← 0 TO 100\n{copies}V100 ← {last}\nNEXT\nOUTPUT V0 DIV 2")
    };
    assert!(python(Dialect::CIE, &shift(7)).ends_with("print(V0 // 2)\n"));
    check(&[(Dialect::CIE, &shift(7), "3\n"), (Dialect::CIE, &shift(-7), "-3\n")]);
}

#[test]
fn values_that_take_too_long_to_follow_may_be_anything() {
    let declarations = numbered(401, |n| format!("DECLARE V{n} : INTEGER"));
    let copies = numbered(400, |n| format!("V{n} ← V{}", n + 1));
    let total = numbered(400, |n| format!(" + V{n}")).replace('\n', "");
    let source = format!(
        "{declarations}FOR P ← 0 TO 400\n{copies}V400 ← -7\nNEXT\nOUTPUT V0 DIV 2, \" \", 0{total}"
    );
    check(&[(Dialect::CIE, &source, "-3 -2800\n")]);
}

#[test]
fn a_translation_keeps_in_proportion_to_its_source() {
    let name = "T".repeat(5_000);
    let variables = numbered(200, |n| format!(", A{n}")).replace('\n', "");
    let long_type =
        format!("TYPE {name}\nDECLARE X : INTEGER\nENDTYPE\nDECLARE A{variables} : {name}");
    let parameters = numbered(200, |n| format!(", BYREF A{n} : INTEGER")).replace('\n', "");
    let returns = "RETURN\n".repeat(1_000);
    let uncalled = format!("PROCEDURE P(BYREF A : INTEGER{parameters})\n{returns}ENDPROCEDURE");
    for source in [long_type, uncalled] {
        assert!(python(Dialect::CIE, &source).len() < 5 * source.len(), "{source:.40}");
    }

    let jumps = "IF S = \"\" THEN\nCONTINUE\nENDIF\n".repeat(200);
    let source = format!("S ← \"a\"\nREPEAT\n{jumps}UNTIL S <> \"{}\"", "b".repeat(50_000));
    let program = Compiler::new(Dialect::CIE).compile("long", &source).unwrap();
    assert_eq!(program.to_python().unwrap_err().diagnostics()[0].code(), "source-too-large");
}

#[test]
fn a_method_is_found_in_a_family_of_any_size() {
    let heirs = numbered(150, |n| format!("CLASS C{n} EXTENDS B:\n    PASS"));
    let source = format!(
        "CLASS A:\n    METHOD m():\n        RETURN 1\n\
        CLASS B EXTENDS A:\n    METHOD m():\n        RETURN SUPER.m() + 1\n{heirs}PRINT(C7().m())"
    );
    check(&[(Dialect::KPCN, &source, "2\n")]);
}

#[test]
fn an_array_is_copied_only_where_the_copy_shows() {
    let prelude = "DECLARE A, Other : ARRAY[1:1] OF INTEGER\n\
        FUNCTION Spoil() RETURNS INTEGER\nA[1] ← 9\nRETURN 0\nENDFUNCTION\n\
        PROCEDURE Tell(Row : ARRAY[1:1] OF INTEGER, N : INTEGER)\nOther[1] ← N\nOUTPUT Row[1]\n\
        ENDPROCEDURE\n";
    assert!(!python(Dialect::CIE, &format!("{prelude}CALL Tell(A, 5)")).contains("copy"));
    check(&[
        (Dialect::CIE, &format!("{prelude}CALL Tell(A, Spoil())"), "0\n"),
        (Dialect::CIE, &format!("{prelude}CALL Tell(Other, 5)"), "0\n"),
    ]);
}
