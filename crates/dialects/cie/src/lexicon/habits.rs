//! Habits that learners bring from other languages, each with the Cambridge way to write it.

use pseudo_frontend::habits::{Habit, absent, foreign, habit};

const ROUTINE: &str = "Write `PROCEDURE Name(Value : INTEGER)` ... `ENDPROCEDURE`, or a `FUNCTION` if it gives a value.";
const COUNT: &str = "Count with `FOR Index ← 1 TO 10`, and end the loop with `NEXT Index`.";
const DECLARE: &str =
    "Write `DECLARE Name : INTEGER`, with the type that you need, and assign on the next line.";
const ASSIGN: &str = "Write `Name ← Value`.";
const CASE: &str =
    "Write `CASE OF Choice`, a line such as `1 : OUTPUT \"one\"` for each value, and `ENDCASE`.";
const REPEAT: &str = "Write `REPEAT` ... `UNTIL Condition`.";

#[rustfmt::skip]
pub(super) const HABITS: &[Habit] = &[
    // Operators and values.
    habit("NOT =", "`NOT =` does not compare").swap("<>"),
    habit("NOT IN", "`NOT` goes before the whole test").help("Write it as in `NOT (Letter IN Vowels)`."),
    habit("> =", "A sign has no space inside it").swap(">="),
    habit("< =", "A sign has no space inside it").swap("<="),
    habit("< >", "A sign has no space inside it").swap("<>"),
    habit("[ ]", "A whole array is named without brackets").swap("").help("Remove them, or put an index between them."),
    habit("^ OUTPUT _ [ ... : | ← _ [ ... : | <- _ [ ... : | = _ [ ... : | ^ IF _ [ _ :", "Square brackets do not take a range").help("For part of a string, use `MID(Text, Start, Count)`. For an array, use a FOR loop."),
    habit("% $ | % ) | % , | % of _", "`%` does not make a percentage").help("Divide by 100, as in `Price * 10 / 100`."),
    habit("{ ... }", "Braces do not make an array").help("Store each element, as in `Scores[1] ← 7`."),
    habit("← CALL | <- CALL | = CALL | ^ OUTPUT ... CALL | ^ IF CALL | ^ RETURN CALL", "A function is called without `CALL`").help("Remove `CALL`."),
    habit("← INPUT | <- INPUT | ^ _ = INPUT | ( INPUT (", "`INPUT` is a statement, and gives no value")
        .help("Print any question with `OUTPUT`, and then write `INPUT Name`."),

    // Assignment.
    absent("^ let _").swap("").help(ASSIGN),
    habit("^ SET _ TO", "An assignment does not start with `SET`").help(ASSIGN),
    foreign::INCREMENT.help("Write `Count ← Count + 1`."),
    habit("_ -- $", "There is no `--` in this language").help("Write `Count ← Count - 1`."),
    habit("-> | →", "The arrow points at the variable, which comes first").help(ASSIGN),

    // Blocks.
    habit(": $", "A condition does not end with `:`").swap(" THEN")
        .help("Write `THEN` after an IF's condition, and end the block with `ENDIF`."),
    habit(": $", "This line does not end with `:`").swap(""),
    habit("^ DO $", "`DO` does not stand on a line of its own")
        .help("Move it to the end of its WHILE's line. For a loop that tests at its end, write `REPEAT` ... `UNTIL Condition`."),
    habit("THEN $", "`THEN` belongs only to an IF").swap(""),
    absent("^ elif | ^ elsif").swap("ELSEIF").help("Write `ELSE`, and then an `IF` with an `ENDIF` of its own."),
    habit("^ DO WHILE", "A loop does not start with `DO`").swap("WHILE").help("Write `WHILE Condition` ... `ENDWHILE`."),
    absent("^ loop until").swap("UNTIL").help(REPEAT),
    foreign::FOR_EACH.help(COUNT),
    foreign::ITERATE.help(COUNT),
    habit("^ FOR _ IN", "A FOR loop does not use `in`").help(COUNT),
    habit("^ FOR (", "A FOR loop has no brackets round its header").help(COUNT),
    habit(", STEP", "No comma goes before `STEP`").swap(" STEP").help("Remove it."),
    absent("downto").help("Count down with a step: `FOR Index ← 10 TO 1 STEP -1`."),
    habit("..", "A range has `TO` between its ends").swap("TO").help("Write it as in `1 TO 10`."),
    habit("^ CASE ... : _", "A branch of a CASE does not start with `CASE`").help(CASE),
    foreign::CHOICE.help(CASE),
    foreign::EXCEPTION,
    absent("^ goto _").help(REPEAT),
    absent("^ end select | ^ end switch").swap("ENDCASE").help("Use `ENDCASE`."),
    absent("^ end sub").help("Write `ENDPROCEDURE`, or `ENDFUNCTION` for a function."),
    absent("^ end record").swap("ENDTYPE"),
    habit("^ END . $", "A program does not end with `END.`").swap(""),
    habit("^ END _ $", "No block ends with these words")
        .help("End a block with its own keyword, such as `ENDIF`, `NEXT` or `UNTIL`."),
    habit("^ PROGRAM _ $", "A program has no heading").help("Remove this line, or make it a comment with `//`."),
    habit("{ $ | ^ }", "Braces do not make a block")
        .help("Remove the braces, and end the block with its keyword, such as `ENDIF` or `ENDWHILE`."),

    // Definitions and declarations.
    foreign::FUNCTION.help(ROUTINE),
    absent("^ void _ | ^ algorithm _").help(ROUTINE),
    habit("^ RETURNS _", "`RETURNS` belongs in a function's header").swap("RETURN").help("To give the result, write `RETURN`."),
    absent("extends").swap("INHERITS"),
    habit("::", "A type follows one `:`").swap(":").help(DECLARE),
    foreign::VARIABLE.help(DECLARE),
    foreign::TYPE_FIRST.help(DECLARE),
    foreign::GLOBAL.help("Declare the variable outside every routine, and they can all use it."),
    foreign::IMPORT.help("Remove it: the built-in functions are always there."),

    // Input, output and files.
    habit("^ OUTPUT : | ^ OUTPUT = | ^ OUTPUT ← | ^ OUTPUT <-", "No sign follows the keyword `OUTPUT`").swap("OUTPUT")
        .help("Remove the sign or, if this is meant as a variable, choose another name."),
    habit("^ OPEN FILE _", "This keyword is one word").swap("OPENFILE"),
    habit("^ CLOSE FILE _", "This keyword is one word").swap("CLOSEFILE"),
    habit("^ WRITE FILE _", "This keyword is one word").swap("WRITEFILE"),
    habit("^ WRITE", "`WRITE` does not print, or write to a file").help("Use `OUTPUT`, or `WRITEFILE` for a file."),
    foreign::OUTPUT.swap("OUTPUT"),
];
