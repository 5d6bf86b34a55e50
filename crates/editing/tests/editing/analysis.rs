//! An editor's questions. `‸` marks the cursor, and `§` the definition that it should lead to.

use pseudo::{Compiler, Dialect};
use pseudo_editing::{Analysis, Category, Point, Symbol};

fn point_of(mark: char, text: &str) -> Point {
    let before = text[..text.find(mark).unwrap()].replace(['‸', '§'], "");
    let column = before.rsplit('\n').next().unwrap().encode_utf16().count() as u32;
    Point { line: before.matches('\n').count() as u32, column }
}

fn analyse(dialect: Dialect, text: &str) -> Analysis {
    Analysis::new(&mut Compiler::new(dialect), "test", &text.replace(['‸', '§'], ""))
}

fn offered(dialect: Dialect, text: &str) -> Vec<String> {
    let items = analyse(dialect, text).completions(point_of('‸', text)).items;
    items.into_iter().map(|item| item.label).collect()
}

const SHAPES: &str = "CLASS Shape\nPUBLIC Sides : INTEGER\nENDCLASS\nCLASS Tile INHERITS Shape\n\
    PUBLIC FUNCTION Twin() RETURNS Tile\nRETURN NEW Tile()\nENDFUNCTION\nENDCLASS\n\
    DECLARE Floor : ARRAY[1:2] OF Tile\n";

#[test]
fn names_lead_to_their_definitions() {
    let shapes =
        |defined: &str, line: &str| SHAPES.replacen(defined, &format!("§{defined}"), 1) + line;
    let cases = [
        (Dialect::CIE, shapes("Sides", "OUTPUT Floor[1].Twin().si‸des")),
        (Dialect::CIE, shapes("Twin", "OUTPUT (Floor[1].‸Twin() +")),
        (Dialect::CIE, shapes("Tile", "DECLARE One : Tile‸")),
        (Dialect::CIE, "TYPE Suit = (Clubs, §Hearts)\nOUTPUT ‸Hearts".into()),
        (Dialect::CIE, "\u{feff}CONSTANT §Top = 3\r\nOUTPUT \"😀←\", ‸Top".into()),
        (
            Dialect::CIE,
            "DECLARE N : REAL\nPROCEDURE P(§N : CHAR)\nOUTPUT ‸N &\nENDPROCEDURE".into(),
        ),
        (Dialect::KPCN, "VAR §n = 1\nPRINT(f\"{‸n}\")".into()),
        (
            Dialect::KPCN,
            "CLASS A:\n    ATTR §x = 1\n    METHOD m():\n        RETURN this.‸x".into(),
        ),
        (Dialect::AVP, "fun §twice(n):\n    return n * 2\nend fun\nprint(‸twice(1))".into()),
        (Dialect::COLON, "int n :: 1\nvoid f() {\n    int §n :: 2\n    log ‸n\n}".into()),
        (Dialect::COLON, "int §n :: 1\nvoid f() {\n    int n :: 2\n}\nlog ‸n".into()),
        (Dialect::CIE, "TYPE §Link = ^INTEGER\nDECLARE Head : ‸Link".into()),
        (Dialect::ARROW, "VARS:\n    @alias §Row = array[3, int]\n    top: ‸Row".into()),
        (
            Dialect::ARROW,
            "def f(a: int):\n    print(a)\ndef §f(a: str):\n    print(a)\n‸f(\"x\")".into(),
        ),
    ];
    for (dialect, text) in cases {
        let found = analyse(dialect, &text).definition(point_of('‸', &text));
        assert_eq!(found.map(|place| place.range.start), Some(point_of('§', &text)), "{text}");
    }
}

