//! English where code belongs: in conditions, in sums, and as whole lines.

use pseudo_frontend::BadLine;
use pseudo_frontend::scan::{Token, TokenKind};
use pseudo_source::wording::brief;
use pseudo_source::{Code, Diagnostic, suggest};

use super::is_in_capitals;

const CONDITIONS: &str = "^ IF | ^ ELSEIF | ^ WHILE | ^ UNTIL";

/// Tests that no one operator makes, each with how to write it.
#[rustfmt::skip]
const TESTS: &[(&str, &str)] = &[
    ("is even | is odd | is not even | is an even | is an odd", "An even number has no remainder: `MOD(Number, 2) = 0`."),
    ("divisible by | multiple of | divides", "Test the remainder, as in `MOD(Number, 3) = 0`."),
    ("is between | between ... and | in range | in the range | is within | = _ TO", "Write two comparisons, as in `Mark >= 1 AND Mark <= 10`."),
    ("is positive | is negative", "Compare it with 0, as in `Number > 0`."),
    ("is empty | is not empty | is blank", "Compare it with the empty string, as in `Name = \"\"`."),
    ("= INTEGER | <> INTEGER | is INTEGER | is not INTEGER | an INTEGER | whole number | = REAL | = STRING | a number | is numeric",
        "A type cannot be tested. `Number = INT(Number)` tests for a whole number, and `IS_NUM(Text)` for a numeral."),
    ("contains | is in | is not in | starts with | ends with", "Test each character or element in a loop. `MID(Text, Position, 1)` gives one character."),
    ("end of file", "Write `EOF(\"scores.txt\")`, with the file's name."),
];

pub(super) fn test_in_words(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.find(CONDITIONS)?;
    let stop = line.at_stop()?.span;
    TESTS.iter().find_map(|&(pattern, help)| {
        let words = line.find(pattern).filter(|words| stop.start < words.end)?;
        let message = format!("`{}` is not a test in this language", brief(line.slice(words)));
        Some(Diagnostic::error(Code::SyntaxError, words, message).help(help))
    })
}

/// Words for an operator, a longer phrase before one that it starts with. `is` may come first.
#[rustfmt::skip]
const OPERATORS: &[(&str, &str)] = &[
    ("greater than or equal to | more than or equal to | > or = | > or equal to | at least", ">="),
    ("less than or equal to | < or = | < or equal to | at most", "<="),
    ("greater than | more than | bigger than | larger than | higher than | above | over | exceeds", ">"),
    ("less than | smaller than | lower than | fewer than | below | under", "<"),
    ("not equal to | not equals | not equal | does not equal | different from | isnt | not", "<>"),
    ("equal to | equals to | equal | the same as", "="),
    ("multiplied by | times | x", "*"),
    ("divided by", "/"),
    ("plus", "+"),
    ("minus", "-"),
    ("squared", "^ 2"),
];

pub(super) fn operator_in_words(line: &BadLine<'_>) -> Option<Diagnostic> {
    let stop = line.at_stop().filter(|_| line.stop > 1)?;
    let is_after_is = stop.text.eq_ignore_ascii_case("is");
    let first = line.tokens.get(line.stop + usize::from(is_after_is))?.span;
    if line.find("NOT = | NOT IN | NOT < | NOT >").is_some() {
        return None;
    }
    let (words, sign) = OPERATORS.iter().find_map(|&(phrases, sign)| {
        let mut places = phrases.split(" | ").flat_map(|phrase| line.places(phrase));
        Some((places.find(|place| place.contains(first))?.to(stop.span), sign))
    })?;
    let message = format!("`{}` is not an operator", brief(line.slice(words)));
    let error =
        Diagnostic::error(Code::SyntaxError, words, message).help(format!("Write `{sign}`."));
    let is_next_known = line
        .tokens
        .iter()
        .find(|next| next.span.start >= words.end)
        .is_none_or(|next| !line.is_name(next) || line.is_used_elsewhere(next.text));
    if is_next_known && line.is_repaired_by(words, sign) {
        return Some(error.fix(words, sign));
    }
    line.slice(words).trim_start_matches("is ").contains(' ').then_some(error)
}

/// A condition that stops parsing at a word, where an operator belongs.
pub(super) fn words_in_condition(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.find(CONDITIONS)?;
    let word = line.at_stop().filter(|stop| {
        stop.kind == TokenKind::Word && !line.lexicon.keywords.contains(&stop.text)
    })?;
    let message = "A condition is written with signs, and not in words";
    let error = Diagnostic::error(Code::SyntaxError, word.span, message);
    Some(
        error.help("Compare two values with `=`, `<>`, `<`, `<=`, `>` or `>=`, or test a BOOLEAN."),
    )
}

