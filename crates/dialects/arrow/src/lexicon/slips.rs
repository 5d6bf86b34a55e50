//! Slips: the syntax errors that only this dialect can explain. `BadLine` explains the rest.

use pseudo_frontend::scan::{Token, TokenKind};
use pseudo_frontend::{BadLine, Slip, errors};
use pseudo_source::wording::brief;
use pseudo_source::{Code, Diagnostic, Span, suggest};

/// The words that follow an `@`.
#[rustfmt::skip]
const DIRECTIVES: &[&str] = &[
    "import", "alias", "construct", "itemget", "itemset", "deffor", "other", "ref", "val", "str",
    "int", "real", "float", "bool",
];

pub(super) const SLIPS: &[Slip] = &[
    spaced_point,
    negative_after_less,
    nameless_import,
    misspelt_directive,
    header_as_body,
    body_without_colon,
    untyped_parameter,
    declaration_with_value,
    untyped_constant,
    malformed_container,
    |line| line.output_without_brackets(&["print", "write"]),
    several_targets,
    slice,
    formatted_string,
    malformed_interpolation,
    malformed_special_method,
];

fn syntax_error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::SyntaxError, span, message)
}

fn is_arrow(token: &Token<'_>) -> bool {
    matches!(token.text, "⬅" | "⬅\u{fe0f}" | "←" | "<-")
}

fn spaced_point(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.around_stop().windows(3).find_map(|three| {
        let [whole, point, fraction] = three else { return None };
        let gap = Span { start: whole.span.end, end: fraction.span.start };
        let are_digits = whole.kind == TokenKind::Number && fraction.kind == TokenKind::Number;
        (are_digits && point.text == "." && gap != point.span).then(|| {
            let message = "A decimal point cannot have a space next to it";
            Diagnostic::error(Code::InvalidLiteral, point.span, message)
                .help("Close up the digits on both sides.")
                .fix(gap, ".")
        })
    })
}

/// `count <-1`, where a comparison was meant.
fn negative_after_less(line: &BadLine<'_>) -> Option<Diagnostic> {
    let arrow = line.at_stop().filter(|token| token.text == "<-")?.span;
    (!line.starts_with(&["for", "def", "type", "@"]) && line.is_repaired_by(arrow, "< -")).then(
        || {
            syntax_error(arrow, "The arrow stores a value, so it cannot be used here")
                .help("To compare with a negative number, put a space between `<` and `-`.")
                .fix(arrow, "< -")
        },
    )
}

fn nameless_import(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [_, import, path] = &line.tokens[..] else { return None };
    (import.text == "import" && matches!(path.kind, TokenKind::Text { closed: true, .. })).then(
        || {
            syntax_error(path.span, "An imported file needs a name")
                .help("Add one after `to`, as in `@import \"tools.pseudo\" to tools`.")
        },
    )
}

fn misspelt_directive(line: &BadLine<'_>) -> Option<Diagnostic> {
    let signs = line.tokens.iter().enumerate().filter(|(_, token)| token.text == "@").take(8);
    // An operator may stand between the sign and its word.
    let mut words = signs.filter_map(|(at, _)| {
        line.tokens[at..].iter().take(3).find(|it| it.kind == TokenKind::Word)
    });
    words.find_map(|word| {
        let meant = suggest::ranked(word.text, DIRECTIVES.iter().copied(), suggest::Reach::Far)
            .into_iter()
            .find(|meant| line.is_repaired_by(word.span, meant))?;
        Some(errors::misspelt_keyword(word.text, word.span, meant).fix(word.span, meant))
    })
}

fn header_as_body(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [before, opener] = line.tokens.get(line.stop.checked_sub(1)?..=line.stop)? else {
        return None;
    };
    let opens = ["if", "while", "for", "def", "type", "VARS"].contains(&opener.text);
    let help = match before.text {
        ":" => "Move it to a line of its own, and indent it.",
        "step" => "A step is a value to add or one simple statement. Put the rest in the body.",
        _ => return None,
    };
    let message = format!("`{}` opens a block, so it cannot share this line", opener.text);
    (opens && line.stop + 1 < line.tokens.len())
        .then(|| syntax_error(opener.span, message).help(help))
}

/// A result type that runs straight into the body would be taken for a parameter in C's style.
fn body_without_colon(line: &BadLine<'_>) -> Option<Diagnostic> {
    let (arrow, result) = (line.find("^ def ... ->")?, line.before_stop()?);
    let end = result.span.after();
    (arrow.end <= result.span.start && line.is_repaired_by(end, ":")).then(|| {
        syntax_error(result.span, "`:` is missing from this line")
            .help("Add it after the type of the result.")
            .fix(end, ":")
    })
}

fn untyped_parameter(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [before, name, after] = line.tokens.get(line.stop.checked_sub(2)?..=line.stop)? else {
        return None;
    };
    let is_header = line.starts_with(&["def"]) || line.find("^ @ construct").is_some();
    let stands_alone = matches!(before.text, "(" | ",") && matches!(after.text, ")" | ",");
    (is_header && stands_alone && name.kind == TokenKind::Word && name.text != "self").then(|| {
        let name_text = brief(name.text);
        syntax_error(name.span, format!("The parameter `{name_text}` needs a type"))
            .help(format!("Write it like `{name_text}: int`. Each parameter has its own."))
    })
}

