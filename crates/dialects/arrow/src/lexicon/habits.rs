//! Ways of writing that belong to other languages, and what to write instead.

use pseudo_frontend::lexicon::{Habit, habit, swap};

const ELSE_IF: &str = "A further branch starts with `else if`";
const TRY_ELSE_IF: &str = "Try `else if`.";
const COMMENT: &str = "A comment starts with `//`";
const TRY_COMMENT: &str = "Put `//` before the remark, on each of its lines.";
const COMPOUND: &str = "There is no short way to change a variable";
const TRY_COMPOUND: &str = "Write it out, as in `count ⬅ count + 1`.";
const DEF: &str = "A function or a procedure starts with `def`";
const TRY_DEF: &str = "Write it like `def twice(n: int) -> int:`.";
const DECLARE: &str = "Variables are declared under `VARS:`";
const TRY_DECLARE: &str =
    "Start the file or function with `VARS:`, and indent `count: int` under it.";
const CONSTANT: &str = "A constant is declared with `:=`";
const TRY_CONSTANT: &str = "Under `VARS:`, write it like `LIMIT := int: 10`.";
const COLON: &str = "A block opens with a colon";
const TRY_COLON: &str = "End the line with `:`, and indent the lines that belong to it.";
const CLOSER: &str = "A block needs nothing to close it";
const TRY_CLOSER: &str = "Remove this line. A block ends where its indentation does.";
const COUNTING: &str = "A `for` loop counts with `from` and `to`";
const TRY_COUNTING: &str = "Write it like `for i from 0 to 10:`, which stops before 10.";
const PRINT: &str = "Output is shown with `print`";
const TRY_PRINT: &str = "Write it like `print(\"Total: \\v{total}\")`.";
const LOOP: &str = "The only loops are `while` and `for`";
const TRY_LOOP: &str = "Use `while`, with the condition for carrying on.";
const CHOICE: &str = "Choices are made with `if`";
const TRY_CHOICE: &str = "Use `if`, with an `else if` for each further case.";
const TYPE: &str = "A type of your own starts with `type`";
const TRY_TYPE: &str = "Write it like `type Cat:`, or `type Cat ⬅ Pet:` to inherit.";
const TYPE_LAST: &str = "A parameter's type comes after its name and a colon";
const TRY_REF: &str = "Write it like `total: int@ref`.";
const SIZED: &str = "An array's type gives its size, and then the type of its elements";
const TRY_SIZED: &str = "Write it like `marks: array[10, int]`.";
const TRY_CONSTRUCT: &str = "Write it like `@construct(size: int):`, with no `def` and no `self`.";

