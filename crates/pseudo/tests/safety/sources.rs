//! Sources that are as deep, as long or as wrong as can be.

use pseudo::{Compiler, Dialect, Import, Importer, Limits, MemoryHost, Session};
use pseudo_editing::{Analysis, format};

use crate::exercise::exercise;

/// How a dialect writes what these tests need. `¤` stands for an expression.
struct Syntax {
    dialect: Dialect,
    /// Defines the number `n`, which is 1, the text `s`, and `same`, which gives back its text.
    prelude: &'static str,
    print: &'static str,
    /// The header of a block that runs, the header of a further arm, and the closer.
    branch: [&'static str; 3],
    first_character: &'static str,
    join: &'static str,
}

const SYNTAXES: [Syntax; 5] = [
    Syntax {
        dialect: Dialect::AVP,
        prelude: "n = 1\ns = \"a\"\nfun same(x):\n    return x\nend fun",
        print: "print(¤)",
        branch: ["if n == ¤:", "else if n == ¤:", "end if"],
        first_character: "[0]",
        join: " + s",
    },
    Syntax {
        dialect: Dialect::KPCN,
        prelude: "VAR n = 1\nVAR s = 'a'\nFUNCTION same(x):\n    RETURN x",
        print: "PRINT(¤)",
        branch: ["IF n == ¤:", "ELSE IF n == ¤:", ""],
        first_character: "[0]",
        join: " + s",
    },
    Syntax {
        dialect: Dialect::ARROW,
        prelude: "VARS:\n  n: int\n  s: str\ndef same(x: str) -> str: return x\nn <- 1\ns <- \"a\"",
        print: "print(¤)",
        branch: ["if n = ¤:", "else if n = ¤:", ""],
        first_character: "[0]",
        join: " + s",
    },
    Syntax {
        dialect: Dialect::COLON,
        prelude: "int n :: 1\nstring s :: \"a\"\nstring same(string x) { return x }",
        print: "log ¤",
        branch: ["if n == ¤ {", "} elif n == ¤ {", "}"],
        first_character: "[0]",
        join: " + s",
    },
    Syntax {
        dialect: Dialect::CIE,
        prelude: "n <- 1\ns <- \"a\"\nFUNCTION same(x : STRING) RETURNS STRING\nRETURN x\nENDFUNCTION",
        print: "OUTPUT ¤",
        branch: ["IF n = ¤ THEN", "ELSE IF n = ¤ THEN", "ENDIF"],
        first_character: "",
        join: " & s",
    },
];

impl Syntax {
    /// A program that prints an expression from inside so many blocks.
    fn printing(&self, expression: &str, blocks: usize) -> String {
        let [header, _, closer] = self.branch.map(|line| line.replace('¤', "1"));
        let line = |depth: usize, text: &str| format!("{}{text}\n", "    ".repeat(depth));
        let mut text = line(0, self.prelude);
        text.extend((0..blocks).map(|depth| line(depth, &header)));
        text += &line(blocks, &self.print.replace('¤', expression));
        text.extend((0..blocks).rev().map(|depth| line(depth, &closer)));
        text
    }

    /// Blocks, brackets and operators at their limits, with the longest chains that still nest.
    fn deepest(&self) -> String {
        let links = format!("){}{}", self.first_character.repeat(12), self.join.repeat(9));
        self.printing(&nested("same(", "s", &links, 198), 199)
    }

    /// What a program prints, or else the code of its first error.
    fn result(&self, text: &str) -> String {
        match Compiler::new(self.dialect).compile("p", text) {
            Ok(program) => {
                let mut host = MemoryHost::new();
                let outcome = program.run(&mut host, Limits::default());
                outcome.diagnostic().map_or(host.output().trim_end(), |it| it.code()).to_owned()
            }
            Err(rejected) => rejected.errors().next().unwrap().code().to_owned(),
        }
    }

