//! The built-in functions and methods.

use pseudo_frontend::library::{Entry, Library};
use pseudo_ir::{BuiltinMethod, Intrinsic, Kind};

pub(crate) struct Rule {
    pub intrinsic: Intrinsic,
    /// Each has one parameter, which takes any type.
    pub parameter: &'static str,
    pub is_optional: bool,
}

pub(crate) static FUNCTIONS: Library<Rule> = Library(&[
    Entry::new(
        "void print(value)",
        "Prints a value on a line of its own, as `log` does.",
        Rule { intrinsic: Intrinsic::WriteLine, parameter: "value", is_optional: false },
    ),
    Entry::new(
        "string input(prompt :: \"\")",
        "Prints the prompt, and gives the next line of input.",
        Rule { intrinsic: Intrinsic::Input, parameter: "prompt", is_optional: true },
    ),
    Entry::new(
        "string type(value)",
        "Names the type of a value, as in `<int>`.",
        Rule { intrinsic: Intrinsic::TypeOf, parameter: "value", is_optional: false },
    ),
]);

pub(crate) const METHODS: &[BuiltinMethod] = &[
    method(Kind::List, "length", Intrinsic::Length),
    method(Kind::List, "append", Intrinsic::Append),
    method(Kind::List, "pop", Intrinsic::Pop),
    method(Kind::List, "reverse", Intrinsic::Reverse),
    method(Kind::Vector, "length", Intrinsic::Length),
    method(Kind::Vector, "append", Intrinsic::Append),
    method(Kind::Vector, "pop", Intrinsic::Pop),
    method(Kind::Vector, "reverse", Intrinsic::Reverse),
    method(Kind::Map, "length", Intrinsic::Length),
    method(Kind::Map, "keys", Intrinsic::KeyList),
    method(Kind::Map, "values", Intrinsic::ValueList),
    method(Kind::Text, "length", Intrinsic::Length),
];

const fn method(receiver: Kind, name: &'static str, intrinsic: Intrinsic) -> BuiltinMethod {
    BuiltinMethod { receiver, name, intrinsic }
}

/// What to write in place of a function that other languages have.
pub(crate) fn instead_of_function(name: &str) -> Option<&'static str> {
    Some(match name.to_ascii_lowercase().as_str() {
        "len" | "length" | "size" => "Length is a method: write `items.length()`.",
        "int" | "float" | "sfloat" | "bool" | "str" | "string" | "list" | "vector" => {
            "Convert with `as`, such as `text as int` or `number as string`."
        }
        "round" => "`x as int` rounds to a whole number, and an sfloat to significant figures.",
        "floor" | "div" => "`//` divides and rounds down, so `x // 1` is the floor of `x`.",
        "mod" => "The remainder is written `a % b`.",
        "abs" => "Write `x < 0 ? -x : x`.",
        "min" => "Write `a < b ? a : b`.",
        "max" => "Write `a > b ? a : b`.",
        "sqrt" => "A square root is written `x ** 0.5`.",
        "pow" => "A power is written `a ** b`.",
        "range" => "`iterate` counts by itself: write `iterate 1 to 10 :: i {`.",
        "append" | "pop" | "reverse" | "keys" | "values" => {
            "This is a method: it goes after its container and a dot, as in `items.pop()`."
        }
        "println" | "printf" | "puts" | "output" | "write" | "echo" => "Print with `log`.",
        "read" | "readline" | "scanf" => "Read a line with `input()`.",
        _ => return None,
    })
}

/// The method that does the job of one from another language.
pub(crate) fn method_meant_by(name: &str) -> Option<&'static str> {
    match name {
        "push" | "push_back" | "add" => Some("append"),
        "len" | "size" => Some("length"),
        "pop_back" => Some("pop"),
        _ => None,
    }
}
