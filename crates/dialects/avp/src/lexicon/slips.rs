//! Slips: the syntax errors that only this dialect can explain. `BadLine` explains the rest.

use pseudo_frontend::scan::Token;
use pseudo_frontend::{BadLine, Slip, reserved_word};
use pseudo_source::wording::brief;
use pseudo_source::{Code, Diagnostic, Span};

use crate::layout;

pub(super) const SLIPS: &[Slip] = &[
    beyond_ascii,
    keyword_assigned,
    name_with_no_letter,
    bare_end,
    |line| line.output_without_brackets(&["print"]),
    bad_directive,
    range_with_no_brackets,
    for_with_no_step,
    range_among_elements,
    symbol_in_brackets,
    formatted_string,
];

/// The check of the whole text says the same, so the two count as one error.
fn beyond_ascii(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.tokens.iter().find_map(|token| {
        let (at, character) = token.text.char_indices().find(|(_, c)| !c.is_ascii())?;
        Some(layout::bad_character(character, token.span.start as usize + at))
    })
}

fn keyword_assigned(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [word, sign, ..] = &line.tokens[..] else { return None };
    (line.lexicon.is_keyword(word.text) && sign.text == "=")
        .then(|| reserved_word(word.text, word.span))
}

fn name_with_no_letter(line: &BadLine<'_>) -> Option<Diagnostic> {
    let has_no_letter =
        |text: &str| text.contains('_') && text.chars().all(|c| c == '_' || c.is_ascii_digit());
    let name = line.tokens.iter().find(|token| has_no_letter(token.text))?;
    let message = format!("`{}` is neither a name nor a Number", brief(name.text));
    let help = "A name needs at least one letter, and a Number has no `_`.";
    Some(Diagnostic::error(Code::InvalidName, name.span, message).help(help))
}

fn bare_end(line: &BadLine<'_>) -> Option<Diagnostic> {
    let span = line.find("^ end $")?;
    let error = Diagnostic::error(Code::SyntaxError, span, "This `end` does not say what it ends");
    Some(error.help("Write `end if`, `end while`, `end for` or `end fun`."))
}

fn bad_directive(line: &BadLine<'_>) -> Option<Diagnostic> {
    let (read, _) = line.tokens.split_at_checked(line.stop)?;
    let start = read.iter().rposition(|token| token.text == "@")?;
    let [at, _, Token { text: "<", span: open, .. }, inside @ ..] = &read[start..] else {
        return None;
    };
    let is_closed = inside.iter().any(|token| token.text == ">");
    (!is_closed && !line.has("'")).then(|| {
        let message = "This directive's arguments cannot be read";
        Diagnostic::error(Code::SyntaxError, at.span.to(*open), message)
            .help("Use only names, Numbers and Strings, with commas between and `>` after them.")
    })
}

fn range_with_no_brackets(line: &BadLine<'_>) -> Option<Diagnostic> {
    let start = line.find("^ for _ in")?.after();
    let range = Span { start: start.end + 1, end: line.tokens.last()?.span.start };
    let edits = [(range.before(), "["), (range.after(), "]")];
    (line.at_stop()?.text == "to" && line.is_repaired_by_all(&edits)).then(|| {
        Diagnostic::error(Code::SyntaxError, range, "A range needs square brackets around it")
            .help("Write it as in `[1 to 10]`.")
            .fix(range.before(), "[")
            .fix(range.after(), "]")
    })
}

fn for_with_no_step(line: &BadLine<'_>) -> Option<Diagnostic> {
    let (word, end) = (line.find("^ for")?, line.at_stop()?.span);
    line.is_repaired_by(end.before(), ", k += 1").then(|| {
        Diagnostic::error(Code::SyntaxError, word.to(end), "This `for` has no step")
            .help("It needs a start, a test and a step, as in `for k = 0, k < 10, k += 1:`.")
    })
}

/// `[1 to 3, 5]` or `[0, 2 to 5]`.
fn range_among_elements(line: &BadLine<'_>) -> Option<Diagnostic> {
    let (symbol, open) = (line.at_stop()?, line.open_bracket()?);
    let has = |text| {
        line.tokens
            .get(open..=line.stop)
            .is_some_and(|it| it.iter().any(|token| token.text == text))
    };
    (line.tokens[open].text == "[" && matches!(symbol.text, "," | "to") && has(",") && has("to"))
        .then(|| {
            Diagnostic::error(
                Code::SyntaxError,
                symbol.span,
                "A range cannot share its brackets with other elements",
            )
            .help("Write the range alone, as in `[1 to 3]`, or list every element.")
        })
}

/// A slice, a dictionary or a pair of indexes.
fn symbol_in_brackets(line: &BadLine<'_>) -> Option<Diagnostic> {
    let (symbol, rest) = line.tokens.get(line.stop..)?.split_first()?;
    let is_closed_by = |close: &str| rest.iter().any(|token| token.text == close);
    let (message, help) = match (line.tokens[line.open_bracket()?].text, symbol.text) {
        ("[", ":") if is_closed_by("]") => {
            ("AVP has no slices", "Copy the elements that you want in a loop.")
        }
        ("{", ":") if is_closed_by("}") => {
            ("AVP has no dictionaries", "Keep the keys in one array, and the values in another.")
        }
        ("[", ",") if line.is_repaired_by(symbol.span, "][") => {
            ("Each index needs its own brackets", "Write them as in `grid[row][column]`.")
        }
        _ => return None,
    };
    Some(Diagnostic::error(Code::ForeignSyntax, symbol.span, message).help(help))
}

fn formatted_string(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.formatted_string("Give `print` several values, or join Strings with `+` and `to_string`.")
}
