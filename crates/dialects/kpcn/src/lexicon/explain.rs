//! Explanations of a bad line that take more than a pattern to find.

use pseudo_frontend::scan::{Token, TokenKind};
use pseudo_frontend::{BadLine, errors};
use pseudo_source::wording::brief;
use pseudo_source::{Code, Diagnostic, Span, suggest};

use crate::check::slips;

pub(crate) fn explain(line: &BadLine<'_>) -> Option<Diagnostic> {
    let explanations = [
        hash_comment,
        unusual_string,
        broken_template,
        floor_division,
        block_in_braces,
        lower_case_keywords,
        loop_without_each,
        statement_in_expression,
        |line: &BadLine<'_>| line.output_without_brackets(&["PRINT"]),
        unfinished_declaration,
        misused_equals,
        two_statements,
        header_without_keyword,
        comparison_without_subject,
        name_with_a_space,
        unfinished_attribute,
    ];
    explanations.iter().find_map(|explanation| explanation(line))
}

fn foreign(span: Span, message: &str, help: &str) -> Diagnostic {
    Diagnostic::error(Code::ForeignSyntax, span, message).help(help)
}

fn is_keyword(token: &Token<'_>, keyword: &str) -> bool {
    token.text.eq_ignore_ascii_case(keyword)
}

/// What follows a `#` is prose, so nothing else can be concluded from it.
fn hash_comment(line: &BadLine<'_>) -> Option<Diagnostic> {
    let hash = line.tokens.iter().find(|token| token.text == "#")?.span;
    let error = foreign(hash, "A comment does not start with `#`", "Start it with `//`.");
    Some(error.fix(hash, "//"))
}

