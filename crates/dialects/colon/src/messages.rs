//! What to say about a type, a variable, a function or a method that does not exist.

use pseudo_frontend::{Word, errors};
use pseudo_ir::Type;
use pseudo_source::wording::{brief, list};
use pseudo_source::{Code, Diagnostic, suggest};

use crate::lexicon::{BLOCK, DECLARATION, FUNCTION, LEXICON};
use crate::library;
use crate::types;

fn foreign(word: &Word, help: &str) -> Diagnostic {
    let message = format!("There is no `{}` in this language", word.text);
    Diagnostic::error(Code::ForeignSyntax, word.span, message).help(help)
}

pub(crate) fn unknown_type(word: &Word) -> Diagnostic {
    let meant = match word.text.to_ascii_lowercase().as_str() {
        "integer" | "long" | "short" => Some("int"),
        "double" | "real" | "decimal" | "number" => Some("float"),
        "boolean" => Some("bool"),
        "str" | "char" | "text" => Some("string"),
        "array" | "tuple" | "set" => Some("list"),
        "map" | "dictionary" => Some("dict"),
        _ => None,
    };
    let unknown = |candidates: &[&'static str], otherwise: &str| {
        errors::unknown(Code::UnknownType, "type", word, candidates.iter().copied(), otherwise)
    };
    match (&*word.text, meant) {
        ("void", _) => Diagnostic::error(Code::UnknownType, word.span, "No value is `void`")
            .help("`void` stands alone before a function that returns nothing."),
        ("def" | "function" | "func" | "fn" | "procedure", _) => foreign(word, FUNCTION),
        ("var" | "let" | "const" | "auto" | "VAR", _) => foreign(word, DECLARATION),
        (_, Some(meant)) => unknown(&[], &format!("Try `{meant}`.")).fix(word.span, meant),
        _ => {
            let all = LEXICON.types.iter().filter(|&&name| name != "void");
            unknown(LEXICON.types, &format!("The types are {}.", list(all, "and")))
        }
    }
}

/// Two words in a row are read as a declaration, but the first may be meant as a keyword.
pub(crate) fn mistaken_keyword(word: &Word) -> Option<Diagnostic> {
    if types::named(&word.text).is_some() {
        return None;
    }
    match word.text.to_ascii_lowercase().as_str() {
        "print" | "output" | "echo" | "puts" => {
            let message = format!("`{}` does not start a statement like this", word.text);
            let error = Diagnostic::error(Code::ForeignSyntax, word.span, message);
            Some(error.help("Write `log`, which needs no brackets.").fix(word.span, "log"))
        }
        "input" | "read" => {
            let message = "Input is not a statement in this language";
            let error = Diagnostic::error(Code::ForeignSyntax, word.span, message);
            Some(error.help("Store what `input()` gives, as in `string line :: input()`."))
        }
        "global" => Some(foreign(word, "Remove this line: a function can assign any global.")),
        "import" => Some(foreign(word, "Remove this line: a program is one file.")),
        "end" | "next" => Some(foreign(word, BLOCK)),
        _ => {
            let candidates = LEXICON.types.iter().copied().chain(["log", "return"]);
            let keyword = suggest::closest(&word.text, candidates)
                .filter(|meant| LEXICON.is_keyword(meant) && &*word.text != "long")?;
            Some(errors::misspelt_keyword(&word.text, word.span, keyword).fix(word.span, keyword))
        }
    }
}

pub(crate) fn unknown_variable<'a>(
    name: &Word,
    in_sight: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let text = brief(&name.text);
    let advice = match name.text.to_ascii_lowercase().as_str() {
        "none" | "null" | "nil" => {
            "There is no way to write None. Use a value such as `0` or `\"\"`.".into()
        }
        "brake" => "To leave a loop, write `break`.".into(),
        "pass" => "Remove it: a block may be empty.".into(),
        "end" | "endif" | "endwhile" | "endfunction" => BLOCK.into(),
        _ if LEXICON.types.contains(&&*name.text) => format!("`{text}` is a type. {DECLARATION}"),
        _ => format!("Declare it first, with its type, as in `int {text} :: 0`."),
    };
    let words = ["true", "false", "break", "continue", "return"];
    errors::unknown(Code::UnknownName, "variable", name, words.into_iter().chain(in_sight), &advice)
}

pub(crate) fn unknown_function<'a>(
    name: &Word,
    defined: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let instead = library::instead_of_function(&name.text);
    let built_in = library::FUNCTIONS.names();
    let built_in = built_in.chain(["log", "return"]).filter(|_| instead.is_none());
    let advice = instead.unwrap_or("Define it, or check its spelling.");
    errors::unknown(Code::UnknownFunction, "function", name, defined.chain(built_in), advice)
}

pub(crate) fn unknown_method(name: &Word, receiver: &Type) -> Diagnostic {
    let mut own: Vec<&str> = Vec::new();
    for method in library::METHODS {
        let suits = receiver.is_open() || receiver.kind() == Some(method.receiver);
        if suits && !own.contains(&method.name) {
            own.push(method.name);
        }
    }
    let error = errors::unknown_member(&types::type_with_article(receiver), name, true);
    if let Some(meant) = library::method_meant_by(&name.text).filter(|meant| own.contains(meant)) {
        return error.help(format!("Try `{meant}`.")).fix(name.span, meant);
    }
    let advice = if own.is_empty() {
        "Only lists, vectors, dicts and strings have methods.".into()
    } else {
        format!("There is only {}.", list(own.iter().map(|name| format!("`.{name}()`")), "or"))
    };
    errors::did_you_mean(error, name, own, &advice)
}
