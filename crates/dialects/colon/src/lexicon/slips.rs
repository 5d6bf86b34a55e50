//! Slips: the syntax errors that only this dialect can explain. `BadLine` explains the rest.

use pseudo_frontend::scan::{Token, TokenKind};
use pseudo_frontend::{BadLine, Slip};
use pseudo_source::suggest::{self, Reach};
use pseudo_source::wording::brief;
use pseudo_source::{Code, Diagnostic, Span};

use super::{BLOCK, DECLARATION, FUNCTION, LEXICON, LOOP};

pub(super) const SLIPS: &[Slip] = &[
    number_with_exponent,
    bracketed_type,
    single_colon,
    several_names,
    untyped_parameter,
    incomplete_function_header,
    misplaced_step,
    method_without_brackets,
    unfinished_conditional,
    formatted_string,
    elif_without_test,
    body_without_braces,
    key_without_colon,
    unjoined_values,
    misplaced_comma,
    iterate_header,
    stray_brace,
];

fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::SyntaxError, span, message)
}

/// Whether it is like a word that joins values, here or in another language.
fn may_be_keyword(line: &BadLine<'_>, token: &Token<'_>) -> bool {
    let alike = suggest::ranked(token.text, ["and", "or", "as", "to", "step"], Reach::Far);
    token.kind == TokenKind::Word && (line.is_foreign(token.span) || !alike.is_empty())
}

fn number_with_exponent(line: &BadLine<'_>) -> Option<Diagnostic> {
    let has_exponent = |token: &&Token<'_>| {
        let letters = token.text.trim_matches(|c: char| c.is_ascii_digit() || c == '.');
        token.kind == TokenKind::Number && letters.eq_ignore_ascii_case("e")
    };
    let number = line.around_stop().iter().find(has_exponent)?;
    let message = "A number cannot be written with an `e`";
    let error = Diagnostic::error(Code::InvalidLiteral, number.span, message);
    Some(error.help("Write it in full, or as a power such as `4 * 10 ** 6`."))
}

fn single_colon(line: &BadLine<'_>) -> Option<Diagnostic> {
    let colon = line.at_stop().filter(|token| token.text == ":")?;
    if line.stop == 1 && line.tokens.get(2).is_some_and(|ty| LEXICON.types.contains(&ty.text)) {
        let message = "A type does not go after its name in this language";
        return Some(Diagnostic::error(Code::ForeignSyntax, colon.span, message).help(DECLARATION));
    }
    line.is_repaired_by(colon.span, "::").then(|| {
        error(colon.span, "This needs two colons, not one")
            .help("Write `::`.")
            .fix(colon.span, "::")
    })
}

fn several_names(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [ty, _, comma, ..] = &line.tokens[..] else { return None };
    (LEXICON.types.contains(&ty.text) && comma.text == ",").then(|| {
        let help = format!("Give each name its own, as in `{0} low; {0} high`.", ty.text);
        error(comma.span, "A declaration makes only one variable").help(help)
    })
}

fn untyped_parameter(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.find("^ _ ... _ ( ... ) {").filter(|_| line.starts_with(LEXICON.types))?;
    let name = line.around_stop().windows(3).find_map(|three| match three {
        [before, name, after] if name.kind == TokenKind::Word => {
            (["(", ","].contains(&before.text) && [")", ",", "::"].contains(&after.text))
                .then_some(name)
        }
        _ => None,
    })?;
    Some(if LEXICON.types.contains(&name.text) {
        error(name.span, "This parameter has a type but no name")
            .help(format!("Put a name after it, as in `{} value`.", name.text))
    } else {
        let text = brief(name.text);
        error(name.span, format!("The parameter `{text}` has no type"))
            .help(format!("Put its type before it, as in `int {text}`."))
    })
}

fn incomplete_function_header(line: &BadLine<'_>) -> Option<Diagnostic> {
    if let Some(header) = line.find("^ _ _ {").filter(|_| line.starts_with(LEXICON.types)) {
        let name = line.tokens.get(1)?.span;
        let error = error(header, "A function needs brackets, even if it has no parameters");
        return Some(error.help("Put `()` after its name.").fix(name.after(), "()"));
    }
    let name = line.tokens.first()?;
    let is_keyword = suggest::closest(name.text, ["if", "elif", "while"]).is_some();
    (!is_keyword
        && line.is_repaired_by(name.span.before(), "void ")
        && line.find("^ _ (").is_some())
    .then(|| error(name.span, "This function does not say what it returns").help(FUNCTION))
}

