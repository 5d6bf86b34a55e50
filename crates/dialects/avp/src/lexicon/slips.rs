//! Why a line does not parse, for slips that are AVP's own. The shared ones do the rest.

use pseudo_frontend::scan::Token;
use pseudo_frontend::{BadLine, errors};
use pseudo_source::wording::brief;
use pseudo_source::{Code, Diagnostic, Span, suggest};

use super::LEXICON;
use crate::check;

pub(crate) fn explain(line: &BadLine<'_>) -> Option<Diagnostic> {
    let explanations = [
        beyond_ascii,
        keyword_assigned,
        name_with_no_letter,
        bare_end,
        assignment_as_condition,
        two_statements,
        |line: &BadLine<'_>| line.output_without_brackets(&["print"]),
        |line: &BadLine<'_>| line.bare_point(),
        bad_directive,
        else_with_condition,
        capitalised_closer,
        range_with_no_brackets,
        for_with_no_step,
        mark_in_brackets,
        formatted_string,
        space_in_name,
    ];
    explanations.iter().find_map(|explanation| explanation(line))
}

/// The check of the whole text says the same, so the two count as one error.
fn beyond_ascii(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.tokens.iter().find_map(|token| {
        let (at, character) = token.text.char_indices().find(|(_, c)| !c.is_ascii())?;
        Some(check::bad_character(character, token.span.start as usize + at))
    })
}

fn keyword_assigned(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [word, sign, ..] = &line.tokens[..] else { return None };
    (LEXICON.is_keyword(word.text) && sign.text == "=").then(|| reserved(word.text, word.span))
}

pub(super) fn reserved(word: &str, span: Span) -> Diagnostic {
    let message = format!("`{word}` is a keyword, so it cannot be a name");
    Diagnostic::error(Code::ReservedWord, span, message).help("Choose another name.")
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

fn assignment_as_condition(line: &BadLine<'_>) -> Option<Diagnostic> {
    let sign = line.tokens.get(line.stop).filter(|token| token.text == "=")?.span;
    let is_condition = ["if", "else", "while"].contains(&line.tokens.first()?.text);
    (is_condition && line.is_mended_by(sign, " == ")).then(|| {
        Diagnostic::error(Code::SyntaxError, sign, "A single `=` assigns; it does not compare")
            .help("Use `==` to test whether two values are equal.")
            .fix(sign, "==")
    })
}

fn two_statements(line: &BadLine<'_>) -> Option<Diagnostic> {
    let mark = line.tokens.get(line.stop.checked_sub(1)?)?;
    let second = line.tokens.get(line.stop)?.span.to(line.span.after());
    let help = match mark.text {
        ":" => "Move it to the next line, indented by 4 more spaces, and `end` the block below it.",
        ";" => "Move it to the next line.",
        _ => return None,
    };
    line.is_mended_by(mark.span.after(), "\n").then(|| {
        Diagnostic::error(Code::SyntaxError, second, "This statement needs a line of its own")
            .help(help)
    })
}

fn bad_directive(line: &BadLine<'_>) -> Option<Diagnostic> {
    let (read, _) = line.tokens.split_at_checked(line.stop)?;
    let start = read.iter().rposition(|token| token.text == "@")?;
    let [at, _, Token { text: "<", span: open, .. }, inside @ ..] = &read[start..] else {
        return None;
    };
    let is_closed = inside.iter().any(|token| token.text == ">");
    (!is_closed && line.tokens.iter().all(|token| token.text != "'")).then(|| {
        let message = "This directive's arguments cannot be read";
        Diagnostic::error(Code::SyntaxError, at.span.to(*open), message)
            .help("Use only names, Numbers and Strings, with commas between and `>` after them.")
    })
}

fn else_with_condition(line: &BadLine<'_>) -> Option<Diagnostic> {
    let word = line.find("^ else")?;
    let is_misspelt_if = line.tokens.get(1).is_some_and(|next| line.is_mended_by(next.span, "if"));
    (!is_misspelt_if && line.is_mended_by(word, "else if ")).then(|| {
        Diagnostic::error(Code::SyntaxError, word, "A plain `else` has no condition")
            .help("To test another condition, write `else if`.")
            .fix(word, "else if")
    })
}

/// The shared explanations mend only one word.
fn capitalised_closer(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [first, _] = &line.tokens[..] else { return None };
    let closer = line.text.to_ascii_lowercase();
    (first.text.eq_ignore_ascii_case("end") && line.is_mended_by(line.span, &closer))
        .then(|| errors::misspelt_keyword(line.text, line.span, &closer).fix(line.span, &closer))
}

fn range_with_no_brackets(line: &BadLine<'_>) -> Option<Diagnostic> {
    let start = line.find("^ for _ in")?.after();
    let range = Span { start: start.end + 1, end: line.tokens.last()?.span.start };
    let edits = [(range.before(), "["), (range.after(), "]")];
    (line.tokens.get(line.stop)?.text == "to" && line.is_mended_by_all(&edits)).then(|| {
        Diagnostic::error(Code::SyntaxError, range, "A range needs square brackets around it")
            .help("Write it as in `[1 to 10]`.")
            .fix(range.before(), "[")
            .fix(range.after(), "]")
    })
}

fn for_with_no_step(line: &BadLine<'_>) -> Option<Diagnostic> {
    let (word, end) = (line.find("^ for")?, line.tokens.get(line.stop)?.span);
    line.is_mended_by(end.before(), ", k += 1").then(|| {
        Diagnostic::error(Code::SyntaxError, word.to(end), "This `for` has no step")
            .help("It needs a start, a test and a step, as in `for k = 0, k < 10, k += 1:`.")
    })
}

/// A slice, a dictionary or a pair of indexes.
fn mark_in_brackets(line: &BadLine<'_>) -> Option<Diagnostic> {
    let (mark, rest) = line.tokens.get(line.stop..)?.split_first()?;
    let is_closed_by = |close: &str| rest.iter().any(|token| token.text == close);
    let (message, help) = match (line.tokens[line.open_bracket()?].text, mark.text) {
        ("[", ":") if is_closed_by("]") => {
            ("AVP has no slices", "Copy the elements that you want in a loop.")
        }
        ("{", ":") if is_closed_by("}") => {
            ("AVP has no dictionaries", "Keep the keys in one array, and the values in another.")
        }
        ("[", ",") if line.is_mended_by(mark.span, "][") => {
            ("Each index needs its own brackets", "Write them as in `grid[row][column]`.")
        }
        _ => return None,
    };
    Some(Diagnostic::error(Code::ForeignSyntax, mark.span, message).help(help))
}

fn formatted_string(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.formatted_string("Give `print` several values, or join Strings with `+` and `to_string`.")
}

fn space_in_name(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [first, second, Token { text: "=", .. }, ..] = &line.tokens[..] else { return None };
    let (span, joined) = (first.span.to(second.span), format!("{}_{}", first.text, second.text));
    let is_habit = LEXICON.habits.iter().any(|habit| line.find(habit.pattern).is_some());
    let is_keyword = suggest::closest(first.text, LEXICON.keywords.iter().copied()).is_some()
        || LEXICON.is_keyword(first.text);
    (!is_habit && !is_keyword && line.is_mended_by(span, &joined)).then(|| {
        Diagnostic::error(Code::InvalidName, span, "A name cannot have a space in it")
            .help(format!("Try `{}`. A variable needs no type in front.", brief(&joined)))
    })
}
