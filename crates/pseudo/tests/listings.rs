//! The IR and the bytecode of small programs, so that a change to either is seen and read.
//! `INSTA_UPDATE=always cargo test -p pseudo --test listings` writes them again.

use pseudo::{Compiler, Dialect, internal};

fn listing(dialect: Dialect, text: &str) -> String {
    let program = Compiler::new(dialect).compile("listing", text).unwrap();
    format!(
        "{text}\n-- IR\n{}\n-- bytecode\n{}",
        internal::ir(&program).0,
        internal::bytecode(&program)
    )
}

#[test]
fn typed_code_gets_typed_instructions_and_no_needless_copy() {
    let text = "\
FUNCTION Mean(Marks : ARRAY[1:3] OF REAL) RETURNS REAL
   Total ← 0.0
   FOR K ← 1 TO 3
      Total ← Total + Marks[K]
   NEXT K
   RETURN Total / 3
ENDFUNCTION
DECLARE Term : ARRAY[1:3] OF REAL
IF Mean(Term) < 40 THEN
   OUTPUT \"resit\"
ENDIF
";
    insta::assert_snapshot!(listing(Dialect::CIE, text));
}

#[test]
fn a_captured_variable_moves_to_a_cell() {
    let text = "\
FUNCTION counter(by=1):
    VAR count = 0
    FUNCTION tick():
        count += by
        RETURN count
    RETURN tick
PRINT(counter()())
";
    insta::assert_snapshot!(listing(Dialect::KPCN, text));
}

#[test]
fn the_architecture_page_shows_real_listings() {
    let page = include_str!("../../../docs/architecture.md");
    let source = page.split("```").find_map(|block| block.strip_prefix("cie\n")).unwrap();
    let program = Compiler::new(Dialect::CIE).compile("listing", source).unwrap();
    for listing in [internal::ir(&program).0.to_string(), internal::bytecode(&program)] {
        assert!(page.contains(listing.trim()), "docs/architecture.md should show:\n{listing}");
    }
}

#[test]
fn a_use_of_a_class_costs_no_more_code_for_having_many_ancestors() {
    let mut classes = "CLASS Level0:\n    STATIC ATTR rung0 = 0\n".to_owned();
    for level in 1..50 {
        let below = level - 1;
        classes += &format!(
            "CLASS Level{level} EXTENDS Level{below}:\n    STATIC ATTR rung{level} = {level}\n"
        );
    }
    let instructions = |uses: usize| {
        let text = classes.clone() + &"PRINT(Level49)\n".repeat(uses);
        let program = Compiler::new(Dialect::KPCN).compile("ladder", &text).unwrap();
        internal::bytecode(&program).lines().count()
    };
    assert!(instructions(101) - instructions(1) <= 100 * 5);
}
