//! The built-in functions and the directives.

use std::ops::RangeInclusive;

use pseudo_frontend::library::{Entry, Library};
use pseudo_ir::{Cast, Constant, Expr, Intrinsic, Type};
use pseudo_source::Span;

pub(crate) const DIRECTIVES: &[&str] =
    &["delete", "init", "insert", "log", "mark", "sort", "swap", "update"];

pub(crate) struct Rule {
    pub takes: RangeInclusive<usize>,
    pub form: Form,
}

pub(crate) enum Form {
    /// The intrinsic as it is.
    Direct(Intrinsic),
    /// Builds the call from its arguments, which are as many as it takes.
    Built(fn(Vec<Expr>, Span) -> Expr),
    /// Its arguments are places, not values.
    Swap,
}

const fn function(
    signature: &'static str,
    summary: &'static str,
    takes: RangeInclusive<usize>,
    form: Form,
) -> Entry<Rule> {
    Entry::new(signature, summary, Rule { takes, form })
}

pub(crate) static FUNCTIONS: Library<Rule> = Library(&[
    function(
        "arr(size, fill)",
        "Makes an array of copies of the fill, or of zeros if that is left out.",
        1..=2,
        Form::Built(filled),
    ),
    function("floor(number)", "Rounds a Number down.", 1..=1, Form::Built(floor)),
    function(
        "input()",
        "Reads the next line of input, as a String.",
        0..=0,
        Form::Direct(Intrinsic::Input),
    ),
    function(
        "length(items)",
        "Counts the elements of an array, or the characters of a String.",
        1..=1,
        Form::Built(length),
    ),
    function(
        "print(values...)",
        "Writes the values with a space between them, and ends the line.",
        0..=usize::MAX,
        Form::Direct(Intrinsic::Print),
    ),
    function("size(items)", "The same as `length`.", 1..=1, Form::Built(length)),
    function(
        "swap(first, second)",
        "Exchanges two variables or elements, with no copying.",
        2..=2,
        Form::Swap,
    ),
    function(
        "to_number(text)",
        "Gives the Number that a String spells.",
        1..=1,
        Form::Built(to_number),
    ),
    function(
        "to_string(value)",
        "Gives the String that a value prints as.",
        1..=1,
        Form::Direct(Intrinsic::ToText),
    ),
]);

fn filled(mut arguments: Vec<Expr>, span: Span) -> Expr {
    arguments.resize_with(2, || Constant::Real(0.0).at(span));
    Intrinsic::Filled.call(arguments, span)
}

/// The intrinsic keeps the kind of its number, which here is always a real.
fn floor(arguments: Vec<Expr>, span: Span) -> Expr {
    Intrinsic::Floor.call_as(arguments, Type::Real, span)
}

/// The intrinsic gives an integer, and AVP has only reals.
fn length(arguments: Vec<Expr>, span: Span) -> Expr {
    Intrinsic::Length.call(arguments, span).cast(Cast::Fit, Type::Real)
}

/// The intrinsic would take more than a String.
fn to_number(arguments: Vec<Expr>, span: Span) -> Expr {
    let as_text = |text: Expr| text.cast(Cast::Fit, Type::Text);
    Intrinsic::ToReal.call(arguments.into_iter().map(as_text).collect(), span)
}
