//! How the dialect's values mix, print and are spoken of.

use pseudo_ir::{
    Conventions, Equality, FailureCause, Indexes, Keys, Kind, NonFinite, Numerals, Ordering,
    Overflow, Quoting, RealStyle, Sequences, Style, TranslationHints, Truth, Words,
};

pub(crate) static HINTS: TranslationHints =
    TranslationHints { declares_types: true, ..TranslationHints::NONE };

pub(crate) static CONVENTIONS: Conventions = Conventions {
    overflow: Overflow::Fails,
    non_finite: NonFinite::InfinityAllowed,
    truth: Truth::BooleansOnly,
    equality: Equality::LikeKindsOnly,
    ordering: Ordering::Numbers,
    sequences: Sequences::NONE,
    indexes: Indexes::Plain,
    keys: Keys::Anything,
    numerals: Numerals::Spaced,
    booleans_are_numbers: false,
    null_fits_any_type: true,
    style: Style {
        true_word: "true",
        false_word: "false",
        null_word: "void",
        reals: RealStyle::Fifteen { point: true, exponent: false },
        quoting: Quoting::Bare,
        map: ["{", "}", "{}"],
        object: "$object of {class}@{id}$",
        type_value: "{name}",
        type_names: &[],
    },
    words: Words {
        kind,
        character: "str",
        argument: "argument",
        field: "field",
        item: "element",
        advice,
    },
    methods: &[],
};

pub(crate) fn kind(kind: Kind) -> &'static str {
    match kind {
        Kind::Null => "void",
        Kind::Bool => "bool",
        Kind::Int => "int",
        Kind::Real => "real",
        Kind::Text => "str",
        Kind::Array => "array",
        Kind::Map => "map",
        Kind::Instance => "instance",
        _ => "object",
    }
}

fn advice(cause: FailureCause) -> Option<&'static str> {
    Some(match cause {
        FailureCause::FractionInInteger => "Use `int(...)` to round it down.",
        FailureCause::TextWithNumber => "To put a number into a string, write `\"\\v{...}\"`.",
        FailureCause::ConditionNotBoolean => "Compare it with something, as in `count > 0`.",
        FailureCause::NullUsed => "Give it a value first, or test it with `≠ void`.",
        FailureCause::MissingKey => "Test for the key first, with `haskey`.",
        FailureCause::NotANumeral => {
            "`int` reads digits alone, and `real` reads a decimal point too."
        }
        FailureCause::NegativeExponent => "Make the base a real, as in `2.0 ^ n`.",
        FailureCause::FileNotOpen | FailureCause::ReadPastEndOfFile => return None,
    })
}