fn misplaced_step(line: &BadLine<'_>) -> Option<Diagnostic> {
    let symbol = line.around_stop().iter().find(|token| ["++", "--"].contains(&token.text))?;
    if symbol.span.start == line.span.start {
        return None;
    }
    let (sign, text) = (symbol.text.get(..1)?, symbol.text);
    let spaced = format!("{sign} {sign}");
    if line.is_repaired_by(symbol.span, &spaced) {
        let message =
            format!("This `{text}` changes the variable before it, so no value can follow");
        let help = format!("For an operator and a sign, write `{spaced}` with a space.");
        return Some(error(symbol.span, message).help(help));
    }
    line.is_repaired_by(symbol.span, "").then(|| {
        error(symbol.span, format!("`{text}` can change only a variable or an element"))
            .help(format!("For a new value, write `{sign} 1`."))
    })
}

fn method_without_brackets(line: &BadLine<'_>) -> Option<Diagnostic> {
    let name = line.around_stop().windows(2).find_map(|pair| match pair {
        [dot, name] if dot.text == "." && line.is_repaired_by(name.span.after(), "()") => {
            Some(name)
        }
        _ => None,
    })?;
    let error = error(name.span, format!("`.{}` needs brackets after it", brief(name.text)));
    Some(if crate::library::METHODS.iter().any(|method| method.name == name.text) {
        error.help(format!("Write `.{}()`.", name.text)).fix(name.span.after(), "()")
    } else {
        error.help(format!("To read from a dict, write `[\"{}\"]`.", brief(name.text)))
    })
}

fn unfinished_conditional(line: &BadLine<'_>) -> Option<Diagnostic> {
    let question = line.tokens.iter().take(line.stop).rfind(|token| token.text == "?")?;
    let last = line.before_stop()?;
    line.is_repaired_by(last.span.after(), " : 0").then(|| {
        error(question.span, "This `?` has no value for when its test is false")
            .help("Write `test ? value if true : value if false`.")
    })
}

/// A comma would make it parse too, but the other entries show that it is a dict.
fn key_without_colon(line: &BadLine<'_>) -> Option<Diagnostic> {
    let bracket = line.open_bracket().filter(|&index| line.tokens[index].text == "[")?;
    let key = line.before_stop()?.span;
    let has = |symbol| line.tokens[bracket..].iter().any(|token| token.text == symbol);
    let starts_entry = ["[", ","].contains(&line.tokens.get(line.stop.checked_sub(2)?)?.text);
    (starts_entry && has(":") && !has("?") && line.is_repaired_by(key.after(), ": ")).then(|| {
        error(key, "This key has no `:` after it")
            .help("Put `:` between each key and its value.")
            .fix(key.after(), ":")
    })
}

/// Values side by side, where neither a comma nor `::` would make sense between them.
fn unjoined_values(line: &BadLine<'_>) -> Option<Diagnostic> {
    let (before, next) = (line.before_stop()?, line.at_stop()?);
    let is_test = line.starts_with(&["if", "elif", "while"]);
    let is_stored = line.find("::").is_some_and(|store| store.end < next.span.start)
        && !line.starts_with(&["sfloat", "vector", "iterate"]);
    let is_value = is_test || is_stored || line.starts_with(&["log", "return"]);
    if !is_value || line.open_bracket().is_some() || may_be_keyword(line, next) {
        return None;
    }
    line.is_repaired_by(before.span.after(), " + ").then(|| {
        let error = error(next.span, "Nothing joins this to the value before it");
        if !is_test && (before.is_text() || next.is_text()) {
            error.help("Put `+` between them.").fix(before.span.after(), " +")
        } else {
            error.help("Put an operator between them.")
        }
    })
}

