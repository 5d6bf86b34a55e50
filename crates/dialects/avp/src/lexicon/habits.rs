//! What people bring from other languages, each with AVP's way to say it.

use pseudo_frontend::lexicon::{Habit, habit, swap};

const FUN: &str = "Define a function with `fun name(parameters):`, and close it with `end fun`.";
const ELSE_IF: &str = "Write `else if`, as two words.";
const COLON: &str = "End the line with `:` instead.";
const NOT: &str = "Compare with `False` instead, as in `found == False`.";
const ASSIGN: &str = "Assign with `=`, as in `total = 0`.";
const DECLARE: &str = "Just assign to the name, as in `total = 0`.";
const NO_DECLARATIONS: &str = "Variables are not declared in AVP";
const COUNT: &str = "Count with `for k in [1 to 10]:`, or with `for k = 1, k <= 10, k += 1:`.";
const PRINT: &str = "Write output with `print(value)`.";
const INPUT: &str = "Read a line with `name = input()`.";
const DO: &str = "Start the loop with `do:`, and end it with `while (condition)`.";
const BRANCH: &str = "Choose with `if`, `else if` and `else`.";
const BRACES: &str = "End the opener with `:`, and close the block with `end` and its first word.";
const RECORDS: &str = "Keep values that belong together in an array.";
const COMMENT: &str = "Start each line of a comment with `//` or `#`.";
const LENGTH: &str = "Count elements or characters with `length(items)`.";
const GROW: &str = "An array keeps its size. Make it with `{size}`, and assign to its elements.";

