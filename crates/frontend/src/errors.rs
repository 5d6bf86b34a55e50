//! The errors that every dialect reports, worded once.

use std::ops::RangeInclusive;

use pseudo_source::wording::{brief, count};
use pseudo_source::{Code, Diagnostic, Span, suggest};

pub use crate::nesting::too_deep;
use crate::{Builtin, Context, Word};

/// [`Diagnostic::error`] or [`Diagnostic::warning`], where dialects differ in how they take a
/// mistake.
pub type Level = fn(Code, Span, String) -> Diagnostic;

/// Offers the candidate nearest in spelling, as help and as a fix, or else the other advice.
pub fn did_you_mean<'a>(
    error: Diagnostic,
    name: &Word,
    candidates: impl IntoIterator<Item = &'a str>,
    otherwise: &str,
) -> Diagnostic {
    match suggest::closest(&name.text, candidates) {
        Some(meant) if meant.eq_ignore_ascii_case(&name.text) => error
            .help(format!("Capital letters matter. Did you mean `{meant}`?"))
            .fix(name.span, meant),
        Some(meant) => error.help(format!("Did you mean `{meant}`?")).fix(name.span, meant),
        None => error.help(otherwise),
    }
}

/// `what` is the sort of thing that was looked for, such as "variable" or "type".
pub fn unknown<'a>(
    code: Code,
    what: &str,
    name: &Word,
    candidates: impl IntoIterator<Item = &'a str>,
    otherwise: &str,
) -> Diagnostic {
    let error = Diagnostic::error(
        code,
        name.span,
        format!("There is no {what} called `{}`", brief(&name.text)),
    );
    did_you_mean(error, name, candidates, otherwise)
}

/// Marks where the name that an error suggests is defined, for the typo may be there instead.
pub fn label_suggestion(
    error: Diagnostic,
    definition: impl FnOnce(&str) -> Option<Span>,
) -> Diagnostic {
    let suggested = error.fix.as_ref().and_then(|fix| fix.edits.first());
    match suggested.and_then(|(_, name)| definition(name)) {
        Some(span) => error.also(span, "this name is spelt almost the same"),
        None => error,
    }
}

pub fn misspelt_keyword(written: &str, span: Span, keyword: &str) -> Diagnostic {
    let error = |message| Diagnostic::error(Code::MisspeltKeyword, span, message);
    if written.eq_ignore_ascii_case(keyword) {
        error(format!("This keyword is written `{keyword}`"))
            .help(format!("Capital letters matter. Try `{keyword}`."))
    } else {
        error(format!("`{}` is not a keyword", brief(written)))
            .help(format!("Did you mean `{keyword}`?"))
    }
}

pub fn duplicate(name: &Word, first: Span) -> Diagnostic {
    Diagnostic::error(
        Code::DuplicateName,
        name.span,
        format!("The name `{}` is already in use", brief(&name.text)),
    )
    .also(first, "it is first used here")
    .help("Give one of them another name.")
}

/// `definition` is the callee's header, unless it is built in.
pub fn argument_count(
    callee: &str,
    call: Span,
    takes: RangeInclusive<usize>,
    given: usize,
    definition: Option<Span>,
) -> Diagnostic {
    let wanted = match (*takes.start(), *takes.end()) {
        (least, most) if least == most => count(least, "argument"),
        (least, usize::MAX) => format!("at least {}", count(least, "argument")),
        (least, most) => format!("{least} to {most} arguments"),
    };
    let message = format!("`{}` takes {wanted}, but this call gives it {given}", brief(callee));
    let help = if given < *takes.start() {
        "Add what is missing, with commas between."
    } else {
        "Remove what it does not take."
    };
    let error = Diagnostic::error(Code::WrongArguments, call, message).help(help);
    definition
        .into_iter()
        .fold(error, |error, definition| error.also(definition, "it is defined here"))
}

/// The same for a built-in function, with how a call of it is written.
pub fn builtin_argument_count(
    callee: &Builtin,
    call: Span,
    takes: RangeInclusive<usize>,
    given: usize,
) -> Diagnostic {
    argument_count(callee.name, call, takes, given, None)
        .help(format!("It is called as `{}`.", callee.signature))
}

pub fn unnamed_after_named(argument: Span) -> Diagnostic {
    let message = "An argument with no name cannot follow a named one";
    Diagnostic::error(Code::WrongArguments, argument, message)
        .help("Name this one too, or move it before the named ones.")
}

pub fn argument_given_twice(parameter: &str, first: Span, second: Span) -> Diagnostic {
    let message = format!("This call gives `{}` two values", brief(parameter));
    Diagnostic::error(Code::WrongArguments, second, message)
        .also(first, "this is the first")
        .help("Remove one of them.")
}

/// `word` opens the branch at `last`, which takes whatever the others do not.
pub fn branch_after_last(code: Code, branch: Span, word: &str, last: Span) -> Diagnostic {
    Diagnostic::error(code, branch, format!("No branch can follow `{word}`"))
        .also(last, "this already takes every case that is left")
        .help(format!("Put the branches with a condition first, and one `{word}` last."))
}

