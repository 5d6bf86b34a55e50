//! The formatter's rules, one example at a time.

use pseudo::{Compiler, Dialect};
use pseudo_editing::{Unformatted, format};

#[track_caller]
fn check(dialect: Dialect, before: &str, after: &str) {
    for text in [before, after] {
        assert_eq!(format(Compiler::new(dialect), "test", text).unwrap(), after);
    }
}

#[test]
fn operators_commas_and_brackets_are_spaced() {
    check(
        Dialect::CIE,
        "DECLARE G:ARRAY[ 1 : 2,-1:2 ] OF INTEGER\nG[1,2]←-3*( 4-1 )MOD(2)\nOUTPUT G [1,2] ,DIV (7,2)",
        "DECLARE G : ARRAY[1:2, -1:2] OF INTEGER\nG[1, 2] ← -3 * (4 - 1) MOD (2)\nOUTPUT G[1, 2], DIV(7, 2)\n",
    );
    check(
        Dialect::KPCN,
        "FUNCTION f( a,b = 2 ) :\n  RETURN{a:b}\nPRINT(f(1,b = -2^-1),[1,2][ : -1 ],1e-5+.5-2.)",
        "FUNCTION f(a, b=2):\n    RETURN {a: b}\nPRINT(f(1, b=-2 ^ -1), [1, 2][:-1], 1e-5 + .5 - 2.)\n",
    );
    check(
        Dialect::COLON,
        "int step::3\nif(step>1){\nstep ++\nlog step>2?step-1:- -step\n}else{log 0}",
        "int step :: 3\nif (step > 1) {\n    step++\n    log step > 2 ? step - 1 : - -step\n} else { log 0 }\n",
    );
    check(
        Dialect::ARROW,
        "def f(n:int@ref)->int :\n  return-n^2\nprint(\"\\v{1+1}\")",
        "def f(n: int@ref) -> int:\n    return -n ^ 2\nprint(\"\\v{1+1}\")\n",
    );
    check(
        Dialect::AVP,
        "for i=0,i<2,i+=1 :\n@mark< i,fill >\n\tprint( i )\n  end for",
        "for i = 0, i < 2, i += 1:\n    @mark<i, fill>\n    print(i)\nend for\n",
    );
}

#[test]
fn marks_with_two_senses_keep_the_one_that_they_have() {
    check(
        Dialect::CIE,
        "DECLARE P:^INTEGER\nDECLARE N:INTEGER\nN<--1\nP←^N\nOUTPUT P^+0=0,N<-1,2^N,P ^,3/4/2021,3/4",
        "DECLARE P : ^INTEGER\nDECLARE N : INTEGER\nN <- -1\nP ← ^N\nOUTPUT P^+0 = 0, N < -1, 2 ^ N, P^, 3/4/2021, 3 / 4\n",
    );
}

#[test]
fn informal_spelling_becomes_official() {
    check(
        Dialect::CIE,
        "declare N : integer\nN = 2\nN += 1\nif N == 1 then\nprint 1\nelse if N != 2 then\nprint 2\nend if",
        "DECLARE N : INTEGER\nN ← 2\nN ← N + 1\nIF N = 1 THEN\n   OUTPUT 1\nELSE\n   IF N <> 2 THEN\n      OUTPUT 2\n   ENDIF\nENDIF\n",
    );
}

#[test]
fn a_first_value_and_a_constructor_are_respelled() {
    check(
        Dialect::CIE,
        "class A\npublic procedure new()\nendprocedure\nendclass\nDim N As Integer = 4\nB = new A()",
        "CLASS A\n   PUBLIC PROCEDURE NEW()\n   ENDPROCEDURE\nENDCLASS\nDECLARE N : INTEGER\nN ← 4\nB ← NEW A()\n",
    );
}

#[test]
fn branches_and_a_hanging_then_are_indented() {
    check(
        Dialect::CIE,
        "IF TRUE\nTHEN\nCASE OF 1\n1:OUTPUT 1\nOUTPUT 2\nENDCASE\nELSE\nOUTPUT 3\nENDIF",
        "IF TRUE\n  THEN\n    CASE OF 1\n       1 : OUTPUT 1\n          OUTPUT 2\n    ENDCASE\n  ELSE\n    OUTPUT 3\nENDIF\n",
    );
}

#[test]
fn a_listing_keeps_its_numbers() {
    check(
        Dialect::CIE,
        " 8 IF 1<2\n 9 THEN\n10 OUTPUT 1,\n2\n11\n12     // Done.\n13  ENDIF\n14 IF TRUE THEN OUTPUT 3",
        "8  IF 1 < 2\n9    THEN\n10     OUTPUT 1,\n             2\n11\n12     // Done.\n13 ENDIF\n14 IF TRUE THEN OUTPUT 3\n",
    );
}

#[test]
fn comments_stay_with_their_blocks() {
    check(
        Dialect::KPCN,
        "\n\nIF TRUE:\n// first\n  PRINT(1)  // one\n            // more\n  // last\n\n\n\n\n// next\nPRINT(2)//two  \n\n",
        "IF TRUE:\n    // first\n    PRINT(1)  // one\n              // more\n    // last\n\n\n// next\nPRINT(2) //two\n",
    );
    check(
        Dialect::COLON,
        "if true {\n ## empty\n}\nlog 1# a #+2",
        "if true {\n    ## empty\n}\nlog 1 # a # + 2\n",
    );
}

#[test]
fn rows_inside_brackets_line_up() {
    check(
        Dialect::KPCN,
        "VAR a = [\n1, // one\n[2,\n3],\n  // end\n     ]",
        "VAR a = [\n    1, // one\n    [2,\n     3],\n    // end\n]\n",
    );
}

#[test]
fn line_ends_and_the_byte_order_mark_are_kept() {
    check(Dialect::CIE, "\u{feff}OUTPUT  1\r\nOUTPUT 2\n", "\u{feff}OUTPUT 1\r\nOUTPUT 2\r\n");
    check(Dialect::CIE, " \n", "");
}

#[test]
fn only_a_syntax_error_stops_it() {
    check(Dialect::CIE, "OUTPUT   Missing+1", "OUTPUT Missing + 1\n");
    for text in ["OUTPUT (1", "IF TRUE THEN\nOUTPUT 1", "OUTPUT \"open"] {
        let result = format(Compiler::new(Dialect::CIE), "test", text);
        assert!(matches!(result, Err(Unformatted::Rejected(_))), "{text}");
    }
}
