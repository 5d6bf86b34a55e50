//! Lines that are bad because of how their parts are put together.

use pseudo_source::{Code, Diagnostic, Span};

use super::BadLine;
use crate::scan::Token;

/// A sign that stores a value, where a comparison was meant or after another such sign.
pub(super) fn misplaced_store(line: &BadLine<'_>) -> Option<Diagnostic> {
    let spellings = &line.lexicon.spellings;
    let is_store = |token: &Token<'_>| {
        let signs = [spellings.store, "=", "←", "<-", "<--", "⬅\u{fe0f}"];
        signs.contains(&token.text) && token.text != spellings.equal
    };
    let (before, [sign, next, ..]) = line.tokens.split_at_checked(line.stop)? else { return None };
    let is_part_of_mark = next.span.start == sign.span.end && ["<", ">", "="].contains(&next.text);
    if !is_store(sign) || is_part_of_mark || before.last()?.text == "%" {
        return None;
    }
    let is_own = line.lexicon.symbols.contains(&sign.text);
    let code = if is_own { Code::SyntaxError } else { Code::ForeignSyntax };
    let is_in_header = before.len() > 1 && before.iter().all(|token| token.text != ":");
    let is_in_test = is_in_header
        && line.find("^ if | ^ else | ^ elif | ^ elseif | ^ while | ^ until | ^ return").is_some();
    let is_second = before.iter().any(is_store);
    if !is_in_test && is_second && is_own && line.open_bracket().is_none() {
        let error = Diagnostic::error(code, sign.span, "An assignment stores in only one place");
        let help = format!("Give each its own line or, to compare, use `{}`.", spellings.equal);
        return line.is_repaired_by(sign.span, spellings.equal).then(|| error.help(help));
    }
    let is_in_value = is_second || (is_own && line.open_bracket().is_some());
    let is_mended = line.is_repaired_by(sign.span, spellings.equal);
    (is_in_test || (is_in_value && is_mended)).then(|| {
        let message = format!("`{}` does not compare two values", sign.text);
        let error = Diagnostic::error(code, sign.span, message)
            .help(format!("To test whether they are equal, use `{}`.", spellings.equal));
        if is_mended { error.fix(sign.span, spellings.equal) } else { error }
    })
}

/// `age > 12 and < 20`
pub(super) fn comparison_without_subject(line: &BadLine<'_>) -> Option<Diagnostic> {
    let spellings = &line.lexicon.spellings;
    let (joiner, sign) = (line.before_stop()?, line.at_stop()?);
    let joins =
        [spellings.and, spellings.or].iter().any(|it| line.lexicon.same_word(it, joiner.text));
    let comparisons = ["<", "<=", ">", ">=", spellings.equal, spellings.not_equal];
    (joins && comparisons.contains(&sign.text)).then(|| {
        let message = format!("This `{}` has nothing on its left", sign.text);
        let help = format!("Write a whole comparison on each side of `{}`.", joiner.text);
        Diagnostic::error(Code::SyntaxError, sign.span, message).help(help)
    })
}

/// A statement after a header or a `;`, or one that starts with a keyword and follows another.
pub(super) fn second_statement(line: &BadLine<'_>) -> Option<Diagnostic> {
    let (last_read, stop) = (line.before_stop()?, line.at_stop()?);
    let is_keyword = |token: &Token<'_>| line.lexicon.is_keyword(token.text);
    let rest = stop.span.to(line.span.after());
    let (gap, second, help) = match (last_read.text, stop.text) {
        (";", _) => (last_read.span, stop, "Start a new line in place of the `;`."),
        (_, ";") => {
            (stop.span, line.tokens.get(line.stop + 1)?, "Start a new line in place of the `;`.")
        }
        (_, ":" | "," | "&")
            if let Some(second) = line.tokens.get(line.stop + 1).filter(|it| is_keyword(it)) =>
        {
            (stop.span, second, "Start a new line here. Each line has one statement.")
        }
        (last, _) if last == ":" || (is_keyword(last_read) && line.is_repaired_by(rest, "")) => {
            (last_read.span.after(), stop, "Move it to the next line, and indent it.")
        }
        _ if line.stop > 1 && is_keyword(stop) && !is_keyword(last_read) => {
            (last_read.span.after(), stop, "Move it to the next line.")
        }
        _ => return None,
    };
    // A single word is more likely a mistake than a second statement.
    let is_statement = second.span.end < line.span.end || is_keyword(second);
    (is_statement && line.is_repaired_by(gap, "\n")).then(|| {
        let span = second.span.to(line.span.after());
        Diagnostic::error(Code::SyntaxError, span, "This statement needs a line of its own")
            .help(help)
    })
}

pub(super) fn else_with_condition(line: &BadLine<'_>) -> Option<Diagnostic> {
    let (word, else_if) = (line.find("^ else")?, line.lexicon.spellings.else_if);
    line.is_repaired_by(word, else_if).then(|| {
        let message = format!("A plain `{}` has no condition", line.slice(word));
        Diagnostic::error(Code::SyntaxError, word, message)
            .help(format!("To test another condition, write `{else_if}`."))
            .fix(word, else_if)
    })
}

/// These need a dialect's words, so each dialect that wants one lists it among its slips.
impl BadLine<'_> {
    /// `print "hello"`, where the line starts with one of these functions.
    pub fn output_without_brackets(&self, functions: &[&str]) -> Option<Diagnostic> {
        let [function, value, ..] = &self.tokens[..] else { return None };
        let name = functions.iter().find(|name| name.eq_ignore_ascii_case(function.text))?;
        let gap = Span { start: function.span.end, end: value.span.start };
        let edits = [(gap, "("), (self.span.after(), ")")];
        (value.text != "(" && self.is_repaired_by_all(&edits)).then(|| {
            let message = format!("`{}` needs brackets round what it prints", function.text);
            let error = Diagnostic::error(Code::ForeignSyntax, function.span, message)
                .help(format!("Write it like `{name}(\"hello\")`."));
            edits.into_iter().fold(error, |error, (span, bracket)| error.fix(span, bracket))
        })
    }

    /// Python's `f"..."`. `instead` says how this dialect puts values into text.
    pub fn formatted_string(&self, instead: &str) -> Option<Diagnostic> {
        let (letter, string) = (self.before_stop()?, self.at_stop()?);
        (letter.text == "f" && string.is_text() && letter.span.end == string.span.start).then(
            || {
                let message = "There are no f-strings in this language";
                Diagnostic::error(Code::ForeignSyntax, letter.span, message).help(instead)
            },
        )
    }
}
