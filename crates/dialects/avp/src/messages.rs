//! What to say about a name that stands for nothing, or a statement that can do nothing.

use pseudo_frontend::{Word, errors};
use pseudo_ir::{BinaryOp, Owner, Program, Variable};
use pseudo_source::wording::{brief, list};
use pseudo_source::{Code, Diagnostic, Sources, Span};

use crate::ast::{Expr, ExprKind, Op};
use crate::{lexicon, library};

pub(crate) fn unknown_variable<'a>(
    name: &Word,
    is_function: bool,
    visible: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let unknown = |candidates: Vec<&'a str>, otherwise: &str| {
        errors::unknown(Code::UnknownName, "variable", name, candidates, otherwise)
    };
    let text = brief(&name.text);
    if let Some(help) = lexicon::instead_of_variable(&name.text) {
        unknown(Vec::new(), help)
    } else if is_function && text != "arr" {
        unknown(Vec::new(), &format!("`{text}` is a function. To call it, write `{text}(...)`."))
    } else {
        let candidates = ["True", "False", "Null"].into_iter().chain(visible).collect();
        unknown(candidates, &format!("Give it a value above this line, as in `{text} = 0`."))
    }
}

/// Explains a name that is read in `reader` by a variable of that name elsewhere, if there is one.
pub(crate) fn out_of_sight(
    sources: &Sources,
    program: &Program,
    name: &Word,
    reader: Owner,
) -> Option<Diagnostic> {
    let namesakes = || program.variables.values().filter(|variable| variable.name == name.text);
    let is_own = |variable: &&Variable| variable.owner == reader;
    // Compared by line, because in `n = n + 1` the variable is written first but created last.
    let is_above = |variable: &&Variable| sources.line(variable.span) < sources.line(name.span);
    let namesake = namesakes().filter(is_own).rfind(is_above);
    let namesake = namesake.or_else(|| namesakes().find(is_own)).or_else(|| namesakes().next())?;
    let text = brief(&name.text);
    let (message, label, help) = match namesake.owner {
        Owner::Function(id) if namesake.owner != reader => (
            format!("`{text}` belongs to the function `{}`", brief(&program.functions[id].name)),
            "it is made here",
            "Pass its value on as an argument, or give it back with `return`.".to_owned(),
        ),
        _ if namesake.owner == reader && !is_above(&namesake) => (
            format!("`{text}` is used before it has a value"),
            "it is first assigned here",
            format!("Give it a value above this line, as in `{text} = 0`."),
        ),
        _ => (
            format!("`{text}` exists only inside the block that made it"),
            "it is made here, and ends with its block",
            format!("To keep its value, make a variable above that block: `{text} = Null`."),
        ),
    };
    let error = Diagnostic::error(Code::UnknownName, name.span, message);
    Some(error.also(namesake.span, label).help(help))
}

/// `in_main` is the first assignment of the main variable that the function seems to mean.
pub(crate) fn own_name_read_early(name: &Word, in_main: Span) -> Diagnostic {
    let text = brief(&name.text);
    let message = format!("This function assigns to `{text}`, so it has a `{text}` of its own");
    Diagnostic::error(Code::UnknownName, name.span, message)
        .label("which has no value here")
        .also(in_main, "the main variable is first assigned below the function")
        .help("To change the main variable, move its first assignment above the function.")
}

pub(crate) fn unknown_function<'a>(
    name: &Word,
    defined: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let instead = lexicon::instead_of_function(&name.text);
    let candidates = library::FUNCTIONS.names().chain(["return"]).chain(defined);
    let candidates = candidates.take_while(|_| instead.is_none());
    let define = format!("Define it with `fun {}(...):`.", brief(&name.text));
    errors::unknown(Code::UnknownFunction, "function", name, candidates, instead.unwrap_or(&define))
}

pub(crate) fn unknown_directive(name: &Word) -> Diagnostic {
    let message = format!("There is no directive called `@{}`", brief(&name.text));
    let warning = Diagnostic::warning(Code::UnknownDirective, name.span, message);
    let known = library::DIRECTIVES.iter().copied();
    let all = list(known.clone().map(|name| format!("`@{name}`")), "and");
    errors::did_you_mean(warning, name, known, &format!("The directives are {all}."))
}

pub(crate) fn unused_value(value: &Expr) -> Diagnostic {
    let error = errors::unused_value(Diagnostic::error, value.span);
    match &value.kind {
        ExprKind::Chain(_, rest)
            if let [(sign, _)] = &rest[..]
                && sign.op == Op::Binary(BinaryOp::Equal) =>
        {
            error.help("`==` only compares. To assign, use a single `=`.").fix(sign.span, "=")
        }
        _ => error.help("Store it in a variable with `=`, or show it with `print(...)`."),
    }
}
