//! Explanations of a bad line that only this dialect can give. The shared ones do the rest.

use pseudo_frontend::scan::{Token, TokenKind};
use pseudo_frontend::{BadLine, Slip, listing};
use pseudo_source::{Code, Diagnostic, Span, suggest};

use super::LEXICON;

pub(super) const SLIPS: &[Slip] = &[
    quoted_remark,
    stray_number,
    leading_operator,
    small_slip,
    unfinished_header,
    wrong_shape,
    escaped_quote,
    bare_text,
];

/// Visual Basic's comment, which reads as a character that is never closed.
fn quoted_remark(line: &BadLine<'_>) -> Option<Diagnostic> {
    let is_remark = |(position, token): &(usize, &Token<'_>)| {
        let inside = token.text.strip_prefix('\'').unwrap_or_default();
        let is_unclosed_label = inside.chars().skip(1).find(|&c| c != ' ') == Some(':');
        let is_label =
            is_unclosed_label || line.find("^ ... :").is_some() && inside.ends_with('\'');
        inside.chars().count() > 2 && (inside.starts_with(' ') || *position == 0) && !is_label
    };
    let (position, remark) = line.tokens.iter().enumerate().find(is_remark)?;
    let quote = Span { end: remark.span.start + 1, ..remark.span };
    (position == 0 || line.is_mended_by(quote.to(line.span.after()), "")).then(|| {
        let error = Diagnostic::error(Code::ForeignSyntax, quote, "`'` does not start a comment");
        error.help("Start a comment with `//`.").fix(quote, "//")
    })
}

/// A line's number, in a file that is not a listing. A plain number may be a label with no colon.
fn stray_number(line: &BadLine<'_>) -> Option<Diagnostic> {
    let number = listing::number(line.text);
    let is_printed = number.ends_with(['.', ')']) || (number.len() > 1 && number.starts_with('0'));
    let code = line.text[number.len()..].trim_start();
    let span = Span { end: line.span.end - code.len() as u32, ..line.span };
    (is_printed && line.is_mended_by(span, "")).then(|| {
        let message = "This line has a number, but the first line of code has none";
        let error = Diagnostic::error(Code::SyntaxError, span, message);
        error.help("Number the first line too, or remove the numbers.").fix(span, "")
    })
}

/// The line above may be bad too, for want of its end. Both get this error, so they count as one.
fn leading_operator(line: &BadLine<'_>) -> Option<Diagnostic> {
    let following = line.following.as_ref().filter(|_| line.at_stop().is_none());
    let mut starts = line.tokens.first().into_iter().chain(following);
    let operator = starts.find(|token| ["AND", "OR", "&", "+", "*", "/"].contains(&token.text))?;
    let message = format!("A line cannot start with `{}`", operator.text);
    let error = Diagnostic::error(Code::SyntaxError, operator.span, message);
    Some(error.help("To carry on a statement, put this at the end of the line above."))
}

fn escaped_quote(line: &BadLine<'_>) -> Option<Diagnostic> {
    let string =
        line.tokens.iter().find(|token| token.is_text() && token.text.ends_with("\\\""))?;
    Some(quote_in_string(Span { start: string.span.end - 2, ..string.span }))
}

pub(crate) fn quote_in_string(quote: Span) -> Diagnostic {
    Diagnostic::error(Code::InvalidLiteral, quote, "A double quote always ends a STRING")
        .help("To print one, join it on as a CHAR, as in `\"a\" & '\"' & \"b\"`.")
}

/// A slip that one edit mends: a pattern that the line has, the pattern to replace, what
/// replaces it, a message and help.
#[rustfmt::skip]
const SMALL_SLIPS: &[(&str, &str, &str, &str, &str)] = &[
    ("ARRAY [", "[", "[1:", "An array has a lowest and a highest index", "Give both, as in `ARRAY[1:10]`."),
    ("ARRAY [", ",", ":", "An array's bounds have `:` between them", "Write them as in `ARRAY[1:10]`."),
    ("ARRAY [", "]", "] OF", "`OF` is missing from this line", "Write `OF` before the type of the elements."),
    ("RANDOM", "RANDOM", "RANDOM()", "A function is called with brackets", "Write `RANDOM()`."),
    ("^ CASE", "CASE", "CASE OF", "`OF` is missing from this line", "Write `CASE OF` before the value."),
    ("^ CONSTANT", ":", "=", "A constant's value follows `=`", "Write it as in `CONSTANT Limit = 10`."),
    ("^ PROCEDURE ... RETURNS", "PROCEDURE", "FUNCTION", "A procedure returns no value", "Make it a `FUNCTION`, and end it with `ENDFUNCTION`."),
];

fn small_slip(line: &BadLine<'_>) -> Option<Diagnostic> {
    SMALL_SLIPS.iter().find_map(|&(context, pattern, replacement, message, help)| {
        let span = line.find(context).and(line.find(pattern))?;
        let error = Diagnostic::error(Code::SyntaxError, span, message).help(help);
        line.is_mended_by(span, replacement).then(|| error.fix(span, replacement))
    })
}

/// A line that needs writing afresh: its pattern, a message and help.
#[rustfmt::skip]
const SHAPES: &[(&str, &str, &str)] = &[
    ("ARRAY (", "An array's bounds go in square brackets", "Write them as in `ARRAY[1:10]`."),
    ("^ DECLARE ARRAY _ | : INTEGER [ | : REAL [ | : CHAR [ | : BOOLEAN [", "This array's declaration is not in the right form", "Write it as in `DECLARE Scores : ARRAY[1:10] OF INTEGER`."),
    ("^ DECLARE _ ← | ^ DECLARE _ <- | ^ DECLARE _ =", "A declaration gives a type, and not a value", "Write `DECLARE Count : INTEGER`, and assign on the next line."),
    ("^ DECLARE ... STRING (", "A STRING has no set length", "Write just `STRING`."),
    ("^ CONSTANT _ = _ , | ^ CONSTANT _ ← _ ,", "One CONSTANT gives one value", "Give each constant a line of its own."),
    ("^ DECLARE _ : _ , _ :", "One DECLARE gives one type", "Declare the variables of each type on a line of their own."),
    ("^ INPUT _ : _", "`INPUT` does not declare a variable", "Declare it on the line before, and then write `INPUT Name`."),
    ("^ OPENFILE ( ... ,", "`OPENFILE` is not called like a function", "Write `OPENFILE \"scores.txt\" FOR READ`."),
    ("^ WRITEFILE _ , _ ,", "`WRITEFILE` writes one value", "Join the pieces with `&`, or write each on a line of its own."),
    ("^ CLOSEFILE $", "This does not say which file to close", "Name it, as in `CLOSEFILE \"scores.txt\"`."),
    ("( INTEGER _ | ( REAL _ | ( STRING _", "A parameter's type follows its name", "Write it as in `Count : INTEGER`."),
    ("( DECLARE _ | : BYREF | : BYVAL", "This parameter is not in the right form", "Write it as in `Count : INTEGER`, or `BYREF Count : INTEGER`."),
    ("^ CALL ... BYREF | ^ CALL ... BYVAL", "A call does not say how its arguments are passed", "Write `BYREF` or `BYVAL` only in the procedure's header."),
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
    if line.find("^ OUTPUT | ^ PRINT").is_some() {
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
