//! The built-in functions and methods: Python's, each in lower and in upper case.

use pseudo_frontend::Builtin;
use pseudo_ir::{BuiltinMethod, Constant, Intrinsic, Kind};

pub(crate) struct Function {
    /// In capitals, and in lower case.
    pub(crate) names: [&'static str; 2],
    pub(crate) intrinsic: Intrinsic,
    signature: &'static str,
    summary: &'static str,
}

macro_rules! functions {
    ($($upper:ident $lower:ident $parameters:literal => $intrinsic:ident, $summary:literal;)*) => {
        &[$(Function {
            names: [stringify!($upper), stringify!($lower)],
            intrinsic: Intrinsic::$intrinsic,
            signature: concat!(stringify!($upper), $parameters),
            summary: $summary,
        },)*]
    };
}

const FUNCTIONS: &[Function] = functions! {
    PRINT print "(values..., sep=\" \", end=\"\\n\")" => Print, "Prints the values on one line.";
    INPUT input "(prompt=\"\")" => Input, "Reads a line, as the type that its comment or its use implies.";
    LEN len "(container)" => Length, "The number of items or characters.";
    RANGE range "(start=0, stop, step=1)" => Range, "The integers from start up to, but not including, stop.";
    STR str "(value)" => ToText, "The value as it prints.";
    REPR repr "(value)" => Represent, "The value as it prints inside a list.";
    INT int "(value, base=10)" => ToInt, "A number without its fraction, or the integer that a string spells.";
    FLOAT float "(value)" => ToReal, "A number, or the one that a string spells, as a float.";
    BOOL bool "(value)" => ToBool, "Whether the value counts as true.";
    LIST list "(items)" => ToList, "A new list of the items.";
    TUPLE tuple "(items)" => ToTuple, "A tuple of the items.";
    DICT dict "(pairs)" => ToMap, "A new map from another, or from pairs of a key and a value.";
    SET set "(items)" => ToSet, "A new set of the items.";
    ABS abs "(number)" => Abs, "The number without its sign.";
    MIN min "(values..., key, default)" => Min, "The least of several values, or of the items of one.";
    MAX max "(values..., key, default)" => Max, "The greatest of several values, or of the items of one.";
    SUM sum "(items, start=0)" => Sum, "The total of the items.";
    ROUND round "(number, ndigits)" => Round, "The nearest integer, or the number to so many places; halves go to the even digit.";
    POW pow "(base, exp, modulus)" => Pow, "A power, or its remainder if there is a modulus.";
    DIVMOD divmod "(dividend, divisor)" => DivMod, "The quotient, rounded down, and the remainder.";
    SORTED sorted "(items, key, reverse=FALSE)" => Sorted, "A new list of the items in order.";
    ITER iter "(items)" => Iterate, "An iterator, which gives the items one at a time.";
    NEXT next "(iterator, default)" => Next, "The iterator's next item, or the default if it has no more.";
    REVERSED reversed "(items)" => Reversed, "The items from last to first.";
    ENUMERATE enumerate "(items, start=0)" => Enumerate, "Pairs of a position and an item.";
    ZIP zip "(sources...)" => Zip, "Tuples of one item from each source, until the shortest ends.";
    MAP map "(function, sources...)" => Map, "The function's result for each item.";
    FILTER filter "(function, items)" => Filter, "The items for which the function gives a true value.";
    ANY any "(items)" => Any, "Whether at least one item is true.";
    ALL all "(items)" => All, "Whether every item is true.";
    ORD ord "(character)" => CodeOf, "The Unicode number of a character.";
    CHR chr "(code)" => CharacterOf, "The character with a Unicode number.";
    BIN bin "(integer)" => Binary, "The integer in base 2, after `0b`.";
    HEX hex "(integer)" => Hexadecimal, "The integer in base 16, after `0x`.";
    OCT oct "(integer)" => Octal, "The integer in base 8, after `0o`.";
    FORMAT format "(value, spec=\"\")" => Format, "The value laid out by a format spec, such as `.2f`.";
    TYPE type "(value)" => TypeOf, "The value's type or class.";
    CALLABLE callable "(value)" => IsCallable, "Whether the value can be called like a function.";
    ISINSTANCE isinstance "(value, types)" => IsInstance, "Whether the value is of a type, or of one in a tuple of types.";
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

impl Function {
    /// What its name stands for when it is not called. A conversion's name is also a type.
    pub(crate) fn as_value(&self) -> Constant {
        Constant::Kind(match self.intrinsic {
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
}

pub(crate) fn function(name: &str) -> Option<&'static Function> {
    FUNCTIONS.iter().find(|function| function.names.contains(&name))
}

pub(crate) fn method_of(receiver: Kind, name: &str) -> Option<Intrinsic> {
    METHODS.iter().find(|it| it.receiver == receiver && it.name == name).map(|it| it.intrinsic)
}

/// In capitals.
pub(crate) fn names<'a>() -> impl Iterator<Item = &'a str> {
    FUNCTIONS.iter().map(|function| function.names[0])
}

pub(crate) fn builtins() -> Vec<Builtin> {
    let describe = |&Function { names: [name, _], signature, summary, .. }: &Function| Builtin {
        name,
        signature,
        summary,
    };
    FUNCTIONS.iter().map(describe).collect()
}