/// For a closer or an arm, `word`, that is outside any block of its kind.
pub fn stray(word: &str, span: Span, opener: &str) -> Diagnostic {
    Diagnostic::error(
        Code::StrayCloser,
        span,
        format!("This `{word}` has no `{opener}` to belong to"),
    )
}

/// The statement `count <- 1` parses as `count < -1`. `operator` is the first in a statement.
pub fn arrow_read_as_comparison(
    cx: &Context<'_>,
    level: Level,
    operator: Span,
) -> Option<Diagnostic> {
    let arrow = Span { end: operator.start + 2, ..operator };
    (cx.sources.text(arrow) == "<-").then(|| {
        let message = "`<-` is read as `<` and a minus sign, so this stores nothing";
        with_assignment_sign(cx, level(Code::ForeignSyntax, arrow, message.into()))
    })
}

/// For an equality test at `sign`, where an assignment was meant.
pub fn comparison_stores_nothing(
    level: Level,
    code: Code,
    sign: Span,
    written: &str,
) -> Diagnostic {
    level(code, sign, format!("`{written}` compares two values, and stores nothing"))
}

/// Offers the dialect's assignment sign in place of what the diagnostic points at.
pub fn with_assignment_sign(cx: &Context<'_>, diagnostic: Diagnostic) -> Diagnostic {
    let (span, sign) = (diagnostic.primary.span, cx.frontend.lexicon.spellings.store);
    diagnostic.help(format!("To store a value, use `{sign}`.")).fix(span, sign)
}

pub fn unused_value(level: Level, value: Span) -> Diagnostic {
    level(Code::UnusedValue, value, "This value is worked out, and then thrown away".into())
}

/// For a call whose value is used, though it has none. `callee` is as the program writes it.
pub fn no_value(callee: &str, call: Span) -> Diagnostic {
    Diagnostic::error(Code::NoValue, call, format!("`{callee}` gives no value to use here"))
}

/// `demand` is a clause such as "A condition must be a Boolean", and `found` a type with its
/// article.
pub fn type_mismatch(value: Span, demand: &str, found: &str) -> Diagnostic {
    Diagnostic::error(Code::TypeMismatch, value, mismatch_message(demand, found))
}

pub fn mismatch_message(demand: &str, found: &str) -> String {
    format!("{demand}, but this is {found}")
}

/// For an operator that cannot take its operands, each given with its type and an article. The
/// message is usually [`pseudo_ir::BinaryOp::mismatch`].
pub fn operands_mismatch(
    message: String,
    span: Span,
    [left, right]: [(Span, &str); 2],
) -> Diagnostic {
    let error = Diagnostic::error(Code::TypeMismatch, span, message);
    [left, right].into_iter().fold(error, |error, (operand, ty)| match operand == span {
        true => error.label(format!("this is {ty}")),
        false => error.also(operand, format!("this is {ty}")),
    })
}

/// `owner` is a type with its article.
pub fn unknown_member(owner: &str, name: &Word, is_called: bool) -> Diagnostic {
    let (what, written) = (if is_called { "method" } else { "field" }, brief(&name.text));
    let mut message = format!("{owner} has no {what} called `{written}`");
    message.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    Diagnostic::error(Code::UnknownMember, name.span, message)
}

pub fn invalid_name(written: &str, span: Span) -> Diagnostic {
    Diagnostic::error(Code::InvalidName, span, format!("`{}` cannot be a name", brief(written)))
}

pub fn space_in_name(span: Span) -> Diagnostic {
    Diagnostic::error(Code::InvalidName, span, "A name cannot have a space in it")
}

/// The warning for a definition that overrides one of the same name.
pub fn replaces_earlier(cx: &Context<'_>, later: Span, earlier: Span) -> Diagnostic {
    let message = format!("This `{}` replaces an earlier one", cx.quote(later));
    Diagnostic::warning(Code::DuplicateName, later, message).also(earlier, "this one is never used")
}

pub fn zero_step(step: Span) -> Diagnostic {
    Diagnostic::error(Code::InvalidStep, step, "With a step of 0, this loop would never end")
        .help("Use a step such as 1, or -1 to count down.")
}

/// `word` is the statement's keyword, and `place` where it belongs, such as "inside a loop".
pub fn misplaced(word: &str, span: Span, place: &str) -> Diagnostic {
    Diagnostic::error(Code::MisplacedStatement, span, format!("`{word}` can only be used {place}"))
        .help("Move it there, or check that the blocks around it end where you meant them to.")
}

pub fn not_assignable(span: Span) -> Diagnostic {
    Diagnostic::error(Code::NotAssignable, span, "Nothing can be stored in this")
        .label("this is a value, not a place to keep one")
        .help("Use a variable, an element or a field here.")
}

pub fn assign_to_constant(name: &Word, definition: Span) -> Diagnostic {
    Diagnostic::error(
        Code::AssignToConstant,
        name.span,
        format!("`{}` is a constant, so it cannot change", brief(&name.text)),
    )
    .also(definition, "it is made a constant here")
    .help("Use a variable for a value that changes.")
}

/// `second` is the second operator, and `and` the dialect's word.
pub fn chained_comparison(second: Span, and: &str) -> Diagnostic {
    Diagnostic::error(Code::ChainedComparison, second, "Comparisons cannot be chained")
        .help(format!("Write two comparisons, with `{and}` between them."))
}
