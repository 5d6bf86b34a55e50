//! Statements that are not in their right form, each with that form.

use pseudo_frontend::BadLine;
use pseudo_source::{Code, Diagnostic};

use super::{english, foreign_letter, is_label, missing_separator};

const LABEL: &str = "A label is a value, a range such as `50 TO 59` or one comparison such as `>= 60`, and then `:`.";

/// A line that needs writing afresh: its pattern, a message and help.
#[rustfmt::skip]
const SHAPES: &[(&str, &str, &str)] = &[
    ("ARRAY [ _ , _ ]", "Each dimension has a lowest and a highest index", "Give both, as in `ARRAY[1:3, 1:3]`."),
    ("ARRAY (", "An array's bounds go in square brackets", "Write them as in `ARRAY[1:10]`."),
    (": INTEGER [ _ ..", "A range of INTEGERs is a type of its own", "Write it with no brackets, as in `DECLARE Code : 10..99`."),
    ("^ DECLARE ARRAY _ | ARRAY OF _ [ | : INTEGER [ | : REAL [ | : CHAR [ | : BOOLEAN [", "This array's declaration is not in the right form", "Write it as in `DECLARE Scores : ARRAY[1:10] OF INTEGER`."),
    ("^ DECLARE _ ← | ^ DECLARE _ <- | ^ DECLARE _ =", "A declaration gives a type, and not a value", "Write `DECLARE Count : INTEGER`, and assign on the next line."),
    ("^ DECLARE ... STRING (", "A STRING has no set length", "Write just `STRING`."),
    ("^ CONSTANT _ = _ , | ^ CONSTANT _ ← _ ,", "One CONSTANT gives one value", "Give each constant a line of its own."),
    ("^ DECLARE _ : _ , _ :", "One DECLARE gives one type", "Declare the variables of each type on a line of their own."),
    ("^ INPUT _ : _", "`INPUT` does not declare a variable", "Declare it on the line before, and then write `INPUT Name`."),
    ("^ OPENFILE ( ... ,", "`OPENFILE` is not called like a function", "Write `OPENFILE \"scores.txt\" FOR READ`."),
    ("^ WRITEFILE _ , _ ,", "`WRITEFILE` writes one value", "Join the pieces with `&`, or write each on a line of its own."),
    ("^ CLOSEFILE $", "This does not say which file to close", "Name it, as in `CLOSEFILE \"scores.txt\"`."),
    ("^ DECLARE INTEGER | ^ DECLARE REAL | ^ DECLARE STRING | ^ DECLARE CHAR | ^ DECLARE BOOLEAN", "A variable's type follows its name", "Write it as in `DECLARE Count : INTEGER`."),
    ("^ _ [ ] ← | ^ _ [ ] <- | ^ _ [ ] = | ^ _ [ _ : _ ] ← | ^ _ [ _ : _ ] <- | ^ _ [ _ : _ ] =", "An assignment stores in one element", "Put one index in the brackets. To fill an array, use a FOR loop."),
    ("^ CONSTRUCTOR ( | ^ PUBLIC CONSTRUCTOR", "There is no `CONSTRUCTOR`", "Write `PUBLIC PROCEDURE NEW(...)` ... `ENDPROCEDURE`."),
    ("^ WHEN _", "A branch of a CASE does not start with `WHEN`", "Start it with just the value, as in `1 : OUTPUT \"one\"`."),
    (", 000", "A number has no commas in it", "Write just the digits, as in `25000`."),
    ("( INTEGER _ | ( REAL _ | ( STRING _ | ( INTEGER : | ( REAL : | ( STRING :", "A parameter's type follows its name", "Write it as in `Count : INTEGER`."),
    ("( DECLARE _ | : BYREF | : BYVAL | BYREF : | BYVAL : | BYREF ) | BYVAL )", "This parameter is not in the right form", "Write it as in `Count : INTEGER`, or `BYREF Count : INTEGER`."),
    ("^ CALL ... BYREF | ^ CALL ... BYVAL", "A call does not say how its arguments are passed", "Write `BYREF` or `BYVAL` only in the procedure's header."),
    ("^ CALL ... ( ... :", "A call gives its arguments no types", "Pass just the values. Their types belong in the procedure's header."),
    ("^ PROCEDURE ... RETURNS", "A procedure returns no value", "Make it a `FUNCTION`, and end it with `ENDFUNCTION`."),
    ("^ BEGIN _ ( | ^ START _ ( | ^ MODULE _ | ^ SUBROUTINE _ | ^ DEFINE _ ( ... ) $ | ^ DEFINE PROCEDURE | ^ DEFINE FUNCTION", "A routine does not start with this word", "Write `PROCEDURE Name(Value : INTEGER)` ... `ENDPROCEDURE`, or a `FUNCTION` if it gives a value."),
    ("← READFILE | <- READFILE | = READFILE", "`READFILE` is a statement, and gives no value", "Write the variable last, as in `READFILE \"scores.txt\", Line`."),
    ("^ WRITEFILE , | ^ READFILE ,", "This does not say which file to use", "Put the file's name before the comma, as in `WRITEFILE \"scores.txt\", Line`."),
    ("^ FOR _ < | ^ FOR _ > | ^ FOR _ <= | ^ FOR _ >= | ^ FOR _ <>", "A FOR loop has no condition", "Count with `FOR Index ← 1 TO 10`, or loop on a condition with `WHILE`."),
    ("^ FOR _ TO | ^ FOR _ TIMES | ^ REPEAT _ TIMES | ^ LOOP _ TIMES | ^ DO _ TIMES", "A loop that counts needs a counter", "Write `FOR Index ← 1 TO 10`, and end the loop with `NEXT Index`."),
    ("^ REPEAT UNTIL | ^ DO UNTIL | ^ REPEAT WHILE", "The condition of this loop goes at its end", "Write `REPEAT` alone, then the loop's lines, and then `UNTIL Condition`."),
    ("^ NEXT _ + | ^ NEXT _ ← | ^ NEXT _ =", "`NEXT` moves the counter on by itself", "Write just `NEXT` and the counter's name. For other steps, add `STEP` to the FOR."),
    ("RANDOM ( _ TO | RAND ( _ TO", "A random number is not given a range with `TO`", "For 1 to 6, write `INT(RAND(6)) + 1` or `ROUND(RANDOM() * 5, 0) + 1`."),
    ("^ FOR ( ... ;", "A FOR loop is not written in three parts", "Count with `FOR Index ← 1 TO 10`, and end the loop with `NEXT Index`."),
    ("^ WHILE _ ← ... TO | ^ WHILE _ <- ... TO | ^ WHILE _ = ... TO | ^ REPEAT _ ← ... TO", "Only a FOR loop counts with `TO`", "Count with `FOR Index ← 1 TO 10`, or test a range with two comparisons."),
    ("← + _ $ | <- + _ $", "This does not say what to add to", "Name the variable again, as in `Count ← Count + 1`."),
    ("^ THEN IF", "`THEN` goes after the condition", "Write it as in `IF Mark >= 50 THEN`."),
    ("^ THEN", "This `THEN` follows no condition", "Remove it. An `IF` has one `THEN`, after its condition, and an `ELSE` has none."),
];