/// A calculation in words, such as `the remainder of Total`.
pub(super) fn value_in_words(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.find("← | <- | ^ _ =")?;
    let word =
        line.at_stop().filter(|stop| ["of", "the", "from", "by", "in"].contains(&stop.text))?;
    let error = Diagnostic::error(Code::SyntaxError, word.span, "A value is not written in words");
    Some(error.help(
        "Use operators and functions, as in `Total / Count`, `MOD(Total, 2)` or `LENGTH(Text)`.",
    ))
}

/// A message with no quotes.
pub(super) fn bare_text(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [_, rest @ ..] = &line.tokens[..] else { return None };
    line.find("^ OUTPUT _ _ | ^ PRINT _ _")?;
    let is_variable = |it: &&Token<'_>| line.is_name(it) && line.is_used_elsewhere(it.text);
    let variables = rest.iter().filter(is_variable).count();
    let has_quote = rest.iter().any(|token| token.is_text() && !token.text.starts_with('\''));
    let is_code = line.lexicon.keywords.contains(&rest[0].text);
    if is_code
        || has_quote
        || rest[0].kind != TokenKind::Word
        || rest.iter().take(2).all(|it| is_variable(&it))
    {
        return None;
    }
    let words = rest[0].span.to(line.span.after());
    let error = Diagnostic::error(Code::SyntaxError, words, "Text goes in double quotes");
    Some(if variables == 0 {
        error.help("Put quotes round it.").fix(words, format!("\"{}\"", line.slice(words)))
    } else {
        error.help("Put quotes round the words, and a comma before any variable, as in `OUTPUT \"Total \", Total`.")
    })
}

/// The verbs that start a step in English, each with the statement that does it.
#[rustfmt::skip]
const VERBS: &[(&[&str], &str)] = &[
    (&["add", "increment", "increase"], "Write an assignment, as in `Total ← Total + 1`."),
    (&["subtract", "decrement", "decrease", "reduce"], "Write an assignment, as in `Total ← Total - 1`."),
    (&["multiply", "divide", "calculate", "compute", "store", "assign", "initialise", "initialize", "reset"], "Write an assignment, as in `Area ← Wide * Tall`."),
    (&["enter", "get", "ask", "accept", "prompt"], "Print any question with `OUTPUT`, and then write `INPUT Name`."),
    (&["show", "say", "msgbox", "writeln", "writeline"], "Use `OUTPUT`."),
    (&["swap"], "Use three assignments: `Held ← A`, `A ← B` and `B ← Held`."),
    (&["create"], "Write it as in `DECLARE Scores : ARRAY[1:10] OF INTEGER`."),
];

/// A line that starts with a verb, or with a word in capitals, as if that were a keyword.
pub(super) fn instruction(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [verb, next, ..] = &line.tokens[..] else { return None };
    if !line.is_name(verb) || next.is_punctuation() || line.is_foreign(verb.span) {
        return None;
    }
    let lower_case = verb.text.to_ascii_lowercase();
    let known = VERBS.iter().find(|(verbs, _)| verbs.contains(&&*lower_case));
    let is_misspelt = suggest::closest(verb.text, line.lexicon.keywords.iter().copied())
        .is_some_and(|keyword| line.tokens.len() > 2 || line.is_repaired_by(verb.span, keyword));
    let is_command =
        is_in_capitals(verb.text) && !is_misspelt && !line.is_used_elsewhere(verb.text);
    let help = known.map(|&(_, help)| help).or(is_command.then_some(
        "If it is a procedure, write `CALL` before it and brackets round its arguments.",
    ))?;
    let message = format!("No statement starts with `{}`", brief(verb.text));
    Some(Diagnostic::error(Code::SyntaxError, verb.span, message).help(help))
}

/// Words in a row that are no statement.
pub(super) fn remark(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [first, _, _, _, ..] = &line.tokens[..] else { return None };
    let is_prose = line.tokens.iter().all(|token| token.kind == TokenKind::Word);
    (is_prose && !is_like_keyword(line, first.text)).then(|| {
        let error = Diagnostic::error(Code::SyntaxError, line.span, "This line is not a statement");
        error.help("If it is a remark, start it with `//`.").fix(line.span.before(), "// ")
    })
}

fn is_like_keyword(line: &BadLine<'_>, word: &str) -> bool {
    line.lexicon.is_keyword(word)
        || suggest::closest(word, line.lexicon.keywords.iter().copied()).is_some()
}

/// `IF Ticket is valid`, where `valid` is no variable, so that `=` would not repair it.
pub(super) fn is_adjective(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [is, rest @ ..] = line.tokens.get(line.stop..)? else { return None };
    let word = rest.iter().find(|word| !word.text.eq_ignore_ascii_case("not"))?;
    (is.text.eq_ignore_ascii_case("is") && line.is_name(word) && !line.is_used_elsewhere(word.text))
        .then(|| words_in_condition(line))?
}
