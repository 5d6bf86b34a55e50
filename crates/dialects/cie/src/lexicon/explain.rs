//! Explanations of bad lines that are particular to Cambridge.

use pseudo_frontend::BadLine;
use pseudo_frontend::scan::{Token, TokenKind};
use pseudo_source::{Code, Diagnostic, Span, suggest};

use super::LEXICON;
use super::habits::COMMENT;

pub(crate) fn bad_line(line: &BadLine<'_>) -> Option<Diagnostic> {
    let explanations = [quoted_remark, small_slip, unfinished_header, wrong_shape, bare_text];
    line.bare_point().or_else(|| explanations.iter().find_map(|explanation| explanation(line)))
}

/// Visual Basic's comment, which reads as a character that is never closed.
fn quoted_remark(line: &BadLine<'_>) -> Option<Diagnostic> {
    let is_remark = |(position, token): &(usize, &Token<'_>)| {
        let inside = token.text.strip_prefix('\'').unwrap_or_default();
        let is_label = line.find("^ ... :").is_some() && inside.ends_with('\'');
        inside.chars().count() > 2 && (inside.starts_with(' ') || *position == 0) && !is_label
    };
    let (position, remark) = line.tokens.iter().enumerate().find(is_remark)?;
    let quote = Span { end: remark.span.start + 1, ..remark.span };
    (position == 0 || line.is_mended_by(quote.to(line.span.after()), "")).then(|| {
        let error = Diagnostic::error(Code::ForeignSyntax, quote, "`'` does not start a comment");
        error.help(COMMENT).fix(quote, "//")
    })
}

/// A slip that one edit mends: a pattern that the line has, the pattern to replace, what
/// replaces it, a message and help.
#[rustfmt::skip]
const SLIPS: &[(&str, &str, &str, &str, &str)] = &[
    ("ARRAY [", "[", "[1:", "An array has a lowest and a highest index", "Give both, as in `ARRAY[1:10]`."),
    ("ARRAY [", ",", ":", "An array's bounds have `:` between them", "Write them as in `ARRAY[1:10]`."),
    ("RANDOM", "RANDOM", "RANDOM()", "A function is called with brackets", "Write `RANDOM()`."),
    ("^ CASE", "CASE", "CASE OF", "`OF` is missing from this line", "Write `CASE OF` before the value."),
    ("^ IF", "←", "=", "An arrow stores a value, and does not compare", "Compare with `=`."),
    ("^ WHILE", "←", "=", "An arrow stores a value, and does not compare", "Compare with `=`."),
    ("^ UNTIL", "←", "=", "An arrow stores a value, and does not compare", "Compare with `=`."),
    ("^ PROCEDURE ... RETURNS", "PROCEDURE", "FUNCTION", "A procedure returns no value", "Make it a `FUNCTION`, and end it with `ENDFUNCTION`."),
];

fn small_slip(line: &BadLine<'_>) -> Option<Diagnostic> {
    SLIPS.iter().find_map(|&(context, pattern, replacement, message, help)| {
        let span = line.find(context).and(line.find(pattern))?;
        let error = Diagnostic::error(Code::SyntaxError, span, message).help(help);
        line.is_mended_by(span, replacement).then(|| error.fix(span, replacement))
    })
}

const BOTH_SIDES: &str = "Name the value again, as in `Age > 10 AND Age < 20`.";