    #[track_caller]
    fn assert_value(&self, expression: &str, expected: &str) {
        let result = self.result(&self.printing(expression, 0));
        assert_eq!(result, expected, "{}: {expression:.60}", self.dialect);
    }
}

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

/// On a stack of a thread's default size. A real thread may be given a larger one to reuse.
fn on_small_stack(test: impl FnOnce()) {
    stacker::grow(2 << 20, test);
}

fn for_each_syntax(test: fn(&Syntax)) {
    on_small_stack(|| SYNTAXES.iter().for_each(test));
}

#[test]
fn the_deepest_sources_are_checked_run_traced_and_translated() {
    for_each_syntax(|syntax| {
        let signs = nested(&format!("{}(", "- ".repeat(195)), "n", ")", 10);
        for text in [syntax.deepest(), syntax.printing(&signs, 0)] {
            let outcome = exercise(syntax.dialect, text.as_bytes());
            let outcome = outcome.unwrap_or_else(|| panic!("{}", syntax.result(&text)));
            assert!(outcome.diagnostic().is_none(), "{}: {outcome:?}", syntax.dialect);
        }
    });
}

#[test]
fn the_deepest_source_is_analysed_formatted_and_entered() {
    on_small_stack(|| {
        let (text, compiler) = (SYNTAXES[1].deepest(), || Compiler::new(SYNTAXES[1].dialect));
        Analysis::new(&mut compiler(), "p", &text);
        format(compiler(), "p", &text).unwrap();
        Session::new(compiler(), Limits::default()).enter(&text).unwrap();
    });
}

#[test]
fn what_is_deeper_is_refused() {
    for_each_syntax(|syntax| {
        assert_eq!(syntax.result(&syntax.printing("n", 202)), "too-deep", "{}", syntax.dialect);
        syntax.assert_value(&nested("(", "n", ")", 201), "too-deep");
        syntax.assert_value(&nested("- ", "n", "", 5000), "too-deep");
        syntax.assert_value(&nested(&format!("{}(", "- ".repeat(150)), "n", ")", 20), "too-deep");
    });
}

#[test]
fn operators_inside_a_string_count_towards_the_depth() {
    let [_, kpcn, arrow, ..] = &SYNTAXES;
    for (signs, expected) in [(2, "1"), (150, "too-deep")] {
        let inside = nested(&format!("{}(", "-".repeat(signs)), "n", ")", 150);
        kpcn.assert_value(&format!("f'{{{inside}}}'"), expected);
        arrow.assert_value(&format!("\"\\v{{{inside}}}\""), expected);
    }
}

/// A grammar that tried each bracket twice would never finish these.
#[test]
fn brackets_are_parsed_once_whether_or_not_they_close() {
    for_each_syntax(|syntax| {
        syntax.assert_value(&nested("(n + ", "n", ")", 150), "151");
        syntax.assert_value(&nested("same(", "s", ")", 150), "a");
        for open in ["(", "[", "same(", "s[", "(n + s["] {
            syntax.assert_value(&nested(open, "n", "", 60), "unmatched-bracket");
        }
    });
}

#[test]
fn long_chains_run() {
    const LINKS: usize = 1500;
    for_each_syntax(|syntax| {
        syntax.assert_value(&nested("", "0", " + n", LINKS), &LINKS.to_string());
        syntax.assert_value(&nested("", "s", syntax.first_character, LINKS), "a");

        let [header, arm, closer] = syntax.branch;
        let mut text = format!("{}\n", syntax.prelude);
        for number in (0..LINKS / 5).rev() {
            let test = if number + 1 == LINKS / 5 { header } else { arm };
            text += &format!("{test}\n    {}\n", syntax.print).replace('¤', &number.to_string());
        }
        assert_eq!(syntax.result(&(text + closer)), "1", "{}", syntax.dialect);
    });
}

#[test]
fn errors_are_few_and_short_however_many_and_long_the_mistakes() {
    for_each_syntax(|syntax| {
        let print = |expression: &str| syntax.print.replace('¤', expression) + "\n";
        let unknown: String = (0..120).map(|number| print(&format!("lost{number}"))).collect();
        let long_line = print(&format!("{}* /", "1 + ".repeat(600)));
        for text in [unknown, long_line, print(&"z".repeat(3000))] {
            let rejected = Compiler::new(syntax.dialect).compile("p", &text).unwrap_err();
            assert!(rejected.errors().count() <= 100);
            let mut shown = rejected.errors().map(|error| error.render(pseudo::Style::Plain));
            assert_eq!(shown.find(|shown| shown.len() > 1000), None);
        }
    });
}

#[test]
fn parameters_and_inherited_fields_are_limited() {
    let kpcn = &SYNTAXES[1];
    let each = |count: usize, template: &str| -> String {
        (0..count).map(|number| template.replace('#', &number.to_string())).collect()
    };
    let function = |count| format!("FUNCTION f({}):\n    PASS", each(count, "p#, "));
    assert_eq!(kpcn.result(&function(1000)), "");
    assert_eq!(kpcn.result(&function(1001)), "source-too-large");

    let (fields, heirs) = (each(1001, " ATTR a#\n"), each(1000, "CLASS C# EXTENDS B:\n PASS\n"));
    assert_eq!(kpcn.result(&format!("CLASS B:\n{fields}{heirs}")), "source-too-large");
}

/// The code of the first error, when checking may take a mebibyte.
fn refusal(compiler: Compiler, text: &str) -> Option<&'static str> {
    let rejected = compiler.max_memory(1 << 20).compile("p", text).err()?;
    assert_eq!(rejected.errors().count(), 1, "{:?}", rejected.diagnostics());
    rejected.errors().next().map(|error| error.code())
}

