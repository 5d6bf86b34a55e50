//! Slips: the syntax errors that only this dialect can explain. `BadLine` explains the rest.

use pseudo_frontend::scan::{Token, TokenKind};
use pseudo_frontend::{BadLine, Slip, errors};
use pseudo_source::wording::brief;
use pseudo_source::{Code, Diagnostic, Span, suggest};

use crate::pitfalls;

pub(super) const SLIPS: &[Slip] = &[
    unusual_string,
    broken_template,
    floor_division,
    block_in_braces,
    loop_without_each,
    statement_in_expression,
    |line| line.output_without_brackets(&["PRINT"]),
    unfinished_declaration,
    not_a_store,
    header_without_keyword,
    unfinished_attribute,
];

fn foreign(span: Span, message: &str, help: &str) -> Diagnostic {
    Diagnostic::error(Code::ForeignSyntax, span, message).help(help)
}

fn is_keyword(token: &Token<'_>, keyword: &str) -> bool {
    token.text.eq_ignore_ascii_case(keyword)
}

fn unusual_string(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.tokens.windows(2).find_map(|pair| {
        let [before, string] = pair else { return None };
        if before.span.end != string.span.start || !string.is_text() {
            return None;
        }
        let (message, help) = match before.text.trim_start_matches('f') {
            "\"\"" | "''" => (
                "KPCN has no strings in triple quotes",
                "Write `\\n` for a new line in a string, and start a remark with `//`.",
            ),
            "r" | "R" => ("KPCN has no raw strings", "Remove the `r`, and double each backslash."),
            _ => return None,
        };
        Some(foreign(before.span.to(string.span), message, help))
    })
}

fn broken_template(line: &BadLine<'_>) -> Option<Diagnostic> {
    let is_broken = |token: &&Token<'_>| {
        let TokenKind::Text { closed, .. } = token.kind else { return false };
        let is_template = token.text.starts_with(['f', 'F']);
        let prefix = Span { end: token.span.start + 1, ..token.span };
        is_template && line.is_repaired_by(prefix, "") && (closed || token.text.contains('{'))
    };
    let template = line.tokens.iter().find(is_broken)?;
    let help = if template.text.contains("//") {
        "`//` is not division: use `DIVMOD(a, b)[0]`."
    } else {
        "Put one value between each `{` and its `}`. For a brace itself, write two."
    };
    let message = "Something is wrong between the braces of this f-string";
    Some(Diagnostic::error(Code::SyntaxError, template.span, message).help(help))
}

/// A `//` that was meant to divide has made a comment of the rest of the line.
fn floor_division(line: &BadLine<'_>) -> Option<Diagnostic> {
    let (gap, rest) = line.trailing.trim_end().split_once("//")?;
    let start = line.span.end as usize + gap.len();
    let comment = Span::new(start, start + 2 + rest.len());
    let end = line.span.after();
    let follows_a_value = line.is_repaired_by(end, &format!(" /{rest}"));
    let closes_something = rest.ends_with(':') || rest.contains([')', ']', '}']);
    (follows_a_value && closes_something)
        .then(|| pitfalls::slashes_do_not_divide(comment, Diagnostic::error))
}

fn block_in_braces(line: &BadLine<'_>) -> Option<Diagnostic> {
    let brace = line.at_stop().filter(|token| token.text == "{")?;
    let first = line.tokens.first()?;
    let openers = ["IF", "ELSE", "WHILE", "FOR", "FUNCTION", "CLASS", "METHOD", "CONSTRUCTOR"];
    openers.iter().any(|opener| is_keyword(first, opener)).then(|| {
        let help = "End this line with `:`, indent the block under it, and remove the `}`.";
        foreign(brace.span, "A block is not written in braces", help)
    })
}

fn loop_without_each(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [first, second, rest @ ..] = &line.tokens[..] else { return None };
    let keyword = rest.iter().find(|token| is_keyword(token, "IN"))?;
    let colon = if line.text.ends_with(':') { "" } else { ":" };
    let edits = [(first.span, "FOR EACH"), (keyword.span, "IN"), (line.span.after(), colon)];
    let is_loop = is_keyword(first, "FOR") && !is_keyword(second, "EACH");
    (is_loop && line.is_repaired_by_all(&edits)).then(|| {
        let message = "A loop over items starts with `FOR EACH`";
        let error = foreign(first.span, message, "Write `FOR EACH item IN items:`.");
        edits.into_iter().fold(error, |error, (span, text)| error.fix(span, text))
    })
}

