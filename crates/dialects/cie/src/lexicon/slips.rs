//! Slips: the syntax errors that only this dialect can explain. `BadLine` explains the rest.

mod english;
mod forms;

use pseudo_frontend::scan::{Token, TokenKind};
use pseudo_frontend::{BadLine, Slip, errors, listing};
use pseudo_source::wording::brief;
use pseudo_source::{Code, Diagnostic, Span};

use crate::library;

pub(super) const SLIPS: &[Slip] = &[
    quoted_remark,
    stray_number,
    leading_operator,
    english::test_in_words,
    english::operator_in_words,
    english::is_adjective,
    small_slip,
    wrong_separator,
    missing_opener,
    forms::unfinished_header,
    forms::wrong_shape,
    forms::joined_label,
    escaped_quote,
    missing_brackets,
    missing_times,
    split_name,
    english::bare_text,
    english::instruction,
    english::remark,
    forms::shared_or_form,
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
    (position == 0 || line.is_repaired_by(quote.to(line.span.after()), "")).then(|| {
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
    (is_printed && line.is_repaired_by(span, "")).then(|| {
        let message = "This line has a number, but the first line of code has none";
        let error = Diagnostic::error(Code::SyntaxError, span, message);
        error.help("Number the first line too, or remove the numbers.").fix(span, "")
    })
}

/// The line above may be bad too, because it is unfinished. Both get this error, so they count as
/// one.
fn leading_operator(line: &BadLine<'_>) -> Option<Diagnostic> {
    let following = line.following.as_ref().filter(|_| line.at_stop().is_none());
    let mut starts = line.tokens.first().into_iter().chain(following);
    let operator = starts.find(|token| ["AND", "OR", "&", "+", "*", "/"].contains(&token.text))?;
    let message = format!("A line cannot start with `{}`", operator.text);
    let error = Diagnostic::error(Code::SyntaxError, operator.span, message);
    if operator.text == "/" && line.starts_with(&["/"]) {
        return Some(error.help("A comment starts with `//`.").fix(operator.span, "//"));
    }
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

/// A slip that one edit repairs: a pattern that the line has, the pattern to replace, what replaces
/// it, a message and help.
#[rustfmt::skip]
const SMALL_SLIPS: &[(&str, &str, &str, &str, &str)] = &[
    ("ARRAY [ _ - _ ]", "-", ":", "An array's bounds have `:` between them", "Write them as in `ARRAY[1:10]`."),
    ("ARRAY [ _ ]", "[", "[1:", "An array has a lowest and a highest index", "Give both, as in `ARRAY[1:10]`."),
    ("ARRAY [ 1 , | ARRAY [ 0 ,", ",", ":", "An array's bounds have `:` between them", "Write them as in `ARRAY[1:10]`."),
    ("ARRAY [", "]", "] OF", "`OF` is missing from this line", "Write `OF` before the type of the elements."),
    ("RANDOM", "RANDOM", "RANDOM()", "A function is called with brackets", "Write `RANDOM()`."),
    ("^ CASE", "CASE", "CASE OF", "`OF` is missing from this line", "Write `CASE OF` before the value."),
    ("^ CONSTANT", ":", "=", "A constant's value follows `=`", "Write it as in `CONSTANT Limit = 10`."),
    ("^ OPENFILE", "TO | AS | IN", "FOR", "`FOR` goes before what a file is opened for", "Write it as in `OPENFILE \"scores.txt\" FOR READ`."),
    ("^ IF | ^ ELSEIF", "DO $", "THEN", "An IF's condition is not followed by `DO`", "Write `THEN`."),
    ("^ WHILE", "THEN DO $ | REPEAT $ | LOOP $", "DO", "Only `DO` may follow a WHILE's condition", "Write `DO`, or nothing."),
    ("^ INPUT", "INPUT ← | INPUT <- | INPUT = | INPUT :", "INPUT", "No sign follows the keyword `INPUT`", "Remove the sign or, if this is meant as a variable, choose another name."),
    ("^ RETURN", "RETURN ← | RETURN <- | RETURN = | RETURN :", "RETURN", "No sign follows the keyword `RETURN`", "Remove the sign."),
    ("^ FOR", "BY", "STEP", "A loop's step follows `STEP`", "Write `STEP`."),
    ("^ IF ELSE", "IF ELSE", "ELSE IF", "These keywords are the wrong way round", "Write `ELSE IF`."),
    ("^ END -", "END -", "END", "This keyword has no `-` in it", "Write it as one word, as in `ENDIF`."),
    ("^ CALL", "CALL PROCEDURE", "CALL", "A call gives just the procedure's name", "Remove `PROCEDURE`."),
    ("^ DECLARE", "DECLARE PROCEDURE", "PROCEDURE", "A procedure's header has no `DECLARE`", "Remove it."),
    ("^ DECLARE", "DECLARE FUNCTION", "FUNCTION", "A function's header has no `DECLARE`", "Remove it."),
    ("^ _ ? | ^ FOR _ ? | ] ?", "?", "←", "This `?` stands where an arrow belongs", "Type `<-`. Saving a file in an old encoding turns `←` into `?`."),
];

fn small_slip(line: &BadLine<'_>) -> Option<Diagnostic> {
    SMALL_SLIPS.iter().find_map(|&(context, pattern, replacement, message, help)| {
        let span = line.find(context).and(line.find(pattern))?;
        let error = Diagnostic::error(Code::SyntaxError, span, message).help(help);
        line.is_repaired_by(span, replacement).then(|| error.fix(span, replacement))
    })
}

/// A header that lacks only its first keyword: `Mark > 9 THEN`, or `Row ← 1 TO 5`.
fn missing_opener(line: &BadLine<'_>) -> Option<Diagnostic> {
    let first = line.tokens.first().filter(|first| line.is_name(first) || first.text == "(")?;
    let opener = if line.find("THEN").is_some() { "IF " } else { "FOR " };
    let may_be_header = opener == "IF " || line.is_used_elsewhere("NEXT");
    if !may_be_header || !line.is_repaired_by(first.span.before(), opener) {
        return None;
    }
    let message =
        if opener == "IF " && line.leading.trim_end().to_ascii_uppercase().ends_with("ELSE") {
            "`ELSE` has no condition of its own".into()
        } else {
            format!("`{}` is missing from the start of this line", opener.trim())
        };
    let error = Diagnostic::error(Code::SyntaxError, first.span, message);
    let help = format!("Put `{}` before `{}`.", opener.trim(), brief(first.text));
    Some(error.help(help).fix(first.span.before(), opener))
}

/// `LENGTH Word` or `CALL Greet Name`.
fn missing_brackets(line: &BadLine<'_>) -> Option<Diagnostic> {
    let names_routine = |index: usize, name: &Token<'_>| {
        let Some(before) = index.checked_sub(1).map(|index| &line.tokens[index]) else {
            return false;
        };
        let is_builtin = library::find(name.text).is_some_and(|it| !it.rule.takes.is_empty());
        let wants_value =
            line.lexicon.is_keyword(before.text) || line.lexicon.symbols.contains(&before.text);
        ["CALL", "PROCEDURE", "FUNCTION"].contains(&before.text)
            || (wants_value && is_builtin && is_in_capitals(name.text) && !is_type(line, name))
    };
    let (_, [name, first]) =
        line.tokens.array_windows().enumerate().find(|(index, [name, next])| {
            names_routine(*index, name)
                && !next.is_punctuation()
                && !line.lexicon.is_keyword(next.text)
        })?;
    let (gap, example) = (name.span.after().to(first.span.before()), name.text);
    let ends = [first.span.after(), line.span.after()];
    let end = ends.into_iter().find(|&end| line.is_repaired_by_all(&[(gap, "("), (end, ")")]));
    let message = format!("`{example}` needs brackets round what it is given");
    let error = Diagnostic::error(Code::SyntaxError, name.span, message)
        .help(format!("Write it as in `{example}(...)`."));
    match end.filter(|_| library::find(example).is_none_or(|it| it.rule.takes.len() == 1)) {
        Some(end) => Some(error.fix(gap, "(").fix(end, ")")),
        None => library::find(example).map(|_| error),
    }
}

/// `2(Wide + Tall)` or `2Radius`, as in algebra.
fn missing_times(line: &BadLine<'_>) -> Option<Diagnostic> {
    let in_number = |token: &Token<'_>| {
        let name = token.text.trim_start_matches(|it: char| it.is_ascii_digit() || it == '.');
        let start = token.span.end - name.len() as u32;
        (token.kind == TokenKind::Number && line.is_used_elsewhere(name))
            .then_some(Span { start, end: start })
    };
    let (before, stop) = (line.before_stop()?, line.at_stop()?);
    let is_factor = before.kind == TokenKind::Number || before.text == ")";
    let touches = stop.text == "(" || (before.text == ")" && before.span.end == stop.span.start);
    let gap = before.span.after().to(stop.span.before());
    let gap = in_number(stop).or(in_number(before)).or((is_factor && touches).then_some(gap))?;
    let error = Diagnostic::error(Code::SyntaxError, stop.span, "Multiplying needs a `*`")
        .help("Write `*` between the two values.");
    line.is_repaired_by(gap, " * ").then(|| error.fix(gap, " * "))
}

/// A name with a space in it: `Word 2` where there is a `Word2`, or two new words after INPUT.
fn split_name(line: &BadLine<'_>) -> Option<Diagnostic> {
    if let Some(span) = line.find("^ DECLARE _ - _ : | ^ CONSTANT _ - _ =") {
        let error = Diagnostic::error(Code::InvalidName, span, "A name cannot have a `-` in it");
        return Some(error.help("Join its words, as in `FirstName`."));
    }
    let (first, second) = (line.before_stop()?, line.at_stop()?);
    let (span, joined) = (first.span.to(second.span), format!("{}{}", first.text, second.text));
    let is_part = line.is_name(second) || second.kind == TokenKind::Number;
    if !line.is_name(first) || !is_part || !line.is_repaired_by(span, &joined) {
        return None;
    }
    let error = errors::space_in_name(span);
    let joined = brief(&joined);
    if line.is_used_elsewhere(&joined) {
        return Some(error.help(format!("Write `{joined}`.")).fix(span, joined));
    }
    let help = format!("Write `{joined}` or, for two variables, put a comma between.");
    line.find("^ INPUT").map(|_| error.help(help))
}

/// Almost any two words parse with a `:` or a `,` between them, as a CASE label. So each is offered
/// only in a line that has a place for it.
fn separators(line: &BadLine<'_>) -> impl Iterator<Item = &'static str> {
    const DECLARES: &str = "^ DECLARE | ^ DEFINE | ^ PUBLIC | ^ PRIVATE | ^ PROCEDURE | ^ FUNCTION";
    const LISTS: &str =
        "^ OUTPUT | ^ PRINT | ^ READFILE | ^ WRITEFILE | ^ SEEK | ^ GETRECORD | ^ PUTRECORD";
    let declares = line.find(DECLARES).is_some();
    let has_colon =
        declares || is_label(line) || line.at_stop().is_some_and(|it| is_type(line, it));
    let has_comma = declares || line.find(LISTS).is_some() || line.open_bracket().is_some();
    [(":", has_colon), (",", has_comma)]
        .into_iter()
        .filter_map(|(symbol, has)| has.then_some(symbol))
}

/// Whether a line seems to start with a CASE's label.
fn is_label(line: &BadLine<'_>) -> bool {
    let [first, second, ..] = &line.tokens[..] else { return false };
    let is_statement_next = line.is_name(first) && line.lexicon.is_keyword(second.text);
    (first.kind != TokenKind::Word || is_statement_next) && line.is_used_elsewhere("CASE")
}

fn missing_separator(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.find("^ FUNCTION")
        .and_then(|_| line.lacks("RETURNS"))
        .or_else(|| separators(line).find_map(|symbol| line.lacks(symbol)))
}

/// Another symbol in the place of a `:` or a `,`.
fn wrong_separator(line: &BadLine<'_>) -> Option<Diagnostic> {
    const STAND_INS: [&str; 7] = [";", "←", "<-", "=", "->", "THEN", "."];
    let near = line.tokens.iter().take(line.stop + 2).skip(line.stop.saturating_sub(1));
    let mut suspects = near.filter(|token| STAND_INS.contains(&token.text));
    suspects.find_map(|wrong| {
        // Any word parses as a type, but what follows a sign in a declaration may be its value.
        let next = line.tokens.iter().find(|next| next.span.start >= wrong.span.end)?;
        let is_value =
            wrong.text != ";" && !is_label(line) && !is_type(line, next) && next.text != "ARRAY";
        let symbol =
            separators(line).find(|symbol| !is_value && line.is_repaired_by(wrong.span, symbol))?;
        let message = format!("This needs `{symbol}`, not `{}`", wrong.text);
        let error = Diagnostic::error(Code::SyntaxError, wrong.span, message);
        Some(error.help(format!("Write `{symbol}` here.")).fix(wrong.span, symbol))
    })
}

/// A letter from outside ASCII, such as `π`, where renaming alone would not repair the line.
fn foreign_letter(line: &BadLine<'_>) -> Option<Diagnostic> {
    let word = line.at_stop().filter(|it| it.kind == TokenKind::Word && !it.text.is_ascii())?;
    let error = errors::invalid_name(word.text, word.span);
    Some(error.help("Use only the letters A to Z, digits and `_` in a name, and `^` for a power."))
}

fn is_type(line: &BadLine<'_>, word: &Token<'_>) -> bool {
    line.lexicon.types.iter().any(|name| name.eq_ignore_ascii_case(word.text))
}

fn is_in_capitals(word: &str) -> bool {
    word.len() > 2 && word.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_')
}
