//! Ways of writing that belong to other languages, each with the Cambridge form.

use pseudo_frontend::lexicon::{Habit, habit, swap};

const ROUTINE: &str = "Write `PROCEDURE Name(Value : INTEGER)` ... `ENDPROCEDURE`, or a `FUNCTION` if it gives a value.";
const COUNT: &str = "Count with `FOR Index ← 1 TO 10`, and end the loop with `NEXT Index`.";
const DECLARE: &str =
    "Write `DECLARE Name : INTEGER`, with the type that you need, and assign on the next line.";
const CHAIN: &str = "Write `ELSE`, and then an `IF` with an `ENDIF` of its own.";
pub(super) const COMMENT: &str = "Start a comment with `//`.";
const BLOCK: &str =
    "Remove the braces, and end the block with its keyword, such as `ENDIF` or `ENDWHILE`.";
const CASE: &str =
    "Write `CASE OF Choice`, a line such as `1 : OUTPUT \"one\"` for each value, and `ENDCASE`.";
const INPUT: &str = "Print any question with `OUTPUT`, and then write `INPUT Name`.";
const CALL_FOR_VALUE: &str = "A function is called without `CALL`";
const TYPE_FIRST: &str = "A declaration starts with `DECLARE`, and the type comes last";

#[rustfmt::skip]
pub(super) const HABITS: &[Habit] = &[
    habit("^ #", "`#` does not start a comment", COMMENT),
    swap("#", "//", "`#` does not start a comment", COMMENT),
    swap("^ REM", "//", "`REM` does not start a comment", COMMENT),
    swap("^ --", "//", "`--` does not start a comment", COMMENT),
    swap("%", " MOD ", "`%` does not give a remainder", "Use `MOD`, as in `Count MOD 2`."),
    swap("**", "^", "`**` does not raise to a power", "Use `^`, as in `Side ^ 2`."),
    swap("×", "*", "`×` does not multiply", "Use `*`."),
    swap("÷", "/", "`÷` does not divide", "Use `/`, or `DIV` to drop the fraction."),
    swap("===", "=", "`===` does not compare", "Use `=`."),
    swap("=>", ">=", "`=>` does not compare", "Write `>=` for \"at least\"."),
    swap("=<", "<=", "`=<` does not compare", "Write `<=` for \"at most\"."),
    swap("><", "<>", "`><` does not compare", "Write `<>` for \"not equal\"."),
    swap("NOT =", "<>", "`NOT =` does not compare", "Write `<>` for \"not equal\"."),
    swap("IS NOT", "<>", "`IS NOT` does not compare", "Write `<>` for \"not equal\"."),
    swap("IS", "=", "`IS` does not compare", "Use `=`."),
    swap("EQUALS", "=", "`EQUALS` does not compare", "Use `=`."),
    swap("!", "NOT ", "`!` does not mean \"not\"", "Use `NOT`."),
    swap(": $", " THEN", "A condition does not end with `:`", "Write `THEN` after an IF's condition, and end the block with `ENDIF`."),
    swap(": $", "", "This line does not end with `:`", "Remove it, and end the block with its keyword, such as `ENDIF` or `ENDWHILE`."),
    swap("DO $", "THEN", "An IF's condition is not followed by `DO`", "Use `THEN`."),
    swap("THEN $", "", "`THEN` belongs only to an IF", "Remove it."),
    swap("^ ELIF", "ELSEIF", "There is no `elif`", CHAIN),
    swap("^ ELSIF", "ELSEIF", "There is no `elsif`", CHAIN),
    swap("::", ":", "A type follows one `:`", DECLARE),
    swap("..", " TO ", "A range has `TO` between its ends", "Write it as in `1 TO 10`."),
    swap("FROM", "←", "A FOR loop has no `FROM`", COUNT),
    swap("^ WRITE", "OUTPUT", "`WRITE` does not print", "Use `OUTPUT`, or `WRITEFILE` for a file."),
    swap("^ DISPLAY", "OUTPUT", "There is no `DISPLAY`", "Use `OUTPUT`."),
    swap("^ LET", "", "An assignment does not start with `LET`", "Write `Name ← Value`."),
    swap("EXTENDS", "INHERITS", "There is no `EXTENDS`", "Use `INHERITS`."),
    swap("->", " RETURNS ", "`->` does not give a function's type", "Use `RETURNS`."),
    swap("^ LOOP UNTIL", "UNTIL", "There is no `LOOP UNTIL`", "Write `REPEAT` ... `UNTIL Condition`."),
    swap("^ DO $", "REPEAT", "A loop does not start with `DO`", "Write `REPEAT` ... `UNTIL Condition`."),
    swap("^ DO WHILE", "WHILE", "A loop does not start with `DO`", "Write `WHILE Condition` ... `ENDWHILE`."),
    swap("^ END SELECT", "ENDCASE", "There is no `END SELECT`", "Use `ENDCASE`."),
    swap("^ END SWITCH", "ENDCASE", "There is no `END SWITCH`", "Use `ENDCASE`."),
    swap("^ END SUB", "ENDPROCEDURE", "There is no `END SUB`", "Use `ENDPROCEDURE`."),
    swap("^ END RECORD", "ENDTYPE", "There is no `END RECORD`", "Use `ENDTYPE`."),
    swap("^ END . $", "", "A program does not end with `END.`", "Remove it."),
    swap("[ ]", "", "A whole array is named without brackets", "Remove them, or put an index between them."),
    habit("^ END _ $", "No block ends with these words", "End a block with its own keyword, such as `ENDIF`, `NEXT` or `UNTIL`."),
    habit("^ PROGRAM _ $", "A program has no heading", "Remove this line, or make it a comment with `//`."),
    habit("← CALL", CALL_FOR_VALUE, "Remove `CALL`."),
    habit("<- CALL", CALL_FOR_VALUE, "Remove `CALL`."),
    habit("^ ELSE :", "`ELSE` takes no colon", "In an IF, remove the colon. In a CASE, use `OTHERWISE`."),
    habit("^ CASE ... : _", "A branch of a CASE does not start with `CASE`", CASE),
    habit("^ ELIF", "There is no `elif`", CHAIN),
    habit("^ DEF _", "A routine does not start with `def`", ROUTINE),
    habit("^ SUB _", "A routine does not start with `SUB`", ROUTINE),
    habit("^ FUN _", "A routine does not start with `fun`", ROUTINE),
    habit("^ FUNC _", "A routine does not start with `func`", ROUTINE),
    habit("^ VOID _", "A routine does not start with `void`", ROUTINE),
    habit("^ ALGORITHM _", "A routine does not start with `algorithm`", ROUTINE),
    habit("^ FOR EACH _", "There is no `FOR EACH`", COUNT),
    habit("^ FOREACH", "There is no `FOREACH`", COUNT),
    habit("^ ITERATE", "There is no `iterate`", COUNT),
    habit("^ FOR _ IN", "A FOR loop does not use `in`", COUNT),
    habit("^ FOR (", "A FOR loop has no brackets round its header", COUNT),
    habit("DOWNTO", "There is no `DOWNTO`", "Count down with a step: `FOR Index ← 10 TO 1 STEP -1`."),
    habit("^ SWITCH", "There is no `switch`", CASE),
    habit("^ SELECT CASE", "There is no `SELECT CASE`", CASE),
    habit("^ VAR _", "A declaration does not start with `VAR`", DECLARE),
    habit("^ VARS $", "There is no `VARS` section", DECLARE),
    habit("^ GLOBAL _", "There is no `GLOBAL`", "Declare the variable outside every routine, and they can all use it."),
    habit("^ INT _", TYPE_FIRST, DECLARE),
    habit("^ FLOAT _", TYPE_FIRST, DECLARE),
    habit("^ DOUBLE _", TYPE_FIRST, DECLARE),
    habit("^ BOOL _", TYPE_FIRST, DECLARE),
    habit("^ INTEGER _", TYPE_FIRST, DECLARE),
    habit("^ REAL _", TYPE_FIRST, DECLARE),
    habit("^ STRING _", TYPE_FIRST, DECLARE),
    habit("^ CHAR _", TYPE_FIRST, DECLARE),
    habit("^ BOOLEAN _", TYPE_FIRST, DECLARE),
    habit("^ SET _ TO", "An assignment does not start with `SET`", "Write `Name ← Value`."),
    habit("^ IMPORT _", "There is no `import`", "Remove it: the built-in functions are always there."),
    habit("^ GOTO", "There is no `GOTO`", "Use a loop, such as `REPEAT` ... `UNTIL`."),
    habit("← INPUT", "`INPUT` is a statement, and gives no value", INPUT),
    habit("<- INPUT", "`INPUT` is a statement, and gives no value", INPUT),
    habit("^ _ = INPUT", "`INPUT` is a statement, and gives no value", INPUT),
    habit("++", "There is no `++`", "Write `Count ← Count + 1`."),
    habit("_ -- $", "There is no `--`", "Write `Count ← Count - 1`."),
    habit("->", "The arrow points at the variable, which comes first", "Write `Name ← Value`."),
    habit("→", "The arrow points at the variable, which comes first", "Write `Name ← Value`."),
    habit("{ $", "Braces do not make a block", BLOCK),
    habit("^ }", "Braces do not make a block", BLOCK),
];
