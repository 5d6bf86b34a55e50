//! Habits that learners bring from other languages, each with the KPCN way to write it.

use pseudo_frontend::habits::{Habit, absent, foreign, habit};

const DECLARE: &str = "Write `VAR name = value`. It needs no type.";
const LOOPS: &str =
    "Write `FOR i FROM 0 TO 10:` or `FOR EACH item IN items:`. Neither needs `VAR`.";

#[rustfmt::skip]
pub(super) const HABITS: &[Habit] = &[
    // Operators.
    absent("**=").swap("^="),
    foreign::INCREMENT.swap(" += 1"),
    foreign::DECREMENT.swap(" -= 1"),
    foreign::QUOTIENT.help("Use `DIVMOD(a, b)[0]`, or `INT(a / b)`."),
    absent("&").help("Use `+` to join strings, `AND` for conditions, and `.intersection(...)` for sets."),
    absent("|").help("Use `OR` for conditions, and `.union(...)` for sets."),
    foreign::CONDITIONAL.help("Use an `IF` statement, and set a variable in each branch."),
    habit("\\ $", "A line cannot be continued with `\\`")
        .help("Put the whole expression in brackets, and it may run over several lines."),

    // Blocks.
    foreign::OPENER,
    foreign::CLOSER,
    habit("^ for _ = ... to | ^ for _ ← | ^ for _ <- | ^ for (", "A counting loop is written with `FROM` and `TO`")
        .help("Write `FOR i FROM 0 TO 10:`. It stops just before the second number."),
    habit("^ FOR EACH _ FROM | ^ FOR VAR | ^ FOR EACH VAR", "This mixes up the two kinds of `FOR` loop").help(LOOPS),
    absent("downto | DOWN TO").swap("TO").help("Use `TO`. The loop counts down when it starts above its end."),
    foreign::FOR_EACH.swap("FOR EACH"),
    foreign::ITERATE.help(LOOPS),
    foreign::TEST_LAST.help("Use `WHILE TRUE:`, and end it with an `IF` and a `BREAK`."),
    foreign::CHOICE.help("Use `IF`, then `ELSE IF` for each further case."),
    foreign::EXCEPTION,

    // Declarations.
    foreign::FUNCTION.swap("FUNCTION").help("Use `FUNCTION`, or `METHOD` inside a class."),
    foreign::VARIABLE.swap("VAR").help(DECLARE),
    foreign::CONSTANT.swap("VAR").help(DECLARE),
    foreign::TYPE_FIRST.swap("VAR").help(DECLARE),
    habit("^ VAR _ : _ | ^ SET _ TO", "A variable is declared with `VAR` and a first value").help(DECLARE),
    habit("^ global _ $ | ^ global _ , ... _ $ | ^ nonlocal _", "A function needs no permission to change an outer variable")
        .help("Remove this line. To make a new global, write `GLOBAL VAR name = value`."),
    habit(") RETURNS | ) -> | ^ FUNCTION _ ( _ : _", "A function's header names no types")
        .help("Write `FUNCTION name(first, second):`."),
    habit("( * _ | , * _", "KPCN has no `*` before an argument or a parameter")
        .help("Pass the list itself, or write out each of its items."),
    habit("^ class _ ( | ^ CLASS ... INHERITS | ^ CLASS _ EXTENDS _ ,", "A class names its bases with `EXTENDS` and `AND`")
        .help("Write `CLASS Child EXTENDS Parent:`, or just `CLASS Name:` if it has none."),
    habit("^ METHOD _ ( this | ^ CONSTRUCTOR ( this", "`this` is not listed as a parameter")
        .help("Remove it. Every method can use `this`."),
    habit("^ METHOD CONSTRUCTOR | ^ FUNCTION CONSTRUCTOR | ^ CONSTRUCTOR _ (", "A constructor has no other name or keyword")
        .help("Write `CONSTRUCTOR(parameters):`."),
    habit("^ ATTR _ ,", "Each attribute is declared on a line of its own").help("Write one `ATTR` for each."),
    habit("^ VAR _ . | ^ VAR _ [", "`VAR` declares only a plain name")
        .help("Remove `VAR` to store in an attribute or an element."),
    habit("^ public _ | ^ private _", "Everything in a class is public").swap("")
        .help("Remove this word, and start the line with `ATTR` or `METHOD`."),

    // Calls and expressions.
    foreign::CALL,
    foreign::NEW,
    habit("SUPER (", "`SUPER` is not called").help("Write `SUPER.CONSTRUCTOR(...)` or `SUPER.method(...)`."),
    foreign::OUTPUT.help("Write `PRINT(...)`, with the values in brackets."),
    foreign::INPUT.help("Write `VAR name = INPUT()`."),
    foreign::IMPORT.help("Remove this line. The built-in functions are always there, and `x ^ 0.5` is a square root."),
    absent("^ del _").help("Use `.pop(...)` to take an item out of a list or a map."),
    absent("lambda ... :").help("Define a `FUNCTION` above, and use its name here."),
];
