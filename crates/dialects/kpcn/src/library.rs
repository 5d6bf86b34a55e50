//! The built-in functions and methods: Python's, each in lower and in upper case.

use pseudo_frontend::library::{Entry, Library};
use pseudo_ir::{BuiltinMethod, Constant, Intrinsic, Kind};

macro_rules! functions {
    ($($signature:literal => $intrinsic:ident, $summary:literal;)*) => {
        Library(&[$(Entry::new($signature, $summary, Intrinsic::$intrinsic),)*])
    };
}

pub(crate) static FUNCTIONS: Library<Intrinsic> = functions! {
    "PRINT(values..., sep=\" \", end=\"\\n\")" => Print, "Prints the values on one line.";
    "INPUT(prompt=\"\")" => Input, "Reads a line, as the type that its comment or its use implies.";
    "LEN(container)" => Length, "The number of items or characters.";
    "RANGE(start=0, stop, step=1)" => Range, "The integers from start up to, but not including, stop.";
    "STR(value)" => ToText, "The value as it prints.";
    "REPR(value)" => Represent, "The value as it prints inside a list.";
    "INT(value, base=10)" => ToInt, "A number without its fraction, or the integer that a string spells.";
    "FLOAT(value)" => ToReal, "A number, or the one that a string spells, as a float.";
    "BOOL(value)" => ToBool, "Whether the value counts as true.";
    "LIST(items)" => ToList, "A new list of the items.";
    "TUPLE(items)" => ToTuple, "A tuple of the items.";
    "DICT(pairs)" => ToMap, "A new map from another, or from pairs of a key and a value.";
    "SET(items)" => ToSet, "A new set of the items.";
    "ABS(number)" => Abs, "The number without its sign.";
    "MIN(values..., key, default)" => Min, "The least of several values, or of the items of one.";
    "MAX(values..., key, default)" => Max, "The greatest of several values, or of the items of one.";
    "SUM(items, start=0)" => Sum, "The total of the items.";
    "ROUND(number, ndigits)" => Round, "The nearest integer, or the number to so many places; halves go to the even digit.";
    "POW(base, exp, modulus)" => Pow, "A power, or its remainder if there is a modulus.";
    "DIVMOD(dividend, divisor)" => DivMod, "The quotient, rounded down, and the remainder.";
    "SORTED(items, key, reverse=FALSE)" => Sorted, "A new list of the items in order.";
    "ITER(items)" => Iterate, "An iterator, which gives the items one at a time.";
    "NEXT(iterator, default)" => Next, "The iterator's next item, or the default if it has no more.";
    "REVERSED(items)" => Reversed, "The items from last to first.";
    "ENUMERATE(items, start=0)" => Enumerate, "Pairs of a position and an item.";
    "ZIP(sources...)" => Zip, "Tuples of one item from each source, until the shortest ends.";
    "MAP(function, sources...)" => Map, "The function's result for each item.";
    "FILTER(function, items)" => Filter, "The items for which the function gives a true value.";
    "ANY(items)" => Any, "Whether at least one item is true.";
    "ALL(items)" => All, "Whether every item is true.";
    "ORD(character)" => CodeOf, "The Unicode number of a character.";
    "CHR(code)" => CharacterOf, "The character with a Unicode number.";
    "BIN(integer)" => Binary, "The integer in base 2, after `0b`.";
    "HEX(integer)" => Hexadecimal, "The integer in base 16, after `0x`.";
    "OCT(integer)" => Octal, "The integer in base 8, after `0o`.";
    "FORMAT(value, spec=\"\")" => Format, "The value laid out by a format spec, such as `.2f`.";
    "TYPE(value)" => TypeOf, "The value's type or class.";
    "CALLABLE(value)" => IsCallable, "Whether the value can be called like a function.";
    "ISINSTANCE(value, types)" => IsInstance, "Whether the value is of a type, or of one in a tuple of types.";
};

macro_rules! methods {
    ($($receiver:ident { $($upper:ident $lower:ident => $intrinsic:ident,)* })*) => {
        &[$($(
            method(Kind::$receiver, stringify!($lower), Intrinsic::$intrinsic),
            method(Kind::$receiver, stringify!($upper), Intrinsic::$intrinsic),
        )*)*]
    };
}