pub(super) const HABITS: &[Habit] = &[
    swap("===", "=", "Values are compared with a single `=`", "Try `=`."),
    swap("==", "=", "Values are compared with a single `=`", "Try `=`."),
    swap("<>", "≠", "\"Not equal\" is written `≠` or `!=`", "Try `≠`."),
    swap("≤", "<=", "\"At most\" is written `<=`", "Try `<=`."),
    swap("≥", ">=", "\"At least\" is written `>=`", "Try `>=`."),
    swap("=>", ">=", "\"At least\" is written `>=`", "Try `>=`."),
    swap("=<", "<=", "\"At most\" is written `<=`", "Try `<=`."),
    swap("is not", "≠", "Values are compared with `=` and `≠`", "Try `≠`."),
    swap("is", "=", "Values are compared with `=` and `≠`", "Try `=`."),
    swap("&&", " and ", "Conditions are joined with `and`", "Try `and`."),
    swap("||", " or ", "Conditions are joined with `or`", "Try `or`."),
    swap("!", "not ", "A condition is reversed with `not`", "Try `not`."),
    swap("&", "+", "Strings are joined with `+`", "Try `+`."),
    swap("%", " mod ", "A remainder is found with `mod`", "Try `mod`."),
    swap("**", "^", "A power is written with `^`", "Try `^`."),
    swap("×", "*", "Numbers are multiplied with `*`", "Try `*`."),
    swap("÷", "/", "Numbers are divided with `/`", "Try `/`."),
    swap("div", "/", "Whole numbers are divided with `/`", "Try `/`, which rounds two ints down."),
    swap("DIV", "/", "Whole numbers are divided with `/`", "Try `/`, which rounds two ints down."),
    swap(":=", "⬅", "A value is stored with the arrow", "Try `⬅`, which can be typed as `<-`."),
    swap("::", ":", "A single colon is enough", "Try `:`."),
    swap(") →", ") ->", "A result's type follows `->`", "Try `->`."),
    swap("→", "⬅", "The arrow points left, at the variable", "Write it like `count ⬅ 5`."),
    swap("; $", "", "A line needs no semicolon", "Remove it."),
    swap("^ elif", "else if", ELSE_IF, TRY_ELSE_IF),
    swap("^ elsif", "else if", ELSE_IF, TRY_ELSE_IF),
    swap("^ elseif", "else if", ELSE_IF, TRY_ELSE_IF),
    swap("^ ELSEIF", "else if", ELSE_IF, TRY_ELSE_IF),
    swap("^ class", "type", TYPE, TRY_TYPE),
    swap("^ CLASS", "type", TYPE, TRY_TYPE),
    swap("^ struct", "type", TYPE, TRY_TYPE),
    swap("^ record", "type", TYPE, TRY_TYPE),
    swap("extends", "⬅", "A base type follows an arrow", TRY_TYPE),
    swap("^ function", "def", DEF, TRY_DEF),
    swap("^ FUNCTION", "def", DEF, TRY_DEF),
    swap("^ procedure", "def", DEF, TRY_DEF),
    swap("^ PROCEDURE", "def", DEF, TRY_DEF),
    swap("^ func", "def", DEF, TRY_DEF),
    swap("^ fn", "def", DEF, TRY_DEF),
    swap("^ import", "@import", "An import starts with `@`", "Try `@import`."),
    swap("^ alias", "@alias", "An alias starts with `@`", "Try `@alias`."),
    swap("as", "to", "An import is given its name with `to`", "Try `to`."),
    swap("then $", ":", COLON, TRY_COLON),
    swap("THEN $", ":", COLON, TRY_COLON),
    swap("do $", ":", COLON, TRY_COLON),
    swap("DO $", ":", COLON, TRY_COLON),
    swap("{ $", ":", COLON, TRY_COLON),
    swap("new", "", "An instance is made without `new`", "Call the type, as in `Point(1, 2)`."),
    swap("^ CALL", "", "A procedure is called by its name alone", "Remove this word."),
    swap("^ call", "", "A procedure is called by its name alone", "Remove this word."),
    swap("ref", "@ref", "`ref` needs an `@` before it", TRY_REF),
    swap("val", "@val", "`val` needs an `@` before it", "Write it like `marks: array@val`."),
    swap("-> void", "", "A procedure has no result type", "Remove `-> void`."),
    habit("#", COMMENT, TRY_COMMENT),
    habit("/*", COMMENT, TRY_COMMENT),
    habit("' ... '", "A string goes in double quotes", "Write it like `\"text\"`."),
    habit("+=", COMPOUND, TRY_COMPOUND),
    habit("-=", COMPOUND, TRY_COMPOUND),
    habit("*=", COMPOUND, TRY_COMPOUND),
    habit("/=", COMPOUND, TRY_COMPOUND),
    habit("_ ++", COMPOUND, TRY_COMPOUND),
    habit("_ -- $", COMPOUND, TRY_COMPOUND),
    habit(
        "^ for _ in",
        "A `for` loop counts, and cannot take items one by one",
        "Write it like `for i to marks.length:`, and use `marks[i]`.",
    ),
    habit("^ for each", COUNTING, TRY_COUNTING),
    habit("^ for _ =", COUNTING, TRY_COUNTING),
    habit("^ for _ ⬅", COUNTING, TRY_COUNTING),
    habit("^ for _ ←", COUNTING, TRY_COUNTING),
    habit("^ for _ <-", COUNTING, TRY_COUNTING),
    habit("^ for (", COUNTING, TRY_COUNTING),
    habit("^ FOR _ ← ... TO", COUNTING, TRY_COUNTING),
    habit("^ iterate", COUNTING, TRY_COUNTING),
    habit("^ def __init__", "A constructor is called `@construct`", TRY_CONSTRUCT),
    habit(
        "^ def _ ( self",
        "A method is given `self` without asking",
        "Leave `self` out of the list.",
    ),
    habit("^ def ... ) : _ : $", "A result's type follows `->`", TRY_DEF),
    habit("^ def ... returns", "A result's type follows `->`", TRY_DEF),
    habit("^ def _ :", "A definition needs its round brackets", "Write it like `def greet():`."),
    habit("^ def ... int _", TYPE_LAST, TRY_DEF),
    habit("^ def ... float _", TYPE_LAST, TRY_DEF),
    habit("^ def ... str _", TYPE_LAST, TRY_DEF),
    habit("^ def ... BYREF", "A parameter is passed by reference with `@ref`", TRY_REF),
    habit("^ type _ (", "A base type follows an arrow", TRY_TYPE),
    habit("^ from _ import", "A library is imported whole", "Write it like `@import math`."),
    habit("^ DECLARE", DECLARE, TRY_DECLARE),
    habit("^ declare", DECLARE, TRY_DECLARE),
    habit("^ VAR _", DECLARE, TRY_DECLARE),
    habit("^ var _", DECLARE, TRY_DECLARE),
    habit("^ let _", DECLARE, TRY_DECLARE),
    habit("^ int _", DECLARE, TRY_DECLARE),
    habit("^ float _", DECLARE, TRY_DECLARE),
    habit("^ bool _", DECLARE, TRY_DECLARE),
    habit("^ str _", DECLARE, TRY_DECLARE),
    habit("^ string _", DECLARE, TRY_DECLARE),
    habit(
        "^ global _",
        "A function can use the file's variables without asking",
        "Remove this line.",
    ),
    habit("^ _ : _ :=", CONSTANT, TRY_CONSTANT),
    habit(": int [", SIZED, TRY_SIZED),
    habit(": real [", SIZED, TRY_SIZED),
    habit(": str [", SIZED, TRY_SIZED),
    habit(": bool [", SIZED, TRY_SIZED),
    habit(": list [", SIZED, TRY_SIZED),
    habit(": ARRAY [", SIZED, TRY_SIZED),
    habit("^ _ = _ :", CONSTANT, TRY_CONSTANT),
    habit("^ const _", CONSTANT, TRY_CONSTANT),
    habit("^ CONSTANT", CONSTANT, TRY_CONSTANT),
    habit("^ OUTPUT", PRINT, TRY_PRINT),
    habit("^ output _", PRINT, TRY_PRINT),
    habit("^ PRINT", PRINT, TRY_PRINT),
    habit("^ INPUT", "Input is read with `read()`", "Write it like `age ⬅ int(read())`."),
    habit("^ input _", "Input is read with `read()`", "Write it like `age ⬅ int(read())`."),
    habit("^ end _ $", CLOSER, TRY_CLOSER),
    habit("^ END _ $", CLOSER, TRY_CLOSER),
    habit("^ NEXT _ $", CLOSER, TRY_CLOSER),
    habit("^ next _ $", CLOSER, TRY_CLOSER),
    habit("^ }", CLOSER, TRY_CLOSER),
    habit("^ repeat : $", LOOP, TRY_LOOP),
    habit("^ do : $", LOOP, TRY_LOOP),
    habit("^ until _", LOOP, TRY_LOOP),
    habit("^ UNTIL", LOOP, TRY_LOOP),
    habit("^ switch ... : $", CHOICE, TRY_CHOICE),
    habit("^ match ... : $", CHOICE, TRY_CHOICE),
    habit("^ CASE", CHOICE, TRY_CHOICE),
    habit("? ... :", CHOICE, "Use `if` and `else`, with an assignment in each."),
    habit("^ try : $", "A failure cannot be caught", "Test for the problem first, with `if`."),
    habit("{ ... }", "Arrays and maps go in square brackets", "Write `[1, 2]` or `[\"a\" ⬅ 1]`."),
    habit(
        "^ if ... in",
        "There is no `in`",
        "Use `haskey` on a map, `find` on a string, or a loop.",
    ),
];

