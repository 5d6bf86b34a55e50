//! Explanations of bad lines that are particular to Cambridge.

use pseudo_frontend::BadLine;
use pseudo_frontend::scan::TokenKind;
use pseudo_source::{Code, Diagnostic};

pub(crate) fn bad_line(line: &BadLine<'_>) -> Option<Diagnostic> {
    [bare_point, array_size, unfinished_header].iter().find_map(|explanation| explanation(line))
}

/// `.5` or `5.`
fn bare_point(line: &BadLine<'_>) -> Option<Diagnostic> {
    let near_stop = line.tokens.windows(2).skip(line.stop.saturating_sub(2)).take(3);
    near_stop.filter(|pair| pair[0].span.end == pair[1].span.start).find_map(|pair| {
        let mended = match (pair[0], pair[1]) {
            (point, digits) if point.text == "." && digits.kind == TokenKind::Number => {
                format!("0.{}", digits.text)
            }
            (digits, point) if point.text == "." && digits.kind == TokenKind::Number => {
                format!("{}.0", digits.text)
            }
            _ => return None,
        };
        let span = pair[0].span.to(pair[1].span);
        line.is_mended_by(span, &mended).then(|| {
            let message = "A REAL has a digit on each side of its point";
            let error = Diagnostic::error(Code::InvalidLiteral, span, message);
            error.help(format!("Write `{mended}`.")).fix(span, mended)
        })
    })
}

/// `ARRAY[10]`
fn array_size(line: &BadLine<'_>) -> Option<Diagnostic> {
    let bracket = line.find("ARRAY [")?;
    line.is_mended_by(bracket.after(), "1:").then(|| {
        Diagnostic::error(Code::SyntaxError, bracket, "An array has a lowest and a highest index")
            .help("Give both, as in `ARRAY[1:10]`.")
            .fix(bracket.after(), "1:")
    })
}

/// A line that is right as far as it goes: its pattern, what would finish it, a message and help.
#[rustfmt::skip]
const UNFINISHED: &[(&str, &str, &str, &str)] = &[
    ("^ DECLARE", " : CHAR", "This declaration has no type", "Add `:` and a type, as in `DECLARE Count : INTEGER`."),
    ("^ CONSTANT", " = 1", "This constant has no value", "Give it one, as in `CONSTANT Limit = 10`."),
    ("^ FUNCTION", " RETURNS CHAR", "This function does not say what type it returns", "Add `RETURNS` and a type, or make it a `PROCEDURE` if it gives no value."),
    ("^ OPENFILE", " FOR READ", "This does not say what the file is opened for", "Add `FOR READ`, `FOR WRITE` or `FOR APPEND`."),
    ("^ FOR", " TO 1", "This FOR loop does not say where to stop", "Add `TO` and the last value, as in `FOR Index ← 1 TO 10`."),
];

fn unfinished_header(line: &BadLine<'_>) -> Option<Diagnostic> {
    UNFINISHED.iter().find_map(|&(pattern, ending, message, help)| {
        line.find(pattern).filter(|_| line.is_mended_by(line.span.after(), ending))?;
        Some(Diagnostic::error(Code::SyntaxError, line.span, message).help(help))
    })
}