pub(super) fn wrong_shape(line: &BadLine<'_>) -> Option<Diagnostic> {
    SHAPES.iter().find_map(|&(pattern, message, help)| {
        Some(Diagnostic::error(Code::SyntaxError, line.find(pattern)?, message).help(help))
    })
}

/// A line that is right as far as it goes: its pattern, what would finish it, a message and help.
#[rustfmt::skip]
const UNFINISHED: &[(&str, &str, &str, &str)] = &[
    ("^ DECLARE", " : CHAR", "This declaration has no type", "Add `:` and a type, as in `DECLARE Count : INTEGER`."),
    ("^ CONSTANT", " = 1", "This constant has no value", "Give it one, as in `CONSTANT Limit = 10`."),
    ("^ OPENFILE | ^ OPEN", " FOR READ", "This does not say what the file is opened for", "Add `FOR READ`, `FOR WRITE` or `FOR APPEND`."),
    ("^ READFILE", ", Line", "`READFILE` needs both a file and a variable", "Put a comma between them, as in `READFILE \"scores.txt\", Line`."),
    ("^ FOR", " TO 1", "This FOR loop does not say where to stop", "Add `TO` and the last value, as in `FOR Index ← 1 TO 10`."),
];

pub(super) fn unfinished_header(line: &BadLine<'_>) -> Option<Diagnostic> {
    UNFINISHED.iter().find_map(|&(pattern, ending, message, help)| {
        line.find(pattern).filter(|_| line.is_repaired_by(line.span.after(), ending))?;
        Some(Diagnostic::error(Code::SyntaxError, line.span, message).help(help))
    })
}