#[test]
fn hover_uses_the_dialect_s_words() {
    let hover = |dialect, text: &str| analyse(dialect, text).hover(point_of('‸', text)).unwrap();
    assert_eq!(
        hover(Dialect::CIE, &format!("{SHAPES}OUTPUT ‸Floor")).code,
        "Floor: ARRAY[1:2] OF Tile"
    );
    let function =
        hover(Dialect::COLON, "## Doubles.\nint twice(int n) {\n    return n * 2\n}\nlog ‸twice(");
    assert_eq!((&*function.code, function.help.as_deref()), ("int twice(int n)", Some("Doubles.")));
    assert_eq!(hover(Dialect::ARROW, "print(math.‸sqrt(2))").code, "math.sqrt(x) -> real");
    assert!(hover(Dialect::CIE, "OUTPUT ‸LENGTH(\"a\")").help.is_some());
}

#[test]
fn members_follow_a_dot() {
    assert_eq!(offered(Dialect::CIE, &format!("{SHAPES}OUTPUT Floor[1].‸")), ["Twin", "Sides"]);
    assert_eq!(offered(Dialect::COLON, "dict d\nlog d.ke‸"), ["length", "keys", "values"]);
    assert_eq!(
        offered(Dialect::ARROW, "VARS:\n    s: str\nprint(s.‸"),
        ["upper", "lower", "find", "length"]
    );
    assert!(offered(Dialect::ARROW, "print(math.‸").contains(&"sqrt".into()));
    assert_eq!(
        offered(Dialect::KPCN, "CLASS A:\n    ATTR x\n    METHOD m():\n        this.‸"),
        ["x", "m"]
    );
}

#[test]
fn only_names_in_scope_are_offered() {
    let function = "VAR top = 1\nFUNCTION f(given):\n    VAR own = 2\n";
    assert_eq!(
        offered(Dialect::KPCN, &format!("{function}    ‸"))[..4],
        ["given", "own", "top", "f"]
    );
    let outside = offered(Dialect::KPCN, &format!("{function}PRINT(t‸"));
    assert_eq!(outside[..2], ["top", "f"]);
    assert!(outside.contains(&"WHILE".into()) && outside.contains(&"PRINT".into()));
    assert!(offered(Dialect::KPCN, "// a remark‸").is_empty());
    assert!(offered(Dialect::KPCN, "PRINT(\"a ‸\")").is_empty());
}

#[test]
fn the_outline_nests() {
    fn show(symbols: &[Symbol]) -> String {
        symbols.iter().map(|it| [&it.name, "(", &show(&it.children), ")"].concat()).collect()
    }
    assert_eq!(show(&analyse(Dialect::CIE, SHAPES).symbols()), "Shape(Sides())Tile(Twin())Floor()");
}

#[test]
fn tokens_are_classified_a_line_at_a_time() {
    use Category::*;
    let tokens =
        analyse(Dialect::CIE, "DECLARE S : STRING /* a\nb */\nS ← \"😀\" & CHR(65").tokens();
    let categories: Vec<_> = tokens.iter().map(|&(_, category)| category).collect();
    let expected = [
        Keyword, Variable, Type, Comment, Comment, Variable, Operator, String, Operator, Builtin,
        Number,
    ];
    assert_eq!(categories, expected);
    assert_eq!(tokens[9].0.start, Point { line: 2, column: 11 });
}

#[test]
fn pasted_comments_and_strings_are_coloured_as_they_are_read() {
    use Category::*;
    let text = "OUTPUT \"a\n# b\" # the\nlast one\nOUTPUT #TRUE# ' it's so";
    let tokens = analyse(Dialect::CIE, text).tokens();
    let categories: Vec<_> = tokens.iter().map(|&(_, category)| category).collect();
    let expected = [Keyword, String, String, Comment, Comment, Comment, Keyword];
    assert_eq!((&categories[..7], &categories[8..]), (&expected[..], &[Comment][..]));
}

#[test]
fn a_soft_break_starts_no_new_line_in_an_editor() {
    let text = "A ← 1\u{2028}§B ← 2\u{b}OUTPUT A\nOUTPUT ‸B";
    let defined = analyse(Dialect::CIE, text).definition(point_of('‸', text)).unwrap();
    assert_eq!(defined.range.start, point_of('§', text));
}
