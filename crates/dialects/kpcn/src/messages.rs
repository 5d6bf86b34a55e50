//! What to say about a name that the program defines nowhere.

use pseudo_frontend::{Word, errors};
use pseudo_source::{Code, Diagnostic};

use crate::lexicon::LEXICON;
use crate::library;

/// How a name is used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Use {
    Value,
    Call,
    /// Alone on its line.
    Statement,
}

/// Python's built-in functions that KPCN lacks.
#[rustfmt::skip]
const PYTHON_ONLY: &[&str] = &[
    "ascii", "bytearray", "bytes", "compile", "complex", "delattr", "dir", "eval",
    "exec", "exit", "frozenset", "getattr", "globals", "hasattr", "hash", "help", "id",
    "issubclass", "locals", "object", "open", "property", "quit", "setattr",
    "slice", "vars",
];

/// `known` are the program's own names that are in scope.
pub(crate) fn unknown<'a>(
    name: &Word,
    how: Use,
    known: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    if let Some(error) = keyword_in_wrong_case(name, how).or_else(|| from_elsewhere(name, how)) {
        return error;
    }
    let keywords: &[&str] = match how {
        Use::Value => &["TRUE", "FALSE", "NULL", "this", "SUPER"],
        Use::Call => &["RETURN"],
        Use::Statement => &["BREAK", "CONTINUE", "PASS", "RETURN"],
    };
    let built_in = library::FUNCTIONS.names().filter(|_| how == Use::Call || name.text.len() > 3);
    let candidates = known.take(1500).chain(built_in.chain(keywords.iter().copied()));
    if how == Use::Call {
        let lower = name.text.to_lowercase();
        let error = |advice| errors::unknown(Code::UnknownFunction, "function", name, [], advice);
        if let Some(advice) = advice_for_function(&lower) {
            return error(advice);
        }
        let advice = "Define it with `FUNCTION`, or check its spelling.";
        return errors::unknown(Code::UnknownFunction, "function", name, candidates, advice);
    }
    let advice = format!(
        "Declare it with `VAR {} = ...` or, if it is meant as text, put it in quotes.",
        pseudo_source::wording::brief(&name.text)
    );
    errors::unknown(Code::UnknownName, "variable", name, candidates, &advice)
}

/// Only keywords that could stand here count: `step` and `to` are ordinary names.
fn keyword_in_wrong_case(name: &Word, how: Use) -> Option<Diagnostic> {
    let upper = name.text.to_uppercase();
    let could_stand_here = match upper.as_str() {
        "TRUE" | "FALSE" | "NULL" | "THIS" | "SUPER" => how != Use::Call,
        "BREAK" | "CONTINUE" | "PASS" => how == Use::Statement,
        "NOT" | "RETURN" => true,
        _ => false,
    };
    let keyword =
        LEXICON.keywords.iter().find(|it| could_stand_here && it.eq_ignore_ascii_case(&upper))?;
    Some(errors::misspelt_keyword(&name.text, name.span, keyword).fix(name.span, *keyword))
}

fn from_elsewhere(name: &Word, how: Use) -> Option<Diagnostic> {
    let error = |help: &str| {
        let message = format!("KPCN has no `{}`", name.text);
        Diagnostic::error(Code::ForeignSyntax, name.span, message).help(help)
    };
    Some(match (name.text.to_lowercase().as_str(), how) {
        ("none" | "nil" | "void", Use::Value) => {
            error("The absence of a value is `NULL`.").fix(name.span, "NULL")
        }
        ("self", Use::Value) => error("A method's own object is `this`.").fix(name.span, "this"),
        ("super", Use::Call) => error("Write `SUPER.CONSTRUCTOR(...)` or `SUPER.method(...)`."),
        ("math", Use::Value) => {
            error("Use `^` for powers, `x ^ 0.5` for a square root, and a variable for pi.")
        }
        (
            "end" | "endif" | "endwhile" | "endfor" | "endfunction" | "endclass" | "endmethod"
            | "next" | "fi" | "done",
            Use::Statement,
        ) => error("Remove this line. A block ends where its indentation does.").fix(name.span, ""),
        ("repeat", Use::Statement) => {
            error("Use `WHILE TRUE:`, and end it with an `IF` and a `BREAK`.")
        }
        (lower, Use::Call) if PYTHON_ONLY.contains(&lower) => {
            let message = format!("Python's `{lower}` is not one of KPCN's built-in functions");
            let help = match lower {
                "exit" | "quit" => {
                    "To stop early, put the work in a function and `RETURN` from it."
                }
                "eval" => "To read a number from a string, use `INT(...)` or `FLOAT(...)`.",
                _ => "Do without it, or define a `FUNCTION` of your own.",
            };
            Diagnostic::error(Code::UnknownFunction, name.span, message).help(help)
        }
        _ => return None,
    })
}

/// For a function that other languages have, by its name in lower case.
fn advice_for_function(name: &str) -> Option<&'static str> {
    Some(match name {
        "output" | "println" | "printf" | "display" | "write" => {
            "To show a value, use `PRINT(...)`."
        }
        "read" | "readline" | "scan" => "To read a line, use `INPUT()`.",
        "length" | "lenght" | "size" => "`LEN(...)` gives the number of items or characters.",
        "sqrt" => "A square root is `x ^ 0.5`.",
        "floor" | "div" => {
            "`DIVMOD(a, b)[0]` divides and rounds down, and `INT(x)` drops a fraction."
        }
        "mod" => "A remainder is `a % b`.",
        "string" | "num_to_str" => "`STR(...)` makes a value into a string.",
        "mid" | "substring" | "left" | "right" => "Part of a string is a slice, as in `word[1:4]`.",
        "ucase" | "lcase" | "upper" | "lower" => "Write `word.upper()` or `word.lower()`.",
        "append" => "It is a method of a list: write `items.append(item)`.",
        "sort" => "Use `SORTED(items)` for a new list, or `items.sort()`.",
        "random" | "rand" | "randint" => {
            "KPCN has no random numbers. Read a number with `INPUT()`."
        }
        _ => return None,
    })
}
