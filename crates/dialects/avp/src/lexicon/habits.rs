//! Habits that learners bring from other languages, each with the AVP way to write it.

use pseudo_frontend::habits::{Habit, absent, foreign, habit};

const FUN: &str = "Define a function with `fun name(parameters):`, and close it with `end fun`.";
const NOT: &str = "Compare with `False` instead, as in `found == False`.";
const DECLARE: &str = "Just assign to the name, as in `total = 0`.";
const COUNT: &str = "Count with `for k in [1 to 10]:`, or with `for k = 1, k <= 10, k += 1:`.";
const PRINT: &str = "Write output with `print(value)`.";
const INPUT: &str = "Read a line with `name = input()`.";
const DO: &str = "Start the loop with `do:`, and end it with `while (condition)`.";
const BRANCH: &str = "Choose with `if`, `else if` and `else`.";
const LENGTH: &str = "Count elements or characters with `length(items)`.";
const GROW: &str = "An array keeps its size. Make it with `{size}`, and assign to its elements.";

#[rustfmt::skip]
pub(super) const HABITS: &[Habit] = &[
    // Functions.
    foreign::FUNCTION.swap("fun").help(FUN),
    habit("^ void _ (", "A function starts with `fun`, not with a type").help(FUN),
    habit("^ fun ... ->", "A function does not say what type it returns").help("End the line with `):`."),
    habit("^ fun ... _ : _", "Parameters have no types in AVP").help("List only their names."),
    habit("^ fun ... =", "Parameters have no default values in AVP").help("Pass every argument in each call."),
    habit("^ end function", "A function ends with `end fun`").swap("end fun"),
    foreign::CALL,

    // Branches and loops.
    habit(") { | ^ else { | ^ do { | ^ }", "Braces do not make a block in AVP")
        .help("End the opener with `:`, and close the block with `end` and its first word."),
    foreign::OPENER,
    foreign::FOR_EACH.swap("for").help("Write `for item in items:`."),
    foreign::ITERATE.help(COUNT),
    habit("^ for _ = ... to | ^ FOR _ ... TO", "A `for` does not count with `=` and `to`").help(COUNT),
    habit("^ for ( let _ | ^ for ( int _", "Variables are not declared in AVP").help(COUNT),
    habit("^ for _ , _ in", "A `for` has only one variable")
        .help("Count the indexes with `for k = 0, k < length(items), k += 1:`."),
    absent("^ next _").help("Close a `for` with `end for`."),
    foreign::TEST_LAST.help(DO),
    habit("^ end do", "A `do` does not end with `end do`").help(DO),
    foreign::CHOICE.help(BRANCH),
    foreign::EXCEPTION,

    // Variables and assignment.
    foreign::VARIABLE.help(DECLARE),
    foreign::CONSTANT.help(DECLARE),
    foreign::TYPE_FIRST.help(DECLARE),
    foreign::GLOBAL.help("A function can change any main variable that is first assigned above it."),
    foreign::INCREMENT.swap(" += 1"),
    foreign::DECREMENT.swap(" -= 1"),
    absent("%= | **=").help("Write it out, as in `n = n % 2`."),
    habit("^ _ , ... = | ^ _ [ ... ] , ... =", "An assignment stores in only one place")
        .help("Use a line for each. To exchange two values, call `swap(a, b)`."),

    // Operators.
    foreign::JOIN,
    foreign::QUOTIENT.help("Divide and round down with `floor(a / b)`."),
    absent("not | !").help(NOT),
    foreign::CONDITIONAL.help(BRANCH),
    foreign::MEMBERSHIP.help("To look for a value, loop over the array and compare each element."),

    // Values.
    habit("{ }", "Braces need a size inside").swap("[]")
        .help("Write `[]` for an empty array, or `{5}` for one of five Nulls."),
    habit(", ]", "An array does not end with a comma").swap("]").help("Remove the last `,`."),
    habit("'", "A String takes double quotes").swap("\"").help("Use `\"` at both ends."),
    absent(".length").help(LENGTH),
    absent(".append ( | .push (").help(GROW),
    foreign::OUTPUT.help(PRINT),
    habit(". _ (", "Values have no methods in AVP")
        .help("Call a function with the value in its brackets, as in `length(items)`."),
    foreign::CLASS.help("Keep values that belong together in an array."),
    foreign::INPUT.help(INPUT),
    foreign::IMPORT.help("Put all the functions in one file."),
];

/// What to use in place of a function that other languages have.
pub(crate) fn instead_of_function(name: &str) -> Option<&'static str> {
    Some(match name.to_ascii_lowercase().as_str() {
        "len" => LENGTH,
        "range" => COUNT,
        "not" => NOT,
        "str" | "string" | "num_to_str" => "Make a String with `to_string(value)`.",
        "float" | "number" | "str_to_num" => "Read a Number from a String with `to_number(text)`.",
        "int" => "Use `to_number(text)` on a String, or `floor(number)` on a Number.",
        "println" | "printf" | "output" | "write" => PRINT,
        "read" | "readline" => INPUT,
        "append" | "push" | "pop" => GROW,
        "sqrt" => "Write a square root as `number ** 0.5`.",
        "pow" => "Write a power as `base ** exponent`.",
        "round" => "Round to the nearest whole Number with `floor(number + 0.5)`.",
        "ceil" => "Round up with `-floor(-number)`.",
        _ => return None,
    })
}

/// What to use in place of a constant or a word that other languages have.
pub(crate) fn instead_of_variable(name: &str) -> Option<&'static str> {
    Some(match name {
        "None" | "nil" | "undefined" | "void" => "Write `Null` for no value.",
        "pass" => "AVP needs no `pass`, because a block may be empty.",
        "not" => NOT,
        _ => return None,
    })
}
