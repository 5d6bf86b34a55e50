//! Habits that learners bring from other languages, each with the colon way to write it.

use pseudo_frontend::habits::{Habit, absent, foreign, habit};

pub(crate) const FUNCTION: &str =
    "A function starts with its result type or `void`, as in `int twice(int n) {`.";
pub(crate) const DECLARATION: &str =
    "A declaration is a type and then a name, as in `int total :: 0`.";
pub(super) const LOOP: &str =
    "Write `iterate 1 to 10 :: i {` to count, or `iterate items :: item {` for a list.";
pub(crate) const BLOCK: &str =
    "Open a block with `{` at the end of its header, and close it with `}`.";

const LOG: &str = "Write `log`, which needs no brackets.";

#[rustfmt::skip]
pub(super) const HABITS: &[Habit] = &[
    // Operators.
    absent("%=").swap(":%:"),
    absent("//=").swap("://:"),
    absent("**=").swap(":**:"),
    foreign::QUOTIENT.swap("//"),
    foreign::JOIN,
    foreign::NEW,
    habit("[ ::", "A slice has no step in this language").help("Use `iterate items step 2`, or `.reverse()`."),
    habit("^ _ ... if ... else", "`if` and `else` do not choose between values").help("Write `test ? one : other`."),
    habit("// _ _", "`//` divides; it does not start a comment").help("Start a comment with `##`."),

    // Declarations.
    foreign::FUNCTION.help(FUNCTION),
    foreign::VARIABLE.help(DECLARATION),
    foreign::CONSTANT.help(DECLARATION),
    habit("^ _ [ ] _", "There are no array types in this language")
        .help("Use a `list`, or a vector such as `vector marks :: , int`."),
    habit(":: {", "Braces do not make a list or a dict")
        .help("Use square brackets, as in `[1, 2]` or `[\"pears\": 3]`."),
    foreign::CLASS.help("Keep related values together in a `dict`."),
    foreign::IMPORT.help("Remove this line: a program is one file."),

    // Blocks.
    habit("else if", "There is no `else if` in this language").swap("elif"),
    foreign::FOR_EACH.help(LOOP),
    absent("^ for").help(LOOP),
    habit("^ iterate _ in", "The variable of an `iterate` comes last, after `::`").help(LOOP),
    habit("^ iterate ... ..", "A range is not written with dots").help(LOOP),
    foreign::TEST_LAST.help("Write `while true {`, and leave it with `break`."),
    foreign::CHOICE.help("Write an `if`, with an `elif` for each further case."),
    foreign::EXCEPTION,
    habit(": $ | then $ | do $", "This does not open a block in this language").help(BLOCK),
    habit("^ end if | ^ end while | ^ END _", "A word does not close a block in this language").help(BLOCK),
    foreign::MEMBERSHIP.help("Look through the items with `iterate`, and compare each with `==`."),

    // Output.
    foreign::OUTPUT.swap("log").help(LOG),
    habit("^ print _", "`print` needs brackets round its value").swap("log").help(LOG),
];