fn unusual_string(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.tokens.windows(2).find_map(|pair| {
        let [before, string] = pair else { return None };
        if before.span.end != string.span.start || !matches!(string.kind, TokenKind::Text { .. }) {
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
        is_template && line.is_mended_by(prefix, "") && (closed || token.text.contains('{'))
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
    let follows_a_value = line.is_mended_by(end, &format!(" /{rest}"));
    let closes_something = rest.ends_with(':') || rest.contains([')', ']', '}']);
    (follows_a_value && closes_something)
        .then(|| slips::slashes_do_not_divide(comment, Diagnostic::error))
}

fn block_in_braces(line: &BadLine<'_>) -> Option<Diagnostic> {
    let brace = line.tokens.get(line.stop).filter(|token| token.text == "{")?;
    let first = line.tokens.first()?;
    let openers = ["IF", "ELSE", "WHILE", "FOR", "FUNCTION", "CLASS", "METHOD", "CONSTRUCTOR"];
    openers.iter().any(|opener| is_keyword(first, opener)).then(|| {
        let help = "End this line with `:`, indent the block under it, and remove the `}`.";
        foreign(brace.span, "A block is not written in braces", help)
    })
}

/// Several keywords in the wrong case, which no one edit would mend.
fn lower_case_keywords(line: &BadLine<'_>) -> Option<Diagnostic> {
    let keyword_for = |token: &Token<'_>| {
        let keyword = line.lexicon.keywords.iter().find(|keyword| is_keyword(token, keyword))?;
        (!line.lexicon.is_keyword(token.text)).then_some((token.span, *keyword))
    };
    let edits: Vec<(Span, &str)> = line.tokens.iter().filter_map(keyword_for).collect();
    let &[(first, keyword), _, ..] = &edits[..] else { return None };
    line.is_mended_by_all(&edits).then(|| {
        let error = errors::misspelt_keyword(line.slice(first), first, keyword)
            .help("Write every keyword on this line in capitals.");
        edits.iter().fold(error, |error, &(span, keyword)| error.fix(span, keyword))
    })
}

fn loop_without_each(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [first, second, rest @ ..] = &line.tokens[..] else { return None };
    let keyword = rest.iter().find(|token| is_keyword(token, "IN"))?;
    let colon = if line.text.ends_with(':') { "" } else { ":" };
    let edits = [(first.span, "FOR EACH"), (keyword.span, "IN"), (line.span.after(), colon)];
    let is_loop = is_keyword(first, "FOR") && !is_keyword(second, "EACH");
    (is_loop && line.is_mended_by_all(&edits)).then(|| {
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
        "VAR" | "GLOBAL" if line.is_mended_by(name.span.after(), " = NULL") => (
            "needs a first value",
            "Add `=` and a value, or `= NULL` if there is none yet.",
            (name.span.after(), " = NULL"),
        ),
        "FUNCTION" | "METHOD" | "STATIC" | "CONSTRUCTOR"
            if name.text == ":" && line.is_mended_by(name.span, "():") =>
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

fn misused_equals(line: &BadLine<'_>) -> Option<Diagnostic> {
    let sign = line.tokens.get(line.stop)?;
    let error = |message| Diagnostic::error(Code::SyntaxError, sign.span, message);
    let before = line.tokens.get(..line.stop)?;
    let first = before.first()?.text;
    let is_condition = matches!(first, "IF" | "ELSE" | "WHILE");
    match sign.text {
        "==" if line.is_mended_by(sign.span, "=") => {
            let error = error("`==` compares two values, and stores nothing");
            Some(error.help("To store a value, use one `=`.").fix(sign.span, "="))
        }
        "+=" | "-=" | "*=" | "/=" | "%=" | "^=" if first == "VAR" => {
            let error = error("`VAR` gives a variable its first value, with `=`");
            Some(error.help("To change a variable that already has a value, leave out `VAR`."))
        }
        "=" if !is_condition && !line.is_mended_by(sign.span, "==") => None,
        "=" if !is_condition && before.iter().any(|token| token.text == "=") => {
            let error = error("A statement can have only one `=`");
            Some(error.help("Store each value on a line of its own or, to compare, use `==`."))
        }
        "=" => {
            let error = error("`=` stores a value, and cannot compare two");
            Some(error.help("To test whether they are equal, use `==`.").fix(sign.span, "=="))
        }
        _ => None,
    }
}

fn two_statements(line: &BadLine<'_>) -> Option<Diagnostic> {
    let (last, others) = line.tokens.split_last()?;
    let splits = |token: &&Token<'_>| match token.text {
        ":" => line.is_mended_by(token.span, ":\n"),
        ";" => line.is_mended_by(token.span, "\n"),
        _ => false,
    };
    let mark = others.iter().skip(line.stop.saturating_sub(1)).take(2).find(splits)?;
    let second = others.iter().find(|token| token.span > mark.span).unwrap_or(last);
    let help = match mark.text {
        ":" => "Move this to the next line, and indent it.",
        _ => "Move this to the next line, and remove the `;`.",
    };
    Some(foreign(second.span.to(last.span), "Each statement needs a line of its own", help))
}

fn header_without_keyword(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [name, bracket, .., colon] = &line.tokens[..] else { return None };
    let is_header = bracket.text == "(" && colon.text == ":";
    // A slip in `WHILE (...)` or the like has a better explanation.
    let is_like_a_keyword =
        suggest::closest(name.text, line.lexicon.keywords.iter().copied()).is_some();
    (is_header && !is_like_a_keyword && line.is_mended_by(name.span.before(), "FUNCTION ")).then(
        || {
            let message =
                format!("The definition of `{}` has no keyword before it", brief(name.text));
            Diagnostic::error(Code::SyntaxError, name.span, message)
                .help("Start it with `FUNCTION`, or with `METHOD` inside a class.")
        },
    )
}

/// `age > 12 AND < 20`.
fn comparison_without_subject(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [joiner, sign, ..] = line.tokens.get(line.stop.checked_sub(1)?..)? else { return None };
    let compares = matches!(sign.text, "<" | "<=" | ">" | ">=" | "==" | "!=");
    (compares && matches!(joiner.text, "AND" | "OR")).then(|| {
        let message = format!("This `{}` has nothing on its left", sign.text);
        let help = format!("Write a whole comparison on each side of `{}`.", joiner.text);
        Diagnostic::error(Code::SyntaxError, sign.span, message).help(help)
    })
}

fn name_with_a_space(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [keyword, first, second, ..] = &line.tokens[..] else { return None };
    let is_name =
        |token: &Token<'_>| token.kind == TokenKind::Word && !line.lexicon.is_keyword(token.text);
    let (name, joined) = (first.span.to(second.span), format!("{}_{}", first.text, second.text));
    let declares = matches!(keyword.text, "VAR" | "ATTR" | "FUNCTION" | "METHOD" | "CLASS");
    (declares && is_name(first) && is_name(second) && line.is_mended_by(name, &joined)).then(|| {
        let help = match keyword.text {
            "VAR" => {
                format!("Try `{}` or, for two variables, put a comma between.", brief(&joined))
            }
            _ => format!("Try `{}`.", brief(&joined)),
        };
        Diagnostic::error(Code::InvalidName, name, "A name cannot have a space in it").help(help)
    })
}

fn unfinished_attribute(line: &BadLine<'_>) -> Option<Diagnostic> {
    let dot = line.tokens.get(line.stop.checked_sub(1)?).filter(|token| token.text == ".")?;
    let error = Diagnostic::error(Code::SyntaxError, dot.span, "This `.` has no name after it");
    let help = "Add the name of an attribute or a method, or remove the dot.";
    line.is_mended_by(dot.span, ".name ").then(|| error.help(help))
}
