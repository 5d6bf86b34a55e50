//! Ways of writing that come from other languages, and the KPCN way for each.

use pseudo_frontend::lexicon::Habit;

/// Patterns that share their wording, and after `=>` what replaces them.
macro_rules! habits {
    (@replacement) => { None };
    (@replacement $replacement:literal) => { Some($replacement) };
    ($($($pattern:literal)|+ $(=> $replacement:literal)?, $message:literal, $help:literal;)*) => {
        habits!(@each $([$($pattern)+] (habits!(@replacement $($replacement)?)) $message $help)*)
    };
    (@each $([$($pattern:literal)+] ($replacement:expr) $message:literal $help:literal)*) => {
        &[$($(
            Habit { pattern: $pattern, message: $message, help: $help, replacement: $replacement },
        )+)*]
    };
}

pub(super) const HABITS: &[Habit] = habits! {
    // Comments and statement ends.
    "/ *",
        "KPCN has no `/* */` comments",
        "Start each line of the comment with `//`.";
    "^ - -" => "//",
        "A comment does not start with `--`",
        "Start it with `//`.";
    "; $" => "",
        "A statement does not end with `;`",
        "Remove it: the end of the line is enough.";
    "\\ $",
        "A line cannot be continued with `\\`",
        "Put the whole expression in brackets, and it may run over several lines.";

    // Operators.
    "* *" => "^",
        "A power is not written with `**`",
        "Use `^`.";
    "* *=" => "^=",
        "A power is not written with `**=`",
        "Use `^=`.";
    "&&" => " AND ",
        "KPCN has no `&&`",
        "Use `AND`.";
    "||" => " OR ",
        "KPCN has no `||`",
        "Use `OR`.";
    "== =" => "==",
        "KPCN has no `===`",
        "Use `==`.";
    "!= =" => "!=",
        "KPCN has no `!==`",
        "Use `!=`.";
    "< >" | "≠" => "!=",
        "\"Not equal\" is written `!=`",
        "Use `!=`.";
    "= <" | "≤" => "<=",
        "\"At most\" is written `<=`",
        "Use `<=`.";
    "= >" | "≥" => ">=",
        "\"At least\" is written `>=`",
        "Use `>=`.";
    "!" => "NOT ",
        "KPCN has no `!`",
        "Use `NOT`.";
    "+ + $" => " += 1",
        "KPCN has no `++`",
        "Use `+= 1`.";
    "- - $" => " -= 1",
        "KPCN has no `--`",
        "Use `-= 1`.";
    "MOD" | "mod" => "%",
        "A remainder is not written with a word",
        "Use `%`.";
    "DIV" | "div",
        "KPCN has no operator for whole-number division",
        "Use `DIVMOD(a, b)[0]`, or `INT(a / b)`.";
    "←" | ": =" | "< -" => "=",
        "A value is not stored with an arrow or `:=`",
        "Use `=`.";
    ": :" | ": >" => "=",
        "A value is not stored with `::` or `:>`",
        "Use `=`, after `VAR` for a new variable.";
    "&",
        "KPCN has no `&`",
        "Use `+` to join strings, `AND` for conditions, and `.intersection(...)` for sets.";
    "|",
        "KPCN has no `|`",
        "Use `OR` for conditions, and `.union(...)` for sets.";
    "? ... :",
        "KPCN has no `? :` expression",
        "Use an `IF` statement, and set a variable in each branch.";

    // Blocks.
    "^ elif" | "^ ELIF" | "^ ELSEIF" | "^ elseif" | "^ ELSIF" => "ELSE IF",
        "Another condition is written `ELSE IF`",
        "Use `ELSE IF`, in two words.";
    "THEN $" | "then $" | "THEN : $" | "DO $" | "do $" | "{ $" => ":",
        "A block opens with a colon",
        "End this line with just `:`, and indent the block under it.";
    "^ }" | "^ END" | "^ end _ $" | "^ NEXT _ $",
        "A block has no closing line",
        "Remove this. A block ends where its indentation does.";
    "^ FOR _ = ... TO" | "^ FOR _ ←" | "^ FOR _ < -" | "^ for _ = ... to" | "^ FOR (" | "^ for (",
        "A counting loop is written with `FROM` and `TO`",
        "Write `FOR i FROM 0 TO 10:`. It stops just before the second number.";
    "^ FOR EACH _ FROM" | "^ FOR VAR" | "^ FOR EACH VAR",
        "This mixes up the two kinds of `FOR` loop",
        "Write `FOR i FROM 0 TO 10:` or `FOR EACH item IN items:`. Neither needs `VAR`.";
    "DOWNTO" | "DOWN TO" => "TO",
        "A loop needs no special word to count down",
        "Use `TO`. The loop counts down when it starts above its end.";
    "^ FOREACH" | "^ foreach" => "FOR EACH",
        "`FOR EACH` is two words",
        "Write `FOR EACH item IN items:`.";
    "^ iterate _",
        "KPCN has no `iterate`",
        "Write `FOR i FROM 0 TO 10:` or `FOR EACH item IN items:`.";
    "^ REPEAT" | "^ UNTIL" | "^ DO : $" | "^ do : $",
        "KPCN has no loop that tests at its end",
        "Use `WHILE TRUE:`, and end it with an `IF` and a `BREAK`.";
    "^ CASE" | "^ SWITCH" | "^ switch ... : $" | "^ match ... : $" | "^ case ... : $",
        "KPCN has no statement that picks among cases",
        "Use `IF`, then `ELSE IF` for each further case.";
    "^ try :" | "^ TRY :" | "^ except ... :" | "^ EXCEPT ... :" | "^ CATCH ... :" | "^ finally :" | "^ raise _" | "^ RAISE _" | "^ THROW _",
        "KPCN has no exceptions",
        "Test for the problem first, with `IF`.";

    // Declarations.
    "^ def" | "^ DEF" | "^ PROCEDURE" | "^ func" | "^ fun" | "^ fn" => "FUNCTION",
        "A function is defined with `FUNCTION`",
        "Use `FUNCTION`, or `METHOD` inside a class.";
    "^ let" | "^ LET" | "^ const" | "^ CONST" | "^ CONSTANT" | "^ int" | "^ float" | "^ string" | "^ bool" => "VAR",
        "A variable is declared with `VAR`",
        "Write `VAR name = value`. It needs no type.";
    "^ DECLARE _" | "^ VAR _ : _" | "^ SET _ TO",
        "A variable is declared with `VAR` and a first value",
        "Write `VAR name = value`. It needs no type.";
    "^ global _" | "^ GLOBAL _ $" | "^ nonlocal _",
        "A function needs no permission to change an outer variable",
        "Remove this line. To make a new global, write `GLOBAL VAR name = value`.";
    ") RETURNS" | ") - >" | "^ FUNCTION _ ( _ : _",
        "A function's header names no types",
        "Write `FUNCTION name(first, second):`.";
    "( * _" | ", * _",
        "KPCN has no `*` before an argument or a parameter",
        "Pass the list itself, or write out each of its items.";
    "^ CLASS _ (" | "^ class _ (" | "^ CLASS ... INHERITS" | "^ CLASS _ EXTENDS _ ,",
        "A class names its bases with `EXTENDS` and `AND`",
        "Write `CLASS Child EXTENDS Parent:`, or just `CLASS Name:` if it has none.";
    "^ METHOD _ ( this" | "^ METHOD _ ( THIS" | "^ CONSTRUCTOR ( this" | "^ CONSTRUCTOR ( THIS",
        "`this` is not listed as a parameter",
        "Remove it. Every method can use `this`.";
    "^ METHOD CONSTRUCTOR" | "^ FUNCTION CONSTRUCTOR" | "^ CONSTRUCTOR _ (",
        "A constructor has no other name or keyword",
        "Write `CONSTRUCTOR(parameters):`.";
    "^ ATTR _ ,",
        "Each attribute is declared on a line of its own",
        "Write one `ATTR` for each.";
    "^ VAR this ." | "^ VAR THIS ." | "^ VAR _ ." | "^ VAR _ [",
        "`VAR` declares only a plain name",
        "Remove `VAR` to store in an attribute or an element.";
    "^ PUBLIC" | "^ PRIVATE" | "^ public" | "^ private" => "",
        "Everything in a class is public",
        "Remove this word, and start the line with `ATTR` or `METHOD`.";

    // Calls and expressions.
    "^ CALL" => "",
        "A call needs no keyword",
        "Write the function's name and its brackets alone.";
    "NEW" | "new" => "",
        "An object is made without `NEW`",
        "Call the class by its name, as in `Point(1, 2)`.";
    "SUPER (",
        "`SUPER` is not called",
        "Write `SUPER.CONSTRUCTOR(...)` or `SUPER.method(...)`.";
    "^ OUTPUT" | "^ DISPLAY",
        "Output is written with `PRINT`",
        "Write `PRINT(...)`, with the values in brackets.";
    "^ INPUT _",
        "`INPUT` is a function, which gives the line that it reads",
        "Write `VAR name = INPUT()`.";
    "^ import _" | "^ IMPORT _" | "^ from _ import" | "^ FROM _ IMPORT",
        "KPCN has no imports",
        "Remove this line. The built-in functions are always there, and `x ^ 0.5` is a square root.";
    "^ del _" | "^ DEL _",
        "KPCN has no `del`",
        "Use `.pop(...)` to take an item out of a list or a map.";
    "lambda ... :" | "LAMBDA ... :",
        "KPCN has no `lambda`",
        "Define a `FUNCTION` above, and use its name here.";
};
