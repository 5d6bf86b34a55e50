//! Habits that learners bring from other languages, each with the arrow way to write it.

use pseudo_frontend::habits::{Habit, absent, foreign, habit};

const DEF: &str = "Write it like `def twice(n: int) -> int:`.";
const DECLARE: &str = "Start the file or function with `VARS:`, and indent `count: int` under it.";
const CONSTANT: &str = "Under `VARS:`, write it like `LIMIT := int: 10`.";
const COUNT: &str = "Write it like `for i from 0 to 10:`, which stops before 10.";
const PRINT: &str = "Write it like `print(\"Total: \\v{total}\")`.";
const LOOP: &str = "Use `while`, with the condition for carrying on.";
const TYPE: &str = "Write it like `type Cat:`, or `type Cat ⬅ Pet:` to inherit.";
const REF: &str = "Write it like `total: int@ref`.";

#[rustfmt::skip]
pub(super) const HABITS: &[Habit] = &[
    // Operators and values.
    habit(":=", "A value is stored with the arrow").swap("⬅").help("Try `⬅`, which can be typed as `<-`."),
    habit("::", "A single colon is enough").swap(":"),
    habit(") →", "A result's type follows `->`").swap(") ->").help("Try `->`."),
    habit("→", "The arrow points left, at the variable").swap("⬅").help("Write it like `count ⬅ 5`."),
    habit("+= | -= | *= | /= | _ ++ | _ -- $", "There is no short way to change a variable")
        .help("Write it out, as in `count ⬅ count + 1`."),
    foreign::JOIN,
    foreign::QUOTIENT.swap("/").help("Try `/`, which rounds two ints down."),
    foreign::CONDITIONAL.help("Use `if` and `else`, with an assignment in each."),
    foreign::NEW,
    habit("' ... '", "A string goes in double quotes").help("Write it like `\"text\"`."),

    // Blocks.
    foreign::OPENER,
    foreign::CLOSER,
    habit("^ for _ in", "A `for` loop counts, and cannot take items one by one")
        .help("Write it like `for i to marks.length:`, and use `marks[i]`."),
    habit("^ for _ = | ^ for _ ⬅ | ^ for _ ← | ^ for _ <- | ^ for (", "A `for` loop counts with `from` and `to`").help(COUNT),
    foreign::FOR_EACH.help(COUNT),
    foreign::ITERATE.help(COUNT),
    foreign::TEST_LAST.help(LOOP),
    foreign::CHOICE.help("Use `if`, with an `else if` for each further case."),
    foreign::EXCEPTION,
    foreign::MEMBERSHIP.help("Use `haskey` on a map, `find` on a string, or a loop."),
    habit("{ ... }", "Arrays and maps go in square brackets").help("Write `[1, 2]` or `[\"a\" ⬅ 1]`."),

    // Functions and types.
    foreign::FUNCTION.swap("def").help(DEF),
    foreign::CALL,
    habit("ref", "`ref` needs an `@` before it").swap("@ref").help(REF),
    habit("val", "`val` needs an `@` before it").swap("@val").help("Write it like `marks: array@val`."),
    habit("-> void", "A procedure has no result type").swap("").help("Remove `-> void`."),
    habit("^ def __init__", "A constructor is called `@construct`")
        .help("Write it like `@construct(size: int):`, with no `def` and no `self`."),
    habit("^ def _ ( self", "A method is given `self` without asking").help("Leave `self` out of the list."),
    habit("^ def ... ) : _ : $ | ^ def ... returns", "A result's type follows `->`").help(DEF),
    habit("^ def _ :", "A definition needs its round brackets").help("Write it like `def greet():`."),
    habit("^ def ... int _ | ^ def ... float _ | ^ def ... str _", "A parameter's type comes after its name and a colon").help(DEF),
    habit("^ def ... BYREF", "A parameter is passed by reference with `@ref`").help(REF),
    foreign::CLASS.swap("type").help(TYPE),
    absent("extends").swap("⬅").help(TYPE),
    habit("^ type _ (", "A base type follows an arrow").help(TYPE),

    // Declarations and imports.
    foreign::VARIABLE.help(DECLARE),
    foreign::TYPE_FIRST.help(DECLARE),
    foreign::GLOBAL.help("Remove this line. A function can use the file's variables without asking."),
    foreign::CONSTANT.help(CONSTANT),
    habit("^ _ : _ := | ^ _ = _ :", "A constant is declared with `:=`").help(CONSTANT),
    habit(": int [ | : real [ | : str [ | : bool [ | : list [ | : ARRAY [", "An array's type gives its size, and then the type of its elements")
        .help("Write it like `marks: array[10, int]`."),
    habit("^ import _", "An import starts with `@`").swap("@import"),
    habit("^ alias _", "An alias starts with `@`").swap("@alias"),
    habit("as", "An import is given its name with `to`").swap("to"),
    habit("^ from _ import", "A library is imported whole").help("Write it like `@import math`."),

    // Input and output.
    foreign::OUTPUT.help(PRINT),
    absent("^ PRINT").help(PRINT),
    foreign::INPUT.help("Write it like `age ⬅ int(read())`."),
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
        "repeat" | "do" | "loop" => ("The only loops are `while` and `for`", LOOP),
        "begin" | "then" => foreign::OPENER.wording()?,
        "end" | "endif" | "endwhile" | "endfor" | "enddef" | "endtype" | "endclass"
        | "endfunction" | "endprocedure" | "next" | "fi" | "done" => foreign::CLOSER.wording()?,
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
        "output" | "println" | "printf" | "writeln" | "echo" => PRINT,
        "none" | "null" | "nil" => "The missing value is called `void`.",
        "this" => "Inside a method, the instance is called `self`.",
        "super" => {
            "A base type's version of a method cannot be reached. Give it a name of its own."
        }
        "range" => COUNT,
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
