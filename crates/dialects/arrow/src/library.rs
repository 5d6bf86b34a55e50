//! The built-in functions, methods and libraries, and the intrinsics behind them.

use std::ops::RangeInclusive;

use pseudo_frontend::Builtin;
use pseudo_frontend::library::{Entry, Library};
use pseudo_ir::{Intrinsic, Type};

pub(crate) struct Rule {
    pub(crate) intrinsic: Intrinsic,
    /// Without a method's receiver.
    pub(crate) parameters: &'static [Type],
    /// How many of the last parameters may be left out.
    optional: usize,
}

impl Rule {
    /// How many arguments it takes.
    pub(crate) fn takes(&self) -> RangeInclusive<usize> {
        self.parameters.len() - self.optional..=self.parameters.len()
    }
}

macro_rules! entries {
    ($($signature:literal, $summary:literal
        => $intrinsic:ident($($parameter:ident),* $(; $optional:ident)?);)*) => {
        Library(&[$(Entry::new($signature, $summary, Rule {
            intrinsic: Intrinsic::$intrinsic,
            parameters: &[$(Type::$parameter,)* $(Type::$optional)?],
            optional: <[&str]>::len(&[$(stringify!($optional))?]),
        })),*])
    };
}

pub(crate) static FUNCTIONS: Library<Rule> = entries! {
    "write(value)", "Shows a value, and stays on the same line." => Write(Any);
    "print(value)", "Shows a value, and ends the line." => WriteLine(Any);
    "read() -> str", "Gives the next line of input." => Input();
    "int(value) -> int", "Rounds a number down, or reads a whole number from a string."
        => FloorToInt(Any);
    "real(value) -> real", "Turns a number or a string into a real." => ToReal(Any);
    "float(value) -> real", "Is another name for `real`." => ToReal(Any);
    "str(value) -> str", "Gives a value as it would be printed." => ToText(Any);
    "bool(value) -> bool", "Gives false for zero and the empty string, and otherwise true."
        => ToBool(Any);
};

pub(crate) static STRING_METHODS: Library<Rule> = entries! {
    "text.upper() -> str", "Gives a copy in capitals." => Upper();
    "text.lower() -> str", "Gives a copy in small letters." => Lower();
    "text.find(part, start) -> int",
        "Gives the first position of a part, from `start` if that is given, or else -1."
        => Find(Text; Int);
};

pub(crate) const MATH_NAME: &str = "math";

pub(crate) static MATH: Library<Rule> = entries! {
    "math.sqrt(x) -> real", "Gives the square root." => SquareRoot(Real);
    "math.root(n, x) -> real", "Gives the nth root of x." => Root(Number, Real);
    "math.sin_deg(angle) -> real", "Gives the sine of an angle in degrees."
        => SinDegrees(Real);
    "math.cos_deg(angle) -> real", "Gives the cosine of an angle in degrees."
        => CosDegrees(Real);
    "math.tan_deg(angle) -> real", "Gives the tangent of an angle in degrees."
        => TanDegrees(Real);
    "math.sin_rad(angle) -> real", "Gives the sine of an angle in radians."
        => Sin(Real);
    "math.cos_rad(angle) -> real", "Gives the cosine of an angle in radians."
        => Cos(Real);
    "math.tan_rad(angle) -> real", "Gives the tangent of an angle in radians."
        => Tan(Real);
    "math.random() -> real", "Gives a random real from 0 up to 1." => Random();
    "math.randint(low, high) -> int", "Gives a random int, with both ends included."
        => RandomInt(Int, Int);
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

pub(crate) fn builtins() -> Vec<Builtin> {
    let listed = [&FUNCTIONS, &STRING_METHODS, &MATH].into_iter().flat_map(Library::builtins);
    listed.chain([ARGS, LENGTH, HAS_KEY]).collect()
}