fn declaration_with_value(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.find("^ _ : _").filter(|_| !line.lexicon.is_keyword(line.tokens[0].text))?;
    let sign = line.at_stop().filter(|token| is_arrow(token) || token.text == "=")?;
    line.is_repaired_by(sign.span.to(line.span.after()), "").then(|| {
        syntax_error(sign.span, "A declaration cannot give its variable a value")
            .help("Assign it on a line after the `VARS:` block, or make a constant: `N := int: 5`.")
    })
}

fn untyped_constant(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [name, sign, ..] = &line.tokens[..] else { return None };
    let is_shouted = !name.text.contains(char::is_lowercase);
    (sign.text == ":=" && is_shouted && line.is_repaired_by(sign.span, ":= int:")).then(|| {
        syntax_error(sign.span, "A constant needs its type before its value")
            .help(format!("Write it like `{} := int: 10`.", brief(name.text)))
    })
}

fn open_square(line: &BadLine<'_>) -> Option<usize> {
    line.open_bracket().filter(|&index| line.tokens[index].text == "[")
}

fn malformed_container(line: &BadLine<'_>) -> Option<Diagnostic> {
    let word = &line.tokens[open_square(line)?.checked_sub(1)?];
    let help = match word.text {
        "array" => {
            "Write it like `array[10, int]`. Each size is a whole number or a constant's name."
        }
        "map" => {
            "Write it like `map[10: str ⬅ int]`: the most keys, their type and the values' type."
        }
        _ => return None,
    };
    let stop = line.at_stop()?;
    let message = format!("`{}` does not fit in this {} type", brief(stop.text), word.text);
    (line.count("[") == line.count("]")).then(|| syntax_error(stop.span, message).help(help))
}

fn several_targets(line: &BadLine<'_>) -> Option<Diagnostic> {
    let arrow = line.at_stop().filter(|token| is_arrow(token))?;
    (line.find("^ _ , _").is_some() && !line.has(":") && line.open_bracket().is_none()).then(|| {
        Diagnostic::error(Code::ForeignSyntax, arrow.span, "An assignment stores in only one place")
            .help("Give each its own line. To swap two values, keep one in a third variable.")
    })
}

fn slice(line: &BadLine<'_>) -> Option<Diagnostic> {
    let colon = line.at_stop().filter(|token| token.text == ":")?;
    let bracket = open_square(line)?;
    let follows_name =
        bracket.checked_sub(1).is_some_and(|at| line.tokens[at].kind == TokenKind::Word);
    let (message, help) = if follows_name {
        (
            "Square brackets pick one element, not a range",
            "Copy the part that you want with a `for` loop.",
        )
    } else {
        ("A map's keys and values are joined by arrows", "Write it like `[\"a\" ⬅ 1, \"b\" ⬅ 2]`.")
    };
    let is_closed = line.tokens[line.stop..].iter().any(|token| token.text == "]");
    (is_closed && !line.starts_with(&["if", "else", "while", "for", "def"]))
        .then(|| Diagnostic::error(Code::ForeignSyntax, colon.span, message).help(help))
}

fn formatted_string(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.formatted_string("Put a value into any string like this: `\"Hello \\v{name}\"`.")
}

fn malformed_interpolation(line: &BadLine<'_>) -> Option<Diagnostic> {
    let string = line.at_stop()?;
    let TokenKind::Text { closed, .. } = string.kind else { return None };
    if !string.text.contains("\\v{") {
        return None;
    }
    if string.text.matches('{').count() > string.text.matches('}').count() {
        let error =
            Diagnostic::error(Code::UnmatchedBracket, string.span, "A `\\v{` is never closed");
        return Some(error.help("Add a `}` after the value."));
    }
    (closed && line.is_repaired_by(string.span, "\"\"")).then(|| {
        syntax_error(string.span, "A `\\v{...}` in this string does not hold one whole value")
            .help("Write it like `\\v{count + 1}`. Quotes inside it need no backslash.")
    })
}

fn malformed_special_method(line: &BadLine<'_>) -> Option<Diagnostic> {
    let at = line.tokens.iter().take(2).position(|token| token.text == "@")?;
    let word = line.tokens.get(at + 1)?;
    if line.is_repaired_by(line.span.after(), ":") || line.tokens.last()?.text != ":" {
        return None;
    }
    let model = match word.text {
        "construct" if line.starts_with(&["def"]) => "@construct(size: int):".into(),
        "str" | "int" | "real" | "float" | "bool" => format!("@{}:", word.text),
        "string" | "tostring" | "print" => "@str:".into(),
        "init" | "new" | "constructor" => "@construct(size: int):".into(),
        "itemget" => "@itemget int -> str:".into(),
        "itemset" => "@itemset int ⬅ str:".into(),
        _ if word.text == "other" || word.kind == TokenKind::Symbol => {
            "bool@<other@deffor int:".to_owned()
        }
        _ => return None,
    };
    let error = syntax_error(line.span, "This special method's header is not in the right form");
    Some(error.help(format!("Write it like `{model}`, with no `def`.")))
}
