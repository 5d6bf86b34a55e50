//! The built-in functions, methods and libraries, and the intrinsics behind them.

use std::ops::RangeInclusive;

use pseudo_frontend::Builtin;
use pseudo_ir::{Intrinsic, Type};

pub(crate) struct Entry {
    pub(crate) about: Builtin,
    pub(crate) intrinsic: Intrinsic,
    /// Without a method's receiver.
    pub(crate) parameters: &'static [Type],
    /// How many of the last parameters may be left out.
    optional: usize,
    /// A procedure has none.
    pub(crate) result: Option<Type>,
}

impl Entry {
    /// How many arguments it takes.
    pub(crate) fn takes(&self) -> RangeInclusive<usize> {
        self.parameters.len() - self.optional..=self.parameters.len()
    }
}

macro_rules! entries {
    ($($name:literal, $signature:literal, $summary:literal
        => $intrinsic:ident($($parameter:ident),* $(; $optional:ident)?) $(-> $result:ident)?;)*) => {
        &[$(Entry {
            about: Builtin { name: $name, signature: $signature, summary: $summary },
            intrinsic: Intrinsic::$intrinsic,
            parameters: &[$(Type::$parameter,)* $(Type::$optional)?],
            optional: <[&str]>::len(&[$(stringify!($optional))?]),
            result: entries!(@result $($result)?),
        }),*]
    };
    (@result) => { None };
    (@result $result:ident) => { Some(Type::$result) };
}

pub(crate) static FUNCTIONS: &[Entry] = entries! {
    "write", "write(value)", "Shows a value, and stays on the same line." => Write(Any);
    "print", "print(value)", "Shows a value, and ends the line." => WriteLine(Any);
    "read", "read() -> str", "Gives the next line of input." => Input() -> Text;
    "int", "int(value) -> int", "Rounds a number down, or reads a whole number from a string."
        => FloorToInt(Any) -> Int;
    "real", "real(value) -> real", "Turns a number or a string into a real." => ToReal(Any) -> Real;
    "float", "float(value) -> real", "Is another name for `real`." => ToReal(Any) -> Real;
    "str", "str(value) -> str", "Gives a value as it would be printed." => ToText(Any) -> Text;
    "bool", "bool(value) -> bool", "Gives false for zero and the empty string, and otherwise true."
        => ToBool(Any) -> Bool;
};

pub(crate) static STRING_METHODS: &[Entry] = entries! {
    "upper", "text.upper() -> str", "Gives a copy in capitals." => Upper() -> Text;
    "lower", "text.lower() -> str", "Gives a copy in small letters." => Lower() -> Text;
    "find", "text.find(part, start) -> int",
        "Gives the first position of a part, from `start` if that is given, or else -1."
        => Find(Text; Int) -> Int;
};

pub(crate) const MATH_NAME: &str = "math";

pub(crate) static MATH: &[Entry] = entries! {
    "sqrt", "math.sqrt(x) -> real", "Gives the square root." => SquareRoot(Real) -> Real;
    "root", "math.root(n, x) -> real", "Gives the nth root of x." => Root(Number, Real) -> Real;
    "sin_deg", "math.sin_deg(angle) -> real", "Gives the sine of an angle in degrees."
        => SinDegrees(Real) -> Real;
    "cos_deg", "math.cos_deg(angle) -> real", "Gives the cosine of an angle in degrees."
        => CosDegrees(Real) -> Real;
    "tan_deg", "math.tan_deg(angle) -> real", "Gives the tangent of an angle in degrees."
        => TanDegrees(Real) -> Real;
    "sin_rad", "math.sin_rad(angle) -> real", "Gives the sine of an angle in radians."
        => Sin(Real) -> Real;
    "cos_rad", "math.cos_rad(angle) -> real", "Gives the cosine of an angle in radians."
        => Cos(Real) -> Real;
    "tan_rad", "math.tan_rad(angle) -> real", "Gives the tangent of an angle in radians."
        => Tan(Real) -> Real;
    "random", "math.random() -> real", "Gives a random real from 0 up to 1." => Random() -> Real;
    "randint", "math.randint(low, high) -> int", "Gives a random int, with both ends included."
        => RandomInt(Int, Int) -> Int;
};

// These are not plain calls of an intrinsic, so elaboration knows each by name.
pub(crate) const ARGS: Builtin = Builtin {
    name: "args",
    signature: "args",
    summary: "Holds the program's arguments, as an array of strings.",
};
pub(crate) const LENGTH: Builtin = Builtin {
    name: "length",
    signature: "container.length",
    summary: "Counts a string's characters, a map's keys, or the part of an array that is in use.",
};
pub(crate) const HAS_KEY: Builtin = Builtin {
    name: "haskey",
    signature: "table.haskey(key) -> bool",
    summary: "Tells whether a map has a key.",
};

pub(crate) fn find(entries: &'static [Entry], name: &str) -> Option<&'static Entry> {
    entries.iter().find(|entry| entry.about.name == name)
}

pub(crate) fn names(entries: &[Entry]) -> impl Iterator<Item = &str> {
    entries.iter().map(|entry| entry.about.name)
}

pub(crate) fn builtins() -> Vec<Builtin> {
    let entries = FUNCTIONS.iter().chain(STRING_METHODS).chain(MATH);
    entries.map(|entry| entry.about).chain([ARGS, LENGTH, HAS_KEY]).collect()
}