fn misplaced_comma(line: &BadLine<'_>) -> Option<Diagnostic> {
    if line.find("^ _ , _ ::").is_some() {
        let error = error(line.span, "An assignment stores in only one place");
        return Some(
            error.help("Store several results in a `list`, and pick them out with `[0]`."),
        );
    }
    let comma = line.at_stop().filter(|token| token.text == ",")?;
    let Some(bracket) = line.open_bracket() else {
        return line.starts_with(&["log"]).then(|| {
            error(comma.span, "`log` prints one value")
                .help("Join the pieces with `+`, or put them in a list with `[ ]`.")
        });
    };
    let (before, open) = (line.tokens.get(bracket.checked_sub(1)?)?, line.tokens.get(bracket)?);
    let is_call = before.kind == TokenKind::Word && !LEXICON.is_keyword(before.text);
    let is_closed = line.tokens.iter().skip(line.stop).any(|token| token.text == ")");
    (open.text == "(" && is_closed && !is_call).then(|| {
        error(comma.span, "Round brackets hold only one value")
            .help("Join pieces with `+`, or make a list with `[ ]`.")
    })
}

fn iterate_header(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.find("^ iterate")?;
    if let Some(ty) = line.tokens.windows(3).find_map(|three| {
        let is_type = three[0].text == "::" && LEXICON.types.contains(&three[1].text);
        (is_type && three[2].kind == TokenKind::Word)
            .then(|| three[1].span.to(three[2].span.before()))
    }) {
        let error = error(ty, "The variable of an `iterate` takes no type");
        return Some(error.help("Remove it: the values decide the type.").fix(ty, ""));
    }
    if let Some(start) = line.find("^ iterate _ :: ... to | ^ iterate _ = ... to") {
        return Some(error(start, "The variable of an `iterate` comes last").help(LOOP));
    }
    let next = line.at_stop().filter(|next| !may_be_keyword(line, next))?;
    let is_missing = !line.is_repaired_by(next.span.before(), ":: ")
        && line.is_repaired_by(next.span.before(), "to ")
        && next.kind != TokenKind::Symbol;
    is_missing.then(|| {
        error(next.span, "`to` is missing between the start and the end")
            .help(LOOP)
            .fix(next.span.before(), "to ")
    })
}

fn formatted_string(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.formatted_string("Join the pieces with `+`, as in `\"Total: \" + total`.")
}

/// `(int) text`, as in C and Java.
fn bracketed_type(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.tokens.windows(4).find_map(|four| {
        let [open, ty, close, value] = four else { return None };
        let is_value = value.kind != TokenKind::Symbol || value.text == "(";
        let is_cast = open.text == "(" && LEXICON.types.contains(&ty.text) && close.text == ")";
        (is_cast && is_value).then(|| {
            let message = "A type in brackets does not convert a value in this language";
            Diagnostic::error(Code::ForeignSyntax, open.span.to(close.span), message)
                .help(format!("Put `as {0}` after the value, as in `answer as {0}`.", ty.text))
        })
    })
}

fn elif_without_test(line: &BadLine<'_>) -> Option<Diagnostic> {
    let error = error(line.find("^ elif {")?, "This `elif` has no test");
    Some(error.help("Add one, or write `else` for all the cases that are left."))
}

fn body_without_braces(line: &BadLine<'_>) -> Option<Diagnostic> {
    let (first, last) = (line.at_stop()?, line.tokens.last()?);
    let edits = [(first.span.before(), "{ "), (last.span.after(), " }")];
    let is_statement = ["log", "return", "break", "continue"].contains(&first.text)
        || (first.kind == TokenKind::Word && line.stop + 1 < line.tokens.len());
    let is_header = line.starts_with(&["if", "elif", "else", "while", "iterate"]);
    let has_brace = line.has("{") || line.has("}");
    (is_header && is_statement && !has_brace && line.is_repaired_by_all(&edits)).then(|| {
        let error = error(first.span.to(last.span), "This needs braces round it")
            .help("A body goes in `{ }`, even if it is one statement.");
        edits.into_iter().fold(error, |error, (span, brace)| error.fix(span, brace))
    })
}

fn stray_brace(line: &BadLine<'_>) -> Option<Diagnostic> {
    let brace = line.tokens.first().filter(|token| token.text == "{")?;
    Some(error(brace.span, "This `{` has no header before it").help(BLOCK))
}