#[test]
fn a_source_that_would_take_too_much_memory_is_refused() {
    for syntax in &SYNTAXES {
        let refusal = |text: &str| refusal(Compiler::new(syntax.dialect), text);
        let sum = |terms| syntax.printing(&nested("", "0", " + n", terms), 0);
        assert_eq!(refusal(&sum(500)), None);
        assert_eq!(refusal(&sum(5000)), Some("source-too-large"));
        // Blank lines and plain text cost next to nothing.
        let text = syntax.printing(&format!("\"{}\"", "a + ".repeat(5000)), 0);
        assert_eq!(refusal(&(text + &"\n".repeat(5000))), None);
    }
    let inside_a_string = format!("PRINT(f'{{0{}}}')", "+1".repeat(5000));
    assert_eq!(refusal(Compiler::new(Dialect::KPCN), &inside_a_string), Some("source-too-large"));
}

#[test]
fn reading_one_import_over_and_over_counts_as_memory() {
    struct Library;
    impl Importer for Library {
        fn import(&mut self, _: &str, _: &str) -> std::io::Result<Import> {
            Ok(Import::new("library", "\n".repeat(100_000)))
        }
    }
    let refusal = |count| {
        let imports: String = (0..count).map(|n| format!("@import \"l\" to l{n}\n")).collect();
        refusal(Compiler::new(Dialect::ARROW).importer(Library), &imports)
    };
    assert_eq!(refusal(5), None);
    assert_eq!(refusal(50), Some("source-too-large"));
}

#[test]
fn code_that_is_elaborated_many_times_counts_as_memory() {
    let declaration = |names: usize, declared: &str| {
        let names: String = (1..names).map(|number| format!("a{number}, ")).collect();
        refusal(Compiler::new(Dialect::CIE), &format!("DECLARE {names}z : {declared}\nOUTPUT z"))
    };
    let sum = "1 + ".repeat(100) + "1";
    for declared in [format!("ARRAY[1:{sum}] OF CHAR"), format!("INTEGER <- {sum}")] {
        assert_eq!(declaration(5, &declared), None);
        assert_eq!(declaration(50, &declared), Some("source-too-large"));
    }

    let function = |returns| {
        let (results, body) = ("int, ".repeat(100), "return all\n".repeat(returns));
        let text = format!("{results}int spread(list all) {{\n{body}}}");
        refusal(Compiler::new(Dialect::COLON), &text)
    };
    assert_eq!(function(5), None);
    assert_eq!(function(50), Some("source-too-large"));
}

#[test]
fn dimensions_and_inherited_overloads_are_limited() {
    let [_, _, arrow, _, cie] = &SYNTAXES;
    let array = |more| format!("DECLARE z : ARRAY[{}1:1] OF CHAR", "1:1, ".repeat(more));
    assert_eq!(cie.result(&array(199)), "");
    assert_eq!(cie.result(&array(200)), "too-deep");

    let overloads: String =
        (1..=150).map(|size| format!("  def m(a: array[{size}, int]): return\n")).collect();
    let level = |base: usize| format!("type T{} <- T{base}:\n{overloads}", base + 1);
    let types = format!("type T0:\n{overloads}{}", (0..6).map(level).collect::<String>());
    assert_eq!(arrow.result(&types), "source-too-large");
}