const fn method(receiver: Kind, name: &'static str, intrinsic: Intrinsic) -> BuiltinMethod {
    BuiltinMethod { receiver, name, intrinsic }
}

pub(crate) const METHODS: &[BuiltinMethod] = methods! {
    Text {
        UPPER upper => Upper,
        LOWER lower => Lower,
        TITLE title => Title,
        CAPITALIZE capitalize => Capitalize,
        STRIP strip => Strip,
        LSTRIP lstrip => StripStart,
        RSTRIP rstrip => StripEnd,
        SPLIT split => Split,
        SPLITLINES splitlines => SplitLines,
        JOIN join => JoinWith,
        REPLACE replace => Replace,
        FIND find => Find,
        RFIND rfind => FindLast,
        INDEX index => IndexOf,
        COUNT count => Count,
        STARTSWITH startswith => StartsWith,
        ENDSWITH endswith => EndsWith,
        ISDIGIT isdigit => IsDigit,
        ISDECIMAL isdecimal => IsDecimal,
        ISNUMERIC isnumeric => IsNumeric,
        ISALPHA isalpha => IsAlpha,
        ISALNUM isalnum => IsAlphanumeric,
        ISSPACE isspace => IsSpace,
        ISUPPER isupper => IsUpper,
        ISLOWER islower => IsLower,
        CENTER center => Center,
        LJUST ljust => PadEnd,
        RJUST rjust => PadStart,
        ZFILL zfill => ZeroFill,
        FORMAT format => FillTemplate,
    }
    List {
        APPEND append => Append,
        EXTEND extend => Extend,
        INSERT insert => Insert,
        POP pop => Pop,
        REMOVE remove => Remove,
        INDEX index => IndexOf,
        COUNT count => Count,
        SORT sort => Sort,
        REVERSE reverse => Reverse,
        COPY copy => ShallowCopy,
        CLEAR clear => Clear,
    }
    Tuple {
        INDEX index => IndexOf,
        COUNT count => Count,
    }
    Map {
        FROMKEYS fromkeys => FromKeys,
        GET get => Get,
        KEYS keys => Keys,
        VALUES values => Values,
        ITEMS items => Items,
        POP pop => Pop,
        UPDATE update => UpdateMap,
        SETDEFAULT setdefault => SetDefault,
        COPY copy => ShallowCopy,
        CLEAR clear => Clear,
    }
    Set {
        ADD add => Add,
        REMOVE remove => Remove,
        DISCARD discard => Discard,
        POP pop => Pop,
        UNION union => Union,
        INTERSECTION intersection => Intersection,
        DIFFERENCE difference => Difference,
        SYMMETRIC_DIFFERENCE symmetric_difference => SymmetricDifference,
        ISDISJOINT isdisjoint => IsDisjoint,
        ISSUBSET issubset => IsSubset,
        ISSUPERSET issuperset => IsSuperset,
        COPY copy => ShallowCopy,
        CLEAR clear => Clear,
    }
};

/// What a function's name stands for when it is not called. A conversion's name is also a type.
pub(crate) fn as_value(function: Intrinsic) -> Constant {
    Constant::Kind(match function {
        Intrinsic::ToText => Kind::Text,
        Intrinsic::ToInt => Kind::Int,
        Intrinsic::ToReal => Kind::Real,
        Intrinsic::ToBool => Kind::Bool,
        Intrinsic::ToList => Kind::List,
        Intrinsic::ToTuple => Kind::Tuple,
        Intrinsic::ToMap => Kind::Map,
        Intrinsic::ToSet => Kind::Set,
        Intrinsic::Range => Kind::Range,
        other => return Constant::Intrinsic(other),
    })
}

/// By its name in capitals or in lower case, but not in a mixture.
pub(crate) fn function(name: &str) -> Option<Intrinsic> {
    let entry = FUNCTIONS.find_ignoring_case(name)?;
    (name == entry.about.name || !name.contains(char::is_uppercase)).then_some(entry.rule)
}

pub(crate) fn method_of(receiver: Kind, name: &str) -> Option<Intrinsic> {
    METHODS.iter().find(|it| it.receiver == receiver && it.name == name).map(|it| it.intrinsic)
}