#[rustfmt::skip]
pub(super) const HABITS: &[Habit] = &[
    // Functions.
    swap("^ def", "fun", "A function starts with `fun`, not `def`", FUN),
    swap("^ function", "fun", "A function starts with `fun`, not `function`", FUN),
    swap("^ func", "fun", "A function starts with `fun`, not `func`", FUN),
    swap("^ fn", "fun", "A function starts with `fun`, not `fn`", FUN),
    habit("^ FUNCTION _", "A function starts with `fun`, not `FUNCTION`", FUN),
    habit("^ PROCEDURE _", "AVP has no `PROCEDURE`", FUN),
    habit("^ void _ (", "A function starts with `fun`, not with a type", FUN),
    habit("^ CALL _", "AVP has no `CALL`", "Call a function by its name alone, as in `greet()`."),
    habit("^ fun ... ->", "A function does not say what type it returns", "End the line with `):`."),
    habit("^ fun ... _ : _", "Parameters have no types in AVP", "List only their names."),
    habit("^ fun ... =", "Parameters have no default values in AVP", "Pass every argument in each call."),

    // Branches and loops.
    swap("^ elif", "else if", "AVP has no `elif`", ELSE_IF),
    swap("^ elseif", "else if", "AVP has no `elseif`", ELSE_IF),
    swap("^ elsif", "else if", "AVP has no `elsif`", ELSE_IF),
    swap("then $", ":", "An `if` has no `then` in AVP", COLON),
    swap("THEN $", ":", "An `if` has no `THEN` in AVP", COLON),
    swap("^ foreach", "for", "AVP has no `foreach`", "Write `for item in items:`."),
    swap("^ for each", "for", "AVP has no `for each`", "Write `for item in items:`."),
    habit(") {", "Braces do not make a block in AVP", BRACES),
    habit("^ else {", "Braces do not make a block in AVP", BRACES),
    habit("^ do {", "Braces do not make a block in AVP", DO),
    habit("^ }", "Braces do not make a block in AVP", BRACES),
    habit("^ while ... do $", "A `while` has no `do` in AVP", COLON),
    habit("^ for _ = ... to", "A `for` does not count with `=` and `to`", COUNT),
    habit("^ FOR _ ... TO", "A `for` does not count with `TO`", COUNT),
    habit("^ for ( let _", NO_DECLARATIONS, COUNT),
    habit("^ for ( int _", NO_DECLARATIONS, COUNT),
    habit("^ for _ , _ in", "A `for` has only one variable", "Count the indexes with `for k = 0, k < length(items), k += 1:`."),
    habit("^ iterate _", "AVP has no `iterate`", COUNT),
    habit("^ NEXT _", "A `for` does not end with `NEXT`", "Close it with `end for`."),
    habit("^ repeat :", "AVP has no `repeat`", DO),
    habit("^ until", "AVP has no `until`", DO),
    habit("^ UNTIL", "AVP has no `UNTIL`", DO),
    habit("^ end do", "A `do` does not end with `end do`", DO),
    swap("^ end function", "end fun", "A function ends with `end fun`", "Shorten `function` to `fun`."),
    habit("^ switch", "AVP has no `switch`", BRANCH),
    habit("^ CASE", "AVP has no `CASE`", BRANCH),
    habit("^ try :", "AVP has no `try`", "Test for the problem first, with `if`."),

    // Variables and assignment.
    habit("^ let _", NO_DECLARATIONS, DECLARE),
    habit("^ var _", NO_DECLARATIONS, DECLARE),
    habit("^ const _", NO_DECLARATIONS, DECLARE),
    habit("^ int _", NO_DECLARATIONS, DECLARE),
    habit("^ VAR _", NO_DECLARATIONS, DECLARE),
    habit("^ VARS :", NO_DECLARATIONS, DECLARE),
    habit("^ DECLARE _", NO_DECLARATIONS, DECLARE),
    habit("^ global _", "AVP has no `global`", "A function can change any main variable that is first assigned above it."),
    swap(":=", "=", "AVP does not assign with `:=`", ASSIGN),
    swap("::", "=", "AVP does not assign with `::`", ASSIGN),
    swap("++", " += 1", "AVP has no `++`", "Add one with `+= 1`."),
    swap("--", " -= 1", "AVP has no `--`", "Take one away with `-= 1`."),
    habit("%=", "AVP has no `%=`", "Write it out, as in `n = n % 2`."),
    habit("**=", "AVP has no `**=`", "Write it out, as in `n = n ** 2`."),
    habit("^ _ , ... =", "A line can assign to only one variable", "Use a line for each. To exchange two values, call `swap(a, b)`."),
    habit("^ _ [ ... ] , ... =", "A line can assign to only one element", "To exchange two elements, call `swap(items[i], items[j])`."),

    // Operators.
    swap("&&", " and ", "AVP has no `&&`", "Write the word `and`."),
    swap("||", " or ", "AVP has no `||`", "Write the word `or`."),
    swap("===", "==", "AVP has no `===`", "Compare with `==`."),
    swap("!==", "!=", "AVP has no `!==`", "Compare with `!=`."),
    swap("<>", "!=", "AVP has no `<>`", "Write `!=` for \"is not equal to\"."),
    swap("=>", ">=", "AVP has no `=>`", "Write `>=` for \"is at least\"."),
    swap("=<", "<=", "AVP has no `=<`", "Write `<=` for \"is at most\"."),
    swap("is not", "!=", "AVP has no `is not`", "Compare with `!=`."),
    swap("is", "==", "AVP has no `is`", "Compare with `==`."),
    swap("^", "**", "AVP has no `^`", "Write a power with `**`."),
    swap("&", "+", "AVP has no `&`", "Join Strings with `+`, and conditions with `and`."),
    swap("mod", "%", "AVP has no `mod`", "Write a remainder with `%`."),
    swap("MOD", "%", "AVP has no `MOD`", "Write a remainder with `%`."),
    habit("div", "AVP has no `div`", "Divide and round down with `floor(a / b)`."),
    habit("DIV", "AVP has no `DIV`", "Divide and round down with `floor(a / b)`."),
    habit("not", "AVP has no `not`", NOT),
    habit("NOT", "AVP has no `NOT`", NOT),
    habit("!", "AVP has no `!`", NOT),
    habit("? ... :", "AVP has no `?` operator", BRANCH),
    habit("^ if ... in", "`in` can only be used in a `for`", "To look for a value, loop over the array and compare each element."),

    // Values.
    swap("{ }", "[]", "Braces need a size inside", "Write `[]` for an empty array, or `{5}` for one of five Nulls."),
    swap(", ]", "]", "An array does not end with a comma", "Remove the last `,`."),
    swap("'", "\"", "A String takes double quotes", "Use `\"` at both ends."),
    habit(". length", "Values have no `.length` in AVP", LENGTH),
    habit(". append (", "Arrays have no `.append` in AVP", GROW),
    habit(". push (", "Arrays have no `.push` in AVP", GROW),
    habit("^ console . log", "AVP has no `console.log`", PRINT),
    habit(". _ (", "Values have no methods in AVP", "Call a function with the value in its brackets, as in `length(items)`."),
    habit("^ class _", "AVP has no classes", RECORDS),
    habit("^ CLASS _", "AVP has no classes", RECORDS),
    habit("^ TYPE _", "AVP has no types of your own", RECORDS),

    // The rest.
    habit("^ OUTPUT", "AVP has no `OUTPUT`", PRINT),
    habit("^ INPUT _", "AVP has no `INPUT`", INPUT),
    habit("^ import _", "AVP has no `import`", "Put all the functions in one file."),
    habit("/*", "AVP has no `/*` comments", COMMENT),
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