fn statement_in_expression(line: &BadLine<'_>) -> Option<Diagnostic> {
    let (keyword, rest) = line.tokens.get(line.stop..).filter(|_| line.stop > 0)?.split_first()?;
    let has = |first, second| {
        is_keyword(keyword, first) && rest.iter().any(|token| is_keyword(token, second))
    };
    let (message, help) = if has("FOR", "IN") {
        (
            "KPCN has no comprehensions",
            "Start with an empty list, and `append` to it in a `FOR EACH` loop.",
        )
    } else if has("IF", "ELSE") {
        (
            "`IF` cannot choose between values inside an expression",
            "Use an `IF` statement, and set a variable in each branch.",
        )
    } else {
        return None;
    };
    Some(foreign(keyword.span, message, help))
}

fn unfinished_declaration(line: &BadLine<'_>) -> Option<Diagnostic> {
    let (first, name) = (line.tokens.first()?, line.tokens.last()?);
    let (message, help, edit) = match first.text {
        "VAR" | "GLOBAL" if line.is_repaired_by(name.span.after(), " = NULL") => (
            "needs a first value",
            "Add `=` and a value, or `= NULL` if there is none yet.",
            (name.span.after(), " = NULL"),
        ),
        "FUNCTION" | "METHOD" | "STATIC" | "CONSTRUCTOR"
            if name.text == ":" && line.is_repaired_by(name.span, "():") =>
        {
            (
                "needs brackets, even with no parameters",
                "Add `()` before the colon.",
                (name.span, "():"),
            )
        }
        _ => return None,
    };
    let subject = line.tokens.iter().rfind(|token| token.kind == TokenKind::Word)?;
    let message = format!("`{}` {message}", brief(subject.text));
    Some(Diagnostic::error(Code::SyntaxError, subject.span, message).help(help).fix(edit.0, edit.1))
}

/// Another sign where only `=` will do.
fn not_a_store(line: &BadLine<'_>) -> Option<Diagnostic> {
    let sign = line.at_stop()?;
    let error = |message| Diagnostic::error(Code::SyntaxError, sign.span, message);
    match sign.text {
        "==" if line.is_repaired_by(sign.span, "=") => {
            let error = errors::comparison_stores_nothing(
                Diagnostic::error,
                Code::SyntaxError,
                sign.span,
                "==",
            );
            Some(error.help("To store a value, use one `=`.").fix(sign.span, "="))
        }
        "+=" | "-=" | "*=" | "/=" | "%=" | "^=" if line.starts_with(&["VAR"]) => {
            let error = error("`VAR` gives a variable its first value, with `=`");
            Some(error.help("To change a variable that already has a value, leave out `VAR`."))
        }
        _ => None,
    }
}

fn header_without_keyword(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [name, bracket, .., colon] = &line.tokens[..] else { return None };
    let is_header = bracket.text == "(" && colon.text == ":";
    // A typo in `WHILE (...)` or the like has a better explanation.
    let is_like_a_keyword =
        suggest::closest(name.text, line.lexicon.keywords.iter().copied()).is_some();
    (is_header && !is_like_a_keyword && line.is_repaired_by(name.span.before(), "FUNCTION ")).then(
        || {
            let message =
                format!("The definition of `{}` has no keyword before it", brief(name.text));
            Diagnostic::error(Code::SyntaxError, name.span, message)
                .help("Start it with `FUNCTION`, or with `METHOD` inside a class.")
        },
    )
}

fn unfinished_attribute(line: &BadLine<'_>) -> Option<Diagnostic> {
    let dot = line.before_stop().filter(|token| token.text == ".")?;
    let error = Diagnostic::error(Code::SyntaxError, dot.span, "This `.` has no name after it");
    let help = "Add the name of an attribute or a method, or remove the dot.";
    line.is_repaired_by(dot.span, ".name ").then(|| error.help(help))
}
