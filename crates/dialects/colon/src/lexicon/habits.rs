//! Ways of writing that belong to other languages, with colon's form of each.

use pseudo_frontend::lexicon::{Habit, habit};

const STORE: &str = "Write `::`, as in `total :: 0`.";
pub(crate) const FUNCTION: &str =
    "A function starts with its result type or `void`, as in `int twice(int n) {`.";
pub(crate) const DECLARATION: &str =
    "A declaration is a type and then a name, as in `int total :: 0`.";
pub(super) const LOOP: &str =
    "Write `iterate 1 to 10 :: i {` to count, or `iterate items :: item {` for a list.";
pub(crate) const BLOCK: &str =
    "Open a block with `{` at the end of its header, and close it with `}`.";

/// A word or a mark that has another spelling here.
macro_rules! spelling {
    ($foreign:literal, $own:literal) => {
        Habit {
            pattern: $foreign,
            message: concat!("There is no `", $foreign, "` in this language"),
            help: concat!("Write `", $own, "`."),
            replacement: Some($own),
        }
    };
}

/// The same advice for a line that starts with a foreign keyword, whatever follows it.
macro_rules! keyword {
    ($foreign:literal, $help:expr) => {
        habit(
            concat!("^ ", $foreign),
            concat!("There is no `", $foreign, "` in this language"),
            $help,
        )
    };
}

const fn mend(habit: Habit, replacement: &'static str) -> Habit {
    Habit { replacement: Some(replacement), ..habit }
}

pub(super) const HABITS: &[Habit] = &[
    // Assignment.
    mend(habit(":=", "`:=` does not store a value in this language", STORE), "::"),
    mend(habit("←", "`←` does not store a value in this language", STORE), "::"),
    mend(habit("=", "`=` does not store a value in this language", STORE), "::"),
    spelling!("%=", ":%:"),
    spelling!("//=", "://:"),
    spelling!("**=", ":**:"),
    // Operators.
    spelling!("&&", "and"),
    spelling!("||", "or"),
    spelling!("===", "=="),
    spelling!("!==", "!="),
    spelling!("<>", "!="),
    spelling!("≠", "!="),
    spelling!("≤", "<="),
    spelling!("≥", ">="),
    spelling!("=<", "<="),
    spelling!("=>", ">="),
    spelling!("MOD", "%"),
    spelling!("mod", "%"),
    spelling!("DIV", "//"),
    spelling!("div", "//"),
    spelling!("^", "**"),
    spelling!("×", "*"),
    spelling!("÷", "/"),
    spelling!("is not", "!="),
    spelling!("is", "=="),
    mend(
        habit(
            "&",
            "There is no `&` in this language",
            "Join strings with `+`, and tests with `and`.",
        ),
        "+",
    ),
    habit(
        "[ ::",
        "A slice has no step in this language",
        "Use `iterate items step 2`, or `.reverse()`.",
    ),
    habit(
        "^ _ ... if ... else",
        "`if` and `else` do not choose between values",
        "Write `test ? one : other`.",
    ),
    // Comments.
    mend(
        habit("^ //", "`//` divides; it does not start a comment", "Start a comment with `##`."),
        "##",
    ),
    mend(
        habit(
            "^ --",
            "`--` takes one away; it does not start a comment",
            "Start a comment with `##`.",
        ),
        "##",
    ),
    habit("/*", "`/*` does not start a comment", "Start each line of a comment with `##`."),
    habit("// _ _", "`//` divides; it does not start a comment", "Start a comment with `##`."),
    // Declarations.
    keyword!("def", FUNCTION),
    keyword!("function", FUNCTION),
    keyword!("func", FUNCTION),
    keyword!("fn", FUNCTION),
    keyword!("FUNCTION", FUNCTION),
    keyword!("PROCEDURE", FUNCTION),
    keyword!("procedure", FUNCTION),
    keyword!("var", DECLARATION),
    keyword!("let", DECLARATION),
    keyword!("const", DECLARATION),
    keyword!("VAR", DECLARATION),
    keyword!("DECLARE", DECLARATION),
    keyword!("CONSTANT", DECLARATION),
    habit(
        "^ _ [ ] _",
        "There are no array types in this language",
        "Use a `list`, or a vector such as `vector marks :: , int`.",
    ),
    habit(
        ":: {",
        "Braces do not make a list or a dict",
        "Use square brackets, as in `[1, 2]` or `[\"pears\": 3]`.",
    ),
    keyword!("class", "Keep related values together in a `dict`."),
    keyword!("struct", "Keep related values together in a `dict`."),
    habit(
        "^ import",
        "There are no imports in this language",
        "Remove this line: a program is one file.",
    ),
    // Blocks.
    spelling!("else if", "elif"),
    spelling!("elseif", "elif"),
    spelling!("elsif", "elif"),
    keyword!("for", LOOP),
    keyword!("foreach", LOOP),
    keyword!("FOR", LOOP),
    habit("^ iterate _ in", "The variable of an `iterate` comes last, after `::`", LOOP),
    habit(
        "^ do {",
        "There is no loop that tests at its end in this language",
        "Write `while true {`, and leave it with `break`.",
    ),
    habit(
        "^ repeat",
        "There is no loop that tests at its end in this language",
        "Write `while true {`, and leave it with `break`.",
    ),
    habit(
        "^ REPEAT",
        "There is no loop that tests at its end in this language",
        "Write `while true {`, and leave it with `break`.",
    ),
    habit(
        "^ until",
        "There is no loop that tests at its end in this language",
        "Write `while true {`, and leave it with `break`.",
    ),
    habit(
        "^ UNTIL",
        "There is no loop that tests at its end in this language",
        "Write `while true {`, and leave it with `break`.",
    ),
    keyword!("switch", "Write an `if`, with an `elif` for each further case."),
    keyword!("CASE", "Write an `if`, with an `elif` for each further case."),
    habit(": $", "`:` does not open a block in this language", BLOCK),
    habit("then $", "`then` does not open a block in this language", BLOCK),
    habit("THEN $", "`THEN` does not open a block in this language", BLOCK),
    habit("do $", "`do` does not open a block in this language", BLOCK),
    habit("DO $", "`DO` does not open a block in this language", BLOCK),
    habit("^ end if", "A word does not close a block in this language", BLOCK),
    habit("^ end while", "A word does not close a block in this language", BLOCK),
    habit("^ END _", "A word does not close a block in this language", BLOCK),
    habit(
        "^ if ... in",
        "There is no `in` test in this language",
        "Look through the items with `iterate`, and compare each with `==`.",
    ),
    habit("^ iterate ... ..", "A range is not written with dots", LOOP),
    // Input and output.
    mend(keyword!("console.log", "Write `log`, which needs no brackets."), "log"),
    mend(keyword!("System.out.println", "Write `log`, which needs no brackets."), "log"),
    mend(
        habit(
            "^ print",
            "`print` needs brackets round its value",
            "Write `log`, which needs no brackets.",
        ),
        "log",
    ),
    mend(keyword!("PRINT", "Write `log`, which needs no brackets."), "log"),
    mend(keyword!("OUTPUT", "Write `log`, which needs no brackets."), "log"),
    mend(keyword!("output", "Write `log`, which needs no brackets."), "log"),
    mend(keyword!("echo", "Write `log`, which needs no brackets."), "log"),
    mend(keyword!("puts", "Write `log`, which needs no brackets."), "log"),
    habit(
        "^ cout <<",
        "There is no `cout` in this language",
        "Print with `log`, and join the pieces with `+`.",
    ),
];