/// A line that needs writing afresh: its pattern, a message and help.
#[rustfmt::skip]
const SHAPES: &[(&str, &str, &str)] = &[
    ("ARRAY (", "An array's bounds go in square brackets", "Write them as in `ARRAY[1:10]`."),
    ("^ DECLARE _ _ : _ $", "A name cannot have a space in it", "Join the words, as in `FirstName`. Between two names, put a comma."),
    ("^ DECLARE _ : _ , _ :", "One DECLARE gives one type", "Declare the variables of each type on a line of their own."),
    ("^ INPUT _ : _", "`INPUT` does not declare a variable", "Declare it on the line before, and then write `INPUT Name`."),
    ("^ OPENFILE ( ... ,", "`OPENFILE` is not called like a function", "Write `OPENFILE \"scores.txt\" FOR READ`."),
    ("( INTEGER _", "A parameter's type follows its name", "Write it as in `Count : INTEGER`."),
    ("( STRING _", "A parameter's type follows its name", "Write it as in `Name : STRING`."),
    ("AND <", "Each side of `AND` needs a whole comparison", BOTH_SIDES),
    ("AND <=", "Each side of `AND` needs a whole comparison", BOTH_SIDES),
    ("AND >", "Each side of `AND` needs a whole comparison", BOTH_SIDES),
    ("AND >=", "Each side of `AND` needs a whole comparison", BOTH_SIDES),
    ("OR <", "Each side of `OR` needs a whole comparison", BOTH_SIDES),
    ("OR >", "Each side of `OR` needs a whole comparison", BOTH_SIDES),
    ("OR =", "Each side of `OR` needs a whole comparison", BOTH_SIDES),
    ("^ THEN", "This `THEN` follows no condition", "Check the `IF` above it, which has one `THEN` after its condition."),
];

fn wrong_shape(line: &BadLine<'_>) -> Option<Diagnostic> {
    SHAPES.iter().find_map(|&(pattern, message, help)| {
        Some(Diagnostic::error(Code::SyntaxError, line.find(pattern)?, message).help(help))
    })
}

/// Words in a row that are no statement: a message with no quotes, or a remark with no `//`.
fn bare_text(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [first, rest @ ..] = &line.tokens[..] else { return None };
    let words = rest.first()?.span.to(rest.last()?.span);
    if line.tokens.iter().any(|token| token.kind != TokenKind::Word) || rest.len() < 2 {
        return None;
    }
    if line.find("^ OUTPUT").or(line.find("^ PRINT")).is_some() {
        let error = Diagnostic::error(Code::SyntaxError, words, "Text goes in double quotes")
            .help("Put quotes round it or, if these are variables, commas between them.");
        return Some(error.fix(words, format!("\"{}\"", line.slice(words))));
    }
    let is_like_keyword = |word| {
        LEXICON.is_keyword(word)
            || suggest::closest(word, LEXICON.keywords.iter().copied()).is_some()
    };
    let is_prose = rest.len() > 2 && !is_like_keyword(first.text);
    is_prose.then(|| {
        let error = Diagnostic::error(Code::SyntaxError, line.span, "This line is not a statement");
        error.help("If it is a remark, start it with `//`.").fix(line.span.before(), "// ")
    })
}

/// A line that is right as far as it goes: its pattern, what would finish it, a message and help.
#[rustfmt::skip]
const UNFINISHED: &[(&str, &str, &str, &str)] = &[
    ("^ DECLARE", " : CHAR", "This declaration has no type", "Add `:` and a type, as in `DECLARE Count : INTEGER`."),
    ("^ CONSTANT", " = 1", "This constant has no value", "Give it one, as in `CONSTANT Limit = 10`."),
    ("^ FUNCTION", " RETURNS CHAR", "This function does not say what type it returns", "Add `RETURNS` and a type, or make it a `PROCEDURE` if it gives no value."),
    ("^ OPENFILE", " FOR READ", "This does not say what the file is opened for", "Add `FOR READ`, `FOR WRITE` or `FOR APPEND`."),
    ("^ READFILE", ", Line", "This does not say where to store the line", "Add a comma and a variable, as in `READFILE \"scores.txt\", Line`."),
    ("^ FOR", " TO 1", "This FOR loop does not say where to stop", "Add `TO` and the last value, as in `FOR Index ← 1 TO 10`."),
];

fn unfinished_header(line: &BadLine<'_>) -> Option<Diagnostic> {
    UNFINISHED.iter().find_map(|&(pattern, ending, message, help)| {
        line.find(pattern).filter(|_| line.is_mended_by(line.span.after(), ending))?;
        Some(Diagnostic::error(Code::SyntaxError, line.span, message).help(help))
    })
}