/// A word from another language that parses as a name here: a message, and what to write instead.
pub(crate) fn lone_word(word: &str) -> Option<(&'static str, &'static str)> {
    Some(match word.to_ascii_lowercase().as_str() {
        "break" => (
            "There is no `break`",
            "Put the reason to stop in the loop's condition, or `return` from a function.",
        ),
        "continue" => ("There is no `continue`", "Put the rest of the pass inside an `if`."),
        "pass" => ("There is no `pass`", "Give the block a real statement, or remove the block."),
        "repeat" | "do" | "loop" => (LOOP, TRY_LOOP),
        "begin" | "then" => (COLON, TRY_COLON),
        "end" | "endif" | "endwhile" | "endfor" | "enddef" | "endtype" | "endclass"
        | "endfunction" | "endprocedure" | "next" | "fi" | "done" => (CLOSER, TRY_CLOSER),
        _ => return None,
    })
}

/// What to use in place of a function, a constant or a member that other languages have.
pub(crate) fn foreign_name(name: &str) -> Option<&'static str> {
    Some(match name.to_ascii_lowercase().as_str() {
        "len" | "size" | "length" => {
            "Strings, arrays and maps have a `length`, as in `word.length`."
        }
        "input" | "readline" => "Read a line with `read()`.",
        "output" | "println" | "printf" | "writeln" | "echo" => TRY_PRINT,
        "none" | "null" | "nil" => "The missing value is called `void`.",
        "this" => "Inside a method, the instance is called `self`.",
        "super" => {
            "A base type's version of a method cannot be reached. Give it a name of its own."
        }
        "range" => TRY_COUNTING,
        "append" | "push" => "An array has a fixed size. Store into its next free element.",
        "ucase" | "toupper" | "touppercase" => "Write it like `word.upper()`.",
        "lcase" | "tolower" | "tolowercase" => "Write it like `word.lower()`.",
        "indexof" => "Write it like `word.find(\"a\")`.",
        "round" | "floor" => "`int(x)` rounds down, and `int(x + 0.5)` to the nearest.",
        "pow" => "Write a power like `2 ^ 8`.",
        "sqrt" | "random" | "randint" => "It is in the `math` library: start with `@import math`.",
        "math" => "Start the file with `@import math`.",
        _ => return None,
    })
}

/// This dialect's name for a type that other languages have.
pub(crate) fn foreign_type(name: &str) -> Option<&'static str> {
    Some(match name.to_ascii_lowercase().as_str() {
        "integer" | "long" => "int",
        "double" | "decimal" => "real",
        "string" | "text" | "char" => "str",
        "boolean" => "bool",
        "number" => "basenumber",
        "list" | "vector" => "array",
        "dict" | "dictionary" => "map",
        "any" => "object",
        _ => return None,
    })
}