/// The form of each statement, by its first word.
#[rustfmt::skip]
const FORMS: &[(&str, &str)] = &[
    ("^ DECLARE", "Write it as in `DECLARE Count : INTEGER`, or `DECLARE Scores : ARRAY[1:10] OF INTEGER`."),
    ("^ CONSTANT", "Write it as in `CONSTANT Limit = 10`."),
    ("^ IF | ^ ELSEIF", "Write it as in `IF Mark >= 50 THEN`, with `AND` or `OR` between whole comparisons."),
    ("^ WHILE", "Write it as in `WHILE Count < 10`, with `AND` or `OR` between whole comparisons."),
    ("^ UNTIL", "Write it as in `UNTIL Count = 10`, with `AND` or `OR` between whole comparisons."),
    ("^ REPEAT", "Write `REPEAT` alone, then the loop's lines, and then `UNTIL Condition`."),
    ("^ FOR", "Write it as in `FOR Index ← 1 TO 10`."),
    ("^ NEXT", "Write just `NEXT` and the counter's name."),
    ("^ CASE", "Write `CASE OF Choice`, and then a line such as `1 : OUTPUT \"one\"` for each value."),
    ("^ INPUT", "Write `INPUT` and a variable, as in `INPUT Name`. Print any question with `OUTPUT` first."),
    ("^ OUTPUT | ^ PRINT", "Put text in double quotes, and commas between values, as in `OUTPUT \"Total \", Total`."),
    ("^ PROCEDURE", "Write it as in `PROCEDURE Greet(Name : STRING)`."),
    ("^ FUNCTION", "Write it as in `FUNCTION Half(Whole : INTEGER) RETURNS REAL`. The value follows `RETURN`, on a later line."),
    ("^ CALL", "Write it as in `CALL Greet(Name)`."),
    ("^ RETURN", "A function returns one value, as in `RETURN Total`."),
    ("^ TYPE", "Write `TYPE Name` alone, then a `DECLARE` for each field, and then `ENDTYPE`."),
    ("^ CLASS", "Write `CLASS Name`, or `CLASS Name INHERITS Parent`."),
    ("^ OPENFILE | ^ OPEN", "Write it as in `OPENFILE \"scores.txt\" FOR READ`, with `READ`, `WRITE`, `APPEND` or `RANDOM`."),
    ("^ READFILE", "Write the file and then the variable, as in `READFILE \"scores.txt\", Line`."),
    ("^ WRITEFILE", "Write the file and then the value, as in `WRITEFILE \"scores.txt\", Line`."),
    ("^ CLOSEFILE", "Write it as in `CLOSEFILE \"scores.txt\"`."),
    ("^ ENDIF | ^ ENDWHILE | ^ ENDCASE | ^ ENDTYPE | ^ ENDCLASS", "This keyword stands alone on its line."),
    ("^ _ ← | ^ _ <- | ^ _ =", "One value follows the arrow. Join its parts with operators, such as `+`, `*` or `&`."),
    ("← | <-", "One variable goes before the arrow. Give each assignment a line of its own."),
];

/// If none of the shared slips explains the line, it is shown the form of its statement.
pub(super) fn shared_or_form(line: &BadLine<'_>) -> Option<Diagnostic> {
    let form = || {
        let &(_, help) = FORMS.iter().find(|(pattern, _)| line.find(pattern).is_some())?;
        let is_in_value = line.open_bracket().is_some()
            && line.find("^ DECLARE | ^ PROCEDURE | ^ FUNCTION | ^ FOR").is_none();
        let lacks_value = line.at_stop().is_none() && line.before_stop()?.is_punctuation();
        (!is_in_value && !lacks_value).then_some(help)
    };
    let label = || is_label(line).then_some(LABEL);
    let error = line
        .shared_slip(&[missing_separator, foreign_letter])
        .filter(|error| !is_false_name(line, error))
        .or_else(|| english::words_in_condition(line))
        .or_else(|| english::value_in_words(line));
    Some(error.unwrap_or_else(|| match label().or_else(form) {
        Some(help) => line.unexpected().help(help),
        // The grammar would have taken it for a label, given a `:`.
        None if line.open_bracket().is_none() && line.at_stop().is_some() && line.stop > 0 => {
            line.unexpected().help("A statement starts with a keyword, or is `Name ← Value`.")
        }
        None => line.unexpected(),
    }))
}

/// Whether an error takes a keyword for a name, where it starts its statement or stands for a type.
fn is_false_name(line: &BadLine<'_>, error: &Diagnostic) -> bool {
    let word = error.primary.span;
    let is_stored_in = line.find("^ _ ← | ^ _ <- | ^ _ = | ^ _ [ | ^ _ .").is_some();
    let before = line.tokens.iter().take_while(|token| token.span.end <= word.start);
    error.code == Code::ReservedWord
        && match before.last() {
            Some(before) => [":", "OF", "RETURNS"].contains(&before.text),
            None => !is_stored_in,
        }
}

/// `>= 50 AND < 60 :`
pub(super) fn joined_label(line: &BadLine<'_>) -> Option<Diagnostic> {
    let joiner = line.find("AND ... : | OR ... :").filter(|_| is_label(line))?;
    Some(
        Diagnostic::error(Code::SyntaxError, joiner, "A CASE label has no `AND` or `OR`")
            .help(LABEL),
    )
}
